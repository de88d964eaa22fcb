//! What to try for each cause of LR conflicts, the likeliest first.

use gramlens_analysis::explain::{Cause, Choice, Group};
use gramlens_analysis::lr::LrTable;
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Grammar, Item, Method, Production, Symbol, SymbolKind};
use gramlens_rewrite::repair::settings;

use crate::candidate::{Attempts, Candidate, Promise};
use crate::operation::Operation;
use gramlens_ide::{Document, View, words};

/// A mid-rule action is moved past one symbol, then two, and so on up to this many.
const MOST_DISTANCES: usize = 8;
/// In a title.
const MOST_NAMES: usize = 3;

/// One group of conflicts, and the grammar that has it.
pub struct Conflicted<'a> {
    pub document: &'a Document,
    pub table: &'a LrTable,
    pub groups: &'a [Group],
    pub group: &'a Group,
    /// It is of no known kind, and a sentence with two trees was found.
    pub is_ambiguous: bool,
    /// An earlier edit left it.
    pub is_left_over: bool,
}

/// Sorted, and each once.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl<'a> Conflicted<'a> {
    pub fn candidates(&self) -> Vec<Attempts> {
        let grammar = self.grammar();
        match self.group.cause {
            Cause::MergedStates { enough } => vec![self.stronger_method(enough), self.inline_reductions()],
            Cause::MidRuleAction { .. } => self.mid_rule_actions(),
            Cause::DanglingElse { construct, .. } => self.dangling_else(construct),
            Cause::OperatorPrecedence { .. } | Cause::Juxtaposition { .. } | Cause::OperatorInsideOperator { .. } => {
                self.operators()
            }
            Cause::OperatorBehindRule { operator } => self.operator_behind_rule(operator),
            Cause::NestedRepetition { element, inner } => {
                let element = inner.is_none().then(|| grammar.after_dot(element)[0]);
                vec![self.split_off_empty(element), self.longest_match()]
            }
            Cause::AdjacentOptionals { first, second } => self.adjacent_optionals(first, second),
            Cause::TrailingSeparator { separator, trailing } => self.trailing_separator(separator, trailing),
            Cause::KeywordAsName { .. } | Cause::OptionalPrefix { .. } | Cause::SameText => {
                vec![self.inline_reductions()]
            }
            Cause::Other if self.is_ambiguous => {
                vec![self.inline_reductions(), self.longest_match()]
            }
            Cause::Other => vec![self.inline_reductions()],
        }
    }

    pub(super) fn view(&self) -> &'a View {
        self.document.view(Family::Lr)
    }

    pub(super) fn grammar(&self) -> &'a Grammar {
        self.table.grammar()
    }

    pub(super) fn can_declare_precedence(&self) -> bool {
        self.document.source.style.declarations.is_some()
    }

    pub(super) fn quoted(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        words::list(symbols.into_iter().map(|symbol| words::quoted(self.grammar(), symbol)), "and", MOST_NAMES)
    }

    /// The tokens at which the parser cannot decide, for a title.
    fn quoted_tokens(&self) -> String {
        self.quoted(self.group.tokens.iter().copied())
    }

    pub(super) fn written_name(&self, symbol: Symbol) -> Option<NameId> {
        self.view().origins.name_of(symbol).filter(|_| self.grammar().kind(symbol) == SymbolKind::Rule)
    }

    fn stronger_method(&self, enough: Method) -> Attempts {
        if self.is_left_over {
            return Vec::new();
        }
        let (source, own) = (&self.document.source, self.document.own_method());
        let method = enough.min(Method::Ielr);
        let mut edits = Vec::new();
        if own.is_some_and(|own| own < method) {
            let Some(declaration) = settings::switch_to_ielr(source) else { return Vec::new() };
            edits.push(declaration);
        }
        if own.is_none() || self.document.chosen_methods().is_some() {
            let switched = |&old: &Method| if old == self.table.method() { method } else { old };
            let methods =
                self.document.chosen_methods().map_or(vec![method], |chosen| distinct(chosen.iter().map(switched)));
            edits.extend(settings::report_only(source, &methods));
        }
        vec![Candidate::of_edits(format!("Switch to {method}"), edits)]
    }

    fn mid_rule_actions(&self) -> Vec<Attempts> {
        let (grammar, occurrences) = (self.grammar(), self.view().facts.occurrences());
        let is_action = |production: &Production| grammar.kind(grammar.lhs(*production)) == SymbolKind::MidRule;
        // Every action in these states must move, or the one that stays still decides too early.
        let states = distinct(self.group.conflicts.iter().map(|conflict| conflict.state));
        let reduced = states.iter().flat_map(|&state| self.table.reductions(state)).map(|(production, _)| production);
        let actions = distinct(reduced.filter(is_action));
        let Some(&place) = actions.first().and_then(|&first| occurrences[grammar.lhs(first).index()].first()) else {
            return Vec::new();
        };
        let passed = grammar.after_dot(place.advanced());
        let subject = if actions.len() == 1 { "action" } else { "actions" };
        let postpone = |distance: usize| {
            let (actions, symbols) = (actions.clone(), words::symbols(grammar, &passed[..distance]));
            Candidate::new(
                format!("Move the {subject} past `{symbols}`"),
                Operation::PostponeActions { actions, distance },
            )
            .with_caveat(format!("the {subject} will run later"))
        };
        let moves = (1..=passed.len().min(MOST_DISTANCES)).map(postpone).collect();
        let share = Candidate::new("Share the equal actions as one rule", Operation::ShareActions(actions));
        vec![vec![share], moves]
    }

    fn dangling_else(&self, construct: Production) -> Vec<Attempts> {
        let (grammar, tail) = (self.grammar(), self.quoted_tokens());
        let opener = grammar.rhs(construct).first();
        let opener = self.quoted([opener.copied().unwrap_or(grammar.lhs(construct))]);
        let split = format!("Bind {tail} to the nearest {opener}, with matched and unmatched forms");
        let split = Candidate::new(split, Operation::SplitDanglingElse(construct));
        let by_precedence = self.prefer_shift(format!("Bind {tail} to the nearest {opener}")).into_iter();
        let means = "by giving it a higher precedence than the rule without it";
        vec![by_precedence.map(|candidate| candidate.by_means_of(means)).collect(), vec![split]]
    }

    fn prefer_shift(&self, title: String) -> Attempts {
        let conflicts = &self.group.conflicts;
        let is_possible =
            self.can_declare_precedence() && conflicts.iter().all(|conflict| conflict.choices[0] == Choice::Shift);
        let candidate = Candidate::new(title, Operation::PreferShift(conflicts.clone()));
        is_possible.then(|| candidate.promising(Promise::SameParser)).into_iter().collect()
    }

    /// Not for a parser that tries every action: its author wants them all.
    pub(super) fn longest_match(&self) -> Attempts {
        if self.document.source.conventions.generalized {
            return Vec::new();
        }
        self.prefer_shift(format!("Always shift {}, by declaring a precedence", self.quoted_tokens()))
    }

    fn adjacent_optionals(&self, first: Symbol, second: Item) -> Vec<Attempts> {
        let grammar = self.grammar();
        let neighbours = grammar.rhs(grammar.production_of(second)).iter().copied();
        let between = neighbours.filter(|&symbol| symbol != first && Some(symbol) != grammar.next_symbol(second));
        let all = between.chain([first]).chain(grammar.next_symbol(second));
        vec![self.split_off_empty(all), self.inline_reductions(), self.longest_match()]
    }

    fn trailing_separator(&self, separator: Item, trailing: Item) -> Vec<Attempts> {
        let grammar = self.grammar();
        let list = grammar.head_of(separator);
        let title = format!("Make {} left-recursive", self.quoted([list]));
        let turn = self.written_name(list).map(|name| Candidate::new(title, Operation::MakeLeftRecursive(name)));
        let title = format!("Move the trailing {} into {}", self.quoted_tokens(), self.quoted([list]));
        vec![turn.into_iter().collect(), vec![Candidate::new(title, Operation::MoveSeparatorIntoList(trailing))]]
    }
}
