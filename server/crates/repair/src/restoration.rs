//! The fix that an older version suggests: to declare a precedence or a method as that did.

use gramlens_analysis::Stop;
use gramlens_grammar::{Family, Severity};
use gramlens_ide::{Diagnostic, diagnostics};

use crate::blame::{Baseline, Change, count};
use crate::candidate::{Candidate, IfUnsafe};
use crate::lr::analysed;
use crate::search::{Evidence, Fix, FixKind, Search, Trial};

#[derive(Clone)]
pub struct Restoration<'a> {
    pub baseline: &'a Baseline,
    pub candidate: Candidate,
}

pub struct Restored {
    pub trial: Trial,
    removed: usize,
    /// No edit is left, so the grammar is the old one.
    is_whole: bool,
}

impl Restoration<'_> {
    /// `None` unless it takes an edit back, removes a new conflict, and makes no error.
    pub fn attempt(&self, search: &Search<'_>) -> Result<Option<Restored>, Stop> {
        let Some(mut trial) = search.attempt(None, &self.candidate, Family::Lr)? else { return Ok(None) };
        search.lower_expectation(&mut trial)?;
        let before = Change::new(self.baseline, search.document, search.budget)?;
        let after = Change::new(self.baseline, &trial.document, search.budget)?;
        let errors = |all: &[Diagnostic]| all.iter().filter(|it| it.severity == Severity::Error).count();
        let removed = count(before.added()).saturating_sub(count(after.added()));
        let works = removed > 0
            && after.edit_count() < before.edit_count()
            && after.uncompared().next().is_none()
            && errors(&diagnostics::unabridged(&trial.document, search.budget)?) <= errors(search.diagnostics);
        let is_whole = after.edit_count() == 0;
        drop(after);
        Ok(works.then_some(Restored { trial, removed, is_whole }))
    }

    /// The sentences that it loses were lost before, so only the inputs outside the conflicts are compared.
    pub fn fix(&self, search: &Search<'_>) -> Result<Option<Fix>, Stop> {
        let Some(Restored { mut trial, removed, is_whole }) = self.attempt(search)? else { return Ok(None) };
        let mut evidence = Evidence::OldGrammar;
        if !is_whole {
            let method = search.document.lr_method();
            let tables = analysed(search, search.document, method)?.zip(analysed(search, &trial.document, method)?);
            let Some(((old, _), (new, _))) = tables else { return Ok(None) };
            match search.change_outside_conflicts(&trial, [old, new])? {
                Ok(is_proved) => evidence = Evidence::OldDeclarations { is_proved },
                Err(hazard) => (trial.hazard, trial.if_unsafe) = (Some(hazard), IfUnsafe::Offer),
            }
        }
        Ok(match trial.hazard {
            None => Some(search.fix(trial, FixKind::Safe, removed, Some(evidence))),
            Some(_) => (!search.is_unattended).then(|| search.fix(trial, FixKind::Unsafe, removed, None)),
        })
    }
}
