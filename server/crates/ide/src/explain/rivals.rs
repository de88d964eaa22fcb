//! The titles that can only name the rules which compete.

use gramlens_analysis::explain::Group;
use gramlens_grammar::{Production, Symbol};

use super::{MOST_NAMED, Subject};
use crate::words;

impl Subject<'_> {
    /// What a method that is too weak cannot tell.
    pub(super) fn question(self, group: &Group) -> String {
        let head = |production: Production| self.name(self.grammar.lhs(production));
        let reductions: Vec<Production> = group.conflicts[0].reductions().collect();
        match reductions[..] {
            [one, other] if head(one) != head(other) => format!("{} from {}", head(one), head(other)),
            [one, other] => format!("{} from {}", self.rule(one), self.rule(other)),
            _ => {
                format!("whether {} ends before {}", head(reductions[0]), self.tokens(group))
            }
        }
    }

    fn reduced_heads(self, group: &Group) -> Vec<Symbol> {
        let mut heads: Vec<Symbol> = group.reductions.iter().map(|&production| self.grammar.lhs(production)).collect();
        heads.sort_unstable();
        heads.dedup();
        heads
    }

    pub(super) fn same_text(self, group: &Group) -> String {
        let mut texts: Vec<&[Symbol]> =
            group.reductions.iter().map(|&production| self.grammar.rhs(production)).collect();
        texts.sort_unstable();
        texts.dedup();
        let texts = texts.into_iter().map(|text| format!("`{}`", words::symbols(self.grammar, text)));
        format!(
            "{} can be reduced to {} in the same context",
            words::list(texts, "and", MOST_NAMED),
            self.names(&self.reduced_heads(group), "or", 3)
        )
    }

    fn rival_reductions(self, mut rivals: [Production; 2]) -> String {
        let grammar = self.grammar;
        rivals.sort_by_key(|&production| grammar.rhs(production).len());
        let [shorter, longer] = rivals;
        let (text, head) = (words::symbols(grammar, grammar.rhs(shorter)), self.name(grammar.lhs(shorter)));
        match grammar.rhs(shorter).len() {
            length if length == grammar.rhs(longer).len() => format!("{head} can derive `{text}` in two ways"),
            0 => format!("the parser can reduce by {}, or first reduce an empty {head}", self.rule(longer)),
            _ => format!("`{text}` can be reduced to {head}, or be the end of {}", self.rule(longer)),
        }
    }

    /// For a conflict of no known kind: the two rules that compete.
    pub(super) fn rivals(self, group: &Group) -> String {
        let (grammar, conflict) = (self.grammar, group.conflicts[0]);
        let reductions: Vec<Production> = conflict.reductions().collect();
        if let Some(&cycle) = reductions.iter().find(|&&one| grammar.rhs(one) == [grammar.lhs(one)]) {
            return format!("{} can be reduced any number of times", self.rule(cycle));
        }
        if let [one, other] = reductions[..] {
            return self.rival_reductions([one, other]);
        }
        let (tokens, ended) = (self.tokens(group), self.names(&self.reduced_heads(group), "or", MOST_NAMED));
        let shifts =
            self.table.kernel(conflict.state).iter().copied().filter(|item| group.shifts.binary_search(item).is_ok());
        match shifts.min().filter(|&item| !grammar.is_augmentation(grammar.production_of(item))) {
            Some(item) if self.head(item) == ended => format!("{tokens} can continue {ended} or follow it"),
            Some(item) => format!("{tokens} can continue {} or follow {ended}", self.head(item)),
            None => format!("{tokens} can be shifted at once, or after reducing by {}", self.rule(reductions[0])),
        }
    }
}
