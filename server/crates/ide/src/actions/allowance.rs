//! The limit on the work of a search for fixes.

use std::cell::Cell;

use gramlens_analysis::lr::LrTable;
use gramlens_grammar::Family;

use crate::Document;

/// How much may still be analysed, in bytes of text and items of grammars. It counts no time, so that results repeat.
pub struct Allowance(Cell<usize>);

impl Allowance {
    /// What any analysis counts as, however small its grammar is.
    const LEAST_COST: usize = 1_000;

    /// About thirty analyses of PostgreSQL's grammar.
    pub fn for_request() -> Self {
        Self(Cell::new(1_000_000))
    }

    pub fn for_file() -> Self {
        Self(Cell::new(5_000_000))
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }

    fn spend(&self, cost: usize) {
        self.0.set(self.0.get().saturating_sub(cost));
    }

    /// For work beside the analysis, such as running sentences.
    pub fn spend_steps(&self, steps: u64) {
        const STEPS_PER_ITEM: u64 = 10;
        self.spend((steps / STEPS_PER_ITEM) as usize);
    }

    /// A small grammar can have a huge automaton. `None` is one that is past a limit.
    pub fn spend_on_table(&self, table: Option<&LrTable>) {
        self.spend(
            table.map_or(usize::MAX, |table| table.state_count() + table.conflicts().len() + table.resolved().len()),
        );
    }

    /// For reading and analysing it once.
    pub fn spend_on(&self, document: &Document) {
        let cost = document.view(Family::Lr).grammar().item_count() + document.text().len() / 100;
        self.spend(cost.max(Self::LEAST_COST));
    }
}
