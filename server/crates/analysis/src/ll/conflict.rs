//! Why the cells of an LL(1) table are contested, in terms of pairs of productions.

use std::collections::VecDeque;

use gramlens_grammar::{Item, Production, Symbol};
use rustc_hash::FxHashSet;

use crate::{Facts, TokenSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LlConflictKind {
    /// It begins with a token that an earlier production begins with.
    FirstFirst,
    /// It begins with a token that follows the nonterminal, and this other production can be empty.
    FirstFollow(Production),
    /// It can be empty, and so can this earlier production.
    BothEmpty(Production),
}

#[derive(Clone, Debug)]
pub struct LlConflict {
    pub kind: LlConflictKind,
    pub production: Production,
    pub tokens: TokenSet,
}

/// The productions of a nonterminal that are not left-recursive.
pub fn plain_productions(facts: &Facts, head: Symbol) -> impl Iterator<Item = Production> + Clone {
    let (grammar, recursion) = (&*facts.grammar, facts.left_recursion());
    let recurses = move |production| {
        facts.sets().leading(grammar.rhs(production)).iter().any(|&symbol| recursion.are_mutual(head, symbol))
    };
    grammar.productions_of(head).iter().copied().filter(move |&production| !recurses(production))
}

/// The clashes of one nonterminal, without those that its left recursion causes.
pub fn conflicts(facts: &Facts, head: Symbol) -> Vec<LlConflict> {
    let (grammar, sets) = (&*facts.grammar, facts.sets());
    let mut found = Vec::new();
    if facts.ll_table().contested(grammar, head).is_empty() {
        return found;
    }
    let productions = plain_productions(facts, head);
    let empty = productions.clone().find(|&production| sets.are_nullable(grammar.rhs(production)));
    let mut seen = TokenSet::new(grammar);
    for production in productions {
        let first = sets.first_of(grammar.rhs(production));
        let mut note = |kind, tokens: TokenSet| {
            found.extend((!tokens.tokens().is_empty()).then_some(LlConflict { kind, production, tokens }));
        };
        note(LlConflictKind::FirstFirst, first.tokens().intersection(seen.tokens()));
        match empty.filter(|&empty| empty != production) {
            Some(empty) if sets.are_nullable(grammar.rhs(production)) => {
                note(LlConflictKind::BothEmpty(empty), sets.follow(head).to_set());
            }
            Some(empty) if !facts.left_recursion().is_recursive(head) => {
                note(LlConflictKind::FirstFollow(empty), first.tokens().intersection(sets.follow(head)));
            }
            _ => {}
        }
        seen.add(first.tokens());
    }
    found
}

/// A nearest place that puts `token` into the FOLLOW set of `head`: the item before the symbol that is followed, which
/// is `head` or ends in it, and the item before the symbol that begins with the token.
pub fn follow_place(facts: &Facts, head: Symbol, token: Symbol) -> Option<(Item, Item)> {
    let (grammar, sets) = (&*facts.grammar, facts.sets());
    let (mut queue, mut seen) = (VecDeque::from([head]), FxHashSet::default());
    while let Some(followed) = queue.pop_front() {
        for &item in &facts.occurrences()[followed.index()] {
            let owner = grammar.head_of(item);
            if !grammar.is_live(owner) {
                continue;
            }
            let rest = sets.leading(grammar.after_dot(item.advanced()));
            if let Some(offset) = rest.iter().position(|&symbol| sets.first(symbol).contains(token)) {
                return Some((item, Item::new(item.index() + 1 + offset)));
            }
            if sets.is_rest_nullable(item.advanced()) && seen.insert(owner) {
                queue.push_back(owner);
            }
        }
    }
    None
}
