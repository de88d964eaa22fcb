//! Quick fixes and rewrites for a place in the text, and the same for a whole file.

mod candidate;
mod check;
pub mod compare;
mod lints;
mod ll;
mod lr;
mod lr_candidates;
pub mod mend;
mod rewrites;
mod search;

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Span};

pub use self::check::Evidence;
pub use self::rewrites::{Rewriting, rewrite, rewrites};
use self::search::{Allowance, Search, Standing};
use crate::diagnostics::{self, Effort};
use crate::{Document, TextEdit};

/// A selection may touch very many diagnostics; only the first get their fixes.
const MOST_DIAGNOSTICS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    /// Mends the diagnostic with this code and span.
    QuickFix(Code, Span),
    Rewrite,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeAction {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<TextEdit>,
    /// The best fix of its diagnostic.
    pub is_preferred: bool,
}

/// The checked fixes of the diagnostics that touch `range`, the best first.
pub fn quick_fixes(document: &Document, range: Span, budget: &Budget) -> Result<Vec<CodeAction>, Stop> {
    let all = diagnostics::all(document, Effort::None, budget).ok_or(Stop::Cancelled)?;
    let mut touched: Vec<_> =
        all.iter().filter(|it| it.span.start <= range.end && range.start <= it.span.end).collect();
    touched.sort_by_key(|it| (it.severity, it.span != range, !it.method.is_some_and(|method| method.is_lr())));
    let allowance = Allowance::for_request();
    let search = Search { document, diagnostics: &all, budget, allowance: &allowance, is_unattended: false };
    let mut found: Vec<(Standing, CodeAction)> = Vec::new();
    for diagnostic in touched.into_iter().take(MOST_DIAGNOSTICS) {
        for (position, fix) in search.fixes(diagnostic)?.into_iter().enumerate() {
            if found.iter().all(|(_, earlier)| earlier.edits != fix.edits) {
                let kind = ActionKind::QuickFix(diagnostic.code, diagnostic.span);
                let is_preferred = position == 0 && fix.standing == Standing::Cure;
                found.push((fix.standing, CodeAction { title: fix.title, kind, edits: fix.edits, is_preferred }));
            }
        }
    }
    found.sort_by_key(|(standing, _)| *standing);
    Ok(found.into_iter().map(|(_, action)| action).collect())
}
