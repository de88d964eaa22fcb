//! Small questions about text that several readers ask.

use gramlens_grammar::Span;

/// Any Unicode space, also those of no width, and the end-of-file mark of old Windows tools.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}')
}

/// The length in bytes of the longest beginning whose characters all pass.
pub(crate) fn run_length(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|c| !passes(c)).unwrap_or(text.len())
}

/// Up to the first line end.
pub(crate) fn first_line(text: &str) -> &str {
    &text[..memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())]
}

/// At most so many bytes, for a search that must not grow with the file.
pub(crate) fn head(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// The lines that are not blank, without the spaces around them.
pub(crate) fn trimmed_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r']).map(|line| line.trim_matches(is_space)).filter(|line| !line.is_empty())
}

/// Where `part`, which must be a slice of `text`, lies in it.
pub(crate) fn span_of(part: &str, text: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    Span::new(start, start + part.len())
}

pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

pub(crate) fn single_spaced(text: &str) -> String {
    words(text).collect::<Vec<_>>().join(" ")
}

/// A piece of the file for a message: in backticks, on one line, and short.
pub(crate) fn cited(text: &str) -> String {
    let shown = head(first_line(text), 48);
    let visible = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    format!("`{}{}`", shown.chars().map(visible).collect::<String>(), if shown.len() < text.len() { "…" } else { "" })
}

pub(crate) fn newline_of(text: &str) -> &'static str {
    match text.as_bytes()[first_line(text).len()..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}
