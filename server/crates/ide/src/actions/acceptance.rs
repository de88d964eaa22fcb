//! The fixes that leave a conflict as it is, and stop the warning.

use gramlens_analysis::Stop;
use gramlens_grammar::{Code, Family, Method};
use gramlens_rewrite::repair::settings;

use super::allowance::Allowance;
use super::candidate::Candidate;
use super::search::{Fix, Search, Standing};
use crate::{Diagnostic, summary, words};

impl Search<'_> {
    /// Declares the conflicts as meant, or asks only about the family of parsers that the grammar fits.
    pub(super) fn acceptance(&self, diagnostic: &Diagnostic) -> Result<Option<Fix>, Stop> {
        let candidate = match diagnostic.method {
            Some(method) if self.document.own_method().is_none() => self.other_family(method),
            _ if diagnostic.code == Code::ExpectMismatch => self.expectation(),
            method if method.is_some() && method == self.document.own_method() => self.expectation(),
            _ => None,
        };
        let Some(candidate) = candidate else { return Ok(None) };
        // The grammar stays the same, so this needs none of the allowance.
        let free = Search { allowance: &Allowance::for_request(), ..*self };
        let Some(trial) = free.attempt(None, &candidate, Family::Lr)? else { return Ok(None) };
        Ok(self.is_no_worse(&trial)?.then(|| self.fix(trial, Standing::Acceptance, 0, None)))
    }

    fn other_family(&self, reported: Method) -> Option<Candidate<'static>> {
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

    fn expectation(&self) -> Option<Candidate<'static>> {
        let table = self.document.view(Family::Lr).facts.ready_lr_table(self.document.own_method()?)?;
        let (shifts, reductions) = (table.shift_reduce_count(), table.reduce_reduce_count());
        let edits = settings::expect(&self.document.source, shifts, reductions)?;
        let declarations = words::list(edits.iter().map(|edit| format!("`{}`", edit.text.trim())), "and", 2);
        let title = match shifts + reductions {
            0 => format!("Expect no conflicts, with {declarations}"),
            _ => format!("Accept the file's {} as meant, with {declarations}", words::lr_conflicts(shifts, reductions)),
        };
        Some(Candidate::of_edits(title, edits))
    }
}
