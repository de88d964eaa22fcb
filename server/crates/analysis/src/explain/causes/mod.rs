//! Recognises what the author did from the structure around a conflict, never from names.

mod lists;
mod operators;
mod optionals;

use std::cell::OnceCell;

use gramlens_grammar::{Grammar, Item, Method, Production, Symbol, SymbolKind};
use smallvec::SmallVec;

use super::shape::{Shape, expecting};
use super::{Cause, Choice, ConflictPair};
use crate::lr::LrTable;

/// Keeps the work for one conflict bounded. The largest real kernels have about a hundred items.
const MOST_KERNEL_ITEMS: usize = 2_000;

/// Conflicts of one kind that share a key are in one group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Symbol(Symbol),
    Production(Production),
    Pair(Symbol, Symbol),
    Merged(Method, Symbol, Symbol),
}

/// The cause of one clash, what unites it with others, and the symbols to mark.
pub(super) struct Blame {
    pub cause: Cause,
    /// At least one.
    pub keys: SmallVec<[Key; 4]>,
    pub guilty: SmallVec<[Item; 2]>,
}

impl Blame {
    fn new(cause: Cause, keys: impl IntoIterator<Item = Key>, guilty: impl IntoIterator<Item = Item>) -> Self {
        Self { cause, keys: keys.into_iter().collect(), guilty: guilty.into_iter().collect() }
    }
}

/// A clash and what stands around it.
pub(super) struct Scene<'a> {
    shape: &'a Shape<'a>,
    grammar: &'a Grammar,
    table: &'a LrTable,
    conflict: ConflictPair,
    /// The reduction of the second choice.
    reduction: Production,
    /// The kernel items that go on with the token; none between two reductions.
    pub shifts: SmallVec<[Item; 2]>,
    sequel: OnceCell<Sequel>,
}

/// What happens within the state after a reduction.
#[derive(Default)]
struct Sequel {
    /// The items whose symbol the reduction makes empty.
    emptied: Vec<Item>,
    /// Those of them after which the token follows in the same production, each with the item that takes it.
    continued: Vec<(Item, Item)>,
    /// The kernel items that the reduction completes.
    completed: Vec<Item>,
}

impl<'a> Scene<'a> {
    pub fn new(shape: &'a Shape<'a>, table: &'a LrTable, conflict: ConflictPair) -> Self {
        let grammar = shape.grammar;
        let goes_on = |&item: &Item| shape.goes_on_with(item, conflict.token);
        let kernel = if conflict.choices[0] == Choice::Shift { table.kernel(conflict.state) } else { &[] };
        let shifts = kernel.iter().take(MOST_KERNEL_ITEMS).copied().filter(goes_on).collect();
        let reduction = conflict.choices[1].production().expect("the second choice is a reduction");
        Self { shape, grammar, table, conflict, reduction, shifts, sequel: OnceCell::new() }
    }

    /// The first kind that fits.
    pub fn blame(&self, enough: Option<Method>) -> Blame {
        if let Some(enough) = enough {
            let [one, other] = self.heads();
            let keys = [Key::Merged(enough, one, other)];
            return Blame::new(Cause::MergedStates { enough }, keys, self.complete_items());
        }
        let tests: &[fn(&Self) -> Option<Blame>] = match self.conflict.choices[0] {
            Choice::Shift => &[
                Self::mid_rule_action,
                Self::self_derivation,
                Self::dangling_else,
                Self::empty_element,
                Self::operators,
                Self::repetition,
                Self::trailing_separator,
                Self::adjacent_optionals,
                Self::keyword_as_name,
                Self::optional_prefix,
                Self::forgotten_operator,
            ],
            Choice::Reduce(_) => &[
                Self::mid_rule_action,
                Self::self_derivation,
                Self::operator_inside_operator,
                Self::repetition,
                Self::empty_element,
                Self::adjacent_constructs,
                Self::optional_prefix,
                Self::same_text,
            ],
        };
        tests.iter().find_map(|test| test(self)).unwrap_or_else(|| self.no_known_cause())
    }

    /// Such conflicts are grouped by the two rules, by the rule that goes on with the token, and by an empty rule.
    fn no_known_cause(&self) -> Blame {
        let [one, other] = self.heads();
        let going_on = (self.conflict.choices[0] == Choice::Shift).then_some(Key::Pair(one, self.conflict.token));
        let empty = self.conflict.reductions().find(|&one| self.grammar.rhs(one).is_empty()).map(Key::Production);
        let keys = [Key::Pair(one, other)].into_iter().chain(going_on).chain(empty);
        Blame::new(Cause::Other, keys, self.complete_items())
    }

    /// The nonterminal that each choice is building.
    fn heads(&self) -> [Symbol; 2] {
        let shifted = self.shifts.first().map_or(self.conflict.token, |&item| self.shape.head(item));
        self.conflict.choices.map(|choice| choice.production().map_or(shifted, |one| self.grammar.lhs(one)))
    }

    fn complete_items(&self) -> impl Iterator<Item = Item> {
        self.conflict.reductions().map(|production| self.grammar.complete_item(production))
    }

    fn mid_rule_action(&self) -> Option<Blame> {
        let is_action = |&one: &Production| self.grammar.kind(self.grammar.lhs(one)) == SymbolKind::MidRule;
        let actions = self.conflict.reductions().filter(is_action);
        let cause = Cause::MidRuleAction { action: actions.clone().next()? };
        Some(Blame::new(
            cause,
            actions.clone().map(Key::Production),
            actions.map(|one| self.grammar.complete_item(one)),
        ))
    }

    /// `A → A` meets every choice that can follow an `A`.
    fn self_derivation(&self) -> Option<Blame> {
        let cycle = self.conflict.reductions().find(|&one| self.grammar.rhs(one) == [self.grammar.lhs(one)])?;
        Some(Blame::new(Cause::Other, [Key::Production(cycle)], [self.grammar.complete_item(cycle)]))
    }

    fn same_text(&self) -> Option<Blame> {
        let (first, [one, other]) = (self.conflict.choices[0].production()?, self.heads());
        let keys = [Key::Pair(one.min(other), one.max(other)), Key::Production(first)];
        (one != other && self.grammar.rhs(first) == self.grammar.rhs(self.reduction))
            .then(|| Blame::new(Cause::SameText, keys, self.complete_items()))
    }

    fn sequel(&self) -> &Sequel {
        self.sequel.get_or_init(|| self.sequel_of(self.reduction))
    }

    fn sequel_of(&self, reduction: Production) -> Sequel {
        let (grammar, mut sequel) = (self.grammar, Sequel::default());
        if !grammar.rhs(reduction).is_empty() {
            sequel.completed.push(grammar.complete_item(reduction));
            return sequel;
        }
        // An empty nonterminal can leave a whole production empty, and so its head too.
        let (mut empty, mut next) = (vec![grammar.lhs(reduction)], 0);
        while let Some(&symbol) = empty.get(next) {
            let users = expecting(self.table, self.conflict.state, symbol);
            for user in users.take_while(|_| self.shape.can_afford(empty.len())).collect::<Vec<_>>() {
                sequel.emptied.push(user);
                sequel
                    .continued
                    .extend(self.shape.taker(user.advanced(), self.conflict.token).map(|taker| (user, taker)));
                match self.shape.sets.is_rest_nullable(user.advanced()) {
                    true if grammar.dot(user) > 0 => sequel.completed.push(user),
                    true if !empty.contains(&self.shape.head(user)) => empty.push(self.shape.head(user)),
                    _ => {}
                }
            }
            next += 1;
        }
        sequel
    }

    /// The items whose symbol can take the token after the reduction, the nearest first.
    fn takers(&self) -> impl Iterator<Item = Item> {
        let further = |&item: &Item| self.shape.takers_after(self.shape.head(item), self.conflict.token).to_vec();
        let sequel = self.sequel();
        sequel.continued.iter().map(|&(_, taker)| taker).chain(sequel.completed.iter().flat_map(further))
    }

    /// The symbol after the dot of an item that is not complete.
    fn symbol(&self, item: Item) -> Symbol {
        self.grammar.after_dot(item)[0]
    }

    /// The symbol after the dot is the head of its own production.
    fn is_recursion(&self, item: Item) -> bool {
        self.grammar.next_symbol(item) == Some(self.shape.head(item))
    }
}
