//! The stream of tokens that each reader walks, and how it reports and gets over a syntax error.

use gramlens_grammar::source::NameKind;
use gramlens_grammar::{Source, Span};

use super::builder::Builder;
use super::cursor::indentation;
use crate::text::{cited, is_space};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// A name that begins a rule.
    Head,
    Character,
    String,
    Integer,
    /// `<type>`.
    Tag,
    /// `[name]`, or an attribute.
    Label,
    /// An action, or other code in its delimiters.
    Code,
    /// `%?{ code }`.
    Predicate,
    /// `%{ code %}`.
    Prologue,
    /// `%word`.
    Keyword,
    /// `%%`.
    Separator,
    /// What stands after the head of a rule.
    Arrow,
    Bar,
    Semicolon,
    /// Any other character.
    Sign,
    /// `@NAME@`, which a build system replaces.
    Placeholder,
    /// What opens here is never closed.
    Unclosed,
    End,
}

impl Kind {
    pub fn if_closed(self, is_closed: bool) -> Kind {
        if is_closed { self } else { Kind::Unclosed }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// The label and the arrow after a name, from a lexer that takes them with it.
    pub label: Option<Span>,
    pub arrow: Span,
}

impl Token {
    pub fn new(kind: Kind, span: Span) -> Self {
        Self { kind, span, label: None, arrow: Span::default() }
    }
}

pub(super) trait Lexer {
    /// Reports to `out` what it passes over.
    fn next_token(&mut self, out: &mut Builder<'_>) -> Token;
}

/// Each dialect implements its grammar on this type, with a lexer and a state of its own.
pub(super) struct Parser<'t, L, S> {
    pub out: Builder<'t>,
    pub lexer: L,
    pub state: S,
    pub token: Token,
    /// Where the token before this one ends.
    pub last_end: usize,
}

impl<'t, L: Lexer, S: Default> Parser<'t, L, S> {
    pub fn new(source: &'t mut Source, text: &'t str, mut lexer: L) -> Self {
        let mut out = Builder::new(source, text);
        let token = lexer.next_token(&mut out);
        Self { out, lexer, state: S::default(), token, last_end: 0 }
    }

    /// Moves on, and returns the token that it leaves.
    pub fn advance(&mut self) -> Token {
        let left = self.token;
        if left.kind != Kind::End {
            self.last_end = left.span.end.max(left.arrow.end).max(left.label.map_or(0, |label| label.end)) as usize;
            self.token = self.lexer.next_token(&mut self.out);
        }
        left
    }

    pub fn eat(&mut self, kind: Kind) -> Option<Token> {
        (self.token.kind == kind).then(|| self.advance())
    }

    pub fn eat_text(&mut self, text: &str) -> bool {
        (self.text() == text).then(|| self.advance()).is_some()
    }

    /// Takes a token of this kind, or reports that `what` must follow.
    pub fn expect(&mut self, kind: Kind, what: &str) -> Option<Token> {
        self.eat(kind).ok_or_else(|| self.missing(what)).ok()
    }

    pub fn expect_text(&mut self, text: &str) -> bool {
        self.eat_text(text) || {
            self.missing(&format!("a `{text}`"));
            false
        }
    }

    pub fn text(&self) -> &'t str {
        self.out.slice(self.token.span)
    }

    /// From the start of `start` to the end of the last token taken.
    pub fn since(&self, start: Span) -> Span {
        Span::new(start.start as usize, self.last_end)
    }

    /// What was taken since `first` was the current token; if nothing, the empty span at `opening`.
    pub fn since_or(&self, first: Span, opening: usize) -> Span {
        if self.last_end > first.start as usize { self.since(first) } else { Span::at(opening) }
    }

    pub fn indentation(&self, span: Span) -> Option<usize> {
        indentation(self.out.text, span.start as usize)
    }

    /// Whether the current token is a name that stands where the head of a rule would, though no arrow follows.
    pub fn is_head_without_arrow(&self, previous_rule: Option<Span>) -> bool {
        let is_token = |id| self.out.source.name(id).kind == NameKind::Terminal;
        self.token.kind == Kind::Name
            && self.indentation(self.token.span).is_some_and(|width| {
                previous_rule.is_none_or(|previous| width <= self.indentation(previous).unwrap_or(0))
            })
            && !self.out.ids.get(self.text()).copied().is_some_and(is_token)
    }

    pub fn last_rule(&self) -> Option<Span> {
        self.out.source.rules.last().map(|rule| rule.span)
    }

    /// A bar at the start of a line is a fresh start after an error.
    pub fn eat_bar(&mut self) -> bool {
        self.out.recovering &= self.token.kind != Kind::Bar || self.indentation(self.token.span).is_none();
        self.eat(Kind::Bar).is_some()
    }

    /// Reports a syntax error, unless it follows from the last one.
    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        if !std::mem::replace(&mut self.out.recovering, true) {
            self.out.syntax_error(span, message);
        }
    }

    /// Reports the current token, which is out of place, and moves past it.
    /// `advice` is a line that begins with `help:` or `note:`.
    pub fn unexpected(&mut self, advice: &str) {
        let (span, text) = (self.token.span, self.out.excerpt(self.token.span));
        match self.token.kind {
            _ if self.out.recovering => {}
            Kind::Unclosed => {
                let (span, message) = unclosed(text, span);
                self.error(span, message);
            }
            Kind::Placeholder => {
                self.error(
                    span,
                    format!("`{text}` is a template's placeholder\nnote: the grammar is analysed without it"),
                );
            }
            Kind::End => self.error(self.last_word(), format!("unexpected end of file\n{advice}")),
            Kind::Code | Kind::Prologue => self.error(span, format!("unexpected code\n{advice}")),
            _ => self.error(span, format!("unexpected `{text}`\n{advice}")),
        }
        self.advance();
    }

    /// Reports that `what` must follow the last token.
    pub fn missing(&mut self, what: &str) {
        if matches!(self.token.kind, Kind::Unclosed | Kind::Placeholder) {
            self.unexpected("");
        } else if !self.out.recovering {
            let word = self.last_word();
            let place = if word.is_empty() { String::new() } else { format!(" after {}", cited(self.out.slice(word))) };
            self.error(word, format!("expected {what}{place}"));
        }
    }

    /// Reports that the file has no rule, and shows what one looks like.
    pub fn missing_rules(&mut self, example: &str) {
        self.error(self.last_word(), format!("the grammar has no rules\nhelp: write one, as in `{example}`"));
    }

    pub fn last_word(&self) -> Span {
        word_before(self.out.text, self.last_end)
    }

    pub fn unknown_keyword(&mut self, span: Span, keywords: &[(&str, &str)]) {
        if self.out.recovering || self.out.is_flooded() {
            return self.out.recovering = true;
        }
        let (text, generator) = (self.out.excerpt(span), self.out.source.conventions.generator.unwrap_or_default());
        let distances = keywords.iter().map(|(keyword, _)| (strsim::osa_distance(text, keyword), keyword));
        let message = match distances.min_by_key(|(distance, _)| *distance) {
            Some((0, _)) => format!("`{text}` is not allowed here"),
            Some((1..=2, keyword)) => format!("{generator} has no `{text}`\nhelp: did you mean `{keyword}`?"),
            _ => format!("{generator} has no `{text}`"),
        };
        self.error(span, message);
    }

    /// Passes over the rest of a declaration that cannot be read. Its names will not be reported as undefined.
    pub fn abandon_declaration(&mut self) {
        use Kind::{End, Head, Keyword, Prologue, Semicolon, Separator};
        while !matches!(self.token.kind, Keyword | Semicolon | Separator | Prologue | Head | End) {
            let token = self.advance();
            if token.kind == Kind::Name {
                self.out.excuse(token.span);
            }
        }
    }

    pub fn code_block(&mut self) {
        let span = self.advance().span;
        self.out.source.code_blocks.push(span);
    }

    /// If a `%%` stands here, all that follows is code.
    pub fn epilogue(&mut self) {
        if self.token.kind == Kind::Separator {
            self.out.source.code_blocks.push(Span::new(self.token.span.end as usize, self.out.source.text.len()));
        }
    }
}

/// A span without its first and last byte.
pub(super) fn inside(span: Span) -> Span {
    Span { start: span.start + 1, end: span.end - 1 }
}

/// The word that ends at `end`, as the place for a message on what should follow it.
pub(super) fn word_before(text: &str, end: usize) -> Span {
    let word = text[..end].chars().rev().take_while(|&character| !is_space(character)).take(40);
    Span::new(end - word.map(char::len_utf8).sum::<usize>(), end)
}

/// The opener with which `text` begins, and the message that it is never closed.
pub(super) fn unclosed(text: &str, span: Span) -> (Span, String) {
    const PAIRS: [(&str, &str); 9] = [
        ("%{", "%}"),
        ("%?{", "}"),
        ("{:", ":}"),
        ("{", "}"),
        ("/*", "*/"),
        ("(*", "*)"),
        ("<", ">"),
        ("[@", "]"),
        ("%[@", "]"),
    ];
    match PAIRS.into_iter().find(|(opener, _)| text.starts_with(opener)) {
        Some((opener, closer)) => (
            Span { end: span.start + opener.len() as u32, ..span },
            format!("this `{opener}` is never closed with `{closer}`"),
        ),
        None if ["=>", "use", "#!"].iter().any(|opener| text.starts_with(opener)) => {
            (span, "a bracket, a quote or a comment in this code is never closed".to_owned())
        }
        None => (span, "this quote is not closed on its line".to_owned()),
    }
}
