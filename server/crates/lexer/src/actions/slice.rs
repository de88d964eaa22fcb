//! Program slicing: keeps of the actions only what bears on the tokens, the mode and the position.

use gramlens_grammar::lexer::{Builtin, Expr, Function, Lexer, Operator, Statement};

/// Each round finds the variables that those of the last depend on. After so many, all are kept.
const MOST_ROUNDS: usize = 30;

#[derive(Debug, Default)]
pub struct Code {
    /// By rule.
    pub actions: Vec<Vec<Statement>>,
    pub functions: Vec<Function>,
    /// The first value of each variable that is kept. They are numbered anew.
    pub variables: Vec<Expr>,
}

struct Slicer<'a> {
    lexer: &'a Lexer,
    /// By variable: its new number, if something that matters reads it.
    numbers: Vec<Option<usize>>,
    variables: Vec<Expr>,
    /// By function: it matters even where its value does not.
    has_effect: Vec<bool>,
    is_called: Vec<bool>,
    has_grown: bool,
}

impl Code {
    pub(crate) fn of(lexer: &Lexer) -> Self {
        let (numbers, no) = (vec![None; lexer.variables.len()], vec![false; lexer.functions.len()]);
        let mut slicer =
            Slicer { lexer, numbers, variables: Vec::new(), has_effect: no.clone(), is_called: no, has_grown: false };
        for round in 1.. {
            if round == MOST_ROUNDS {
                (0..lexer.variables.len()).for_each(|variable| _ = slicer.keep(variable));
                [&mut slicer.has_effect, &mut slicer.is_called].into_iter().for_each(|all| all.fill(true));
            }
            let actions = lexer.rules.iter().map(|rule| slicer.block(&rule.action)).collect();
            let functions = (0..lexer.functions.len()).map(|index| slicer.function(index)).collect();
            if !std::mem::take(&mut slicer.has_grown) {
                return Self { actions, functions, variables: slicer.variables };
            }
        }
        unreachable!("nothing is left to grow after the last round")
    }
}

fn is_failure(statement: &Statement) -> bool {
    matches!(statement, Statement::Do(Expr::Builtin(Builtin::Fail, _)))
}

impl Slicer<'_> {
    fn keep(&mut self, variable: usize) -> usize {
        *self.numbers[variable].get_or_insert_with(|| {
            self.has_grown = true;
            let first = &self.lexer.variables[variable];
            let is_constant = matches!(first, Expr::Integer(_) | Expr::Token(_) | Expr::Text(_));
            self.variables.push(if is_constant { first.clone() } else { Expr::Unknown });
            self.variables.len() - 1
        })
    }

    fn function(&mut self, index: usize) -> Function {
        let Function { parameters, body } = &self.lexer.functions[index];
        if !self.has_effect[index]
            && (body.iter().any(is_failure) || Statement::all_expressions(body).any(|it| self.is_effect(it)))
        {
            (self.has_effect[index], self.has_grown) = (true, true);
        }
        if !self.is_called[index] {
            return Function::default();
        }
        Function {
            parameters: parameters.iter().map(|&parameter| self.keep(parameter)).collect(),
            body: self.block(body),
        }
    }

    fn is_effect(&self, expr: &Expr) -> bool {
        match *expr {
            Expr::Assign(variable, _) => self.numbers[variable].is_some(),
            Expr::Call(function, _) => self.has_effect[function],
            Expr::Builtin(builtin, _) => builtin.has_effect(),
            _ => false,
        }
    }

    /// A failure alone does not make it matter.
    fn matters(&self, statement: &Statement) -> bool {
        let is_jump = |inner: &Statement| match inner {
            Statement::Break => !matches!(statement, Statement::Loop { .. } | Statement::Switch { .. }),
            Statement::Continue => !matches!(statement, Statement::Loop { .. }),
            _ => matches!(inner, Statement::Return(_)),
        };
        let whole = std::slice::from_ref(statement);
        Statement::all(whole).any(is_jump) || Statement::all_expressions(whole).any(|expr| self.is_effect(expr))
    }

    /// Its value can be worked out from what is kept anyway.
    fn is_known(&self, expr: &Expr) -> bool {
        expr.all().all(|part| match *part {
            Expr::Variable(variable) => self.numbers[variable].is_some(),
            Expr::Unknown | Expr::Constant(..) | Expr::Call(..) | Expr::Builtin(Builtin::Host, _) => false,
            _ => true,
        })
    }

    fn block(&mut self, statements: &[Statement]) -> Vec<Statement> {
        statements.iter().filter_map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> Option<Statement> {
        let may_fail =
            |condition| self.is_known(condition) && Statement::all(std::slice::from_ref(statement)).any(is_failure);
        Some(match statement {
            Statement::Do(failure) if is_failure(statement) => Statement::Do(self.value(failure)),
            Statement::If(condition, then, otherwise) if self.matters(statement) || may_fail(condition) => {
                match (self.block(then), self.block(otherwise)) {
                    (then, otherwise) if then.is_empty() && otherwise.is_empty() => {
                        Statement::Do(self.effects(condition)?)
                    }
                    (then, otherwise) => Statement::If(self.value(condition), then, otherwise),
                }
            }
            _ if !self.matters(statement) => return None,
            Statement::Do(expr) => Statement::Do(self.effects(expr)?),
            Statement::Return(value) => Statement::Return(self.value(value)),
            Statement::Switch { value, cases, body } => {
                let kept = Vec::from_iter(body.iter().map(|statement| self.statement(statement)));
                let case = |(label, first): &(Option<Expr>, usize)| {
                    (label.as_ref().map(|it| self.value(it)), kept[..*first].iter().flatten().count())
                };
                let cases = cases.iter().map(case).collect();
                Statement::Switch { value: self.value(value), cases, body: kept.into_iter().flatten().collect() }
            }
            &Statement::Loop { ref condition, tests_first, ref body, ref step } => {
                let step = self.effects(step).unwrap_or(Expr::Unknown);
                Statement::Loop { condition: self.value(condition), tests_first, body: self.block(body), step }
            }
            _ => statement.clone(),
        })
    }

    /// For an expression whose value is not needed.
    fn effects(&mut self, expr: &Expr) -> Option<Expr> {
        let is_conditional = matches!(expr, Expr::Conditional(_) | Expr::Binary(Operator::And | Operator::Or, _));
        if self.is_effect(expr) || is_conditional && expr.all().any(|part| self.is_effect(part)) {
            return Some(self.value(expr));
        }
        let parts = expr.operands().iter().filter_map(|operand| self.effects(operand));
        parts.reduce(|first, second| Expr::binary(Operator::Then, first, second))
    }

    fn value(&mut self, expr: &Expr) -> Expr {
        match *expr {
            Expr::Variable(variable) => Expr::Variable(self.keep(variable)),
            Expr::Assign(variable, ref value) => match self.numbers[variable] {
                Some(number) => Expr::Assign(number, self.value(value).into()),
                None => self.value(value),
            },
            Expr::Binary(operator, ref operands) => {
                Expr::Binary(operator, operands.each_ref().map(|it| self.value(it)).into())
            }
            Expr::Conditional(ref operands) => Expr::Conditional(operands.each_ref().map(|it| self.value(it)).into()),
            Expr::Builtin(Builtin::Host, _) => {
                self.effects(expr).map_or(Expr::Unknown, |effects| Expr::binary(Operator::Then, effects, Expr::Unknown))
            }
            Expr::Builtin(builtin, ref arguments) => {
                Expr::Builtin(builtin, arguments.iter().map(|it| self.value(it)).collect())
            }
            Expr::Call(function, ref arguments) => {
                self.has_grown |= !std::mem::replace(&mut self.is_called[function], true);
                Expr::Call(function, arguments.iter().map(|it| self.value(it)).collect())
            }
            _ => expr.clone(),
        }
    }
}
