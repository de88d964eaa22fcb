//! Applying the best fix of each cause of conflict in turn.

use std::cmp::Reverse;

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Severity};
use rustc_hash::FxHashSet;

use super::allowance::Allowance;
use super::search::{Search, Standing};
use super::{Evidence, diagnose, is_of_lr};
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
    let mut mending =
        Mending { steps: Vec::new(), result: None, left: diagnose(document, budget)?, is_cut_short: false };
    let allowance = Allowance::for_file();
    // A cause that had no fix is tried again only after all others, and only if one of those was mended.
    let (mut in_vain, mut has_mended_in_round) = (FxHashSet::default(), false);
    while !allowance.is_spent() {
        let document = mending.result.as_ref().unwrap_or(document);
        let key = |it: &Diagnostic| (it.title().to_owned(), document.source.slice(it.span).to_owned());
        let is_open =
            |it: &&Diagnostic| is_conflict(it) && it.severity <= Severity::Warning && !in_vain.contains(&key(it));
        let next = mending.left.iter().filter(is_open).min_by_key(|it| (!is_of_lr(it), Reverse(it.conflicts)));
        let Some(diagnostic) = next else {
            if in_vain.is_empty() || !has_mended_in_round {
                return Ok(mending);
            }
            in_vain.clear();
            has_mended_in_round = false;
            continue;
        };
        let search =
            Search { document, diagnostics: &mending.left, budget, allowance: &allowance, is_unattended: true };
        let Some(fix) = search.fixes(diagnostic)?.into_iter().find(|fix| fix.standing == Standing::Cure) else {
            in_vain.insert(key(diagnostic));
            continue;
        };
        mending.steps.push(Step { cause: diagnostic.title().to_owned(), title: fix.title, evidence: fix.evidence });
        mending.left = diagnose(&fix.result, budget)?;
        mending.result = Some(fix.result);
        has_mended_in_round = true;
    }
    Ok(Mending { is_cut_short: true, ..mending })
}
