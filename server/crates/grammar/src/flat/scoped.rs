//! The flat form of a [`crate::source::Disambiguation`]: each item has a precedence of its own.

use std::cmp::Ordering;

use crate::{Associativity, Item, Lists, Symbol, index_type};

index_type! {
    /// A call of `prec` as it is written, with all its evaluations.
    CallId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ItemLevel {
    Number(i32),
    /// An index into [`ScopedPrecedence::level_names`].
    Name(u32),
}

/// The default is that of an item outside every call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ItemPrecedence {
    pub level: Option<ItemLevel>,
    pub associativity: Option<Associativity>,
}

impl ItemPrecedence {
    /// Its level is the one that every item has unless it is given another.
    pub fn is_neutral(self) -> bool {
        matches!(self.level, None | Some(ItemLevel::Number(0)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListEntry {
    Name(u32),
    Rule(Symbol),
}

/// A precedence, and the rules whose items have it.
pub type Contender<'a> = (Option<ItemLevel>, &'a [Symbol]);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ScopedPrecedence {
    pub level_names: Vec<Box<str>>,
    /// The calls around a symbol, from the one that wins.
    pub(crate) scopes: Lists<(CallId, ItemPrecedence)>,
    /// By item: the scope of the symbol before the dot.
    pub(crate) item_scopes: Vec<u32>,
    pub(crate) item_classes: Vec<u32>,
    pub(crate) lists: Lists<ListEntry>,
    /// By declared conflict: its rules in ascending order, or `None` if one of them has no production.
    pub conflicts: Vec<Option<Vec<Symbol>>>,
    /// By symbol.
    pub(crate) repetitions: Vec<bool>,
    /// The hidden token after a rule that may stand between any two tokens.
    pub end_of_extra: Option<Symbol>,
}

impl ScopedPrecedence {
    pub fn calls(&self, item: Item) -> &[(CallId, ItemPrecedence)] {
        &self.scopes[self.item_scopes[item.index()] as usize]
    }

    /// That of the symbol before the dot, as it would be without one call.
    pub fn of(&self, item: Item, without: Option<CallId>) -> ItemPrecedence {
        let mut calls = self.calls(item).iter().filter(|call| Some(call.0) != without).map(|call| call.1);
        let level = calls.clone().next().and_then(|first| first.level);
        ItemPrecedence { level, associativity: calls.find_map(|it| it.associativity) }
    }

    /// The generator takes the items of one class for one item. They differ only in what they have already read.
    pub fn class(&self, item: Item) -> u32 {
        self.item_classes[item.index()]
    }

    /// It has the production `R → R R`.
    pub fn is_repetition(&self, symbol: Symbol) -> bool {
        self.repetitions[symbol.index()]
    }

    /// Also gives the index of the list that decides, if one does.
    pub fn compare(&self, one: Contender<'_>, other: Contender<'_>) -> (Ordering, Option<usize>) {
        let number = |level| match level {
            Some(ItemLevel::Name(_)) => None,
            Some(ItemLevel::Number(number)) => Some(number),
            None => Some(0),
        };
        if let Some((one, other)) = number(one.0).zip(number(other.0)).filter(|&numbers| numbers != (0, 0)) {
            return (one.cmp(&other), None);
        }
        let names = |entry: &ListEntry, (level, rules): Contender<'_>| match *entry {
            ListEntry::Name(name) => level == Some(ItemLevel::Name(name)),
            ListEntry::Rule(rule) => rules.contains(&rule),
        };
        for list in 0..self.lists.len() {
            // An entry that names both counts for the first.
            let mut sides = self.lists[list].iter().filter_map(|it| match names(it, one) {
                true => Some(Ordering::Greater),
                false => names(it, other).then_some(Ordering::Less),
            });
            if let Some(first) = sides.next().filter(|&first| sides.any(|side| side != first)) {
                return (first, Some(list));
            }
        }
        (Ordering::Equal, None)
    }
}
