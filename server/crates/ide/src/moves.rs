//! A parser's moves and failures, in words.

use gramlens_analysis::Stop;
use gramlens_analysis::parse::{Move, Rejection};
use gramlens_grammar::{Grammar, Symbol};

use crate::words;
use gramlens_lexer::Typed;

const MOST_EXPECTED: usize = 24;
const LONGEST_QUOTATION: usize = 40;

/// `shift 5`, `reduce 2: E → T`, `predict 1: E → T E'`, `match id` or `accept`. States count from `first_state`.
pub fn describe_move(grammar: &Grammar, action: Move, token: Symbol, first_state: usize) -> String {
    match action {
        Move::Shift(target) => format!("shift {}", target.index() + first_state),
        Move::Reduce(production) => format!("reduce {}: {}", production.0, words::production(grammar, production)),
        Move::Expand(production) => format!("predict {}: {}", production.0, words::production(grammar, production)),
        Move::Match => format!("match {}", grammar.name(token)),
        Move::Accept => "accept".to_owned(),
    }
}

fn quotation(text: &str) -> String {
    let kept: String = text.chars().take(LONGEST_QUOTATION).collect();
    let rest = if kept.len() < text.len() { "…" } else { "" };
    format!("`{}{rest}`", kept.replace('\n', "\\n").replace('\r', "\\r"))
}

/// `expected `(` or `id`, but found `*``.
pub fn describe_rejection(grammar: &Grammar, typed: &Typed<'_>, rejection: &Rejection) -> String {
    let text = quotation(&typed.text[typed.range_at(rejection.position)]);
    let found = match typed.tokens.get(rejection.position) {
        Some(token) if typed.lexeme(rejection.position).is_some() => {
            format!("{text}, read as {}", words::quoted(grammar, token.symbol))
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
pub fn describe_stop(what: &str, stop: Stop) -> String {
    match stop {
        Stop::Cancelled => format!("{what} was cancelled"),
        Stop::OutOfSteps => format!("{what} ran out of steps"),
        Stop::Limit(limit) => format!("{what} exceeds {limit}"),
    }
}
