//! Findings as SARIF 2.1.0.

use std::path::{MAIN_SEPARATOR, Path};

use gramlens_grammar::{Code, Severity, Span};
use gramlens_ide::{Diagnostic, Document};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

pub fn log(results: Vec<Value>) -> Value {
    let rules =
        Code::ALL.iter().map(|code| json!({ "id": code.name(), "shortDescription": { "text": code.summary() } }));
    let driver =
        json!({ "name": "gramlens", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Vec<_>>() });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints", "results": results }],
    })
}

fn uri(path: &str) -> String {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let encoded = utf8_percent_encode(&path.replace(MAIN_SEPARATOR, "/"), RESERVED).to_string();
    if Path::new(path).is_absolute() { format!("file:///{}", encoded.trim_start_matches('/')) } else { encoded }
}

pub fn results(document: &Document, found: &[Diagnostic]) -> Vec<Value> {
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
            "message": { "text": diagnostic.message },
            "locations": [{ "physicalLocation": location(diagnostic.span) }],
            "relatedLocations": related.collect::<Vec<_>>(),
        })
    };
    found.iter().map(result).collect()
}
