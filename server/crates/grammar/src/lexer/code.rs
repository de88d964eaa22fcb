//! What can be seen of an action: a small language into which those of all host languages are translated.

use std::sync::Arc;

use crate::Span;
use crate::source::NameId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Equal,
    Less,
    And,
    Or,
    /// The right operand, after the left.
    Then,
    /// The character of a text at an index.
    Index,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// The matched text.
    Text,
    /// The number of the current mode.
    Mode,
    /// That of the mode on top of the stack, or -1.
    TopMode,
    Begin,
    Push,
    Pop,
    /// Keeps only so many characters of the match.
    Keep,
    /// The next match continues this one.
    More,
    /// Reads a character past the match, or gives 0 at the end.
    Input,
    Unput,
    /// Reports an error in the input, with a message if it has an argument.
    Fail,
    Length,
    /// 0 if two texts are equal.
    Compare,
    CompareIgnoringCase,
    /// The rest of a text from the first place of a text or a character in it, or 0.
    Find,
    /// Code that may change what is read, and that is not understood.
    Unfollowed,
    /// A function that is defined elsewhere. Its value is not known.
    Host,
}

impl Builtin {
    /// It changes what the lexer reads or returns.
    pub fn has_effect(self) -> bool {
        use Builtin::*;
        matches!(self, Begin | Push | Pop | Keep | More | Input | Unput | Unfollowed)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    Unknown,
    /// Also a character, a mode or a truth value.
    Integer(i64),
    Text(Arc<[u8]>),
    Token(NameId),
    /// A name in capitals that neither the grammar nor the lexer defines.
    Constant(Box<str>, Span),
    Variable(usize),
    Assign(usize, Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    Conditional(Box<[Expr; 3]>),
    /// Of a function that the lexer's file defines.
    Call(usize, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
}

impl Expr {
    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    pub fn negated(self) -> Self {
        Self::Conditional(Box::new([self, Self::Integer(0), Self::Integer(1)]))
    }

    pub fn operands(&self) -> &[Expr] {
        match self {
            Self::Assign(_, value) => std::slice::from_ref(value),
            Self::Binary(_, operands) => &operands[..],
            Self::Conditional(operands) => &operands[..],
            Self::Call(_, arguments) | Self::Builtin(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// This expression, and all inside it.
    pub fn all(&self) -> impl Iterator<Item = &Expr> {
        let (mut first, mut pending) = (Some(self), Vec::new());
        std::iter::from_fn(move || {
            first.take().or_else(|| pending.pop()).inspect(|expr| pending.extend(expr.operands().iter().rev()))
        })
    }
}

impl From<Builtin> for Expr {
    fn from(builtin: Builtin) -> Self {
        Self::Builtin(builtin, Vec::new())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Do(Expr),
    /// From an action it returns a token, or with 0 or less ends the input.
    Return(Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// Each case has its value, or none for the default, and the index of its first statement.
    Switch {
        value: Expr,
        cases: Vec<(Option<Expr>, usize)>,
        body: Vec<Statement>,
    },
    Loop {
        condition: Expr,
        tests_first: bool,
        body: Vec<Statement>,
        step: Expr,
    },
    Break,
    Continue,
}

impl Statement {
    pub fn call(builtin: Builtin, arguments: impl IntoIterator<Item = Expr>) -> Self {
        Self::Do(Expr::Builtin(builtin, arguments.into_iter().collect()))
    }

    /// These statements, and all inside them.
    pub fn all(block: &[Statement]) -> impl Iterator<Item = &Statement> {
        let mut pending = vec![block.iter()];
        std::iter::from_fn(move || {
            while pending.pop_if(|rest| rest.len() == 0).is_some() {}
            let statement = pending.last_mut()?.next()?;
            match statement {
                Self::If(_, then, otherwise) => pending.extend([otherwise.iter(), then.iter()]),
                Self::Switch { body, .. } | Self::Loop { body, .. } => pending.push(body.iter()),
                _ => {}
            }
            Some(statement)
        })
    }

    /// Every expression in these statements, also those inside others.
    pub fn all_expressions(block: &[Statement]) -> impl Iterator<Item = &Expr> {
        Self::all(block).flat_map(Self::expressions).flat_map(Expr::all)
    }

    /// Its own, without those of the statements inside it.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        match self {
            Self::Do(value) | Self::Return(value) | Self::If(value, ..) | Self::Switch { value, .. } => {
                [Some(value), None]
            }
            Self::Loop { condition, step, .. } => [Some(condition), Some(step)],
            Self::Break | Self::Continue => [None, None],
        }
        .into_iter()
        .flatten()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    /// Their variables.
    pub parameters: Vec<usize>,
    pub body: Vec<Statement>,
}
