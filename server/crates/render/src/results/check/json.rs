//! Findings for programs.

use gramlens_grammar::Span;
use gramlens_ide::{Diagnostic, Document, summary};
use serde_json::{Value, json};

use super::{ChangeResult, CheckResult};
use crate::results::fields;

pub fn document(files: Vec<Value>) -> Value {
    json!({ "version": 1, "files": files })
}

pub fn file(result: &CheckResult) -> Value {
    let document = &*result.document;
    let first_lr = document.methods().into_iter().find(|method| method.is_lr());
    let lr = summary::lr_tables(document).find(|table| Some(table.method()) == first_lr).map(|table| {
        json!({
            "method": table.method().name(),
            "states": summary::state_count(document, table),
            "shift_reduce": table.shift_reduce_count(),
            "reduce_reduce": table.reduce_reduce_count(),
        })
    });
    let mut file = json!({
        "path": document.path,
        "dialect": document.source.dialect,
        "rules": summary::rule_count(document),
        "definitions": summary::definition_count(document),
        "ll1": summary::ll1_conflicts(document).map(|conflicts| json!({ "conflicts": conflicts })),
        "lr": lr,
        "classes": result.classes,
        "diagnostics": result.diagnostics.iter().map(|one| diagnostic(document, one)).collect::<Vec<_>>(),
        "effort": document.options.effort.name(),
        "skipped": result.skipped_json(),
    });
    if let Some(ChangeResult { old, resolved, balance }) = &result.change {
        file["resolved"] = resolved.iter().map(|one| diagnostic(old, one)).collect();
        file["baseline"] = fields::balance(balance);
    }
    file
}

fn placed(document: &Document, span: Span, message: &str) -> Value {
    let (start, end) = (document.position(span.start), document.position(span.end));
    json!({ "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column, "message": message })
}

fn diagnostic(document: &Document, diagnostic: &Diagnostic) -> Value {
    let mut value = placed(document, diagnostic.span, &diagnostic.text());
    value["code"] = diagnostic.code.name().into();
    value["severity"] = diagnostic.severity.name().into();
    value["conflicts"] = diagnostic.conflicts.into();
    value["related"] = diagnostic.related.iter().map(|one| placed(document, one.span, &one.message)).collect();
    value
}
