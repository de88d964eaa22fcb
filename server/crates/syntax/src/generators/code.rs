//! Finding the end of code in C, C++, Java, D or Go, and the `$` and `@` signs in it.

use memchr::{memchr, memmem};

use super::cursor::{ByteSet, Quotes, WORD, after_splices, line_end};

/// What the languages of actions do not agree on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Language {
    /// Also C++ and Java.
    #[default]
    C,
    D,
    Go,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closer {
    Brace,
    /// `%}`.
    Prologue,
    /// The end of the file.
    End,
}

#[derive(Default)]
pub(super) struct CodeScanner {
    pub language: Language,
    /// The offsets of `$` and `@` in the last block, outside its strings and comments.
    pub sigils: Vec<u32>,
    /// The first quote in the last block that its line does not close, or else a comment that never ends.
    pub open_quote: Option<usize>,
    quotes: Quotes,
    /// One had no end, so from there on `R"` opens a plain string, as it does for Bison.
    distrusts_raw_strings: bool,
}

static STOPS: ByteSet = ByteSet::of(b"{}%\"'`/$@");

impl CodeScanner {
    /// The offset after the closer of the code that begins at `at`.
    pub fn block_end(&mut self, text: &str, mut at: usize, closer: Closer) -> Option<usize> {
        let bytes = text.as_bytes();
        let mut depth = 0isize;
        self.sigils.clear();
        self.open_quote = None;
        loop {
            let stop = STOPS.find(bytes, at)?;
            at = stop + 1;
            if matches!(bytes[stop], b'$' | b'@') {
                self.sigils.push(stop as u32);
                continue;
            }
            let next = after_splices(bytes, at);
            match (bytes[stop], bytes.get(next)) {
                (b'{', _) => depth += 1,
                (b'}', _) if closer == Closer::Brace && depth <= 0 => return Some(at),
                (b'}', _) | (b'%', Some(b'>')) => depth -= 1,
                (b'%', Some(b'}')) if closer == Closer::Prologue => return Some(next + 1),
                (b'%', _) if bytes[..stop].ends_with(b"<") && !bytes[..stop].ends_with(b"<<") => depth += 1,
                (b'/', Some(b'/')) => at = line_comment_end(text, next),
                (b'/', Some(b'*')) => match block_comment_end(bytes, next + 1) {
                    Some(end) => at = end,
                    None => {
                        self.open_quote.get_or_insert(stop);
                        return None;
                    }
                },
                (b'/', Some(b'+')) if self.language == Language::D => at = nested_comment_end(bytes, next + 1)?,
                (b'`', _) => at = self.backquote_end(text, at).unwrap_or(at),
                (b'"' | b'\'', _) => at = self.literal_end(bytes, stop)?,
                _ => {}
            }
        }
    }

    /// Code that is not known to be D or Go may hold a lone backquote, so there a pair counts only within a line.
    fn backquote_end(&self, text: &str, from: usize) -> Option<usize> {
        let end = from + memchr(b'`', &text.as_bytes()[from..])? + 1;
        (self.language != Language::C || !text[from..end].contains(['\n', '\r'])).then_some(end)
    }

    fn literal_end(&mut self, bytes: &[u8], open: usize) -> Option<usize> {
        let before = &bytes[..open];
        let word = &before[before.iter().rposition(|&byte| !WORD.has(byte)).map_or(0, |last| last + 1)..];
        match (bytes[open], word) {
            (b'\'', [b'0'..=b'9', ..]) if bytes.get(open + 1).is_some_and(u8::is_ascii_hexdigit) => {
                return Some(digit_groups_end(bytes, open));
            }
            (b'"', b"R" | b"LR" | b"uR" | b"UR" | b"u8R") if !self.distrusts_raw_strings => {
                if let Some(closer) = raw_string_closer(&bytes[open + 1..]) {
                    match after(bytes, open + closer.len(), &closer) {
                        Some(end) => return Some(end),
                        None => self.distrusts_raw_strings = true,
                    }
                }
            }
            (b'"', b"r") if self.language == Language::D => return after(bytes, open + 1, b"\""),
            (b'"', _) if opens_text_block(&bytes[open..]) => return after(bytes, open + 3, b"\"\"\""),
            _ => {}
        }
        self.quotes.end(bytes, open).or_else(|| {
            self.open_quote.get_or_insert(open);
            Some(open + 1)
        })
    }
}

fn after(bytes: &[u8], from: usize, closer: &[u8]) -> Option<usize> {
    memmem::find(&bytes[from..], closer).map(|length| from + length + closer.len())
}

fn block_comment_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at = after_splices(bytes, at + memchr(b'*', &bytes[at..])? + 1);
        if bytes.get(at) == Some(&b'/') {
            return Some(at + 1);
        }
    }
}

/// A backslash at the end of the line continues the comment.
fn line_comment_end(text: &str, mut at: usize) -> usize {
    loop {
        at = line_end(text, at);
        if at == text.len() || !text[..at].ends_with('\\') {
            return at;
        }
        at += if text[at..].starts_with("\r\n") { 2 } else { 1 };
    }
}

fn nested_comment_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut depth = 1usize;
    while depth > 0 {
        (depth, at) = match bytes.get(at..at + 2)? {
            b"/+" => (depth + 1, at + 2),
            b"+/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// The end of a number such as `1'000'000`.
fn digit_groups_end(bytes: &[u8], from: usize) -> usize {
    static GROUPS: ByteSet = ByteSet::word(b"'");
    GROUPS.run_end(bytes, from)
}

/// For the text after the quote of `R"tag(`, the `)tag"` that ends it.
fn raw_string_closer(rest: &[u8]) -> Option<Vec<u8>> {
    let length = rest.iter().take(17).position(|byte| b"()\\\" \t\r\n".contains(byte))?;
    (rest[length] == b'(').then(|| [b")", &rest[..length], b"\""].concat())
}

/// Java's three quotes at the end of a line.
fn opens_text_block(rest: &[u8]) -> bool {
    rest.strip_prefix(b"\"\"\"")
        .and_then(|rest| rest.iter().find(|byte| !b" \t".contains(byte)))
        .is_some_and(|byte| b"\r\n".contains(byte))
}
