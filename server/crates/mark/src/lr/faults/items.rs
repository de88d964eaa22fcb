//! What is wrong in an item set.

use std::collections::BTreeSet;

use gramlens_analysis::TokenSet;
use gramlens_analysis::lr::State;
use gramlens_grammar::{Item, Symbol};
use gramlens_ide::words;

use super::Comparison;
use crate::lr::states::WrittenState;
use crate::marking::Finding;

impl Comparison<'_> {
    /// The subject of a state's item set, if the answer has that, and differs from ours in whether it has the item.
    pub(super) fn wrong_item(&self, state: State, item: Item) -> Option<String> {
        let written = &self.states.all[self.theirs[state.index()]?];
        let (theirs, ours) = (written.items.get(&item).map(|it| &it.0), self.own[state.index()].items.get(&item));
        let is_wrong = theirs.is_some() != ours.is_some()
            || theirs.zip(ours).is_some_and(|(one, other)| one.is_some() && other.is_some() && one != other);
        (written.item_set.is_some() && is_wrong).then(|| format!("I{}", written.name))
    }

    /// A kernel item is wrong because the item that it comes from is.
    pub(super) fn cause_of_kernel(&self, state: State, item: Item) -> Option<String> {
        let before = Some(item).filter(|&it| self.grammar.dot(it) > 0)?.retreated();
        self.table
            .predecessors(state)
            .iter()
            .filter(|&&from| from != state)
            .find_map(|&from| self.wrong_item(from, before))
    }

    pub(super) fn items(&self, written: &WrittenState, state: State) -> Option<Finding> {
        let (grammar, right, subject) = (self.grammar, &self.own[state.index()].items, format!("I{}", written.name));
        let mut wrong: Vec<Item> = written
            .items
            .keys()
            .chain(right.keys())
            .copied()
            .filter(|&it| self.wrong_item(state, it).is_some())
            .collect();
        let in_order = self.table.items(state);
        wrong.sort_by_key(|&item| (grammar.dot(item) == 0, in_order.iter().position(|&it| it == item)));
        let stated = wrong.first().and_then(|item| written.items.get(item));
        let (fault, hint) = match (written.unknown_items.first(), wrong.first()) {
            (Some((text, _)), _) => (
                format!("{subject} holds `{text}`, which is no item of the grammar"),
                "an item is a production with one dot in its right side".to_owned(),
            ),
            (None, None) => return None,
            (None, Some(&item)) => {
                let (shown, head, is_kernel) =
                    (words::item(grammar, item), words::quoted(grammar, grammar.head_of(item)), grammar.dot(item) > 0);
                let past = self
                    .table
                    .accessing_symbol(state)
                    .map_or("a symbol".to_owned(), |symbol| words::quoted(grammar, symbol));
                match (stated.is_some(), right.contains_key(&item)) {
                    (true, true) if is_kernel => (
                        format!("`{shown}` has the wrong lookaheads in {subject}"),
                        "moving the dot keeps the lookaheads, and merging states unites them".to_owned(),
                    ),
                    (true, true) => (
                        format!("`{shown}` has the wrong lookaheads in {subject}"),
                        format!(
                            "each item with the dot before {head} gives FIRST of what stands after {head}, and its own lookaheads if that can be empty"
                        ),
                    ),
                    (true, _) if is_kernel => (
                        format!("{subject} must not hold `{shown}`"),
                        format!(
                            "the kernel comes from moving the dot past {past}, in those items of the state before that have the dot there"
                        ),
                    ),
                    (true, _) => (
                        format!("{subject} must not hold `{shown}`"),
                        format!(
                            "CLOSURE adds the productions of {head} only if some item has the dot directly before it"
                        ),
                    ),
                    _ if is_kernel => (
                        format!("{subject} lacks an item of its kernel"),
                        format!("GOTO moves the dot in every item that has it before {past}"),
                    ),
                    _ if grammar.is_augmentation(grammar.production_of(item)) => (
                        format!("{subject} lacks an item of its kernel"),
                        "begin with the augmented production".to_owned(),
                    ),
                    _ => (
                        format!("{subject} is not closed"),
                        format!(
                            "an item has the dot before {head}; CLOSURE adds all productions of such a nonterminal, until nothing is new"
                        ),
                    ),
                }
            }
        };
        let shown = |(&item, tokens): (&Item, &Option<BTreeSet<Symbol>>)| {
            let set = tokens.as_ref().map(|it| {
                format!(
                    ", {}",
                    words::token_set(grammar, TokenSet::of(grammar, it.iter().copied()).tokens(), false, usize::MAX)
                )
            });
            format!("[{}{}]", words::item(grammar, item), set.unwrap_or_default())
        };
        let answer = format!("{subject} holds {}", words::list(right.iter().map(shown), "and", usize::MAX));
        let line = written.unknown_items.first().map(|it| it.1).or(stated.map(|it| it.1)).unwrap_or(written.line());
        let cause = wrong
            .first()
            .filter(|_| written.unknown_items.is_empty())
            .and_then(|&item| self.cause_of_kernel(state, item));
        Some(Finding { line, subject, fault, hint, answer, cause })
    }
}
