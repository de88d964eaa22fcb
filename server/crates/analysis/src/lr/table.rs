//! The result of every LR method.

use std::sync::{Arc, OnceLock};

use gramlens_grammar::{ConflictResolution, Grammar, Item, Method, Numbering, Production, Symbol};
use smallvec::SmallVec;

use super::automaton::Automaton;
use super::construction::Construction;
use super::lalr::Lookaheads;
use super::numbering::StateNumbers;
use super::pool::Pool;
use super::resolve::Resolution;
use super::transitions::Predecessors;
use super::{Declarations, Reason, ResolvedAs, State, items};
use crate::{Budget, Facts, Sets, Stop, TokenSet, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(State),
    Reduce(Production),
    /// The shift of an augmentation's end marker.
    Accept,
}

/// A cell that precedence leaves with more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: State,
    pub token: Symbol,
    /// Accepting counts as a shift.
    pub shift: bool,
    /// In ascending order.
    pub reductions: SmallVec<[Production; 4]>,
}

impl Conflict {
    pub fn shift_reduce_count(&self) -> usize {
        usize::from(self.shift)
    }

    pub fn reduce_reduce_count(&self) -> usize {
        self.reductions.len() - 1
    }
}

/// A decision that precedence made about one reduction in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolved {
    pub state: State,
    pub token: Symbol,
    pub production: Production,
    pub resolved_as: ResolvedAs,
    pub reason: Reason,
}

/// An automaton with its actions, after precedence and in the numbering that users see.
#[derive(Debug)]
pub struct LrTable {
    grammar: Arc<Grammar>,
    sets: Arc<Sets>,
    method: Method,
    pub(super) automaton: Arc<Automaton>,
    lookaheads: Lookaheads,
    pool: Pool,
    /// Its conflicts and decisions are renumbered; its blocked shifts are not.
    pub(super) resolution: Resolution,
    pub(super) numbers: StateNumbers,
    has_dropped_contests: bool,
    predecessors: OnceLock<Predecessors>,
    /// By state: the one before it on a shortest way from the start.
    parents: OnceLock<Vec<State>>,
    never_reduced: OnceLock<Vec<Production>>,
}

impl LrTable {
    pub(crate) fn new(facts: &Facts, method: Method, budget: &Budget) -> Result<Self, Stop> {
        assert!(method.is_lr(), "{method} has no LR table");
        let grammar = facts.grammar.clone();
        let mut pool = Pool::new(&grammar);
        let Construction { automaton, lookaheads, mut resolution } =
            Construction::new(facts, method, &mut pool, budget)?;
        let numbers = StateNumbers::new(&grammar, &automaton, &resolution, budget)?;
        let renumber = |state: &mut State| {
            *state = numbers.shown[state.index()];
            *state != State::NONE
        };
        let is_dropped = |state: State| numbers.shown[state.index()] == State::NONE;
        let is_plain = |it: &Resolved| matches!(it.resolved_as, ResolvedAs::Shift | ResolvedAs::Reduce);
        let has_dropped_contests = resolution.conflicts.iter().any(|it| is_dropped(it.state))
            || resolution.resolved.iter().any(|it| is_dropped(it.state) && !is_plain(it));
        resolution.conflicts.retain_mut(|conflict| renumber(&mut conflict.state));
        resolution.conflicts.sort_by_key(|conflict| conflict.state);
        resolution.resolved.retain_mut(|resolved| renumber(&mut resolved.state));
        resolution.resolved.sort_by_key(|resolved| resolved.state);
        resolution.declarations.renumber(&numbers.shown);
        let (sets, predecessors, parents) = (facts.sets().clone(), OnceLock::new(), OnceLock::new());
        Ok(Self {
            grammar,
            sets,
            method,
            automaton,
            lookaheads,
            pool,
            resolution,
            numbers,
            has_dropped_contests,
            predecessors,
            parents,
            never_reduced: OnceLock::new(),
        })
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub(crate) fn sets(&self) -> &Sets {
        &self.sets
    }

    pub fn method(&self) -> Method {
        self.method
    }

    pub fn state_count(&self) -> usize {
        self.numbers.inner.len()
    }

    /// Precedence cut off some states of the automaton, and they are left out.
    pub(crate) fn has_dropped_states(&self) -> bool {
        self.state_count() < self.automaton.len()
    }

    /// One of those has a cell that precedence does not plainly resolve as a shift or a reduction.
    pub(crate) fn has_dropped_contests(&self) -> bool {
        self.has_dropped_contests
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<> {
        (0..self.state_count()).map(State::new)
    }

    #[inline]
    pub(super) fn inner(&self, state: State) -> State {
        self.numbers.inner[state.index()]
    }

    /// In the order in which users see it.
    #[inline]
    pub fn kernel(&self, state: State) -> &[Item] {
        match &self.numbers.kernels {
            Some(kernels) => &kernels[state.index()],
            None => self.automaton.kernel(self.inner(state)),
        }
    }

    /// The kernel and then the closure, in the order in which users see them.
    pub fn items(&self, state: State) -> Vec<Item> {
        let mut items = items::closure(&self.grammar, self.kernel(state));
        if self.grammar.numbering == Numbering::Bison {
            items[self.kernel(state).len()..].sort_unstable();
        }
        items
    }

    /// The nonterminals whose productions the closure adds, in ascending order.
    pub fn closure_nonterminals(&self, state: State) -> &[Symbol] {
        self.automaton.nonterminals(self.inner(state))
    }

    /// The lookaheads of a kernel item before precedence; `None` under LR(0) and SLR(1). An augmentation has none.
    pub fn kernel_lookaheads(&self, state: State, item: Item) -> Option<Tokens<'_>> {
        Some(self.pool.tokens(self.lookaheads.kernel.as_ref()?[self.automaton.kernel_index(self.inner(state), item)]))
    }

    /// The same for each of [`Self::items`].
    pub fn item_lookaheads(&self, state: State) -> Option<Vec<TokenSet>> {
        let kernel = self.kernel(state).iter().map(|&item| self.kernel_lookaheads(state, item));
        Some(items::lookaheads(&self.grammar, &self.sets, &self.items(state), &kernel.collect::<Option<Vec<_>>>()?))
    }

    /// The symbol on every transition into a state.
    pub fn accessing_symbol(&self, state: State) -> Option<Symbol> {
        self.grammar.before_dot(self.kernel(state)[0]).last().copied()
    }

    /// The state accepts on the end marker. In Bison's numbering that is also a transition, to a last state.
    pub fn is_accepting(&self, state: State) -> bool {
        self.automaton.is_accepting(&self.grammar, self.inner(state))
    }

    /// `None` also for a shift that precedence removed.
    #[inline]
    pub fn goto(&self, state: State, symbol: Symbol) -> Option<State> {
        let inner = self.inner(state);
        let is_open = !self.grammar.is_terminal(symbol) || self.resolution.blocked(inner, symbol).is_none();
        self.automaton.goto(inner, symbol).filter(|_| is_open).map(|target| self.numbers.shown[target.index()])
    }

    /// The shifts that precedence leaves and then the gotos, in the order of their symbols.
    pub fn transitions(&self, state: State) -> impl Iterator<Item = (Symbol, State)> + Clone {
        let inner = self.inner(state);
        let open =
            self.automaton.transitions(inner).filter(move |&(on, _)| self.resolution.blocked(inner, on).is_none());
        open.map(|(symbol, target)| (symbol, self.numbers.shown[target.index()]))
    }

    /// In ascending order, each with the tokens that precedence leaves it.
    #[inline]
    pub fn reductions(&self, state: State) -> impl Iterator<Item = (Production, Tokens<'_>)> + Clone {
        let all = &self.automaton.reductions;
        all.range(self.inner(state).index())
            .map(|row| (all.values()[row], self.pool.tokens(self.lookaheads.reductions[row])))
    }

    /// The decisions of precedence in one cell, each with the actions that it ruled out.
    pub fn overruled(&self, state: State, token: Symbol) -> impl Iterator<Item = (&Resolved, Action)> {
        let from = self.resolved().partition_point(|one| (one.state, one.token) < (state, token));
        let target = self.automaton.goto(self.inner(state), token).map(|target| self.numbers.shown[target.index()]);
        let own = self.resolved()[from..].iter().take_while(move |one| (one.state, one.token) == (state, token));
        own.flat_map(move |one| {
            let shift = target
                .filter(|&it| it != State::NONE && matches!(one.resolved_as, ResolvedAs::Reduce | ResolvedAs::Error));
            let reduction = (one.resolved_as != ResolvedAs::Reduce).then_some(Action::Reduce(one.production));
            shift.map(Action::Shift).into_iter().chain(reduction).map(move |action| (one, action))
        })
    }

    /// Precedence made the token a syntax error here.
    pub fn is_declared_error(&self, state: State, token: Symbol) -> bool {
        self.resolution.blocked(self.inner(state), token).is_some_and(|blocked| blocked.is_error)
    }

    /// Every action of a cell. The first is the one that a generated parser takes.
    pub fn actions(&self, state: State, token: Symbol) -> impl Iterator<Item = Action> {
        let accepts = token == Symbol::END && self.is_accepting(state);
        let shift = if accepts { Some(Action::Accept) } else { self.goto(state, token).map(Action::Shift) };
        let is_allowed = !self.is_declared_error(state, token);
        let reductions = self.reductions(state).filter(move |(_, tokens)| is_allowed && tokens.contains(token));
        shift.into_iter().chain(reductions.map(|(production, _)| Action::Reduce(production)))
    }

    /// The first of [`Self::actions`], for the inner loop of a parser.
    #[inline]
    pub fn action(&self, state: State, token: Symbol) -> Option<Action> {
        let inner = self.inner(state);
        if token == Symbol::END && self.is_accepting(state) {
            return Some(Action::Accept);
        }
        match self.resolution.blocked(inner, token) {
            Some(blocked) if blocked.is_error => return None,
            None if let Some(target) = self.automaton.goto(inner, token) => {
                return Some(Action::Shift(self.numbers.shown[target.index()]));
            }
            _ => {}
        }
        self.reductions(state).find(|(_, tokens)| tokens.contains(token)).map(|(it, _)| Action::Reduce(it))
    }

    /// The cell has more than one action.
    pub(crate) fn has_choice(&self, state: State, token: Symbol) -> bool {
        let has_conflicts = !self.conflicts().is_empty() || !self.declarations().meant.is_empty();
        has_conflicts && self.actions(state, token).nth(1).is_some()
    }

    /// The tokens that precedence made syntax errors here.
    pub(crate) fn declared_errors(&self, state: State) -> impl Iterator<Item = Symbol> {
        self.resolution.blocked[self.inner(state).index()].iter().filter(|it| it.is_error).map(|it| it.token)
    }

    /// In the order of states and tokens.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.resolution.conflicts
    }

    /// The conflicts that the grammar declares by their rules are here, and not among [`Self::conflicts`].
    pub fn declarations(&self) -> &Declarations {
        &self.resolution.declarations
    }

    /// Whether the reduction at this index of a cell counts as a shift/reduce conflict. In Menhir each beside a shift does.
    pub(crate) fn is_shift_reduce(&self, conflict: &Conflict, index: usize) -> bool {
        conflict.shift && (index == 0 || self.grammar.conflict_resolution == ConflictResolution::Unanimous)
    }

    pub fn shift_reduce_count(&self) -> usize {
        let in_cell =
            |cell: &Conflict| (0..cell.reductions.len()).take_while(|&at| self.is_shift_reduce(cell, at)).count();
        self.conflicts().iter().map(in_cell).sum()
    }

    pub fn reduce_reduce_count(&self) -> usize {
        self.conflict_count() - self.shift_reduce_count()
    }

    /// Of both kinds.
    pub fn conflict_count(&self) -> usize {
        self.conflicts().iter().map(|cell| cell.shift_reduce_count() + cell.reduce_reduce_count()).sum()
    }

    /// Where the parser sees no end marker: a token with an action in a state that also has one at the end of the input.
    /// The parser then always reads on. The table keeps both, so that the grammar's other faults can be explained.
    pub fn end_of_stream_conflict(&self, state: State) -> Option<Symbol> {
        self.action(state, Symbol::END).filter(|_| self.grammar.lacks_end_marker)?;
        let shifted = self.transitions(state).map(|(symbol, _)| symbol).filter(|&it| self.grammar.is_terminal(it));
        shifted.chain(self.reductions(state).flat_map(|(_, tokens)| tokens.iter())).find(|&token| token != Symbol::END)
    }

    /// In the order of states and tokens.
    pub fn resolved(&self) -> &[Resolved] {
        &self.resolution.resolved
    }

    /// In ascending order.
    pub fn predecessors(&self, state: State) -> &[State] {
        self.predecessors.get_or_init(|| Predecessors::new(self)).of(self, state)
    }

    /// The state before it on a shortest way from the start. The first call walks every transition.
    pub fn parent(&self, state: State) -> Option<State> {
        let parents = self.parents.get_or_init(|| {
            let mut parents = vec![State::NONE; self.state_count()];
            let mut queue = std::collections::VecDeque::from([State::START]);
            while let Some(from) = queue.pop_front() {
                for (_, to) in self.transitions(from) {
                    if parents[to.index()] == State::NONE {
                        parents[to.index()] = from;
                        queue.push_back(to);
                    }
                }
            }
            parents
        });
        Some(parents[state.index()]).filter(|&parent| parent != State::NONE)
    }

    /// The states of a shortest way from the start, with both ends; only the state itself if precedence cut it off.
    pub fn path_to(&self, state: State) -> Vec<State> {
        let mut path: Vec<State> = std::iter::successors(Some(state), |&state| self.parent(state)).collect();
        path.reverse();
        path
    }

    /// The productions that are not dropped, and that a parser taking the first action of each cell never reduces.
    pub fn never_reduced(&self) -> &[Production] {
        self.never_reduced.get_or_init(|| {
            let grammar = self.grammar();
            let is_exempt =
                |one| grammar.is_augmentation(one) || grammar.is_dropped(one) || !grammar.is_live(grammar.lhs(one));
            let mut is_reduced: Vec<bool> = grammar.productions().map(is_exempt).collect();
            for state in self.states() {
                let is_contested = self.conflicts().binary_search_by_key(&state, |conflict| conflict.state).is_ok()
                    || !self.resolution.blocked[self.inner(state).index()].is_empty();
                let reads_on = grammar.lacks_end_marker && self.end_of_stream_conflict(state).is_some();
                for (production, tokens) in self.reductions(state) {
                    let wins = |token| {
                        !(reads_on && token == Symbol::END)
                            && (!is_contested || self.action(state, token) == Some(Action::Reduce(production)))
                    };
                    is_reduced[production.index()] = is_reduced[production.index()] || tokens.iter().any(wins);
                }
            }
            grammar.productions().filter(|production| !is_reduced[production.index()]).collect()
        })
    }
}
