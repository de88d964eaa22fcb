//! The ACTION/GOTO table.

use std::collections::BTreeMap;

use gramlens_analysis::Facts;
use gramlens_analysis::lr::{Action, LrTable, State};
use gramlens_grammar::{Grammar, Production, Symbol, SymbolKind};
use gramlens_ide::moves::describe_move;
use gramlens_ide::words;
use serde::Serialize;

use super::model::{Cell, Row, Sheet, Table};
use super::{Columns, Shape, check_size, listing};
use crate::json::{JsonDocument, Pairs};
use crate::{Request, RequestError, lookaheads, subject};

const MOST_LISTED_CONFLICTS: usize = 50;

/// Some or all states of a table.
pub(super) struct LrView<'a> {
    pub facts: &'a Facts,
    pub grammar: &'a Grammar,
    pub table: &'a LrTable,
    pub states: Vec<State>,
    first_state: usize,
    pub tokens: Columns,
    rules: Columns,
}

#[derive(Serialize)]
pub(super) struct StateJson<'a> {
    number: usize,
    items: Vec<String>,
    /// How many of the items are the kernel.
    kernel: usize,
    actions: Pairs<'a, Vec<String>>,
    gotos: Pairs<'a, usize>,
}

impl<'a> LrView<'a> {
    /// The request's `state`, or the states whose kernel has an item of `rule`, or all.
    pub fn new(
        facts: &'a Facts,
        table: &'a LrTable,
        request: &Request,
        rule: Option<Symbol>,
    ) -> Result<Self, RequestError> {
        let (grammar, first_state) = (&*facts.grammar, request.first_state);
        let heads = |state| table.kernel(state).iter().map(|&item| grammar.head_of(item));
        let states = match subject::state(table, request)? {
            Some(state) => vec![state],
            None => {
                table.states().filter(|&state| rule.is_none_or(|rule| heads(state).any(|head| head == rule))).collect()
            }
        };
        let has_column = |&rule: &Symbol| grammar.kind(rule) != SymbolKind::Augmentation && grammar.is_live(rule);
        let rules = Columns::new(grammar, grammar.nonterminals().filter(has_column).collect());
        Ok(Self { facts, grammar, table, states, first_state, tokens: Columns::of_tokens(facts), rules })
    }

    /// `items` counts what is written of a state beside its cells.
    pub fn check_size(&self, shape: Shape, items: impl Fn(State) -> usize) -> Result<(), RequestError> {
        let mut entries = 0;
        for &state in &self.states {
            entries += items(state) + self.table.transitions(state).count();
            entries += self.table.reductions(state).map(|(_, tokens)| tokens.len()).sum::<usize>();
            let size = shape.size(entries, self.states.len(), self.tokens.len() + self.rules.len());
            check_size(size, "choose one state, or the states of one rule")?;
        }
        Ok(())
    }

    pub fn number(&self, state: State) -> usize {
        state.index() + self.first_state
    }

    pub fn reductions(&self) -> impl Iterator<Item = Production> {
        self.states.iter().flat_map(|&state| self.table.reductions(state).map(|(production, _)| production))
    }

    pub fn code(&self, action: Action) -> String {
        match action {
            Action::Shift(target) => format!("s{}", self.number(target)),
            Action::Reduce(production) => format!("r{}", production.0),
            Action::Accept => "acc".to_owned(),
        }
    }

    /// Every action of a row with its column, in the order of columns; in one column, the parser's choice is first.
    fn actions(&self, state: State) -> Vec<(usize, Action)> {
        let (table, accepts) = (self.table, self.table.is_accepting(state));
        let shifts = table.transitions(state).filter(|&(symbol, _)| !(accepts && symbol == Symbol::END));
        let shifts = shifts.map(|(symbol, target)| (symbol, Action::Shift(target)));
        let reductions = table.reductions(state).flat_map(|(production, tokens)| {
            lookaheads::of_reduction(table, state, tokens).map(move |token| (token, Action::Reduce(production)))
        });
        let all = accepts.then_some((Symbol::END, Action::Accept)).into_iter().chain(shifts).chain(reductions);
        let mut actions: Vec<_> = all.filter_map(|(token, action)| Some((self.tokens.of(token)?, action))).collect();
        actions.sort_by_key(|&(column, _)| column);
        actions
    }

    /// The cells of a row's ACTION part that are not blank.
    fn cells(&self, state: State) -> Vec<(usize, Vec<String>)> {
        let codes = |cell: &[(usize, Action)]| (cell[0].0, cell.iter().map(|&(_, action)| self.code(action)).collect());
        self.actions(state).chunk_by(|one, other| one.0 == other.0).map(codes).collect()
    }

    fn gotos(&self, state: State) -> impl Iterator<Item = (Symbol, usize)> {
        let gotos = self.table.transitions(state).filter(|&(symbol, _)| !self.grammar.is_terminal(symbol));
        gotos.map(|(rule, target)| (rule, self.number(target)))
    }

    /// With several start symbols, the initial state of each.
    fn entries(&self) -> Vec<(&'a str, usize)> {
        let entry = |production: Production| {
            let selector = self.grammar.rhs(production)[0];
            let state = self.table.goto(State::START, selector).filter(|_| self.grammar.starts().len() > 1)?;
            Some((self.grammar.name(self.grammar.starts()[production.index()]), self.number(state)))
        };
        self.grammar.augmentations().filter_map(entry).collect()
    }

    pub fn state_json(&self, state: State) -> StateJson<'a> {
        let named = |(column, codes): (usize, _)| (self.grammar.name(self.tokens.symbols[column]), codes);
        StateJson {
            number: self.number(state),
            items: self.table.items(state).into_iter().map(|item| words::item(self.grammar, item)).collect(),
            kernel: self.table.kernel(state).len(),
            actions: Pairs(self.cells(state).into_iter().map(named).collect()),
            gotos: Pairs(self.gotos(state).map(|(rule, target)| (self.grammar.name(rule), target)).collect()),
        }
    }

    pub fn json<T: Serialize>(&self, state_json: impl Fn(State) -> T) -> JsonDocument {
        let mut document = JsonDocument::new();
        document
            .field("method", self.table.method().name())
            .list("productions", listing::productions_json(self.grammar));
        if self.grammar.starts().len() > 1 {
            document.field("entries", Pairs(self.entries()));
        }
        document.list("states", self.states.iter().map(|&state| state_json(state)));
        document
    }

    pub fn add_heading(&self, sheet: &mut Sheet, what: &str) {
        let (all, table) = (words::count(self.table.state_count(), "state"), self.table);
        let states =
            if self.states.len() < table.state_count() { format!("{} of {all}", self.states.len()) } else { all };
        let conflicts = words::lr_conflicts(table.shift_reduce_count(), table.reduce_reduce_count());
        sheet.heading(format!("{} {what}: {states}, {conflicts}", table.method()));
        let entries = self.entries().into_iter().map(|(rule, state)| format!("`{rule}` in state {state}"));
        if self.grammar.starts().len() > 1 {
            sheet.paragraph(format!(
                "Each start symbol has its own initial state: {}.",
                words::list(entries, "and", usize::MAX)
            ));
        }
    }

    pub fn add_to(&self, sheet: &mut Sheet, shape: Shape) {
        self.add_heading(sheet, "table");
        sheet.table(if shape.is_grid(self.tokens.len() + self.rules.len()) { self.grid() } else { self.list() });
        self.add_conflicts(sheet);
    }

    fn grid(&self) -> Table {
        let titles = self.tokens.names(self.grammar).chain(self.rules.names(self.grammar));
        let mut table = Table::new("actions", ["State"].into_iter().chain(titles)).right_aligned(0);
        table.groups = vec![("", 1), ("ACTION", self.tokens.len()), ("GOTO", self.rules.len())];
        for &state in &self.states {
            let mut cells = vec![(0, self.number(state).to_string().into())];
            for (column, codes) in self.cells(state) {
                cells.push((1 + column, Cell::from(codes.join("/")).conflict_if(codes.len() > 1)));
            }
            let goto =
                |(rule, to): (_, usize)| Some((1 + self.tokens.len() + self.rules.of(rule)?, to.to_string().into()));
            cells.extend(self.gotos(state).filter_map(goto));
            table.rows.push(Row::sparse(cells));
        }
        table
    }

    /// For each state a row of its shifts, one for each other kind of cell, and one of its gotos.
    fn list(&self) -> Table {
        let mut table = Table::new("action-list", ["State", "Action", "On"]).right_aligned(0);
        for &state in &self.states {
            let (mut shifts, mut others) = (Vec::new(), BTreeMap::<Vec<String>, Vec<&str>>::new());
            for (column, codes) in self.cells(state) {
                let token = self.grammar.name(self.tokens.symbols[column]);
                match &codes[..] {
                    [only] if only.starts_with('s') => shifts.push(format!("{token} {only}")),
                    _ => others.entry(codes).or_default().push(token),
                }
            }
            let gotos = self.gotos(state).map(|(rule, target)| format!("{} {target}", self.grammar.name(rule)));
            let mut rows = vec![(Cell::from("shift"), shifts.join(", "))];
            for (codes, tokens) in others {
                rows.push((Cell::from(codes.join("/")).conflict_if(codes.len() > 1), tokens.join(" ")));
            }
            rows.push(("goto".into(), gotos.collect::<Vec<_>>().join(", ")));
            for (action, on) in rows.into_iter().filter(|(_, on)| !on.is_empty()) {
                table.push([self.number(state).to_string().into(), action, on.into()]);
            }
        }
        table
    }

    fn add_conflicts(&self, sheet: &mut Sheet) {
        let is_shown = |state| self.states.binary_search(&state).is_ok();
        let mut conflicts = self.table.conflicts().iter().filter(|conflict| is_shown(conflict.state));
        let mut table = Table::new("conflicts", ["State", "On", "Choices"]).right_aligned(0).aside();
        for conflict in conflicts.by_ref().take(MOST_LISTED_CONFLICTS) {
            let choice = |action: Action| describe_move(self.grammar, action.into(), conflict.token, self.first_state);
            let choices: Vec<String> = self.table.actions(conflict.state, conflict.token).map(choice).collect();
            let (state, token) = (self.number(conflict.state).to_string(), self.grammar.name(conflict.token));
            table.push([state.into(), token.into(), choices.join("\n").into()]);
        }
        if !table.rows.is_empty() {
            sheet.heading("Conflicts");
            sheet.table(table);
            let more = conflicts.count();
            let more = if more == 0 { String::new() } else { format!("{more} more are marked in the table. ") };
            sheet.paragraph(format!("{more}A parser takes the first action; `gramlens explain` gives the causes."));
        }
    }
}
