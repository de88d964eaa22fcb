//! Finding the end of code in Haskell, Ruby and JavaScript, as far as their generators know these languages.

use super::Tool;
use crate::generators::cursor::WORD;

/// The length of the block in braces with which `code` begins.
pub(super) fn end(code: &[u8], tool: Tool) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    // Up to here a `/` is known not to begin a regular expression.
    let mut plain_until = 0;
    loop {
        let rest = code.get(at..)?;
        let follows_word = at > 0 && WORD.has(code[at - 1]);
        at += match (tool, rest) {
            (_, []) => return None,
            (_, [b'}', ..]) if depth == 1 => return Some(at + 1),
            (_, [brace @ (b'{' | b'}'), ..]) => {
                depth += if *brace == b'{' { 1 } else { -1 };
                1
            }
            (Tool::Happy, [b'\'', ..]) if follows_word => 1,
            (Tool::Happy, [b'\'', b'\\', _, b'\'', ..]) => 4,
            (Tool::Happy, [b'\'', _, b'\'', ..]) => 3,
            (Tool::Racc, [b'$', ..]) => 2,
            (Tool::Racc, [b'#', ..]) | (Tool::Jison, [b'/', b'/', ..]) => line_length(rest),
            (Tool::Jison, [b'/', b'*', ..]) => memchr::memmem::find(rest, b"*/")? + 2,
            (Tool::Racc | Tool::Jison, [b'/', next, ..])
                if at >= plain_until && *next != b' ' && expects_operand(&code[..at]) =>
            {
                let line =
                    &rest[..rest.iter().take(200).position(|&byte| byte == b'\n').unwrap_or(rest.len().min(200))];
                quoted_length(line).unwrap_or_else(|| {
                    plain_until = at + line.len();
                    1
                })
            }
            (_, [b'"', ..]) | (Tool::Racc | Tool::Jison, [b'\'' | b'`', ..]) => quoted_length(rest)?,
            _ => 1,
        };
    }
}

fn expects_operand(before: &[u8]) -> bool {
    before.trim_ascii_end().last().is_none_or(|&byte| !WORD.has(byte) && !b")]".contains(&byte))
}

fn line_length(text: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

/// Up to the next occurrence of the first byte that has no backslash.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.get(at)? {
            b'\\' => at += 2,
            byte if byte == text[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// They nest. One that is never closed takes the rest of the text.
pub(super) fn haskell_comment_end(text: &[u8], mut at: usize) -> usize {
    let mut depth = 0;
    loop {
        (depth, at) = match text[at..] {
            [] => return at,
            [b'{', b'-', ..] => (depth + 1, at + 2),
            [b'-', b'}', ..] if depth == 1 => return at + 2,
            [b'-', b'}', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
}
