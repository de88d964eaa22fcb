//! The search for fixes of one group of LR conflicts.

mod candidates;
mod inlining;
mod operators;

use std::sync::Arc;

use gramlens_analysis::Stop;
use gramlens_analysis::explain::{self, Cause, Group, Verdict};
use gramlens_analysis::lr::{LrTable, ResolvedAs};
use gramlens_grammar::{Family, Method};

use self::candidates::Conflicted;
use super::candidate::{Candidate, Promise};
use super::check::{Census, Loss, Witnesses};
use super::search::{Fix, Search, Standing, Trial};
use super::within_limits;
use crate::diagnostics::Effort;
use crate::explain::explanations;
use crate::{Diagnostic, Document};

/// How many edits one fix may be made of.
const MOST_STEPS: usize = 4;
/// For finding out whether a conflict of no known kind is an ambiguity.
const VERDICT_STEPS: u64 = 1_000_000;

pub fn fixes(search: &Search<'_>, diagnostic: &Diagnostic, method: Method) -> Result<Vec<Fix>, Stop> {
    let (document, budget) = (search.document, search.budget);
    let Some((table, groups)) = analysed(search, document, method)? else { return Ok(Vec::new()) };
    let is_it =
        |other: &Diagnostic| document.local(other.span) == diagnostic.span && other.title() == diagnostic.title();
    let explained = within_limits(explanations(document, table, Effort::None, budget))?.unwrap_or_default();
    let Some(group) = &explained.into_iter().find(|it| is_it(&it.diagnostic)).map(|it| it.group) else {
        return Ok(Vec::new());
    };

    let grammar = table.grammar();
    let concerned =
        group.reductions.iter().copied().chain(group.shifts.iter().map(|&item| grammar.production_of(item)));
    let witnesses = Witnesses::new(search, Family::Lr, concerned.collect());
    let judge = Judge { search, table, census: Census::new(grammar, &groups, Some(group)), witnesses };
    let is_ambiguous = group.cause == Cause::Other && is_shown_ambiguous(search, table, &groups, group)?;
    let conflicted = Conflicted { document, table, groups: &groups, group, is_ambiguous, is_left_over: false };
    let mut fixes: Vec<Fix> = Vec::new();
    for attempts in conflicted.candidates() {
        if search.is_unattended && fixes.iter().any(|fix| fix.standing == Standing::Cure) {
            break;
        }
        fixes.extend(judge.first_that_works(None, &attempts, 1)?);
    }
    Ok(fixes)
}

fn is_shown_ambiguous(search: &Search<'_>, table: &LrTable, groups: &[Group], group: &Group) -> Result<bool, Stop> {
    let facts = &search.document.view(Family::Lr).facts;
    let Some(findings) = within_limits(explain::findings(facts, table, VERDICT_STEPS, search.budget))? else {
        return Ok(false);
    };
    Ok(groups.iter().zip(findings.iter()).any(|(own, finding)| own == group && finding.verdict == Verdict::Ambiguous))
}

type Analysed<'d> = (&'d LrTable, Arc<[Group]>);

/// The table and its groups of conflicts: under `method`, or under the one that an edit has switched to.
pub fn analysed<'d>(search: &Search<'_>, document: &'d Document, method: Method) -> Result<Option<Analysed<'d>>, Stop> {
    let methods = document.methods();
    let method =
        methods.iter().copied().find(|&own| own == method).or(methods.iter().copied().max()).filter(|it| it.is_lr());
    let view = document.view(Family::Lr);
    let Some(method) = method.filter(|_| !view.origins.is_placeholder) else { return Ok(None) };
    let table = view.facts.lr_table(method, search.budget);
    search.allowance.spend_on_table(table.ok());
    within_limits(table.and_then(|table| Ok((table, explain::groups(&view.facts, table, search.budget)?))))
}

struct Judge<'a> {
    search: &'a Search<'a>,
    table: &'a LrTable,
    census: Census,
    witnesses: Witnesses<'a>,
}

impl Judge<'_> {
    fn first_that_works(
        &self,
        earlier: Option<&Trial>,
        attempts: &[Candidate<'_>],
        step: usize,
    ) -> Result<Option<Fix>, Stop> {
        for candidate in attempts {
            let Some(trial) = self.search.attempt(earlier, candidate, Family::Lr)? else { continue };
            let Some((table, groups)) = analysed(self.search, &trial.document, self.table.method())? else { continue };
            let fix = match self.census.first_unknown(table.grammar(), &groups, &trial.ancestors) {
                None => self.confirm(trial, candidate.promise)?,
                Some(group) if candidate.may_lead_on && step < MOST_STEPS => {
                    let (document, groups) = (&trial.document, &*groups);
                    let next = Conflicted { document, table, groups, group, is_ambiguous: false, is_left_over: true };
                    let mut attempts: Vec<Candidate<'_>> = next.candidates().into_iter().flatten().collect();
                    attempts.retain(|it| it.promise != Promise::RefusesChains);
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

        let may_refuse = promise == Promise::RefusesChains;
        let standing = if may_refuse { Standing::Strict } else { Standing::Cure };
        let tolerated = if may_refuse { Loss::Declared } else { Loss::None };
        Ok(match within_limits(self.witnesses.run_lr(&trial.document, [self.table, table]))? {
            Some((loss, evidence)) if loss <= tolerated => Some(search.fix(trial, standing, removed, Some(evidence))),
            _ => None,
        })
    }
}
