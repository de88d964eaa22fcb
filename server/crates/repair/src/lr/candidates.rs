//! What to try for each cause of LR conflicts, the likeliest first.

use gramlens_analysis::explain::{Cause, Choice, Group};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Grammar, Item, Method, Production, Symbol, SymbolKind};
use gramlens_rewrite::repair::settings;

use super::calls::Calls;
use crate::candidate::{Attempts, Candidate, IfUnsafe};
use crate::operation::Operation;
use gramlens_ide::{Document, View, words};

/// In a title.
const MOST_NAMES: usize = 3;

/// One group of conflicts, and the grammar that has it.
pub struct Conflicted<'a> {
    pub document: &'a Document,
    pub table: &'a LrTable,
    pub groups: &'a [Group],
    pub group: &'a Group,
    /// A sentence with two trees was found.
    pub is_ambiguous: bool,
    /// An earlier edit left it.
    pub is_left_over: bool,
}

/// One way to go about a cause. It gives at most one fix.
#[derive(Default)]
pub struct Approach {
    pub attempts: Attempts,
    /// If none of them is safe, an order of precedence is searched for: near to that of this candidate, or else
    /// near to shifting, as the parser does now.
    pub solves_from: Option<Option<Candidate>>,
    /// That candidate gives each operator its usual precedence.
    pub is_customary: bool,
}

impl From<Attempts> for Approach {
    fn from(attempts: Attempts) -> Self {
        Self { attempts, ..Self::default() }
    }
}

/// Sorted, and each once.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// Inlining, which lets the parser decide later, is worth a try.
pub fn may_be_put_off(cause: Cause) -> bool {
    !matches!(
        cause,
        Cause::OperatorPrecedence { .. }
            | Cause::Juxtaposition { .. }
            | Cause::DanglingElse { .. }
            | Cause::MidRuleAction { .. }
    )
}

impl<'a> Conflicted<'a> {
    /// Those that change the least come first: the cause's own, then those that any conflict's items suggest.
    pub fn approaches(&self, budget: &Budget) -> Result<Vec<Approach>, Stop> {
        let mut approaches = self.own_approaches();
        approaches.extend(self.general_approaches(&approaches, budget)?);
        Ok(approaches)
    }

    pub fn own_approaches(&self) -> Vec<Approach> {
        self.calls().map_or_else(|| self.of_cause(), |calls| calls.approaches())
    }

    fn calls(&self) -> Option<Calls<'_, 'a>> {
        let (scoped, style) = self.grammar().scoped.as_deref().zip(self.document.source.style.calls)?;
        Some(Calls { conflicted: self, scoped, style })
    }

    pub fn general_approaches(&self, own: &[Approach], budget: &Budget) -> Result<Vec<Approach>, Stop> {
        if self.calls().is_some() {
            return Ok(Vec::new());
        }
        let (unused, used) = self.redundant_alternatives(budget)?;
        let mut approaches = vec![unused.into()];
        let has_inlining = own
            .iter()
            .flat_map(|it| &it.attempts)
            .flat_map(|it| &it.operations)
            .any(|it| matches!(it, Operation::Inline(_)));
        let is_action = matches!(self.group.cause, Cause::MidRuleAction { .. });
        let inlining = !has_inlining && may_be_put_off(self.group.cause);
        let precedence = !is_action && own.iter().all(|it| it.solves_from.is_none());
        let mut general = [inlining.then(|| self.inline_reductions().into()), precedence.then(|| self.by_precedence())];
        // Putting off the decision seldom helps where there are two trees.
        general.rotate_left(usize::from(self.is_ambiguous));
        approaches.extend(general.into_iter().flatten().chain([used.into()]));
        if !self.is_left_over && self.group.cause != Cause::UnreservedKeyword {
            approaches.extend(self.keyword_moves().into_iter().map(Approach::from));
        }
        Ok(approaches)
    }

    fn of_cause(&self) -> Vec<Approach> {
        let grammar = self.grammar();
        let attempts = match self.group.cause {
            Cause::MergedStates { enough } => vec![self.stronger_method(enough), self.inline_reductions()],
            Cause::MidRuleAction { .. } => self.mid_rule_actions(),
            Cause::DanglingElse { construct, .. } => return self.dangling_else(construct),
            Cause::OperatorPrecedence { .. } | Cause::Juxtaposition { .. } | Cause::OperatorInsideOperator { .. } => {
                return self.operators();
            }
            Cause::OperatorBehindRule { operator } => self.operator_behind_rule(operator),
            Cause::NestedRepetition { element, inner } => {
                vec![self.split_off_empty(inner.is_none().then(|| grammar.after_dot(element)[0]))]
            }
            Cause::AdjacentOptionals { first, second } => self.adjacent_optionals(first, second),
            Cause::TrailingSeparator { separator, trailing } => self.trailing_separator(separator, trailing),
            Cause::UnreservedKeyword if !self.is_left_over => {
                return self.keyword_moves().into_iter().map(Approach::from).collect();
            }
            Cause::KeywordAsName { .. }
            | Cause::UnreservedKeyword
            | Cause::OptionalPrefix { .. }
            | Cause::SameText
            | Cause::Other => Vec::new(),
        };
        // A precedence that the file declares and does not use is most likely the one that a rule has lost.
        [self.unused_precedence()].into_iter().chain(attempts).map(Approach::from).collect()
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
    pub(super) fn quoted_tokens(&self) -> String {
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

    fn dangling_else(&self, construct: Production) -> Vec<Approach> {
        let (grammar, tail) = (self.grammar(), self.quoted_tokens());
        let opener = grammar.rhs(construct).first();
        let opener = self.quoted([opener.copied().unwrap_or(grammar.lhs(construct))]);
        let split = format!("Bind {tail} to the nearest {opener}, with matched and unmatched forms");
        let split = Candidate::new(split, Operation::SplitDanglingElse(construct));
        // For an `else`, it is Yacc's custom to make up a token for the form without it.
        let is_else = self.group.tokens.iter().any(|&token| grammar.name(token).to_lowercase().contains("els"));
        let customary = self.prefer_shift(format!("Bind {tail} to the nearest {opener}")).filter(|_| is_else);
        let means = "by giving it a higher precedence than the rule without it";
        let mut by_precedence = self.by_precedence();
        by_precedence
            .attempts
            .splice(..0, self.unused_precedence().into_iter().chain(customary.map(|it| it.by_means_of(means))));
        vec![by_precedence, vec![split].into()]
    }

    pub(super) fn can_resolve_by_precedence(&self) -> bool {
        self.can_declare_precedence()
            && self.group.conflicts.iter().all(|conflict| conflict.choices[0] == Choice::Shift)
    }

    fn prefer_shift(&self, title: String) -> Option<Candidate> {
        self.can_resolve_by_precedence()
            .then(|| Candidate::new(title, Operation::PreferShift(self.group.conflicts.clone())))
    }

    /// Not for a parser that tries every action: its author wants them all.
    pub(super) fn by_precedence(&self) -> Approach {
        if self.document.source.conventions.generalized || !self.can_resolve_by_precedence() {
            return Approach::default();
        }
        // A conflict between two that have a precedence lacks an associativity, which no order gives.
        let is_tie = self.group.conflicts.iter().any(|it| {
            self.grammar().precedence(it.token).is_some()
                && it.reductions().any(|own| self.grammar().production_precedence(own).is_some())
        });
        let title = format!("Always shift {}, by declaring an associativity", self.quoted_tokens());
        Approach {
            attempts: Vec::from_iter(self.prefer_shift(title).filter(|_| is_tie)),
            solves_from: Some(None),
            is_customary: false,
        }
    }

    fn adjacent_optionals(&self, first: Symbol, second: Item) -> Vec<Attempts> {
        let grammar = self.grammar();
        let neighbours = grammar.rhs(grammar.production_of(second)).iter().copied();
        let between = neighbours.filter(|&symbol| symbol != first && Some(symbol) != grammar.next_symbol(second));
        let all = between.chain([first]).chain(grammar.next_symbol(second));
        vec![self.split_off_empty(all), self.inline_reductions()]
    }

    fn trailing_separator(&self, separator: Item, trailing: Item) -> Vec<Attempts> {
        let grammar = self.grammar();
        let list = grammar.head_of(separator);
        let title = format!("Make {} left-recursive", self.quoted([list]));
        let turn = self
            .written_name(list)
            .map(|name| Candidate::new(title, Operation::MakeLeftRecursive(name)).if_unsafe(IfUnsafe::Offer));
        let title = format!("Move the trailing {} into {}", self.quoted_tokens(), self.quoted([list]));
        vec![turn.into_iter().collect(), vec![Candidate::new(title, Operation::MoveSeparatorIntoList(trailing))]]
    }
}
