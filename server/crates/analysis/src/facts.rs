//! Everything computed about one grammar, each part when it is first asked for.

use std::sync::{Arc, OnceLock};

use gramlens_grammar::limits::Limit;
use gramlens_grammar::{Grammar, Item, Lists, Method};

use crate::behaviour::Listing;
use crate::classes::{self, Classes};
use crate::ll::{LeastLookahead, LlTable};
use crate::lr::{Automaton, LrTable};
use crate::memo::Memo;
use crate::recursion::Recursion;
use crate::{Budget, Effort, Sets, Shortest, Stop, explain};

/// A result that is kept, unless the work was cancelled or ran out of steps.
type Kept<T> = OnceLock<Result<T, Limit>>;

/// Holds no lock while it works, so that nobody waits for an automaton that somebody else asked for.
fn kept<T>(cell: &Kept<T>, compute: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
    let result = match cell.get() {
        Some(known) => known,
        None => match compute() {
            Ok(value) => cell.get_or_init(|| Ok(value)),
            Err(Stop::Limit(limit)) => cell.get_or_init(|| Err(limit)),
            Err(stop) => return Err(stop),
        },
    };
    result.as_ref().map_err(|&limit| limit.into())
}

#[derive(Debug)]
pub struct Facts {
    pub grammar: Arc<Grammar>,
    sets: OnceLock<Arc<Sets>>,
    shortest: OnceLock<Shortest>,
    occurrences: OnceLock<Lists<Item>>,
    left_recursion: OnceLock<Recursion>,
    cycles: OnceLock<Recursion>,
    ll_table: OnceLock<LlTable>,
    automaton: Kept<Arc<Automaton>>,
    lr_tables: [Kept<LrTable>; Method::ALL.len()],
    ll_class: Memo<Effort, LeastLookahead>,
    lr_classes: Memo<Effort, Classes>,
    /// By entries and steps.
    pub(crate) listings: Memo<(Vec<usize>, u64), Arc<Listing>>,
    pub explanations: explain::Cache,
}

impl Facts {
    pub fn new(grammar: impl Into<Arc<Grammar>>) -> Self {
        Self {
            grammar: grammar.into(),
            sets: OnceLock::new(),
            shortest: OnceLock::new(),
            occurrences: OnceLock::new(),
            left_recursion: OnceLock::new(),
            cycles: OnceLock::new(),
            ll_table: OnceLock::new(),
            automaton: OnceLock::new(),
            lr_tables: Default::default(),
            ll_class: Memo::default(),
            lr_classes: Memo::default(),
            listings: Memo::default(),
            explanations: explain::Cache::default(),
        }
    }

    pub fn sets(&self) -> &Arc<Sets> {
        self.sets.get_or_init(|| Arc::new(Sets::new(self.grammar.clone())))
    }

    pub fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::new(&self.grammar))
    }

    /// See [`Grammar::occurrences`].
    pub fn occurrences(&self) -> &Lists<Item> {
        self.occurrences.get_or_init(|| self.grammar.occurrences())
    }

    pub fn left_recursion(&self) -> &Recursion {
        self.left_recursion.get_or_init(|| Recursion::left(&self.grammar, self.sets()))
    }

    pub fn cycles(&self) -> &Recursion {
        self.cycles.get_or_init(|| Recursion::cycles(&self.grammar, self.sets()))
    }

    pub fn ll_table(&self) -> &LlTable {
        self.ll_table.get_or_init(|| LlTable::new(&self.grammar, self.sets()))
    }

    pub(crate) fn automaton(&self, budget: &Budget) -> Result<&Arc<Automaton>, Stop> {
        kept(&self.automaton, || Automaton::new(&self.grammar, budget).map(Arc::new))
    }

    /// `method` must be an LR method.
    pub fn lr_table(&self, method: Method, budget: &Budget) -> Result<&LrTable, Stop> {
        kept(&self.lr_tables[method as usize], || LrTable::new(self, method, budget))
    }

    /// The table, if it is built already.
    pub fn ready_lr_table(&self, method: Method) -> Option<&LrTable> {
        self.lr_tables[method as usize].get()?.as_ref().ok()
    }

    pub fn ll_class(&self, effort: Effort, budget: &Budget) -> Result<LeastLookahead, Stop> {
        self.ll_class.get_or(effort, || classes::ll_class(self, effort, budget))
    }

    /// Builds the LALR(1) table, and those of the other methods as far as the effort allows.
    pub fn lr_classes(&self, effort: Effort, budget: &Budget) -> Result<Classes, Stop> {
        self.lr_classes.get_or(effort, || Classes::new(self, effort, budget))
    }
}
