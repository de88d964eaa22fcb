//! The search for fixes of one group of LR conflicts.

mod candidates;
mod inlining;
mod operators;

use std::sync::Arc;

use gramlens_analysis::explain::{self, Cause, Group, Grouping, Verdict};
use gramlens_analysis::lr::{LrTable, ResolvedAs};
use gramlens_analysis::{Effort, Stop};
use gramlens_grammar::{Family, Method};
use gramlens_ide::{CauseKey, Diagnostic, Document};

use self::candidates::Conflicted;
use crate::candidate::{Candidate, Promise};
use crate::check::{KnownConflicts, Loss, TestSentences};
use crate::search::{Fix, FixKind, Search, Trial};

/// How many edits one fix may be made of.
const MOST_EDITS: usize = 4;

pub fn fixes(search: &Search<'_>, diagnostic: &Diagnostic, method: Method, fixes: &mut Vec<Fix>) -> Result<(), Stop> {
    let document = search.document;
    let Some((table, grouping)) = analysed(search, document, method)? else { return Ok(()) };
    let groups = &grouping.groups;
    search.budget.spend(groups.iter().map(|group| group.conflicts.len()).sum())?;
    let is_it = |group: &&Group| {
        group.conflicts.len() == diagnostic.conflicts
            && Some(CauseKey::of_group(table.grammar(), group)) == diagnostic.cause
    };
    let Some(group) = groups.iter().find(is_it) else { return Ok(()) };

    let grammar = table.grammar();
    let sentences = TestSentences::new(search, Family::Lr, group.productions(grammar).collect());
    let judge = Judge { search, table, known: KnownConflicts::new(grammar, groups, Some(group)), sentences };
    let is_ambiguous = group.cause == Cause::Other && is_shown_ambiguous(search, table, groups, group)?;
    let conflicted = Conflicted { document, table, groups, group, is_ambiguous, is_left_over: false };
    for attempts in conflicted.candidates() {
        if search.is_unattended && fixes.iter().any(|fix| fix.kind == FixKind::RemovesCause) {
            break;
        }
        fixes.extend(judge.first_that_works(None, &attempts, 1)?);
    }
    Ok(())
}

/// By the verdict that `check` gives, which is most often known already.
fn is_shown_ambiguous(search: &Search<'_>, table: &LrTable, groups: &[Group], group: &Group) -> Result<bool, Stop> {
    let (facts, allowance) = (&search.document.view(Family::Lr).facts, Effort::Normal.for_check());
    let Some(findings) = search.finished(explain::findings(facts, table, allowance, search.budget))? else {
        return Ok(false);
    };
    Ok(groups.iter().zip(findings.iter()).any(|(own, finding)| own == group && finding.verdict == Verdict::Ambiguous))
}

type Analysed<'d> = (&'d LrTable, Arc<Grouping>);

/// The table and its groups of conflicts: under `method`, or under the one that an edit has switched to.
pub fn analysed<'d>(search: &Search<'_>, document: &'d Document, method: Method) -> Result<Option<Analysed<'d>>, Stop> {
    let methods = document.methods();
    let method =
        methods.iter().copied().find(|&own| own == method).or(methods.iter().copied().max()).filter(|it| it.is_lr());
    let view = document.view(Family::Lr);
    let Some(method) = method.filter(|_| !view.origins.is_placeholder) else { return Ok(None) };
    let table = view.facts.lr_table(method, search.budget);
    search.finished(table.and_then(|table| Ok((table, explain::groups(&view.facts, table, search.budget)?))))
}

struct Judge<'a> {
    search: &'a Search<'a>,
    table: &'a LrTable,
    known: KnownConflicts,
    sentences: TestSentences<'a>,
}

impl Judge<'_> {
    fn first_that_works(
        &self,
        earlier: Option<&Trial>,
        attempts: &[Candidate],
        step: usize,
    ) -> Result<Option<Fix>, Stop> {
        for candidate in attempts {
            let Some(trial) = self.search.attempt(earlier, candidate, Family::Lr)? else { continue };
            let Some((table, grouping)) = analysed(self.search, &trial.document, self.table.method())? else {
                continue;
            };
            let fix = match self.known.first_unknown(table.grammar(), &grouping.groups, &trial.ancestors) {
                None => self.confirm(trial, candidate.promise)?,
                Some(group) if candidate.may_need_more && step < MOST_EDITS => {
                    let (document, groups) = (&trial.document, &grouping.groups);
                    let next = Conflicted { document, table, groups, group, is_ambiguous: false, is_left_over: true };
                    let mut attempts: Vec<Candidate> = next.candidates().into_iter().flatten().collect();
                    attempts.retain(|it| it.promise != Promise::RejectsChains);
                    self.first_that_works(Some(&trial), &attempts, step + 1)?
                }
                Some(_) => None,
            };
            if fix.is_some() {
                return Ok(fix);
            }
        }
        Ok(None)
    }

    /// The group is gone and no conflict is new. It remains to see that nothing else went wrong.
    fn confirm(&self, mut trial: Trial, promise: Promise) -> Result<Option<Fix>, Stop> {
        let search = self.search;
        search.lower_expectation(&mut trial)?;
        let Some((table, _)) = analysed(search, &trial.document, self.table.method())? else { return Ok(None) };
        let removed = self.table.conflict_count().saturating_sub(table.conflict_count());
        let not_shifted =
            |table: &LrTable| table.resolved().iter().filter(|it| it.resolved_as != ResolvedAs::Shift).count();
        let is_another_parser = promise == Promise::SameParser && not_shifted(table) > not_shifted(self.table);
        if removed == 0 || is_another_parser || !search.is_no_worse(&trial)? {
            return Ok(None);
        }

        let may_reject = promise == Promise::RejectsChains;
        let kind = if may_reject { FixKind::Restricts } else { FixKind::RemovesCause };
        let tolerated = if may_reject { Loss::Declared } else { Loss::None };
        Ok(match search.finished(self.sentences.run_lr(&trial.document, [self.table, table]))? {
            Some((loss, evidence)) if loss <= tolerated => Some(search.fix(trial, kind, removed, Some(evidence))),
            _ => None,
        })
    }
}
