//! What a change brought and what it resolved, as `check`, an editor and `explain` say it.

use std::sync::Arc;

use gramlens_analysis::{Allowance, Budget, Effort, Stop, side_by_side};
use gramlens_grammar::{Code, Family, Method, Severity};
use gramlens_ide::diagnostics::{self, Checked};
use gramlens_ide::report::Report;
use gramlens_ide::{Diagnostic, Document, Skipped, SkippedAnalysis, TableConflict, words};
use rustc_hash::FxHashSet;

use crate::advice::{advise, help};
use crate::blame::{Baseline, Change, Culprit, Message, count, explanations};
use crate::restoration::Restoration;
use crate::search::Search;

/// So many guilty edits get a counterexample and a fix.
const MOST_SEARCHED: usize = 20;

/// The conflicts that came and went, without those of a kind of parser that nobody asked for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Balance {
    pub since: String,
    pub added: usize,
    pub resolved: usize,
}

impl Balance {
    /// For a status bar: `+8 conflicts since HEAD`.
    pub fn short(&self) -> Option<String> {
        let counts = match (self.added, self.resolved) {
            (0, 0) => return None,
            (added, 0) => format!("+{}", words::count(added, "conflict")),
            (0, resolved) => format!("−{}", words::count(resolved, "conflict")),
            (added, resolved) => format!("+{added} −{resolved} conflicts"),
        };
        Some(format!("{counts} since {}", self.since))
    }
}

#[derive(Debug)]
pub struct Review {
    /// In text order.
    pub brought: Checked,
    /// Findings of the old version, at their places in it.
    pub resolved: Vec<Diagnostic>,
    pub balance: Balance,
}

fn is_grave(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity <= Severity::Warning
}

/// All findings that only one of the two versions has.
pub fn review(document: &Document, baseline: &Baseline, budget: &Budget) -> Result<Review, Stop> {
    let (old, allowance) = (&*baseline.document, document.options.effort.for_check());
    if !baseline.has_rules() {
        return review_of_new_file(document, baseline, budget);
    }
    let is_untouched = Arc::ptr_eq(&old.view(Family::Lr).facts, &document.view(Family::Lr).facts);
    let lost_sentences = if is_untouched { 0 } else { allowance.lost_sentences };
    // The old conflicts get no search, so that the new ones have all the steps.
    let (light, other_budget) = (Allowance { lr_conflicts: 0, lost_sentences, ..allowance }, budget.share(u64::MAX));
    let (before, after) = side_by_side(
        !is_untouched && !document.is_small(Family::Lr),
        || diagnostics::unsilenced(old, Allowance { ll_conflicts: 0, ..light }, &other_budget),
        || diagnostics::unsilenced(document, light, budget),
    );
    let (before, Checked { diagnostics: after, mut skipped }) = (before?.diagnostics, after?);
    let change = Change::new(baseline, document, budget)?;
    let culprits = change.culprits(&after, allowance, budget)?;
    let mut diagnostics = messages(&change, &culprits.all, &after, allowance, budget, &mut skipped)?;
    skipped.extend(culprits.skipped.into_iter().chain(doubts(&change)));
    let [gone, come] = change.other_findings(&before, &after);
    for finding in come {
        match culprits.all.iter().position(|culprit| follows_from(document, finding, culprit)) {
            Some(culprit) if finding.severity >= diagnostics[culprit].severity => {
                diagnostics[culprit].add_note(finding.title())
            }
            _ => diagnostics.push(finding.clone()),
        }
    }
    diagnostics.sort_by_key(|it| (it.span.start, it.severity));
    let mut resolved = resolved_causes(&change, &before);
    resolved.extend(gone.into_iter().filter(|_| !document.is_incomplete()).cloned());
    resolved.sort_by_key(|it| it.span.start);
    Ok(Review { brought: Checked { diagnostics, skipped }, resolved, balance: balance(&change, &before, &after) })
}

fn review_of_new_file(document: &Document, baseline: &Baseline, budget: &Budget) -> Result<Review, Stop> {
    let effort = document.options.effort;
    let mut brought = diagnostics::all(document, effort, budget)?;
    advise(document, brought.diagnostics.iter_mut(), effort.for_check(), budget)?;
    let all = diagnostics::unsilenced(document, Effort::Quick.for_check(), budget)?.diagnostics;
    let added = count(all.iter().filter(|it| is_grave(it)).flat_map(|it| &it.in_table));
    Ok(Review { brought, resolved: Vec::new(), balance: Balance { since: baseline.name.clone(), added, resolved: 0 } })
}

fn doubts(change: &Change<'_>) -> impl Iterator<Item = Skipped> {
    let too_large =
        |method| format!("the {method} table of a version exceeds a limit, so its conflicts were not matched");
    let is_doubtful = change.baseline.document.is_incomplete() && change.added().next().is_some();
    let broken = "the old version has errors, so a conflict that they hid counts as new".to_owned();
    let reasons = change.uncompared().map(too_large).chain(is_doubtful.then_some(broken));
    reasons.map(|reason| Skipped::new(SkippedAnalysis::Blame, reason))
}

fn follows_from(document: &Document, finding: &Diagnostic, culprit: &Culprit) -> bool {
    let loses =
        |it: &TableConflict| document.view_for(it.method).origins.production(it.production).span == finding.span;
    let is_at_edit = culprit.edits.iter().any(|edit| edit.span.touches(finding.span.start as usize));
    match finding.code {
        Code::NeverReduced => culprit.conflicts().any(loses),
        Code::Cycle | Code::DuplicateAlternative => is_at_edit || culprit.conflicts().any(loses),
        _ => false,
    }
}

fn resolved_causes(change: &Change<'_>, before: &[Diagnostic]) -> Vec<Diagnostic> {
    let mut gone: FxHashSet<&TableConflict> = change.resolved().collect();
    // Left recursion claims every conflict of its rule, so it gets those that nothing else claims.
    let (recursive, plain): (Vec<_>, Vec<_>) = before.iter().partition(|it| it.code == Code::LeftRecursion);
    let resolved = plain.into_iter().chain(recursive).filter_map(|old| {
        let conflicts = count(old.in_table.iter().filter(|it| gone.remove(it)));
        let message = match conflicts {
            0 => return None,
            _ if conflicts >= old.conflicts => old.title().to_owned(),
            _ => format!("{conflicts} of the conflicts of this cause: {}", old.title()),
        };
        Some(Diagnostic { message, help: None, conflicts, ..old.clone() })
    });
    resolved.collect()
}

fn balance(change: &Change<'_>, before: &[Diagnostic], after: &[Diagnostic]) -> Balance {
    let asked = |all: &[Diagnostic]| {
        FxHashSet::<Method>::from_iter(all.iter().filter(|it| is_grave(it)).filter_map(|it| it.method))
    };
    let (before, after) = (asked(before), asked(after));
    Balance {
        since: change.baseline.name.clone(),
        added: count(change.added().filter(|it| after.contains(&it.method))),
        resolved: count(change.resolved().filter(|it| before.contains(&it.method))),
    }
}

/// One for each culprit. `all` are the new version's diagnostics.
fn messages(
    change: &Change<'_>,
    culprits: &[Culprit],
    all: &[Diagnostic],
    allowance: Allowance,
    budget: &Budget,
    skipped: &mut Vec<Skipped>,
) -> Result<Vec<Diagnostic>, Stop> {
    let (document, share) = (change.document(), allowance.for_one_of(culprits.len().min(MOST_SEARCHED)));
    let (mut messages, mut unadvised) = (Vec::new(), Vec::new());
    let advice = budget.share(allowance.advice);
    for (index, culprit) in culprits.iter().enumerate() {
        let own = if index < MOST_SEARCHED { share } else { Effort::Quick.for_check() };
        let Message { mut diagnostic, shown } = change.message(culprit, own, budget, skipped)?;
        match restoring_help(change, culprit, all, &advice)? {
            help @ Some(_) => diagnostic.help = help,
            None => unadvised.push((index, Diagnostic { help: None, ..culprit.causes[shown].diagnostic.clone() })),
        }
        messages.push(diagnostic);
    }
    advise(document, unadvised.iter_mut().map(|(_, cause)| cause), allowance, &advice)?;
    for (index, cause) in unadvised {
        let is_one_of_several =
            culprits[index].causes.iter().filter(|it| it.diagnostic.method == cause.method).count() > 1;
        let help = cause.help.or(messages[index].help.take());
        messages[index].help =
            help.map(|help| if is_one_of_several { format!("(for this cause) {help}") } else { help });
    }
    if culprits.len() > MOST_SEARCHED && allowance.lr_conflicts > 0 {
        let reason = format!("only the first {MOST_SEARCHED} of the edits that bring conflicts get a counterexample");
        skipped.push(Skipped::new(SkippedAnalysis::Counterexamples, reason));
    }
    skipped.dedup();
    Ok(messages)
}

fn restoring_help(
    change: &Change<'_>,
    culprit: &Culprit,
    all: &[Diagnostic],
    budget: &Budget,
) -> Result<Option<String>, Stop> {
    let Some(candidate) = culprit.restoration.clone() else { return Ok(None) };
    let search = Search::new(change.document(), all, false, budget);
    let restored = search.finished(Restoration { baseline: change.baseline, candidate }.attempt(&search))?.flatten();
    Ok(restored.map(|it| help(change.document(), &it.trial, count(culprit.conflicts()))))
}

/// For an editor: moves the new conflicts among a file's diagnostics to their edits, and marks the others as old.
/// With no allowance, it only marks them.
pub fn mark_change(
    found: &mut Checked,
    document: &Document,
    baseline: &Baseline,
    allowance: Option<Allowance>,
    budget: &Budget,
) -> Result<(), Stop> {
    let change = Change::new(baseline, document, budget)?;
    let added: FxHashSet<&TableConflict> = change.added().collect();
    let mut blamed = Vec::new();
    if let Some(allowance) = allowance.filter(|_| !added.is_empty()) {
        let light = Allowance { lr_conflicts: 0, lost_sentences: 0, ..allowance };
        let all = diagnostics::unsilenced(document, light, budget)?.diagnostics;
        let culprits = change.culprits(&all, allowance, budget)?;
        blamed = messages(&change, &culprits.all, &all, allowance, budget, &mut found.skipped)?;
        found.skipped.extend(culprits.skipped);
        found.diagnostics.retain(|it| it.in_table.is_empty() || !it.in_table.iter().all(|it| added.contains(it)));
    }
    let is_new = |one: &Diagnostic| !one.in_table.is_empty() && one.in_table.iter().all(|it| added.contains(it));
    let has_warning = blamed.iter().chain(found.diagnostics.iter().filter(|it| is_new(it))).any(is_grave);
    let is_compared = |it: &TableConflict| change.uncompared().all(|method| method != it.method);
    let is_marked = baseline.is_stored || change.edit_count() > 0;
    for old in found
        .diagnostics
        .iter_mut()
        .filter(|it| is_marked && it.in_table.first().is_some_and(is_compared) && !is_new(it))
    {
        old.message.insert_str(0, "(old) ");
        old.add_note(&match count(old.in_table.iter().filter(|it| added.contains(it))) {
            0 => format!("no edit since {} brought this", baseline.name),
            more => format!("edits since {} added {} to this cause", baseline.name, words::count(more, "conflict")),
        });
        if has_warning && old.severity == Severity::Warning {
            old.severity = Severity::Information;
        }
    }
    found.diagnostics.extend(blamed);
    found.diagnostics.sort_by_key(|it| (it.span.start, it.severity));
    Ok(())
}

/// With no search.
pub fn balance_of(document: &Document, baseline: &Baseline, budget: &Budget) -> Result<Balance, Stop> {
    let change = Change::new(baseline, document, budget)?;
    let all = |document, is_needed: bool| {
        let found = is_needed.then(|| diagnostics::unsilenced(document, Effort::Quick.for_check(), budget));
        found.transpose().map(|found| found.unwrap_or_default().diagnostics)
    };
    let before = all(&baseline.document, change.resolved().next().is_some())?;
    Ok(balance(&change, &before, &all(document, change.added().next().is_some())?))
}

/// Leaves in a report only what is new, and says which edit brought each cause. It must have had no search for LR
/// conflicts, which is made here. `old` is the baseline's.
pub fn explain_change(
    report: &mut Report,
    old: &Report,
    document: &Document,
    baseline: &Baseline,
    allowance: Allowance,
    budget: &Budget,
) -> Result<(), Stop> {
    let change = Change::new(baseline, document, budget)?;
    let culprits = change.unsearched_culprits(allowance, budget)?;
    let causes = culprits.all.iter().flat_map(|culprit| &culprit.causes);
    report.explanations = explanations(document, causes.clone(), allowance, budget, &mut report.skipped)?;
    let new: FxHashSet<&TableConflict> = causes.flat_map(|it| &it.conflicts).collect();
    report.ll1.retain(|it| it.in_table.iter().any(|conflict| new.contains(conflict)));
    let [before, after] =
        [old, report].map(|it| Vec::from_iter(it.lost_sentences.iter().map(|lost| lost.diagnostic.clone())));
    let [_, come] = change.other_findings(&before, &after);
    report.lost_sentences.retain(|lost| come.contains(&&lost.diagnostic));
    report.localise(document);
    for diagnostic in report.diagnostics_mut() {
        let own: FxHashSet<TableConflict> = diagnostic.in_table.iter().copied().collect();
        for culprit in culprits.all.iter().filter(|it| it.conflicts().any(|conflict| own.contains(conflict))) {
            let Some(title) = culprit.title(document) else { continue };
            diagnostic.add_note(&format!("on line {}, {title}", document.position(culprit.span().start).line));
            let edits =
                culprit.edits.iter().map(|it| gramlens_ide::Related { span: it.span, message: it.deed.clone() });
            diagnostic.related.splice(..0, edits.take(2));
        }
    }
    report.skipped.extend(culprits.skipped.into_iter().chain(doubts(&change)));
    report.since = Some((baseline.name.clone(), count(new.into_iter().filter(|it| !it.method.is_lr()))));
    Ok(())
}
