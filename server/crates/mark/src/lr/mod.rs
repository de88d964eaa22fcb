//! Marks item sets and ACTION/GOTO tables, whose states may be numbered in any way.

mod actions;
mod faults;
mod items;
mod numbering;
mod states;

use gramlens_grammar::Method;
use gramlens_ide::words;

pub use self::actions::Action;
use self::faults::Comparison;
use self::states::States;
use crate::answer::WrittenAutomaton;
use crate::lexicon::Listing;
use crate::marking::{Finding, Marker, Unmarked, check_rows, guessed};
use crate::sets::Beliefs;

pub fn mark(
    marker: &mut Marker<'_>,
    written: &WrittenAutomaton,
    listings: &[Listing],
    beliefs: &Beliefs<'_>,
) -> Result<(), Unmarked> {
    let (lexicon, mut methods, has_table) =
        (marker.lr, marker.lr_methods(written.method), !written.table.entries.is_empty());
    let has_lookaheads =
        written.items.iter().flat_map(|(_, text)| items::read(lexicon, &text.text)).any(|it| it.lookaheads.is_some());
    if methods.len() > 1 {
        // Without lookaheads, all methods but the last have the same item sets.
        methods
            .retain(|&method| if has_lookaheads { method >= Method::Lalr } else { has_table || method == Method::Lr0 });
    }
    let mut best: Option<(Vec<Finding>, Method, usize, Vec<String>)> = None;
    // Some count the augmentation as production 1.
    for (first, &method) in [0, 1].into_iter().flat_map(|first| methods.iter().map(move |method| (first, method))) {
        let states = States::read(lexicon, written, &|number| lexicon.numbered(listings, number, first));
        let has_few_mistakes = best.as_ref().is_some_and(|(findings, ..)| findings.len() < 3);
        if first > 0 && (!listings.is_empty() || !has_table || has_few_mistakes) || states.all.is_empty() {
            break;
        }
        check_rows(states.all.len())?;
        let table = lexicon.facts.lr_table(method, marker.budget)?;
        let comparison = Comparison::new(lexicon, table, &states, written, marker.budget)?;
        let findings = comparison.findings(beliefs);
        let is_better =
            |(known, ..): &(Vec<Finding>, Method, usize, Vec<String>)| findings.len() * (1 + 2 * first) < known.len();
        if best.as_ref().is_none_or(is_better) {
            best = Some((findings, method, first, comparison.notes()));
        }
        if best.as_ref().is_some_and(|(findings, ..)| findings.is_empty()) {
            break;
        }
    }
    let Some((findings, method, first, notes)) = best else { return Ok(()) };
    let title = if method == Method::Slr && !has_table { Method::Lr0 } else { method };
    let parts = [(!written.items.is_empty(), "item sets"), (has_table || written.items.is_empty(), "table")];
    marker.marked.push(format!(
        "the {title} {}",
        words::list(parts.iter().filter(|it| it.0).map(|it| it.1.to_owned()), "and", 2)
    ));
    marker.findings.extend(findings);
    marker.notes.extend(notes);
    marker.notes.extend((methods.len() > 1).then(|| guessed(title)));
    marker.notes.extend(
        (first > 0).then(|| "the productions are taken to be numbered from 1, the augmentation included".to_owned()),
    );
    Ok(())
}
