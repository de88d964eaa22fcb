//! Applying the best fix of each cause of conflict in turn.

use std::cmp::Reverse;

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Severity};
use rustc_hash::FxHashSet;

use super::Evidence;
use super::search::{Allowance, Search, Standing};
use crate::diagnostics::{self, Effort};
use crate::{Diagnostic, Document};

pub struct Step {
    /// The first line of the diagnostic.
    pub cause: String,
    pub title: String,
    pub evidence: Option<Evidence>,
}

pub struct Mending {
    pub steps: Vec<Step>,
    /// `None` if nothing was changed.
    pub result: Option<Document>,
    /// The diagnostics of the result.
    pub left: Vec<Diagnostic>,
    /// The search ended at its limit, so that another may find more.
    pub is_cut_short: bool,
}

pub fn is_conflict(diagnostic: &Diagnostic) -> bool {
    use Code::{FirstFollow, LeftRecursion, PairwiseDisjointness, ReduceReduce, ShiftReduce};
    matches!(diagnostic.code, ShiftReduce | ReduceReduce | LeftRecursion | PairwiseDisjointness | FirstFollow)
}

/// Conflicts that are only information stay: they are expected, or concern a kind of parser that nobody asked for.
pub fn mend(document: &Document, budget: &Budget) -> Result<Mending, Stop> {
    let all = |document: &Document| diagnostics::all(document, Effort::None, budget).ok_or(Stop::Cancelled);
    let mut mending = Mending { steps: Vec::new(), result: None, left: all(document)?, is_cut_short: false };
    let allowance = Allowance::for_file();
    // A cause that had no fix is tried again only after all others, and only if one of those was mended.
    let (mut in_vain, mut steps_before_round) = (FxHashSet::default(), 0);
    while !allowance.is_spent() {
        let document = mending.result.as_ref().unwrap_or(document);
        let key = |it: &Diagnostic| (it.title().to_owned(), document.source.slice(it.span).to_owned());
        let open = mending
            .left
            .iter()
            .filter(|it| is_conflict(it) && it.severity <= Severity::Warning && !in_vain.contains(&key(it)));
        let Some(diagnostic) =
            open.min_by_key(|it| (!it.method.is_some_and(|method| method.is_lr()), Reverse(it.conflicts)))
        else {
            if in_vain.is_empty()
                || std::mem::replace(&mut steps_before_round, mending.steps.len()) == mending.steps.len()
            {
                return Ok(mending);
            }
            in_vain.clear();
            continue;
        };
        let search =
            Search { document, diagnostics: &mending.left, budget, allowance: &allowance, is_unattended: true };
        match search.fixes(diagnostic)?.into_iter().find(|fix| fix.standing == Standing::Cure) {
            Some(fix) => {
                mending.steps.push(Step {
                    cause: diagnostic.title().to_owned(),
                    title: fix.title,
                    evidence: fix.evidence,
                });
                mending.left = all(&fix.result)?;
                mending.result = Some(fix.result);
            }
            None => _ = in_vain.insert(key(diagnostic)),
        }
    }
    Ok(Mending { is_cut_short: true, ..mending })
}
