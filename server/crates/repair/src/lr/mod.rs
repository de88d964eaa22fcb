//! The search for fixes of one group of LR conflicts.

mod actions;
mod calls;
mod candidates;
mod inlining;
mod judge;
mod keywords;
mod operators;
mod redundancy;
mod solver;

use gramlens_analysis::Stop;
use gramlens_analysis::behaviour::Input;
use gramlens_analysis::effort::{ORDERING_STEPS, VERDICT_STEPS};
use gramlens_analysis::explain::{self, Cause, Group};
use gramlens_grammar::Family;
use gramlens_ide::{Diagnostic, TableConflict};

use self::candidates::{Approach, Conflicted};
use self::judge::Analysed;
pub use self::judge::analysed;
use crate::search::{Fix, Search};

/// The diagnostic's table and groups, and which of them is its own.
fn located<'d>(search: &Search<'d>, diagnostic: &Diagnostic) -> Result<Option<(Analysed<'d>, usize)>, Stop> {
    let Some(first) = diagnostic.in_table.first().filter(|it| it.method.is_lr()) else { return Ok(None) };
    let Some((table, grouping)) = analysed(search, search.document, first.method)? else { return Ok(None) };
    search.budget.spend(grouping.groups.iter().map(|group| group.conflicts.len()).sum())?;
    let is_it = |group: &Group| group.conflicts.iter().any(|it| TableConflict::of_pair(first.method, it) == *first);
    Ok(grouping.groups.iter().position(is_it).map(|index| ((table, grouping), index)))
}

/// Where the cause is a keyword that may be a name: the move to a list that has no conflict. It is never safe.
pub fn keyword_move(search: &Search<'_>, diagnostic: &Diagnostic) -> Result<Option<Fix>, Stop> {
    let Some(((table, grouping), index)) = located(search, diagnostic)? else { return Ok(None) };
    let (document, groups, group, mut fixes) = (search.document, &grouping.groups, &grouping.groups[index], Vec::new());
    if group.cause == Cause::UnreservedKeyword {
        let conflicted = Conflicted { document, table, groups, group, is_ambiguous: false, is_left_over: false };
        let approaches = conflicted.keyword_moves().into_iter().map(Approach::from).collect();
        judge::find(search, &conflicted, (approaches, false), Vec::new(), &mut fixes)?;
    }
    Ok(fixes.pop())
}

pub fn fixes(search: &Search<'_>, diagnostic: &Diagnostic, fixes: &mut Vec<Fix>) -> Result<(), Stop> {
    let Some(((table, grouping), index)) = located(search, diagnostic)? else { return Ok(()) };
    let (document, groups) = (search.document, &grouping.groups);
    let (facts, group) = (&document.view(Family::Lr).facts, &groups[index]);
    let is_ambiguous = match table.grammar().scoped {
        Some(_) => explain::is_ambiguous(facts, table, group, VERDICT_STEPS, &search.budget.uncounted())?,
        None => {
            candidates::may_be_put_off(group.cause)
                && explain::is_ambiguous(facts, table, group, ORDERING_STEPS, search.budget)?
        }
    };
    let rejected = explain::rejected_in(facts, table, group, search.budget)?;
    let rejected = rejected.found();
    let suspects = (0..table.grammar().starts().len())
        .filter_map(|entry| Some(Input { entry, tokens: rejected?.sentence.clone() }));
    let conflicted = Conflicted { document, table, groups, group, is_ambiguous, is_left_over: false };
    judge::find(search, &conflicted, (conflicted.own_approaches(), true), suspects.collect(), fixes)
}
