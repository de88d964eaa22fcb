//! Quick fixes and rewrites for a place in the text, and the same for a whole file.

mod acceptance;
mod allowance;
mod candidate;
mod check;
pub mod compare;
mod lints;
mod ll;
mod lr;
pub mod mend;
mod rewrites;
mod rewriting;
mod search;

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::source::Rule;
use gramlens_grammar::{Code, Source, Span};

use self::allowance::Allowance;
pub use self::check::Evidence;
pub use self::rewrites::rewrites;
pub use self::rewriting::{Rewriting, rewrite};
use self::search::{Search, Standing};
use crate::diagnostics::{self, Effort};
use crate::{Diagnostic, Document, TextEdit};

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
    let all = diagnose(document, budget)?;
    let mut touched: Vec<_> =
        all.iter().filter(|it| it.span.start <= range.end && range.start <= it.span.end).collect();
    touched.sort_by_key(|it| (it.severity, it.span != range, !is_of_lr(it)));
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

/// All diagnostics, without the search for examples.
fn diagnose(document: &Document, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    diagnostics::all(document, Effort::None, budget).ok_or(Stop::Cancelled)
}

/// Only cancelling ends a search. Work that ends at a limit just gives nothing.
fn within_limits<T>(outcome: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match outcome {
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        outcome => Ok(outcome.ok()),
    }
}

fn is_of_lr(diagnostic: &Diagnostic) -> bool {
    diagnostic.method.is_some_and(|method| method.is_lr())
}

fn rule_at(source: &Source, offset: u32) -> Option<&Rule> {
    source.own_rules().filter(|rule| rule.span.touches(offset as usize)).last()
}

/// `+` for the token `'+'`.
fn without_quotes(name: &str) -> &str {
    name.strip_prefix(['\'', '"'])
        .and_then(|rest| rest.strip_suffix(['\'', '"']))
        .filter(|it| !it.is_empty())
        .unwrap_or(name)
}
