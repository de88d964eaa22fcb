//! OCaml's reserved words, and finding the end of its code, comments and types.

use std::sync::LazyLock;

use memchr::memmem;

use crate::generators::cursor::ByteSet;

/// Those that Menhir knows.
pub(super) fn is_reserved(word: &str) -> bool {
    const WORDS: &str = "and as asr assert begin class constraint do done downto else end exception external false for fun \
        function functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod module mutable \
        new object of open or parser private rec sig struct then to true try type val virtual when while with";
    static SORTED: LazyLock<Vec<&str>> = LazyLock::new(|| WORDS.split(' ').collect());
    SORTED.binary_search(&word).is_ok()
}

#[derive(Default)]
pub(crate) struct OcamlScanner {
    /// The offsets of `$` in the last block, outside its strings and comments.
    pub sigils: Vec<usize>,
    /// The first parenthesis or brace in the last block that has no partner.
    pub unbalanced: Option<usize>,
    /// A `{|` had no end, so later ones are not searched either.
    distrusts_quoted_strings: bool,
}

impl OcamlScanner {
    /// The offset after `closer`, for code that begins at `at`.
    pub fn block_end(&mut self, text: &str, mut at: usize, closer: &str) -> Option<usize> {
        static STOPS: ByteSet = ByteSet::of(b"{}[]%()\"'$");
        let bytes = text.as_bytes();
        let (open, close) = if closer == "]" { (b'[', b']') } else { (b'{', b'}') };
        let (mut depth, mut nested) = (0usize, Vec::new());
        self.sigils.clear();
        self.unbalanced = None;
        loop {
            let stop = STOPS.find(bytes, at)?;
            if bytes[stop..].starts_with(closer.as_bytes()) && (depth == 0 || closer == "%}") {
                self.unbalanced = self.unbalanced.or(nested.pop());
                return Some(stop + closer.len());
            }
            at = stop + 1;
            match (bytes[stop], bytes.get(at)) {
                (b'{', _) if let Some(end) = self.quoted_string_end(bytes, at) => at = end,
                (b'(', Some(b'*')) => at = self.comment_end(bytes, stop)?,
                (byte @ (b'(' | b'{' | b'[' | b')' | b'}' | b']'), _) => {
                    depth = (depth + usize::from(byte == open)).saturating_sub(usize::from(byte == close));
                    self.pair_off(&mut nested, bytes, stop);
                }
                (b'"', _) => at = string_end(bytes, at)?,
                (b'\'', _) => at = character_end(bytes, at),
                (b'$', _) => self.sigils.push(stop),
                _ => {}
            }
        }
    }

    /// `nested` holds the offsets of the parentheses and braces that are open.
    fn pair_off(&mut self, nested: &mut Vec<usize>, bytes: &[u8], at: usize) {
        match bytes[at] {
            b'(' | b'{' => nested.push(at),
            b')' | b'}' => match nested.pop() {
                Some(opener) if (bytes[opener] == b'(') == (bytes[at] == b')') => {}
                opener => self.unbalanced = self.unbalanced.or(opener).or(Some(at)),
            },
            _ => {}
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
