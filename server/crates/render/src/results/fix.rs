//! The result of `fix`.

use std::sync::Arc;

use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, Document, summary, words};
use gramlens_repair::{Evidence, Fixed};

use super::changes;

const MOST_LISTED: usize = 30;

pub struct FixResult {
    pub document: Arc<Document>,
    pub fixed: Fixed,
    /// Only the conflicts that a change brought were taken up.
    pub is_of_change: bool,
}

impl FixResult {
    pub fn new_text(&self) -> &str {
        self.fixed.result.as_ref().unwrap_or(&self.document).text()
    }

    pub fn diff(&self) -> String {
        gramlens_repair::unified_diff(&self.document.path, self.document.text(), self.new_text())
    }

    pub fn has_errors_left(&self) -> bool {
        self.fixed.left.iter().any(|left| self.document.is_blocked_by(left))
    }

    /// The fixes that were made, each with its cause and its evidence.
    pub fn applied(&self) -> Vec<String> {
        let documents = [&*self.document, self.fixed.result.as_ref().unwrap_or(&self.document)];
        let mut lines = Vec::new();
        for step in self.fixed.applied.iter().take(MOST_LISTED) {
            lines.extend([format!("fixed: {}", step.cause), format!("  {}", step.title)]);
            lines.extend(step.evidence.map(evidence));
            lines.extend(changes::lines(documents, &step.changes, MOST_LISTED).iter().map(|line| format!("  {line}")));
        }
        lines
    }

    /// `2 fixes written`, where there are some.
    pub fn outcome(&self, is_written: bool) -> String {
        let count = self.fixed.applied.len();
        let fate = if is_written { "written" } else { "found; --write changes the file" };
        format!("{count} {} {fate}", if count == 1 { "fix" } else { "fixes" })
    }

    /// What was done, and what is left. `follows_others` is for the last file of a grammar whose others were changed.
    pub fn account(&self, is_written: bool, follows_others: bool) -> Vec<String> {
        account(self, is_written, follows_others)
    }
}

fn evidence(evidence: Evidence) -> String {
    let trees = |is_proved| match is_proved {
        Some(true) => "it is proved that inputs outside the conflicts keep their trees, and ",
        Some(false) => "the tested inputs outside the conflicts keep their grouping, and ",
        None => "",
    };
    match evidence {
        Evidence::Tested { is_proved, sentences } => {
            format!("  safe: {}no new loss shows in {}", trees(is_proved), words::count(sentences, "tested sentence"))
        }
        Evidence::OldDeclarations { is_proved } => {
            format!("  safe: {}the conflicts are resolved as the old version declared", trees(Some(is_proved)))
        }
        Evidence::OldGrammar => "  safe: the rules and the precedence are again those of the old version".to_owned(),
    }
}

fn account(fix: &FixResult, is_written: bool, follows_others: bool) -> Vec<String> {
    let FixResult { document: original, fixed, is_of_change } = fix;
    let (result, mut lines) = (fixed.result.as_ref().unwrap_or(original), fix.applied());
    let is_open =
        |it: &&Diagnostic| it.severity == Severity::Error || it.is_conflict() && it.severity == Severity::Warning;
    let open: Vec<&Diagnostic> = fixed.left.iter().filter(is_open).collect();
    for left in open.iter().take(MOST_LISTED) {
        lines.push(format!("left: line {}: {}", result.position(left.span.start).line, left.title()));
    }
    let only_hints = summary::only_hints(result);
    let done = match fixed.applied.len() {
        0 if follows_others && open.is_empty() => "this file needs no change".to_owned(),
        0 if open.is_empty() && only_hints.is_some() => "no fix was tried".to_owned(),
        0 if open.is_empty() => "nothing to fix".to_owned(),
        0 if fixed.skipped.is_some() => "no fix was found".to_owned(),
        0 => "no safe fix was found".to_owned(),
        _ => fix.outcome(is_written),
    };
    let hinted = only_hints.map(|_| Vec::from_iter(fixed.left.iter().filter(|it| it.is_conflict())));
    let left = remaining(hinted.as_ref().unwrap_or(&open), if *is_of_change { "new" } else { "unexpected" });
    lines.push(format!("{}: {done}; {left}", original.path));
    lines.extend(fixed.skipped.iter().map(ToString::to_string));
    lines.extend(
        open.iter()
            .any(|it| it.is_conflict())
            .then(|| "note: --list shows why, and the fixes that need your choice".to_owned()),
    );
    lines.extend(unasked(result, &fixed.left));
    lines
}

fn remaining(open: &[&Diagnostic], sort: &str) -> String {
    let conflicts = open.iter().map(|left| left.conflicts).sum();
    match open.iter().filter(|left| left.is_conflict()).count() {
        0 => format!("no {sort} conflict is left"),
        causes => format!("left: {} from {}", words::count(conflicts, "conflict"), words::count(causes, "cause")),
    }
}

/// Says why conflicts that `check` lists were not touched.
fn unasked(document: &Document, left: &[Diagnostic]) -> Option<String> {
    let method = left.iter().find(|it| it.is_conflict() && it.severity > Severity::Warning)?.method?;
    Some(match (document.own_method(), summary::only_hints(document)) {
        (Some(_), _) => "note: the conflicts that the file expects were left alone".to_owned(),
        (_, Some(note)) => format!("note: {note}; --list shows their fixes"),
        _ => format!("note: the grammar is not {method}; to fix that too, add --method {}", method.name()),
    })
}
