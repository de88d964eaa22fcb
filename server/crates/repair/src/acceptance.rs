//! The fixes that leave a conflict as it is, and stop the warning.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Family, Method};
use gramlens_ide::{Diagnostic, Document, summary, words};
use gramlens_rewrite::repair::settings;

use crate::candidate::Candidate;
use crate::search::{Fix, FixKind, Search};

/// Declares the conflicts as expected, or asks only about the family of parsers that the grammar fits.
pub fn fix(
    document: &Document,
    diagnostics: &[Diagnostic],
    diagnostic: &Diagnostic,
    budget: &Budget,
) -> Result<Option<Fix>, Stop> {
    let search = Search::new(document, diagnostics, false, budget);
    let candidate = match diagnostic.method {
        Some(method) if document.own_method().is_none() => search.other_family(method),
        _ if diagnostic.code == Code::ExpectMismatch => search.expectation(),
        method if method.is_some() && method == document.own_method() => search.expectation(),
        _ => None,
    };
    let Some(candidate) = candidate else { return Ok(None) };
    let Some(trial) = search.attempt(None, &candidate, Family::Lr)? else { return Ok(None) };
    Ok(search.is_no_worse(&trial)?.then(|| search.fix(trial, FixKind::Silences, 0, None)))
}

impl Search<'_> {
    fn other_family(&self, reported: Method) -> Option<Candidate> {
        let document = self.document;
        if document.chosen_methods().is_some() {
            return None;
        }
        let fits = |method: &Method| match method {
            Method::Ll1 => summary::is_ll1(document),
            _ => summary::lr_tables(document).all(|table| table.conflicts().is_empty()),
        };
        let other = document.methods().into_iter().filter(|&method| method != reported).find(fits)?;
        let title = format!("Report only {other}, which this grammar is");
        Some(Candidate::of_edits(title, settings::report_only(&document.source, &[other])))
    }

    fn expectation(&self) -> Option<Candidate> {
        let table = self.document.view(Family::Lr).facts.ready_lr_table(self.document.own_method()?)?;
        let (shifts, reductions) = (table.shift_reduce_count(), table.reduce_reduce_count());
        let edits = settings::expect(&self.document.source, shifts, reductions)?;
        let declarations = words::list(edits.iter().map(|edit| format!("`{}`", edit.text.trim())), "and", 2);
        let title = match shifts + reductions {
            0 => format!("Expect no conflicts, with {declarations}"),
            _ => format!(
                "Declare the file's {} as expected, with {declarations}",
                words::lr_conflicts(shifts, reductions)
            ),
        };
        Some(Candidate::of_edits(title, edits))
    }
}
