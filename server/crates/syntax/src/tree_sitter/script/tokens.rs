//! The tokens of a script, with its brackets paired. The engine, and not this, says whether it is valid.

use gramlens_grammar::Span;

use crate::text::{first_line, is_space, run_length};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Also a keyword or a number.
    Word,
    String,
    Regex,
    /// A part of a template, up to its end or to a `${`.
    Template,
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    /// Within its own module.
    pub span: Span,
    /// For an opening bracket, the index of the one that closes it; otherwise its own index.
    pub partner: usize,
    /// The index of the opening bracket that it stands in.
    pub parent: Option<usize>,
}

/// After these, as after a sign, an operand follows.
pub(super) const OPERATOR_WORDS: [&str; 14] = [
    "await",
    "case",
    "delete",
    "do",
    "else",
    "in",
    "instanceof",
    "new",
    "of",
    "return",
    "throw",
    "typeof",
    "void",
    "yield",
];

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$' | '#' | '\\')
}

/// The length up to and with the first byte that is not escaped and that `ends`.
fn length_until(text: &str, mut ends: impl FnMut(&[u8]) -> bool) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while at < bytes.len() && !ends(&bytes[at..]) {
        at += if bytes[at..].starts_with(b"\\\r\n") { 3 } else { 1 + usize::from(bytes[at] == b'\\') };
    }
    text.ceil_char_boundary(at + 1)
}

fn regex_length(text: &str) -> usize {
    let mut is_in_class = false;
    let length = length_until(text, |rest| {
        is_in_class = rest[0] == b'[' || is_in_class && rest[0] != b']';
        rest[0] == b'/' && !is_in_class || matches!(rest[0], b'\n' | b'\r')
    });
    length + run_length(&text[length..], |c| c.is_ascii_alphabetic())
}

/// Also gives the comments.
pub(super) fn of(text: &str) -> (Vec<Token>, Vec<Span>) {
    let (mut tokens, mut comments, mut open) = (Vec::<Token>::new(), Vec::new(), Vec::<usize>::new());
    let mut at = run_length(text, is_space);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_in_template = open.last().is_some_and(|&it| tokens[it].kind == Kind::Template);
        let expects_operand = tokens.last().is_none_or(|last| match (last.kind, &text[last.span.range()]) {
            (Kind::Word, word) => OPERATOR_WORDS.contains(&word),
            (Kind::Sign, sign) => !matches!(sign, ")" | "]" | "}" | "++" | "--"),
            (kind, written) => kind == Kind::Template && written.ends_with('{'),
        });
        let (kind, length) = match first {
            _ if rest.starts_with("//") || at == 0 && rest.starts_with("#!") => (None, first_line(rest).len()),
            _ if rest.starts_with("/*") => (None, rest[2..].find("*/").map_or(rest.len(), |length| length + 4)),
            '/' if expects_operand => (Some(Kind::Regex), regex_length(rest)),
            '"' | '\'' => (Some(Kind::String), length_until(rest, |it| [first as u8, b'\n', b'\r'].contains(&it[0]))),
            _ if first == '`' || first == '}' && is_in_template => {
                let length = length_until(rest, |it| it[0] == b'`' || it.starts_with(b"${"));
                (Some(Kind::Template), length + usize::from(rest[..length].ends_with('$') && length < rest.len()))
            }
            _ if is_word_part(first) => (Some(Kind::Word), run_length(rest, is_word_part)),
            _ => {
                let sign = ["...", "=>", "?.", "++", "--"].into_iter().find(|sign| rest.starts_with(sign));
                (Some(Kind::Sign), sign.map_or(first.len_utf8(), str::len))
            }
        };
        let (span, index) = (Span::new(at, at + length), tokens.len());
        at += length + run_length(&rest[length..], is_space);
        let Some(kind) = kind else {
            comments.push(span);
            continue;
        };
        if let Some(opening) = open.pop_if(|_| matches!(first, ')' | ']' | '}')) {
            tokens[opening].partner = index;
        }
        tokens.push(Token { kind, span, partner: index, parent: open.last().copied() });
        let opens = matches!(kind, Kind::Sign | Kind::Template) && rest[..length].ends_with(['(', '[', '{']);
        open.extend(opens.then_some(index));
    }
    (tokens, comments)
}
