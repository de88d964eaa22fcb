//! The result of `check`.

mod github;
mod json;
mod rules;
mod sarif;
mod summary;
mod text;

use std::sync::Arc;

use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, Document, Skipped, words};
use gramlens_repair::Balance;
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CheckFormat {
    /// With colours, and with grammar text that is already printable.
    Text,
    Json,
    Github,
    Sarif,
}

impl CheckFormat {
    pub const ALL: [Self; 4] = [Self::Text, Self::Json, Self::Github, Self::Sarif];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Github => "github",
            Self::Sarif => "sarif",
        }
    }
}

#[derive(Debug)]
pub struct CheckResult {
    pub document: Arc<Document>,
    /// In text order.
    pub diagnostics: Vec<Diagnostic>,
    pub skipped: Vec<Skipped>,
    pub classes: Option<String>,
    /// With it, `diagnostics` are only those that a change brought.
    pub change: Option<ChangeResult>,
}

#[derive(Debug)]
pub struct ChangeResult {
    pub old: Arc<Document>,
    /// Findings of the old version, at their places in it.
    pub resolved: Vec<Diagnostic>,
    pub balance: Balance,
}

impl ChangeResult {
    /// `since HEAD: 8 new conflicts, 2 resolved`.
    fn line(&self) -> String {
        let Balance { since, added, resolved } = &self.balance;
        let added = if *added == 0 { "no new conflicts".to_owned() } else { words::count(*added, "new conflict") };
        let resolved = if *resolved == 0 { String::new() } else { format!(", {resolved} resolved") };
        format!("since {since}: {added}{resolved}")
    }
}

/// The results of some files in one format. It holds no analysis, so that many files need little memory.
#[derive(Default)]
pub struct CheckOutput {
    text: String,
    values: Vec<Value>,
    notifications: Vec<Value>,
    /// In Markdown, with the format [`CheckFormat::Github`].
    job_summary: String,
    worst: Option<Severity>,
}

impl CheckResult {
    pub fn skipped_json(&self) -> Value {
        super::fields::skipped(&self.skipped)
    }

    /// Those that are at least so severe, the gravest first.
    fn shown(&self, least: Option<Severity>) -> Vec<&Diagnostic> {
        let mut shown =
            Vec::from_iter(self.diagnostics.iter().filter(|it| least.is_none_or(|least| it.severity <= least)));
        shown.sort_by_key(|it| it.severity);
        shown
    }

    /// JSON has every finding, and the other formats those down to `least`. With none, text folds the hints.
    pub fn output(&self, format: CheckFormat, least: Option<Severity>) -> CheckOutput {
        let worst = self.diagnostics.iter().map(|diagnostic| diagnostic.severity).min();
        let (mut output, mut shown) = (CheckOutput { worst, ..CheckOutput::default() }, self.shown(least));
        match format {
            CheckFormat::Text => output.text = text::file(self, &shown, least.is_none()),
            CheckFormat::Github => {
                (output.text, output.job_summary) = (github::file(self, &shown), summary::file(self, &shown))
            }
            CheckFormat::Json => output.values = vec![json::file(self)],
            CheckFormat::Sarif => {
                shown.sort_by_key(|it| it.span.start);
                (output.values, output.notifications) = (sarif::results(self, &shown), sarif::notifications(self))
            }
        }
        output
    }
}

impl CheckOutput {
    pub fn append(&mut self, other: Self) {
        self.text += &other.text;
        self.job_summary += &other.job_summary;
        self.values.extend(other.values);
        self.notifications.extend(other.notifications);
        self.worst = self.worst.into_iter().chain(other.worst).min();
    }

    /// Some finding is at least this severe.
    pub fn reaches(&self, severity: Severity) -> bool {
        self.worst.is_some_and(|worst| worst <= severity)
    }

    /// For the page of a job on GitHub.
    pub fn job_summary(&self) -> String {
        format!("## gramlens\n{}", self.job_summary)
    }

    pub fn finish(self, format: CheckFormat) -> String {
        match format {
            CheckFormat::Text | CheckFormat::Github => self.text,
            CheckFormat::Json => format!("{:#}\n", json::document(self.values)),
            CheckFormat::Sarif => format!("{:#}\n", sarif::log(self.values, self.notifications)),
        }
    }
}
