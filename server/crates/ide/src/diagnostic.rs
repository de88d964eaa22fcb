//! One finding about a file.

use std::sync::Arc;

use gramlens_analysis::explain::ConflictPair;
use gramlens_analysis::ll::counterexample::Counterexample;
use gramlens_analysis::{Facts, TokenSet, Tokens};
use gramlens_grammar::{Code, Method, Production, Severity, Span, Symbol, TextEdit};

use crate::CauseKey;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

/// A checked fix that a diagnostic's help shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AdvisedFix {
    /// What it does, as the help says it before the edit.
    pub sentence: String,
    pub edits: Vec<TextEdit>,
    /// The file's text after them.
    pub result: Arc<str>,
}

/// One action too many in a cell of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TableConflict {
    pub method: Method,
    /// The index of the state, or for LL(1) that of the nonterminal.
    pub row: usize,
    pub token: Symbol,
    /// It is not the first action of the cell.
    pub production: Production,
}

impl TableConflict {
    pub fn of_pair(method: Method, pair: &ConflictPair) -> Self {
        let production = pair.choices[1].production().expect("the second choice is a reduction");
        Self { method, row: pair.state.index(), token: pair.token, production }
    }

    pub(crate) fn of_ll_cells(head: Symbol, tokens: Tokens<'_>, production: Production) -> impl Iterator<Item = Self> {
        tokens.iter().map(move |token| Self { method: Method::Ll1, row: head.index(), token, production })
    }

    /// Those of one row of the LL(1) table.
    pub(crate) fn of_ll_row(facts: &Facts, head: Symbol) -> Vec<Self> {
        let (mut seen, mut all) = (TokenSet::new(&facts.grammar), Vec::new());
        for &production in facts.grammar.productions_of(head) {
            let predicted = facts.ll_table().predict(production);
            all.extend(Self::of_ll_cells(head, predicted.intersection(seen.tokens()).tokens(), production));
            seen.add(predicted);
        }
        all
    }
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
    pub fixes: Vec<AdvisedFix>,
    /// Of an LL(1) conflict. That of an LR conflict is in its `Explanation`.
    pub counterexample: Option<Arc<Counterexample>>,
    pub related: Vec<Related>,
    /// The method whose conflicts it reports.
    pub method: Option<Method>,
    pub cause: Option<CauseKey>,
    /// How many conflicts it stands for.
    pub conflicts: usize,
    /// Where they are. For LL(1), a cell counts as one conflict, and may have several of these.
    pub in_table: Vec<TableConflict>,
    /// It is about the conflicts that an edit brought, which may have several causes.
    pub is_blame: bool,
    /// What it is about, where that lies in another file: a sample's path, or a lexer's text.
    pub subject: Option<String>,
}

impl Diagnostic {
    pub fn new(code: Code, severity: Severity, span: Span, message: impl Into<String>) -> Self {
        let (message, (help, related, method, cause, conflicts, in_table)) = (message.into(), Default::default());
        Self {
            code,
            severity,
            span,
            message,
            help,
            fixes: Vec::new(),
            counterexample: None,
            related,
            method,
            cause,
            conflicts,
            in_table,
            is_blame: false,
            subject: None,
        }
    }

    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn add_note(&mut self, note: &str) {
        self.message += &format!("\nnote: {note}");
    }

    /// The lines after the first, with the help.
    pub fn details(&self) -> String {
        self.text().split_once('\n').map_or_else(String::new, |(_, details)| details.to_owned())
    }

    pub fn title(&self) -> &str {
        self.message.lines().next().unwrap_or_default()
    }

    /// The message with its help, as users see it.
    pub fn text(&self) -> String {
        self.help.as_ref().map_or_else(|| self.message.clone(), |help| format!("{}\nhelp: {help}", self.message))
    }

    pub fn is_conflict(&self) -> bool {
        self.code.is_conflict()
    }

    /// It is too long for a list of problems, which gets its first line. Hover has the rest.
    pub fn has_details_in_hover(&self) -> bool {
        self.is_conflict() || self.code == Code::LostSentence
    }

    pub fn is_lr_conflict(&self) -> bool {
        self.method.is_some_and(Method::is_lr)
    }
}
