//! What the declarations of a [`gramlens_grammar::ScopedPrecedence`] do in one table.

use gramlens_grammar::{CallId, Grammar, Item, Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::automaton::Automaton;
use super::flow::Flow;
use super::parents::{self, Question, Rules};
use super::pool::Pool;
use super::scoped::{Contest, Outcome};
use super::{Conflict, Reason, ResolvedAs, State};
use crate::{Budget, Stop};

/// A cell that a call or a list takes part in deciding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decided {
    pub token: Symbol,
    pub production: Production,
    /// A kernel item that would shift, or else the complete item of another reduction.
    pub rival: Item,
    /// `None` where it keeps the conflict open.
    pub outcome: Option<(ResolvedAs, Reason)>,
}

#[derive(Clone, Debug, Default)]
pub struct Effect {
    pub cells: usize,
    /// The first few that differ in their rules or their outcome.
    pub examples: Vec<Decided>,
}

const MOST_EXAMPLES: usize = 8;

#[derive(Debug, Default)]
pub struct Declarations {
    /// The cells with several actions that are meant, in the order of states and tokens.
    pub meant: Vec<Conflict>,
    /// For each of the other conflicts, the declarations that it lacks.
    pub(super) lacking: FxHashMap<(State, Symbol), Vec<Rules>>,
    /// By declared conflict.
    pub of_conflicts: Vec<Effect>,
    pub of_lists: Vec<Effect>,
    pub of_calls: FxHashMap<CallId, Effect>,
    /// The conflicts that wait for [`Self::sort_out`].
    open: Vec<(SmallVec<[Item; 4]>, Rules, Decided)>,
}

impl Effect {
    fn add(&mut self, grammar: &Grammar, decided: Decided) {
        let kind = |it: &Decided| {
            let outcome = it.outcome.map(|(resolved_as, reason)| (std::mem::discriminant(&resolved_as), reason));
            (grammar.lhs(it.production), grammar.head_of(it.rival), outcome)
        };
        self.cells += 1;
        if self.examples.len() < MOST_EXAMPLES && self.examples.iter().all(|known| kind(known) != kind(&decided)) {
            self.examples.push(decided);
        }
    }
}

impl Declarations {
    pub fn lacking(&self, state: State, token: Symbol) -> &[Rules] {
        self.lacking.get(&(state, token)).map_or(&[], Vec::as_slice)
    }

    /// Returns whether the cell is a conflict that has to be declared.
    pub(super) fn record(&mut self, contest: &Contest<'_>, outcome: &Outcome) -> bool {
        let Contest { grammar, scoped, token, .. } = *contest;
        let is_open = usize::from(outcome.cell.shift) + outcome.cell.reductions.len() > 1 && !outcome.is_repetition;
        if outcome.is_repetition && contest.cell.reductions.len() == 1 {
            return false;
        }
        let items: SmallVec<[Item; 8]> = contest.shifting().chain(contest.reducing()).collect();
        let decision = outcome.decisions.last().copied();
        let production = decision.map_or(contest.cell.reductions[0], |it| it.0);
        let rival = match decision {
            Some((_, ResolvedAs::OtherReduction(winner), _)) => grammar.complete_item(winner),
            _ => items.iter().copied().find(|&it| it != grammar.complete_item(production)).unwrap_or(items[0]),
        };
        let decided = Decided { token, production, rival, outcome: decision.map(|it| (it.1, it.2)) };
        let mut calls: SmallVec<[CallId; 8]> = items.iter().flat_map(|&it| scoped.calls(it)).map(|it| it.0).collect();
        calls.sort_unstable();
        calls.dedup();
        // Of a higher and a lower precedence, either might go, but not both.
        let is_compared = outcome.decisions.iter().any(|it| it.2 == Reason::Precedence);
        let gives_level = |call| {
            let gives =
                |it: &Item| scoped.calls(*it).first().is_some_and(|first| first.0 == call && !first.1.is_neutral());
            is_compared && items.iter().any(gives)
        };
        for call in calls.into_iter().filter(|&it| gives_level(it) || contest.resolve(Some(it)).cell != outcome.cell) {
            self.of_calls.entry(call).or_default().add(grammar, decided);
        }
        for (_, &list) in outcome.lists.iter().enumerate().filter(|(at, list)| !outcome.lists[..*at].contains(list)) {
            self.of_lists.resize_with(self.of_lists.len().max(list + 1), Effect::default);
            self.of_lists[list].add(grammar, decided);
        }
        if is_open {
            let takes_part = |it: &&Item| {
                !grammar.is_augmentation(grammar.production_of(**it))
                    && (outcome.cell.shift || grammar.next_symbol(**it).is_none())
            };
            let mut heads: Rules = items.iter().filter(takes_part).map(|&item| grammar.head_of(item)).collect();
            heads.sort_unstable();
            heads.dedup();
            let production = outcome.cell.reductions[0];
            let other = outcome.cell.reductions.get(1).filter(|_| !outcome.cell.shift);
            let rival = other.map_or(items[0], |&other| grammar.complete_item(other));
            self.open.push((contest.reducing().collect(), heads, Decided { token, production, rival, outcome: None }));
        }
        is_open
    }

    /// Takes the declared ones out of `conflicts`, which are those that were recorded as such.
    pub(super) fn sort_out(
        &mut self,
        grammar: &Grammar,
        (automaton, conflicts): (&Automaton, &mut Vec<Conflict>),
        walked: (&Automaton, Option<&Flow<'_>>),
        pool: &mut Pool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Some(scoped) = &grammar.scoped else { return Ok(()) };
        let (mut questions, mut examples) = (Vec::new(), Vec::new());
        for (conflict, (reducing, heads, example)) in conflicts.iter().zip(self.open.drain(..)) {
            questions.push(Question {
                kernel: automaton.kernel(conflict.state),
                token: conflict.token,
                reducing,
                heads,
            });
            examples.push(example);
        }
        let answers = parents::rules_of(grammar, walked, &questions, pool, budget)?;
        // Of two equal declarations, the second decides nothing.
        let numbered = scoped.conflicts.iter().enumerate().rev();
        let declared = FxHashMap::from_iter(numbered.filter_map(|(index, rules)| Some((rules.as_deref()?, index))));
        self.of_conflicts.resize_with(scoped.conflicts.len(), Effect::default);
        for ((conflict, mut answers), example) in std::mem::take(conflicts).into_iter().zip(answers).zip(examples) {
            let found = FxHashSet::from_iter(answers.iter().filter_map(|rules| declared.get(&rules[..])));
            found.into_iter().for_each(|&index| self.of_conflicts[index].add(grammar, example));
            answers.retain(|rules| !declared.contains_key(&rules[..]));
            if answers.is_empty() {
                self.meant.push(conflict);
            } else {
                self.lacking.insert((conflict.state, conflict.token), answers);
                conflicts.push(conflict);
            }
        }
        Ok(())
    }

    /// `shown` gives the number that users see for each state.
    pub(super) fn renumber(&mut self, shown: &[State]) {
        self.meant.iter_mut().for_each(|conflict| conflict.state = shown[conflict.state.index()]);
        self.meant.sort_by_key(|conflict| (conflict.state, conflict.token));
        self.lacking =
            self.lacking.drain().map(|((state, token), rules)| ((shown[state.index()], token), rules)).collect();
    }
}
