//! Collects the calls of `prec` around each step, and makes a [`ScopedPrecedence`] of them.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Origins;
use super::steps::{Step, Steps};
use crate::flat::ListEntry;
use crate::source::{Disambiguation, Level, PrecedenceCall, Ranked, WrittenCall};
use crate::{CallId, Grammar, ItemLevel, ItemPrecedence, ScopedPrecedence, index_type};

index_type! {
    /// A list of calls, from the one that wins. The default is the empty one.
    ScopeId
}

type Call = (CallId, ItemPrecedence);

pub(super) struct Scopes<'a> {
    scopes: Vec<Vec<Call>>,
    numbers: FxHashMap<Vec<Call>, u32>,
    names: FxHashMap<&'a str, u32>,
    written: FxHashMap<Option<WrittenCall>, u32>,
}

impl Default for Scopes<'_> {
    fn default() -> Self {
        let (names, written) = Default::default();
        Self { scopes: vec![Vec::new()], numbers: FxHashMap::from_iter([(Vec::new(), 0)]), names, written }
    }
}

/// Numbers the keys in the order in which they come.
fn number<K: Hash + Eq>(numbers: &mut FxHashMap<K, u32>, key: K) -> u32 {
    let next = numbers.len() as u32;
    *numbers.entry(key).or_insert(next)
}

fn in_order<K>(numbers: FxHashMap<K, u32>) -> impl Iterator<Item = K> {
    let mut all = Vec::from_iter(numbers);
    all.sort_unstable_by_key(|entry| entry.1);
    all.into_iter().map(|entry| entry.0)
}

impl<'a> Scopes<'a> {
    pub fn within(&mut self, outer: ScopeId, calls: &'a [PrecedenceCall]) -> ScopeId {
        let call = |call: &'a PrecedenceCall| {
            let level = match &call.level {
                Level::Number(number) => ItemLevel::Number(*number),
                Level::Name(name) => ItemLevel::Name(number(&mut self.names, name)),
            };
            let id = CallId(number(&mut self.written, call.written));
            (id, ItemPrecedence { level: Some(level), associativity: call.associativity })
        };
        let inner = calls.iter().map(call).collect();
        self.before(inner, outer)
    }

    pub fn joined(&mut self, inner: ScopeId, outer: ScopeId) -> ScopeId {
        self.before(self.scopes[inner.index()].clone(), outer)
    }

    fn before(&mut self, mut calls: Vec<Call>, outer: ScopeId) -> ScopeId {
        if calls.is_empty() {
            return outer;
        }
        calls.extend(&self.scopes[outer.index()]);
        let id = number(&mut self.numbers, calls.clone());
        self.scopes.extend((id as usize == self.scopes.len()).then_some(calls));
        ScopeId::new(id as usize)
    }

    fn precedence(&self, scope: ScopeId) -> ItemPrecedence {
        let calls = &self.scopes[scope.index()];
        let level = calls.first().and_then(|call| call.1.level);
        ItemPrecedence { level, associativity: calls.iter().find_map(|call| call.1.associativity) }
    }

    /// All that tells two steps apart.
    pub fn meaning(&self, Step { slot, around, .. }: &Step<'a>) -> impl Hash + Eq + use<'a> {
        (*slot, self.precedence(around.scope), around.alias, around.field)
    }

    /// `productions` are those after the augmentations.
    pub fn finish(
        mut self,
        grammar: &Grammar,
        origins: &mut Origins,
        declared: &'a Disambiguation,
        productions: &[Steps<'a>],
    ) -> ScopedPrecedence {
        let mut scoped = ScopedPrecedence { repetitions: vec![false; grammar.symbol_count()], ..Default::default() };
        self.classify(grammar, productions, &mut scoped);
        let rule = |name| origins.symbol_of(name).filter(|&symbol| !grammar.is_terminal(symbol));
        for list in &declared.lists {
            scoped.lists.push(list.entries.iter().filter_map(|entry| match entry {
                Ranked::Level(name) => Some(ListEntry::Name(number(&mut self.names, name))),
                Ranked::Rule(name) => rule(*name).map(ListEntry::Rule),
            }));
        }
        for conflict in &declared.conflicts {
            let mut rules = conflict.rules.iter().map(|&name| rule(name)).collect::<Option<Vec<_>>>();
            rules.iter_mut().for_each(|rules| (rules.sort_unstable(), rules.dedup()).1);
            scoped.conflicts.push(rules);
        }
        self.scopes.into_iter().for_each(|calls| scoped.scopes.push(calls));
        scoped.level_names = in_order(self.names).map(Into::into).collect();
        origins.calls = in_order(self.written).collect();
        scoped
    }

    /// An item's class is made of its rule, the aliases and fields before its dot, its precedence, and all after its dot.
    fn classify(&self, grammar: &Grammar, productions: &[Steps<'a>], scoped: &mut ScopedPrecedence) {
        let (mut befores, mut afters, mut classes) = Default::default();
        let first = grammar.augmentations().map(|it| grammar.rhs(it).len() + 1).sum::<usize>() as u32;
        scoped.item_classes.extend(0..first);
        scoped.item_scopes.resize(first as usize, 0);
        for (production, Steps { steps, dynamic_precedence, .. }) in
            grammar.productions().skip(grammar.starts().len()).zip(productions)
        {
            let mut rests = vec![0; steps.len() + 1];
            for (dot, step) in steps.iter().enumerate().rev() {
                rests[dot] = 1 + number(&mut afters, (self.meaning(step), rests[dot + 1]));
            }
            let (mut before, mut scope) = (0, ScopeId::default());
            for (dot, rest) in rests.into_iter().enumerate() {
                let key = (grammar.lhs(production), *dynamic_precedence, before, self.precedence(scope), rest);
                scoped.item_classes.push(first + number(&mut classes, key));
                scoped.item_scopes.push(scope.0);
                if let Some(Step { around, .. }) = steps.get(dot) {
                    (before, scope) = (1 + number(&mut befores, (before, around.alias, around.field)), around.scope);
                }
            }
        }
    }
}
