//! The wording of LR conflicts.

use gramlens_analysis::explain::{self, Finding, Group};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Family, Severity};

use crate::diagnostics::Effort;
use crate::{Diagnostic, Document, words};

/// One cause of conflict, with all that is known and said about it.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub group: Group,
    pub finding: Finding,
    pub diagnostic: Diagnostic,
}

/// The groups of a table of the document's LR view, in text order.
pub fn explanations(
    document: &Document,
    table: &LrTable,
    _effort: Effort,
    budget: &Budget,
) -> Result<Vec<Explanation>, Stop> {
    let view = document.view(Family::Lr);
    let explained = |group: &Group| {
        let code = if group.shift_reduce_count() > 0 { Code::ShiftReduce } else { Code::ReduceReduce };
        let message = words::lr_conflicts(group.shift_reduce_count(), group.reduce_reduce_count());
        let diagnostic = Diagnostic::new(code, Severity::Warning, view.origins.item(group.guilty[0]), message);
        let diagnostic = Diagnostic { method: Some(table.method()), conflicts: group.clashes.len(), ..diagnostic };
        Explanation { group: group.clone(), finding: Finding::unsearched(group), diagnostic }
    };
    let mut all: Vec<Explanation> = explain::groups(&view.facts, table, budget)?.iter().map(explained).collect();
    all.sort_by_key(|one| document.local(one.diagnostic.span));
    Ok(all)
}

/// A warning for each group of the table's conflicts, and the lost sentences that `effort` finds.
pub fn diagnostics(
    document: &Document,
    table: &LrTable,
    effort: Effort,
    budget: &Budget,
) -> Result<Vec<Diagnostic>, Stop> {
    Ok(explanations(document, table, effort, budget)?.into_iter().map(|one| one.diagnostic).collect())
}
