//! What a conflict's message says about precedence: which is missing, and why a declared one did not help.

use gramlens_analysis::explain::{Choice, ConflictPair, Group};
use gramlens_grammar::{Associativity, ConflictResolution, Production, Symbol};

use super::Subject;

const MOST_OPERATORS: usize = 6;
const MOST_REASONS: usize = 2;
/// Of a group's conflicts, and of a rule's symbols, only so many are searched for reasons.
const MOST_SEARCHED: usize = 100;

impl Subject<'_> {
    pub(super) fn has_precedence(self, symbol: Symbol) -> bool {
        self.grammar.is_terminal(symbol) && self.grammar.precedence(symbol).is_some()
    }

    fn rules_without_precedence(self, group: &Group) -> impl Iterator<Item = Production> {
        group.reductions.iter().copied().filter(move |&rule| self.grammar.production_precedence(rule).is_none())
    }

    /// The group's tokens that have no precedence, and the first token of each of its rules in which none has one.
    fn operators_without_precedence(self, group: &Group) -> Vec<Symbol> {
        let is_forgotten =
            |&rule: &Production| !self.grammar.rhs(rule).iter().any(|&symbol| self.has_precedence(symbol));
        let forgotten = self.rules_without_precedence(group).filter(is_forgotten);
        let mut operators: Vec<Symbol> = forgotten.filter_map(|rule| self.first_token(rule)).collect();
        operators.extend(group.tokens.iter().filter(|&&token| !self.has_precedence(token)));
        operators.sort_unstable();
        operators.dedup();
        operators
    }

    /// The title of a conflict between operators.
    pub(super) fn missing_precedence(self, group: &Group) -> String {
        let operators = self.operators_without_precedence(group);
        let (named, is_one) = (self.names(&operators, "and", MOST_OPERATORS), operators.len() == 1);
        if !self.ranks_tokens() {
            return format!("the grammar does not say how {named} {}", if is_one { "groups" } else { "group" });
        }
        if !operators.is_empty() {
            return format!("{named} {} no precedence", if is_one { "has" } else { "have" });
        }
        let Some(rule) = self.rules_without_precedence(group).next() else {
            let tied = self.names(&group.tokens, "and", MOST_OPERATORS);
            return format!(
                "{tied} {} a precedence but no associativity",
                if group.tokens.len() == 1 { "has" } else { "have" }
            );
        };
        match self.grammar.precedence_token(rule) {
            Some(token) => format!("{} takes the precedence of {}, which has none", self.rule(rule), self.name(token)),
            None => format!("{} has no precedence against {}", self.rule(rule), self.tokens(group)),
        }
    }

    /// Why a declared precedence does not resolve the conflict.
    pub(super) fn unapplied_precedence(self, group: &Group) -> Option<String> {
        let involves_precedence = |rule: Production| {
            self.grammar.production_precedence(rule).is_some()
                || self.grammar.rhs(rule).iter().take(MOST_SEARCHED).any(|&symbol| self.has_precedence(symbol))
        };
        let is_declared = |conflict: &&ConflictPair| {
            conflict.reductions().any(involves_precedence)
                || conflict.choices[0] == Choice::Shift && self.has_precedence(conflict.token)
        };
        let mut reasons: Vec<String> = Vec::new();
        for conflict in group.conflicts.iter().filter(is_declared).take(MOST_SEARCHED) {
            let reason = self.why_unresolved(conflict);
            if reasons.len() < MOST_REASONS && !reasons.contains(&reason) {
                reasons.push(reason);
            }
        }
        (!reasons.is_empty())
            .then(|| format!("precedence does not resolve this conflict, because {}", reasons.join(", and ")))
    }

    fn why_unresolved(self, conflict: &ConflictPair) -> String {
        let (grammar, token) = (self.grammar, self.name(conflict.token));
        let (Choice::Shift, Choice::Reduce(rule)) = (conflict.choices[0], conflict.choices[1]) else {
            return match grammar.conflict_resolution {
                ConflictResolution::AlsoReductions => {
                    "it is between two reductions, and neither has the higher precedence".to_owned()
                }
                _ => "it is between two reductions".to_owned(),
            };
        };
        let last = grammar.rhs(rule).iter().copied().rfind(|&symbol| grammar.is_terminal(symbol));
        match (grammar.production_precedence(rule), grammar.precedence(conflict.token), grammar.precedence_token(rule))
        {
            (Some(_), None, _) => format!("{token} has no precedence"),
            (None, _, None) if last.is_none() => {
                format!("{} has no token to take its precedence from", self.rule(rule))
            }
            (None, _, None) => format!("{} has no precedence", self.rule(rule)),
            (None, _, Some(lender)) => {
                let role = if last == Some(lender) { "its last token " } else { "" };
                format!("{} takes the precedence of {role}{}, which has none", self.rule(rule), self.name(lender))
            }
            (Some(own), Some(other), _) if own == other && own.associativity == Associativity::Undeclared => {
                format!("{token} is declared with no associativity")
            }
            (Some(_), Some(_), _) => {
                format!("{token} meets several reductions, and their precedences do not agree on an action")
            }
        }
    }
}
