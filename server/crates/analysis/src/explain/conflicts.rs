//! Splits cells into pairs of choices, and tells which of those a stronger method would not have.

use gramlens_grammar::{Item, Method, Production};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lanes::Lanes;
use super::{Choice, ConflictPair};
use crate::lr::{Conflict, LrTable, State};
use crate::{Budget, Facts, Stop};

/// Of a cell's earlier reductions, so many are tried as the partner of a later one.
const MOST_PARTNERS: usize = 8;

/// A clash, with the weakest method that lacks it if the method alone is to blame.
type Judged = (ConflictPair, Option<Method>);

/// Each counted conflict, and whether the steps ran out before all were judged.
pub(super) fn conflicts(facts: &Facts, table: &LrTable, budget: &Budget) -> Result<(Vec<Judged>, bool), Stop> {
    let mut judge = Judge::new(facts, table, budget)?;
    let mut conflicts = Vec::new();
    for conflict in table.conflicts() {
        budget.spend(conflict.reductions.len())?;
        for index in usize::from(!conflict.shift)..conflict.reductions.len() {
            conflicts.push(judge.pair_off(conflict, index)?);
        }
    }
    if conflicts.iter().any(|(_, enough)| enough.is_some()) {
        spread_inherent_faults(&mut conflicts);
    }
    // Precedence can cut off a context in a merged state only, and then the lanes miss it.
    if !table.resolved().is_empty() && conflicts.iter().any(|&(_, enough)| enough == Some(Method::Ielr)) {
        let ielr = Stronger::new(facts.lr_table(Method::Ielr, budget)?);
        for (conflict, enough) in conflicts.iter_mut().filter(|(_, enough)| *enough == Some(Method::Ielr)) {
            if ielr.state_with(&sorted_kernel(table, conflict.state), conflict).is_some() {
                *enough = None;
            }
        }
    }
    Ok((conflicts, judge.lanes.gave_up()))
}

/// Two reductions that meet under every method on one token have one fault, whatever the other tokens are.
fn spread_inherent_faults(conflicts: &mut [Judged]) {
    let inherent =
        conflicts.iter().filter(|(conflict, enough)| enough.is_none() && conflict.choices[0] != Choice::Shift);
    let at_fault: FxHashSet<_> = inherent.map(|(conflict, _)| (conflict.state, conflict.choices)).collect();
    for (conflict, enough) in conflicts {
        if at_fault.contains(&(conflict.state, conflict.choices)) {
            *enough = None;
        }
    }
}

/// Tells whether a stronger method would have a clash.
struct Judge<'a> {
    table: &'a LrTable,
    /// The stronger methods up to LALR(1), the weakest first.
    stronger: Vec<Stronger<'a>>,
    /// Of the last of those, or else of the table itself.
    lanes: Lanes<'a>,
}

/// The table of a stronger method.
struct Stronger<'a> {
    table: &'a LrTable,
    /// Only the states with conflicts.
    by_kernel: FxHashMap<Vec<Item>, Vec<State>>,
}

fn sorted_kernel(table: &LrTable, state: State) -> Vec<Item> {
    let mut kernel = table.kernel(state).to_vec();
    kernel.sort_unstable();
    kernel
}

impl<'a> Stronger<'a> {
    fn new(table: &'a LrTable) -> Self {
        let mut by_kernel: FxHashMap<_, Vec<State>> = FxHashMap::default();
        for cells in table.conflicts().chunk_by(|one, other| one.state == other.state) {
            by_kernel.entry(sorted_kernel(table, cells[0].state)).or_default().push(cells[0].state);
        }
        Self { table, by_kernel }
    }

    /// A state with this kernel in which both choices of the clash are open.
    fn state_with(&self, kernel: &[Item], conflict: &ConflictPair) -> Option<State> {
        let conflicts = self.table.conflicts();
        let has_both = |cell: &Conflict| {
            conflict
                .choices
                .iter()
                .all(|choice| choice.production().map_or(cell.shift, |one| cell.reductions.contains(&one)))
        };
        self.by_kernel.get(kernel)?.iter().copied().find(|&state| {
            let cell = conflicts.binary_search_by_key(&(state, conflict.token), |cell| (cell.state, cell.token));
            cell.is_ok_and(|cell| has_both(&conflicts[cell]))
        })
    }
}

impl<'a> Judge<'a> {
    fn new(facts: &'a Facts, table: &'a LrTable, budget: &Budget) -> Result<Self, Stop> {
        let methods = [Method::Slr, Method::Lalr].into_iter().filter(|&method| method > table.method());
        let stronger: Vec<Stronger<'a>> =
            methods.map(|method| facts.lr_table(method, budget).map(Stronger::new)).collect::<Result<_, _>>()?;
        let lanes = Lanes::new(facts.sets(), stronger.last().map_or(table, |last| last.table), budget)?;
        Ok(Self { table, stronger, lanes })
    }

    /// Pairs a reduction with an earlier choice of its cell: if possible with one that it meets under every method.
    fn pair_off(&mut self, conflict: &Conflict, index: usize) -> Result<Judged, Stop> {
        let later = Choice::Reduce(conflict.reductions[index]);
        let earlier = conflict.reductions[..index].iter().take(MOST_PARTNERS).map(|&one| Choice::Reduce(one));
        let mut best: Option<Judged> = None;
        for partner in earlier.chain(conflict.shift.then_some(Choice::Shift)) {
            let (state, token, is_shift_reduce) =
                (conflict.state, conflict.token, self.table.is_shift_reduce(conflict, index));
            let conflict = ConflictPair { state, token, choices: [partner, later], is_shift_reduce };
            match self.enough(conflict)? {
                None => return Ok((conflict, None)),
                enough if best.is_none_or(|(_, known)| known < enough) => best = Some((conflict, enough)),
                Some(_) => {}
            }
        }
        Ok(best.expect("a conflict has two choices"))
    }

    /// The weakest method that lacks the clash; `None` if all have it.
    fn enough(&mut self, conflict: ConflictPair) -> Result<Option<Method>, Stop> {
        let mut state = conflict.state;
        if let Some(lalr) = self.stronger.last() {
            let kernel = sorted_kernel(self.table, state);
            let state_in = |stronger: &Stronger<'_>| stronger.state_with(&kernel, &conflict);
            match state_in(lalr) {
                Some(same) => state = same,
                None => {
                    return Ok(self.stronger.iter().find(|one| state_in(one).is_none()).map(|one| one.table.method()));
                }
            }
        }
        // Merging states never makes a shift/reduce conflict.
        let [Some(one), Some(other)]: [Option<Production>; 2] = conflict.choices.map(Choice::production) else {
            return Ok(None);
        };
        let splitting = match self.table.method() {
            Method::Lr1 => return Ok(None),
            Method::Ielr => Method::Lr1,
            _ => Method::Ielr,
        };
        Ok((!self.lanes.can_meet(state, [one, other])?).then_some(splitting))
    }
}
