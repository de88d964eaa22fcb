//! A diagnostic for the page, with its checked fixes as diffs.

use gramlens_analysis::{Budget, Effort, Stop};
use gramlens_ide::diagnostics::{self, Checked};
use gramlens_ide::{AdvisedFix, Diagnostic, Document};
use serde::Serialize;

use super::flat::{Place, place};

/// What `check` finds.
pub fn check(document: &Document, effort: Effort, budget: &Budget) -> Result<Checked, Stop> {
    let mut found = diagnostics::all(document, effort, budget)?;
    gramlens_repair::advise(document, found.diagnostics.iter_mut(), effort.for_check(), budget)?;
    diagnostics::raise_refused(document, &mut found.diagnostics);
    Ok(found)
}

#[derive(Serialize)]
pub struct Finding {
    severity: &'static str,
    code: &'static str,
    message: String,
    place: Place,
    fixes: Vec<Fix>,
}

#[derive(Serialize)]
struct Fix {
    sentence: String,
    hunks: Vec<Vec<(char, usize, String)>>,
    edits: Vec<(Place, String)>,
}

impl Finding {
    pub fn new(document: &Document, diagnostic: &Diagnostic) -> Self {
        let fix = |AdvisedFix { sentence, edits, result }: &AdvisedFix| {
            let owned = |hunk: Vec<(char, usize, &str)>| hunk.iter().map(|it| (it.0, it.1, it.2.to_owned())).collect();
            Fix {
                sentence: sentence.clone(),
                hunks: gramlens_repair::hunks(document.text(), result).into_iter().map(owned).collect(),
                edits: edits.iter().map(|edit| (place(document, edit.span), edit.text.clone())).collect(),
            }
        };
        Self {
            severity: diagnostic.severity.name(),
            code: diagnostic.code.name(),
            // The diffs take the place of the help.
            message: if diagnostic.fixes.is_empty() { diagnostic.text() } else { diagnostic.message.clone() },
            place: place(document, diagnostic.span),
            fixes: diagnostic.fixes.iter().map(fix).collect(),
        }
    }
}
