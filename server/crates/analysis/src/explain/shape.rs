//! Questions about a grammar's structure, for telling one cause of conflict from another.

use std::cell::RefCell;
use std::rc::Rc;

use gramlens_grammar::{Grammar, Item, Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::effort::CAUSE_STEPS;
use crate::lr::{LrTable, State};
use crate::{Budget, Facts, Sets, Stop};

type Memo<K, V> = RefCell<FxHashMap<K, Rc<V>>>;

const MOST_TAKERS: usize = 24;

/// The items of a state with the dot before a nonterminal.
pub fn expecting(table: &LrTable, state: State, symbol: Symbol) -> impl Iterator<Item = Item> + Clone {
    table.goto(state, symbol).into_iter().flat_map(|target| table.kernel(target)).map(|item| item.retreated())
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    /// All after the symbol can be empty.
    Last,
    /// All around it can.
    Alone,
}

/// The nonterminals that hold a symbol in some position, directly or not.
#[derive(Default)]
pub(super) struct Holders {
    /// With the symbol itself.
    symbols: FxHashSet<Symbol>,
    /// Every use of those, the nearest first.
    pub uses: Vec<Item>,
}

pub(super) struct Shape<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    facts: &'a Facts,
    budget: Budget,
    holders: Memo<(Symbol, Position), Holders>,
    takers: Memo<(Symbol, Symbol), [Item]>,
}

impl<'a> Shape<'a> {
    /// Once its steps are spent, walks find nothing more, and causes are less specific.
    pub fn new(facts: &'a Facts, budget: &Budget) -> Result<Self, Stop> {
        let ((holders, takers), budget) = (Default::default(), budget.full_share(CAUSE_STEPS)?);
        Ok(Self { grammar: &facts.grammar, sets: facts.sets(), facts, budget, holders, takers })
    }

    pub fn gave_up(&self) -> bool {
        self.budget.steps_left() == 0
    }

    /// Spends the steps, and says whether there were so many.
    pub fn can_afford(&self, steps: usize) -> bool {
        self.budget.spend(steps).is_ok()
    }

    /// The values, at a step each; none of them once the steps are used up.
    pub fn affordable<'v, T>(&self, values: &'v [T]) -> &'v [T] {
        if self.can_afford(values.len()) { values } else { &[] }
    }

    pub fn head(&self, item: Item) -> Symbol {
        self.grammar.head_of(item)
    }

    /// The symbol after the dot can begin with the token.
    #[inline]
    pub fn goes_on_with(&self, item: Item, token: Symbol) -> bool {
        self.sets.goes_on_with(item, token)
    }

    /// The items with the dot before the symbol.
    pub fn uses(&self, symbol: Symbol) -> &'a [Item] {
        self.affordable(&self.facts.occurrences()[symbol.index()])
    }

    pub fn productions(&self, nonterminal: Symbol) -> impl Iterator<Item = Production> + Clone + use<'a> {
        self.affordable(self.grammar.productions_of(nonterminal)).iter().copied()
    }

    fn holders(&self, symbol: Symbol, position: Position) -> Rc<Holders> {
        let climb = || {
            let mut holders = Holders { symbols: FxHashSet::from_iter([symbol]), uses: self.uses(symbol).to_vec() };
            let mut next = 0;
            while let Some(&item) = holders.uses.get(next) {
                let fits = self.sets.is_rest_nullable(item.advanced())
                    && (position == Position::Last || self.sets.are_nullable(self.grammar.before_dot(item)));
                if fits && holders.symbols.insert(self.head(item)) {
                    holders.uses.extend(self.uses(self.head(item)));
                }
                next += 1;
            }
            Rc::new(holders)
        };
        self.holders.borrow_mut().entry((symbol, position)).or_insert_with(climb).clone()
    }

    /// `outer` derives a string that ends in `inner`.
    pub fn ends_in(&self, outer: Symbol, inner: Symbol) -> bool {
        outer == inner
            || !self.grammar.is_terminal(outer) && self.holders(inner, Position::Last).symbols.contains(&outer)
    }

    /// The nonterminals that can end in this symbol.
    pub fn ending_in(&self, symbol: Symbol) -> Rc<Holders> {
        self.holders(symbol, Position::Last)
    }

    /// `outer` derives `inner` and nothing else.
    pub fn can_be(&self, outer: Symbol, inner: Symbol) -> bool {
        outer == inner || !self.grammar.is_terminal(outer) && self.standing_for(inner).symbols.contains(&outer)
    }

    /// The nonterminals that [`Self::can_be`] this symbol.
    pub fn standing_for(&self, symbol: Symbol) -> Rc<Holders> {
        self.holders(symbol, Position::Alone)
    }

    /// The symbol at the right end of `symbols` that can end in `head`.
    pub fn nesting_end(&self, symbols: &[Symbol], head: Symbol) -> Option<Symbol> {
        let solid = symbols.iter().rposition(|&symbol| !self.sets.is_nullable(symbol)).unwrap_or(0);
        symbols[solid..].iter().copied().find(|&symbol| self.ends_in(symbol, head))
    }

    /// The first item from this one on whose symbol can begin with the token, past symbols that can be empty.
    pub fn taker(&self, mut item: Item, token: Symbol) -> Option<Item> {
        loop {
            let symbol = self.grammar.next_symbol(item)?;
            if self.sets.can_begin(symbol, token) {
                return Some(item);
            }
            item = self.sets.is_nullable(symbol).then(|| item.advanced())?;
        }
    }

    /// Some of the places where the token follows the nonterminal, the nearest first.
    pub fn takers_after(&self, nonterminal: Symbol, token: Symbol) -> Rc<[Item]> {
        let find = || self.all_takers_after(nonterminal, token).take(MOST_TAKERS).collect();
        self.takers.borrow_mut().entry((nonterminal, token)).or_insert_with(find).clone()
    }

    fn all_takers_after(&self, nonterminal: Symbol, token: Symbol) -> impl Iterator<Item = Item> {
        let holders = self.holders(nonterminal, Position::Last);
        let uses = (0..holders.uses.len()).map(move |index| holders.uses[index]).take_while(|_| self.can_afford(1));
        uses.filter_map(move |item| self.taker(item.advanced(), token))
    }

    /// What a production such as `list → list , x` or `list → x list` adds to its list.
    pub fn increment(&self, production: Production) -> Option<&'a [Symbol]> {
        let head = self.grammar.lhs(production);
        match self.grammar.rhs(production) {
            [first, rest @ ..] | [rest @ .., first] if *first == head && !rest.is_empty() => Some(rest),
            _ => None,
        }
    }

    /// It is recursive, and no production has it at both ends as an infix operator's would.
    pub fn is_plain_list(&self, nonterminal: Symbol) -> bool {
        let mut increments = self.productions(nonterminal).filter_map(|one| self.increment(one)).peekable();
        increments.peek().is_some() && increments.all(|increment| increment.last() != Some(&nonterminal))
    }
}
