//! The tokens of a Menhir file.

use gramlens_grammar::Span;

use super::ocaml::OcamlScanner;
use crate::generators::builder::Builder;
use crate::generators::cursor::{Cursor, WORD, indentation};
use crate::generators::parser::{Kind, Lexer, Token};

pub(super) struct MenhirLexer<'t> {
    pub cursor: Cursor<'t>,
    pub code: OcamlScanner,
    /// A `(*` had no end, so later ones are not searched either.
    has_open_comment: bool,
}

impl Lexer for MenhirLexer<'_> {
    fn next_token(&mut self, out: &mut Builder<'_>) -> Token {
        self.skip_trivia();
        let start = self.cursor.at;
        let token = Token::new(self.scan(), self.cursor.since(start));
        let is_code = matches!(token.kind, Kind::Code | Kind::Prologue | Kind::Label) && !out.recovering;
        if let Some(at) = self.code.unbalanced.take().filter(|_| is_code) {
            let span = Span::new(at, at + 1);
            out.reject(span, format!("this `{}` has no partner in its piece of OCaml code", out.slice(span)));
        }
        token
    }
}

impl<'t> MenhirLexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { cursor: Cursor::new(text), code: OcamlScanner::default(), has_open_comment: false }
    }

    fn skip_trivia(&mut self) {
        self.cursor.skip_trivia();
        while !self.has_open_comment && self.cursor.rest().starts_with("(*") {
            let start = self.cursor.at;
            let Some(end) = self.code.comment_end(self.cursor.bytes(), start) else {
                return self.has_open_comment = true;
            };
            self.cursor.at = end;
            self.cursor.comments.push(self.cursor.since(start));
            self.cursor.skip_trivia();
        }
    }

    fn scan(&mut self) -> Kind {
        let start = self.cursor.at;
        self.cursor.skip_name(&WORD);
        if self.cursor.at > start {
            return self.word(start);
        }
        match (self.cursor.peek(0), self.cursor.peek(1)) {
            (b'{', _) => self.block(1, "}", Kind::Code),
            (b'%', b'{') => self.block(2, "%}", Kind::Prologue),
            (b'[', b'@') | (b'%', b'[') => self.block(2, "]", Kind::Label),
            (b'%', b'a'..=b'z') => {
                self.cursor.at = WORD.run_end(self.cursor.bytes(), start + 1);
                Kind::Keyword
            }
            (b'"', _) => Kind::String.if_closed(self.cursor.skip_quoted()),
            (b'<', _) => {
                let end = self.code.type_end(self.cursor.bytes(), start);
                self.close_at(end, Kind::Tag)
            }
            (b'/' | b'(', b'*') => {
                self.cursor.skip_line();
                Kind::Unclosed
            }
            _ if self.cursor.is_at_end() => Kind::End,
            _ => self.punctuation(),
        }
    }

    fn punctuation(&mut self) -> Kind {
        const MARKS: [(&str, Kind); 6] = [
            ("%%", Kind::Separator),
            (":=", Kind::Arrow),
            ("==", Kind::Arrow),
            (":", Kind::Arrow),
            ("|", Kind::Bar),
            (";", Kind::Semicolon),
        ];
        if let Some((_, kind)) = MARKS.into_iter().find(|(mark, _)| self.cursor.eat(mark)) {
            return kind;
        }
        self.cursor.skip_character();
        Kind::Sign
    }

    fn word(&mut self, start: usize) -> Kind {
        match &self.cursor.text[start..self.cursor.at] {
            "let" => Kind::Keyword,
            "_" => Kind::Sign,
            word if word.starts_with(|first: char| first.is_ascii_digit()) => Kind::Integer,
            _ => {
                let (at, comments) = (self.cursor.at, self.cursor.comments.len());
                let is_head = self.colon_follows();
                self.cursor.at = at;
                self.cursor.comments.truncate(comments);
                if is_head { Kind::Head } else { Kind::Name }
            }
        }
    }

    /// Moves past any attributes and parameters, and says whether the colon of a rule stands there.
    fn colon_follows(&mut self) -> bool {
        self.skip_trivia();
        while self.cursor.rest().starts_with("[@") {
            if self.block(2, "]", Kind::Label) == Kind::Unclosed {
                return false;
            }
            self.skip_trivia();
        }
        if self.cursor.eat("(") {
            while self.skip_parameter() {}
            if !self.cursor.eat(")") {
                return false;
            }
            self.skip_trivia();
        }
        self.cursor.eat(":") && !matches!(self.cursor.peek(0), b':' | b'=')
    }

    /// Says whether another follows.
    fn skip_parameter(&mut self) -> bool {
        self.skip_trivia();
        self.cursor.skip_name(&WORD);
        self.skip_trivia();
        self.cursor.eat(",")
    }

    fn block(&mut self, opener_length: usize, closer: &str, kind: Kind) -> Kind {
        let end = self.code.block_end(self.cursor.text, self.cursor.at + opener_length, closer);
        self.close_at(end, kind)
    }

    /// Moves to the end of a block, or, if it has none, to the next line that looks like grammar.
    fn close_at(&mut self, end: Option<usize>, kind: Kind) -> Kind {
        let text = self.cursor.text;
        match end {
            Some(end) => self.cursor.at = end,
            None => self.cursor.skip_unclosed(|offset, line| match line.as_bytes() {
                [b'%', b'%' | b'a'..=b'z', ..] => true,
                _ if kind == Kind::Prologue => false,
                [b'|', ..] => !line.contains("->") && line.contains('{'),
                _ => indentation(text, offset) == Some(0) && (line.contains(':') || line.contains("==")),
            }),
        }
        kind.if_closed(end.is_some())
    }
}
