//! Turns calls of entry points into changes of mode. What is left to do after a call becomes a mode of its own, which
//! waits on the stack and has one rule that matches the empty text.

use gramlens_grammar::Span;
use gramlens_grammar::lexer::{Builtin, Expr, Operator, Pattern, Statement, Trigger};

use super::terms::Term;
use crate::lexers::reading::Reading;

/// Of one action. What follows a choice is copied into each branch that calls an entry point.
const MOST_TERMS: usize = 2_000;

/// Who gets the value of an entry point.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Callers {
    parser: bool,
    action: bool,
}

/// `actions` are by mode. One that no other calls is for the parser.
pub(super) fn callers(actions: &[Vec<Term>]) -> Vec<Callers> {
    let mut all = vec![Callers::default(); actions.len()];
    for root in 0..actions.len() {
        let is_called = all[root] != Callers::default();
        let mut pending = Vec::from_iter((!is_called).then_some((root, true)));
        while let Some((mode, is_for_parser)) = pending.pop() {
            if !std::mem::replace(if is_for_parser { &mut all[mode].parser } else { &mut all[mode].action }, true) {
                let mut calls = Vec::new();
                actions[mode].iter().for_each(|action| action.entries(true, &mut calls));
                pending.extend(calls.into_iter().map(|(callee, is_last)| (callee, is_last && is_for_parser)));
            }
        }
    }
    all
}

/// What is done with a value.
#[derive(Clone, Copy)]
enum Next<'n> {
    Finish,
    Store(Option<usize>),
    Run(Option<usize>, &'n Term, &'n Next<'n>),
}

pub(super) struct Lowering<'o, 'a> {
    out: &'o mut Reading<'a>,
    callers: Callers,
    /// The variable with the value of the last call.
    result: usize,
    terms: usize,
}

fn begin(builtin: Builtin, mode: usize) -> Statement {
    Statement::call(builtin, [Expr::Integer(mode as i64)])
}

fn store(variable: Option<usize>, value: Expr) -> Statement {
    Statement::Do(match variable {
        Some(variable) => Expr::Assign(variable, value.into()),
        None => value,
    })
}

impl<'o, 'a> Lowering<'o, 'a> {
    pub fn action(out: &'o mut Reading<'a>, callers: Callers, term: &Term) -> Vec<Statement> {
        Self { result: out.variable("the result"), out, callers, terms: 0 }.run(term, Next::Finish)
    }

    fn run(&mut self, term: &Term, next: Next<'_>) -> Vec<Statement> {
        self.terms += 1;
        let mut calls = Vec::new();
        if let (Term::If(..), Next::Run(..)) = (term, next) {
            term.entries(true, &mut calls);
        }
        match (term, next) {
            _ if self.terms > MOST_TERMS => vec![Statement::call(Builtin::Unfollowed, [])],
            (Term::Value(value), _) => self.go_on(value.clone(), next),
            (Term::Then(first, variable, second), _) => self.run(first, Next::Run(*variable, second, &next)),
            (Term::If(..), Next::Run(variable, second, after)) if calls.is_empty() => {
                [self.run(term, Next::Store(variable)), self.run(second, *after)].concat()
            }
            (Term::If(condition, then, otherwise), _) => {
                vec![Statement::If(condition.clone(), self.run(then, next), self.run(otherwise, next))]
            }
            (&Term::Enter(mode), Next::Finish) => vec![begin(Builtin::Begin, mode)],
            (&Term::Enter(mode), _) => {
                let (rest, waiting) = (self.go_on(Expr::Variable(self.result), next), self.out.add_unnamed_mode());
                self.out.add_rule(Trigger::new(Pattern::EMPTY, vec![waiting]), Span::default(), rest.into(), true);
                vec![begin(Builtin::Begin, waiting), begin(Builtin::Push, mode)]
            }
        }
    }

    fn go_on(&mut self, value: Expr, next: Next<'_>) -> Vec<Statement> {
        match next {
            Next::Store(variable) => vec![store(variable, value)],
            Next::Run(variable, term, after) => [vec![store(variable, value)], self.run(term, *after)].concat(),
            Next::Finish if matches!(value, Expr::Builtin(Builtin::Fail, _)) => vec![Statement::Do(value)],
            Next::Finish => {
                let to_parser = vec![begin(Builtin::Begin, 0), Statement::Return(value.clone())];
                let to_action = vec![store(Some(self.result), value), Statement::call(Builtin::Pop, [])];
                let is_outermost = Expr::binary(Operator::Less, Builtin::TopMode.into(), Expr::Integer(0));
                match self.callers {
                    Callers { action: false, .. } => to_parser,
                    Callers { parser: false, .. } => to_action,
                    _ => vec![Statement::If(is_outermost, to_parser, to_action)],
                }
            }
        }
    }
}
