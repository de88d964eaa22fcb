//! Finding the end of OCaml code, comments and types.

use memchr::memmem;

use crate::generators::cursor::ByteSet;

#[derive(Default)]
pub(super) struct OcamlScanner {
    /// The offsets of `$` in the last block, outside its strings and comments.
    pub sigils: Vec<usize>,
    /// A `{|` had no end, so later ones are not searched either.
    distrusts_quoted_strings: bool,
}

impl OcamlScanner {
    /// The offset after `closer`, for code that begins at `at`.
    pub fn block_end(&mut self, text: &str, mut at: usize, closer: &str) -> Option<usize> {
        static STOPS: ByteSet = ByteSet::of(b"{}[]%(\"'$");
        let bytes = text.as_bytes();
        let (open, close) = if closer == "]" { (b'[', b']') } else { (b'{', b'}') };
        let mut depth = 0usize;
        self.sigils.clear();
        loop {
            let stop = STOPS.find(bytes, at)?;
            if bytes[stop..].starts_with(closer.as_bytes()) && (depth == 0 || closer == "%}") {
                return Some(stop + closer.len());
            }
            at = stop + 1;
            match (bytes[stop], bytes.get(at)) {
                (b'{', _) if let Some(end) = self.quoted_string_end(bytes, at) => at = end,
                (byte, _) if byte == open => depth += 1,
                (byte, _) if byte == close => depth = depth.saturating_sub(1),
                (b'(', Some(b'*')) => at = self.comment_end(bytes, stop)?,
                (b'"', _) => at = string_end(bytes, at)?,
                (b'\'', _) => at = character_end(bytes, at),
                (b'$', _) => self.sigils.push(stop),
                _ => {}
            }
        }
    }

    /// For the text after the brace of `{tag|text|tag}` or `{%extension tag|text|tag}`.
    fn quoted_string_end(&mut self, bytes: &[u8], from: usize) -> Option<usize> {
        static EXTENSION: ByteSet = ByteSet::word(b"%.");
        static TAG: ByteSet = ByteSet::of(b"abcdefghijklmnopqrstuvwxyz_");
        let mut tag = from;
        if bytes.get(from) == Some(&b'%') {
            tag = EXTENSION.run_end(bytes, from);
            tag += usize::from(bytes.get(tag) == Some(&b' '));
        }
        let bar = TAG.run_end(bytes, tag);
        if self.distrusts_quoted_strings || bytes.get(bar) != Some(&b'|') {
            return None;
        }
        let closer = [b"|", &bytes[tag..bar], b"}"].concat();
        let length = memmem::find(&bytes[bar + 1..], &closer);
        self.distrusts_quoted_strings = length.is_none();
        Some(bar + 1 + length? + closer.len())
    }

    /// The end of the comment that opens at `at`. Comments nest, and a string in one may hold `*)`.
    pub fn comment_end(&mut self, bytes: &[u8], mut at: usize) -> Option<usize> {
        let mut depth = 0usize;
        loop {
            (depth, at) = match bytes.get(at..at + 2)? {
                b"(*" => (depth + 1, at + 2),
                b"*)" if depth == 1 => return Some(at + 2),
                b"*)" => (depth - 1, at + 2),
                [b'"', _] => (depth, string_end(bytes, at + 1)?),
                [b'\'', _] => (depth, character_end(bytes, at + 1)),
                [b'{', _] => (depth, self.quoted_string_end(bytes, at + 1).unwrap_or(at + 1)),
                _ => (depth, at + 1),
            };
        }
    }

    /// The end of the `<type>` that opens at `at`. It does not nest, and may hold `->` and `[>`.
    pub fn type_end(&mut self, bytes: &[u8], mut at: usize) -> Option<usize> {
        loop {
            at = match bytes[at..] {
                [] | [b'\n' | b'\r', b'%', ..] => return None,
                [b'-' | b'[', b'>', ..] => at + 2,
                [b'>', ..] => return Some(at + 1),
                [b'(', b'*', ..] => self.comment_end(bytes, at)?,
                _ => at + 1,
            };
        }
    }
}

fn string_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => 2,
            _ => 1,
        };
    }
}

/// After a quote: the end of its character, or where it is if the quote is a prime or begins a type variable.
fn character_end(bytes: &[u8], at: usize) -> usize {
    match bytes[at..] {
        [b'\\', _, b'\'', ..] => at + 3,
        [b'\\', b'0'..=b'9' | b'x', _, _, b'\'', ..] => at + 5,
        [first, b'\'', ..] if first != b'\\' && first != b'\'' => at + 2,
        _ => at,
    }
}
