//! The causes of LR conflicts, with proof.

mod finding;
mod group;

pub use finding::{Example, Finding, Readings, Verdict};
pub use group::{Cause, Choice, Clash, Group, Kind};

use crate::lr::LrTable;
use crate::{Budget, Facts, Stop};

/// What was found out about one grammar's conflicts. It lives as long as the grammar does not change.
#[derive(Debug, Default)]
pub struct Cache {}

/// Every conflict of the table, each in one group. It searches for nothing.
pub fn groups(_facts: &Facts, table: &LrTable, budget: &Budget) -> Result<std::sync::Arc<[Group]>, Stop> {
    let mut by_reduction = std::collections::BTreeMap::new();
    for conflict in table.conflicts() {
        budget.spend(1)?;
        let reductions = conflict.reductions.iter().map(|&production| Choice::Reduce(production));
        let choices: Vec<Choice> = conflict.shift.then_some(Choice::Shift).into_iter().chain(reductions).collect();
        for (pair, &production) in choices.windows(2).zip(&conflict.reductions[usize::from(!conflict.shift)..]) {
            let group = by_reduction.entry(production).or_insert_with(|| Group {
                cause: Cause::Other,
                clashes: Vec::new(),
                guilty: vec![table.grammar().complete_item(production)],
                shifts: Vec::new(),
                reductions: vec![production],
                tokens: Vec::new(),
            });
            let (state, token, is_shift_reduce) = (conflict.state, conflict.token, pair[0] == Choice::Shift);
            group.clashes.push(Clash { state, token, choices: [pair[0], pair[1]], is_shift_reduce });
            group.tokens.push(token);
        }
    }
    Ok(by_reduction.into_values().collect())
}
