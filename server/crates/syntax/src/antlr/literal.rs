//! The text that an ANTLR literal stands for.

use gramlens_grammar::source::Spelling;

use crate::escapes::{self, number};

/// `literal` has its quotes.
pub fn spelling(literal: &str) -> Spelling {
    let inside = literal.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    Spelling::exactly(&escapes::unescape(inside.unwrap_or_default(), escape))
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
