//! The tokens of an ABNF file.

use gramlens_grammar::Span;

use crate::text::{first_line, is_space, run_length};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// `=` or `=/`.
    Defines,
    /// `2`, `*`, `1*3`, or HTTP's `1#`.
    Count,
    /// `"abc"`, `%s"abc"`, `%x41-5A`, `<prose>`.
    Value,
    /// From a quote or `<` to the end of its line.
    Unclosed,
    Mark(char),
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// For the first token of a line, how far it is indented.
    pub indent: Option<usize>,
}

#[derive(Default)]
pub struct Scan<'a> {
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Span>,
    /// The header and footer lines of an RFC's pages.
    pub page_breaks: Vec<Span>,
}

/// `base` is added to every offset.
pub fn scan(text: &str, base: usize) -> Scan<'_> {
    let mut scan = Scan::default();
    let (mut at, mut indent) = (0, Some(0));
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let span = |length: usize| Span::new(base + at, base + at + length);
        if is_space(c) {
            indent = if matches!(c, '\n' | '\r' | '\u{c}') { Some(0) } else { indent.map(|width| width + 1) };
            at += c.len_utf8();
        } else if c == ';' || indent.is_some() && is_page_break(first_line(rest)) {
            let skipped = if c == ';' { &mut scan.comments } else { &mut scan.page_breaks };
            let length = first_line(rest).len();
            skipped.push(span(length));
            at += length;
        } else {
            let (kind, length) = token(rest, c);
            scan.tokens.push(Token { kind, text: &rest[..length], span: span(length), indent: indent.take() });
            at += length;
        }
    }
    scan
}

fn is_page_break(line: &str) -> bool {
    let is_header = line.strip_prefix("RFC ").is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    is_header || line.trim_end().ends_with(']') && line.contains("  [Page ")
}

fn token(rest: &str, first: char) -> (Kind, usize) {
    let digits_end = |from: usize| from + run_length(&rest[from..], |c| c.is_ascii_digit());
    match first {
        '=' => (Kind::Defines, if rest.starts_with("=/") { 2 } else { 1 }),
        '"' | '“' => enclosed(rest, first.len_utf8(), &['"', '”']),
        '<' => enclosed(rest, 1, &['>']),
        '%' if rest.get(..3).is_some_and(|start| matches!(start, "%s\"" | "%S\"" | "%i\"" | "%I\"")) => {
            enclosed(rest, 3, &['"'])
        }
        '%' => (Kind::Value, 1 + run_length(&rest[1..], |c| c.is_ascii_alphanumeric() || matches!(c, '.' | '-'))),
        '0'..='9' | '*' | '#' => {
            let least = digits_end(0);
            (Kind::Count, if rest[least..].starts_with(['*', '#']) { digits_end(least + 1) } else { least })
        }
        _ if first.is_alphabetic() => (Kind::Name, run_length(rest, |c| c.is_alphanumeric() || matches!(c, '-' | '_'))),
        _ => (Kind::Mark(first), first.len_utf8()),
    }
}

fn enclosed(rest: &str, from: usize, closers: &[char]) -> (Kind, usize) {
    let end = from + run_length(&rest[from..], |c| !closers.contains(&c) && !matches!(c, '\n' | '\r'));
    match rest[end..].chars().next().filter(|c| closers.contains(c)) {
        Some(closer) => (Kind::Value, end + closer.len_utf8()),
        None => (Kind::Unclosed, end),
    }
}
