//! Character literals and strings, which have the escapes of C.

use std::ops::Range;

use gramlens_grammar::source::Spelling;

use crate::escapes::number;

const ESCAPES: [(char, u32); 9] =
    [('a', 7), ('b', 8), ('t', 9), ('n', 10), ('v', 11), ('f', 12), ('r', 13), ('\'', 39), ('\\', 92)];

/// For the text after a backslash: the value of the escape, and its length.
fn escape(after: &str) -> Option<(u32, usize)> {
    let hexadecimal = |most| number(&after[1..], 16, most).map(|(value, digits)| (value, digits + 1));
    match after.chars().next()? {
        '0'..='7' => number(after, 8, 3),
        'x' => hexadecimal(usize::MAX),
        'u' => hexadecimal(4),
        'U' => hexadecimal(8),
        sign @ ('"' | '?') => Some((sign.into(), 1)),
        letter => ESCAPES.iter().find(|(known, _)| *known == letter).map(|&(_, value)| (value, 1)),
    }
}

/// Any one character counts, since the file may have been saved with one byte for it.
pub(super) fn character_value(inside: &str) -> Option<u32> {
    let Some(after) = inside.strip_prefix('\\') else { return inside.parse::<char>().ok().map(u32::from) };
    let (value, length) = escape(after)?;
    (length == after.len() && (1..=255).contains(&value)).then_some(value)
}

/// Where a string has its first escape that Bison refuses.
pub(super) fn bad_escape(string: &str) -> Option<Range<usize>> {
    let mut at = 0;
    loop {
        let start = at + string[at..].find('\\')?;
        let after = &string[start + 1..];
        let (value, length) = escape(after).unwrap_or((0, after.chars().next()?.len_utf8()));
        at = start + 1 + length;
        if !(1..=255).contains(&value) {
            return Some(start..at);
        }
    }
}

/// The one spelling that Bison's report has for a character.
pub(super) fn character_name(value: u32) -> String {
    match (ESCAPES.iter().find(|(_, escaped)| *escaped == value), char::from_u32(value)) {
        (Some((letter, _)), _) => format!("'\\{letter}'"),
        (None, Some(character)) if (32..127).contains(&value) || value > 255 => format!("'{character}'"),
        _ => format!("'\\{value:03o}'"),
    }
}

/// `string` has its quotes. Octal and `\x` escapes are bytes, so several may make one character of UTF-8.
pub(super) fn string_spelling(string: &str) -> Spelling {
    let (mut rest, mut bytes) = (&string[1..string.len() - 1], Vec::new());
    while let Some((before, after)) = rest.split_once('\\') {
        bytes.extend(before.bytes());
        rest = after;
        let Some((value, length)) = escape(after) else { continue };
        match u8::try_from(value) {
            Ok(byte) if !after.starts_with(['u', 'U']) => bytes.push(byte),
            _ => bytes.extend(String::from_iter(char::from_u32(value)).bytes()),
        }
        rest = &after[length..];
    }
    bytes.extend(rest.bytes());
    match str::from_utf8(&bytes) {
        Ok(text) => Spelling::exactly(text),
        Err(_) => Spelling::exactly(&bytes.iter().copied().map(char::from).collect::<String>()),
    }
}
