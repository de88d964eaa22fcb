//! A change as `explain` shows it: cause by cause.

use gramlens_analysis::{Allowance, Budget, Stop};
use gramlens_ide::report::Report;
use gramlens_ide::{Document, Related, TableConflict};
use rustc_hash::FxHashSet;

use crate::blame::{Baseline, Change, count, explanations};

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
            let edits = culprit.edits.iter().map(|it| Related { span: it.span, message: it.deed.clone() });
            diagnostic.related.splice(..0, edits.take(2));
        }
    }
    report.skipped.extend(culprits.skipped.into_iter().chain(change.doubts()));
    report.since = Some((baseline.name.clone(), count(new.into_iter().filter(|it| !it.method.is_lr()))));
    Ok(())
}
