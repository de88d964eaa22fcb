//! Text to tokens. Arrows stay punctuation here, since only the first of a rule is one.

mod classes;
mod comments;
mod quotes;

use std::borrow::Cow;

use gramlens_grammar::Span;

pub use self::classes::may_be_class;
use self::comments::LastClosers;
use super::markup::{Markup, Meaning, Piece};
use super::signs;
use super::token::{Kind, Token};
use crate::text::{head, is_space, run_length, single_spaced};

/// No name, class or note is longer, so looking for its end costs a bounded time.
const LONGEST_BRACKET: usize = 400;

/// The signs for the empty string that are one symbol, though they begin with punctuation.
const EMPTY_COMMANDS: [&str; 5] = ["%empty", "#epsilon", "\\varepsilon", "\\epsilon", "\\lambda"];

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// `<name>` is one name.
    pub angles: bool,
    /// `(* *)` is a comment even within a line, and `? prose ?` is a terminal.
    pub is_ebnf: bool,
    /// Unquoted punctuation is never a terminal, so it may begin a comment anywhere.
    pub operators: bool,
    /// An apostrophe after a name may open a quote, because no name has a prime.
    pub no_primes: bool,
    /// Tells `[eE]` from the optional `[name]`, in a file that has character classes.
    pub is_class: Option<&'a dyn Fn(&str) -> bool>,
}

/// The tokens and the comments.
pub fn scan<'a>(text: &'a str, markup: &Markup, options: Options<'_>) -> (Vec<Token<'a>>, Vec<Span>) {
    let mut lexer = Lexer {
        text,
        options,
        pieces: &markup.pieces,
        is_latex: markup.is_latex,
        after_gap: false,
        ended_row: false,
        at: 0,
        column: 0,
        line_breaks: 1,
        last_closers: LastClosers::of(text),
        tokens: Vec::new(),
        comments: Vec::new(),
    };
    while let Some(c) = lexer.rest().chars().next() {
        lexer.step(c);
    }
    (lexer.tokens, lexer.comments)
}

struct Lexer<'a, 'o> {
    text: &'a str,
    options: Options<'o>,
    /// Those that are still to come.
    pieces: &'o [Piece],
    is_latex: bool,
    /// A wide space stands since the last token.
    after_gap: bool,
    /// Markup has ended the row, so the next line end makes no blank line.
    ended_row: bool,
    at: usize,
    column: u32,
    /// The line ends since the last token.
    line_breaks: u32,
    last_closers: LastClosers,
    tokens: Vec<Token<'a>>,
    comments: Vec<Span>,
}

impl<'a, 'o> Lexer<'a, 'o> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn line_length(&self) -> usize {
        run_length(self.rest(), |c| !signs::is_line_break(c))
    }

    fn skip(&mut self, length: usize) {
        let mut chars = self.rest()[..length].chars().peekable();
        while let Some(c) = chars.next() {
            match c {
                '\r' if chars.peek() == Some(&'\n') => {}
                '\t' => self.column += 8 - self.column % 8,
                _ if signs::is_line_break(c) => {
                    self.line_breaks += u32::from(!std::mem::take(&mut self.ended_row));
                    self.column = 0;
                }
                _ => self.column += u32::from(c.is_whitespace() || !is_space(c)),
            }
        }
        self.at += length;
    }

    fn push(&mut self, kind: Kind, length: usize, text: impl Into<Cow<'a, str>>) {
        let span = Span::new(self.at, self.at + length);
        let glued = self.tokens.last().is_some_and(|last| last.span.end == span.start);
        let (line_breaks, column) = (self.line_breaks, self.column);
        let after_gap = std::mem::take(&mut self.after_gap);
        self.ended_row = false;
        self.tokens.push(Token { kind, span, text: text.into(), line_breaks, column, glued, after_gap });
        self.skip(length);
        self.line_breaks = 0;
    }

    fn push_verbatim(&mut self, kind: Kind, length: usize) {
        self.push(kind, length, &self.rest()[..length]);
    }

    fn step(&mut self, c: char) {
        let rest = self.rest();
        if let Some(piece) = self.piece_here() {
            self.markup(&piece.meaning, piece.span.len());
        } else if is_space(c) {
            let before_piece = self.pieces.first().map_or(rest.len(), |piece| piece.span.start as usize - self.at);
            let space = &rest[..run_length(&rest[..before_piece], is_space)];
            self.after_gap |= space.chars().count() > 1 || space.contains(['\t', '\u{2003}', '\u{3000}']);
            self.skip(space.len());
        } else if signs::is_word_part(c) {
            let length = self.word_length();
            self.push(Kind::Word, length, signs::canonical_name(&rest[..length]));
        } else if let Some(length) = self.class_length(c) {
            self.push(Kind::Class, length, single_spaced(&rest[..length]));
        } else if let Some(comment) = self.comment_here() {
            self.comment(comment);
        } else if let Some((name, length)) = self.angle_name(c) {
            self.push(Kind::Angle, length, name);
        } else if let Some(closers) = signs::closing_quotes(c) {
            self.quote(c, closers);
        } else if let Some(command) = EMPTY_COMMANDS.iter().find(|command| rest.starts_with(**command)) {
            self.push_verbatim(Kind::Typeset, command.len());
        } else if signs::is_bar(c) {
            self.push_verbatim(Kind::Bar, c.len_utf8());
        } else if self.options.operators
            && let Some(bracket) = signs::two_character_bracket(rest)
        {
            self.push_verbatim(Kind::Mark(bracket), 2);
        } else {
            self.mark(c);
        }
    }

    fn mark(&mut self, c: char) {
        match signs::without_symbol_font(c) {
            plain if plain == c => self.push_verbatim(Kind::Mark(c), c.len_utf8()),
            plain => self.push(Kind::Mark(plain), c.len_utf8(), plain.to_string()),
        }
    }

    /// Those inside a quote or a comment are passed over.
    fn piece_here(&mut self) -> Option<&'o Piece> {
        while self.pieces.first().is_some_and(|piece| (piece.span.start as usize) < self.at) {
            self.pieces = &self.pieces[1..];
        }
        self.pieces.first().filter(|piece| piece.span.start as usize == self.at)
    }

    fn markup(&mut self, meaning: &Meaning, length: usize) {
        let primes = &self.rest()[length..][..run_length(&self.rest()[length..], |c| c == '\'')];
        match meaning {
            Meaning::Space | Meaning::Open | Meaning::Close => self.skip(length),
            Meaning::Gap => {
                self.after_gap = true;
                self.skip(length);
            }
            Meaning::Begin | Meaning::End | Meaning::RowEnd | Meaning::Prose => {
                self.skip(length);
                (self.line_breaks, self.ended_row) = (self.line_breaks.max(1), true);
            }
            Meaning::Bar => self.push_verbatim(Kind::Bar, length),
            Meaning::Mark(mark) => self.push(Kind::Mark(*mark), length, mark.to_string()),
            Meaning::Symbol(text) => self.push(Kind::Typeset, length + primes.len(), format!("{text}{primes}")),
            Meaning::Word(text) => self.push(Kind::Word, length + primes.len(), format!("{text}{primes}")),
            Meaning::Angle(name) => self.push(Kind::Angle, length, name.clone()),
        }
    }

    fn word_length(&self) -> usize {
        let rest = self.rest();
        let mut length = 0;
        loop {
            length += run_length(&rest[length..], signs::is_word_part);
            match self.ornament_length(&rest[..length], &rest[length..]) {
                Some(more) => length += more,
                None => return length,
            }
        }
    }

    /// A prime or subscript that continues a word.
    fn ornament_length(&self, word: &str, after: &str) -> Option<usize> {
        let next = after.chars().next()?;
        if signs::is_prime(next) {
            let opens_quote = self.options.no_primes && quotes::is_closed_within_word(next, &after[next.len_utf8()..]);
            return (!opens_quote).then_some(next.len_utf8());
        }
        // A PDF puts a space before a raised prime.
        let primes: &[&str] = if self.is_latex { &["^\\prime", "^{\\prime}", "^{'}", "\\_"] } else { &[" ′"] };
        if let Some(prime) = primes.iter().find(|prime| after.starts_with(**prime)) {
            return Some(prime.len());
        }
        let subscript = after.strip_prefix('{').filter(|_| self.is_latex && word.ends_with('_'))?;
        let length = run_length(subscript, char::is_alphanumeric);
        subscript[length..].starts_with('}').then_some(length + 2)
    }

    /// The name in the angle brackets that open here, and its length as written.
    fn angle_name(&self, opening: char) -> Option<(String, usize)> {
        let closing = signs::closing_angle(opening).filter(|_| self.options.angles)?;
        let rest = head(&self.rest()[opening.len_utf8()..], LONGEST_BRACKET);
        let stops = |c| c == closing || c == opening || c == '"' || signs::is_bar(c) || signs::is_line_break(c);
        let inside = &rest[..rest.find(stops)?];
        let after = rest[inside.len()..].strip_prefix(closing)?;
        if !inside.trim_start_matches(is_space).starts_with(signs::is_word_part) {
            return None;
        }
        // An apostrophe with something glued after it opens a quote, as in `<a>'b'`.
        let primes = &after[..run_length(after, signs::is_prime)];
        let primes = if after[primes.len()..].starts_with(|c| !is_space(c)) { "" } else { primes };
        let length = opening.len_utf8() + inside.len() + closing.len_utf8() + primes.len();
        Some((signs::canonical_name(&format!("{inside}{primes}")).into_owned(), length))
    }
}
