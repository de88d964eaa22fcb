//! The result of `check`.

mod github;
mod json;
mod sarif;
mod text;

use std::sync::Arc;

use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, Document, Skipped};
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
}

/// The results of some files in one format. It holds no analysis, so that many files need little memory.
#[derive(Default)]
pub struct CheckOutput {
    text: String,
    values: Vec<Value>,
    notifications: Vec<Value>,
    worst: Option<Severity>,
}

impl CheckResult {
    pub fn skipped_json(&self) -> Value {
        super::fields::skipped(&self.skipped)
    }

    pub fn output(&self, format: CheckFormat) -> CheckOutput {
        let worst = self.diagnostics.iter().map(|diagnostic| diagnostic.severity).min();
        let mut output = CheckOutput { worst, ..CheckOutput::default() };
        match format {
            CheckFormat::Text => output.text = text::file(self),
            CheckFormat::Github => output.text = github::file(self),
            CheckFormat::Json => output.values = vec![json::file(self)],
            CheckFormat::Sarif => {
                (output.values, output.notifications) = (sarif::results(self), sarif::notifications(self))
            }
        }
        output
    }
}

impl CheckOutput {
    pub fn append(&mut self, other: Self) {
        self.text += &other.text;
        self.values.extend(other.values);
        self.notifications.extend(other.notifications);
        self.worst = self.worst.into_iter().chain(other.worst).min();
    }

    /// Some finding is at least this severe.
    pub fn reaches(&self, severity: Severity) -> bool {
        self.worst.is_some_and(|worst| worst <= severity)
    }

    pub fn finish(self, format: CheckFormat) -> String {
        match format {
            CheckFormat::Text | CheckFormat::Github => self.text,
            CheckFormat::Json => format!("{:#}\n", json::document(self.values)),
            CheckFormat::Sarif => format!("{:#}\n", sarif::log(self.values, self.notifications)),
        }
    }
}
