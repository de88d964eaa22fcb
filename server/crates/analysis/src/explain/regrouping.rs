//! Proves that a decision of precedence only chooses how a sentence groups, so that no search has to look at it.
//!
//! Take a rule `A → α Y` and an operator `B → Y t γ`, where `A` and `B` are both kinds of `Y`. Then `α Y t γ` can be
//! grouped either way, and whatever goes on after one grouping goes on after the other. If a later decision loses the
//! sentence, the search through that one finds it.

use std::cell::RefCell;
use std::rc::Rc;

use gramlens_grammar::{Item, Production, Symbol};
use rustc_hash::FxHashMap;

use super::shape::Shape;

/// What a nonterminal can be reduced to by productions of one symbol, itself first.
type Ancestors = Rc<[Symbol]>;

pub(super) struct Regrouping<'a> {
    shape: &'a Shape<'a>,
    /// By nonterminal, and by the operand at which the climb stops.
    ancestors: RefCell<FxHashMap<(Symbol, Option<Symbol>), Ancestors>>,
    /// By whether the parser shifts, the heads of a rule and of an operator, and their operand.
    proved: RefCell<FxHashMap<(bool, [Symbol; 3]), bool>>,
}

impl<'a> Regrouping<'a> {
    pub fn new(shape: &'a Shape<'a>) -> Self {
        Self { shape, ancestors: RefCell::default(), proved: RefCell::default() }
    }

    fn is_unit(&self, item: Item) -> bool {
        self.shape.grammar.rhs(self.shape.grammar.production_of(item)).len() == 1
    }

    fn ancestors(&self, symbol: Symbol, ceiling: Option<Symbol>) -> Ancestors {
        let climb = || {
            let (mut all, mut next) = (vec![symbol], 0);
            while let Some(&one) = all.get(next) {
                let uses = if Some(one) == ceiling { &[] } else { self.shape.uses(one) };
                for head in uses.iter().filter(|&&it| self.is_unit(it)).map(|&it| self.shape.head(it)) {
                    if self.shape.can_afford(all.len() / 16) && !all.contains(&head) {
                        all.push(head);
                    }
                }
                next += 1;
            }
            all.into()
        };
        self.ancestors.borrow_mut().entry((symbol, ceiling)).or_insert_with(climb).clone()
    }

    /// `one` is a kind of `operand`, and wherever else a rule asks for it, `other` will do too.
    fn can_give_way(&self, one: Symbol, other: Symbol, operand: Symbol) -> bool {
        let (own, others) = (self.ancestors(one, Some(operand)), self.ancestors(other, None));
        let is_asked_for = |it: Symbol| self.shape.uses(it).iter().any(|&item| !self.is_unit(item));
        own.contains(&operand) && own.iter().all(|&it| it == operand || others.contains(&it) || !is_asked_for(it))
    }

    /// The last symbol of the rule, if that is all which the item has before its dot.
    fn operand(&self, rule: Production, item: Item) -> Option<Symbol> {
        let grammar = self.shape.grammar;
        grammar.rhs(rule).last().copied().filter(|&last| grammar.before_dot(item) == [last])
    }

    /// No other rule waits for the operand, as `a JOIN b • ON c` does beside `a JOIN b •`.
    pub fn has_only_operators(&self, rule: Production, kernel: &[Item]) -> bool {
        let grammar = self.shape.grammar;
        kernel.iter().all(|&item| item == grammar.complete_item(rule) || grammar.dot(item) == 1)
    }

    /// The parser reduces by the rule, and loses nothing that would have gone on in this item.
    pub fn holds_after_reduction(&self, rule: Production, item: Item) -> bool {
        let (reduced, operator) = (self.shape.grammar.lhs(rule), self.shape.head(item));
        let Some(operand) = self.operand(rule, item) else { return false };
        let prove = || {
            self.ancestors(operator, Some(operand)).contains(&operand) && self.can_give_way(reduced, operator, operand)
        };
        *self.proved.borrow_mut().entry((false, [reduced, operator, operand])).or_insert_with(prove)
    }

    /// The parser shifts, and loses nothing that would have reduced by the rule and then gone on in this item.
    pub fn holds_after_shift(&self, rule: Production, item: Item) -> bool {
        let (shape, Some(operand)) = (self.shape, self.operand(rule, item)) else { return false };
        let (reduced, operator) = (shape.grammar.lhs(rule), shape.head(item));
        let prove = || {
            // More reductions may come before the operator, and then the last of them makes its operand.
            let holders = shape.ending_in(reduced);
            let ends = |&&it: &&Item| !self.is_unit(it) && shape.sets.is_rest_nullable(it.advanced());
            let outer = shape.affordable(&holders.uses).iter().filter(ends).map(|&it| shape.head(it));
            let mut makers = outer.chain([reduced]).filter(|&it| self.ancestors(it, Some(operand)).contains(&operand));
            self.ancestors(operator, Some(operand)).contains(&operand)
                && makers.all(|maker| self.can_give_way(operator, maker, operand))
        };
        *self.proved.borrow_mut().entry((true, [reduced, operator, operand])).or_insert_with(prove)
    }
}
