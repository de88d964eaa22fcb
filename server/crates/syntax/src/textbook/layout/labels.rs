//! What an exercise writes before a rule on its line: `Ex:`, `Grammar G1:`, or the `P = {` of a set of productions.

use gramlens_grammar::Span;

use super::lines;
use super::numbers::label_length;
use super::rows::first_head;
use crate::textbook::token::{self, Kind, Token};

const LONGEST_LABEL: usize = 60;
/// A right side with one of these is a sentence about a rule.
const PROSE_WORDS: [&str; 6] = ["is", "are", "means", "the", "which", "because"];

/// Takes them away, and gives their places.
pub fn remove_labels(text: &str, tokens: &mut Vec<Token<'_>>) -> Vec<Span> {
    let is_bare = |line: &[Token<'_>], name: usize| name == 0 || label_length(line) == Some(name);
    let usual_arrow = lines(tokens).find_map(|line| first_head(text, line).filter(|head| is_bare(line, head.name)));
    let has_colon_rule = |line: &[Token<'_>]| {
        matches!(line, [name, colon, _, ..] if name.is_name() && colon.is(':'))
            && first_head(text, line).is_none_or(|head| head.name > 2 || line[head.name].text == line[0].text)
            && line.iter().any(|token| token.kind == Kind::Bar)
    };
    if usual_arrow.is_none() && lines(tokens).any(has_colon_rule) {
        return Vec::new();
    }
    let (mut removed, mut labels, mut start) = (vec![false; tokens.len()], Vec::new(), 0);
    // The braces that are open since a set of productions began.
    let mut depth = 0;
    let all: Vec<&[Token<'_>]> = lines(tokens).collect();
    for (index, line) in all.iter().enumerate() {
        let head = first_head(text, line);
        let mut from = 0;
        if let Some(head) = head.filter(|head| !is_bare(line, head.name) && head.name <= LONGEST_LABEL)
            && usual_arrow.is_none_or(|usual| usual.arrow == head.arrow)
            && let Some(length) = label(&line[..head.name])
            && !line[head.name..].iter().any(|token| token.kind == Kind::Word && PROSE_WORDS.contains(&&*token.text))
        {
            removed[start..start + length].fill(true);
            labels.push(token::span_of(&line[..length]));
            (from, depth) = (length, usize::from(line[length - 1].is('{')));
        } else if head.is_none()
            && depth == 0
            && matches!(line, [.., sign, brace] if sign.is_any("=:") && brace.is('{'))
        {
            let holds_rules =
                all.get(index + 1).is_some_and(|next| first_head(text, next).is_some_and(|it| is_bare(next, it.name)));
            (from, depth) = (line.len(), usize::from(holds_rules));
        }
        for at in from..line.len() {
            if depth == 1 && line[at].is('}') {
                removed[start + at..start + line.len()].fill(true);
            }
            depth = if depth == 0 { 0 } else { depth + usize::from(line[at].is('{')) - usize::from(line[at].is('}')) };
        }
        start += line.len();
    }
    super::rows::remove(tokens, &removed);
    labels
}

/// How many of the tokens before a rule's name are a label. The others are the rule's number.
fn label(before: &[Token<'_>]) -> Option<usize> {
    let is_label = |&length: &usize| {
        let (label, number) = before.split_at(length);
        let last = &label[length - 1];
        let is_short = label.iter().filter(|token| token.is_name()).count() <= 3;
        let is_ended = last.is(':')
            || last.is('{')
            || last.kind == Kind::Typeset && last.text.ends_with([':', '.'])
            || last.is_any(".)") && is_short && last.glued && number.first().is_none_or(|next| !next.glued);
        let is_quoted = |token: &Token<'_>| matches!(token.kind, Kind::Bar | Kind::Quoted | Kind::Unclosed);
        is_ended && !label.iter().any(is_quoted) && (number.is_empty() || label_length(number) == Some(number.len()))
    };
    (1..=before.len()).find(is_label)
}
