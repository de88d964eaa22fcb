//! The part of the stack that lies before the point of decision, known only as far down as a search has needed it.
//!
//! Its lowest state is a set of states, split only when a reduction tells its members apart. So a search through an
//! expression is made once, and not once for each of the hundreds of places where an expression can stand.

use std::collections::BTreeMap;
use std::rc::Rc;

use gramlens_grammar::Symbol;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::SearchContext;
use super::interner::Interner;
use crate::Stop;
use crate::lr::State;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct LeftContext {
    /// The states that can be lowest.
    bottom: u32,
    /// The symbols above it.
    symbols: u32,
}

/// Narrower bottoms, each with the state that a goto leads to from it.
type Branches = Rc<[(u32, State)]>;

#[derive(Default)]
pub(super) struct LeftContexts {
    /// Each in the order of distance from the start.
    bottoms: Interner<Vec<State>>,
    symbols: Interner<SmallVec<[Symbol; 8]>>,
    /// By bottom: the bottom of the states that lead to its own.
    deeper: FxHashMap<u32, u32>,
    branches: FxHashMap<(LeftContext, Symbol), Branches>,
}

impl LeftContexts {
    pub fn at(&mut self, state: State) -> LeftContext {
        LeftContext { bottom: self.bottoms.number(vec![state]), symbols: self.symbols.number(SmallVec::new()) }
    }

    /// The lowest state that the shortest input leads to.
    pub fn nearest(&self, left_context: LeftContext) -> State {
        self.bottoms[left_context.bottom][0]
    }

    /// With these symbols under it. They must be on the stack of each of its states.
    pub fn deepened(
        &mut self,
        context: SearchContext<'_>,
        left_context: LeftContext,
        under: &[Symbol],
    ) -> Result<LeftContext, Stop> {
        if under.is_empty() {
            return Ok(left_context);
        }
        let mut symbols = SmallVec::from_slice(under);
        symbols.extend_from_slice(&self.symbols[left_context.symbols]);
        context.budget.spend(symbols.len())?;
        let bottom = under.iter().try_fold(left_context.bottom, |bottom, _| self.predecessors(context, bottom))?;
        Ok(LeftContext { bottom, symbols: self.symbols.number(symbols) })
    }

    fn predecessors(&mut self, context: SearchContext<'_>, bottom: u32) -> Result<u32, Stop> {
        if let Some(&known) = self.deeper.get(&bottom) {
            return Ok(known);
        }
        let all = self.bottoms[bottom].iter().flat_map(|&state| context.table.predecessors(state));
        let mut states: Vec<(u32, State)> =
            all.filter_map(|&from| Some((context.routes.distance(from)?, from))).collect();
        context.budget.spend(states.len())?;
        states.sort_unstable();
        let deeper = self.bottoms.number(states.into_iter().map(|(_, state)| state).collect());
        self.deeper.insert(bottom, deeper);
        Ok(deeper)
    }

    /// With only its lowest `height` symbols.
    pub fn cut(&mut self, left_context: LeftContext, height: usize) -> LeftContext {
        match &self.symbols[left_context.symbols] {
            symbols if symbols.len() == height => left_context,
            symbols => LeftContext { symbols: self.symbols.number(symbols[..height].into()), ..left_context },
        }
    }

    /// Each state that the goto on `head` can lead to from `height`, with the part of the context that leads there.
    pub fn gotos(
        &mut self,
        context: SearchContext<'_>,
        left_context: LeftContext,
        height: usize,
        head: Symbol,
    ) -> Result<SmallVec<[(LeftContext, State); 4]>, Stop> {
        let lower = self.cut(left_context, height);
        let with_bottom = move |&(bottom, target): &(u32, State)| (LeftContext { bottom, ..left_context }, target);
        if let Some(known) = self.branches.get(&(lower, head)) {
            return Ok(known.iter().map(with_bottom).collect());
        }
        let (states, symbols) = (&self.bottoms[lower.bottom], &self.symbols[lower.symbols]);
        context.budget.spend(states.len() * (1 + height))?;
        let mut by_target: BTreeMap<State, Vec<State>> = BTreeMap::new();
        for &state in states {
            let target = symbols.iter().chain([&head]).try_fold(state, |from, &on| context.table.goto(from, on));
            if let Some(target) = target {
                by_target.entry(target).or_default().push(state);
            }
        }
        let branches: Branches =
            by_target.into_iter().map(|(target, states)| (self.bottoms.number(states), target)).collect();
        Ok(self.branches.entry((lower, head)).or_insert(branches).iter().map(with_bottom).collect())
    }
}
