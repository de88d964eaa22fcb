//! Moving through the bytes of a text: spaces, comments, words and quotes.

use std::ops::Range;

use gramlens_grammar::Span;
use gramlens_grammar::limits::NESTING;
use memchr::memmem;

use crate::text::{first_line, is_space};

/// A set of bytes, for one look-up a byte.
pub(super) struct ByteSet([bool; 256]);

impl ByteSet {
    pub const fn of(bytes: &[u8]) -> Self {
        let mut set = [false; 256];
        let mut index = 0;
        while index < bytes.len() {
            set[bytes[index] as usize] = true;
            index += 1;
        }
        Self(set)
    }

    /// ASCII letters, digits, the underscore and `others`.
    pub const fn word(others: &[u8]) -> Self {
        let mut set = Self::of(others);
        let mut byte = 0u8;
        while byte < 128 {
            set.0[byte as usize] |= byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        set
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[byte as usize]
    }

    /// The end of the run of members that begins at `from`.
    #[inline]
    pub fn run_end(&self, bytes: &[u8], from: usize) -> usize {
        self.first::<false>(bytes, from).unwrap_or(bytes.len())
    }

    /// The first member at or after `from`.
    #[inline]
    pub fn find(&self, bytes: &[u8], from: usize) -> Option<usize> {
        self.first::<true>(bytes, from)
    }

    /// Whole chunks need no check of the bounds for each byte, which halves the work.
    #[inline(always)]
    fn first<const IS_MEMBER: bool>(&self, bytes: &[u8], mut from: usize) -> Option<usize> {
        let position = |bytes: &[u8]| bytes.iter().position(|&byte| self.has(byte) == IS_MEMBER);
        while let Some(chunk) = bytes[from..].first_chunk::<16>() {
            if let Some(index) = position(chunk) {
                return Some(from + index);
            }
            from += chunk.len();
        }
        position(&bytes[from..]).map(|index| from + index)
    }
}

pub(super) static WORD: ByteSet = ByteSet::word(b"");
pub(super) static DIGITS: ByteSet = ByteSet::of(b"0123456789");
static SPACES: ByteSet = ByteSet::of(b" \t\n\r\x0b\x0c\x1a");

pub(super) fn line_end(text: &str, from: usize) -> usize {
    from + first_line(&text[from..]).len()
}

/// The width in characters of the space before `offset` on its line; `None` if anything else stands there.
pub(super) fn indentation(text: &str, offset: usize) -> Option<usize> {
    let mut width = 0;
    for character in text[..offset].chars().rev().take_while(|character| !matches!(character, '\n' | '\r')) {
        width += is_space(character).then_some(1)?;
    }
    Some(width)
}

/// Each line that begins after `from`, without its indentation, and the offset of that.
fn lines_after(text: &str, from: usize) -> impl Iterator<Item = (usize, &str)> {
    let mut end = line_end(text, from);
    std::iter::from_fn(move || {
        let start = (end < text.len()).then_some(end + 1)?;
        end = line_end(text, start);
        let line = text[start..end].trim_start_matches(is_space);
        Some((end - line.len(), line))
    })
}

/// Whether `word` is the first thing on some line.
pub(super) fn begins_a_line(text: &str, word: &str) -> bool {
    memmem::find_iter(text.as_bytes(), word).any(|offset| indentation(text, offset).is_some())
}

/// C joins a line that ends in a backslash to the next, even within `/*`.
#[inline]
pub(super) fn after_splices(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes[at..] {
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', b'\n' | b'\r', ..] => at += 2,
            _ => return at,
        }
    }
}

/// Finds closing quotes, and searches no part of a line twice in vain.
#[derive(Default)]
pub(super) struct Quotes {
    /// Where single and double quotes are known not to close.
    unclosed: [Range<usize>; 2],
}

impl Quotes {
    /// The offset after the quote that closes the one at `open` on the same line.
    pub fn end(&mut self, bytes: &[u8], open: usize) -> Option<usize> {
        let unclosed = &mut self.unclosed[usize::from(bytes[open] == b'"')];
        let mut at = open + 1;
        while !unclosed.contains(&open) {
            match bytes.get(at) {
                Some(b'\\') if matches!(bytes.get(at + 1), Some(b'\n' | b'\r')) => at = after_splices(bytes, at),
                Some(b'\\') => at = after_splices(bytes, at + 1) + 1,
                Some(b'\n' | b'\r') | None => *unclosed = open..at,
                Some(&byte) if byte == bytes[open] => return Some(at + 1),
                _ => at += 1,
            }
        }
        None
    }
}

pub(super) struct Cursor<'t> {
    pub text: &'t str,
    pub at: usize,
    pub comments: Vec<Span>,
    /// The last search for a closing text that failed, so that it is not repeated.
    missing: Option<&'static str>,
    unclosed_blocks: usize,
    pub quotes: Quotes,
    /// A `<` before here begins no type.
    untyped_until: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            at: 0,
            comments: Vec::new(),
            missing: None,
            unclosed_blocks: 0,
            quotes: Quotes::default(),
            untyped_until: 0,
        }
    }

    #[inline]
    pub fn bytes(&self) -> &'t [u8] {
        self.text.as_bytes()
    }

    #[inline]
    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// The byte `ahead` places on, or zero past the end.
    #[inline]
    pub fn peek(&self, ahead: usize) -> u8 {
        self.bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    #[inline]
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.bytes()[self.at..].starts_with(expected.as_bytes());
        self.at += if found { expected.len() } else { 0 };
        found
    }

    #[inline]
    pub fn skip(&mut self, set: &ByteSet) {
        self.at = set.run_end(self.bytes(), self.at);
    }

    /// Skips the members of a set, and the letters beyond ASCII.
    pub fn skip_name(&mut self, set: &ByteSet) {
        self.skip(set);
        while !self.peek(0).is_ascii() && self.rest().starts_with(char::is_alphanumeric) {
            self.skip_character();
            self.skip(set);
        }
    }

    pub fn skip_character(&mut self) {
        self.at += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    pub fn skip_line(&mut self) {
        self.at = line_end(self.text, self.at);
    }

    /// Moves past the next `closer`, if there is one.
    pub fn skip_past(&mut self, closer: &'static str) -> bool {
        if self.missing == Some(closer) {
            return false;
        }
        let found = memmem::find(&self.bytes()[self.at..], closer.as_bytes());
        match found {
            Some(length) => self.at += length + closer.len(),
            None => self.missing = Some(closer),
        }
        found.is_some()
    }

    #[inline(always)]
    pub fn skip_spaces(&mut self) {
        self.skip(&SPACES);
        if !self.peek(0).is_ascii() {
            self.skip_rare_spaces();
        }
    }

    #[cold]
    fn skip_rare_spaces(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches(is_space).len();
    }

    /// Skips spaces and C's comments. It stops at a `/*` that is never closed.
    #[inline(always)]
    pub fn skip_trivia(&mut self) {
        self.skip_spaces();
        while self.peek(0) == b'/' && self.skip_comment() {
            self.skip_spaces();
        }
    }

    #[inline(never)]
    fn skip_comment(&mut self) -> bool {
        let start = self.at;
        if self.eat("//") {
            self.skip_line();
        } else if !(self.eat("/*") && self.skip_past("*/")) {
            self.at = start;
            return false;
        }
        self.comments.push(self.since(start));
        true
    }

    /// Moves past the quoted text here. If its line does not close it, moves past the quote and one word.
    pub fn skip_quoted(&mut self) -> bool {
        let end = self.quotes.end(self.text.as_bytes(), self.at);
        match end {
            Some(end) => self.at = end,
            None => self.skip_open_quote(),
        }
        end.is_some()
    }

    /// Moves past the `<type>` here, which may nest and hold `->`. If it is not closed, stays where it is.
    pub fn skip_angle_brackets(&mut self) -> bool {
        const LONGEST_TYPE: usize = 2000;
        if self.at < self.untyped_until {
            return false;
        }
        let rest = &self.bytes()[self.at..];
        let mut depth = 0;
        for (index, byte) in rest.iter().enumerate().take(LONGEST_TYPE) {
            match byte {
                b'<' => depth += 1,
                b'>' if rest[index - 1] == b'-' => {}
                b'>' if depth == 1 => {
                    self.at += index + 1;
                    return true;
                }
                b'>' => depth -= 1,
                b'%' if b"\n\r".contains(&rest[index - 1]) => break,
                _ => {}
            }
            // Only a run of brackets is remembered, so that one stray `<` spoils no later type.
            if depth > NESTING.most {
                self.untyped_until = self.at + index;
                break;
            }
        }
        false
    }

    /// Moves past code that is never closed: to the last word before the line for which `is_grammar` holds.
    pub fn skip_unclosed(&mut self, is_grammar: impl Fn(usize, &str) -> bool) {
        // Each such block was searched to the end of the file, so after many the rest is taken for code.
        const MOST_BLOCKS: usize = 30;
        self.unclosed_blocks += 1;
        let next = lines_after(self.text, self.at).find(|&(offset, line)| is_grammar(offset, line));
        let end = next.filter(|_| self.unclosed_blocks <= MOST_BLOCKS).map_or(self.text.len(), |(offset, _)| offset);
        self.at = self.text[..end].trim_end_matches(is_space).len();
    }

    /// Runs `look` and comes back.
    pub fn look_ahead(&mut self, look: impl FnOnce(&mut Self) -> bool) -> bool {
        let (at, comments) = (self.at, self.comments.len());
        let found = look(self);
        self.at = at;
        self.comments.truncate(comments);
        found
    }

    /// Takes `expected` if it is the next thing after spaces and C's comments.
    pub fn eat_next(&mut self, expected: &str) -> bool {
        self.skip_trivia();
        self.eat(expected)
    }

    pub fn skip_open_quote(&mut self) {
        self.at += 1;
        self.at += self.rest().find(is_space).unwrap_or(self.rest().len());
    }
}
