//! Findings as SARIF 2.1.0.

use std::path::{MAIN_SEPARATOR, Path};

use gramlens_grammar::{Code, Severity, Span};
use gramlens_ide::{Diagnostic, Skipped};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::CheckResult;

pub fn log(results: Vec<Value>, notifications: Vec<Value>) -> Value {
    let rules =
        Code::ALL.iter().map(|code| json!({ "id": code.name(), "shortDescription": { "text": code.summary() } }));
    let driver =
        json!({ "name": "gramlens", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Vec<_>>() });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": driver },
            "invocations": [{ "executionSuccessful": true, "toolExecutionNotifications": notifications }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

fn uri(path: &str) -> String {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let encoded = utf8_percent_encode(&path.replace(MAIN_SEPARATOR, "/"), RESERVED).to_string();
    if Path::new(path).is_absolute() { format!("file:///{}", encoded.trim_start_matches('/')) } else { encoded }
}

pub fn results(CheckResult { document, .. }: &CheckResult, diagnostics: &[&Diagnostic]) -> Vec<Value> {
    let location = |span: Span| {
        let (start, end) = (document.position(span.start), document.position(span.end));
        json!({
            "artifactLocation": { "uri": uri(&document.path) },
            "region": { "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column },
        })
    };
    let result = |diagnostic: &Diagnostic| {
        let related = diagnostic.related.iter().enumerate().map(
            |(id, one)| json!({ "id": id, "physicalLocation": location(one.span), "message": { "text": one.message } }),
        );
        json!({
            "ruleId": diagnostic.code.name(),
            "level": if diagnostic.severity <= Severity::Warning { diagnostic.severity.name() } else { "note" },
            "message": { "text": diagnostic.text() },
            "locations": [{ "physicalLocation": location(diagnostic.span) }],
            "relatedLocations": related.collect::<Vec<_>>(),
        })
    };
    diagnostics.iter().copied().map(result).collect()
}

/// What was skipped.
pub fn notifications(result: &CheckResult) -> Vec<Value> {
    let place = json!({ "physicalLocation": { "artifactLocation": { "uri": uri(&result.document.path) } } });
    let notification =
        |one: &Skipped| json!({ "level": "note", "message": { "text": one.reason }, "locations": [place] });
    result.skipped.iter().map(notification).collect()
}
