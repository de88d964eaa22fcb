//! Lines and comments of the file's text.

use gramlens_grammar::{Source, Span};

/// On a longer line, nothing is lined up, and it counts as beginning wherever an edit does.
const LONGEST_LINE: usize = 2_000;

pub fn line_start(text: &str, offset: u32) -> u32 {
    let before = &text.as_bytes()[..offset as usize];
    let distance = before.iter().rev().take(LONGEST_LINE).position(|byte| matches!(byte, b'\n' | b'\r'));
    offset - distance.unwrap_or(if before.len() < LONGEST_LINE { before.len() } else { 0 }) as u32
}

/// The space at the start of the line that holds `offset`.
pub fn margin(text: &str, offset: u32) -> &str {
    let line = &text[line_start(text, offset) as usize..offset as usize];
    &line[..line.len() - line.trim_start().len()]
}

/// The offset after the line end that stands at `offset`, if one does.
pub fn past_line_end(text: &str, offset: u32) -> u32 {
    let rest = &text[offset as usize..];
    offset + ["\r\n", "\n", "\r"].iter().find(|end| rest.starts_with(**end)).map_or(0, |end| end.len() as u32)
}

pub fn has_line_end(text: &str) -> bool {
    text.contains(['\n', '\r'])
}

pub fn comments_in(source: &Source, span: Span) -> &[Span] {
    let first = source.comments.partition_point(|comment| comment.start < span.start);
    let count = source.comments[first..].partition_point(|comment| comment.end <= span.end);
    &source.comments[first..first + count]
}

pub fn without_comments(source: &Source, span: Span) -> String {
    let mut text = String::new();
    let mut start = span.start;
    for comment in comments_in(source, span) {
        text += source.slice(Span { start, end: comment.start });
        start = comment.end;
    }
    text + source.slice(Span { start, ..span })
}

pub fn past_blanks(text: &str, offset: u32) -> u32 {
    let rest = &text[offset as usize..];
    offset + (rest.len() - rest.trim_start_matches(|c: char| c.is_whitespace() && c != '\n' && c != '\r').len()) as u32
}

/// The end of the comments that follow `offset` on its line; `offset` itself if there are none.
pub fn past_comments(source: &Source, mut offset: u32) -> u32 {
    while let Ok(index) = source.comments.binary_search_by_key(&past_blanks(&source.text, offset), |it| it.start) {
        offset = source.comments[index].end;
    }
    offset
}

/// The end of the line, if only space and comments stand before it.
pub fn line_end_after(source: &Source, offset: u32) -> Option<u32> {
    let end = past_blanks(&source.text, past_comments(source, offset));
    (end as usize == source.text.len() || past_line_end(&source.text, end) > end).then_some(end)
}

/// The comment that ends here runs to the end of its line.
pub fn ends_line_comment(source: &Source, offset: u32) -> bool {
    let comment = source.comments.binary_search_by_key(&offset, |comment| comment.end);
    comment.is_ok_and(|index| !["*/", "*)"].iter().any(|end| source.slice(source.comments[index]).ends_with(end)))
}
