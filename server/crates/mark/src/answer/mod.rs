//! The parts of an answer, sorted by what they answer. Their cells are still text.

mod lines;
mod tables;

use gramlens_grammar::Method;

use crate::lexicon::{Lexicon, Listing};
use crate::marking::Unmarked;
use crate::page::{self, Block, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetKind {
    First,
    Follow,
    Nullable,
    /// The tokens that select a production.
    Predict,
}

pub struct WrittenSet {
    pub kind: SetKind,
    /// Empty in `Nullable = { A, B }`.
    pub of: String,
    pub value: Text,
    /// It stands in a table that is laid out as ours, where FIRST holds ε although a column says what is nullable.
    pub is_as_ours: bool,
}

/// A cell of a parse table.
pub struct Entry {
    pub row: String,
    pub column: String,
    pub value: Text,
}

#[derive(Default)]
pub struct WrittenTable {
    pub rows: Vec<Text>,
    pub entries: Vec<Entry>,
    /// Single entries are stated, so nothing is said of the others.
    pub is_loose: bool,
}

#[derive(Default)]
pub struct WrittenAutomaton {
    pub method: Option<Method>,
    /// Its heading says that it has only some of the states.
    pub is_excerpt: bool,
    pub table: WrittenTable,
    /// Each with the name of its state.
    pub items: Vec<(Text, Text)>,
    pub gotos: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

pub struct Form {
    pub text: Text,
    /// It follows `⇒*`.
    pub skips_steps: bool,
    /// The production that is said to give it.
    pub by: String,
}

pub struct WrittenDerivation {
    pub side: Option<Side>,
    pub forms: Vec<Form>,
}

pub struct WrittenTrace {
    pub method: Option<Method>,
    /// The stack, the input and the action of each step.
    pub rows: Vec<[Text; 3]>,
}

#[derive(Default)]
pub struct Answer {
    pub listings: Vec<Listing>,
    pub input: Option<String>,
    pub sets: Vec<WrittenSet>,
    pub ll_tables: Vec<WrittenTable>,
    pub automata: Vec<WrittenAutomaton>,
    pub derivations: Vec<WrittenDerivation>,
    pub traces: Vec<WrittenTrace>,
    pub unread: Vec<usize>,
    /// The line of the first production that has no number.
    first_rule: Option<usize>,
}

/// What the lines so far say of those to come.
struct Reader<'a> {
    answer: Answer,
    ll: &'a Lexicon<'a>,
    lr: &'a Lexicon<'a>,
    method: Option<Method>,
    is_excerpt: bool,
    side: Option<Side>,
    set_kind: Option<SetKind>,
    /// The state whose items are being listed.
    state: Option<Text>,
    /// The last line was part of a derivation.
    is_deriving: bool,
    /// The forms of the last line, if a derivation may go on from them.
    pending: Option<Vec<Text>>,
}

impl Reader<'_> {
    /// Item sets and a table under the same method share their states.
    fn automaton(&mut self) -> &mut WrittenAutomaton {
        let method = self.method.filter(|method| method.is_lr());
        let is_same = |last: &WrittenAutomaton| {
            last.method == method
                || last.table.rows.is_empty() && last.method.is_none_or(|it| it == Method::Lr0 || it == Method::Lr1)
        };
        if !self.answer.automata.last().is_some_and(is_same) {
            self.answer.automata.push(WrittenAutomaton::default());
        }
        let last = self.answer.automata.last_mut().expect("there is one now");
        (last.method, last.is_excerpt) = (method, self.is_excerpt);
        last
    }
}

impl Answer {
    pub fn read(text: &str, ll: &Lexicon<'_>, lr: &Lexicon<'_>) -> Result<Self, Unmarked> {
        let mut reader = Reader {
            answer: Self::default(),
            ll,
            lr,
            method: None,
            is_excerpt: false,
            side: None,
            set_kind: None,
            state: None,
            is_deriving: false,
            pending: None,
        };
        for block in page::read(text, &|titles| tables::is_header(titles, [ll, lr])) {
            match block {
                Block::Line(line) => reader.line(line)?,
                Block::Table(table) => reader.table(table),
            }
        }
        Ok(reader.answer)
    }

    pub fn why_empty(&self) -> Unmarked {
        match self.first_rule {
            Some(line) => Unmarked::at(line, "this is a grammar, and no task says what it should be\nhelp: name the rewrite, such as the task `left-recursion`"),
            None => Unmarked {
                line: self.unread.first().copied(),
                message: "no answer was found\nhelp: write sets such as `FIRST(E) = { (, id }`, a table with the grammar's symbols as its titles, \
                          item sets, a derivation with `⇒`, or a trace with the columns Stack, Input and Action"
                    .to_owned(),
            },
        }
    }
}

/// The name of a state without its letter: `3` for `I3`, `I_3`, `I₃` and `state 3`.
pub fn state_name(text: &str) -> String {
    let plain_digit =
        |c: char| if ('₀'..='₉').contains(&c) { char::from(b'0' + (c as u32 - '₀' as u32) as u8) } else { c };
    // A spreadsheet may save a whole number as `3.0`.
    let text: String = text
        .trim()
        .trim_end_matches(".0")
        .trim_end_matches([':', '!', '.', ' '])
        .chars()
        .filter(|c| !"_{}".contains(*c))
        .map(plain_digit)
        .collect();
    let number = text.trim_start_matches(|c: char| c.is_alphabetic() || c == ' ');
    match text.strip_prefix("State ").or(text.strip_prefix("state ")) {
        _ if number.starts_with(|c: char| c.is_ascii_digit()) => number.to_owned(),
        name => name.unwrap_or(&text).to_owned(),
    }
}
