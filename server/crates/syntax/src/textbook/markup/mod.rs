//! The one pass that strips LaTeX, Markdown and HTML from a text before it is read.
//!
//! It leaves the text in place, so that spans stay those of the file, and lists the [`Piece`]s that the lexer takes in
//! place of what is written there.

pub mod between;
mod latex;
mod markdown;
mod sentences;

use gramlens_grammar::Span;

use self::latex::Latex;
use self::markdown::Markdown;
use super::signs;
use crate::text::span_of;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    Space,
    /// A wide space, which may stand between two rules.
    Gap,
    /// A delimiter of mathematics or of a font, around several symbols.
    Open,
    Close,
    /// The bounds of an environment whose rows end with `\\`.
    Begin,
    End,
    RowEnd,
    /// The rest of a sentence that quotes a rule.
    Prose,
    Bar,
    /// Escaped punctuation, such as `\{`.
    Mark(char),
    /// One symbol, such as `\textbf{id}`, or a command that stands for a sign.
    Symbol(String),
    /// Letters that may be several symbols of compact notation.
    Word(String),
    /// `\langle expr \rangle`.
    Angle(String),
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub span: Span,
    pub meaning: Meaning,
}

#[derive(Default)]
pub struct Markup {
    /// In text order.
    pub pieces: Vec<Piece>,
    pub is_latex: bool,
}

/// The pieces of one line.
struct Line<'a> {
    /// The whole file.
    text: &'a str,
    end: usize,
    pieces: Vec<Piece>,
    /// What each pair of [`Meaning::Open`] and [`Meaning::Close`] encloses, with the delimiters.
    pairs: Vec<Span>,
}

impl Line<'_> {
    fn add(&mut self, start: usize, length: usize, meaning: Meaning) {
        self.pieces.push(Piece { span: Span::new(start, start + length), meaning });
    }
}

/// Markup that begins at some place.
enum Found {
    One(Meaning, usize),
    /// The lengths of an opening delimiter, of what it encloses, and of the closing one.
    Pair([usize; 3]),
}

/// No pair of delimiters is further apart, so that looking for the second costs a bounded time.
const LONGEST_PAIR: usize = 2_000;

impl Markup {
    pub fn of(text: &str) -> Self {
        let (latex, markdown) = (Latex::of(text), Markdown::of(text));
        let lines = || text.split(signs::is_line_break);
        let has_bare_rule = lines().any(sentences::begins_with_rule);
        let mut pieces = Vec::new();
        for written in lines() {
            let span = span_of(written, text);
            let mut line = Line { text, end: span.end as usize, pieces: Vec::new(), pairs: Vec::new() };
            scan(&mut line, span.start as usize, |before, rest| {
                latex.at(before, rest).or_else(|| markdown.at(before, rest))
            });
            markdown.strip_table_row(&mut line, span);
            sentences::strip(&mut line, span, has_bare_rule);
            pieces.append(&mut line.pieces);
        }
        latex::pair_across_lines(text, &mut pieces);
        Self { pieces, is_latex: latex.has_commands }
    }

    /// The pieces that lie within a span.
    pub fn within(&self, span: Span) -> &[Piece] {
        let first = self.pieces.partition_point(|piece| piece.span.start < span.start);
        &self.pieces[first..first + self.pieces[first..].partition_point(|piece| piece.span.end <= span.end)]
    }

    pub fn is_mathematics(&self, text: &str, place: Span) -> bool {
        let mut open = Vec::new();
        for piece in self.within(Span { start: 0, end: place.start }) {
            match piece.meaning {
                Meaning::Open | Meaning::Begin => open.push(&text[piece.span.range()]),
                Meaning::Close | Meaning::End => _ = open.pop(),
                _ => {}
            }
        }
        open.last().is_some_and(|it| !it.starts_with("\\text") && !it.starts_with("\\begin{tabular"))
    }

    /// How often LaTeX would stumble: at a delimiter with no partner, or at a sign outside mathematics.
    pub fn faults(&self, text: &str) -> usize {
        let (mut depth, mut faults) = (0usize, 0);
        for piece in &self.pieces {
            match &piece.meaning {
                Meaning::Open | Meaning::Begin => depth += 1,
                Meaning::Close | Meaning::End if depth > 0 => depth -= 1,
                Meaning::Close | Meaning::End => faults += 1,
                _ => faults += usize::from(depth == 0 && latex::needs_mathematics(&text[piece.span.range()])),
            }
        }
        faults + depth
    }
}

/// `find` is given the line before a place and the line from there on.
fn scan(line: &mut Line<'_>, start: usize, find: impl Fn(&str, &str) -> Option<Found>) {
    let mut at = start;
    // The closing delimiters that are still to come, the nearest last.
    let mut closers: Vec<Span> = Vec::new();
    while at < line.end {
        if let Some(closer) = closers.pop_if(|closer| closer.start as usize <= at) {
            line.add(at, closer.len(), Meaning::Close);
            at += closer.len();
            continue;
        }
        let limit = closers.last().map_or(line.end, |closer| closer.start as usize);
        let Some(offset) = line.text[at..limit].find(['\\', '$', '&', '~', '*', '_', '`', '<', '{']) else {
            at = limit;
            continue;
        };
        at += offset;
        match find(&line.text[start..at], &line.text[at..limit]) {
            Some(Found::One(meaning, length)) => {
                line.add(at, length, meaning);
                at += length;
            }
            Some(Found::Pair([open, inside, close])) => {
                line.add(at, open, Meaning::Open);
                line.pairs.push(Span::new(at, at + open + inside + close));
                closers.push(Span::new(at + open + inside, at + open + inside + close));
                at += open;
            }
            None => at += 1,
        }
    }
}

/// The offset of the first arrow that is surely one, and its length.
fn first_arrow(text: &str) -> Option<(usize, usize)> {
    let may_begin = |c: char| !c.is_ascii() || "-:=\\&7".contains(c);
    text.match_indices(may_begin).find_map(|(at, _)| {
        signs::arrow_at(&text[at..]).filter(|arrow| arrow.is_sure).map(|arrow| (at, arrow.spelling.len()))
    })
}

fn is_arrow(text: &str) -> bool {
    first_arrow(text) == Some((0, text.len()))
}

/// Letters, digits and primes, as LaTeX also writes them.
fn is_word(text: &str) -> bool {
    let plain = text.replace("\\prime", "").replace("\\_", "_");
    plain.starts_with(signs::is_word_part)
        && plain.chars().all(|c| signs::is_word_part(c) || signs::is_prime(c) || "^{}".contains(c))
}

/// The name in `<name>`.
fn in_angles(text: &str) -> Option<&str> {
    let opening = text.chars().next()?;
    let name = text[opening.len_utf8()..].strip_suffix(signs::closing_angle(opening)?)?;
    (name.starts_with(signs::is_word_part) && !name.contains(opening)).then_some(name)
}
