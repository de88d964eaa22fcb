//! The search for fixes of one group of LR conflicts.

mod actions;
mod candidates;
mod inlining;
mod judge;
mod keywords;
mod operators;
mod redundancy;
mod solver;

use gramlens_analysis::behaviour::Input;
use gramlens_analysis::explain::{self, Group};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Effort, Stop};
use gramlens_grammar::{Family, Method};
use gramlens_ide::{CauseKey, Diagnostic};

use self::candidates::Conflicted;
use self::judge::Judge;
pub use self::judge::analysed;
use crate::search::{Fix, Search};

pub fn fixes(search: &Search<'_>, diagnostic: &Diagnostic, method: Method, fixes: &mut Vec<Fix>) -> Result<(), Stop> {
    let document = search.document;
    let Some((table, grouping)) = analysed(search, document, method)? else { return Ok(()) };
    let groups = &grouping.groups;
    search.budget.spend(groups.iter().map(|group| group.conflicts.len()).sum())?;
    let is_it = |group: &Group| {
        group.conflicts.len() == diagnostic.conflicts
            && Some(CauseKey::of_group(table.grammar(), group)) == diagnostic.cause
    };
    let Some(index) = groups.iter().position(is_it) else { return Ok(()) };
    let conflicted = Conflicted { document, table, groups, group: &groups[index], is_left_over: false };
    Judge::new(search, &conflicted, known_losses(search, table, index)?).find(&conflicted, fixes)
}

/// The sentence that `check` says the group's conflicts make the parser reject. It is most often known already.
fn known_losses(search: &Search<'_>, table: &LrTable, group: usize) -> Result<Vec<Input>, Stop> {
    let (facts, allowance) = (&search.document.view(Family::Lr).facts, Effort::Normal.for_check());
    let findings = match explain::findings(facts, table, allowance, search.budget) {
        Err(Stop::OutOfSteps) => return Ok(Vec::new()),
        findings => findings?,
    };
    let (entries, rejected) = (0..table.grammar().starts().len(), findings[group].rejected.found());
    Ok(entries.filter_map(|entry| Some(Input { entry, tokens: rejected?.sentence.clone() })).collect())
}
