//! Candidates for mid-rule actions, and whether an edit changes the order in which actions run.

use gramlens_grammar::source::Action;
use gramlens_grammar::{Item, Production, Symbol, SymbolKind};
use gramlens_ide::words;
use rustc_hash::FxHashSet;

use super::candidates::{Conflicted, distinct};
use crate::candidate::{Attempts, Candidate};
use crate::operation::Operation;

/// A mid-rule action is moved past one symbol, then two, and so on up to this many.
const MOST_DISTANCES: usize = 16;

fn has_code(action: &str) -> bool {
    !action.trim_matches(|c: char| c.is_whitespace() || "{}:;".contains(c)).is_empty()
}

/// An action that is an expression counts only if it assigns, or is a sequence.
fn may_have_effects(expression: &str) -> bool {
    let mut depths = expression.chars().scan(0, |depth, c| {
        *depth += i32::from("[{".contains(c)) - i32::from("]}".contains(c));
        Some((c, *depth))
    });
    expression.contains(":=") || expression.contains("<-") || depths.any(|(c, depth)| c == ';' && depth <= 1)
}

impl<'a> Conflicted<'a> {
    pub(super) fn mid_rule_actions(&self) -> Vec<Attempts> {
        let (grammar, occurrences) = (self.grammar(), self.view().facts.occurrences());
        let is_action = |production: &Production| grammar.kind(grammar.lhs(*production)) == SymbolKind::MidRule;
        // Every action in these states must move, or the one that stays still decides too early.
        let states = distinct(self.group.conflicts.iter().map(|conflict| conflict.state));
        let reduced = states.iter().flat_map(|&state| self.table.reductions(state)).map(|(production, _)| production);
        let actions = distinct(reduced.filter(is_action));
        let places: Vec<Item> =
            actions.iter().filter_map(|&it| occurrences[grammar.lhs(it).index()].first().copied()).collect();
        let Some(passed) = places.first().map(|place| grammar.after_dot(place.advanced())) else { return Vec::new() };
        let subject = if actions.len() == 1 { "action" } else { "actions" };
        let postpone = |distance: usize| {
            let with_code =
                places.iter().filter(|&&place| has_code(self.document.source.slice(self.view().origins.item(place))));
            let overtaken = with_code.flat_map(|place| grammar.after_dot(place.advanced()).iter().take(distance));
            let hazard = overtaken.copied().find(|&symbol| self.runs_actions(symbol));
            let title = format!("Move the {subject} past `{}`", words::symbols(grammar, &passed[..distance]));
            let candidate = Candidate::new(title, Operation::PostponeActions { actions: actions.clone(), distance })
                .maybe_needing_more();
            match hazard {
                Some(symbol) => {
                    candidate.with_hazard(Some(format!("the actions of {} would run first", self.quoted([symbol]))))
                }
                None => candidate.with_caveat(format!("the {subject} will run later")),
            }
        };
        let moves = (1..=passed.len().min(MOST_DISTANCES)).map(postpone).collect();
        vec![vec![Candidate::new("Share the equal actions as one rule", Operation::ShareActions(actions))], moves]
    }

    pub(super) fn action_of(&self, production: Production) -> Option<&'a str> {
        let (source, origin) = (&self.document.source, self.view().origins.production(production));
        let action: &Action =
            source.rules[origin.rule? as usize].alternatives.get(origin.alternative as usize)?.action.as_ref()?;
        Some(source.slice(action.span)).filter(|code| has_code(code))
    }

    /// Some phrase of it runs an action.
    fn runs_actions(&self, symbol: Symbol) -> bool {
        let (grammar, mut seen, mut pending) = (self.grammar(), FxHashSet::default(), vec![symbol]);
        while let Some(symbol) = pending.pop() {
            if grammar.is_terminal(symbol) || !seen.insert(symbol) {
                continue;
            }
            let productions = grammar.productions_of(symbol);
            if grammar.kind(symbol) == SymbolKind::MidRule || productions.iter().any(|&it| self.action_of(it).is_some())
            {
                return true;
            }
            pending.extend(productions.iter().flat_map(|&it| grammar.rhs(it)));
        }
        false
    }

    /// A generator that inlines a rule runs its action with that of the user, after all that stands in between.
    pub(super) fn hazard_of_inlining(&self, rules: &[Symbol]) -> Option<String> {
        let grammar = self.grammar();
        let has_effects = |rule: &&Symbol| {
            grammar.productions_of(**rule).iter().filter_map(|&it| self.action_of(it)).any(may_have_effects)
        };
        rules.iter().filter(has_effects).find_map(|&rule| {
            let uses = self.view().facts.occurrences()[rule.index()].iter();
            let later =
                uses.flat_map(|item| grammar.after_dot(item.advanced())).copied().find(|&it| self.runs_actions(it))?;
            Some(format!("the actions of {} would run before that of {}", self.quoted([later]), self.quoted([rule])))
        })
    }
}
