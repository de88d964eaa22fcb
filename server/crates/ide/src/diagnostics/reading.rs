//! What every command passes on about how it read a file.

use gramlens_grammar::{Code, Severity};

use super::findings::{Extent, Findings};
use crate::{Diagnostic, Document, LineColumn, words};

const MOST_NOTES: usize = 6;

/// A line each, the warnings first, without those that the file allows.
pub fn reading_notes(document: &Document) -> Vec<String> {
    let mut findings = Findings::new(document, Extent::Unabridged);
    let is_about_reading =
        |code| matches!(code, Code::Notation | Code::SkippedText | Code::LikelySlip | Code::BadDirective);
    for problem in document.source.problems.iter().filter(|problem| is_about_reading(problem.code)) {
        findings.add(Diagnostic::new(problem.code, problem.severity, problem.span, &problem.message));
    }
    let mut found = findings.finish().diagnostics;
    found.retain(|it| it.severity != Severity::Error);
    found.sort_by_key(|it| (it.severity, it.code));
    let line = |it: &Diagnostic| {
        let LineColumn { line, column } = document.position(it.span.start);
        let is_warning = it.severity == Severity::Warning;
        let help = it.message.lines().filter_map(|line| line.strip_prefix("help: ")).take(usize::from(is_warning));
        let text = [it.title()].into_iter().chain(help).collect::<Vec<_>>().join("; ");
        format!("{}: {}:{line}:{column}: {text}", if is_warning { "warning" } else { "note" }, document.path)
    };
    let mut notes: Vec<String> = found.iter().take(MOST_NOTES).map(line).collect();
    let more = found.len() - notes.len();
    notes.extend(
        (more > 0).then(|| {
            format!("note: the file's diagnostics have {} on how it was read", words::count(more, "more note"))
        }),
    );
    notes
}
