//! Findings as the workflow commands of GitHub Actions.

use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, Skipped};

use super::CheckResult;

fn escaped(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

pub fn file(CheckResult { document, skipped, .. }: &CheckResult, diagnostics: &[&Diagnostic]) -> String {
    let path = escaped(&document.path).replace(':', "%3A").replace(',', "%2C");
    let command = |diagnostic: &Diagnostic| {
        let level = match diagnostic.severity {
            Severity::Error | Severity::Warning => diagnostic.severity.name(),
            Severity::Information | Severity::Hint => "notice",
        };
        let (start, end) = (document.position(diagnostic.span.start), document.position(diagnostic.span.end));
        // GitHub takes columns only within one line.
        let columns = if start.line == end.line {
            format!(",col={},endColumn={}", start.column, end.column)
        } else {
            String::new()
        };
        // A job's log shows only the text.
        let text = format!("{}:{}: {}", document.path, start.line, diagnostic.text());
        let (code, message) = (diagnostic.code.name(), escaped(&text));
        format!("::{level} file={path},line={},endLine={}{columns},title={code}::{message}\n", start.line, end.line)
    };
    let notice = |one: &Skipped| {
        format!("::notice file={path},title=skipped::{}\n", escaped(&format!("{}: {}", document.path, one.reason)))
    };
    diagnostics.iter().copied().map(command).chain(skipped.iter().map(notice)).collect()
}
