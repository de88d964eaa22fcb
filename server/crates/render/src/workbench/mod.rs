//! The workbench: one page that holds a grammar's tables, and modules that show and run them.

mod causes;
mod example;
mod finding;
mod flat;
mod input;
mod limits;
mod packing;
mod page;
mod report;
mod tables;

use gramlens_analysis::Budget;
use gramlens_grammar::Method;
use gramlens_ide::{Document, Options, words};
use gramlens_mark::Exercise;
use serde_json::{Value, json};

use self::report::Report;
use crate::{Export, Format, Request, RequestError};

/// The same text, with only this method chosen.
fn under(document: &Document, method: Method) -> Document {
    document.with_options(Options { methods: vec![method], ..document.options.clone() })
}

pub(crate) fn export(document: &Document, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
    let format = request.format.unwrap_or(Format::Html);
    if !matches!(format, Format::Html | Format::Json) {
        return Err(RequestError::Usage(format!(
            "a report cannot be written as `{}`\nhelp: use html or json",
            format.name()
        )));
    }
    let chosen = request.method.filter(|&it| document.options.methods != [it]).map(|it| under(document, it));
    let report = Report::new(chosen.as_ref().unwrap_or(document), request, budget)?;
    let data = serde_json::to_string(&report).map_err(|error| RequestError::Refused(error.to_string()))?;
    let content = if format == Format::Json { data + "\n" } else { page::around(&data) };
    let notes = Vec::from_iter(report.shortfall());
    Ok(Export { succeeded: notes.is_empty(), notes, content, format })
}

/// `MarkingData` of page/types.d.ts.
pub(crate) fn marking(document: &Document, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
    let Request { method, rewrite: task, reveal, .. } = *request;
    let exercise = Exercise { method, task, levels: request.levels.clone(), input: None, reveal };
    let answer = request.input.as_deref().unwrap_or_default();
    let marking = gramlens_mark::mark_as_directed(document, "answer", answer, exercise, budget).map_err(|refusal| {
        RequestError::Usage(refusal.line.map(|line| format!("line {line}: ")).unwrap_or_default() + &refusal.message)
    })?;
    let mistakes = marking
        .mistakes
        .iter()
        .map(|it| json!({ "line": it.line, "message": it.message, "follows": it.follows_from.is_some() }));
    let data = json!({
        "verdict": marking.verdict(),
        "marked": words::list(marking.marked.iter().cloned(), "and", 8),
        "mistakes": mistakes.collect::<Value>(),
        "notes": marking.notes,
    });
    Ok(Export { succeeded: marking.mistakes.is_empty(), ..Export::new(data.to_string(), Format::Json) })
}
