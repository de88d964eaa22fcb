//! Candidates that take a keyword out of a list of the keywords that may be names, as SQL grammars have them.

use gramlens_analysis::parse::is_name_or_number;
use gramlens_grammar::{Family, Production, Symbol};

use super::candidates::{Conflicted, distinct};
use crate::candidate::{Attempts, Candidate};
use crate::operation::Operation;

/// That are moved together.
const MOST_KEYWORDS: usize = 6;
/// That they are taken from, and that they are put into.
const MOST_LISTS: usize = 4;

impl Conflicted<'_> {
    /// For each list that has the keywords of the conflict.
    pub(super) fn keyword_moves(&self) -> Vec<Attempts> {
        let grammar = self.grammar();
        let reduced = distinct(self.group.reductions.iter().filter_map(|&production| self.keyword_of(production)));
        let sets = [reduced, self.group.tokens.clone()]
            .into_iter()
            .filter(|keywords| (1..=MOST_KEYWORDS).contains(&keywords.len()));
        let mut all = Vec::new();
        for keywords in sets {
            let entries = keywords
                .iter()
                .flat_map(|keyword| &self.view().facts.occurrences()[keyword.index()])
                .map(|&it| grammar.production_of(it));
            let entries: Vec<Production> = entries
                .filter(|&it| {
                    self.keyword_of(it).is_some()
                        && self.is_keyword_list(grammar.lhs(it))
                        && self.is_among_names(grammar.lhs(it))
                })
                .collect();
            for list in distinct(entries.iter().map(|&it| grammar.lhs(it))).into_iter().take(MOST_LISTS) {
                all.push(self.moves_out_of(
                    list,
                    &entries.iter().copied().filter(|&it| grammar.lhs(it) == list).collect::<Vec<_>>(),
                ));
            }
        }
        all
    }

    fn keyword_of(&self, production: Production) -> Option<Symbol> {
        let &[token] = self.grammar().rhs(production) else { return None };
        let is_word = || {
            self.document.spelled(Family::Lr, token).contains(char::is_alphabetic)
                && !is_name_or_number(self.grammar(), token)
        };
        (self.grammar().is_terminal(token) && is_word()).then_some(token)
    }

    fn is_keyword_list(&self, rule: Symbol) -> bool {
        let productions = self.grammar().productions_of(rule);
        let keywords = productions.iter().filter(|&&it| self.keyword_of(it).is_some()).count();
        self.written_name(rule).is_some()
            && keywords > 0
            && productions.iter().all(|&it| self.grammar().rhs(it).len() == 1)
    }

    /// An identifier can stand where it does.
    fn is_among_names(&self, list: Symbol) -> bool {
        let grammar = self.grammar();
        let has_name = |rule: Symbol| {
            let alternatives = grammar.productions_of(rule).iter().map(|&it| grammar.rhs(it));
            alternatives.filter(|rhs| rhs.len() == 1).any(|rhs| is_name_or_number(grammar, rhs[0]))
        };
        let above = |rules: &Vec<Symbol>| Some(distinct(rules.iter().flat_map(|&rule| self.holders(rule))));
        std::iter::successors(Some(vec![list]), above).take(MOST_LISTS).flatten().any(has_name)
    }

    /// The rules that have it as an alternative of its own.
    fn holders(&self, rule: Symbol) -> impl Iterator<Item = Symbol> {
        let (grammar, uses) = (self.grammar(), self.view().facts.occurrences()[rule.index()].iter());
        uses.filter(move |&&it| grammar.rhs(grammar.production_of(it)).len() == 1).map(move |&it| grammar.head_of(it))
    }

    /// To the lists beside it, the most widely allowed first, and last to none.
    fn moves_out_of(&self, list: Symbol, entries: &[Production]) -> Attempts {
        let grammar = self.grammar();
        let keywords = self.quoted(entries.iter().map(|&it| grammar.rhs(it)[0]));
        let holders = self.holders(list).flat_map(|holder| [holder].into_iter().chain(self.holders(holder)));
        let beside = holders
            .flat_map(|holder| grammar.productions_of(holder))
            .map(|&it| grammar.rhs(it))
            .filter(|rhs| rhs.len() == 1)
            .map(|rhs| rhs[0]);
        let is_other_list = |&it: &Symbol| {
            it != list
                && !grammar.is_terminal(it)
                && self.is_keyword_list(it)
                && !self.holders(list).any(|holder| holder == it)
        };
        let mut others = distinct(beside.filter(is_other_list));
        others.sort_by_key(|&other| std::cmp::Reverse(self.holders(other).count()));
        let moves = others.into_iter().take(MOST_LISTS).filter_map(|other| {
            let (title, to) = (
                format!("Move {keywords} from {} to {}", self.quoted([list]), self.quoted([other])),
                self.written_name(other)?,
            );
            Some(Candidate::of_all(title, entries.iter().map(|&it| Operation::MoveAlternative(it, to))))
        });
        let title = format!("Remove {keywords} from {}", self.quoted([list]));
        let removal = Candidate::of_all(title, entries.iter().map(|&it| Operation::RemoveAlternative(it)));
        let hazard = format!("{keywords} can no longer stand wherever {} can", self.quoted([list]));
        let removal = (entries.len() < grammar.productions_of(list).len()).then_some(removal);
        moves.chain(removal).map(|it| it.with_hazard(Some(hazard.clone()))).collect()
    }
}
