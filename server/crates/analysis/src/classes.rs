//! Which LL and LR classes a grammar is in.

use gramlens_grammar::Method;

use crate::ll::{LeastLookahead, least_lookahead};
use crate::lr::{LrTable, Resolved, ResolvedAs};
use crate::{Budget, Effort, Facts, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Membership {
    Yes,
    /// The table has no conflict only because precedence resolves some cells.
    WithPrecedence,
    No,
    /// The effort asks for no further table of a grammar of this size.
    NotTried,
    /// The table was begun, and the steps ran out.
    GaveUp,
}

impl Membership {
    pub fn of(table: &LrTable) -> Self {
        match (table.conflicts().is_empty() && table.declarations().meant.is_empty(), table.resolved().is_empty()) {
            (true, true) => Self::Yes,
            (true, false) => Self::WithPrecedence,
            (false, _) => Self::No,
        }
    }
}

/// For LR(0), SLR(1), LALR(1) and LR(1), in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Classes(pub [(Method, Membership); 4]);

/// LL(k) and the three further LR tables each get one in so many of the steps.
const SHARES: u64 = 4;
/// A table that will hardly change the answer gets one in so many of its steps.
const UNLIKELY: u64 = 10;

pub(crate) fn ll_class(facts: &Facts, effort: Effort, budget: &Budget) -> Result<LeastLookahead, Stop> {
    let steps = if effort.is_small(&facts.grammar) { effort.for_check().classes / SHARES } else { 0 };
    let class = least_lookahead(facts, &budget.full_share(steps)?);
    budget.spend(0).map(|()| class)
}

impl Classes {
    pub fn with(self, membership: Membership) -> impl Iterator<Item = Method> {
        self.0.into_iter().filter(move |class| class.1 == membership).map(|class| class.0)
    }

    pub(crate) fn new(facts: &Facts, effort: Effort, budget: &Budget) -> Result<Self, Stop> {
        let table = facts.lr_table(Method::Lalr, budget)?;
        let (lalr, steps) = (Membership::of(table), effort.for_check().classes / SHARES);
        let tried_with = |method, steps| {
            if steps == 0 || !effort.is_small(&facts.grammar) {
                return Ok(Membership::NotTried);
            }
            // Built aside, so that the answer does not depend on which tables were asked for before.
            match LrTable::new(facts, method, &budget.full_share(steps)?) {
                Ok(table) => Ok(Membership::of(&table)),
                Err(Stop::Cancelled) => Err(Stop::Cancelled),
                Err(_) => Ok(Membership::GaveUp),
            }
        };
        let tried = |method| tried_with(method, steps);
        // A weaker method has every contested cell of a stronger one.
        let weaker = |method, stronger| if stronger == Membership::No { Ok(Membership::No) } else { tried(method) };
        let slr = weaker(Method::Slr, lalr)?;
        let lr0 = weaker(Method::Lr0, slr)?;
        // Merging states never makes a shift/reduce conflict, but precedence could cut off the state that has it.
        let has_shift_reduce = table.shift_reduce_count() > 0;
        let lr1 = match lalr {
            Membership::Yes => Membership::Yes,
            Membership::WithPrecedence if is_resolved_alike_unmerged(table) => Membership::WithPrecedence,
            _ if has_shift_reduce && table.resolved().is_empty() => Membership::No,
            _ => match tried_with(Method::Lr1, if has_shift_reduce { steps / UNLIKELY } else { steps })? {
                Membership::NotTried | Membership::GaveUp if has_shift_reduce => Membership::No,
                tried => tried,
            },
        };
        Ok(Self([(Method::Lr0, lr0), (Method::Slr, slr), (Method::Lalr, lalr), (Method::Lr1, lr1)]))
    }
}

/// Canonical LR(1) has a part of each contested cell, always with its shift. Where precedence held each reduction against
/// that shift, it does so there too, also in the states that were cut off here.
fn is_resolved_alike_unmerged(table: &LrTable) -> bool {
    let resolved = table.resolved();
    let is_alone = |one: &Resolved| match one.resolved_as {
        ResolvedAs::OtherReduction(_) => false,
        ResolvedAs::Error => table.reductions(one.state).all(|(_, tokens)| !tokens.contains(one.token)),
        ResolvedAs::Shift | ResolvedAs::Reduce => true,
    };
    !table.has_dropped_contests() && resolved.iter().all(is_alone)
}
