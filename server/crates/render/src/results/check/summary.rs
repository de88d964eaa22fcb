//! Findings in Markdown, for the summary of a job on GitHub.

use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, words};

use super::{CheckResult, text};

/// GitHub refuses a summary of more than 1 MiB.
const MOST_FINDINGS: usize = 20;

fn fenced(text: &str) -> String {
    format!("\n{}\n", words::code_block(text))
}

pub fn file(result: &CheckResult, shown: &[&Diagnostic]) -> String {
    let document = &result.document;
    let grave = &shown[..shown.partition_point(|it| it.severity <= Severity::Warning)];
    let finding = |it: &&Diagnostic| {
        let (line, code) = (document.position(it.span.start).line, it.code.name());
        fenced(&format!("{}:{line}: {}[{code}]: {}", document.path, it.severity.name(), it.text()))
    };
    let more = grave.len().checked_sub(MOST_FINDINGS).filter(|&more| more > 0);
    let more = more.map(|more| format!("\nThe job's log has {}.\n", words::count(more, "more finding")));
    let findings = grave.iter().take(MOST_FINDINGS).map(finding).chain(more);
    fenced(&text::closing(result)) + &findings.collect::<String>()
}
