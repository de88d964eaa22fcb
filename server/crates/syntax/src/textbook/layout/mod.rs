//! Finds where each rule begins and ends.

mod ends;
mod heads;
mod labels;
mod numbers;
mod rows;

use std::borrow::Cow;
use std::ops::Range;

use gramlens_grammar::Span;

pub use self::labels::remove_labels;
use self::numbers::label_length;
pub use self::numbers::remove_line_numbers;
pub use self::rows::split_rows;
use super::signs::Arrow;
use super::token::{self, Kind, Token};

/// The most words in a name of ISO's style.
pub const LONGEST_NAME: usize = 8;

/// A rule whose right side is still tokens.
pub struct RawRule<'a> {
    pub name: Cow<'a, str>,
    /// Its name is written in angle brackets.
    pub is_angle: bool,
    pub head: Span,
    pub arrow: Span,
    pub body: Vec<Token<'a>>,
    pub terminator: Option<Span>,
}

#[derive(Default)]
pub struct Layout<'a> {
    pub rules: Vec<RawRule<'a>>,
    /// The lines that belong to no rule.
    pub strays: Vec<Vec<Token<'a>>>,
}

#[derive(Clone, Copy)]
pub struct Options {
    /// A rule may follow another's terminator on one line, and a name may hold spaces.
    pub free_form: bool,
    /// `;` and `.` are never terminals.
    pub operators: bool,
}

/// The left side and arrow of a rule, as indices of tokens.
struct Head {
    /// Where its number or bullet begins, or else its name.
    start: usize,
    name: Range<usize>,
    arrow: Arrow,
    /// The token after the arrow.
    body: usize,
}

pub fn arrange<'a>(text: &'a str, tokens: &[Token<'a>], options: Options) -> Layout<'a> {
    let arranger = Arranger { text, tokens, options };
    let heads = arranger.heads();
    // A rule ends at the latest where the next one begins.
    let limits = heads.iter().skip(1).map(|head| head.start).chain([tokens.len()]);
    let rooms: Vec<(&Head, usize)> = heads.iter().zip(limits).collect();
    let terminators = arranger.terminators(&rooms);

    let mut layout = Layout::default();
    layout.add_strays(&tokens[..heads.first().map_or(tokens.len(), |head| head.start)]);
    for &(head, limit) in &rooms {
        let end = arranger.end(head, limit, terminators);
        layout.rules.push(arranger.rule(head, end, terminators));
        layout.add_strays(&tokens[end..limit]);
    }
    layout
}

impl<'a> Layout<'a> {
    fn add_strays(&mut self, tokens: &[Token<'a>]) {
        self.strays.extend(lines(tokens).map(<[_]>::to_vec));
    }

    pub fn body_tokens(&self) -> impl Iterator<Item = &Token<'a>> {
        self.rules.iter().flat_map(|rule| &rule.body)
    }
}

fn lines<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    tokens.chunk_by(|_, next| !next.begins_line())
}

struct Arranger<'t, 'a> {
    text: &'a str,
    tokens: &'t [Token<'a>],
    options: Options,
}

impl<'a> Arranger<'_, 'a> {
    fn arrow_at(&self, at: usize) -> Option<(Arrow, usize)> {
        token::arrow_at(self.text, self.tokens, at)
    }

    /// For a line that adds an alternative: the tokens of its bar or bare arrow, after any number.
    fn opening_bar(&self, line: usize, head: &Head) -> Option<Range<usize>> {
        let bar_at = |at: usize| match self.arrow_at(at) {
            Some((arrow, after)) if arrow == head.arrow || arrow.is_sure && arrow.spelling != ":=" => Some(at..after),
            _ => (self.tokens.get(at)?.kind == Kind::Bar).then_some(at..at + 1),
        };
        let is_numbered = head.start < head.name.start;
        let label = label_length(&self.tokens[line..]).filter(|_| is_numbered);
        let on_this_line = |&at: &usize| self.tokens.get(at).is_some_and(|token| !token.begins_line());
        bar_at(line).or_else(|| label.map(|label| line + label).filter(on_this_line).and_then(bar_at))
    }

    /// An arrow that opens a later line becomes a bar.
    fn rule(&self, head: &Head, end: usize, terminators: &str) -> RawRule<'a> {
        let mut body = Vec::with_capacity(end - head.body);
        let mut at = head.body;
        while at < end {
            let token = &self.tokens[at];
            match token.begins_line().then(|| self.opening_bar(at, head)).flatten().filter(|bar| bar.end <= end) {
                Some(bar) => {
                    at = bar.end;
                    body.push(Token { kind: Kind::Bar, span: token::span_of(&self.tokens[bar]), ..token.clone() });
                }
                None => {
                    at += 1;
                    body.push(token.clone());
                }
            }
        }
        let name = &self.tokens[head.name.clone()];
        RawRule {
            name: token::joined(name),
            is_angle: name[0].kind == Kind::Angle,
            head: token::span_of(name),
            arrow: token::span_of(&self.tokens[head.name.end..head.body]),
            terminator: body.pop_if(|last| last.is_any(terminators)).map(|last| last.span),
            body,
        }
    }
}
