//! One finding about a file.

use gramlens_grammar::{Code, Method, Severity, Span};

use crate::CauseKey;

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
    /// The first line stands alone; the others are details. Grammar text is in backticks.
    pub message: String,
    /// What to do about it. It is apart from the message, so that a checked fix can take its place.
    pub help: Option<String>,
    pub related: Vec<Related>,
    /// The method whose conflicts it reports.
    pub method: Option<Method>,
    pub cause: Option<CauseKey>,
    /// How many conflicts it stands for.
    pub conflicts: usize,
}

impl Diagnostic {
    pub fn new(code: Code, severity: Severity, span: Span, message: impl Into<String>) -> Self {
        let (message, related) = (message.into(), Vec::new());
        Self { code, severity, span, message, help: None, related, method: None, cause: None, conflicts: 0 }
    }

    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn title(&self) -> &str {
        self.message.lines().next().unwrap_or_default()
    }

    /// The message with its help, as users see it.
    pub fn text(&self) -> String {
        self.help.as_ref().map_or_else(|| self.message.clone(), |help| format!("{}\nhelp: {help}", self.message))
    }

    pub fn is_conflict(&self) -> bool {
        use Code::{FirstFollow, LeftRecursion, PairwiseDisjointness, ReduceReduce, ShiftReduce};
        matches!(self.code, ShiftReduce | ReduceReduce | LeftRecursion | PairwiseDisjointness | FirstFollow)
    }

    pub fn is_lr_conflict(&self) -> bool {
        self.method.is_some_and(Method::is_lr)
    }
}
