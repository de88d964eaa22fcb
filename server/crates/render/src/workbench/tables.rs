//! The parse tables, packed. Large automata repeat a few lists and sets many times, so each is written once.

use std::hash::Hash;

use gramlens_analysis::lr::{LrTable, State};
use gramlens_analysis::{Budget, Stop, TokenSet, Tokens};
use gramlens_grammar::{Family, Method, Production};
use gramlens_ide::diagnostics::Effort;
use gramlens_ide::{Document, words};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::causes::{self, Cause};
use crate::diagram;

/// A larger table is left out, and the page says so.
const MOST_STATES: usize = 60_000;
const MOST_LL_CELLS: usize = 20_000_000;
const MOST_CAUSES: usize = 300;
/// For building a table that nobody asked for.
const OPTIONAL_STEPS: u64 = 200_000;
const MOST_OPTIONAL_STATES: usize = 1_000;
const MOST_OPTIONAL_CAUSES: usize = 20;
/// About the numbers written for all other starts together.
const OTHER_STARTS: usize = 1_000_000;
/// The states of all whole automata that are laid out. The others are shown state by state.
const PICTURED_STATES: usize = 400;

/// Keeps the tables that nobody asked for from making the page slow.
pub struct Allowance {
    /// These tables are built whatever they cost.
    needed: Vec<Method>,
    effort: Effort,
    numbers: usize,
    pictured_states: usize,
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

    fn picture(&mut self, table: &LrTable) -> Option<String> {
        let left = self.pictured_states.checked_sub(table.state_count())?;
        diagram::automaton_svg(table).inspect(|_| self.pictured_states = left)
    }
}

#[derive(Serialize)]
pub struct Table {
    pub method: &'static str,
    summary: String,
    grammar: usize,
    causes: Vec<Cause>,
    #[serde(flatten)]
    cells: Cells,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Cells {
    Ll {
        predict: Vec<String>,
        first: Vec<String>,
    },
    Lr {
        states: Vec<[u32; 6]>,
        accepting: Vec<u32>,
        conflicting: Vec<u32>,
        lists: Vec<Vec<u32>>,
        sets: Vec<String>,
        picture: Option<String>,
    },
}

impl Table {
    /// `None` for a table that is too large. `grammar` is the index of its grammar in the page.
    pub fn new(
        document: &Document,
        method: Method,
        grammar: usize,
        allowance: &mut Allowance,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let parts =
            if method.is_lr() { lr(document, method, allowance, budget) } else { ll(document, allowance, budget) };
        match parts {
            Ok(parts) => Ok(parts.map(|(summary, causes, cells)| Self {
                method: method.name(),
                summary,
                grammar,
                causes,
                cells,
            })),
            Err(Stop::Cancelled) => Err(Stop::Cancelled),
            Err(Stop::OutOfSteps | Stop::Limit(_)) => Ok(None),
        }
    }
}

type Parts = Option<(String, Vec<Cause>, Cells)>;

/// Four tokens to a hexadecimal digit, from the lowest.
fn bits(tokens: Tokens<'_>) -> String {
    let mut digits = Vec::new();
    for token in tokens.iter() {
        digits.resize(token.index() / 4 + 1, 0);
        digits[token.index() / 4] |= 1 << (token.index() % 4);
    }
    digits.into_iter().filter_map(|digit| char::from_digit(digit, 16)).collect()
}

fn ll(document: &Document, allowance: &Allowance, budget: &Budget) -> Result<Parts, Stop> {
    let facts = &document.view(Family::Ll).facts;
    let grammar = &facts.grammar;
    if grammar.production_count() * grammar.terminal_count() > MOST_LL_CELLS {
        return Ok(None);
    }
    let table = facts.ll_table();
    let predict = grammar.productions().map(|one| bits(table.predict(one))).collect();
    let first = grammar.productions().map(|one| bits(facts.sets().first_of(grammar.rhs(one)).tokens())).collect();
    let summary = match table.conflict_count() {
        0 => "LL(1): no conflicts".to_owned(),
        count => format!("LL(1): {}", words::count(count, "conflict")),
    };
    Ok(Some((summary, causes::of_ll(document, allowance.effort, budget)?, Cells::Ll { predict, first })))
}

fn lr(document: &Document, method: Method, allowance: &mut Allowance, budget: &Budget) -> Result<Parts, Stop> {
    let (most_states, most_causes, building, effort) = if allowance.needed.contains(&method) {
        (MOST_STATES, MOST_CAUSES, budget.clone(), Effort::Medium)
    } else {
        (MOST_OPTIONAL_STATES, MOST_OPTIONAL_CAUSES, budget.with_steps(OPTIONAL_STEPS), allowance.effort)
    };
    let table = document.view(Family::Lr).facts.lr_table(method, &building)?;
    if table.state_count() > most_states {
        return Ok(None);
    }
    let mut packer = Packer { table, lists: Pool::default(), sets: Pool::default() };
    let states = table.states().map(|state| packer.state(state, budget)).collect::<Result<Vec<_>, Stop>>()?;
    let lists = packer.lists.into_values();
    allowance.spend(states.len() * 6 + lists.iter().map(Vec::len).sum::<usize>());
    let mut conflicting: Vec<u32> = table.conflicts().iter().map(|conflict| conflict.state.0).collect();
    conflicting.dedup();
    let cells = Cells::Lr {
        states,
        accepting: table.states().filter(|&state| table.is_accepting(state)).map(|state| state.0).collect(),
        conflicting,
        lists,
        sets: packer.sets.into_values().iter().map(|set| bits(set.tokens())).collect(),
        picture: allowance.picture(table),
    };
    let (causes, count) = causes::of_lr(document, table, most_causes, effort, budget)?;
    let conflicts = words::lr_conflicts(table.shift_reduce_count(), table.reduce_reduce_count());
    let mut summary = format!("{method}: {}, {conflicts}", words::count(table.state_count(), "state"));
    if causes.len() < count {
        summary += &format!(" (the first {} of {count} causes are listed)", causes.len());
    }
    Ok(Some((summary, causes, cells)))
}

/// Numbers distinct values.
struct Pool<T>(FxHashMap<T, u32>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T: Eq + Hash> Pool<T> {
    fn number(&mut self, value: T) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(value).or_insert(next)
    }

    fn into_values(self) -> Vec<T> {
        let mut numbered: Vec<(T, u32)> = self.0.into_iter().collect();
        numbered.sort_unstable_by_key(|&(_, number)| number);
        numbered.into_iter().map(|(value, _)| value).collect()
    }
}

struct Packer<'a> {
    table: &'a LrTable,
    lists: Pool<Vec<u32>>,
    sets: Pool<TokenSet>,
}

impl Packer<'_> {
    /// `StateData` of page/types.d.ts.
    fn state(&mut self, state: State, budget: &Budget) -> Result<[u32; 6], Stop> {
        let (table, grammar) = (self.table, self.table.grammar());
        let (kernel, items) = (table.kernel(state), table.items(state));
        budget.spend(items.len())?;
        let head = |index: usize| grammar.lhs(grammar.production_of(items[index]));
        let opens_rule = |&index: &usize| grammar.productions_of(head(index))[0] == grammar.production_of(items[index]);
        let openers: Vec<usize> = (kernel.len()..items.len()).filter(opens_rule).collect();
        let lookaheads = diagram::lookaheads(table, state).map_or(Vec::new(), |sets| {
            (0..kernel.len())
                .chain(openers.iter().copied())
                .map(|index| self.sets.number(sets[index].clone()))
                .collect()
        });
        let targets = |is_shift| {
            table
                .transitions(state)
                .filter(|edge| grammar.is_terminal(edge.0) == is_shift)
                .map(|edge| edge.1.0)
                .collect()
        };
        let reductions = table.reductions(state).flat_map(|reduction| self.reduction(state, reduction)).collect();
        let kernel = kernel.iter().map(|item| item.0).collect();
        let closure = openers.iter().map(|&index| head(index).0).collect();
        Ok([kernel, closure, lookaheads, targets(true), targets(false), reductions].map(|list| self.lists.number(list)))
    }

    fn reduction(&mut self, state: State, (production, tokens): (Production, Tokens<'_>)) -> [u32; 2] {
        let allowed = tokens.iter().filter(|&token| !self.table.is_declared_error(state, token));
        [production.0, self.sets.number(TokenSet::of(self.table.grammar(), allowed))]
    }
}
