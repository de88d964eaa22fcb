//! An edit that may fix a diagnostic, before anything is known of its result.

use gramlens_grammar::TextEdit;

use crate::operation::Operation;

/// When a candidate is offered although it is not safe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfUnsafe {
    Drop,
    /// Only where the cause has no safe fix.
    LastResort,
    /// Authors often want just that.
    Offer,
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
    /// Why it is not safe, where that is known before it is tried.
    pub hazard: Option<String>,
    pub if_unsafe: IfUnsafe,
    pub operations: Vec<Operation>,
}

/// Candidates that do the same to different degrees. Only the first safe one is offered, or else the first that works.
pub type Attempts = Vec<Candidate>;

impl Candidate {
    pub fn new(title: impl Into<String>, operation: Operation) -> Self {
        Self::of_all(title, [operation])
    }

    pub fn of_all(title: impl Into<String>, operations: impl IntoIterator<Item = Operation>) -> Self {
        let (title, operations) = (title.into(), operations.into_iter().collect());
        Self {
            title,
            means: None,
            caveat: None,
            may_need_more: false,
            hazard: None,
            if_unsafe: IfUnsafe::LastResort,
            operations,
        }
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

    pub fn with_hazard(self, hazard: Option<String>) -> Self {
        Self { hazard, if_unsafe: IfUnsafe::Offer, ..self }
    }

    pub fn if_unsafe(self, if_unsafe: IfUnsafe) -> Self {
        Self { if_unsafe, ..self }
    }

    pub fn maybe_needing_more(self) -> Self {
        Self { may_need_more: true, ..self }
    }
}
