//! Tells EBNF's punctuation from the terminals that are spelled the same.

use super::notation::Punctuation;
use super::token::{Kind, Token};

/// For each token of a right side, whether it is an operator or bracket of EBNF.
pub fn find(tokens: &[Token<'_>], punctuation: Punctuation) -> Vec<bool> {
    let is_operator =
        |token: &Token<'_>| matches!(token.kind, Kind::Mark(_)) && !token.is('$') && !token.is_empty_mark(true);
    match punctuation {
        Punctuation::Terminals => vec![false; tokens.len()],
        Punctuation::Lecture => in_lecture(tokens),
        Punctuation::Operators => tokens.iter().map(is_operator).collect(),
    }
}

/// Whether the tokens from `first` to `last` are all of their alternative.
pub fn is_alone(tokens: &[Token<'_>], first: usize, last: usize) -> bool {
    [tokens[..first].last(), tokens.get(last + 1)].iter().flatten().all(|token| token.kind == Kind::Bar)
}

/// `[ ]` and `{ }` are, unless they stand alone. Parentheses are if they hold a bar, or hold several symbols and are
/// repeated.
fn in_lecture(tokens: &[Token<'_>]) -> Vec<bool> {
    let mut is_operator: Vec<bool> = tokens.iter().map(|token| token.is_any("[]{}")).collect();
    let is_postfix = |at: usize| {
        tokens.get(at).is_some_and(|mark| mark.glued && mark.is_any("*+?"))
            && tokens.get(at + 1).is_none_or(|next| !next.glued)
    };
    // Each open bracket, and whether it holds a bar.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match (token.kind, open.last_mut()) {
            (Kind::Mark(_), None) if is_alone(tokens, at, at) => is_operator[at] = false,
            // The SQL standard writes `<digit>...` for one or more.
            (Kind::Typeset, _) if token.text == "..." && token.glued && at > 0 => {
                is_operator[at] = (is_operator[at - 1] || tokens[at - 1].kind == Kind::Angle)
                    && tokens.get(at + 1).is_none_or(|next| !next.glued || next.is_any("]}"));
            }
            (Kind::Mark('(' | '[' | '{'), _) => open.push((at, false)),
            (Kind::Bar, Some((_, holds_bar))) => *holds_bar = true,
            (Kind::Mark(')'), Some(&mut (start, holds_bar))) if tokens[start].is('(') => {
                let is_group = holds_bar || at - start > 2 && is_postfix(at + 1);
                (is_operator[start], is_operator[at]) = (is_group, is_group);
                open.pop();
            }
            // A parenthesis that is still open inside these brackets was a terminal.
            (Kind::Mark(']' | '}'), _) => while open.pop().is_some_and(|(start, _)| tokens[start].is('(')) {},
            _ if is_postfix(at) => is_operator[at] = at > 0 && is_operator[at - 1] && tokens[at - 1].is_any("})"),
            _ => {}
        }
    }
    is_operator
}
