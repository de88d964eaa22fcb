//! An edit that may fix a diagnostic, before anything is known of its result.

use gramlens_grammar::TextEdit;

use crate::operation::Operation;

/// What a candidate says of the parser, and is held to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Promise {
    /// Its precedence only confirms the shifts that the parser took anyway.
    SameParser,
    SameSentences,
    /// It rejects some operators in a row, on purpose.
    RejectsChains,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// What it does; what it gains is added once that is known.
    pub title: String,
    /// How it does that, where a message has room for more than the title.
    pub means: Option<&'static str>,
    /// What the user must know of its effect, other than on conflicts.
    pub caveat: Option<String>,
    /// It may only turn the conflict into another, which a second edit then removes.
    pub may_need_more: bool,
    pub promise: Promise,
    pub operations: Vec<Operation>,
}

/// Candidates that do the same to different degrees. Only the first that works is offered.
pub type Attempts = Vec<Candidate>;

impl Candidate {
    pub fn new(title: impl Into<String>, operation: Operation) -> Self {
        Self::of_all(title, [operation])
    }

    pub fn of_all(title: impl Into<String>, operations: impl IntoIterator<Item = Operation>) -> Self {
        let (title, operations) = (title.into(), operations.into_iter().collect());
        Self { title, means: None, caveat: None, may_need_more: false, promise: Promise::SameSentences, operations }
    }

    pub fn of_edits(title: impl Into<String>, edits: Vec<TextEdit>) -> Self {
        Self::of_all(title, edits.into_iter().map(Operation::EditText))
    }

    pub fn by_means_of(self, means: &'static str) -> Self {
        Self { means: Some(means), ..self }
    }

    pub fn with_caveat(self, caveat: impl Into<String>) -> Self {
        Self { caveat: Some(caveat.into()), ..self }
    }

    pub fn promising(self, promise: Promise) -> Self {
        Self { promise, ..self }
    }

    pub fn maybe_needing_more(self) -> Self {
        Self { may_need_more: true, ..self }
    }
}
