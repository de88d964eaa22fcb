//! The tokens of a grmtools file.

use memchr::memchr2_iter;

use crate::generators::builder::Builder;
use crate::generators::cursor::{ByteSet, Cursor, DIGITS};
use crate::generators::parser::{Kind, Lexer, Token};
use crate::text::first_line;

static NAME: ByteSet = ByteSet::word(b".");
static KEYWORD: ByteSet = ByteSet::word(b"-");

pub(super) struct GrmtoolsLexer<'t> {
    pub cursor: Cursor<'t>,
    /// Where single and double quotes are known not to close.
    unclosed_until: [usize; 2],
}

impl Lexer for GrmtoolsLexer<'_> {
    fn next_token(&mut self, _: &mut Builder<'_>) -> Token {
        self.cursor.skip_trivia();
        let start = self.cursor.at;
        let mut token = Token::new(self.scan(), self.cursor.since(start));
        if token.kind == Kind::Name {
            self.look_for_colon(&mut token);
        }
        token
    }
}

/// For the text after `->`: the length of the Rust type, which ends at the first `:` that is not half of a `::`.
pub(super) fn type_length(text: &str) -> Option<usize> {
    const LONGEST_TYPE: usize = 2000;
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < LONGEST_TYPE {
        match bytes[at..] {
            [b':', b':', ..] => at += 2,
            [b':', ..] => return Some(at),
            [] | [b'{' | b'|', ..] => break,
            _ => at += 1,
        }
    }
    None
}

impl<'t> GrmtoolsLexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { cursor: Cursor::new(text), unclosed_until: [0; 2] }
    }

    /// The `label` of a head is `-> Type`. Where the colon after that is missing, the `arrow` is empty.
    fn look_for_colon(&mut self, token: &mut Token) {
        self.cursor.skip_trivia();
        let start = self.cursor.at;
        if self.cursor.eat("->") {
            let rest = self.cursor.rest();
            let length = type_length(rest).unwrap_or_else(|| first_line(crate::text::head(rest, 200)).len());
            self.cursor.at += rest[..length].trim_end().len();
            (token.kind, token.label, token.arrow) =
                (Kind::Head, Some(self.cursor.since(start)), self.cursor.since(self.cursor.at));
            self.cursor.skip_spaces();
        }
        if self.cursor.eat(":") {
            (token.kind, token.arrow) = (Kind::Head, self.cursor.since(self.cursor.at - 1));
        }
    }

    fn scan(&mut self) -> Kind {
        if self.cursor.is_at_end() {
            return Kind::End;
        }
        let first = self.cursor.peek(0);
        self.cursor.skip_character();
        let (set, kind) = match (first, self.cursor.peek(0)) {
            (b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', _) => (&NAME, Kind::Name),
            (b'0'..=b'9', _) => (&DIGITS, Kind::Integer),
            (b'%', b'a'..=b'z') => (&KEYWORD, Kind::Keyword),
            (b'%', _) if self.cursor.eat("%") => return Kind::Separator,
            (b'\'' | b'"', _) => return self.quoted(first),
            (b'{', _) => return self.action(),
            (b'|', _) => return Kind::Bar,
            (b';', _) => return Kind::Semicolon,
            (b'/', b'*') => {
                self.cursor.skip_line();
                return Kind::Unclosed;
            }
            _ => return Kind::Sign,
        };
        self.cursor.skip(set);
        kind
    }

    /// There are no escapes, and the first character may be the quote itself.
    fn quoted(&mut self, quote: u8) -> Kind {
        let (start, until) = (self.cursor.at, &mut self.unclosed_until[usize::from(quote == b'"')]);
        if start >= *until {
            let rest = self.cursor.rest().as_bytes();
            let is_stop = |(index, &byte): (usize, &u8)| byte == quote && index > 0 || matches!(byte, b'\n' | b'\r');
            let length = rest.iter().enumerate().position(is_stop).unwrap_or(rest.len());
            if rest.get(length) == Some(&quote) {
                self.cursor.at += length + 1;
                return Kind::String;
            }
            *until = start + length;
        }
        self.cursor.at -= 1;
        self.cursor.skip_open_quote();
        Kind::Unclosed
    }

    /// grmtools counts every brace, also in Rust's strings and comments.
    fn action(&mut self) -> Kind {
        let (rest, mut depth) = (self.cursor.rest().as_bytes(), 1);
        for at in memchr2_iter(b'{', b'}', rest) {
            depth += if rest[at] == b'{' { 1 } else { -1 };
            if depth == 0 {
                self.cursor.at += at + 1;
                return Kind::Code;
            }
        }
        self.cursor.skip_unclosed(|_, line| line.starts_with("%%") || line.starts_with("| ") || line.trim_end() == ";");
        Kind::Unclosed
    }
}
