//! The rules that a conflict is known by, where conflicts are declared by their rules.
//!
//! A repetition stands for the rules that use it in the last such state on the way to the conflict. tree-sitter takes the
//! way on which it first finds the canonical LR(1) state, so this walks its states in its order.

use gramlens_grammar::{Grammar, Item, ScopedPrecedence, Symbol, limits};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::State;
use super::automaton::{Automaton, Transition, find};
use super::flow::{Flow, KernelSets};
use super::pool::{Pool, SetId};
use crate::{Budget, Stop};

/// In ascending order.
pub type Rules = SmallVec<[Symbol; 4]>;
type Classes = SmallVec<[u32; 8]>;

/// A conflict of the table.
pub(super) struct Question<'a> {
    pub kernel: &'a [Item],
    pub token: Symbol,
    /// Before precedence.
    pub reducing: SmallVec<[Item; 4]>,
    /// Of the items that take part.
    pub heads: Rules,
}

/// The conflicts of all states that the generator takes for one.
struct Asked {
    token: Symbol,
    reducing: Classes,
    heads: Rules,
    answers: Vec<Rules>,
}

fn classes(scoped: &ScopedPrecedence, items: impl IntoIterator<Item = Item>) -> Classes {
    let mut classes: Classes = items.into_iter().map(|item| scoped.class(item)).collect();
    classes.sort_unstable();
    classes.dedup();
    classes
}

/// For each question, the rules of each state that it stands for. With no `flow`, the states have no lookaheads.
pub(super) fn rules_of(
    grammar: &Grammar,
    (cores, flow): (&Automaton, Option<&Flow<'_>>),
    questions: &[Question<'_>],
    pool: &mut Pool,
    budget: &Budget,
) -> Result<Vec<Vec<Rules>>, Stop> {
    let scoped = grammar.scoped.as_deref().expect("only such a grammar declares conflicts");
    let (mut kinds, mut asked) = (FxHashMap::<Classes, usize>::default(), Vec::<Vec<Asked>>::new());
    let mut kind_of = |kernel: &[Item]| {
        let next = kinds.len();
        *kinds.entry(classes(scoped, kernel.iter().copied())).or_insert(next)
    };
    let mut places = Vec::new();
    for Question { kernel, token, reducing, heads } in questions {
        if !heads.iter().any(|&head| scoped.is_repetition(head)) {
            places.push(None);
            continue;
        }
        let (kind, reducing) = (kind_of(kernel), classes(scoped, reducing.iter().copied()));
        asked.resize_with(asked.len().max(kind + 1), Vec::new);
        let known = asked[kind].iter().position(|it| (it.token, &it.reducing) == (*token, &reducing));
        places.push(Some((kind, known.unwrap_or(asked[kind].len()))));
        asked[kind].extend(known.is_none().then(|| Asked {
            token: *token,
            reducing,
            heads: heads.clone(),
            answers: Vec::new(),
        }));
    }
    if !asked.is_empty() {
        let kinds = Vec::from_iter(cores.states().map(|core| kind_of(cores.kernel(core))));
        Walk { grammar, scoped, cores, flow, kinds, found: Vec::new(), seen: FxHashSet::default() }
            .run(&mut asked, pool, budget)?;
    }
    let answers = |(question, place): (&Question<'_>, Option<(usize, usize)>)| match place {
        Some((kind, index)) => asked[kind][index].answers.clone(),
        None => vec![question.heads.clone()],
    };
    Ok(questions.iter().zip(places).map(answers).collect())
}

struct Walk<'a> {
    grammar: &'a Grammar,
    scoped: &'a ScopedPrecedence,
    cores: &'a Automaton,
    flow: Option<&'a Flow<'a>>,
    /// By core: equal where the classes of the items are.
    kinds: Vec<usize>,
    /// Each state's core and lookaheads, and the state that it was found from.
    found: Vec<(State, KernelSets, Option<u32>)>,
    seen: FxHashSet<(usize, KernelSets)>,
}

impl Walk<'_> {
    fn run(&mut self, asked: &mut [Vec<Asked>], pool: &mut Pool, budget: &Budget) -> Result<(), Stop> {
        let (grammar, cores) = (self.grammar, self.cores);
        let by_class = |core| {
            let mut positions: SmallVec<[usize; 4]> = (0..cores.kernel(core).len()).collect();
            positions.sort_by_key(|&at| self.scoped.class(cores.kernel(core)[at]));
            positions.dedup_by_key(|at| self.scoped.class(cores.kernel(core)[*at]));
            positions
        };
        let orders = Vec::from_iter(cores.states().map(by_class));
        // By closure and the lookaheads that go into it: the shared transitions that no state has taken yet.
        let mut untaken: FxHashMap<(usize, KernelSets), Vec<Transition>> = FxHashMap::default();
        self.found.push((State::START, KernelSets::from_elem(SetId::EMPTY, grammar.starts().len()), None));
        let (mut next, mut taken) = (0, Vec::new());
        while let Some((core, kernel, _)) = self.found.get(next).cloned() {
            for one in asked.get_mut(self.kinds[core.index()]).into_iter().flatten() {
                self.answer(one, next, pool);
            }
            let (own, closure) = (&cores.own_transitions[core.index()], cores.closure(core));
            let seeds = own.iter().filter(|(symbol, _)| !grammar.is_terminal(*symbol));
            let firsts = seeds.map(|&(seed, _)| grammar.item(grammar.productions_of(seed)[0], 0));
            let entering = firsts.filter_map(|item| Some(self.flow?.lookaheads(core, &kernel, item, pool))).collect();
            let left =
                untaken.entry((closure, entering)).or_insert_with(|| cores.closures.transitions[closure].to_vec());
            taken
                .extend(left.extract_if(.., |&mut (symbol, _)| find(own, symbol).is_none()).chain(own.iter().copied()));
            left.shrink_to_fit();
            taken.sort_unstable();
            budget.spend(1 + taken.len())?;
            for (_, target) in taken.drain(..) {
                let handed_on = self.flow.map(|flow| flow.handed_on(core, &kernel, target, pool)).unwrap_or_default();
                let key = orders[target.index()].iter().filter_map(|&at| handed_on.get(at).copied()).collect();
                if self.seen.insert((self.kinds[target.index()], key)) {
                    self.found.push((target, handed_on, Some(next as u32)));
                }
            }
            limits::CANONICAL_STATES.check(self.found.len())?;
            pool.check_size()?;
            next += 1;
        }
        Ok(())
    }

    fn answer(&self, asked: &mut Asked, state: usize, pool: &mut Pool) {
        let (grammar, (core, kernel, _)) = (self.grammar, &self.found[state]);
        if let Some(flow) = self.flow {
            let complete = self.cores.reductions[core.index()].iter().map(|&it| grammar.complete_item(it));
            let has_token = |&item: &Item| {
                let lookaheads = flow.lookaheads(*core, kernel, item, pool);
                pool.tokens(lookaheads).contains(asked.token)
            };
            if classes(self.scoped, complete.filter(has_token)) != asked.reducing {
                return;
            }
        }
        let mut rules = Rules::new();
        for &head in &asked.heads {
            if !self.scoped.is_repetition(head) {
                rules.push(head);
                continue;
            }
            let mut way = std::iter::successors(Some(state), |&at| Some(self.found[at].2? as usize));
            let after = way.find_map(|at| self.cores.goto(self.found[at].0, head));
            let users = after.into_iter().flat_map(|it| self.cores.kernel(it)).map(|&item| grammar.head_of(item));
            rules.extend(users.filter(|&user| !self.scoped.is_repetition(user)));
        }
        rules.sort_unstable();
        rules.dedup();
        asked.answers.extend((!asked.answers.contains(&rules)).then_some(rules));
    }
}
