//! What is wrong in a cell of ACTION or GOTO.

use std::collections::BTreeSet;

use gramlens_analysis::lr::{self, State};
use gramlens_grammar::{Method, Symbol};
use gramlens_ide::words;
use rustc_hash::FxHashMap;

use super::{Comparison, Kind, kind};
use crate::lr::actions::Action;
use crate::lr::states::WrittenState;
use crate::marking::Finding;
use crate::sets::Beliefs;

impl Comparison<'_> {
    /// `first_of_kind` has the first cell that shows each slip in the lookaheads of a reduction.
    pub(super) fn cell(
        &self,
        written: &WrittenState,
        stated: &BTreeSet<(Symbol, Kind)>,
        state: State,
        symbol: Symbol,
        beliefs: &Beliefs<'_>,
        first_of_kind: &mut FxHashMap<(Option<State>, Symbol, Option<Symbol>), String>,
    ) -> Option<Finding> {
        let (grammar, range) = (self.grammar, (symbol, Kind::Shift)..=(symbol, Kind::Unknown));
        let (actions, line) =
            written.cells.get(&symbol).map_or((&[][..], written.row.unwrap_or(1)), |(actions, line)| (actions, *line));
        let right = &self.own[state.index()].entries;
        let is_wrong = |action: &&Action| match action {
            Action::Shift(target) if right.contains(&(symbol, Kind::Shift)) => self.leads_astray(state, symbol, target),
            _ => !right.contains(&(symbol, kind(action))),
        };
        let (extra, missing) =
            (actions.iter().find(is_wrong), right.range(range).find(|entry| !stated.contains(entry)));
        let wrong = extra.map(kind).or(missing.map(|it| it.1))?;
        let subject = format!(
            "{}[{}, {}]",
            if grammar.is_terminal(symbol) { "ACTION" } else { "GOTO" },
            written.name,
            grammar.name(symbol)
        );
        let (name, method) = (words::quoted(grammar, symbol), self.table.method());
        let when = match method {
            Method::Lr0 => "on every token",
            Method::Slr => "on the tokens of FOLLOW of its left side, and on no others",
            _ => "on its lookaheads, and on no other tokens",
        };
        let is_complete = |production| self.table.reductions(state).any(|(one, _)| one == production);
        let lacks = format!(
            "{subject} lacks {}",
            if actions.is_empty() { "an entry" } else { "an action, since a cell with a conflict has several" }
        );
        let (fault, hint) = match (extra, wrong) {
            (Some(Action::Unknown(text) | Action::Reduce(Err(text))), _) => (format!("{subject} holds `{text}`, which names no action of this grammar"), "write actions as in `s5`, `r2` and `acc`".to_owned()),
            _ if self.table.overruled(state, symbol).any(|(_, action)| matches!((action, wrong), (lr::Action::Shift(_), Kind::Shift)) || matches!(action, lr::Action::Reduce(it) if wrong == Kind::Reduce(it))) => {
                (format!("{subject} holds an action that precedence rules out"), format!("compare the precedence of {name} with that of the production"))
            }
            (Some(Action::Shift(target)), _) => self.astray(&subject, state, symbol, target),
            (Some(_), Kind::Reduce(production)) => (
                format!("{subject} must not reduce by `{}`", words::production(grammar, production)),
                if is_complete(production) { format!("{method} reduces by a complete item {when}") } else { "a state reduces only by a production whose item has the dot at the end there".to_owned() },
            ),
            (Some(_), _) => (format!("{subject} must not accept"), "only the state with the start symbol before the dot in the augmented item accepts, at the end of the input".to_owned()),
            (None, Kind::Shift) => (lacks, format!("look for an item of this state with the dot before {name}")),
            (None, Kind::Reduce(_)) => (lacks, format!("look for a complete item in this state; {method} reduces by one {when}")),
            (None, _) => (lacks, "look at the item of the augmented production".to_owned()),
        };
        let cause = match wrong {
            Kind::Shift => self
                .cause_of_transition(written, state, symbol)
                .filter(|it| extra.is_some() || it.starts_with('I') && written.item_set.is_some()),
            Kind::Reduce(production) => {
                let (head, is_slr) = (grammar.lhs(production), method == Method::Slr && is_complete(production));
                let by_sets = (is_slr && *beliefs.facts.grammar == *grammar)
                    .then(|| beliefs.cause_of_follower(head, symbol, extra.is_none()))
                    .flatten();
                let kinds = [(Some(state), head, None)].into_iter().chain(is_slr.then_some((None, head, Some(symbol))));
                let earlier: Vec<String> =
                    kinds.map(|kind| first_of_kind.entry(kind).or_insert(subject.clone()).clone()).collect();
                self.wrong_item(state, grammar.complete_item(production))
                    .or(by_sets)
                    .or(earlier.into_iter().find(|it| *it != subject))
            }
            Kind::Accept | Kind::Unknown => None,
        };
        let shown = |&(_, kind): &(Symbol, Kind)| match (kind, self.table.goto(state, symbol)) {
            (Kind::Shift, Some(target)) => {
                format!("{} to {}", if grammar.is_terminal(symbol) { "shifts" } else { "leads" }, self.name(target))
            }
            (Kind::Reduce(production), _) => format!("reduces by `{}`", words::production(grammar, production)),
            _ => "accepts".to_owned(),
        };
        let all = words::list(right.iter().filter(|it| it.0 == symbol).map(shown), "and", usize::MAX);
        let answer = format!("{subject} {}", if all.is_empty() { "is empty" } else { &all });
        Some(Finding { line, subject, fault, hint, answer, cause })
    }
}
