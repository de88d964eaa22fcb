//! The findings that fixes are sought for: all of a file's, or the conflicts that a change brought.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Span};
use gramlens_ide::{Diagnostic, Document};

use crate::blame::{Baseline, Change};
use crate::restoration::Restoration;

#[derive(Clone)]
pub struct Target<'a> {
    pub diagnostic: Diagnostic,
    /// The code and the place under which the user sees it.
    pub shown_as: (Code, Span),
    pub restoration: Option<Restoration<'a>>,
}

impl From<&Diagnostic> for Target<'_> {
    fn from(diagnostic: &Diagnostic) -> Self {
        Self { diagnostic: diagnostic.clone(), shown_as: (diagnostic.code, diagnostic.span), restoration: None }
    }
}

/// `all` are the document's diagnostics.
pub fn targets<'a>(
    document: &Document,
    all: &[Diagnostic],
    baseline: Option<&'a Baseline>,
    budget: &Budget,
) -> Result<Vec<Target<'a>>, Stop> {
    let Some(baseline) = baseline else { return Ok(all.iter().map(Target::from).collect()) };
    let (change, mut targets) = (Change::new(baseline, document, budget)?, Vec::new());
    for culprit in change.unsearched_culprits(document.options.effort.for_check(), budget)?.all {
        let restoration = culprit.restoration.clone().map(|candidate| Restoration { baseline, candidate });
        targets.extend(culprit.causes.iter().map(|cause| Target {
            diagnostic: cause.diagnostic.clone(),
            shown_as: (cause.diagnostic.code, culprit.span()),
            restoration: restoration.clone(),
        }));
    }
    Ok(targets)
}
