//! What every search needs to know of a state. It is worked out when the first of them comes there.

use gramlens_grammar::{Item, Symbol};
use smallvec::SmallVec;

use super::SearchContext;
use super::stacks::{Exit, exits};
use crate::TokenSet;
use crate::lr::State;

/// A kernel item as a way towards the end of the input.
#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    pub item: Item,
    /// The tokens that it lacks.
    pub unread: u64,
    /// The first symbol after its dot can be empty.
    pub has_optional: bool,
}

#[derive(Debug)]
pub(super) struct Outlook {
    pub exits: SmallVec<[Exit; 2]>,
    /// Those that need few tokens and pop many states come first.
    pub ways: Vec<Way>,
    /// Every kernel item has just begun its rule.
    pub is_beginning: bool,
}

/// The transitions of a state, which take more room than the rest.
#[derive(Debug)]
pub(super) struct Departures {
    /// On the symbols that derive a sentence, in their order.
    pub transitions: Vec<(Symbol, State)>,
    pub shifted: TokenSet,
}

impl Outlook {
    pub fn new(context: SearchContext<'_>, state: State) -> Self {
        let SearchContext { grammar, sets, shortest, table, .. } = context;
        let way = |&item: &Item| {
            let rest = grammar.after_dot(item);
            // The end marker is not read.
            let unread =
                shortest.cost_of(rest)?.saturating_sub(grammar.is_augmentation(grammar.production_of(item)).into());
            Some(Way { item, unread, has_optional: rest.first().is_some_and(|&next| sets.is_nullable(next)) })
        };
        let mut ways: Vec<Way> = table.kernel(state).iter().filter_map(way).collect();
        ways.sort_by_key(|way| (i128::from(way.unread) - 2 * grammar.dot(way.item) as i128, way.item));
        let is_beginning = table.kernel(state).iter().all(|&item| grammar.dot(item) == 1);
        Self { exits: exits(context, state), ways, is_beginning }
    }
}

impl Departures {
    pub fn new(context: SearchContext<'_>, state: State) -> Self {
        let SearchContext { grammar, shortest, table, .. } = context;
        let transitions: Vec<_> = table.transitions(state).filter(|&(on, _)| shortest.cost(on).is_some()).collect();
        let tokens = transitions.iter().map(|&(on, _)| on).take_while(|&on| grammar.is_terminal(on));
        let shifted = TokenSet::of(grammar, tokens.chain(table.is_accepting(state).then_some(Symbol::END)));
        Self { transitions, shifted }
    }
}
