//! The text that an ANTLR literal stands for.

use gramlens_grammar::source::Spelling;

use crate::escapes::{self, number};
use crate::text::head;

/// `literal` has its quotes.
pub fn spelling(literal: &str) -> Spelling {
    Spelling::exactly(&text(literal))
}

pub fn text(literal: &str) -> String {
    let inside = literal.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    escapes::unescape(inside.unwrap_or_default(), escape)
}

fn escape(after: &str) -> Option<(char, usize)> {
    match after.as_bytes() {
        [b'b', ..] => Some(('\u{8}', 1)),
        [b'f', ..] => Some(('\u{c}', 1)),
        [b'u', b'{', ..] => {
            let (code, digits) = number(&after[2..], 16, 8)?;
            after[2 + digits..].starts_with('}').then_some((char::from_u32(code)?, digits + 3))
        }
        [b'u', ..] => {
            // As in Java, a character above U+FFFF may be written as a surrogate pair.
            let second = after.get(5..).and_then(|rest| code_unit(rest.strip_prefix('\\')?));
            let character = char::decode_utf16([code_unit(after)?].into_iter().chain(second)).next()?.ok()?;
            Some((character, character.len_utf16() * 6 - 1))
        }
        _ => escapes::common_or_verbatim(after),
    }
}

/// The number of `uXXXX`.
fn code_unit(text: &str) -> Option<u16> {
    number(text.strip_prefix('u')?, 16, 4).filter(|&(_, digits)| digits == 4).map(|(code, _)| code as u16)
}

/// The code point of the escape that `text` begins with, and its length. `quotable` may follow a backslash for itself.
pub fn code_point(text: &str, quotable: &str) -> Option<(u32, usize)> {
    match text.as_bytes() {
        [_, b'u', b'{', ..] => {
            let (code, digits) = number(&text[3..], 16, 8)?;
            (text[3 + digits..].starts_with('}') && code <= char::MAX.into()).then_some((code, digits + 4))
        }
        [_, b'u', ..] => number(&text[2..], 16, 4).filter(|&(_, digits)| digits == 4).map(|(code, _)| (code, 6)),
        [_, byte, ..] if quotable.as_bytes().contains(byte) => Some(((*byte).into(), 2)),
        [_, byte, ..] => Some((b"\n\r\t\x08\x0c\\"[b"nrtbf\\".iter().position(|it| it == byte)?].into(), 2)),
        _ => None,
    }
}

/// The length of `\p{Name}`, if the text begins with one.
pub fn property_length(text: &str) -> Option<usize> {
    const LONGEST: usize = 200;
    let name = text.strip_prefix("\\p{").or(text.strip_prefix("\\P{"))?;
    head(name, LONGEST).find('}').filter(|&length| length > 0).map(|length| length + 4)
}
