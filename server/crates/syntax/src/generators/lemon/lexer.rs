//! The tokens of a Lemon file.

use crate::generators::builder::Builder;
use crate::generators::code::{Closer, CodeScanner};
use crate::generators::cursor::{Cursor, WORD};
use crate::generators::parser::{Kind, Lexer, Token};

pub(super) struct LemonLexer<'t> {
    pub cursor: Cursor<'t>,
    code: CodeScanner,
}

impl Lexer for LemonLexer<'_> {
    fn next_token(&mut self, _: &mut Builder<'_>) -> Token {
        self.cursor.skip_trivia();
        let start = self.cursor.at;
        Token::new(self.scan(), self.cursor.since(start))
    }
}

impl<'t> LemonLexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { cursor: Cursor::new(text), code: CodeScanner::default() }
    }

    fn scan(&mut self) -> Kind {
        let cursor = &mut self.cursor;
        match (cursor.peek(0), cursor.peek(1)) {
            (b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9', _) => {
                let is_number = cursor.peek(0).is_ascii_digit();
                cursor.skip(&WORD);
                if is_number {
                    Kind::Integer
                } else if cursor.look_ahead(arrow_follows) {
                    Kind::Head
                } else {
                    Kind::Name
                }
            }
            (b'%', _) => {
                cursor.at += 1;
                cursor.skip_spaces();
                cursor.skip(&WORD);
                Kind::Keyword
            }
            (b'"', _) => Kind::String.if_closed(cursor.skip_quoted()),
            (b'{', _) => self.code(),
            (b'/', b'*') => {
                cursor.skip_line();
                Kind::Unclosed
            }
            (b'|' | b'/', b'a'..=b'z' | b'A'..=b'Z') => {
                cursor.at += 1;
                Kind::Bar
            }
            _ if cursor.is_at_end() => Kind::End,
            _ if cursor.eat("::=") => Kind::Arrow,
            _ => {
                cursor.skip_character();
                Kind::Sign
            }
        }
    }

    fn code(&mut self) -> Kind {
        let end = self.code.block_end(self.cursor.text, self.cursor.at + 1, Closer::Brace);
        match end {
            Some(end) => self.cursor.at = end,
            None => self.cursor.skip_unclosed(|_, line| line.starts_with('%') || line.contains("::=")),
        }
        Kind::Code.if_closed(end.is_some())
    }
}

fn arrow_follows(cursor: &mut Cursor<'_>) -> bool {
    if cursor.eat_next("(") {
        cursor.skip_trivia();
        cursor.skip(&WORD);
        cursor.eat_next(")");
    }
    cursor.eat_next("::=")
}
