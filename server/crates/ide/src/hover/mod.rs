//! What is known about the thing under the cursor. It never waits for an automaton.

use gramlens_grammar::Span;

use crate::Document;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
    pub plain: String,
}

pub fn hover(_document: &Document, _offset: usize) -> Option<Hover> {
    None
}
