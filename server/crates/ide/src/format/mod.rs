//! Laying out rules. Only white space changes, and none inside code or comments.
//!
//! The author's line breaks stay where they carry meaning, such as in a list of keywords. A textbook's alternatives
//! hang from arrows that line up; a generator's stand under their head, with the actions in a column.

mod customs;
mod pieces;
mod spacing;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use gramlens_grammar::source::{Alternative, Expr, ExprKind, Rule};
use gramlens_grammar::{Code, Severity, Source, Span};

use self::customs::Customs;
use self::pieces::Piece;
use self::spacing::{LAST_ALIGNED_COLUMN, Plan, advance, count_line_breaks, is_line_break, line_ends};
use crate::{Document, TextEdit};

/// Of so many rules or more, each may be laid out by the customs of all.
const MANY_RULES: usize = 20;

/// The error says why the file is refused.
pub fn format(document: &Document) -> Result<Vec<TextEdit>, String> {
    harmless(document, |is_thorough| layout(&document.source, is_thorough))
}

/// Lays out these lines, which ascend, in the style of the file's other rules. With `is_whole`, a rule that has one of
/// them is laid out in all its lines.
pub fn format_lines(
    document: &Document,
    lines: &[RangeInclusive<usize>],
    is_whole: bool,
) -> Result<Vec<TextEdit>, String> {
    let (source, line) = (&document.source, |offset: u32| document.lines().line_of(offset as usize));
    let overlaps = |span: Span| {
        let later = &lines[lines.partition_point(|it| *it.end() < line(span.start))..];
        later.first().is_some_and(|it| *it.start() <= line(span.end))
    };
    let own = source.rules.iter().filter(|rule| source.is_local(rule.span));
    let chosen: Vec<&Rule> = own.clone().filter(|rule| overlaps(rule.span)).collect();
    // A gap belongs to the line of the piece after it, but must not join that to a line outside.
    let is_wanted = |gap: Span| is_whole || overlaps(Span::at(gap.end as usize));
    let is_outside = |rule: &Rule, gap: Span| !overlaps(rule.span) || !is_wanted(gap);
    let customs = Customs::of(source, own, |rule, gap| chosen.len() >= MANY_RULES || is_outside(rule, gap));
    let stays_within =
        |edit: &TextEdit| is_whole || overlaps(Span::at(edit.span.start as usize)) || edit.text.contains(is_line_break);
    harmless(document, |is_thorough| {
        let usual = layout(source, is_thorough);
        let edits = chosen.iter().flat_map(|rule| customs.edits(rule, is_wanted, &usual));
        edits.filter(|edit| stays_within(edit) && (is_thorough || !edit.span.is_empty())).collect()
    })
}

fn harmless(document: &Document, layout: impl Fn(bool) -> Vec<TextEdit>) -> Result<Vec<TextEdit>, String> {
    let source = &document.source;
    source.check_printable().map_err(|reason| format!("not formatted, because {reason}"))?;
    if source.style.brackets.is_some() {
        return Err("not formatted, because gramlens has no layout for this dialect".to_owned());
    }
    let is_unread = |code| matches!(code, Code::SyntaxError | Code::LimitExceeded);
    if let Some(error) = source
        .problems
        .iter()
        .find(|it| it.severity == Severity::Error && is_unread(it.code) && source.is_local(it.span))
    {
        let line = document.position(error.span.start).line;
        return Err(format!("not formatted, because of the syntax error on line {line}: {}", error.message));
    }
    // A thorough layout also unindents rules and parts symbols that touch. That can change how a text is read.
    let mut attempts = [true, false].into_iter().map(layout);
    let is_harmless = |edits: &Vec<TextEdit>| {
        edits.is_empty()
            || reads_alike(source, &document.with_text(TextEdit::apply(document.text(), edits).into()).source)
    };
    attempts
        .find(is_harmless)
        .ok_or_else(|| "not formatted, because the new layout would be read differently".to_owned())
}

/// The arrows of neighbouring rules line up as far as this column. A longer head keeps its arrow to itself.
const LAST_SHARED_ARROW_COLUMN: usize = LAST_ALIGNED_COLUMN * 2 / 3;

/// A rule, and how it stands to what is before it.
struct Placed {
    pieces: Vec<Piece>,
    column: usize,
    /// No blank line parts it from the rule above.
    is_joined: bool,
    /// It stands after another rule on its line.
    is_later: bool,
}

fn layout(source: &Source, is_thorough: bool) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    let placed = place(source, is_thorough, &mut edits);
    for paragraph in placed.chunk_by(|above, below| below.is_joined && !above.is_later && !below.is_later) {
        let after_head = |rule: &Placed| advance(rule.column, source.slice(rule.pieces[0].span)) + 1;
        let shared = paragraph.iter().map(after_head).filter(|&column| column <= LAST_SHARED_ARROW_COLUMN).max();
        for rule in paragraph {
            let arrow_column = after_head(rule).max(shared.unwrap_or(0)).min(LAST_ALIGNED_COLUMN);
            let plan = Plan {
                column: rule.column,
                arrow_column: source.conventions.generator.is_none().then_some(arrow_column),
                spreads: is_thorough && !source.style.compact,
            };
            edits.extend(spacing::edits(source, &rule.pieces, plan));
        }
    }
    edits.sort_by_key(|edit| edit.span);
    edits
}

/// Gives each rule a line of its own, and ends the last one's.
fn place(source: &Source, is_thorough: bool, edits: &mut Vec<TextEdit>) -> Vec<Placed> {
    let mut replace =
        |span: Span, text: String| edits.extend((source.slice(span) != text).then_some(TextEdit { span, text }));
    let (mut placed, mut end) = (Vec::new(), 0);
    for rule in source.rules.iter().filter(|rule| source.is_local(rule.span)) {
        let before = source.text.get(end as usize..rule.span.start as usize);
        let after_rule = std::mem::replace(&mut end, rule.span.end) > 0;
        let (Some(before), Some(pieces)) = (before, pieces::of(source, rule)) else { continue };
        let gap = &before[before.trim_end().len()..];
        let has_own_line = gap.contains(is_line_break) || gap == before;
        let column = if is_thorough && has_own_line && !gap.contains('\u{c}') {
            let ends = if gap == before && !after_rule { String::new() } else { line_ends(source, gap) };
            replace(Span { start: rule.span.start - gap.len() as u32, end: rule.span.start }, ends);
            0
        } else {
            advance(0, before)
        };
        let is_later = after_rule && !has_own_line && !before.contains(is_line_break);
        placed.push(Placed { pieces, column, is_joined: !has_blank_line(before), is_later });
    }
    if end > 0 && source.text[end as usize..].trim().is_empty() {
        replace(Span::new(end as usize, source.text.len()), source.style.newline.to_owned());
    }
    placed
}

fn has_blank_line(text: &str) -> bool {
    text.split(|c: char| !c.is_whitespace()).any(|gap| count_line_breaks(gap) > 1)
}

fn reads_alike(old: &Source, new: &Source) -> bool {
    let same_names =
        old.names.iter().map(|name| (&name.text, name.kind)).eq(new.names.iter().map(|name| (&name.text, name.kind)));
    let same_rule =
        |old: &Rule, new: &Rule| old.name == new.name && same_alternatives(&old.alternatives, &new.alternatives);
    let counts = |source: &Source| {
        (source.comments.len(), source.directives.allows.iter().filter(|allow| allow.within.is_some()).count())
    };
    same_names && counts(old) == counts(new) && !new.has_syntax_errors() && pairwise(&old.rules, &new.rules, same_rule)
}

fn pairwise<T>(old: &[T], new: &[T], is_same: impl Fn(&T, &T) -> bool) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_same(old, new))
}

fn same_alternatives(old: &[Alternative], new: &[Alternative]) -> bool {
    pairwise(old, new, |old, new| pairwise(&old.items, &new.items, same_expression))
}

fn same_expression(old: &Expr, new: &Expr) -> bool {
    match (&old.kind, &new.kind) {
        (ExprKind::Group(old), ExprKind::Group(new)) => same_alternatives(old, new),
        (ExprKind::Repeat { body, min, max }, ExprKind::Repeat { body: other, min: least, max: most }) => {
            (min, max) == (least, most) && same_expression(body, other)
        }
        // All else is one piece, which layout does not enter.
        (kind, other) => {
            std::mem::discriminant(kind) == std::mem::discriminant(other) && old.as_name() == new.as_name()
        }
    }
}
