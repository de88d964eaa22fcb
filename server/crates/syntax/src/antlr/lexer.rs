//! The tokens of an ANTLR file.

use gramlens_grammar::Span;

use super::extent::{code_length, comment_length, escaped_length, unpaired_quote};
use crate::text::{first_line, is_space, run_length};

/// How often the end of a block is looked for in vain, since each search may read the whole file.
const MOST_FAILED_SEARCHES: u32 = 30;

/// These are keywords only before a space or a `{`.
const BLOCK_KEYWORDS: [&str; 3] = ["options", "tokens", "channels"];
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

    pub fn opens_block(&self) -> bool {
        BLOCK_KEYWORDS.contains(&self.text)
    }

    /// The tokens between its braces.
    pub fn inside(&self) -> Scan<'a> {
        scan(&self.text[1..self.text.len() - 1], self.span.start as usize + 1)
    }
}

#[derive(Clone, Copy)]
pub enum Slip {
    Slash,
    /// `options` with a space after it, and then no `{`.
    Keyword(&'static str),
    QuoteInCode,
}

#[derive(Default)]
pub struct Scan<'a> {
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Span>,
    /// What is read as it was surely meant, though ANTLR's lexer ignores or refuses it.
    pub slips: Vec<(Slip, Span)>,
}

/// `base` is added to every offset.
pub fn scan(text: &str, base: usize) -> Scan<'_> {
    let mut lexer = Lexer::default();
    let (mut at, mut begins_line) = (0, true);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        if is_space(c) || c == '/' && !rest[1..].starts_with(['/', '*']) {
            if c == '/' {
                lexer.scan.slips.push((Slip::Slash, Span::new(base + at, base + at + 1)));
            }
            begins_line |= matches!(c, '\n' | '\r');
            at += c.len_utf8();
            continue;
        }
        let (kind, length) = lexer.next(rest, c);
        let span = Span::new(base + at, base + at + length);
        match kind {
            Some(kind) => {
                let token = Token { kind, text: &rest[..length], span, begins_line: std::mem::take(&mut begins_line) };
                lexer.note_slip(&token, &rest[length..]);
                lexer.push(token);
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
    noted_keywords: Vec<&'static str>,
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

    fn note_slip(&mut self, token: &Token<'a>, after: &str) {
        if token.kind == Kind::Braces || token.kind == Kind::Brackets && !self.is_in_lexer_rule {
            let quote = unpaired_quote(token.text).map(|at| token.span.start as usize + at);
            self.scan.slips.extend(quote.map(|at| (Slip::QuoteInCode, Span::new(at, at + 1))));
        } else if let Some(word) = BLOCK_KEYWORDS.into_iter().find(|word| token.is(word))
            && after.starts_with(|c: char| c.is_ascii_whitespace())
            && !after.trim_ascii_start().starts_with('{')
            && !self.noted_keywords.contains(&word)
        {
            self.noted_keywords.push(word);
            self.scan.slips.push((Slip::Keyword(word), token.span));
        }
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
