//! The bound on one run of a lexer.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::limits::Limit;

/// Reading a byte is one step. A pattern that looks far ahead, and then fails, reads bytes many times.
const LEXER_STEPS: Limit = Limit { what: "steps of the lexer", most: 200_000_000 };
/// So many make one step of a budget.
const BATCH: usize = 16;

pub(crate) struct Steps<'a> {
    budget: &'a Budget,
    taken: usize,
}

impl<'a> Steps<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, taken: 0 }
    }

    #[inline]
    pub fn take(&mut self, steps: usize) -> Result<(), Stop> {
        let before = self.taken / BATCH;
        self.taken += steps;
        LEXER_STEPS.check(self.taken)?;
        self.budget.spend(self.taken / BATCH - before)
    }
}
