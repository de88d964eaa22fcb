//! `%if`, `%ifdef` and `%ifndef`, read as Lemon reads them when no macro is defined.

use std::borrow::Cow;

use gramlens_grammar::{Code, Severity, Source, Span, limits};

use crate::generators::cursor::{Cursor, WORD, line_end};

/// The text with its conditional lines and the branches not taken turned to spaces, and where those are.
pub(super) fn apply<'t>(text: &'t str, source: &mut Source) -> (Cow<'t, str>, Vec<Span>) {
    let hidden = hidden_parts(text, source);
    if hidden.is_empty() {
        return (Cow::Borrowed(text), hidden);
    }
    let mut shown = String::with_capacity(text.len());
    for span in &hidden {
        shown.push_str(&text[shown.len()..span.start as usize]);
        shown.extend(
            text[span.range()].bytes().map(|byte| if b"\r\n".contains(&byte) { char::from(byte) } else { ' ' }),
        );
    }
    shown.push_str(&text[shown.len()..]);
    (Cow::Owned(shown), hidden)
}

fn hidden_parts(text: &str, source: &mut Source) -> Vec<Span> {
    let mut hidden = Vec::new();
    // The line that began the part now being hidden, and how many conditions are open within it.
    let mut hiding: Option<(Span, usize)> = None;
    let is_line_start = |&at: &usize| at == 0 || text[..at].ends_with(['\n', '\r']);
    for start in memchr::memchr_iter(b'%', text.as_bytes()).filter(is_line_start) {
        let (word_end, line) = (WORD.run_end(text.as_bytes(), start + 1), Span::new(start, line_end(text, start)));
        let word = &text[start..word_end];
        match (word, &mut hiding) {
            ("%if" | "%ifdef" | "%ifndef", Some((_, depth))) => *depth += 1,
            ("%if" | "%ifdef" | "%ifndef", None) => {
                let value = evaluate(&text[word_end..line.end as usize]).unwrap_or_else(|| {
                    let message =
                        "this condition is not valid\nnote: a condition holds names, `!`, `&&`, `||` and parentheses";
                    source.report(Code::SyntaxError, Severity::Error, line, message);
                    false
                });
                let is_taken = value != (word == "%ifndef");
                if is_taken { hidden.push(line) } else { hiding = Some((line, 0)) }
            }
            ("%else" | "%endif", Some((first, 0))) => {
                hidden.push(first.join(line));
                hiding = None;
            }
            ("%endif", Some((_, depth))) => *depth -= 1,
            ("%else", None) => hiding = Some((line, 0)),
            ("%endif", None) => hidden.push(line),
            _ => {}
        }
    }
    if let Some((line, _)) = hiding {
        source.report(Code::SyntaxError, Severity::Error, line, "no `%endif` closes this condition");
        hidden.push(Span::new(line.start as usize, text.len()));
    }
    hidden
}

fn evaluate(condition: &str) -> Option<bool> {
    chain(&mut Cursor::new(condition), 0)
}

/// As in Lemon, `&&` and `||` have equal precedence, and the first operand that decides ends the chain.
fn chain(cursor: &mut Cursor<'_>, depth: usize) -> Option<bool> {
    let mut decided = None;
    loop {
        let value = operand(cursor, depth)?;
        let decides = if cursor.eat_next("||") {
            value
        } else if cursor.eat_next("&&") {
            !value
        } else {
            return decided.or(Some(value));
        };
        decided = decided.or(decides.then_some(value));
    }
}

fn operand(cursor: &mut Cursor<'_>, depth: usize) -> Option<bool> {
    let mut is_negated = false;
    while cursor.eat_next("!") {
        is_negated = !is_negated;
    }
    if cursor.eat("(") {
        limits::NESTING.check(depth).ok()?;
        let value = chain(cursor, depth + 1)?;
        return cursor.eat_next(")").then_some(value != is_negated);
    }
    let start = cursor.at;
    cursor.skip(&WORD);
    (cursor.at > start).then_some(is_negated)
}

/// Leaves out the hidden parts that stand within code or a comment.
pub(super) fn keep_those_between_tokens(source: &Source, hidden: &mut Vec<Span>) {
    let actions = source.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|it| it.action.as_ref());
    let mut covers: Vec<_> = actions.map(|action| action.span).collect();
    covers.extend(source.code_blocks.iter().chain(&source.comments));
    covers.sort_unstable();
    hidden.retain(|span| {
        let before = covers.partition_point(|cover| cover.start <= span.start);
        covers[..before].last().is_none_or(|cover| cover.end <= span.start)
    });
}
