//! The numbers and bullets that a list puts beside its rules.

use gramlens_grammar::Span;

use super::lines;
use crate::textbook::signs;
use crate::textbook::token::{Kind, Token};

/// Takes away the `(1)`, `(2)` that count the lines at their right, as equations are counted.
pub fn remove_line_numbers(tokens: &mut Vec<Token<'_>>) {
    let number = |line: &[Token<'_>]| match line {
        [_, .., open, number, close] if open.is('(') && !open.glued && close.is(')') => {
            Some((number.text.parse::<u32>().ok()?, open.span.join(close.span)))
        }
        _ => None,
    };
    let numbers: Vec<(u32, Span)> = lines(tokens).filter_map(number).collect();
    if numbers.len() >= 2 && numbers.windows(2).all(|pair| pair[0].0.checked_add(1) == Some(pair[1].0)) {
        tokens.retain(|token| {
            let next = numbers.partition_point(|(_, span)| span.end <= token.span.start);
            !numbers.get(next).is_some_and(|(_, span)| span.contains(token.span))
        });
    }
}

/// The tokens of a bullet, a number, or both: `•`, `1.`, `(2)`, `[3a]`, `4.1`, `b)`, `R5:`, `Rule 6:`.
pub fn label_length(tokens: &[Token<'_>]) -> Option<usize> {
    let bullet = usize::from(matches!(tokens.first()?.kind, Kind::Mark(mark) if signs::is_bullet(mark)));
    Some(bullet + number_length(&tokens[bullet..]).unwrap_or(0)).filter(|&length| length > 0)
}

fn number_length(tokens: &[Token<'_>]) -> Option<usize> {
    let is_number = |token: &Token<'_>| token.kind == Kind::Word && token.text.starts_with(char::is_numeric);
    let first = tokens.first()?;
    if first.kind == Kind::Class {
        return first.text.starts_with('[').then_some(1);
    }
    let has_title = ["rule", "production"].iter().any(|title| first.text.eq_ignore_ascii_case(title));
    let mut at = usize::from(first.is_any("([") || has_title);
    let label = tokens.get(at).filter(|token| token.kind == Kind::Word)?;
    at += 1;
    while matches!(&tokens[at..], [dot, part, ..] if dot.is('.') && is_number(part) && part.glued) {
        at += 2;
    }
    let closers = tokens[at..].iter().take(2).take_while(|token| token.is_any(".):]") && !token.begins_line()).count();
    let is_letter = label.text.len() == 1 && label.text.starts_with(char::is_lowercase);
    let is_short = is_letter || label.text.ends_with(char::is_numeric) || label.text.chars().all(|c| "ivx".contains(c));
    (is_number(label) || closers > 0 && is_short).then_some(at + closers)
}
