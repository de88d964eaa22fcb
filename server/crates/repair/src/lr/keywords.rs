//! Candidates that take a keyword out of the lists of the keywords that may be names, as SQL grammars have them.

use gramlens_analysis::explain::Cause;
use gramlens_analysis::keywords::{holders, is_list, is_list_of_names, keyword_of};
use gramlens_grammar::{Production, Symbol};

use super::candidates::{Conflicted, distinct};
use crate::candidate::{Attempts, Candidate};
use crate::operation::Operation;

/// That are moved together.
const MOST_KEYWORDS: usize = 6;
/// That they are taken from, and that they are put into.
const MOST_LISTS: usize = 4;

impl Conflicted<'_> {
    /// For the lists that the cause names, or else for each list that has the keywords of the conflict.
    pub(super) fn keyword_moves(&self) -> Vec<Attempts> {
        let (grammar, facts) = (self.grammar(), &self.view().facts);
        if self.group.cause == Cause::UnreservedKeyword {
            return vec![self.moves(&Vec::from_iter(self.group.guilty.iter().map(|&it| grammar.production_of(it))))];
        }
        let reduced = distinct(self.group.reductions.iter().filter_map(|&production| keyword_of(facts, production)));
        let mut all = Vec::new();
        for keywords in [&reduced, &self.group.tokens].into_iter().filter(|it| (1..=MOST_KEYWORDS).contains(&it.len()))
        {
            let mut entries: Vec<Production> = keywords.iter().flat_map(|&keyword| self.entries(keyword)).collect();
            entries.retain(|&it| is_list_of_names(facts, grammar.lhs(it)));
            entries.sort_by_key(|&it| grammar.lhs(it));
            let by_list = entries.chunk_by(|&one, &other| grammar.lhs(one) == grammar.lhs(other));
            all.extend(by_list.take(MOST_LISTS).map(|entries| self.moves(entries)));
        }
        all
    }

    /// The alternatives that are just this keyword.
    fn entries(&self, keyword: Symbol) -> impl Iterator<Item = Production> {
        let (grammar, facts) = (self.grammar(), &self.view().facts);
        let uses = facts.occurrences()[keyword.index()].iter().map(move |&it| grammar.production_of(it));
        uses.filter(move |&it| keyword_of(facts, it).is_some())
    }

    /// Those that stand beside it and that no conflicting state expects, the most widely allowed first.
    fn lists_beside(&self, list: Symbol) -> Vec<Symbol> {
        let (grammar, facts) = (self.grammar(), &self.view().facts);
        let above = holders(facts, list).flat_map(|holder| [holder].into_iter().chain(holders(facts, holder)));
        let beside = above.flat_map(|holder| grammar.productions_of(holder)).map(|&it| grammar.rhs(it));
        let states = distinct(self.group.conflicts.iter().map(|conflict| conflict.state));
        let mut others = distinct(beside.filter(|rhs| rhs.len() == 1).map(|rhs| rhs[0]));
        others.retain(|&it| {
            it != list
                && is_list(facts, it)
                && holders(facts, list).all(|holder| holder != it)
                && states.iter().all(|&state| !self.table.closure_nonterminals(state).contains(&it))
        });
        others.sort_by_key(|&other| std::cmp::Reverse(holders(facts, other).count()));
        others
    }

    /// To each list beside their own, and last to none.
    fn moves(&self, entries: &[Production]) -> Attempts {
        let grammar = self.grammar();
        let keyword = |entry: Production| grammar.rhs(entry)[0];
        let lists = distinct(entries.iter().map(|&it| grammar.lhs(it)));
        let keywords = self.quoted(distinct(entries.iter().map(|&it| keyword(it))));
        let from = self.quoted(lists.iter().copied());
        let targets = lists.iter().flat_map(|&list| self.lists_beside(list)).filter(|it| !lists.contains(it));
        let moves = targets.take(MOST_LISTS).filter_map(|target| {
            let (to, mut is_there) = (self.written_name(target)?, Vec::new());
            let operation = |&entry: &Production| {
                let stands = self.entries(keyword(entry)).any(|it| grammar.lhs(it) == target);
                if stands || is_there.contains(&keyword(entry)) {
                    return Operation::RemoveAlternative(entry);
                }
                is_there.push(keyword(entry));
                Operation::MoveAlternative(entry, to)
            };
            let operations: Vec<Operation> = entries.iter().map(operation).collect();
            let title = format!("Move {keywords} from {from} to {}", self.quoted([target]));
            (!is_there.is_empty()).then(|| Candidate::of_all(title, operations))
        });
        let removals = entries.iter().map(|&it| Operation::RemoveAlternative(it));
        let keeps_one = |&list: &Symbol| grammar.productions_of(list).iter().any(|it| !entries.contains(it));
        let removal = Candidate::of_all(format!("Remove {keywords} from {from}"), removals);
        let hazard = format!("{keywords} can no longer stand wherever {from} can");
        let all = moves.chain(lists.iter().all(keeps_one).then_some(removal));
        all.map(|it| it.with_hazard(Some(hazard.clone()))).collect()
    }
}
