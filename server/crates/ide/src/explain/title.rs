//! A conflict's first line. It stands alone, has no state number, and does not depend on any search.

use gramlens_analysis::explain::{Cause, Choice, Group};
use gramlens_grammar::{Item, Production, Symbol};

use super::Subject;
use crate::words;

const MOST_TOKENS: usize = 2;
const MOST_OPERATORS: usize = 6;

impl Subject<'_> {
    pub(super) fn title(self, group: &Group) -> String {
        let (method, count) =
            (self.table.method(), words::lr_conflicts(group.shift_reduce_count(), group.reduce_reduce_count()));
        let is_plain = self.document.own_method() == Some(method) || matches!(group.cause, Cause::MergedStates { .. });
        match is_plain {
            true => format!("{} ({count})", self.cause(group)),
            false => format!("{} ({method}: {count})", self.cause(group)),
        }
    }

    fn cause(self, group: &Group) -> String {
        let (grammar, tokens) = (self.grammar, self.names(&group.tokens, "or", MOST_TOKENS));
        match group.cause {
            Cause::MergedStates { enough } => {
                format!("{} cannot tell {}, but {enough} can", self.table.method(), self.question(group))
            }
            Cause::MidRuleAction { action } => self.early_action(action),
            Cause::DanglingElse { construct, .. } => {
                format!("{tokens} can belong to either of two {}s", self.name(self.opener(construct)))
            }
            Cause::OperatorInsideOperator { outer, inner } => {
                let shared = grammar.rhs(inner).iter().copied().find(|&symbol| grammar.is_terminal(symbol));
                let outer = words::symbols(grammar, grammar.rhs(outer));
                format!("{} is part of `{outer}` and also an operator of its own", self.names(shared.as_slice(), "", 1))
            }
            Cause::OperatorBehindRule { operator } => match self.generator() {
                Some(_) => format!("precedence cannot see the operators behind {}", self.name_at(operator)),
                None => format!("nothing says how the operators of {} group", self.name_at(operator)),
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
                format!("{tokens} can go on with {} or be the optional one after it", self.head(separator))
            }
            Cause::KeywordAsName { optional, name } => {
                let role = if self.can_be_empty(optional) { "be the optional" } else { "end" };
                format!("{tokens} can {role} {}, or be the {} after it", self.name_at(optional), self.name(name))
            }
            Cause::OptionalPrefix { optional } => {
                format!("{tokens} does not tell whether an empty {} stands before it", self.name_at(optional))
            }
            Cause::SameText => self.same_text(group),
            Cause::Other => self.rivals(group, &tokens),
        }
    }

    /// What the parser has to know.
    fn question(self, group: &Group) -> String {
        let head = |production: Production| self.name(self.grammar.lhs(production));
        let reductions: Vec<Production> = group.clashes[0].reductions().collect();
        match reductions[..] {
            [one, other] if head(one) != head(other) => format!("{} from {}", head(one), head(other)),
            [one, other] => format!("{} from {}", self.rule(one), self.rule(other)),
            _ => {
                format!("whether {} ends before {}", head(reductions[0]), self.names(&group.tokens, "or", MOST_TOKENS))
            }
        }
    }

    fn early_action(self, action: Production) -> String {
        let (grammar, facts) = (self.grammar, &self.document.view_for(self.table.method()).facts);
        let Some(&user) = facts.occurrences()[grammar.lhs(action).index()].first() else {
            return "an action must run before the parser knows which alternative it is in".to_owned();
        };
        let is_written = |&&symbol: &&Symbol| grammar.kind(symbol) != gramlens_grammar::SymbolKind::MidRule;
        let place = match grammar.before_dot(user).iter().rfind(is_written) {
            Some(&before) => format!("after {} in", self.name(before)),
            None => "at the start of".to_owned(),
        };
        format!("the action {place} {} must run before the parser knows which alternative it is in", self.head(user))
    }

    /// What a person would call the construct by.
    fn opener(self, construct: Production) -> Symbol {
        let (rhs, head) = (self.grammar.rhs(construct), self.grammar.lhs(construct));
        let token = rhs.iter().copied().find(|&symbol| self.grammar.is_terminal(symbol));
        token.unwrap_or(if rhs.len() > 1 && rhs[0] != rhs[rhs.len() - 1] { rhs[0] } else { head })
    }

    fn juxtaposition(self, second: Item) -> String {
        match self.grammar.rhs(self.grammar.production_of(second)) {
            [one, .., other] if one != other => {
                format!("no token says where {} ends and the next {} begins", self.name(*one), self.name(*other))
            }
            _ => format!("two {}s can stand side by side, and nothing says how they group", self.name_at(second)),
        }
    }

    fn missing_precedence(self, group: &Group) -> String {
        let grammar = self.grammar;
        let is_ranked = |symbol: Symbol| grammar.is_terminal(symbol) && grammar.precedence(symbol).is_some();
        let unranked_rules =
            group.reductions.iter().copied().filter(|&one| grammar.production_precedence(one).is_none());
        let forgotten = unranked_rules.clone().filter(|&one| !grammar.rhs(one).iter().any(|&symbol| is_ranked(symbol)));
        let own_token = |one: Production| grammar.rhs(one).iter().copied().find(|&symbol| grammar.is_terminal(symbol));
        let mut operators: Vec<Symbol> = forgotten.filter_map(own_token).collect();
        operators.extend(group.tokens.iter().filter(|&&token| !is_ranked(token)));
        operators.sort_unstable();
        operators.dedup();
        let (named, is_one) = (self.names(&operators, "and", MOST_OPERATORS), operators.len() == 1);
        match unranked_rules.clone().next() {
            _ if self.generator().is_none() => {
                format!("nothing says how {named} group{}", if is_one { "s" } else { "" })
            }
            _ if !operators.is_empty() => format!("{named} {} no precedence", if is_one { "has" } else { "have" }),
            Some(rule) => match grammar.level_token(rule) {
                Some(token) => {
                    format!("{} takes the precedence of {}, which has none", self.rule(rule), self.name(token))
                }
                None => format!(
                    "{} has no precedence against {}",
                    self.rule(rule),
                    self.names(&group.tokens, "or", MOST_TOKENS)
                ),
            },
            None => format!(
                "the precedence of {} does not say which way to group",
                self.names(&group.tokens, "and", MOST_OPERATORS)
            ),
        }
    }

    fn adjacent_optionals(self, group: &Group, first: Symbol, second: Item) -> String {
        let tokens = self.names(&group.tokens, "or", MOST_TOKENS);
        match self.grammar.next_symbol(second) == Some(first) {
            true if group.shift_reduce_count() == 0 => format!("{} is optional twice in a row", self.name(first)),
            true => format!("{tokens} can go into either of two optional {}", self.name(first)),
            false => format!(
                "{tokens} can go into the optional {} or the optional {} after it",
                self.name(first),
                self.name_at(second)
            ),
        }
    }

    fn reduced_heads(self, group: &Group) -> Vec<Symbol> {
        let mut heads: Vec<Symbol> = group.reductions.iter().map(|&production| self.grammar.lhs(production)).collect();
        heads.sort_unstable();
        heads.dedup();
        heads
    }

    fn same_text(self, group: &Group) -> String {
        let mut texts: Vec<&[Symbol]> =
            group.reductions.iter().map(|&production| self.grammar.rhs(production)).collect();
        texts.sort_unstable();
        texts.dedup();
        let texts = texts.into_iter().map(|text| format!("`{}`", words::symbols(self.grammar, text)));
        format!(
            "{} can be {} in the same place",
            words::list(texts, "and", MOST_TOKENS),
            self.names(&self.reduced_heads(group), "or", 3)
        )
    }

    fn rival_reductions(self, mut rivals: [Production; 2]) -> String {
        let grammar = self.grammar;
        rivals.sort_by_key(|&production| grammar.rhs(production).len());
        let [shorter, longer] = rivals;
        let (text, head) = (words::symbols(grammar, grammar.rhs(shorter)), self.name(grammar.lhs(shorter)));
        match grammar.rhs(shorter).len() {
            length if length == grammar.rhs(longer).len() => format!("{head} has two ways to be `{text}`"),
            0 => format!("{} can end at once, or an empty {head} can come next", self.rule(longer)),
            _ => format!("`{text}` can be {head}, or the end of {}", self.rule(longer)),
        }
    }

    /// For a conflict of no known kind: the two rules that compete.
    fn rivals(self, group: &Group, tokens: &str) -> String {
        let (grammar, clash) = (self.grammar, group.clashes[0]);
        let reductions: Vec<Production> = clash.reductions().collect();
        if let Some(&cycle) = reductions.iter().find(|&&one| grammar.rhs(one) == [grammar.lhs(one)]) {
            return format!("{} can be reduced any number of times", self.rule(cycle));
        }
        let ended = self.names(&self.reduced_heads(group), "or", MOST_TOKENS);
        let going_on =
            self.table.kernel(clash.state).iter().copied().filter(|item| group.shifts.binary_search(item).is_ok());
        match (clash.choices[0], going_on.min().filter(|&item| !grammar.is_augmentation(grammar.production_of(item)))) {
            (Choice::Reduce(one), _) => self.rival_reductions([one, reductions[1]]),
            (Choice::Shift, Some(item)) if self.head(item) == ended => {
                format!("{tokens} can go on with {ended} or come after it")
            }
            (Choice::Shift, Some(item)) => format!("{tokens} can go on with {} or come after {ended}", self.head(item)),
            (Choice::Shift, None) => {
                format!("{tokens} can come at once, or after reducing {}", self.rule(reductions[0]))
            }
        }
    }
}
