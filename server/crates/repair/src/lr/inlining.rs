//! Candidates that put off a decision by writing a rule out where it is used.

use gramlens_analysis::explain;
use gramlens_analysis::lr::State;
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Item, Symbol};
use gramlens_rewrite::repair::inlining;
use rustc_hash::FxHashSet;

use super::candidates::{Conflicted, distinct};
use crate::candidate::{Attempts, Candidate};
use crate::operation::Operation;

/// The states that are searched for the uses of a rule.
const MOST_STATES: usize = 200;
/// The rules whose empty case is split off, in turn.
const MOST_RULES: usize = 3;

impl<'a> Conflicted<'a> {
    /// The rules after the dots of these items.
    pub(super) fn inline(&self, uses: Vec<Item>) -> Attempts {
        let grammar = self.grammar();
        let rules = distinct(uses.iter().map(|&item| grammar.after_dot(item)[0]));
        let users = distinct(uses.iter().map(|&item| grammar.head_of(item)));
        let names: Vec<NameId> = rules.iter().filter_map(|&rule| self.written_name(rule)).collect();
        if names.is_empty() {
            return self.inlined_twin(&rules, uses).into_iter().collect();
        }
        let mark = self.document.source.style.actions.and_then(|style| style.inline_mark);
        let mark = mark.map(|mark| format!("Mark {} `{}`", self.quoted(rules.iter().copied()), mark.trim()));
        let by_generator = mark.map(|title| Candidate::new(title, Operation::MarkInline(names)));
        let hazard = by_generator.as_ref().and_then(|_| self.hazard_of_inlining(&rules));
        let title = format!("Inline {} into {}", self.quoted(rules), self.quoted(users));
        let written_out = Candidate::new(title, Operation::Inline(uses));
        by_generator
            .into_iter()
            .chain([written_out])
            .map(|it| Candidate { hazard: hazard.clone(), ..it }.maybe_needing_more())
            .collect()
    }

    fn inlined_twin(&self, rules: &[Symbol], uses: Vec<Item>) -> Option<Candidate> {
        let source = &self.document.source;
        let twin = inlining::inlined_twin(source, self.view().origins.name_of(*rules.first()?)?)?;
        let title = format!("Use the inlined `{}` for {}", source.name(twin).text, self.quoted(rules.iter().copied()));
        Some(Candidate::new(title, Operation::UseInlinedForm(uses)).maybe_needing_more())
    }

    /// The places that wait for the group's reductions.
    pub(super) fn uses_of_reductions(&self) -> Vec<Item> {
        let grammar = self.grammar();
        let reductions = distinct(
            self.group.conflicts.iter().flat_map(|conflict| conflict.reductions().map(|it| (conflict.state, it))),
        );
        let mut beginnings = FxHashSet::default();
        for (state, production) in reductions.into_iter().take(MOST_STATES) {
            let back = |states: Vec<State>, _| {
                distinct(states.iter().flat_map(|&it| self.table.predecessors(it)).take(MOST_STATES).copied())
            };
            let states = grammar.rhs(production).iter().fold(vec![state], back);
            beginnings.extend(states.into_iter().map(|state| (state, grammar.lhs(production))));
        }
        let waiting = |(state, rule)| explain::expecting(self.table, state, rule);
        let uses = distinct(beginnings).into_iter().take(MOST_STATES).flat_map(waiting);
        distinct(uses.filter(|&item| !grammar.is_augmentation(grammar.production_of(item))))
    }

    /// A list cannot be inlined, but its empty case can.
    pub(super) fn inline_reductions(&self) -> Attempts {
        let grammar = self.grammar();
        let empty = self.group.reductions.iter().filter(|&&production| grammar.rhs(production).is_empty());
        let mut attempts = self.inline(self.uses_of_reductions());
        attempts.extend(self.split_off_empty(empty.map(|&production| grammar.lhs(production))));
        attempts
    }

    pub(super) fn split_off_empty(&self, rules: impl IntoIterator<Item = Symbol>) -> Attempts {
        let mut seen = FxHashSet::default();
        let split = |rule: Symbol| {
            let name =
                self.written_name(rule).filter(|_| self.view().facts.sets().is_nullable(rule) && seen.insert(rule))?;
            let title = format!("Split off the empty case of {}", self.quoted([rule]));
            Some(Candidate::new(title, Operation::SplitOffEmpty(name)).maybe_needing_more())
        };
        rules.into_iter().filter_map(split).take(MOST_RULES).collect()
    }
}
