//! Keeps the tables that nobody asked for from making the page slow.

use gramlens_analysis::Budget;
use gramlens_analysis::lr::LrTable;
use gramlens_grammar::Method;
use gramlens_ide::diagnostics::Effort;

use crate::diagram;

/// For building a table that nobody asked for.
const OPTIONAL_STEPS: u64 = 200_000;
/// About the numbers written for all other starts together.
const OTHER_STARTS: usize = 1_000_000;
/// The states of all whole automata that are laid out. The others are shown state by state.
const PICTURED_STATES: usize = 400;

pub struct Allowance {
    /// These tables are built whatever they cost.
    needed: Vec<Method>,
    /// For the causes of the other tables.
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
    pub effort: Effort,
}

impl Allowance {
    pub fn new(needed: Vec<Method>) -> Self {
        Self { needed, effort: Effort::Small, numbers: 0, pictured_states: PICTURED_STATES }
    }

    pub fn turn_to_other_starts(&mut self) {
        self.needed.clear();
        (self.effort, self.numbers) = (Effort::None, OTHER_STARTS);
    }

    pub fn is_left(&self) -> bool {
        self.numbers > 0
    }

    pub fn spend(&mut self, numbers: usize) {
        self.numbers = self.numbers.saturating_sub(numbers);
    }

    pub fn bounds(&self, method: Method, budget: &Budget) -> Bounds {
        if self.needed.contains(&method) {
            Bounds { building: budget.clone(), most_states: 60_000, most_causes: 300, effort: Effort::Medium }
        } else {
            let building = budget.with_steps(OPTIONAL_STEPS);
            Bounds { building, most_states: 1_000, most_causes: 20, effort: self.effort }
        }
    }

    /// The whole automaton as SVG, if it is small and there is room for it.
    pub fn picture(&mut self, table: &LrTable) -> Option<String> {
        let left = self.pictured_states.checked_sub(table.state_count())?;
        diagram::automaton_svg(table).inspect(|_| self.pictured_states = left)
    }
}
