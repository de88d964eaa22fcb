//! Text to tokens. Arrows stay punctuation here, since only the first of a rule is one.

use std::borrow::Cow;

use gramlens_grammar::Span;

use super::latex::{Markup, Piece};
use super::signs;
use super::token::{Kind, Token};
use crate::text::{head, is_space, run_length, single_spaced};

/// No name, class or note is longer, so looking for its end costs a bounded time.
const LONGEST_BRACKET: usize = 400;

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    pub markup: Markup,
    pub angles: bool,
    /// `(* *)` is a comment even within a line.
    pub pascal_comments: bool,
    /// Unquoted punctuation is never a terminal, so it may begin a comment or a special sequence.
    pub operators: bool,
    /// An apostrophe after a name may open a quote, because no name has a prime.
    pub no_primes: bool,
    /// Tells `[eE]` from the optional `[name]`, in a file that has character classes.
    pub is_class: Option<&'a dyn Fn(&str) -> bool>,
}

/// The tokens and the comments.
pub fn scan<'a>(text: &'a str, options: Options<'_>) -> (Vec<Token<'a>>, Vec<Span>) {
    let mut lexer = Lexer {
        text,
        options,
        at: 0,
        column: 0,
        line_breaks: 1,
        last_closers: ["*/", "*)"].map(|closer| text.rfind(closer)),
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
    at: usize,
    column: u32,
    line_breaks: u32,
    /// Where a comment of each kind can close for the last time.
    last_closers: [Option<usize>; 2],
    tokens: Vec<Token<'a>>,
    comments: Vec<Span>,
}

impl<'a> Lexer<'a, '_> {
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
                _ if signs::is_line_break(c) => (self.column, self.line_breaks) = (0, self.line_breaks + 1),
                _ => self.column += u32::from(c.is_whitespace() || !is_space(c)),
            }
        }
        self.at += length;
    }

    fn push(&mut self, kind: Kind, length: usize, text: impl Into<Cow<'a, str>>) {
        let span = Span::new(self.at, self.at + length);
        let glued = self.tokens.last().is_some_and(|last| last.span.end == span.start);
        let (line_breaks, column) = (self.line_breaks, self.column);
        self.tokens.push(Token { kind, span, text: text.into(), line_breaks, column, glued });
        self.skip(length);
        self.line_breaks = 0;
    }

    fn push_verbatim(&mut self, kind: Kind, length: usize) {
        self.push(kind, length, &self.rest()[..length]);
    }

    fn step(&mut self, c: char) {
        let rest = self.rest();
        if is_space(c) {
            self.skip(run_length(rest, is_space));
        } else if signs::is_word_part(c) {
            let length = self.word_length();
            self.push(Kind::Word, length, signs::canonical_name(&rest[..length]));
        } else if let Some((piece, length)) = self.options.markup.piece(rest) {
            self.markup(piece, length);
        } else if let Some(length) = self.class_length(c) {
            self.push(Kind::Class, length, single_spaced(&rest[..length]));
        } else if let Some(length) = self.comment_length() {
            self.comment(length);
        } else if let Some((name, length)) = self.angle_name(c) {
            self.push(Kind::Angle, length, name);
        } else if let Some(closers) = signs::closing_quotes(c) {
            self.quote(c, closers);
        } else if let Some(word) =
            ["%empty", "\\varepsilon", "\\epsilon", "\\lambda"].iter().find(|w| rest.starts_with(**w))
        {
            self.push_verbatim(Kind::Typeset, word.len());
        } else if signs::is_bar(c) {
            self.push_verbatim(Kind::Bar, c.len_utf8());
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

    fn markup(&mut self, piece: Piece, length: usize) {
        match piece {
            Piece::Space => self.skip(length),
            Piece::Bar => self.push_verbatim(Kind::Bar, length),
            Piece::Mark(mark) => self.push(Kind::Mark(mark), length, mark.to_string()),
            Piece::Symbol(text) if text.is_empty() => self.skip(length),
            Piece::Symbol(text) if text == "|" && self.rest().starts_with("\\text{") => {
                self.push(Kind::Bar, length, text)
            }
            Piece::Symbol(text) => {
                let primes = &self.rest()[length..][..run_length(&self.rest()[length..], |c| c == '\'')];
                self.push(Kind::Typeset, length + primes.len(), text + primes);
            }
            Piece::Angle(name) => self.push(Kind::Angle, length, name),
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

    /// A prime or subscript that goes on with a word.
    fn ornament_length(&self, word: &str, after: &str) -> Option<usize> {
        let next = after.chars().next()?;
        if signs::is_prime(next) {
            let closes = |closers| {
                head(&after[next.len_utf8()..], 40)
                    .split(is_space)
                    .next()
                    .is_some_and(|glued| glued.contains::<&[char]>(closers))
            };
            let opens_quote = self.options.no_primes && signs::closing_quotes(next).is_some_and(closes);
            return (!opens_quote).then_some(next.len_utf8());
        }
        // A PDF puts a space before a raised prime.
        let primes: &[&str] =
            if self.options.markup.commands { &["^\\prime", "^{\\prime}", "^{'}", "\\_"] } else { &[" ′"] };
        if let Some(prime) = primes.iter().find(|prime| after.starts_with(**prime)) {
            return Some(prime.len());
        }
        let subscript = after.strip_prefix('{').filter(|_| self.options.markup.commands && word.ends_with('_'))?;
        let length = run_length(subscript, char::is_alphanumeric);
        subscript[length..].starts_with('}').then_some(length + 2)
    }

    fn comment(&mut self, length: Result<usize, Unclosed>) {
        let Ok(length) = length else { return self.push_verbatim(Kind::Unclosed, self.line_length()) };
        self.comments.push(Span::new(self.at, self.at + length));
        let (line_breaks, column) = (self.line_breaks, self.column);
        self.skip(length);
        // A comment neither indents what follows it nor counts as a blank line.
        if line_breaks > 0 {
            let ends_line = self.rest().trim_start_matches([' ', '\t']).starts_with(signs::is_line_break);
            (self.line_breaks, self.column) = (line_breaks - u32::from(ends_line), column);
        } else {
            self.line_breaks = self.line_breaks.min(1);
        }
    }

    fn comment_length(&self) -> Option<Result<usize, Unclosed>> {
        let (rest, options) = (self.rest(), &self.options);
        let begins_line = self.line_breaks > 0;
        if let Some(body) = rest.strip_prefix('#').or_else(|| rest.strip_prefix("//")) {
            let is_directive = head(body, 40).trim_start().starts_with("gramlens:");
            return (begins_line || options.operators || is_directive).then(|| Ok(self.line_length()));
        }
        if options.markup.commands && rest.starts_with("% ") && begins_line {
            return Some(Ok(self.line_length()));
        }
        if rest.starts_with("/*") {
            return Some(self.block_length(0, "*/"));
        }
        if rest.starts_with("(*") && (begins_line || options.pascal_comments) && !is_choice_of_operators(rest) {
            let length = self.block_length(1, "*)");
            return (length.is_ok() || begins_line || options.operators).then_some(length);
        }
        constraint_note_length(rest).map(Ok)
    }

    fn block_length(&self, kind: usize, closer: &str) -> Result<usize, Unclosed> {
        self.last_closers[kind].filter(|&last| last >= self.at + 2).ok_or(Unclosed)?;
        let rest = self.rest();
        let end = |from: usize| rest[from..].find(closer).map(|at| from + at + 2);
        let first = end(2).ok_or(Unclosed)?;
        // ISO's comments nest.
        let inner = if closer == "*)" { rest[2..first].matches("(* ").count() } else { 0 };
        let nearby = head(rest, first + LONGEST_BRACKET);
        let outer = inner.checked_sub(1).and_then(|skipped| nearby[first..].match_indices(closer).nth(skipped));
        Ok(outer.map_or(first, |(at, _)| first + at + 2))
    }

    fn class_length(&self, c: char) -> Option<usize> {
        let rest = head(self.rest(), LONGEST_BRACKET);
        match c {
            '#' => {
                let digits = run_length(rest.strip_prefix("#x")?, |c| c.is_ascii_hexdigit());
                (digits > 0 && !rest[2 + digits..].starts_with(char::is_alphabetic)).then_some(2 + digits)
            }
            '[' => {
                let inside = &rest[1..rest.find(|c| c == ']' || signs::is_line_break(c))?];
                let is_class =
                    is_plainly_class(inside) || self.options.is_class.is_some_and(|is_class| is_class(inside));
                (is_class && rest[1 + inside.len()..].starts_with(']')).then_some(inside.len() + 2)
            }
            '?' if self.options.pascal_comments => {
                let follows_operand = self.tokens.last().is_some_and(|last| last.is_operand() || last.is_any(")]}*+?"));
                let (prose, _) = rest[1..].split_once('?').filter(|_| !follows_operand)?;
                (self.options.operators || !prose.contains(['|', '→', '>'])).then_some(prose.len() + 2)
            }
            _ => None,
        }
    }

    fn angle_name(&self, opening: char) -> Option<(String, usize)> {
        let closing = signs::closing_angle(opening).filter(|_| self.options.angles)?;
        let rest = head(&self.rest()[opening.len_utf8()..], LONGEST_BRACKET);
        let stops = |c| c == closing || c == opening || c == '"' || signs::is_bar(c) || signs::is_line_break(c);
        let inside = &rest[..rest.find(stops)?];
        let after = rest[inside.len()..].strip_prefix(closing)?;
        if !inside.trim_start_matches(is_space).starts_with(signs::is_word_part) {
            return None;
        }
        let primes = &after[..run_length(after, signs::is_prime)];
        let primes = if after[primes.len()..].starts_with(|c| !is_space(c)) { "" } else { primes };
        let length = opening.len_utf8() + inside.len() + closing.len_utf8() + primes.len();
        Some((signs::canonical_name(&format!("{inside}{primes}")).into_owned(), length))
    }

    fn quote(&mut self, opening: char, closers: &[char]) {
        let open = opening.len_utf8();
        let after = &self.rest()[open..];
        // Where terminals are bare, a quote that stands apart is one of them: `string → " chars "`.
        let stands_apart = after.starts_with(is_space) || after.is_empty();
        if stands_apart && !self.options.operators && !after.trim_start_matches(' ').starts_with(closers) {
            return self.mark(opening);
        }
        match quoted(after, closers) {
            Some((content, length)) => self.push(Kind::Quoted, open + length, content),
            None => self.push_verbatim(Kind::Unclosed, self.line_length()),
        }
    }
}

struct Unclosed;

/// What stands before the closing quote, and the length up to its end.
fn quoted<'a>(text: &'a str, closers: &[char]) -> Option<(Cow<'a, str>, usize)> {
    // Wirth doubles a quote, and others simply write it between two.
    if let 2..=3 = text.chars().take(4).take_while(|c| closers.contains(c)).count() {
        let length = run_length(text, |c| closers.contains(&c));
        return Some((text[..text.ceil_char_boundary(1)].into(), length));
    }
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next().filter(|(_, c)| !signs::is_line_break(*c)) {
        let after = &text[at + c.len_utf8()..];
        if closers.contains(&c) {
            let content = &text[..at];
            let content = if content.contains('\\') {
                content.replace(&format!("\\{c}"), &c.to_string()).into()
            } else {
                content.into()
            };
            return Some((content, at + c.len_utf8()));
        }
        // `'\'` is a backslash and `'\''` a quote.
        let goes_on = |beyond: &str| beyond.starts_with(closers) || beyond.starts_with(char::is_alphanumeric);
        if c == '\\' && (after.starts_with('\\') || after.strip_prefix(closers).is_some_and(goes_on)) {
            chars.next();
        }
    }
    None
}

/// `(* | /)` in a lecture is no comment.
fn is_choice_of_operators(text: &str) -> bool {
    let inside = head(&text[2..], LONGEST_BRACKET).split(')').next().unwrap_or_default();
    inside.trim_start().starts_with(signs::is_bar) && !(inside.ends_with('*') && inside.contains(char::is_alphabetic))
}

/// W3C's `[ WFC: ... ]` and `[ VC: ... ]` beside a rule.
fn constraint_note_length(text: &str) -> Option<usize> {
    let note = head(text.strip_prefix('[')?, LONGEST_BRACKET);
    let kind = note.trim_start().split_once(':')?.0;
    ["wfc", "vc", "nsc"]
        .iter()
        .any(|known| kind.eq_ignore_ascii_case(known))
        .then(|| note.find(']'))?
        .map(|end| end + 2)
}

/// Whether what stands between square brackets can only be a character class.
fn is_plainly_class(inside: &str) -> bool {
    const RANGES: [&str; 8] = ["a-z", "A-Z", "0-9", "1-9", "a-f", "A-F", "0-7", "0-1"];
    if (inside.starts_with('^') && !inside.starts_with("^ ") && inside.len() > 1) || inside.starts_with("#x") {
        return true;
    }
    let is_escape = |rest: &str| rest.starts_with(['t', 'n', 'r']) && !rest[1..].starts_with(char::is_alphabetic);
    if !inside.contains(['"', '\'']) && inside.split('\\').skip(1).any(is_escape) {
        return true;
    }
    if !RANGES.iter().any(|range| inside.contains(range)) {
        return false;
    }
    // In a name such as `extra-field`, letters are left over.
    let others = RANGES.iter().fold(inside.to_owned(), |rest, range| rest.replace(range, "-"));
    !others.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_lowercase))
}

/// Whether it is a class in a file that has them: `[eE]` and `[ \t]`, but not `[',']`, `[ x ]` or `[NAME]`.
pub fn may_be_class(inside: &str) -> bool {
    let is_quoted =
        inside.len() > 2 && ['"', '\''].iter().any(|&quote| inside.starts_with(quote) && inside[1..].contains(quote));
    let is_name = inside.len() > 3 && inside.chars().all(|c| c.is_ascii_uppercase() || c == '_');
    let has_words = inside.contains(' ') && !inside.contains(['\\', '#']) && inside.contains(char::is_alphabetic);
    !(inside.is_empty()
        || is_quoted
        || is_name
        || has_words
        || inside.starts_with('<') && inside.ends_with('>') && inside.len() > 2)
}
