//! The markup and the commas around each rule, so that an edit can add a rule or take one away and leave them valid.

use gramlens_grammar::source::Frame;
use gramlens_grammar::{Source, Span};

use super::markup::{Markup, Meaning, Piece};
use super::signs;
use crate::text::{head, newline_of, run_length};

/// On a longer line, no more than this is looked at beside a rule.
const NEARBY: usize = 400;

pub fn add(source: &mut Source, markup: &Markup) {
    let (text, newline) = (source.text.clone(), newline_of(&source.text));
    let spans: Vec<Span> = source.rules.iter().map(|rule| rule.span).collect();
    let has_row_ends = markup.is_latex && markup.pieces.iter().any(|piece| piece.meaning == Meaning::RowEnd);
    let (mut depth, mut counted) = (0, 0);
    for (index, rule) in source.rules.iter_mut().enumerate() {
        let span = rule.span;
        let before = index.checked_sub(1).map(|previous| Span { start: spans[previous].end, end: span.start });
        let after = spans.get(index + 1).map(|next| Span { start: span.end, end: next.start });
        let is_in_list = |gap: &Span| {
            let written = &text[gap.range()];
            let next_comment = source.comments.get(source.comments.partition_point(|it| it.start < gap.start));
            let is_on_one_line = !written.contains(signs::is_line_break) && written != " " && !written.is_empty();
            next_comment.is_none_or(|it| it.end > gap.end)
                && written.len() < NEARBY
                && (is_on_one_line
                    || written
                        .strip_prefix(',')
                        .is_some_and(|rest| rest.chars().all(|c| c.is_whitespace() || signs::is_bullet(c))))
        };
        let line = line_around(&text, span);
        depth += balance(markup.within(Span { start: counted, end: line.start.max(counted) }));
        counted = line.start.max(counted);
        rule.frame = match (before.filter(is_in_list), after.filter(is_in_list)) {
            (Some(gap), _) | (None, Some(gap)) => {
                Some(Frame { separator: text[gap.range()].to_owned(), whole: span.join(gap) })
            }
            (None, None) => {
                let opening = Span { end: rule.alternatives[0].span.start, ..span };
                on_own_line(&text, markup, [line, span, opening], has_row_ends || depth > 0, newline)
            }
        }
        .map(Box::new);
    }
}

fn line_around(text: &str, span: Span) -> Span {
    let before = &text[text.ceil_char_boundary((span.start as usize).saturating_sub(NEARBY))..span.start as usize];
    let start = span.start as usize - before.rsplit(signs::is_line_break).next().map_or(0, str::len);
    Span::new(
        start,
        span.end as usize + run_length(head(&text[span.end as usize..], NEARBY), |c| !signs::is_line_break(c)),
    )
}

/// How many more delimiters open than close.
fn balance(pieces: &[Piece]) -> i32 {
    let step = |piece: &Piece| match piece.meaning {
        Meaning::Open | Meaning::Begin => 1,
        Meaning::Close | Meaning::End => -1,
        _ => 0,
    };
    pieces.iter().map(step).sum()
}

/// `opening` is the rule up to its first alternative. `is_row` says that rows end with `\\` here.
fn on_own_line(
    text: &str,
    markup: &Markup,
    [line, rule, opening]: [Span; 3],
    is_row: bool,
    newline: &str,
) -> Option<Frame> {
    let (lead, trail) =
        (markup.within(Span { end: rule.start, ..line }), markup.within(Span { start: rule.end, ..line }));
    if markup.within(line).is_empty() && !is_row {
        return None;
    }
    let is_bound = |piece: &Piece| matches!(piece.meaning, Meaning::Begin | Meaning::End | Meaning::Prose);
    let bound = lead.iter().rposition(is_bound);
    let start = bound.map_or(line.start, |at| lead[at].span.end);
    let own_trail = &trail[..trail.iter().position(is_bound).unwrap_or(trail.len())];
    let is_paired = balance(markup.within(Span { start, end: opening.end })) + balance(own_trail) == 0;
    let is_copied = |piece: &&Piece| {
        piece.meaning == Meaning::RowEnd
            || piece.meaning == Meaning::Close && is_paired
            || text[piece.span.range()] == *"|"
    };
    let mut separator = String::new();
    for piece in own_trail.iter().filter(is_copied) {
        separator += if text[..piece.span.start as usize].ends_with(' ') { " " } else { "" };
        separator += &text[piece.span.range()];
    }
    let is_in_block = bound.is_some_and(|at| lead[at].meaning == Meaning::Begin) || !is_paired;
    if (is_row || is_in_block) && markup.is_latex && own_trail.iter().all(|piece| piece.meaning != Meaning::RowEnd) {
        separator += " \\\\";
    }
    separator += newline;
    let before = &text[start as usize..rule.start as usize];
    separator += &match before.rsplit_once(':').filter(|(label, _)| !label.ends_with('\\')) {
        _ if !is_paired => before.replace("\\[", "  ").replace('$', " "),
        Some((_, after_label)) => after_label.trim_start_matches(['*', '}', ' ']).to_owned(),
        None => before.to_owned(),
    };
    let rest = &text[line.end as usize..];
    let line_end = ["\r\n", "\n", "\r"].iter().find(|end| rest.starts_with(**end)).map_or(0, |end| end.len());
    let has_line_to_itself = is_paired && bound.is_none() && own_trail.len() == trail.len();
    let whole = if has_line_to_itself { Span { end: line.end + line_end as u32, ..line } } else { rule };
    Some(Frame { separator, whole })
}
