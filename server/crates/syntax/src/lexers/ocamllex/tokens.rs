//! The tokens of OCaml, which are also those of ocamllex.

use crate::escapes::{self, number};
use crate::generators::OcamlScanner;
use crate::lexers::host_tokens;
pub(super) use crate::lexers::host_tokens::Kind;
use crate::text::{is_space, run_length};

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

impl Token<'_> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_capitalised(&self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }

    /// The bytes of a string or a character.
    pub fn unquoted(&self) -> Vec<u8> {
        host_tokens::unquoted(self.text, |after| {
            let digits = |radix, most, skipped| number(&after[skipped..], radix, most).map(|it| (it.0, it.1 + skipped));
            match after.as_bytes() {
                [b'0'..=b'9', ..] => digits(10, 3, 0),
                [b'x', ..] => digits(16, 2, 1),
                [b'o', ..] => digits(8, 3, 1),
                [b'b', ..] => Some((8, 1)),
                _ => escapes::common_or_verbatim(after).map(|(character, length)| (character.into(), length)),
            }
        })
    }
}

fn quoted_length(text: &str, most: usize) -> Option<usize> {
    host_tokens::quoted_length(text, |at, _| at < most)
}

pub(super) fn scan(mut rest: &str) -> Vec<Token<'_>> {
    const SIGNS: [&str; 14] = ["->", ":=", "<>", "<=", ">=", "==", "!=", "&&", "||", "<-", "::", ";;", "@@", "|>"];
    let (mut tokens, mut comments) = (Vec::new(), OcamlScanner::default());
    while let Some(first) = rest.chars().next() {
        let word = || run_length(rest, |c| c.is_alphanumeric() || matches!(c, '_' | '\''));
        let (kind, length) = match first {
            _ if is_space(first) => (None, first.len_utf8()),
            _ if rest.starts_with("(*") => (None, comments.comment_end(rest.as_bytes(), 0).unwrap_or(rest.len())),
            '"' => quoted_length(rest, usize::MAX).map_or((None, rest.len()), |length| (Some(Kind::String), length)),
            '\'' => match quoted_length(rest, if rest[1..].starts_with('\\') { 7 } else { 3 }) {
                Some(length @ 3..) => (Some(Kind::Character), length),
                _ => (Some(Kind::Sign), 1),
            },
            '0'..='9' => (Some(Kind::Number), word()),
            _ if first.is_alphabetic() || first == '_' => (Some(Kind::Word), word()),
            _ => (
                Some(Kind::Sign),
                SIGNS.iter().find(|it| rest.starts_with(**it)).map_or(first.len_utf8(), |it| it.len()),
            ),
        };
        tokens.extend(kind.map(|kind| Token { kind, text: &rest[..length] }));
        rest = &rest[length..];
    }
    tokens
}

/// The tokens that are not read yet.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t, 'a>(pub &'t [Token<'a>]);

impl<'t, 'a> Cursor<'t, 'a> {
    /// Empty at the end.
    pub fn peek(&self) -> &'a str {
        self.0.first().map_or("", |token| token.text)
    }

    pub fn take(&mut self, count: usize) -> &'t [Token<'a>] {
        let taken;
        (taken, self.0) = self.0.split_at(count.min(self.0.len()));
        taken
    }

    pub fn next_if(&mut self, is_wanted: impl FnOnce(&Token<'a>) -> bool) -> Option<Token<'a>> {
        self.0.first().is_some_and(is_wanted).then(|| self.take(1)[0])
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.next_if(|token| token.is(text)).is_some()
    }

    /// The tokens before the first of these, or the first closing bracket, that is in no brackets.
    pub fn take_before(&mut self, ends: &[&str]) -> &'t [Token<'a>] {
        self.take(host_tokens::length_before(self.0.iter().map(|token| token.text), ends))
    }

    /// What stands between the brackets here.
    pub fn bracketed(&mut self, opener: &str) -> Option<&'t [Token<'a>]> {
        let inside = self.eat(opener).then(|| self.take_before(&[]))?;
        self.take(1);
        Some(inside)
    }
}
