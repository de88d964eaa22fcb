//! Adding and removing declarations.

use gramlens_grammar::source::{Declaration, DeclarationKind, Mention, NameId};
use gramlens_grammar::{Source, Span, TextEdit};

use super::text::{
    ends_line_comment, line_end_after, line_start, margin, past_comments, past_line_end, without_comments,
};

/// A line of its own after a declaration.
pub fn after(source: &Source, declaration: Span, text: &str) -> TextEdit {
    let line = [source.style.newline, margin(&source.text, declaration.start), text].concat();
    TextEdit::insert(past_comments(source, declaration.end) as usize, line)
}

/// A line of its own before a declaration.
pub fn before(source: &Source, declaration: Span, text: &str) -> TextEdit {
    let line = [text, source.style.newline, margin(&source.text, declaration.start)].concat();
    TextEdit::insert(declaration.start as usize, line)
}

/// A line after all declarations.
pub fn last(source: &Source, text: &str) -> TextEdit {
    TextEdit::insert(source.declarations_end as usize, [text, source.style.newline].concat())
}

/// A line among the declarations of symbols, which some generators want before the precedence declarations.
pub fn of_symbol(source: &Source, text: &str) -> TextEdit {
    let declares_symbols = |it: &&Declaration| matches!(it.kind, DeclarationKind::Token | DeclarationKind::Type);
    let mut early = source.declarations.iter().filter(|it| it.span.end <= source.declarations_end);
    let first_precedence = early.clone().find(|it| matches!(it.kind, DeclarationKind::Precedence(_)));
    match (early.rfind(declares_symbols), first_precedence) {
        (Some(declaration), _) => after(source, declaration.span, text),
        (None, Some(level)) => before(source, level.span, text),
        (None, None) => last(source, text),
    }
}

pub fn mentions_in(source: &Source, span: Span) -> &[Mention] {
    let first = source.mentions.partition_point(|mention| mention.span.start < span.start);
    let count = source.mentions[first..].partition_point(|mention| mention.span.end <= span.end);
    &source.mentions[first..first + count]
}

/// With its line, if it has one to itself. A comment on that line stays.
fn removal(source: &Source, span: Span) -> TextEdit {
    let start = line_start(&source.text, span.start);
    let is_first = source.slice(Span { start, end: span.start }).trim().is_empty();
    let end = line_end_after(source, span.end).filter(|_| is_first && past_comments(source, span.end) == span.end);
    TextEdit::replace(end.map_or(span, |end| Span { start, end: past_line_end(&source.text, end) }), "")
}

/// Takes names out of every declaration.
pub fn without(source: &Source, is_gone: impl Fn(NameId) -> bool) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    for declaration in &source.declarations {
        let mentions = mentions_in(source, declaration.span);
        let has_tags = source.slice(declaration.span).trim_end_matches(';').trim_end().ends_with('>');
        if !mentions.iter().any(|mention| is_gone(mention.name)) {
            continue;
        }
        if mentions.iter().all(|mention| is_gone(mention.name)) && !has_tags {
            edits.push(removal(source, declaration.span));
            continue;
        }
        let entries: Vec<Entry> =
            mentions.chunk_by(|a, b| a.name == b.name).map(|it| Entry::of(source, it, &is_gone)).collect();
        let gap = |one: &Entry, next: &Entry| Span { start: one.span.end, end: next.span.start.max(one.span.end) };
        let is_typed = |gap| without_comments(source, gap).contains('<');
        for run in entries.chunk_by(|one, next| !is_typed(gap(one, next))) {
            cut_from_run(source, run, &mut edits);
        }
    }
    edits
}

/// A name in a declaration, with its number and alias.
struct Entry {
    span: Span,
    is_gone: bool,
}

impl Entry {
    fn of(source: &Source, mentions: &[Mention], is_gone: impl Fn(NameId) -> bool) -> Self {
        let mut span = mentions[0].span.join(mentions[mentions.len() - 1].span);
        let alias = source.name(mentions[0].name).alias.as_deref();
        loop {
            let rest = &source.text[span.end as usize..];
            let next = rest.trim_start_matches([' ', '\t']);
            // In a `tokens` directive, a number is the next token.
            let next_start = source.text.len() - next.len();
            let is_token = source.mention_at(next_start).is_some_and(|it| it.span.start as usize == next_start);
            let number_length = if next.starts_with(|c: char| c.is_ascii_digit()) && !is_token {
                next.find(|c: char| !c.is_ascii_alphanumeric())
            } else {
                None
            };
            // Bison writes an alias that is to be translated as `_("alias")`.
            let closes_alias = next.starts_with(')') && source.slice(span).contains("_(");
            let alias_length = alias.filter(|alias| next.starts_with(alias)).map(str::len);
            match number_length.or(closes_alias.then_some(1)).or(alias_length) {
                Some(length) => span.end += (rest.len() - next.len() + length) as u32,
                None => return Self { span, is_gone: is_gone(mentions[0].name) },
            }
        }
    }
}

/// `run` is the names that share one type.
fn cut_from_run(source: &Source, run: &[Entry], edits: &mut Vec<TextEdit>) {
    let is_separator = |c: char| c.is_whitespace() || c == ',';
    let back_from = |offset: u32| source.text[..offset as usize].trim_end_matches(is_separator).len() as u32;
    let last_kept = run.iter().rposition(|entry| !entry.is_gone);
    for (index, entry) in run.iter().enumerate().filter(|(_, entry)| entry.is_gone) {
        let mut span = entry.span;
        if last_kept.is_some_and(|kept| index < kept) {
            let rest = &source.text[span.end as usize..];
            let separators = (rest.len() - rest.trim_start_matches(is_separator).len()) as u32;
            // The next name may itself be a comma.
            span.end = (span.end + separators).min(run[index + 1].span.start.max(span.end));
        } else {
            span.start = back_from(span.start).max(last_kept.map_or(0, |kept| run[kept].span.end));
            let before = &source.text[..span.start as usize];
            if last_kept.is_none() && index == 0 && before.ends_with('>') {
                span.start = before.rfind('<').map_or(span.start, |tag| back_from(tag as u32));
            }
            if ends_line_comment(source, span.start) {
                span.start = entry.span.start;
            }
        }
        edits.push(TextEdit::replace(span, ""));
    }
}
