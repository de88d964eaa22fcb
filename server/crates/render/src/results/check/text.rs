//! Findings for people.

use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, Document, summary, words};

use super::CheckResult;
use crate::results::snippet;

pub fn file(CheckResult { document, diagnostics, skipped, classes }: &CheckResult) -> String {
    let mut text: String = diagnostics.iter().map(|diagnostic| snippet(document, diagnostic) + "\n").collect();
    text += &summary::skipped_lines(document, skipped);
    text.extend(classes.iter().map(|classes| format!("classes: {classes}\n")));
    text + &words::printable(&summary_line(document, diagnostics)) + "\n"
}

fn summary_line(document: &Document, found: &[Diagnostic]) -> String {
    let mut parts = vec![words::count(summary::rule_count(document), "rule")];
    parts.extend(summary::ll1_conflicts(document).map(|conflicts| match conflicts {
        0 => "LL(1): no conflicts".to_owned(),
        _ => format!("LL(1): {}", words::count(conflicts, "conflict")),
    }));
    parts.extend(summary::lr_tables(document).map(|table| {
        let conflicts = words::lr_conflicts(table.shift_reduce_count(), table.reduce_reduce_count());
        format!("{}: {}, {conflicts}", table.method(), words::count(table.state_count(), "state"))
    }));
    let tally =
        |severity: Severity| words::count(found.iter().filter(|one| one.severity == severity).count(), severity.name());
    parts.push(format!("{}, {}", tally(Severity::Error), tally(Severity::Warning)));
    format!("{}: {}", document.path, parts.join("; "))
}
