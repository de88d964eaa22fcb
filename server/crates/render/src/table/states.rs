//! The item sets, each with a shortest viable prefix and its GOTOs.

use gramlens_analysis::TokenSet;
use gramlens_analysis::lr::State;
use gramlens_ide::words;
use serde::Serialize;

use super::lr::{LrView, StateJson};
use super::model::{Cell, Sheet, Table};
use crate::json::{JsonDocument, Pairs};
use crate::lookaheads;

/// With more states in view, each shows only its kernel and the first of its lookaheads.
const MOST_STATES_IN_FULL: usize = 300;
const FEW_LOOKAHEADS: usize = 8;
const MANY_LOOKAHEADS: usize = 40;
/// Stands between the kernel and the closure.
const DOTS: &str = "········\n";
/// A longer prefix loses its beginning.
const LONGEST_PREFIX: usize = 40;

#[derive(Serialize)]
struct ItemSetJson<'a> {
    #[serde(flatten)]
    row: StateJson<'a>,
    prefix: Option<Vec<&'a str>>,
    /// For each item that is shown in the other formats.
    lookaheads: Option<Vec<Vec<&'a str>>>,
    transitions: Pairs<'a, usize>,
}

pub(super) struct ItemSets<'a> {
    view: LrView<'a>,
}

impl<'a> ItemSets<'a> {
    pub fn new(view: LrView<'a>) -> Self {
        Self { view }
    }

    fn is_in_full(&self) -> bool {
        self.view.states.len() <= MOST_STATES_IN_FULL
    }

    /// `None` for a state that precedence cut off.
    fn prefix(&self, state: State) -> Option<Vec<&'a str>> {
        let (grammar, table) = (self.view.grammar, self.view.table);
        let way = std::iter::successors(Some(state), |&state| table.parent(state));
        let symbols = way.filter_map(|state| table.accessing_symbol(state)).filter(|&one| !grammar.is_hidden(one));
        let mut names = symbols.map(|symbol| grammar.name(symbol));
        let mut prefix: Vec<&str> = names.by_ref().take(LONGEST_PREFIX).collect();
        prefix.extend(names.next().map(|_| "…"));
        prefix.reverse();
        (state == State::START || table.parent(state).is_some()).then_some(prefix)
    }

    fn transitions(&self, state: State) -> Vec<(&'a str, usize)> {
        let shown = self.view.table.transitions(state).filter(|&(symbol, _)| !self.view.grammar.is_hidden(symbol));
        let mut transitions: Vec<_> =
            shown.map(|(on, to)| (self.view.grammar.name(on), self.view.number(to))).collect();
        transitions.sort_by_key(|&(_, target)| target);
        transitions
    }

    fn lookaheads(&self, state: State) -> Option<Vec<TokenSet>> {
        match self.is_in_full() {
            true => lookaheads::of_items(self.view.table, state),
            false => lookaheads::of_kernel(self.view.table, state),
        }
    }

    /// How many of an item's lookaheads are written out.
    fn most_lookaheads(&self, is_kernel: bool) -> usize {
        match self.view.states.len() {
            1 if is_kernel => usize::MAX,
            2..=MOST_STATES_IN_FULL => MANY_LOOKAHEADS,
            _ => FEW_LOOKAHEADS,
        }
    }

    pub fn json(&self) -> JsonDocument {
        let grammar = self.view.grammar;
        let names = |set: TokenSet| words::shown_tokens(grammar, set.tokens()).map(|one| grammar.name(one)).collect();
        self.view.json(|state| ItemSetJson {
            row: self.view.state_json(state),
            prefix: self.prefix(state),
            lookaheads: self.lookaheads(state).map(|sets| sets.into_iter().map(names).collect()),
            transitions: Pairs(self.transitions(state)),
        })
    }

    fn item_lines(&self, state: State) -> String {
        let (grammar, table) = (self.view.grammar, self.view.table);
        let items = if self.is_in_full() { table.items(state) } else { table.kernel(state).to_vec() };
        let lookaheads = self.lookaheads(state).unwrap_or_default();
        let line = |(index, item)| {
            let most = self.most_lookaheads(index < table.kernel(state).len());
            let tokens = lookaheads.get(index).filter(|set: &&TokenSet| !set.tokens().is_empty());
            let tokens = tokens.map(|set| format!("  {}", words::token_set(grammar, set.tokens(), false, most)));
            let dots = if index == table.kernel(state).len() { DOTS } else { "" };
            format!("{dots}{}{}", words::item(grammar, item), tokens.unwrap_or_default())
        };
        items.into_iter().enumerate().map(line).collect::<Vec<_>>().join("\n")
    }

    pub fn add_to(&self, sheet: &mut Sheet) {
        let mut table = Table::new("item-sets", ["State", "Viable prefix", "Items", "GOTO"]).right_aligned(0);
        let conflicts = self.view.table.conflicts();
        for &state in &self.view.states {
            let has_conflict = conflicts.binary_search_by_key(&state, |conflict| conflict.state).is_ok();
            let prefix = match self.prefix(state) {
                Some(prefix) if prefix.is_empty() => words::EMPTY.to_owned(),
                Some(prefix) => prefix.join(" "),
                None => "(unreachable because of precedence)".to_owned(),
            };
            let gotos: Vec<String> = self.transitions(state).iter().map(|(on, to)| format!("{on} → {to}")).collect();
            let gotos = gotos.join(if self.is_in_full() { "\n" } else { ", " });
            let number = Cell::from(self.view.number(state).to_string()).conflict_if(has_conflict);
            table.push([number, prefix.into(), self.item_lines(state).into(), gotos.into()]);
        }
        self.view.add_heading(sheet, "item sets");
        sheet.table(table);
        sheet.paragraph(match self.is_in_full() {
            true => "The items under the dots are added by the closure; the others are the kernel.",
            false => "Only the kernels are shown; a state that is chosen alone has all its items.",
        });
    }
}
