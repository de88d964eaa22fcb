//! All that a rule may return, whatever it matches.

use gramlens_grammar::Span;
use gramlens_grammar::lexer::{Builtin, Expr, Operator, Statement};
use gramlens_grammar::source::NameId;

use super::slice::Code;

/// Of the expressions that are looked at for one rule, and of their nesting.
const MOST_VISITS: usize = 20_000;
const MOST_DEPTH: usize = 40;

#[derive(Clone, Debug, Default)]
pub(crate) struct Returns {
    pub tokens: Vec<NameId>,
    pub characters: Vec<u8>,
    /// The names that nothing defines.
    pub constants: Vec<(Box<str>, Span)>,
    /// The first character of the match.
    pub has_matched_character: bool,
    pub has_unknown: bool,
    /// Some of its code may change what is read, and is not understood.
    pub is_unfollowed: bool,
}

/// A function that is being followed.
#[derive(Clone, Copy)]
struct Scope<'s> {
    body: &'s [Statement],
    parameters: &'s [usize],
    arguments: &'s [Expr],
    caller: Option<&'s Scope<'s>>,
}

struct Search<'a> {
    code: &'a Code,
    /// By variable: each value that it is given, with the code that does so.
    assignments: &'a [Vec<(&'a Expr, &'a [Statement])>],
    found: Returns,
    open: Vec<usize>,
    visits: usize,
}

impl Returns {
    /// By rule.
    pub fn of(code: &Code) -> Vec<Self> {
        let mut assignments = vec![Vec::new(); code.variables.len()];
        for body in code.actions.iter().chain(code.functions.iter().map(|function| &function.body)) {
            for expr in Statement::all_expressions(body) {
                if let Expr::Assign(variable, value) = expr {
                    assignments[*variable].push((&**value, &body[..]));
                }
            }
        }
        let is_unfollowed =
            |body| Statement::all_expressions(body).any(|it| matches!(it, Expr::Builtin(Builtin::Unfollowed, _)));
        let functions = Vec::from_iter(code.functions.iter().map(|function| is_unfollowed(&function.body)));
        let of_action = |body| {
            let mut search =
                Search { code, assignments: &assignments, found: Self::default(), open: Vec::new(), visits: 0 };
            search.returned(&Scope { body, parameters: &[], arguments: &[], caller: None }, 0);
            let calls = Statement::all_expressions(body)
                .any(|it| matches!(*it, Expr::Call(function, _) if functions[function]));
            Self { is_unfollowed: calls || is_unfollowed(body), ..search.found }
        };
        code.actions.iter().map(Vec::as_slice).map(of_action).collect()
    }

    pub fn is_followed(&self) -> bool {
        !self.has_unknown && !self.is_unfollowed
    }
}

impl Search<'_> {
    fn returned(&mut self, scope: &Scope<'_>, depth: usize) {
        for statement in Statement::all(scope.body) {
            if let Statement::Return(value) = statement {
                self.value(value, scope, depth + 1);
            }
        }
    }

    fn value(&mut self, expr: &Expr, scope: &Scope<'_>, depth: usize) {
        self.visits += 1;
        match *expr {
            _ if self.visits > MOST_VISITS || depth > MOST_DEPTH => self.found.has_unknown = true,
            Expr::Token(token) => self.found.tokens.push(token),
            Expr::Integer(code) => self.found.characters.extend(u8::try_from(code).ok().filter(|&code| code > 0)),
            Expr::Constant(ref name, span) => self.found.constants.push((name.clone(), span)),
            Expr::Builtin(Builtin::Fail, _) => {}
            Expr::Binary(Operator::Index, ref operands) if **operands == [Builtin::Text.into(), Expr::Integer(0)] => {
                self.found.has_matched_character = true;
            }
            Expr::Assign(..) | Expr::Binary(Operator::Then, _) => {
                self.value(&expr.operands()[expr.operands().len() - 1], scope, depth + 1)
            }
            Expr::Conditional(ref operands) => {
                operands[1..].iter().for_each(|branch| self.value(branch, scope, depth + 1))
            }
            Expr::Call(function, ref arguments) => {
                let function = &self.code.functions[function];
                self.returned(
                    &Scope { body: &function.body, parameters: &function.parameters, arguments, caller: Some(scope) },
                    depth,
                );
            }
            Expr::Variable(variable) => self.variable(variable, scope, depth + 1),
            _ => self.found.has_unknown = true,
        }
    }

    /// Where the code at hand sets a variable, it is taken to have none of the values that other code gives it.
    fn variable(&mut self, variable: usize, scope: &Scope<'_>, depth: usize) {
        if let Some((position, caller)) = scope.parameters.iter().position(|&it| it == variable).zip(scope.caller) {
            return self.value(&scope.arguments[position], caller, depth);
        } else if self.open.contains(&variable) {
            return;
        }
        let (all, is_here) = (&self.assignments[variable], |body| std::ptr::eq(body, scope.body));
        let is_local = all.iter().any(|&(_, body)| is_here(body));
        self.open.push(variable);
        for &(value, body) in all.iter().filter(|&&(_, body)| !is_local || is_here(body)) {
            self.value(
                value,
                &if is_local { *scope } else { Scope { body, parameters: &[], arguments: &[], caller: None } },
                depth,
            );
        }
        if !is_local {
            self.value(&self.code.variables[variable], scope, depth);
        }
        self.open.pop();
    }
}
