//! Everything that is reported about a file.

use gramlens_analysis::Budget;
use gramlens_grammar::{Code, Severity, Span};

use crate::Document;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

/// Once it is published, every span lies in the file's own text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// The first line stands alone; the others are details, not indented. Grammar text is in backticks.
    pub message: String,
    pub related: Vec<Related>,
    /// The method whose conflicts it reports.
    pub method: Option<gramlens_grammar::Method>,
    /// How many conflicts it stands for.
    pub conflicts: usize,
}

impl Diagnostic {
    pub fn new(code: Code, severity: Severity, span: Span, message: impl Into<String>) -> Self {
        Self { code, severity, span, message: message.into(), related: Vec::new(), method: None, conflicts: 0 }
    }

    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    pub fn title(&self) -> &str {
        self.message.lines().next().unwrap_or_default()
    }
}

/// How much is spent on finding examples, verdicts and lost sentences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Conflicts are grouped and named, and nothing is searched for: what a keystroke gets first.
    None,
    /// What `check` spends: little beside building the automaton.
    Small,
    /// What the server spends after it has published the conflicts.
    Medium,
    /// What `explain` spends, times this factor.
    Large(u32),
}

/// In text order; `None` if it was cancelled.
pub fn all(document: &Document, _effort: Effort, _budget: &Budget) -> Option<Vec<Diagnostic>> {
    Some(without_automaton(document))
}

/// The part of [`all`] that needs no LR automaton.
pub fn without_automaton(document: &Document) -> Vec<Diagnostic> {
    let problems = document.source.problems.iter();
    problems.map(|problem| Diagnostic::new(problem.code, problem.severity, problem.span, &problem.message)).collect()
}
