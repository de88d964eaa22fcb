//! Keeps the tables that nobody asked for from making the page slow.

use gramlens_analysis::effort::OPTIONAL_STEPS;
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Allowance, Budget, Effort};
use gramlens_grammar::Method;
use gramlens_ide::{Diagnostic, Document};

use crate::diagram;

/// About the numbers written for all other starts together.
const OTHER_STARTS: usize = 1_000_000;
/// The states of all whole automata that are laid out. The others are shown state by state.
const PICTURED_STATES: usize = 400;

pub struct PageLimits<'a> {
    /// See [`crate::Request::live`].
    pub is_live: bool,
    /// What `check` says of the file's own start symbol, while that is the one at hand.
    checked: Option<&'a [Diagnostic]>,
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

impl<'a> PageLimits<'a> {
    pub fn new(needed: Vec<Method>, effort: Effort, checked: &'a [Diagnostic], is_live: bool) -> Self {
        Self { is_live, checked: Some(checked), needed, effort, numbers: 0, pictured_states: PICTURED_STATES }
    }

    pub fn turn_to_other_starts(&mut self) {
        self.needed.clear();
        (self.effort, self.numbers, self.checked) = (Effort::Quick, OTHER_STARTS, None);
    }

    /// The diagnostics, if they include this method's.
    pub fn checked(&self, document: &Document, method: Method) -> Option<&'a [Diagnostic]> {
        self.checked.filter(|_| document.methods().contains(&method))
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
            // As `check` shares it, so that its searches are not made again.
            let searches = searches.for_one_of(self.needed.iter().filter(|method| method.is_lr()).count());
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
