//! Terminals that were probably meant as something else.

use std::cell::LazyCell;

use gramlens_grammar::source::{Mention, NameKind, Role, TokenForm};
use gramlens_grammar::{Code, Severity, Source, Span};
use rustc_hash::FxHashSet;

use super::layout::{Layout, RawRule};
use super::misspelling::Nonterminals;
use super::token::{Kind, Token};
use super::{signs, words};
use crate::text::cited;

/// A place, and what to say about it.
type Remark = (Span, String);

pub fn report(source: &mut Source, layout: &Layout<'_>, declared: &[&str]) {
    let mut mistakes: Vec<Remark> = layout.rules.iter().filter_map(|rule| swallowed(source, rule)).collect();
    mistakes.extend(unbarred_list(layout));
    // With a `tokens` directive, a misspelt name is undefined, which says enough.
    let (misspelt, notes) = if declared.is_empty() { names_without_rules(source, layout) } else { Default::default() };
    for (span, message) in mistakes.into_iter().chain(misspelt) {
        source.report(Code::LikelySlip, Severity::Warning, span, message);
    }
    for (span, message) in notes {
        source.report(Code::Notation, Severity::Hint, span, message);
    }
}

/// Those that are nearly the name of a rule, and those that are only written as if they had one.
fn names_without_rules(source: &Source, layout: &Layout<'_>) -> (Vec<Remark>, Vec<Remark>) {
    let (mut misspelt, mut notes) = (Vec::new(), Vec::new());
    let nonterminals = LazyCell::new(|| Nonterminals::of(source));
    let are_capitals = words::has_compact_names(layout);
    for &Mention { name, span, .. } in first_uses_of_named_terminals(source) {
        let (text, written) = (&*source.name(name).text, source.slice(span));
        if written.starts_with(|c| signs::closing_quotes(c).is_some()) {
            continue;
        }
        // A terminal is shown in quotes when a nonterminal has its name.
        if text.starts_with('"') {
            notes.extend(forgotten_brackets(source, span));
            continue;
        }
        // In compact notation, one look-alike letter keeps a whole word from being split.
        let letters = text.matches(|c: char| are_capitals && !c.is_ascii());
        match std::iter::once(text).chain(letters).find_map(|part| nonterminals.suggestion(part)) {
            Some(advice) => {
                misspelt.push((span, format!("{} has no rule, so it is a terminal\nhelp: {advice}", cited(text))))
            }
            None => notes.extend(note(text, written, are_capitals).map(|note| (span, note))),
        }
    }
    (misspelt, notes)
}

fn first_uses_of_named_terminals(source: &Source) -> impl Iterator<Item = &Mention> {
    let mut seen = FxHashSet::default();
    source.mentions.iter().filter(move |mention| {
        let name = source.name(mention.name);
        let is_named_terminal = name.kind == NameKind::Terminal && name.form == TokenForm::Named;
        mention.role == Role::Use && is_named_terminal && seen.insert(mention.name)
    })
}

/// A bare `expr` beside `<expr>`. Within the rule of that name it is a keyword, as in `<if> → if …`.
fn forgotten_brackets(source: &Source, span: Span) -> Option<Remark> {
    let rule = &source.rules[source.rules.partition_point(|rule| rule.span.end < span.end)];
    let written = source.slice(span);
    (*source.name(rule.name).text != *written).then(|| {
        (
            span,
            format!(
                "without angle brackets, {} is read as a terminal\nhelp: for the nonterminal, write {}",
                cited(written),
                cited(&format!("<{written}>"))
            ),
        )
    })
}

/// For a terminal that seems to mean the empty string, or is written as the file writes its nonterminals.
fn note(text: &str, written: &str, are_capitals: bool) -> Option<String> {
    let is_angle = written.starts_with(|c| signs::closing_angle(c).is_some()) && !written.contains("</");
    if ["empty", "null", "nothing", "lambda"].contains(&text) && (is_angle || text != "null") {
        Some(format!("{} is read as a terminal\nhelp: for the empty string, write `ε`", cited(written)))
    } else {
        let is_capitalised = text.starts_with(char::is_uppercase) && words::is_compact_name(text);
        let hides_capital = text.starts_with(|c: char| !c.is_uppercase()) && text.contains(char::is_uppercase);
        let caveat = if is_capitalised && are_capitals {
            "\nnote: with a rule for it, the sets and the conflicts may differ"
        } else {
            ""
        };
        (is_angle || are_capitals && (is_capitalised || hides_capital))
            .then(|| format!("{} has no rule, so it is read as a terminal{caveat}", cited(written)))
    }
}

/// A comment or a second rule that was read as terminals, because it does not begin its line.
fn swallowed(source: &Source, rule: &RawRule<'_>) -> Option<Remark> {
    let arrow = source.slice(rule.arrow);
    let is_arrow = |token: &Token<'_>| arrow.len() > 1 && source.text[token.span.start as usize..].starts_with(arrow);
    let is_word = |token: &Token<'_>| token.kind == Kind::Word && token.text.len() > 1 && !token.begins_line();
    let is_set_apart =
        |end: &Token<'_>, name: &Token<'_>| end.is_any(",;") || name.column > end.column + end.span.len() as u32 + 1;
    let comment = |sign| format!("`{sign}` is read as a terminal\nhelp: after a rule, write a comment as `/* */`");
    (0..rule.body.len()).find_map(|at| match &rule.body[at..] {
        [end, name, next, ..] if name.is_name() && is_arrow(next) && is_set_apart(end, name) => {
            let message = format!("this `{arrow}` is read as a terminal\nhelp: begin each rule on a line of its own");
            Some((name.span.join(next.span), message))
        }
        [mark, empty, ..] if mark.is('/') && signs::is_epsilon(&empty.text) => {
            Some((mark.span, "`/` is read as a terminal\nhelp: between alternatives, write `|`".into()))
        }
        [first, second, word, next, ..]
            if first.is('/') && second.is('/') && second.glued && is_word(word) && is_word(next) =>
        {
            Some((first.span.join(second.span), comment("//")))
        }
        [mark, word, next, ..] if mark.is('#') && !mark.glued && !word.glued && is_word(word) && is_word(next) => {
            Some((mark.span, comment("#")))
        }
        _ => None,
    })
}

/// The C standard's style, with an alternative on each line and no bars.
fn unbarred_list(layout: &Layout<'_>) -> Option<Remark> {
    if layout.body_tokens().any(|token| token.kind == Kind::Bar) {
        return None;
    }
    let listed = layout
        .rules
        .iter()
        .filter(|rule| rule.terminator.is_none() && rule.body.first().is_some_and(Token::begins_line));
    let second = listed.flat_map(|rule| &rule.body[1..]).find(|token| token.begins_line())?;
    Some((
        second.span,
        "this line continues the alternative above\nhelp: if it is another alternative, begin it with `|`".into(),
    ))
}
