//! The steps of a rewrite, and its result.

use gramlens_analysis::Budget;
use gramlens_ide::Document;
use gramlens_repair::{Rewrite, Rewriting};
use gramlens_rewrite::transform::Transform;
use serde_json::json;

use crate::json::JsonDocument;
use crate::table::model::{Sheet, Table};
use crate::{Export, Format, Request, RequestError};

pub fn run(
    document: &Document,
    transform: Transform,
    request: &Request,
    budget: &Budget,
) -> Result<Rewriting, RequestError> {
    let rewrite = Rewrite::new(document, transform, request.rule.as_deref(), request.levels.as_deref())
        .map_err(RequestError::Usage)?;
    if document.source.has_syntax_errors() {
        return Err(RequestError::Refused("a file with a syntax error is not rewritten".to_owned()));
    }
    gramlens_repair::rewrite(document, Rewrite { with_steps: true, ..rewrite }, budget).map_err(RequestError::Refused)
}

pub fn add_steps(sheet: &mut Sheet, transform: Transform, rewriting: &Rewriting) {
    let mut table = Table::new("rewrite-steps", ["Step", "Before", "With", "After"]);
    for (index, step) in rewriting.steps.iter().enumerate() {
        let title = format!("{}. {}", index + 1, step.action);
        table.push([title.into(), (&step.before).into(), step.parts.join("\n").into(), step.after.join("\n").into()]);
    }
    if !table.rows.is_empty() {
        sheet.heading(format!("The steps of the rewrite `{}`", transform.name()));
        sheet.table(table);
    }
}

pub fn export(document: &Document, request: &Request, format: Format, budget: &Budget) -> Result<Export, RequestError> {
    let transform = request.rewrite.ok_or(RequestError::Usage("this view needs the name of a rewrite".to_owned()))?;
    let rewriting = run(document, transform, request, budget)?;
    let export = if format == Format::Json {
        let steps = rewriting.steps.iter();
        let mut json = JsonDocument::new();
        json.field("rewrite", transform.name());
        json.list("steps", steps.map(|it| json!({ "rule": it.rule, "action": it.action, "before": it.before, "with": it.parts, "after": it.after })));
        json.field("result", &rewriting.text);
        json.export()
    } else {
        let mut sheet = Sheet::default();
        add_steps(&mut sheet, transform, &rewriting);
        sheet.heading("Result");
        sheet.lines(rewriting.text.replace("\r\n", "\n"));
        sheet.export(format, &request.title(document))?
    };
    let notes = rewriting.notes.iter().map(|note| format!("note: {note}"));
    Ok(Export {
        notes: notes.chain(rewriting.warnings.iter().map(|warning| format!("warning: {warning}"))).collect(),
        ..export
    })
}
