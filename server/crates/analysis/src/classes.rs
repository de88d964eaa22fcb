//! Which LR classes a grammar is in.

use gramlens_grammar::Method;

use crate::lr::LrTable;
use crate::{Budget, Facts, Stop};

/// The size, in items, up to which further tables are built only to name the classes.
const MOST_ITEMS: usize = 2_500;
const STEPS: u64 = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Membership {
    Yes,
    /// The table has no conflict only because precedence settles some cells.
    WithPrecedence,
    No,
    /// Not found out within the budget.
    Unknown,
}

impl Membership {
    pub fn of(table: &LrTable) -> Self {
        match (table.conflicts().is_empty(), table.resolved().is_empty()) {
            (true, true) => Self::Yes,
            (true, false) => Self::WithPrecedence,
            (false, _) => Self::No,
        }
    }
}

/// For LR(0), SLR(1), LALR(1) and LR(1), in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Classes(pub [(Method, Membership); 4]);

impl Classes {
    pub(crate) fn new(facts: &Facts, budget: &Budget) -> Result<Self, Stop> {
        let table = facts.lr_table(Method::Lalr, budget)?;
        let lalr = Membership::of(table);
        let tried = |method| {
            if facts.grammar.item_count() > MOST_ITEMS {
                return Ok(Membership::Unknown);
            }
            // Built aside, so that the answer does not depend on which tables were asked for before.
            match LrTable::new(facts, method, &budget.with_steps(STEPS)) {
                Ok(table) => Ok(Membership::of(&table)),
                Err(Stop::Cancelled) => Err(Stop::Cancelled),
                Err(_) => Ok(Membership::Unknown),
            }
        };
        // A weaker method has every contested cell of a stronger one.
        let weaker = |method, stronger| match stronger {
            Membership::No => Ok(Membership::No),
            Membership::WithPrecedence | Membership::Yes | Membership::Unknown => tried(method),
        };
        let slr = weaker(Method::Slr, lalr)?;
        let lr0 = weaker(Method::Lr0, slr)?;
        // Merging states never makes a shift/reduce conflict, but precedence could hide the state that has it.
        let is_inherent = table.resolved().is_empty() && table.shift_reduce_count() > 0;
        let lr1 = match lalr {
            Membership::Yes => Membership::Yes,
            _ if is_inherent => Membership::No,
            _ => tried(Method::Lr1)?,
        };
        Ok(Self([(Method::Lr0, lr0), (Method::Slr, slr), (Method::Lalr, lalr), (Method::Lr1, lr1)]))
    }
}
