//! Advice for each kind of conflict. It is not checked against the grammar, and gives way to a fix that was.

use gramlens_analysis::explain::{Cause, Finding, Group, Kind, Verdict};
use gramlens_grammar::Symbol;

use super::Subject;
use crate::words;

impl Subject<'_> {
    pub(super) fn help(self, group: &Group, finding: &Finding) -> Option<String> {
        if self.grammar.scoped.is_some() {
            return Some(self.scoped_help(group, finding));
        }
        let kind = finding.kind;
        if finding.verdict == Verdict::Ambiguous && only_postpones(kind) && group.cause != Cause::UnreservedKeyword {
            return Some(
                "decide which of the two trees you mean, and change the rules so that they derive only that one. \
                 Inlining or more lookahead cannot remove an ambiguity."
                    .to_owned(),
            );
        }
        let advice = self.advice(group, kind)?;
        let is_from_library =
            |&rule: &Symbol| self.origins.name_of(rule).is_some_and(|it| self.document.is_library_rule(it));
        let Some(fixed) = self.rules_to_change(group, kind).into_iter().find(is_from_library) else {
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

    fn advice(self, group: &Group, kind: Kind) -> Option<String> {
        let grammar = self.grammar;
        let (tokens, reduced) = (self.tokens(group), group.reductions[0]);
        let can_declare = self.generator().and(self.document.source.style.declarations);
        Some(match (group.cause, can_declare) {
            (Cause::MergedStates { enough }, _) => format!("use {enough}"),
            (Cause::MidRuleAction { .. }, _) => format!(
                "move the action to the right, past the token that tells the alternatives apart, or put it into one \
                 empty rule that all alternatives use before {tokens}"
            ),
            (Cause::DanglingElse { construct, .. }, Some(style)) => format!(
                "give {tokens} a higher precedence than {}, by marking that rule with `{}` for a token of lower precedence",
                self.rule(construct),
                style.precedence_mark.fill("TOKEN")
            ),
            (Cause::DanglingElse { construct, .. }, None) => format!(
                "split {} into a matched and an unmatched form, or end the construct with a token of its own",
                self.name(grammar.lhs(construct))
            ),
            (Cause::OperatorInsideOperator { outer, .. }, _) => format!(
                "in {}, replace the inner operand by a new nonterminal that does not have this operator",
                self.rule(outer)
            ),
            (Cause::OperatorBehindRule { operator }, Some(_)) => format!(
                "write one alternative of {} for each operator of {}, and declare their precedence",
                self.head(operator),
                self.name_at(operator)
            ),
            (Cause::Juxtaposition { second }, Some(_)) => format!(
                "give a precedence to {} and to each token that can begin an operand",
                self.rule(grammar.production_of(second))
            ),
            (Cause::Juxtaposition { second }, None) => format!(
                "in {}, replace the second operand by a new nonterminal that has no operators",
                self.rule(grammar.production_of(second))
            ),
            (Cause::OperatorPrecedence { .. }, Some(style)) => {
                match group.tokens.iter().find(|&&it| !self.has_precedence(it)) {
                    Some(&token) => format!(
                        "declare the precedence and associativity of each operator, as in `{}`. Later lines bind more tightly.",
                        style.left.fill(grammar.name(token))
                    ),
                    None => format!(
                        "give {} a precedence above or below that of {tokens}, by marking it with `{}`",
                        self.rule(reduced),
                        style.precedence_mark.fill("TOKEN")
                    ),
                }
            }
            (Cause::OperatorPrecedence { .. } | Cause::OperatorBehindRule { .. }, None) => {
                format!("split {} into one nonterminal for each precedence level", self.name(grammar.lhs(reduced)))
            }
            (Cause::NestedRepetition { element, inner: None }, _) => {
                format!("let only {} be empty, and not {}", self.head(element), self.name_at(element))
            }
            (Cause::NestedRepetition { element, inner: Some(inner) }, _) => format!(
                "repeat in only one of {} and {}, or put a separator between the inner lists",
                self.head(element),
                self.name(inner)
            ),
            (Cause::AdjacentOptionals { second, .. }, _) => {
                format!("allow the second part, {}, only after something that is not empty", self.name_at(second))
            }
            (Cause::TrailingSeparator { separator, .. }, _) => format!("make {} left-recursive", self.head(separator)),
            (Cause::UnreservedKeyword, _) => {
                let [keywords, lists] = self.keywords_and_lists(group).map(|symbols| self.names(&symbols, "and", 3));
                format!("take {keywords} out of {lists}, since a reserved word cannot be mistaken for a name")
            }
            (Cause::KeywordAsName { optional, .. }, _) if !self.can_be_empty(optional) => {
                format!("inline {} into {}", self.name_at(optional), self.head(optional))
            }
            (Cause::KeywordAsName { optional, .. } | Cause::OptionalPrefix { optional }, _) => format!(
                "write {} twice, once with {} and once without it",
                self.rule(grammar.production_of(optional)),
                self.name_at(optional)
            ),
            _ if kind == Kind::SameTextTwoRules => format!(
                "derive `{}` through one rule only, and tell the two meanings apart after parsing",
                words::symbols(grammar, grammar.rhs(reduced))
            ),
            _ if kind == Kind::LateDecision => format!(
                "inline {} where it is used, so that the parser can decide later, or end it with a token of its own",
                self.name(grammar.lhs(reduced))
            ),
            (Cause::SameText | Cause::Other, _) => return None,
        })
    }
}

/// The advice for this kind only lets the parser decide later.
fn only_postpones(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::MidRuleAction | Kind::TrailingSeparator | Kind::KeywordAsName | Kind::OptionalPrefix | Kind::Other
    )
}
