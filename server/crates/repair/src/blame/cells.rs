//! Which conflicts of one table another lacks, although their states, productions and symbols have other numbers.

use std::hash::{BuildHasher, Hash};

use gramlens_analysis::lr::{LrTable, Resolved, State};
use gramlens_analysis::{Budget, Facts, Stop};
use gramlens_grammar::{Item, Method, Production, Symbol, SymbolKind};
use gramlens_ide::TableConflict;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::check::{Ancestors, lasting_name};

/// Of the cells with its token that have no partner yet, a changed cell is compared with so many.
const MOST_COMPARED: usize = 256;

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

#[derive(Clone, Copy, Debug, Default)]
struct Action {
    /// `None` for a shift.
    production: Option<Production>,
    whole: u64,
    /// If the production was edited, one of these is still the same: its head with its first token, or its body.
    parts: [u64; 2],
}

#[derive(Debug)]
struct Cell {
    row: usize,
    token: Symbol,
    token_name: u64,
    /// The items of its state.
    kernel: u64,
    actions: Vec<Action>,
}

impl Cell {
    fn content(&self) -> u64 {
        hash((self.token_name, self.actions.iter().fold(0u64, |sum, action| sum.wrapping_add(hash(action.whole)))))
    }
}

/// The cells of a table that have several actions.
#[derive(Debug)]
pub struct Contested {
    method: Method,
    cells: Vec<Cell>,
    productions: FxHashSet<u64>,
}

fn actions(facts: &Facts, names: &[u64]) -> Vec<Action> {
    let grammar = &*facts.grammar;
    let spelled = |symbols: &[Symbol]| symbols.iter().fold(1, |so_far, symbol| hash((so_far, names[symbol.index()])));
    let action = |production: Production| {
        let (head, rhs) = (grammar.lhs(production), grammar.rhs(production));
        let user = (grammar.kind(head) == SymbolKind::MidRule).then(|| facts.occurrences()[head.index()].first());
        // A mid-rule action is known by where it stands.
        let (head_name, body) = match user.flatten() {
            Some(&user) => (!names[grammar.head_of(user).index()], !spelled(grammar.before_dot(user))),
            None if rhs.is_empty() && grammar.kind(head) == SymbolKind::Rule => {
                (names[head.index()], names[head.index()])
            }
            None => (names[head.index()], spelled(rhs)),
        };
        let token = rhs.iter().find(|&&symbol| grammar.is_terminal(symbol)).map(|token| names[token.index()]);
        Action { production: Some(production), whole: hash((head_name, body)), parts: [hash((head_name, token)), body] }
    };
    grammar.productions().map(action).collect()
}

/// What the symbols and productions of a grammar are known by in another version.
pub struct Marks {
    names: Vec<u64>,
    actions: Vec<Action>,
}

impl Marks {
    pub fn new(facts: &Facts, renamed: &Ancestors) -> Self {
        let symbols = facts.grammar.terminals().chain(facts.grammar.nonterminals());
        let names: Vec<u64> = symbols.map(|symbol| hash(lasting_name(&facts.grammar, symbol, renamed))).collect();
        Self { actions: actions(facts, &names), names }
    }

    fn kernel(&self, table: &LrTable, state: State) -> u64 {
        let grammar = table.grammar();
        let mark = |&item: &Item| hash((self.actions[grammar.production_of(item).index()].whole, grammar.dot(item)));
        table.kernel(state).iter().map(mark).fold(0, u64::wrapping_add)
    }

    pub fn decision(&self, table: &LrTable, decision: &Resolved) -> u64 {
        let (rule, token) = (self.actions[decision.production.index()].whole, self.names[decision.token.index()]);
        hash((self.kernel(table, decision.state), rule, token, std::mem::discriminant(&decision.resolved_as)))
    }
}

impl Contested {
    pub fn new(facts: &Facts, method: Method, renamed: &Ancestors, budget: &Budget) -> Result<Self, Stop> {
        let grammar = &*facts.grammar;
        let table = method.is_lr().then(|| facts.lr_table(method, budget)).transpose()?;
        let mut contested = Self { method, cells: Vec::new(), productions: FxHashSet::default() };
        if table.map_or_else(|| facts.ll_table().conflict_count(), |table| table.conflicts().len()) == 0 {
            return Ok(contested);
        }
        let marks @ Marks { names, actions } = &Marks::new(facts, renamed);
        contested.productions = actions.iter().map(|action| action.whole).collect();
        let mut add = |row, token: Symbol, kernel, actions: Vec<Action>| {
            let cell = contested.cells.push_mut(Cell { row, token, token_name: names[token.index()], kernel, actions });
            budget.spend(cell.actions.len())
        };
        let Some(table) = table else {
            for head in grammar.nonterminals() {
                for token in facts.ll_table().contested(grammar, head).iter() {
                    let productions = facts.ll_table().cell(grammar, head, token);
                    add(head.index(), token, 0, productions.map(|it| actions[it.index()]).collect())?;
                }
            }
            return Ok(contested);
        };
        for of_state in table.conflicts().chunk_by(|one, other| one.state == other.state) {
            let kernel = marks.kernel(table, of_state[0].state);
            for cell in of_state {
                let reductions = cell.reductions.iter().map(|it| actions[it.index()]);
                let all = cell.shift.then(Action::default).into_iter().chain(reductions);
                add(cell.state.index(), cell.token, kernel, all.collect())?;
            }
        }
        Ok(contested)
    }

    /// Its conflicts that the other lacks. Where both have a conflict but this has it in more states, the surplus counts.
    pub fn beyond(&self, other: &Self) -> Vec<TableConflict> {
        let (mut own, mut others): (Vec<&Cell>, Vec<&Cell>) =
            (self.cells.iter().collect(), other.cells.iter().collect());
        let keys: [fn(&Cell) -> u64; 2] = [|cell| hash((cell.content(), cell.kernel)), Cell::content];
        for key in keys {
            let mut waiting: FxHashMap<u64, Vec<&Cell>> = FxHashMap::default();
            others.drain(..).for_each(|cell| waiting.entry(key(cell)).or_default().push(cell));
            own.retain(|cell| waiting.get_mut(&key(cell)).and_then(Vec::pop).is_none());
            others.extend(waiting.into_values().flatten());
        }
        others.sort_unstable_by_key(|cell| cell.row);
        let mut waiting: FxHashMap<u64, Vec<&Cell>> = FxHashMap::default();
        others.into_iter().for_each(|cell| waiting.entry(cell.token_name).or_default().push(cell));
        let mut beyond = Vec::new();
        for cell in own {
            let candidates = waiting.entry(cell.token_name).or_default();
            let compared = candidates.iter().take(MOST_COMPARED).map(|partner| self.shared(cell, other, partner));
            let count = |shared: &Vec<bool>| shared.iter().filter(|&&it| it).count();
            let best = compared.enumerate().filter(|(_, it)| count(it) > 1);
            let best = best.min_by_key(|(at, it)| (std::cmp::Reverse(count(it)), candidates[*at].actions.len()));
            let shared = best.map_or_else(Vec::new, |(at, shared)| {
                candidates.remove(at);
                shared
            });
            // A conflict is an action after the first. It is old if that action and an earlier one met before.
            let first_shared = shared.iter().position(|&it| it);
            let is_new = |&(at, _): &(usize, &Action)| first_shared.is_none_or(|first| at == first || !shared[at]);
            let productions =
                cell.actions.iter().enumerate().skip(1).filter(is_new).filter_map(|(_, it)| it.production);
            let (method, row, token) = (self.method, cell.row, cell.token);
            beyond.extend(productions.map(|production| TableConflict { method, row, token, production }));
        }
        beyond
    }

    /// For each action of the cell, whether the other table's cell has it, or had it before its production was edited.
    fn shared(&self, cell: &Cell, other: &Self, partner: &Cell) -> Vec<bool> {
        let mut left: FxHashMap<u64, usize> = FxHashMap::default();
        partner.actions.iter().for_each(|action| *left.entry(action.whole).or_default() += 1);
        let is_only_in = |action: &Action, lacking: &Self| {
            action.production.is_some() && !lacking.productions.contains(&action.whole)
        };
        let mut edited: Vec<&Action> = partner.actions.iter().filter(|it| is_only_in(it, self)).collect();
        let is_shared = |action: &Action| {
            if is_only_in(action, other) {
                let is_alike = |it: &&Action| it.parts[0] == action.parts[0] || it.parts[1] == action.parts[1];
                return edited.iter().position(is_alike).map(|at| edited.swap_remove(at)).is_some();
            }
            left.get_mut(&action.whole).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
        };
        cell.actions.iter().map(is_shared).collect()
    }
}
