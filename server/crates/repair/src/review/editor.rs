//! A change as an editor shows it: among all of the file's findings.

use gramlens_analysis::{Allowance, Budget, Effort, Stop};
use gramlens_grammar::{Method, Severity};
use gramlens_ide::diagnostics::{self, Checked};
use gramlens_ide::{Diagnostic, Document, TableConflict, summary, words};
use rustc_hash::FxHashSet;

use super::Balance;
use super::messages::messages;
use crate::blame::{Baseline, Change, count};

fn is_grave(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity <= Severity::Warning
}

/// Moves the new conflicts among a file's diagnostics to their edits, and marks the others as old.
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
    let is_new = |one: &Diagnostic| !one.in_table.is_empty() && one.in_table.iter().all(|it| added.contains(it));
    let mut blamed = Vec::new();
    if let Some(allowance) = allowance.filter(|_| !added.is_empty()) {
        let light = Allowance { lr_conflicts: 0, lost_sentences: 0, ..allowance };
        let all = diagnostics::unsilenced(document, light, budget)?.diagnostics;
        let culprits = change.culprits(&all, allowance, budget)?;
        blamed = messages(&change, &culprits.all, &all, allowance, budget, &mut found.skipped)?;
        found.skipped.extend(culprits.skipped);
        found.diagnostics.retain(|it| !is_new(it));
    }
    let has_warning = blamed.iter().chain(found.diagnostics.iter().filter(|it| is_new(it))).any(is_grave);
    let is_compared = |it: &TableConflict| change.uncompared().all(|method| method != it.method);
    let is_marked = baseline.is_stored || change.edit_count() > 0;
    let is_old = |it: &&mut Diagnostic| is_marked && it.in_table.first().is_some_and(is_compared) && !is_new(it);
    for old in found.diagnostics.iter_mut().filter(is_old) {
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

/// Without the conflicts of a kind of parser that nobody asked for.
pub fn balance_of(document: &Document, baseline: &Baseline, budget: &Budget) -> Result<Balance, Stop> {
    let old = &*baseline.document;
    // This follows every key, and most grammars have no conflict before or after it.
    if old.methods() == document.methods()
        && summary::has_tables(old)
        && ![old, document].into_iter().any(summary::has_conflicts)
    {
        return Ok(Balance { since: baseline.name.clone(), ..Balance::default() });
    }
    let change = Change::new(baseline, document, budget)?;
    let asked = |document: &Document, has_conflicts: bool| -> Result<Vec<Method>, Stop> {
        if !has_conflicts || document.own_method().is_some() {
            return Ok(change.document().methods());
        }
        let all = diagnostics::unsilenced(document, Effort::Quick.for_check(), budget)?.diagnostics;
        Ok(all.iter().filter(|it| is_grave(it)).filter_map(|it| it.method).collect())
    };
    let now = asked(document, change.added().next().is_some())?;
    let before = asked(old, change.resolved().next().is_some())?;
    Ok(Balance::of(&change, |method| now.contains(&method), |method| before.contains(&method)))
}
