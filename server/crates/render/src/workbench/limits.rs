//! Keeps the tables that nobody asked for from making the page slow.

use gramlens_analysis::effort::OPTIONAL_STEPS;
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Allowance, Budget, Effort};
use gramlens_grammar::Method;

use crate::diagram;

/// About the numbers written for all other starts together.
const OTHER_STARTS: usize = 1_000_000;
/// The states of all whole automata that are laid out. The others are shown state by state.
const PICTURED_STATES: usize = 400;

pub struct PageLimits {
    /// These tables are built whatever they cost.
    needed: Vec<Method>,
    /// For the causes of conflicts.
    pub effort: Effort,
    /// How many numbers the tables of other starts may still add to the page.
    numbers: usize,
    pictured_states: usize,
}

/// What one LR table may cost.
pub struct Bounds {
    pub building: Budget,
    /// A larger table is left out, and the page says so.
    pub most_states: usize,
    pub most_causes: usize,
    pub searches: Allowance,
}

impl PageLimits {
    pub fn new(needed: Vec<Method>, effort: Effort) -> Self {
        Self { needed, effort, numbers: 0, pictured_states: PICTURED_STATES }
    }

    pub fn turn_to_other_starts(&mut self) {
        self.needed.clear();
        (self.effort, self.numbers) = (Effort::Quick, OTHER_STARTS);
    }

    pub fn is_left(&self) -> bool {
        self.numbers > 0
    }

    pub fn spend(&mut self, numbers: usize) {
        self.numbers = self.numbers.saturating_sub(numbers);
    }

    pub fn bounds(&self, method: Method, budget: &Budget) -> Bounds {
        let searches = self.effort.for_check();
        if self.needed.contains(&method) {
            Bounds { building: budget.share(u64::MAX), most_states: 60_000, most_causes: 300, searches }
        } else {
            let building = budget.share(OPTIONAL_STEPS);
            Bounds { building, most_states: 1_000, most_causes: 20, searches: searches.for_one_of(Method::ALL.len()) }
        }
    }

    /// The whole automaton as SVG, if it is small and there is room for it.
    pub fn picture(&mut self, table: &LrTable) -> Option<String> {
        let left = self.pictured_states.checked_sub(table.state_count())?;
        diagram::automaton_svg(table).inspect(|_| self.pictured_states = left)
    }
}
