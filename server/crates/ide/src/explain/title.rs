//! A conflict's first line. It stands alone, has no state number, and does not depend on any search.

use gramlens_analysis::explain::{Cause, Group};
use gramlens_grammar::{Item, Production, Symbol, SymbolKind};

use super::Subject;
use crate::words;

impl Subject<'_> {
    pub(super) fn title(self, group: &Group) -> String {
        let (method, cause) = (self.table.method(), self.cause(group));
        let count = words::lr_conflicts(group.shift_reduce_count(), group.reduce_reduce_count());
        let is_method_clear =
            self.document.own_method() == Some(method) || matches!(group.cause, Cause::MergedStates { .. });
        if is_method_clear { format!("{cause} ({count})") } else { format!("{cause} ({method}: {count})") }
    }

    pub(super) fn cause(self, group: &Group) -> String {
        let (grammar, tokens) = (self.grammar, self.tokens(group));
        match group.cause {
            Cause::MergedStates { enough } => {
                format!("{} cannot tell {}, but {enough} can", self.table.method(), self.question(group))
            }
            Cause::MidRuleAction { action } => self.early_action(action),
            Cause::DanglingElse { construct, .. } => {
                format!("{tokens} can belong to either of two {}s", self.name(self.opener(construct)))
            }
            Cause::OperatorInsideOperator { outer, inner } => {
                let shared = self.first_token(inner).map(|token| self.name(token)).unwrap_or_default();
                let outer = words::symbols(grammar, grammar.rhs(outer));
                format!("{shared} is part of `{outer}` and also an operator of its own")
            }
            Cause::OperatorBehindRule { operator } => match self.ranks_tokens() {
                true => {
                    format!("the operators are inside {}, where precedence does not reach them", self.name_at(operator))
                }
                false => format!("the grammar does not say how the operators of {} group", self.name_at(operator)),
            },
            Cause::Juxtaposition { second } => self.juxtaposition(second),
            Cause::OperatorPrecedence { .. } => self.missing_precedence(group),
            Cause::NestedRepetition { element, inner } => {
                let fault = match inner {
                    None => "can be empty".to_owned(),
                    Some(inner) if grammar.next_symbol(element) == Some(inner) => "is itself a list".to_owned(),
                    Some(inner) => format!("can be the list {}", self.name(inner)),
                };
                format!("{} repeats {}, which {fault}", self.head(element), self.name_at(element))
            }
            Cause::AdjacentOptionals { first, second } => self.adjacent_optionals(group, first, second),
            Cause::TrailingSeparator { separator, .. } => {
                format!("{tokens} can continue {} or be the optional one after it", self.head(separator))
            }
            Cause::KeywordAsName { optional, name } => {
                let role = if self.can_be_empty(optional) { "be the optional" } else { "end" };
                format!("{tokens} can {role} {}, or be the {} after it", self.name_at(optional), self.name(name))
            }
            Cause::UnreservedKeyword => {
                let [keywords, lists] = self.keywords_and_lists(group);
                let (is, outcome) = match keywords.len() {
                    1 => ("is", "it can be a name where it can also be a keyword"),
                    _ => ("are", "they can be names where they can also be keywords"),
                };
                format!("{} {is} in {}, so {outcome}", self.names(&keywords, "and", 3), self.names(&lists, "and", 3))
            }
            Cause::OptionalPrefix { optional } => {
                format!(
                    "on {tokens}, the parser cannot tell whether to reduce an empty {} first",
                    self.name_at(optional)
                )
            }
            Cause::SameText => self.same_text(group),
            Cause::Other => self.rivals(group),
        }
    }

    fn early_action(self, action: Production) -> String {
        let grammar = self.grammar;
        let Some(&user) = self.facts.occurrences()[grammar.lhs(action).index()].first() else {
            return "a mid-rule action must run before the parser knows which alternative it is in".to_owned();
        };
        let is_written = |&&symbol: &&Symbol| grammar.kind(symbol) != SymbolKind::MidRule;
        let place = match grammar.before_dot(user).iter().rfind(is_written) {
            Some(&before) => format!("after {} in", self.name(before)),
            None => "at the start of".to_owned(),
        };
        format!(
            "the mid-rule action {place} {} must run before the parser knows which alternative it is in",
            self.head(user)
        )
    }

    /// What a person would call the construct by.
    pub(super) fn opener(self, construct: Production) -> Symbol {
        let (rhs, head) = (self.grammar.rhs(construct), self.grammar.lhs(construct));
        self.first_token(construct).unwrap_or(if rhs.len() > 1 && rhs[0] != rhs[rhs.len() - 1] { rhs[0] } else { head })
    }

    fn juxtaposition(self, second: Item) -> String {
        match self.grammar.rhs(self.grammar.production_of(second)) {
            [one, .., other] if one != other => {
                format!("no token marks where {} ends and the next {} begins", self.name(*one), self.name(*other))
            }
            _ => format!(
                "two {}s can stand side by side, and the grammar does not say how they group",
                self.name_at(second)
            ),
        }
    }

    fn adjacent_optionals(self, group: &Group, first: Symbol, second: Item) -> String {
        let tokens = self.tokens(group);
        match self.grammar.next_symbol(second) == Some(first) {
            true if group.shift_reduce_count() == 0 => format!("{} is optional twice in a row", self.name(first)),
            true => format!("{tokens} can belong to either of two optional {}s", self.name(first)),
            false => format!(
                "{tokens} can belong to the optional {} or to the optional {} after it",
                self.name(first),
                self.name_at(second)
            ),
        }
    }
}
