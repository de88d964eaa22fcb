//! The tokens of a Bison file.

use gramlens_grammar::Span;

use crate::generators::code::{Closer, CodeScanner, UNCLOSED_BLOCKS};
use crate::generators::cursor::{ByteSet, Cursor, WORD, indentation, is_space, lines_after, quote_end};

pub(super) static NAME: ByteSet = ByteSet::word(b".-");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// A name that a colon follows.
    Head,
    Character,
    /// `"text"`, or `_("text")`.
    String,
    Integer,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Label,
    /// `{ code }`.
    Code,
    /// `%?{ code }`.
    Predicate,
    /// `%{ code %}`.
    Prologue,
    /// `%word`.
    Keyword,
    /// `%%`.
    Separator,
    Colon,
    Bar,
    Semicolon,
    Equals,
    Comma,
    /// `@NAME@`, which a build system replaces.
    Placeholder,
    /// A line such as `#if X`.
    Preprocessor,
    /// What opens here is never closed.
    Unclosed,
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// The `[name]` after a name.
    pub label: Option<Span>,
    /// The colon of a head.
    pub colon: Span,
}

pub(super) struct Lexer<'t> {
    pub cursor: Cursor<'t>,
    pub code: CodeScanner,
    pub in_rules: bool,
    unclosed_blocks: usize,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { cursor: Cursor::new(text), code: CodeScanner::default(), in_rules: false, unclosed_blocks: 0 }
    }

    pub fn next_token(&mut self) -> Token {
        self.cursor.skip_trivia();
        let start = self.cursor.at;
        let kind = self.scan();
        let mut token = Token { kind, span: self.cursor.since(start), label: None, colon: Span::default() };
        if kind == Kind::Name {
            self.look_for_colon(&mut token);
        }
        token
    }

    fn look_for_colon(&mut self, token: &mut Token) {
        self.cursor.skip_trivia();
        let start = self.cursor.at;
        if self.cursor.peek(0) == b'[' && self.label() {
            token.label = Some(self.cursor.since(start));
            self.cursor.skip_trivia();
        }
        if self.cursor.eat(":") {
            (token.kind, token.colon) = (Kind::Head, self.cursor.since(self.cursor.at - 1));
        }
    }

    fn scan(&mut self) -> Kind {
        match self.cursor.peek(0) {
            b'_' if self.cursor.rest().starts_with("_(\"") => self.translated_string(),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' => self.run(&NAME, Kind::Name),
            b'0'..=b'9' => self.run(&WORD, Kind::Integer),
            b':' => self.single(Kind::Colon),
            b'|' => self.single(Kind::Bar),
            b';' => self.single(Kind::Semicolon),
            b'=' => self.single(Kind::Equals),
            b',' => self.single(Kind::Comma),
            b'{' => self.block(1, Closer::Brace, Kind::Code),
            b'\'' => self.character(),
            b'"' => closed(self.cursor.skip_quoted(), Kind::String),
            b'<' => self.tag(),
            b'%' => self.percent(),
            b'[' if self.label() => Kind::Label,
            b'@' if self.placeholder() => Kind::Placeholder,
            b'#' if indentation(self.cursor.text, self.cursor.at).is_some() => self.line(Kind::Preprocessor),
            b'/' if self.cursor.peek(1) == b'*' => self.line(Kind::Unclosed),
            _ if self.cursor.is_at_end() => Kind::End,
            _ => {
                self.cursor.skip_character();
                Kind::Stray
            }
        }
    }

    fn single(&mut self, kind: Kind) -> Kind {
        self.cursor.at += 1;
        kind
    }

    fn run(&mut self, set: &ByteSet, kind: Kind) -> Kind {
        self.cursor.skip(set);
        kind
    }

    fn line(&mut self, kind: Kind) -> Kind {
        self.cursor.skip_line();
        kind
    }

    fn translated_string(&mut self) -> Kind {
        self.cursor.at += 2;
        closed(self.cursor.skip_quoted() && self.cursor.eat(")"), Kind::String)
    }

    /// In `'+ e '-'` the second quote opens the next literal, so it must not close the first.
    fn character(&mut self) -> Kind {
        let Cursor { text, at, .. } = self.cursor;
        let is_literal = |end: &usize| {
            let inside = &text[at + 1..end - 1];
            inside.chars().nth(1).is_none() || !inside.contains(is_space)
        };
        let end = quote_end(text.as_bytes(), at).filter(is_literal);
        match end {
            Some(end) => self.cursor.at = end,
            None => self.cursor.skip_open_quote(),
        }
        closed(end.is_some(), Kind::Character)
    }

    fn tag(&mut self) -> Kind {
        let start = self.cursor.at;
        if !self.cursor.skip_angle_brackets() {
            self.cursor.at = WORD.run_end(self.cursor.bytes(), start + 1);
            return Kind::Unclosed;
        }
        Kind::Tag
    }

    fn percent(&mut self) -> Kind {
        match self.cursor.peek(1) {
            b'{' => self.block(2, Closer::Prologue, Kind::Prologue),
            b'?' if self.cursor.rest()[2..].trim_start().starts_with('{') => {
                self.cursor.at += 2;
                self.cursor.skip_spaces();
                self.block(1, Closer::Brace, Kind::Predicate)
            }
            b'%' => {
                self.cursor.at += 2;
                Kind::Separator
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                self.cursor.at += 1;
                self.run(&NAME, Kind::Keyword)
            }
            _ => self.single(Kind::Stray),
        }
    }

    fn label(&mut self) -> bool {
        let inside = self.cursor.rest()[1..].trim_start_matches(is_space);
        let (name, rest) = inside.split_at(NAME.run_end(inside.as_bytes(), 0));
        let rest = rest.trim_start_matches(is_space).strip_prefix(']').filter(|_| !name.is_empty());
        rest.inspect(|rest| self.cursor.at = self.cursor.text.len() - rest.len()).is_some()
    }

    fn placeholder(&mut self) -> bool {
        let end = WORD.run_end(self.cursor.bytes(), self.cursor.at + 1);
        let found = end > self.cursor.at + 1 && self.cursor.bytes().get(end) == Some(&b'@');
        if found {
            self.cursor.at = end + 1;
        }
        found
    }

    fn block(&mut self, opener: usize, closer: Closer, kind: Kind) -> Kind {
        let (text, inside) = (self.cursor.text, self.cursor.at + opener);
        if let Some(end) = self.code.block_end(text, inside, closer) {
            self.cursor.at = end;
            return kind;
        }
        self.unclosed_blocks += 1;
        let resumes = |&(offset, line): &(usize, &str)| self.resumes_grammar(offset, line);
        let next = lines_after(text, inside).find(resumes).filter(|_| self.unclosed_blocks <= UNCLOSED_BLOCKS);
        self.cursor.at = text[..next.map_or(text.len(), |(offset, _)| offset)].trim_end_matches(is_space).len();
        Kind::Unclosed
    }

    /// Whether a line after an unclosed brace is grammar again, and not more of the code.
    fn resumes_grammar(&self, offset: usize, line: &str) -> bool {
        match line.as_bytes() {
            [b'%', b'%' | b'{' | b'a'..=b'z', ..] => true,
            _ if !self.in_rules => false,
            [b'|', b'|', ..] | [] => false,
            [b'|' | b';', ..] => true,
            _ => {
                let (name, _) = line.split_at(NAME.run_end(line.as_bytes(), 0));
                let after = self.cursor.text[offset + name.len()..].trim_start_matches(is_space);
                !matches!(name, "" | "default") && after.starts_with(':') && !after.starts_with("::")
            }
        }
    }
}

fn closed(is_closed: bool, kind: Kind) -> Kind {
    if is_closed { kind } else { Kind::Unclosed }
}
