//! The workbench: one page that holds a grammar's tables, and scripts that show and run them.

mod causes;
mod flat;
mod input;
mod lexer;
mod limits;
mod packing;
mod page;
mod report;
mod tables;

use gramlens_analysis::Budget;
use gramlens_grammar::Method;
use gramlens_ide::{Document, Options};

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
    let chosen = request.method.map(|method| under(document, method));
    let report = Report::new(chosen.as_ref().unwrap_or(document), budget)?;
    let data = serde_json::to_string(&report).map_err(|error| RequestError::Refused(error.to_string()))?;
    let content = if format == Format::Json { data + "\n" } else { page::around(&data) };
    let notes = Vec::from_iter(report.shortfall());
    Ok(Export { succeeded: notes.is_empty(), notes, content, format })
}
