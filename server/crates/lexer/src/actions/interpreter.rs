//! Runs an action on a match. Where a condition is not known, each way is a path of its own.

use gramlens_analysis::Stop;
use gramlens_grammar::lexer::{Builtin, Expr, Operator, Statement};
use gramlens_grammar::source::NameId;
use smallvec::SmallVec;

use super::slice::Code;
use crate::automata::Steps;

const MOST_PATHS: usize = 64;
const MOST_CALLS: usize = 8;
const STEPS_PER_EXPRESSION: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value<'a> {
    Unknown,
    Integer(i64),
    Token(NameId),
    /// A name that nothing defines.
    Constant(&'a str),
    Text(&'a [u8]),
    /// From one offset of the input to another.
    Input(usize, usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct State<'a> {
    pub mode: usize,
    /// An index into [`Interpreter::frames`], from 1.
    pub stack: usize,
    /// Where the matched text begins.
    pub start: usize,
    pub position: usize,
    /// The next match continues this one.
    pub continues: bool,
    /// What `unput` has put before the position, from the last.
    pub unput: Vec<u8>,
    pub variables: SmallVec<[Value<'a>; 4]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending<'a> {
    /// The lexer goes on to the next match.
    Skipped,
    Returned(Value<'a>),
    /// With the message, if one is known.
    Failed(Option<&'a [u8]>),
}

#[derive(Clone, Debug)]
pub(crate) struct Path<'a> {
    pub ending: Ending<'a>,
    pub state: State<'a>,
    pub is_followed: bool,
}

/// Why a block is left before its end.
enum Exit<'a> {
    Break,
    Continue,
    Ended(Ending<'a>),
    Stopped(Stop),
}

pub(crate) struct Interpreter<'a> {
    code: &'a Code,
    modes: usize,
    /// The stacks of modes: each is the one below, and its top.
    frames: Vec<(usize, usize)>,
}

struct Walk<'w, 'a, 's> {
    interpreter: &'w mut Interpreter<'a>,
    input: &'w [u8],
    steps: &'w mut Steps<'s>,
    state: State<'a>,
    /// The way that is taken at each unknown condition. Past its end, that is the first.
    decisions: &'w mut Vec<bool>,
    decided: usize,
    calls: usize,
    is_followed: bool,
}

fn constant(expr: &Expr) -> Value<'_> {
    match expr {
        &Expr::Integer(number) => Value::Integer(number),
        &Expr::Token(token) => Value::Token(token),
        Expr::Text(text) => Value::Text(text),
        Expr::Constant(name, _) => Value::Constant(name),
        _ => Value::Unknown,
    }
}

impl<'a> Interpreter<'a> {
    pub fn new(code: &'a Code, modes: usize) -> (Self, State<'a>) {
        let variables = code.variables.iter().map(constant).collect();
        let state = State { mode: 0, stack: 0, start: 0, position: 0, continues: false, unput: Vec::new(), variables };
        (Self { code, modes, frames: Vec::new() }, state)
    }

    /// Whether two states have the same mode and stack, and go on at the same place.
    pub fn agree(&self, one: &State<'_>, other: &State<'_>) -> bool {
        let top = |state: &State<'_>| state.stack.checked_sub(1).map(|index| self.frames[index]);
        let place = |state: &State<'_>| (state.mode, top(state), state.position, state.continues);
        place(one) == place(other) && one.unput == other.unput
    }

    /// Those that take a condition as true come first.
    pub fn paths(
        &mut self,
        rule: usize,
        state: &State<'a>,
        input: &[u8],
        steps: &mut Steps<'_>,
    ) -> Result<SmallVec<[Path<'a>; 2]>, Stop> {
        let (mut paths, mut decisions, action) = (SmallVec::new(), Vec::new(), &self.code.actions[rule]);
        loop {
            steps.take(state.variables.len())?;
            let (state, decisions) = (state.clone(), &mut decisions);
            let mut walk =
                Walk { interpreter: self, input, steps, state, decisions, decided: 0, calls: 0, is_followed: true };
            let ending = match walk.block(action) {
                Ok(()) | Err(Exit::Break | Exit::Continue) => Ending::Skipped,
                Err(Exit::Ended(ending)) => ending,
                Err(Exit::Stopped(stop)) => return Err(stop),
            };
            paths.push(Path {
                ending,
                state: walk.state,
                is_followed: walk.is_followed && paths.len() + 1 < MOST_PATHS,
            });
            while decisions.pop_if(|decision| !*decision).is_some() {}
            match decisions.last_mut().filter(|_| paths.len() < MOST_PATHS) {
                Some(last) => *last = false,
                None => return Ok(paths),
            }
        }
    }
}

fn truth(value: Value<'_>) -> Option<bool> {
    match value {
        Value::Unknown | Value::Constant(_) => None,
        other => Some(other != Value::Integer(0)),
    }
}

impl<'w, 'a: 'w> Walk<'w, 'a, '_> {
    fn decide(&mut self, value: Value<'_>) -> bool {
        truth(value).unwrap_or_else(|| {
            self.decisions.extend((self.decided == self.decisions.len()).then_some(true));
            self.decided += 1;
            self.decisions[self.decided - 1]
        })
    }

    fn holds(&mut self, condition: &'a Expr) -> Result<bool, Exit<'a>> {
        self.value(condition).map(|value| self.decide(value))
    }

    fn block(&mut self, statements: &'a [Statement]) -> Result<(), Exit<'a>> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &'a Statement) -> Result<(), Exit<'a>> {
        let result = match statement {
            Statement::Do(expr) => return self.value(expr).map(drop),
            Statement::Return(value) => return Err(Exit::Ended(Ending::Returned(self.value(value)?))),
            Statement::If(condition, then, otherwise) => {
                return self.holds(condition).and_then(|it| self.block(if it { then } else { otherwise }));
            }
            Statement::Break => return Err(Exit::Break),
            Statement::Continue => return Err(Exit::Continue),
            Statement::Switch { value, cases, body } => {
                let (value, mut first) =
                    (self.value(value)?, cases.iter().find(|case| case.0.is_none()).map(|case| case.1));
                for (label, index) in cases.iter().filter_map(|(label, index)| label.as_ref().zip(Some(*index))) {
                    let is_equal = self.value(label).map(|label| self.binary(Operator::Equal, value, label))?;
                    if self.decide(is_equal) {
                        first = Some(index);
                        break;
                    }
                }
                self.block(&body[first.unwrap_or(body.len())..])
            }
            Statement::Loop { condition, tests_first, body, step } => self.repeat(condition, *tests_first, body, step),
        };
        if let Err(Exit::Break) = result { Ok(()) } else { result }
    }

    fn repeat(
        &mut self,
        condition: &'a Expr,
        mut tests: bool,
        body: &'a [Statement],
        step: &'a Expr,
    ) -> Result<(), Exit<'a>> {
        let decided = self.decided;
        loop {
            let goes_on = if std::mem::replace(&mut tests, true) { truth(self.value(condition)?) } else { Some(true) };
            match goes_on.filter(|_| self.decided < decided + 4) {
                Some(false) => return Ok(()),
                Some(true) => {}
                None => return self.pass_over(body, step),
            }
            match self.block(body) {
                Ok(()) | Err(Exit::Continue) => self.value(step)?,
                Err(exit) => return Err(exit),
            };
        }
    }

    /// For a loop whose course is not known, such as a search of a table.
    fn pass_over(&mut self, body: &'a [Statement], step: &'a Expr) -> Result<(), Exit<'a>> {
        for expr in Statement::all_expressions(body).chain(step.all()) {
            match *expr {
                Expr::Assign(variable, _) => self.state.variables[variable] = Value::Unknown,
                Expr::Builtin(builtin, _) => self.is_followed &= !builtin.has_effect(),
                _ => {}
            }
        }
        let returns = Statement::all(body).any(|statement| matches!(statement, Statement::Return(_)));
        if returns && self.decide(Value::Unknown) { Err(Exit::Ended(Ending::Returned(Value::Unknown))) } else { Ok(()) }
    }

    fn value(&mut self, expr: &'a Expr) -> Result<Value<'a>, Exit<'a>> {
        self.steps.take(STEPS_PER_EXPRESSION).map_err(Exit::Stopped)?;
        Ok(match *expr {
            Expr::Variable(variable) => self.state.variables[variable],
            Expr::Assign(variable, ref value) => {
                self.value(value).inspect(|&it| self.state.variables[variable] = it)?
            }
            Expr::Conditional(ref operands) => {
                self.holds(&operands[0]).and_then(|it| self.value(&operands[if it { 1 } else { 2 }]))?
            }
            Expr::Binary(operator @ (Operator::And | Operator::Or), ref operands) => {
                let left = self.holds(&operands[0])?;
                Value::Integer(if left == (operator == Operator::Or) { left } else { self.holds(&operands[1])? }.into())
            }
            Expr::Binary(operator, ref operands) => {
                let (left, right) = (self.value(&operands[0])?, self.value(&operands[1])?);
                self.binary(operator, left, right)
            }
            Expr::Call(function, ref arguments) => self.values(arguments).and_then(|it| self.call(function, &it))?,
            Expr::Builtin(builtin, ref arguments) => {
                self.values(arguments).and_then(|it| self.builtin(builtin, &it))?
            }
            _ => constant(expr),
        })
    }

    fn values(&mut self, arguments: &'a [Expr]) -> Result<SmallVec<[Value<'a>; 2]>, Exit<'a>> {
        arguments.iter().map(|argument| self.value(argument)).collect()
    }

    fn call(&mut self, function: usize, arguments: &[Value<'a>]) -> Result<Value<'a>, Exit<'a>> {
        if self.calls == MOST_CALLS {
            self.is_followed = false;
            return Ok(Value::Unknown);
        }
        let function = &self.interpreter.code.functions[function];
        function
            .parameters
            .iter()
            .zip(arguments)
            .for_each(|(&variable, &value)| self.state.variables[variable] = value);
        self.calls += 1;
        let result = self.block(&function.body);
        self.calls -= 1;
        match result {
            Ok(()) | Err(Exit::Break | Exit::Continue) => Ok(Value::Unknown),
            Err(Exit::Ended(Ending::Returned(value))) => Ok(value),
            Err(exit) => Err(exit),
        }
    }

    fn bytes(&self, value: Value<'a>) -> Option<&'w [u8]> {
        match value {
            Value::Text(text) => Some(text),
            Value::Input(start, end) => self.input.get(start..end),
            _ => None,
        }
    }

    fn binary(&self, operator: Operator, left: Value<'a>, right: Value<'a>) -> Value<'a> {
        use Operator::*;
        use Value::{Input, Integer, Text, Token};
        let known = || {
            Some(match (operator, left, right) {
                (Then, ..) => right,
                (Add, Integer(left), Integer(right)) => Integer(left.checked_add(right)?),
                (Subtract, Integer(left), Integer(right)) => Integer(left.checked_sub(right)?),
                (Add, Text(text), Integer(count)) => Text(text.get(usize::try_from(count).ok()?..)?),
                (Add, Input(start, end), Integer(count)) => Input(start.checked_add_signed(count as isize)?, end),
                (Subtract, Input(start, end), Integer(count)) => {
                    Input(start.checked_add_signed(count.checked_neg()? as isize)?, end)
                }
                (Subtract, Input(left, _), Input(right, _)) => Integer(left as i64 - right as i64),
                (Index, _, Integer(index)) => {
                    Integer(self.bytes(left)?.get(usize::try_from(index).ok()?).map_or(0, |&it| it.into()))
                }
                (Less, Integer(left), Integer(right)) => Integer((left < right).into()),
                (Less, Input(left, _), Input(right, _)) => Integer((left < right).into()),
                (Less, Token(_), Integer(..=1)) => Integer(0),
                (Less, Integer(..=0), Token(_)) => Integer(1),
                (Equal, Text(_) | Input(..), Text(_) | Input(..)) => {
                    Integer((self.bytes(left) == self.bytes(right)).into())
                }
                (Equal, ..) => Integer(truth(left).and(truth(right)).map(|_| left == right)?.into()),
                _ => return None,
            })
        };
        known().unwrap_or(Value::Unknown)
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Value<'a>]) -> Result<Value<'a>, Exit<'a>> {
        let (state, frames) = (&mut self.state, &mut self.interpreter.frames);
        let number = |value: usize| Ok(Value::Integer(value as i64));
        match (builtin, arguments) {
            (Builtin::Text, _) => return Ok(Value::Input(state.start, state.position)),
            (Builtin::Mode, _) => return number(state.mode),
            (Builtin::TopMode, _) => {
                return Ok(Value::Integer(state.stack.checked_sub(1).map_or(-1, |top| frames[top].1 as i64)));
            }
            (Builtin::Begin | Builtin::Push, &[Value::Integer(mode)])
                if (0..self.interpreter.modes as i64).contains(&mode) =>
            {
                if builtin == Builtin::Push {
                    frames.push((state.stack, state.mode));
                    state.stack = frames.len();
                }
                state.mode = mode as usize;
            }
            (Builtin::Pop, _) if state.stack == 0 => {
                return Err(Exit::Ended(Ending::Failed(Some(b"the stack of modes is empty"))));
            }
            (Builtin::Pop, _) => (state.stack, state.mode) = frames[state.stack - 1],
            (Builtin::Keep, &[Value::Integer(count @ 0..)]) => {
                state.position = state.position.min(state.start.saturating_add(count as usize))
            }
            (Builtin::More, _) => state.continues = true,
            (Builtin::Input, _) => {
                let next = state
                    .unput
                    .pop()
                    .or_else(|| self.input.get(state.position).copied().inspect(|_| state.position += 1));
                return number(next.unwrap_or(0).into());
            }
            (Builtin::Unput, &[Value::Integer(byte)]) if state.unput.len() < state.position => {
                state.unput.extend((byte != 0).then_some(byte as u8))
            }
            (Builtin::Fail, &[Value::Text(message)]) => return Err(Exit::Ended(Ending::Failed(Some(message)))),
            (Builtin::Fail, _) => return Err(Exit::Ended(Ending::Failed(None))),
            _ if builtin.has_effect() => self.is_followed = false,
            _ => return Ok(self.of_texts(builtin, arguments).unwrap_or(Value::Unknown)),
        }
        Ok(Value::Unknown)
    }

    fn of_texts(&self, builtin: Builtin, arguments: &[Value<'a>]) -> Option<Value<'a>> {
        let text = self.bytes(*arguments.first()?)?;
        Some(match (builtin, arguments.get(1)) {
            (Builtin::Length, _) => Value::Integer(text.len() as i64),
            (Builtin::Compare, Some(&other)) => Value::Integer(text.cmp(self.bytes(other)?) as i64),
            (Builtin::CompareIgnoringCase, Some(&other)) => {
                Value::Integer(text.to_ascii_lowercase().cmp(&self.bytes(other)?.to_ascii_lowercase()) as i64)
            }
            (Builtin::Find, Some(&part)) => {
                let at = match part {
                    Value::Integer(byte) => memchr::memchr(byte as u8, text),
                    _ => memchr::memmem::find(text, self.bytes(part)?),
                };
                at.map_or(Value::Integer(0), |at| self.binary(Operator::Add, arguments[0], Value::Integer(at as i64)))
            }
            _ => return None,
        })
    }
}
