//! What the page asks, and the answers as JSON.

use gramlens_workspace::limits::FILE_BYTES;
use gramlens_workspace::{
    Analysis, Budget, CodeAction, Coloured, DIALECTS, Diagnostic, Effort, LEXER_EXTENSIONS, Request, RequestError, Span,
};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::offsets::Offsets;
use crate::project::{Project, SentFile};

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
pub enum Question {
    About,
    Update { files: Vec<SentFile>, method: Option<String> },
    Colours { file: usize, from: usize, to: usize },
    Diagnostics { file: usize, searches: bool },
    Hover { file: usize, offset: usize },
    Fixes { file: usize, from: usize, to: usize },
    Export { file: usize, request: Box<Request>, start: Option<String>, searches: bool },
}

pub fn answer(project: &mut Project, question: Question) -> Result<Value, String> {
    let budget = &Budget::unlimited();
    let open = |file| project.analysis(file).map(|analysis| (Offsets::new(&analysis.file().text), analysis));
    Ok(match question {
        Question::About => json!({
            "dialects": DIALECTS.iter().map(|it| json!({ "name": it.name, "extensions": it.extensions })).collect::<Value>(),
            "lexerExtensions": LEXER_EXTENSIONS,
            "mostBytes": FILE_BYTES.most,
        }),
        Question::Update { files, method } => {
            project.update(files, method.map(|name| name.parse()).transpose()?);
            Value::Null
        }
        Question::Colours { file, from, to } => {
            let (offsets, analysis) = open(file)?;
            let (from, to) = (offsets.bytes(from) as u32, offsets.bytes(to) as u32);
            let shown = analysis.colours().into_iter().filter(|it| from <= it.span.end && it.span.start <= to);
            shown.map(|piece| json!([offsets.range(piece.span), classes(piece)])).collect()
        }
        Question::Diagnostics { file, searches } => {
            let (offsets, analysis) = open(file)?;
            let checked = || Some(analysis.check(budget)?.diagnostics.clone());
            project.shown = if searches { checked() } else { analysis.first_diagnostics(budget) }.unwrap_or_default();
            let (dialect, verdict) = analysis.dialect_and_verdict(budget);
            json!({
                "diagnostics": project.shown.iter().map(|it| diagnostic(it, &offsets)).collect::<Value>(),
                "dialect": dialect,
                "verdict": verdict,
                "isGrammar": analysis.has_rules() && !analysis.is_lexer(),
            })
        }
        Question::Hover { file, offset } => {
            let (offsets, analysis) = open(file)?;
            let hover = analysis.hover(offsets.bytes(offset), &project.shown);
            json!(hover.map(|hover| json!({ "range": offsets.range(hover.span), "markdown": hover.markdown })))
        }
        Question::Fixes { file, from, to } => {
            let (offsets, analysis) = open(file)?;
            fixes(&analysis, Span::new(offsets.bytes(from), offsets.bytes(to)), &project.shown, &offsets)
        }
        Question::Export { file, request, start, searches } => {
            export(&*project.analysis(file)?, &request, start, searches)?
        }
    })
}

fn classes(Coloured { colour, traits, .. }: Coloured) -> String {
    let traits =
        [(traits.is_definition, " definition"), (traits.is_nullable, " nullable"), (traits.is_unused, " unused")];
    let traits: String = traits.into_iter().filter_map(|(holds, class)| holds.then_some(class)).collect();
    format!("{colour:?}").to_lowercase() + &traits
}

fn diagnostic(diagnostic: &Diagnostic, offsets: &Offsets) -> Value {
    json!({
        "range": offsets.range(diagnostic.span),
        "severity": diagnostic.severity.name(),
        "code": diagnostic.code.name(),
        "message": if diagnostic.has_details_in_hover() { diagnostic.title().to_owned() } else { diagnostic.text() },
    })
}

fn fixes(analysis: &Analysis, range: Span, shown: &[Diagnostic], offsets: &Offsets) -> Value {
    let touched = shown.iter().map(|it| it.span).filter(|span| span.start <= range.end && range.start <= span.end);
    let touched = Some(Vec::from_iter(touched)).filter(|spans| !spans.is_empty());
    let found = touched.and_then(|spans| analysis.quick_fixes(range, spans, &Budget::unlimited())).unwrap_or_default();
    let actions = |all: &[CodeAction]| -> Value {
        let edits = |action: &CodeAction| -> Value {
            action.edits.iter().map(|edit| json!([offsets.range(edit.span), edit.text])).collect()
        };
        all.iter().map(|action| json!({ "title": action.title, "edits": edits(action) })).collect()
    };
    json!({
        "fixes": actions(&found.actions),
        "rewrites": actions(&analysis.rewrites(range)),
        "skipped": found.skipped.map(|it| it.reason),
    })
}

fn export(analysis: &Analysis, request: &Request, start: Option<String>, searches: bool) -> Result<Value, String> {
    let variant = (start.is_some() || !searches).then(|| {
        analysis.with_options(|options| {
            (options.starts, options.effort) = (Vec::from_iter(start), (!searches).then_some(Effort::Quick));
        })
    });
    let export = variant.as_ref().unwrap_or(analysis).export_with_reading_notes(request, &Budget::unlimited());
    let export = export.map_err(|(RequestError::Usage(message) | RequestError::Refused(message))| message)?;
    Ok(json!({ "content": export.content, "extension": export.format.extensions()[0], "notes": export.notes }))
}
