//! The states of an answer, each with its items, its entries and its transitions.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_grammar::{Item, Production, Symbol};
use rustc_hash::FxHashMap;

use super::actions::Action;
use super::items;
use crate::answer::{Entry, WrittenAutomaton, state_name};
use crate::lexicon::Lexicon;
use crate::ll::is_blank;
use crate::marking::Finding;

#[derive(Default)]
pub struct WrittenState {
    pub name: String,
    /// The lines of its row and of its item set, where it has those.
    pub row: Option<usize>,
    pub item_set: Option<usize>,
    pub items: BTreeMap<Item, (Option<BTreeSet<Symbol>>, usize)>,
    /// With their lines.
    pub unknown_items: Vec<(String, usize)>,
    pub cells: BTreeMap<Symbol, (Vec<Action>, usize)>,
    /// The transitions that are stated apart from the table.
    pub gotos: Vec<(Symbol, String, usize)>,
}

impl WrittenState {
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, &str)> {
        let shifts = self.cells.iter().flat_map(|(&symbol, (actions, _))| {
            actions.iter().filter_map(
                move |action| if let Action::Shift(target) = action { Some((symbol, &**target)) } else { None },
            )
        });
        shifts.chain(self.gotos.iter().map(|(symbol, target, _)| (*symbol, &**target)))
    }

    pub fn line(&self) -> usize {
        let stated = || self.gotos.first().map(|it| it.2).or(self.cells.values().next().map(|it| it.1));
        self.item_set.or(self.row).or_else(stated).unwrap_or(1)
    }
}

#[derive(Default)]
pub struct States {
    pub all: Vec<WrittenState>,
    pub by_name: FxHashMap<String, usize>,
    /// The entries under a title that is no symbol.
    pub misplaced: Vec<Finding>,
}

impl States {
    fn named(&mut self, name: &str) -> &mut WrittenState {
        let index = *self.by_name.entry(name.to_owned()).or_insert(self.all.len());
        self.all.extend(
            (index == self.all.len()).then(|| WrittenState { name: name.to_owned(), ..WrittenState::default() }),
        );
        &mut self.all[index]
    }

    fn column(&mut self, lexicon: &Lexicon<'_>, Entry { row, column, value }: &Entry) -> Option<Symbol> {
        let symbol = lexicon.symbol(column);
        self.misplaced.extend(symbol.is_none().then(|| Finding {
            line: value.line,
            subject: format!("ACTION[{row}, {column}]"),
            fault: format!("`{column}` is not a symbol of the grammar, so it has no entries"),
            ..Finding::default()
        }));
        symbol
    }

    pub fn read(
        lexicon: &Lexicon<'_>,
        written: &WrittenAutomaton,
        numbered: &dyn Fn(usize) -> Option<Production>,
    ) -> Self {
        let mut states = Self::default();
        for (name, text) in &written.items {
            let state = states.named(&name.text);
            state.item_set.get_or_insert(name.line);
            for one in items::read(lexicon, &text.text) {
                match one.item {
                    Ok(item) => {
                        let known = &mut state.items.entry(item).or_insert((None, text.line)).0;
                        one.lookaheads.into_iter().for_each(|tokens| known.get_or_insert_default().extend(tokens));
                    }
                    Err(written) => state.unknown_items.push((written, text.line)),
                }
            }
        }
        written.table.rows.iter().for_each(|row| _ = states.named(&row.text).row.get_or_insert(row.line));
        for entry in written.table.entries.iter().filter(|entry| !is_blank(&entry.value.text)) {
            let Some(symbol) = states.column(lexicon, entry) else { continue };
            let text = &entry.value.text;
            let actions = match lexicon.grammar.is_terminal(symbol) {
                true => Action::read_all(lexicon, text, numbered),
                false => vec![Action::Shift(state_name(text))],
            };
            states.named(&entry.row).cells.entry(symbol).or_insert((Vec::new(), entry.value.line)).0.extend(actions);
        }
        for entry in written.gotos.iter().filter(|entry| !entry.value.text.trim().to_lowercase().starts_with("acc")) {
            let Some(symbol) = states.column(lexicon, entry) else { continue };
            states.named(&entry.row).gotos.push((symbol, state_name(&entry.value.text), entry.value.line));
        }
        states
    }
}
