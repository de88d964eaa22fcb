//! The tokens of a BNF or EBNF file.

use std::borrow::Cow;

use gramlens_grammar::Span;

use super::signs;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Letters, digits and primes.
    Word,
    /// `<name>`.
    Angle,
    Quoted,
    /// One symbol that is never split or joined: a LaTeX command, or an operator such as `<=`.
    Typeset,
    /// `[a-z]`, `#x20`, `? prose ?`.
    Class,
    Bar,
    /// One character of punctuation, or the bracket that two stand for.
    Mark(char),
    /// From a quote or comment that is never closed to the end of its line.
    Unclosed,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub span: Span,
    /// Without quotes, brackets or markup.
    pub text: Cow<'a, str>,
    /// The line ends since the token before; the first token has one.
    pub line_breaks: u32,
    pub column: u32,
    /// No space stands before it.
    pub glued: bool,
    /// More than one space, a tab or the like stands before it.
    pub after_gap: bool,
}

impl Token<'_> {
    pub fn begins_line(&self) -> bool {
        self.line_breaks > 0
    }

    pub fn follows_blank_line(&self) -> bool {
        self.line_breaks > 1
    }

    pub fn is(&self, mark: char) -> bool {
        self.kind == Kind::Mark(mark)
    }

    pub fn is_any(&self, marks: &str) -> bool {
        matches!(self.kind, Kind::Mark(mark) if marks.contains(mark))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Angle | Kind::Typeset)
    }

    /// A symbol by itself, as opposed to punctuation.
    pub fn is_operand(&self) -> bool {
        self.is_name() || matches!(self.kind, Kind::Quoted | Kind::Class)
    }

    /// Whether a postfix operator could follow it.
    pub fn ends_operand(&self) -> bool {
        self.is_operand() || self.is_any(")]}*+?")
    }

    /// Whether it means the empty string. Some words do so only as a whole alternative.
    pub fn is_empty_mark(&self, is_alone: bool) -> bool {
        match self.kind {
            Kind::Quoted => self.text.is_empty(),
            _ => signs::is_epsilon(&self.text) || is_alone && signs::is_epsilon_when_alone(&self.text),
        }
    }

    /// For a token of [`Kind::Unclosed`].
    pub fn unclosed_message(&self) -> &'static str {
        match self.text.get(..2) {
            Some("/*") => "this comment is never closed with `*/`",
            Some("(*") => "this comment is never closed with `*)`",
            _ => "this quote is not closed on its line",
        }
    }
}

/// The span of one or more tokens.
pub fn span_of(tokens: &[Token<'_>]) -> Span {
    tokens[0].span.join(tokens[tokens.len() - 1].span)
}

/// How many of the tokens make up a word with hyphens, such as `type-name`. The first must be a word.
pub fn hyphenated_length(tokens: &[Token<'_>]) -> usize {
    let continues =
        |pair: &&[Token<'_>]| pair[0].is_any("-‐‑") && pair[0].glued && pair[1].kind == Kind::Word && pair[1].glued;
    1 + 2 * tokens[1..].chunks_exact(2).take_while(continues).count()
}

/// The name that the tokens spell together.
pub fn joined<'a>(tokens: &[Token<'a>]) -> Cow<'a, str> {
    let mut name = tokens[0].text.clone();
    for token in &tokens[1..] {
        let name = name.to_mut();
        if !token.glued {
            name.push(' ');
        }
        name.push_str(if token.is_any("‐‑") { "-" } else { &token.text });
    }
    name
}

/// The arrow that begins at a token, and the token after it.
pub fn arrow_at(text: &str, tokens: &[Token<'_>], at: usize) -> Option<(signs::Arrow, usize)> {
    let first = tokens.get(at)?;
    if first.kind == Kind::Typeset {
        return signs::arrow_at(&first.text).filter(|arrow| arrow.spelling == first.text).map(|arrow| (arrow, at + 1));
    }
    let arrow = signs::arrow_at(&text[first.span.start as usize..])?;
    let end = first.span.start + arrow.spelling.len() as u32;
    let after = at + tokens[at..].iter().take_while(|token| token.span.end <= end).count();
    (after > at && tokens[after - 1].span.end == end).then_some((arrow, after))
}
