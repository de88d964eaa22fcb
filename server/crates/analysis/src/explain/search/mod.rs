//! Searches for inputs. Two parsers take the two choices of a conflict and then read the same symbols, while the
//! stack that they share grows downwards as their reductions need it. That is the unifying search of Isradisaikul
//! and Myers (2015), run on the table and not on items, so that it never takes an action that precedence removed.
//!
//! A search starts at a [`Site`], and a [`Frontier`] visits the places that [`Pairs`] of parsers can reach from there.
//! The moves to such a place are a [`Trail`]. It becomes a [`Parse`] of real tokens for each parser, and a parse that
//! is completed becomes a [`Derivation`].

mod completion;
mod contexts;
mod frontier;
mod interner;
mod outlook;
mod pairs;
mod parse;
mod routes;
mod spelling;
mod stacks;
mod trail;

pub(super) use completion::Completions;
pub(super) use frontier::{Aim, Frontier, Visit};
use gramlens_grammar::{Grammar, Item};
pub(super) use pairs::Pairs;
pub(super) use parse::{Derivation, Parse};
pub(super) use routes::Routes;
pub(super) use trail::Trail;

use self::outlook::{Departures, Outlook};
use super::Choice;
use crate::lr::{LrTable, State};
use crate::{Budget, Sets, Shortest, TokenSet};

/// What every part of a search looks at.
#[derive(Clone, Copy)]
pub(super) struct SearchContext<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub shortest: &'a Shortest,
    pub table: &'a LrTable,
    pub routes: &'a Routes,
    pub every_token: &'a TokenSet,
    pub budget: &'a Budget,
}

impl<'a> SearchContext<'a> {
    #[inline]
    fn outlook(self, state: State) -> &'a Outlook {
        self.routes.outlooks[state.index()].get_or_init(|| Outlook::new(self, state).into())
    }

    #[inline]
    fn departures(self, state: State) -> &'a Departures {
        self.routes.departures[state.index()].get_or_init(|| Departures::new(self, state).into())
    }
}

/// What a search does first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opening {
    /// Two parsers, one for each choice.
    Both([Choice; 2]),
    /// One parser, which takes this choice even if precedence removed it.
    One(Choice),
    /// One parser, which reads the rest of this kernel item although precedence removed its shift.
    Through(Item),
}

impl Opening {
    /// The parsers that begin by finishing an item, each with that item.
    fn finished_items(self, grammar: &Grammar) -> impl Iterator<Item = (usize, Item)> {
        let complete = |choice: Choice| choice.production().map(|production| grammar.complete_item(production));
        let items = match self {
            Self::Both(choices) => choices.map(complete),
            Self::One(choice) => [complete(choice), None],
            Self::Through(item) => [Some(item), None],
        };
        items.into_iter().enumerate().filter_map(|(side, item)| Some((side, item?)))
    }
}

/// Where a search starts: one of `tokens` comes next.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub state: State,
    pub opening: Opening,
    pub tokens: TokenSet,
}
