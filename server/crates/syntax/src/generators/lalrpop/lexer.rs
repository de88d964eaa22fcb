//! Words, literals and Rust code.

use gramlens_grammar::Span;

use crate::generators::builder::Builder;
use crate::generators::cursor::{ByteSet, Cursor, WORD, line_end};
use crate::generators::parser::{Kind, Lexer, Token};

const KEYWORDS: [&str; 13] =
    ["dyn", "else", "enum", "extern", "for", "grammar", "if", "in", "match", "mut", "pub", "type", "where"];
const LONG_SIGNS: [&str; 8] = ["::", "==", "!=", "!~", "~~", "->", "@L", "@R"];
static PARAMETERS: ByteSet = ByteSet::word(b", \t\r\n");
/// Each thing that is never closed is searched to the end of the file, so after many the rest is given up.
const MOST_UNCLOSED: usize = 30;

/// A string is a [`Kind::String`], a regular expression a [`Kind::Character`], and `use …` a [`Kind::Prologue`].
pub(super) struct LalrpopLexer<'t> {
    pub cursor: Cursor<'t>,
    unclosed: usize,
}

impl Lexer for LalrpopLexer<'_> {
    fn next_token(&mut self, _: &mut Builder<'_>) -> Token {
        self.skip_trivia();
        let start = self.cursor.at;
        let kind = self.kind();
        if kind == Kind::Unclosed {
            self.unclosed += 1;
            let text = self.cursor.text;
            self.cursor.at = if self.unclosed > MOST_UNCLOSED { text.len() } else { line_end(text, start) };
        }
        Token::new(kind, self.cursor.since(start))
    }
}

impl<'t> LalrpopLexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { cursor: Cursor::new(text), unclosed: 0 }
    }

    /// For what stands after the `=>` of this code.
    pub fn within(text: &'t str, code: Span) -> Self {
        let mut lexer = Self::new(&text[..code.end as usize]);
        lexer.cursor.at = code.start as usize + 2;
        lexer
    }

    fn kind(&mut self) -> Kind {
        let cursor = &mut self.cursor;
        match (cursor.peek(0), cursor.peek(1)) {
            _ if cursor.is_at_end() => Kind::End,
            (b'"', _) => Kind::String.if_closed(self.string()),
            (b'r', b'"' | b'#') if self.hashes().is_some() => Kind::Character.if_closed(self.raw_string()),
            (b'/', b'*') => Kind::Unclosed,
            (b'=', b'>') => {
                self.cursor.at += 2;
                let is_location = self.cursor.eat("@L") || self.cursor.eat("@R");
                Kind::Code.if_closed(is_location || self.code())
            }
            (b'#', b'!') => {
                self.cursor.at += 2;
                let is_closed = self.cursor.eat("[") && self.balanced(b"]") && self.cursor.eat_next("]");
                Kind::Prologue.if_closed(is_closed)
            }
            (b'`', _) => {
                self.cursor.at += 1;
                let is_closed = self.cursor.skip_past("`");
                self.name_or_head().if_closed(is_closed)
            }
            (b'\'', _) => {
                self.quote();
                Kind::Sign
            }
            (b';', _) => {
                self.cursor.at += 1;
                Kind::Semicolon
            }
            _ if self.cursor.rest().starts_with(|c: char| c.is_alphabetic() || c == '_') => self.word(),
            _ => {
                if !LONG_SIGNS.iter().any(|sign| self.cursor.eat(sign)) {
                    self.cursor.skip_character();
                }
                Kind::Sign
            }
        }
    }

    fn word(&mut self) -> Kind {
        let start = self.cursor.at;
        self.cursor.eat("r#");
        self.cursor.skip_name(&WORD);
        match &self.cursor.text[start..self.cursor.at] {
            "use" => Kind::Prologue.if_closed(self.code()),
            "_" => Kind::Sign,
            word if KEYWORDS.contains(&word) => Kind::Keyword,
            _ => self.name_or_head(),
        }
    }

    /// A label looks like a head too, but stands where no rule can begin.
    fn name_or_head(&mut self) -> Kind {
        let is_head = self.cursor.look_ahead(|cursor| {
            if cursor.eat("<") {
                cursor.skip(&PARAMETERS);
                cursor.eat(">");
            }
            cursor.skip_spaces();
            matches!((cursor.peek(0), cursor.peek(1)), (b':' | b'=', next) if !b":=>".contains(&next))
        });
        if is_head { Kind::Head } else { Kind::Name }
    }

    fn skip_trivia(&mut self) {
        loop {
            self.cursor.skip_spaces();
            let start = self.cursor.at;
            if !self.comment() {
                return self.cursor.at = start;
            }
            self.cursor.comments.push(self.cursor.since(start));
        }
    }

    /// Block comments nest.
    fn comment(&mut self) -> bool {
        let cursor = &mut self.cursor;
        if cursor.eat("//") {
            cursor.skip_line();
            return true;
        }
        let mut depth = usize::from(cursor.eat("/*"));
        while depth > 0 && !cursor.is_at_end() {
            if cursor.eat("/*") {
                depth += 1;
            } else if cursor.eat("*/") {
                depth -= 1;
                if depth == 0 {
                    return true;
                }
            } else {
                cursor.skip_character();
            }
        }
        false
    }

    fn string(&mut self) -> bool {
        let cursor = &mut self.cursor;
        cursor.at += 1;
        while !cursor.is_at_end() && cursor.peek(0) != b'"' {
            cursor.eat("\\");
            cursor.skip_character();
        }
        cursor.eat("\"")
    }

    /// How many stand between the `r` here and a quote.
    fn hashes(&self) -> Option<usize> {
        let after = &self.cursor.rest()[1..];
        let rest = after.trim_start_matches('#');
        rest.starts_with('"').then_some(after.len() - rest.len())
    }

    fn raw_string(&mut self) -> bool {
        let closer = format!("\"{}", "#".repeat(self.hashes().unwrap_or_default()));
        self.cursor.at += 1 + closer.len();
        self.cursor.rest().find(&closer).map(|length| self.cursor.at += length + closer.len()).is_some()
    }

    /// A character, or the beginning of a lifetime.
    fn quote(&mut self) {
        let cursor = &mut self.cursor;
        cursor.at += 1;
        let is_escape = cursor.eat("\\");
        cursor.skip_character();
        if is_escape {
            cursor.skip(const { &ByteSet::word(b"{}") });
        }
        if !cursor.eat("'") {
            cursor.skip_name(&WORD);
        }
    }

    fn code(&mut self) -> bool {
        self.balanced(b",;)]}")
    }

    /// Goes to the end of the last word before one of `ends` that stands in no brackets.
    fn balanced(&mut self, ends: &[u8]) -> bool {
        let (mut depth, mut end) = (0usize, self.cursor.at);
        loop {
            self.cursor.skip_spaces();
            let (byte, start) = (self.cursor.peek(0), self.cursor.at);
            if self.cursor.is_at_end() || depth == 0 && ends.contains(&byte) {
                self.cursor.at = end;
                return depth == 0;
            }
            let is_closed = match (byte, self.cursor.peek(1)) {
                (b'/', b'/' | b'*') if self.comment() => continue,
                (b'/', b'*') => false,
                (b'"', _) => self.string(),
                (b'r', b'#') if self.hashes().is_some() => self.raw_string(),
                (b'\'', _) => (self.quote(), true).1,
                _ => {
                    depth = (depth + usize::from(b"([{".contains(&byte)))
                        .saturating_sub(usize::from(b")]}".contains(&byte)));
                    self.cursor.at = start;
                    self.cursor.skip_character();
                    true
                }
            };
            if !is_closed {
                return false;
            }
            end = self.cursor.at;
        }
    }
}
