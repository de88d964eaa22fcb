//! The tokens of C, C++ and Java.

use std::borrow::Cow;

use crate::escapes::number;
use crate::lexers::host_tokens;
pub(super) use crate::lexers::host_tokens::Kind;
use crate::lexers::regex::after_trivia;
use crate::text::{first_line, run_length};

const SIGNS: [&str; 19] =
    ["->", "++", "--", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=", "*=", "/=", "|=", "&=", "<<", "::", "##", "..."];

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
    /// Where it is written; for one that a macro pasted together, its last part.
    pub written: &'a str,
}

impl Token<'_> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    /// The bytes of a string or a character.
    pub fn unquoted(&self) -> Vec<u8> {
        host_tokens::unquoted(&self.text, |after| match after.as_bytes() {
            [b'x', ..] => number(&after[1..], 16, 2).map(|(code, length)| (code, length + 1)),
            [letter, ..] if letter.is_ascii() && !letter.is_ascii_digit() => {
                Some(("abtnvfr".find(char::from(*letter)).map_or((*letter).into(), |at| 7 + at as u32), 1))
            }
            _ => number(after, 8, 3),
        })
    }
}

/// With both quotes. `None` if its line does not close it.
fn quoted_length(text: &str) -> Option<usize> {
    host_tokens::quoted_length(text, |_, byte| !matches!(byte, b'\n' | b'\r'))
}

fn directive_length(text: &str) -> usize {
    let mut rest = text;
    while first_line(rest).trim_end().ends_with('\\') {
        rest = crate::lexers::flex::next_line(rest);
    }
    text.len() - rest.len() + first_line(rest).len()
}

/// With `has_directives`, a `#` begins a line of the preprocessor.
pub(super) fn scan(mut rest: &str, has_directives: bool) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        rest = after_trivia(rest);
        while let Some(after) = rest.strip_prefix('\\') {
            rest = after_trivia(after);
        }
        let (first, word) = (rest.chars().next()?, run_length(rest, |c| c.is_alphanumeric() || c == '_'));
        let (kind, length) = match first {
            '0'..='9' => (Kind::Number, word),
            _ if word > 0 => (Kind::Word, word),
            '#' if has_directives => (Kind::Directive, directive_length(rest)),
            '"' => quoted_length(rest).map_or((Kind::Sign, 1), |length| (Kind::String, length)),
            '\'' => quoted_length(rest).map_or((Kind::Sign, 1), |length| (Kind::Character, length)),
            _ => (Kind::Sign, SIGNS.iter().find(|it| rest.starts_with(**it)).map_or(first.len_utf8(), |it| it.len())),
        };
        let written;
        (written, rest) = rest.split_at(length);
        Some(Token { kind, text: written.into(), written })
    })
}

/// The length of the code that ends with the first line end outside braces and comments.
pub(in crate::lexers) fn length_to_line_end(text: &str) -> usize {
    length(text, |rest| rest.starts_with(['\n', '\r']))
}

/// The length of the block that the text begins with.
pub(in crate::lexers) fn length_of_block(text: &str) -> usize {
    length(text, |rest| rest.len() < text.len())
}

fn length(text: &str, is_end: impl Fn(&str) -> bool) -> usize {
    let (mut rest, mut depth) = (text, 0);
    while let Some(first) = rest.chars().next().filter(|_| depth > 0 || !is_end(rest)) {
        // An action that is not closed must not swallow the next section.
        if rest.starts_with("\n%%") {
            break;
        }
        depth += isize::from(first == '{') - isize::from(first == '}');
        let length = match first {
            '"' | '\'' => quoted_length(rest),
            _ if rest.starts_with("//") => Some(first_line(rest).len()),
            _ if rest.starts_with("/*") => Some(rest[2..].find("*/").map_or(rest.len(), |end| end + 4)),
            _ => None,
        };
        rest = &rest[length.unwrap_or(first.len_utf8())..];
    }
    text.len() - rest.len()
}

pub(in crate::lexers) fn returns(code: &str) -> bool {
    scan(code, true).any(|token| token.is("return"))
}

pub(super) fn length_before(tokens: &[Token<'_>], ends: &[&str]) -> usize {
    host_tokens::length_before(tokens.iter().map(|token| &*token.text), ends)
}

/// The arguments after a `(`, and the number of tokens up to and with the `)`.
pub(super) fn arguments<'t, 'a>(tokens: &'t [Token<'a>]) -> (Vec<&'t [Token<'a>]>, usize) {
    let length = length_before(tokens, &[]);
    let (mut arguments, mut rest) = (Vec::new(), &tokens[..length]);
    while !rest.is_empty() {
        let (argument, after) = rest.split_at(length_before(rest, &[","]));
        arguments.push(argument);
        rest = after.get(1..).unwrap_or_default();
    }
    (arguments, tokens.len().min(length + 1))
}
