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
use gramlens_analysis::explain::{self, Group, Verdict};
use gramlens_analysis::{Effort, Stop};
use gramlens_grammar::{Family, Method};
use gramlens_ide::{CauseKey, Diagnostic};

use self::candidates::Conflicted;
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
    // What `check` says of the group is most often known already.
    let findings =
        match explain::findings(&document.view(Family::Lr).facts, table, Effort::Normal.for_check(), search.budget) {
            Err(Stop::OutOfSteps) => None,
            findings => Some(findings?),
        };
    let finding = findings.as_ref().map(|all| &all[index]);
    let is_ambiguous = finding.is_some_and(|it| it.verdict == Verdict::Ambiguous);
    let rejected = finding.and_then(|it| it.rejected.found());
    let suspects = (0..table.grammar().starts().len())
        .filter_map(|entry| Some(Input { entry, tokens: rejected?.sentence.clone() }));
    let conflicted = Conflicted { document, table, groups, group: &groups[index], is_ambiguous, is_left_over: false };
    judge::find(search, &conflicted, suspects.collect(), fixes)
}
