//! The tokens of an ANTLR file.

use gramlens_grammar::Span;

use crate::text::{first_line, is_space, run_length};

/// How often the end of a block is looked for in vain, since each search may read the whole file.
const MOST_FAILED_SEARCHES: u32 = 30;

const RESERVED_WORDS: [&str; 11] =
    ["catch", "finally", "fragment", "grammar", "import", "lexer", "locals", "mode", "parser", "returns", "throws"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Literal,
    /// `{ ... }`: code, or the inside of `options` and `tokens`.
    Braces,
    /// `[ ... ]`: a set of characters in a lexer rule, and arguments elsewhere.
    Brackets,
    /// From what is never closed to the end of its line.
    Unclosed,
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    pub begins_line: bool,
}

impl<'a> Token<'a> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn names_token(&self) -> bool {
        self.kind == Kind::Word && self.text.starts_with(char::is_uppercase)
    }

    /// Whether ANTLR takes it for a name.
    pub fn is_name(&self) -> bool {
        self.kind == Kind::Word && self.text.starts_with(char::is_alphabetic) && !RESERVED_WORDS.contains(&self.text)
    }

    pub fn is_number(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// These words are keywords only before a `{`.
    pub fn opens_block(&self) -> bool {
        matches!(self.text, "options" | "tokens" | "channels")
    }

    /// The tokens between its braces.
    pub fn inside(&self) -> Scan<'a> {
        scan(&self.text[1..self.text.len() - 1], self.span.start as usize + 1)
    }
}

#[derive(Default)]
pub struct Scan<'a> {
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Span>,
    /// Each stray `/`, and each space that is none to ANTLR.
    pub ignored: Vec<Token<'a>>,
}

/// `base` is added to every offset.
pub fn scan(text: &str, base: usize) -> Scan<'_> {
    let mut lexer = Lexer::default();
    let (mut at, mut begins_line) = (0, true);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        if is_space(c) || c == '/' && !rest[1..].starts_with(['/', '*']) {
            if !c.is_ascii_whitespace() && c != '\u{feff}' {
                let span = Span::new(base + at, base + at + c.len_utf8());
                lexer.scan.ignored.push(Token { kind: Kind::Mark, text: &rest[..span.len()], span, begins_line });
            }
            begins_line |= matches!(c, '\n' | '\r');
            at += c.len_utf8();
            continue;
        }
        let (kind, length) = lexer.next(rest, c);
        let span = Span::new(base + at, base + at + length);
        match kind {
            Some(kind) => {
                lexer.push(Token { kind, text: &rest[..length], span, begins_line: std::mem::take(&mut begins_line) })
            }
            None => lexer.scan.comments.push(span),
        }
        at += length;
    }
    lexer.scan
}

#[derive(Default)]
struct Lexer<'a> {
    scan: Scan<'a>,
    /// There `[` opens a set of characters, and not code.
    is_in_lexer_rule: bool,
    failed_searches: u32,
}

impl<'a> Lexer<'a> {
    fn push(&mut self, token: Token<'a>) {
        match (token.text, &self.scan.tokens[..]) {
            (";", _) => self.is_in_lexer_rule = false,
            (":", [.., name, options, _]) if options.is("options") => self.is_in_lexer_rule |= name.names_token(),
            (":", [.., name]) if name.kind == Kind::Word => self.is_in_lexer_rule = name.names_token(),
            _ => {}
        }
        self.scan.tokens.push(token);
    }

    /// The kind, or `None` for a comment, and the length.
    fn next(&mut self, rest: &str, first: char) -> (Option<Kind>, usize) {
        let (kind, length) = match first {
            '/' if rest.starts_with("//") => (None, Some(first_line(rest).len())),
            '/' if rest.starts_with("/*") => (None, self.search(|| comment_length(rest))),
            '\'' => (Some(Kind::Literal), escaped_length(rest, b'\'')),
            '[' if self.is_in_lexer_rule => (Some(Kind::Brackets), escaped_length(rest, b']')),
            '[' => (Some(Kind::Brackets), self.search(|| code_length(rest, b'[', b']'))),
            '{' => (Some(Kind::Braces), self.search(|| code_length(rest, b'{', b'}'))),
            _ if is_word_part(first) => (Some(Kind::Word), Some(run_length(rest, is_word_part))),
            _ if ["::", "->", "+=", ".."].iter().any(|mark| rest.starts_with(mark)) => (Some(Kind::Mark), Some(2)),
            _ => (Some(Kind::Mark), Some(first.len_utf8())),
        };
        length.map_or_else(|| (Some(Kind::Unclosed), first_line(rest).len()), |length| (kind, length))
    }

    fn search(&mut self, find: impl FnOnce() -> Option<usize>) -> Option<usize> {
        let found = (self.failed_searches < MOST_FAILED_SEARCHES).then(find).flatten();
        self.failed_searches += u32::from(found.is_none());
        found
    }
}

pub fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '·' | '\u{300}'..='\u{36f}')
}

fn comment_length(text: &str) -> Option<usize> {
    text[2..].find("*/").map(|at| at + 4)
}

/// Up to the closer on the same line, where a backslash escapes.
fn escaped_length(text: &str, closer: u8) -> Option<usize> {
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
fn code_length(text: &str, opener: u8, closer: u8) -> Option<usize> {
    const LONGEST_STRING: usize = 1000;
    let (mut at, mut depth) = (1, 1usize);
    while depth > 0 {
        at += match text.as_bytes().get(at..)? {
            [] => return None,
            [b'\\', ..] => 2,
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
