//! The sets as the answer has them. A mistake follows from another if the rules, applied rightly to these, make it.

use std::collections::BTreeSet;

use gramlens_analysis::Facts;
use gramlens_grammar::{Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Subject;
use crate::lexicon::Members;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Set {
    First(Symbol),
    Follow(Symbol),
}

/// Each with the subject under which the answer states it.
pub struct Beliefs<'a> {
    pub facts: &'a Facts,
    sets: FxHashMap<Set, (String, BTreeSet<Option<Symbol>>)>,
    /// Only those that are wrong.
    nullable: FxHashMap<Symbol, String>,
}

/// A walk through the sets that one is made of.
#[derive(Default)]
struct Walk {
    pending: Vec<Set>,
    /// A wrong belief about what is nullable, which steered the walk.
    misled_by: Option<String>,
}

impl<'a> Beliefs<'a> {
    pub fn new(facts: &'a Facts) -> Self {
        Self { facts, sets: FxHashMap::default(), nullable: FxHashMap::default() }
    }

    pub fn state(&mut self, set: Set, subject: String, members: &Members) {
        self.sets.insert(set, (subject, members.symbols.clone()));
    }

    pub fn state_nullable(&mut self, rule: Symbol, subject: String, is_nullable: bool) {
        if is_nullable != self.facts.sets().is_nullable(rule) {
            self.nullable.entry(rule).or_insert(subject);
        }
    }

    pub fn is_stated(&self, set: Set) -> bool {
        self.sets.contains_key(&set)
    }

    /// Adds the symbols that a string can begin with, and says whether all of it can be empty.
    fn begin(&self, symbols: &[Symbol], walk: &mut Walk) -> bool {
        symbols.iter().all(|&symbol| {
            walk.pending.push(Set::First(symbol));
            let wrong = self.nullable.get(&symbol);
            walk.misled_by = walk.misled_by.take().or(wrong.cloned());
            self.facts.sets().is_nullable(symbol) != wrong.is_some()
        })
    }

    fn expand(&self, set: Set, walk: &mut Walk) {
        let grammar = &*self.facts.grammar;
        match set {
            Set::First(token) if grammar.is_terminal(token) => {}
            Set::First(rule) => {
                grammar.productions_of(rule).iter().for_each(|&one| _ = self.begin(grammar.rhs(one), walk))
            }
            Set::Follow(rule) => {
                for &item in
                    self.facts.occurrences()[rule.index()].iter().filter(|&&it| grammar.is_live(grammar.head_of(it)))
                {
                    if self.begin(grammar.after_dot(item.advanced()), walk) {
                        walk.pending.push(Set::Follow(grammar.head_of(item)));
                    }
                }
            }
        }
    }

    /// The wrong belief because of which the token is missing from the sets of the walk, or is in them.
    fn cause(&self, mut walk: Walk, own: Option<Set>, token: Symbol, is_missing: bool) -> Option<String> {
        let (mut seen, mut is_reached, mut wrong_set) = (FxHashSet::from_iter(own), false, None);
        while let Some(set) = walk.pending.pop() {
            match self.sets.get(&set) {
                _ if !seen.insert(set) => {}
                Some((subject, members)) => {
                    let right = match set {
                        Set::First(rule) => self.facts.sets().first(rule),
                        Set::Follow(rule) => self.facts.sets().follow(rule),
                    };
                    let is_held = members.contains(&Some(token));
                    is_reached |= is_held;
                    wrong_set = wrong_set
                        .or((is_held != right.contains(token) && is_held != is_missing).then(|| subject.clone()));
                }
                None => {
                    is_reached |= set == Set::First(token);
                    self.expand(set, &mut walk);
                }
            }
        }
        wrong_set.or(walk.misled_by).filter(|_| is_reached != is_missing)
    }

    /// For an entry of the LL(1) table.
    pub fn cause_of_prediction(&self, production: Production, token: Symbol, is_missing: bool) -> Option<String> {
        let (grammar, mut walk) = (&*self.facts.grammar, Walk::default());
        if self.sets.is_empty() && self.nullable.is_empty() {
            return None;
        } else if self.begin(grammar.rhs(production), &mut walk) {
            walk.pending.push(Set::Follow(grammar.lhs(production)));
        }
        self.cause(walk, None, token, is_missing)
    }

    /// For a reduction of the SLR(1) table.
    pub fn cause_of_follower(&self, rule: Symbol, token: Symbol, is_missing: bool) -> Option<String> {
        self.sets.get(&Set::Follow(rule)).and_then(|_| {
            self.cause(Walk { pending: vec![Set::Follow(rule)], misled_by: None }, None, token, is_missing)
        })
    }

    pub(super) fn cause_in(&self, subject: &Subject, member: Option<Symbol>, is_missing: bool) -> Option<String> {
        let (grammar, mut walk) = (&*self.facts.grammar, Walk::default());
        let own = match *subject {
            Subject::Predict(production) => return self.cause_of_prediction(production, member?, is_missing),
            Subject::Follow(rule) => member.map(|_| Set::Follow(rule))?,
            Subject::Nullable(rule) => Set::First(rule),
            Subject::First(ref symbols)
                if let [rule] = symbols[..]
                    && !grammar.is_terminal(rule) =>
            {
                Set::First(rule)
            }
            Subject::First(ref symbols) => {
                let is_nullable = self.begin(symbols, &mut walk);
                return match member {
                    Some(token) => self.cause(walk, None, token, is_missing),
                    None => walk.misled_by.filter(|_| is_nullable != is_missing),
                };
            }
        };
        match (member, own) {
            (Some(token), _) if grammar.is_terminal(token) => {
                self.expand(own, &mut walk);
                self.cause(walk, Some(own), token, is_missing)
            }
            (None, Set::First(rule)) => {
                let is_nullable = grammar
                    .productions_of(rule)
                    .iter()
                    .any(|&one| !grammar.rhs(one).contains(&rule) && self.begin(grammar.rhs(one), &mut walk));
                walk.misled_by.filter(|_| is_nullable != is_missing).or(self.nullable.get(&rule).cloned())
            }
            _ => None,
        }
    }
}
