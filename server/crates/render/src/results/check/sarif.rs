//! Findings as SARIF 2.1.0.

use std::hash::Hasher;
use std::path::{MAIN_SEPARATOR, Path};

use fnv::FnvHasher;
use gramlens_grammar::{Code, Method, Severity, Span};
use gramlens_ide::{Diagnostic, Document, Skipped};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{CheckResult, rules};

pub fn log(results: Vec<Value>, notifications: Vec<Value>) -> Value {
    let rule = |&code: &Code| {
        let (more, help) = rules::description(code);
        json!({
            "id": code.name(),
            "shortDescription": message(code.summary()),
            "fullDescription": message(&format!("{} {more}", code.summary())),
            "help": message(help),
        })
    };
    let rules = Code::ALL.iter().map(rule);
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

/// A single brace would begin a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

/// What a finding is known by while the file changes around it: no place, and no wording. It is FNV-1a, since that
/// is the same on every machine and in every release.
fn identity(document: &Document, diagnostic: &Diagnostic) -> u64 {
    let (source, span, mut hasher) = (&document.source, diagnostic.span, FnvHasher::default());
    let rule = source.rules.iter().find(|rule| rule.span.start <= span.start && span.start < rule.span.end);
    let file = document.path.rsplit(['/', '\\']).next().unwrap_or_default();
    let names = [
        file,
        diagnostic.code.name(),
        diagnostic.method.map_or("", Method::name),
        rule.map_or("", |it| &source.name(it.name).text),
    ];
    for word in names.into_iter().chain(source.slice(span).split_whitespace()) {
        hasher.write(word.as_bytes());
        hasher.write_u8(0);
    }
    hasher.finish()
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
    let mut seen: FxHashMap<u64, usize> = FxHashMap::default();
    let result = |diagnostic: &Diagnostic| {
        let identity = identity(document, diagnostic);
        let occurrence = seen.entry(identity).and_modify(|count| *count += 1).or_insert(1);
        let related = diagnostic.related.iter().enumerate().map(
            |(id, one)| json!({ "id": id, "physicalLocation": location(one.span), "message": message(&one.message) }),
        );
        json!({
            "ruleId": diagnostic.code.name(),
            "ruleIndex": diagnostic.code as usize,
            "level": if diagnostic.severity <= Severity::Warning { diagnostic.severity.name() } else { "note" },
            "message": message(&diagnostic.text()),
            "partialFingerprints": { "gramlensFinding/v1": format!("{identity:016x}:{occurrence}") },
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
        |one: &Skipped| json!({ "level": "note", "message": message(&one.reason), "locations": [place] });
    result.skipped.iter().map(notification).collect()
}
