//! Quick fixes and rewrites for a place in the text.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Span};

use crate::{Document, TextEdit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    /// Mends the diagnostic with this code and span.
    QuickFix(Code, Span),
    Rewrite,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeAction {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<TextEdit>,
    /// The best fix of its diagnostic.
    pub is_preferred: bool,
}

/// The checked fixes of the diagnostics that touch `range`, the best first.
pub fn quick_fixes(_document: &Document, _range: Span, _budget: &Budget) -> Result<Vec<CodeAction>, Stop> {
    Ok(Vec::new())
}

/// The rewrites that apply at `range`. It builds no automaton, since editors ask at every move of the cursor.
pub fn rewrites(_document: &Document, _range: Span) -> Vec<CodeAction> {
    Vec::new()
}
