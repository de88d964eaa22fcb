//! A parser's moves and failures, in words.

use gramlens_analysis::Stop;
use gramlens_analysis::parse::{Move, Rejection};
use gramlens_grammar::limits::Limit;
use gramlens_grammar::{Family, Grammar, Symbol};

use crate::{Document, lexing, words};
use gramlens_lexer::Typed;

const MOST_EXPECTED: usize = 24;

/// `shift 5`, `reduce 2: E → T`, `predict 1: E → T E'`, `match id` or `accept`. States count from `first_state`.
pub fn describe_move(grammar: &Grammar, action: Move, token: Symbol, first_state: usize) -> String {
    match action {
        Move::Shift(target) => format!("shift {}", target.index() + first_state),
        Move::Reduce(production) => format!("reduce {}: {}", production.0, words::production(grammar, production)),
        Move::Expand(production) => format!("predict {}: {}", production.0, words::production(grammar, production)),
        Move::Match => format!("match {}", grammar.name(token)),
        Move::Accept => "accept".to_owned(),
        Move::Detect => "error".to_owned(),
        Move::Pop(symbol) => format!("pop {}", grammar.name(symbol)),
        Move::Skip => format!("skip {}", grammar.name(token)),
        Move::ShiftError(target) => format!("shift error, and go to {}", target.index() + first_state),
    }
}

/// `expected `(` or `id`, but found `*``.
pub fn describe_rejection(document: &Document, family: Family, typed: &Typed<'_>, rejection: &Rejection) -> String {
    let (grammar, written) = (document.view(family).grammar(), &typed.text[typed.range_at(rejection.position)]);
    let (text, error) = (words::quotation(written), typed.lexed.as_ref().and_then(|lexed| lexed.error.as_ref()));
    let found = match typed.tokens.get(rejection.position) {
        None if let Some((error, _)) = error => return lexing::describe_error(document, error, written),
        Some(_) if written.is_empty() => words::in_prose(grammar, Symbol::END),
        Some(_) if typed.lexeme(rejection.position).is_some() => {
            format!("{text}, read as `{}`", document.token_name(family, typed, rejection.position))
        }
        Some(_) => text,
        None if typed.unknown.is_none() => words::in_prose(grammar, Symbol::END),
        None if typed.is_guided => text,
        None => format!("{text}, which is not a token of the grammar"),
    };
    match words::list(rejection.expected.iter().map(|&token| words::in_prose(grammar, token)), "or", MOST_EXPECTED) {
        expected if expected.is_empty() => format!("found {found}, and no valid input continues from here"),
        expected => format!("expected {expected}, but found {found}"),
    }
}

/// Why a run or a search was given up. `what` is its subject, such as "the run".
/// `steps` is what it was allowed.
pub fn describe_stop(what: &str, stop: Stop, steps: Limit) -> String {
    match stop {
        Stop::Cancelled => format!("{what} was cancelled"),
        Stop::OutOfSteps => format!("{what} exceeds {steps}"),
        Stop::Limit(limit) => format!("{what} exceeds {limit}"),
    }
}
