//! The tokens of a CUP file.

use gramlens_grammar::{Code, Severity};

use super::java::{self, NAME};
use crate::generators::builder::Builder;
use crate::generators::cursor::{ByteSet, Cursor, WORD, indentation};
use crate::generators::parser::{Kind, Lexer, Token};

static DIGITS: ByteSet = ByteSet::of(b"0123456789");

/// The words that begin a declaration for the Java code. Java may hold them too.
const CODE_OPENERS: [&str; 7] = ["package", "import", "class", "action", "parser", "init", "scan"];
/// The words that begin a declaration about the grammar.
const GRAMMAR_OPENERS: [&str; 5] = ["terminal", "non", "nonterminal", "precedence", "start"];

fn is_opener(word: &str) -> bool {
    CODE_OPENERS.contains(&word) || GRAMMAR_OPENERS.contains(&word)
}

pub(super) fn is_reserved(word: &str) -> bool {
    is_opener(word) || java::is_keyword(word) || matches!(word, "code" | "with" | "left" | "right" | "nonassoc")
}

pub(super) struct CupLexer<'t> {
    pub cursor: Cursor<'t>,
    previous: Kind,
}

impl Lexer for CupLexer<'_> {
    fn next_token(&mut self, out: &mut Builder<'_>) -> Token {
        loop {
            self.cursor.skip_trivia();
            let start = self.cursor.at;
            if let Some(kind) = self.scan() {
                self.previous = kind;
                return Token::new(kind, self.cursor.since(start));
            }
            if !out.recovering {
                let span = self.cursor.since(start);
                let message = format!(
                    "CUP ignores `{}`\nhelp: if it is meant as a token, declare a name for it with `terminal`",
                    out.excerpt(span)
                );
                out.report(Code::LikelySlip, Severity::Warning, span, message);
            }
        }
    }
}

impl<'t> CupLexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { cursor: Cursor::new(text), previous: Kind::Semicolon }
    }

    /// Whether the name just read begins a type, because more than a comma or semicolon follows on.
    pub fn continues_type(&mut self) -> bool {
        self.cursor.look_ahead(|cursor| {
            cursor.skip_trivia();
            let start = cursor.at;
            cursor.skip_name(&NAME);
            matches!(cursor.peek(0), b'.' | b'<' | b'[')
                || !matches!(&cursor.text[start..cursor.at], "" | "terminal" | "non" | "nonterminal")
        })
    }

    /// `None` for characters that CUP passes over.
    fn scan(&mut self) -> Option<Kind> {
        let start = self.cursor.at;
        self.cursor.skip(&DIGITS);
        if self.cursor.at > start {
            return None;
        }
        self.cursor.skip_name(&NAME);
        let cursor = &mut self.cursor;
        Some(match cursor.peek(0) {
            _ if cursor.at > start => self.word(start),
            _ if cursor.is_at_end() => Kind::End,
            _ if cursor.rest().starts_with("{:") => self.code(),
            _ if cursor.rest().starts_with("/*") => {
                cursor.skip_line();
                Kind::Unclosed
            }
            _ => return self.punctuation(),
        })
    }

    fn punctuation(&mut self) -> Option<Kind> {
        let marks = [("::=", Kind::Arrow), ("%prec", Kind::Keyword), ("|", Kind::Bar), (";", Kind::Semicolon)];
        if let Some((_, kind)) = marks.into_iter().find(|(mark, _)| self.cursor.eat(mark)) {
            return Some(kind);
        }
        let byte = self.cursor.peek(0);
        if byte == b'<' && self.cursor.skip_angle_brackets() {
            return Some(Kind::Tag);
        }
        self.cursor.skip_character();
        b"?,*.[]:<>".contains(&byte).then_some(Kind::Sign)
    }

    fn word(&mut self, start: usize) -> Kind {
        let text = self.cursor.text;
        let follows_declaration = matches!(self.previous, Kind::Semicolon | Kind::Code | Kind::Unclosed)
            || self.previous != Kind::Sign && indentation(text, start) == Some(0);
        if self.cursor.look_ahead(|cursor| cursor.eat_next("::=")) {
            Kind::Head
        } else if follows_declaration && self.is_keyword(&text[start..self.cursor.at]) {
            Kind::Keyword
        } else {
            Kind::Name
        }
    }

    /// Elsewhere `class` is more likely meant as a symbol.
    fn is_keyword(&self, word: &str) -> bool {
        is_opener(word) && (word != "class" || self.previous == Kind::Semicolon)
    }

    fn code(&mut self) -> Kind {
        let start = self.cursor.at;
        self.cursor.at += 2;
        if self.cursor.skip_past(":}") && !opens_another_action(&self.cursor.text[start + 2..self.cursor.at]) {
            return Kind::Code;
        }
        self.cursor.at = start;
        self.cursor.skip_unclosed(|_, line| {
            let word = &line[..WORD.run_end(line.as_bytes(), 0)];
            line.starts_with(['|', ';']) && !line.starts_with("||")
                || line.contains("::=")
                || GRAMMAR_OPENERS.contains(&word)
        });
        Kind::Unclosed
    }
}

/// Java has no `{:` outside strings and comments. If the code holds one, the `:}` that was found is a later action's.
fn opens_another_action(code: &str) -> bool {
    code.split_once("{:").is_some_and(|(before, _)| {
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        line.matches('"').count() % 2 == 0 && !line.contains("//") && before.rfind("/*") <= before.rfind("*/")
    })
}
