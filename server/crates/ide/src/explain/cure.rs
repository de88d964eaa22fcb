//! One line of advice for each kind. Unlike a quick fix, it is not checked against the grammar.

use gramlens_analysis::explain::{Cause, Group, Kind};
use gramlens_grammar::Symbol;

use super::Subject;
use crate::navigate::is_library_rule;

impl Subject<'_> {
    pub(super) fn cure(self, group: &Group, kind: Kind) -> Option<String> {
        let advice = self.advice(group, kind)?;
        let Some(fixed) = self.rules_to_change(group, kind).into_iter().find(|&rule| self.is_from_library(rule)) else {
            return Some(advice);
        };
        let replace = format!("replace the standard library's {}", self.name(fixed));
        Some(match kind {
            Kind::TrailingSeparator => format!("{replace} with a left-recursive rule of your own"),
            _ => format!("{replace} with a rule of your own, then {advice}"),
        })
    }

    /// The rules that the advice would edit, as opposed to the places where they are used.
    fn rules_to_change(self, group: &Group, kind: Kind) -> Vec<Symbol> {
        let grammar = self.grammar;
        match (kind, group.cause) {
            (_, Cause::TrailingSeparator { separator, .. }) => vec![grammar.head_of(separator)],
            (_, Cause::KeywordAsName { optional, .. }) if !self.can_be_empty(optional) => {
                vec![grammar.after_dot(optional)[0]]
            }
            (_, Cause::Juxtaposition { second }) => vec![grammar.head_of(second)],
            (Kind::DanglingElse | Kind::OperatorPrecedence | Kind::LateDecision, _) => {
                group.reductions.iter().map(|&production| grammar.lhs(production)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn is_from_library(self, rule: Symbol) -> bool {
        let source = &self.document.source;
        // Most dialects have no library, and then the rules need not be searched.
        source.imports.iter().any(|import| import.file.is_none())
            && self.origins.name_of(rule).is_some_and(|name| is_library_rule(source, name))
    }

    fn advice(self, group: &Group, kind: Kind) -> Option<String> {
        Some(match group.cause {
            Cause::MergedStates { enough } => format!("use {enough}"),
            Cause::OperatorBehindRule { operator } if self.generator().is_some() => {
                format!("write each operator of {} into the rule itself, with a level", self.name_at(operator))
            }
            Cause::TrailingSeparator { separator, .. } => format!("make {} left-recursive", self.head(separator)),
            Cause::KeywordAsName { optional, .. } if !self.can_be_empty(optional) => {
                format!("inline {}", self.name_at(optional))
            }
            Cause::KeywordAsName { optional, .. } | Cause::OptionalPrefix { optional } => {
                format!("write the alternative twice, with and without {}", self.name_at(optional))
            }
            Cause::NestedRepetition { inner: None, .. } => "let only the list be empty, and not its element".to_owned(),
            _ => self.by_declaration(group, kind).or(by_rewriting(kind))?.to_owned(),
        })
    }

    fn by_declaration(self, group: &Group, kind: Kind) -> Option<&'static str> {
        self.generator()?;
        let are_tokens_ranked = group.tokens.iter().all(|&token| self.has_precedence(token));
        Some(match kind {
            Kind::DanglingElse => "give the tail a higher level than the form without it",
            Kind::Juxtaposition => "give levels to the rule and to each token that can begin an operand",
            Kind::OperatorPrecedence if are_tokens_ranked => {
                "give the rule a level of its own, above or below that of the operators after it"
            }
            Kind::OperatorPrecedence => "declare a level and an associativity for each operator",
            _ => return None,
        })
    }
}

fn by_rewriting(kind: Kind) -> Option<&'static str> {
    Some(match kind {
        Kind::MidRuleAction => "move the action past the token that decides, or share it between the alternatives",
        Kind::DanglingElse => "split the rule into a matched and an unmatched form, or end it with a token",
        Kind::OperatorInsideOperator => "give the operand between its tokens a rule of its own, without that operator",
        Kind::Juxtaposition => "make the second operand a rule of its own, without operators",
        Kind::OperatorPrecedence | Kind::OperatorBehindRule => "write one rule for each level of precedence",
        Kind::NestedRepetition => "repeat at one level only, or put a separator between the inner lists",
        Kind::AdjacentOptionals => "allow the second part only after something that is not empty",
        Kind::SameTextTwoRules => "let one rule derive the shared text, and tell the two apart later",
        Kind::LateDecision => "inline the rule that ends too early, or mark its end with a token",
        _ => return None,
    })
}
