//! Where comments, literals and code end.

use crate::text::first_line;

pub fn comment_length(text: &str) -> Option<usize> {
    text[2..].find("*/").map(|at| at + 4)
}

/// Up to the closer on the same line, where a backslash escapes.
pub fn escaped_length(text: &str, closer: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.as_bytes().get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' => at += 2,
            byte if byte == closer => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// Code in any target language: brackets nest, except in strings and C's comments.
pub fn code_length(text: &str, opener: u8, closer: u8) -> Option<usize> {
    const LONGEST_STRING: usize = 1000;
    let (mut at, mut depth) = (1, 1usize);
    while depth > 0 {
        at += match text.as_bytes().get(at..)? {
            [] => return None,
            [b'\\', ..] if opener == b'{' => 2,
            [b'/', b'/', ..] if opener == b'{' => first_line(&text[at..]).len(),
            [b'/', b'*', ..] if opener == b'{' => comment_length(&text[at..])?,
            &[quote @ (b'"' | b'\''), ..] => {
                escaped_length(crate::text::head(&text[at..], LONGEST_STRING), quote).unwrap_or(1)
            }
            &[byte, ..] => {
                depth = depth + usize::from(byte == opener) - usize::from(byte == closer);
                1
            }
        };
    }
    Some(at)
}

/// The offset of a quote whose string does not end within the code. To ANTLR, a string runs on over lines and brackets.
pub fn unpaired_quote(code: &str) -> Option<usize> {
    let (mut at, mut open, is_action) = (1, None::<(u8, usize)>, code.starts_with('{'));
    while let Some(rest @ &[byte, ..]) = code.as_bytes().get(at..) {
        at += match (rest, open) {
            ([b'\\', ..], _) if is_action || open.is_some() => 2,
            ([b'/', b'/', ..], None) if is_action => first_line(&code[at..]).len(),
            ([b'/', b'*', ..], None) if is_action => comment_length(&code[at..])?,
            ([b'"' | b'\'', ..], _) => {
                open = open.map_or(Some((byte, at)), |open| (open.0 != byte).then_some(open));
                1
            }
            _ => 1,
        };
    }
    open.map(|(_, at)| at)
}
