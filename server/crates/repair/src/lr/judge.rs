//! Tries candidates, several edits deep, and tells the safe from the unsafe.

use std::cell::RefCell;
use std::sync::Arc;

use gramlens_analysis::Stop;
use gramlens_analysis::behaviour::Input;
use gramlens_analysis::explain::{self, Cause, Grouping};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{LrParser, Parser};
use gramlens_grammar::{Family, Method, Production, Symbol};
use gramlens_ide::Document;

use super::candidates::{Approach, Conflicted};
use super::solver::Solver;
use crate::candidate::{Candidate, IfUnsafe};
use crate::check::{KnownConflicts, LostSentences, lost_lr_sentences};
use crate::compare::wording;
use crate::operation::Operation;
use crate::search::{Evidence, Fix, FixKind, Search, Trial};

/// How many edits one fix may be made of.
const MOST_EDITS: usize = 4;
/// How often an order of precedence is corrected by the sentences that it loses.
const MOST_ROUNDS: usize = 12;
/// An approach leaves one in so many of the steps to those after it.
const KEPT_FOR_LATER: u64 = 3;

pub type Analysed<'d> = (&'d LrTable, Arc<Grouping>);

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

fn is_safe(fix: &Fix) -> bool {
    fix.kind == FixKind::Safe
}

/// A safe fix, or else the first.
fn better(first: Option<Fix>, second: Option<Fix>) -> Option<Fix> {
    if first.as_ref().is_some_and(is_safe) || !second.as_ref().is_some_and(is_safe) { first.or(second) } else { second }
}

/// Adds the best fix of each approach. `suspects` are sentences that the parser is known to lose. With `goes_on`, the
/// general approaches follow these; they are only worked out when their turn has come.
pub fn find(
    search: &Search<'_>,
    conflicted: &Conflicted<'_>,
    (mut approaches, mut goes_on): (Vec<Approach>, bool),
    suspects: Vec<Input>,
    fixes: &mut Vec<Fix>,
) -> Result<(), Stop> {
    let (&Conflicted { table, groups, group, .. }, grammar) = (conflicted, conflicted.table.grammar());
    let (known, suspects) = (&KnownConflicts::new(grammar, groups, Some(group)), &suspects.into());
    let concerned: &[Production] = &Vec::from_iter(group.productions(grammar));
    let is_of_use = |it: &Approach| {
        it.solves_from.is_some() || it.attempts.iter().any(|it| !search.is_unattended || it.hazard.is_none())
    };
    for index in 0.. {
        if index == approaches.len() && std::mem::take(&mut goes_on) {
            approaches.extend(conflicted.general_approaches(&approaches, search.budget)?);
        }
        let approach = match approaches.get(index) {
            Some(approach) if is_of_use(approach) => approach,
            Some(_) => continue,
            None => break,
        };
        // One that goes deep must not starve those after it.
        let is_last =
            !(goes_on && conflicted.grammar().scoped.is_none() || approaches[index + 1..].iter().any(is_of_use));
        let kept = if is_last { 0 } else { search.budget.steps_left() / KEPT_FOR_LATER };
        let budget = &search.budget.share(search.budget.steps_left() - kept);
        let own = &Search::new(search.document, search.diagnostics, search.is_unattended, budget);
        let fix = search
            .finished(Judge { search: own, table, known, concerned, suspects }.follow(None, conflicted, approach, 1))?;
        search.has_given_up.set(search.has_given_up.get() || own.has_given_up.get());
        search.has_outgrown.set(search.has_outgrown.get() || own.has_outgrown.get());
        fixes.extend(fix.flatten().filter(|fix| fixes.iter().all(|earlier| earlier.edits != fix.edits)));
        if search.is_unattended && !fixes.is_empty() {
            break;
        }
    }
    Ok(())
}

struct Judge<'a> {
    search: &'a Search<'a>,
    table: &'a LrTable,
    known: &'a KnownConflicts,
    /// The productions that take part in the conflict.
    concerned: &'a [Production],
    /// Sentences that some parser lost, on which each further one is run first.
    suspects: &'a RefCell<Vec<Input>>,
}

impl Judge<'_> {
    fn follow(
        &self,
        earlier: Option<&Trial>,
        conflicted: &Conflicted<'_>,
        approach: &Approach,
        step: usize,
    ) -> Result<Option<Fix>, Stop> {
        let mut best = None;
        for candidate in &approach.attempts {
            if best.is_some() && candidate.hazard.is_some() {
                continue;
            }
            best = better(best, self.try_candidate(earlier, candidate, step)?.0);
            if best.as_ref().is_some_and(is_safe) {
                return Ok(best);
            }
        }
        let Some(wanted) = &approach.solves_from else { return Ok(best) };
        let planned = wanted.as_ref().map(|plan| self.search.attempt(earlier, plan, Family::Lr)).transpose()?.flatten();
        let mut solver = Solver::new(conflicted, planned.as_ref().map(|it| it.document.view(Family::Lr).grammar()));
        for _ in 0..MOST_ROUNDS {
            let tried = solver
                .next(self.search.budget)
                .and_then(|next| next.map(|it| self.try_candidate(earlier, &it, step)).transpose());
            let Some(Some((fix, lost))) = self.search.finished(tried)? else { break };
            // Where no custom says what the order is, one that keeps more inputs is the better.
            let avoidable = if approach.is_customary { &[][..] } else { &lost.by_old_precedence };
            if avoidable.is_empty() && fix.as_ref().is_some_and(is_safe) {
                return Ok(fix);
            }
            best = better(best, fix);
            let lessons = if lost.found.is_empty() { avoidable } else { &lost.found };
            if self.search.finished(solver.learn(self.table.grammar(), lessons, self.search.budget))? != Some(true) {
                break;
            }
        }
        Ok(best)
    }

    /// Also gives the sentences that it loses.
    fn try_candidate(
        &self,
        earlier: Option<&Trial>,
        candidate: &Candidate,
        step: usize,
    ) -> Result<(Option<Fix>, LostSentences), Stop> {
        let Some(trial) = self.search.attempt(earlier, candidate, Family::Lr)? else {
            return Ok((None, LostSentences::default()));
        };
        let Some((table, grouping)) = analysed(self.search, &trial.document, self.table.method())? else {
            return Ok((None, LostSentences::default()));
        };
        let Some(group) = self.known.first_unknown(table.grammar(), &grouping.groups, &trial.ancestors) else {
            if table.conflict_count() >= self.table.conflict_count() {
                return Ok((None, LostSentences::default()));
            }
            if trial.hazard.is_some() {
                return Ok((self.confirm(trial, &LostSentences::default())?, LostSentences::default()));
            }
            let lost = lost_lr_sentences(
                self.search,
                &trial.document,
                [self.table, table],
                self.concerned,
                &self.suspects.borrow(),
            )?;
            let mut suspects = self.suspects.borrow_mut();
            let fresh: Vec<Input> = lost.found.iter().filter(|it| !suspects.contains(it)).cloned().collect();
            suspects.extend(fresh);
            return Ok((self.confirm(trial, &lost)?, lost));
        };
        let mut best = None;
        // An action that still decides too early is moved further by the next candidate.
        let is_too_short = matches!(
            (&candidate.operations[..], group.cause),
            ([Operation::PostponeActions { .. }], Cause::MidRuleAction { .. })
        );
        if candidate.may_need_more && step < MOST_EDITS && !is_too_short {
            let next = Conflicted {
                document: &trial.document,
                table,
                groups: &grouping.groups,
                group,
                is_left_over: true,
                is_ambiguous: false,
            };
            for approach in next.approaches(self.search.budget)? {
                best = better(best, self.follow(Some(&trial), &next, &approach, step + 1)?);
                if best.as_ref().is_some_and(is_safe) {
                    break;
                }
            }
        }
        Ok((best, LostSentences::default()))
    }

    /// The group is gone and no conflict is new. It remains to see what else has changed.
    fn confirm(&self, mut trial: Trial, lost: &LostSentences) -> Result<Option<Fix>, Stop> {
        let (search, grammar) = (self.search, self.table.grammar());
        let is_unwanted =
            |trial: &Trial| trial.hazard.is_some() && (search.is_unattended || trial.if_unsafe == IfUnsafe::Drop);
        let shown =
            |input: &Input| wording::shown(&input.tokens.iter().map(|&token| grammar.name(token)).collect::<Vec<_>>());
        let as_with = |(token, input): &(Symbol, Input)| {
            format!("it rejects `{}`, as it does with `{}`", shown(input), grammar.name(*token))
        };
        trial.caveats.extend(lost.as_with.as_ref().filter(|_| lost.found.is_empty()).map(as_with));
        if let Some(input) = lost.found.first() {
            let sentence = shown(input);
            let was_accepted = LrParser::new(self.table, input.entry).accepts(&input.tokens, search.budget)?;
            trial.hazard =
                Some(format!("the parser {} rejects `{sentence}`", if was_accepted { "then" } else { "still" }));
        }
        if is_unwanted(&trial) {
            return Ok(None);
        }
        search.lower_expectation(&mut trial)?;
        let Some((table, _)) = analysed(search, &trial.document, self.table.method())? else { return Ok(None) };
        if !search.is_no_worse(&trial)? {
            return Ok(None);
        }
        let removed = self.table.conflict_count().saturating_sub(table.conflict_count());
        if trial.hazard.is_none() {
            match search.change_outside_conflicts(&trial, [self.table, table])? {
                // The rules are the same, so only an action that some input needs can be gone.
                Ok(false) if grammar.scoped.is_some() => {
                    trial.hazard = Some("it also changes what the parser does outside this conflict".to_owned());
                }
                Ok(is_proved) => {
                    let evidence = Evidence::Tested { is_proved: Some(is_proved), sentences: lost.tried };
                    return Ok(Some(search.fix(trial, FixKind::Safe, removed, Some(evidence))));
                }
                Err(hazard) => trial.hazard = Some(hazard),
            }
        }
        Ok((!is_unwanted(&trial)).then(|| search.fix(trial, FixKind::Unsafe, removed, None)))
    }
}
