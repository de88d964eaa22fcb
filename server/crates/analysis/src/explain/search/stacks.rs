//! Stacks of states that share their lower parts, each with a guess at how much input would empty it.

use gramlens_grammar::Symbol;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::SearchContext;
use crate::lr::State;

/// Of a longer production, only so many symbols are weighed.
const MOST_WEIGHED: usize = 24;

/// What a symbol adds to the length of an example. Each counts, and one with a long shortest sentence counts more.
pub(super) fn weight(context: SearchContext<'_>, symbol: Symbol) -> u32 {
    8 + 2 * context.shortest.cost(symbol).unwrap_or(u64::MAX).min(12) as u32
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stack(u32);

impl Stack {
    pub const EMPTY: Stack = Stack(u32::MAX);
}

/// The weight of the symbols that must be read before a stack is empty.
#[derive(Clone, Copy, Debug)]
pub(super) struct Debt {
    now: u32,
    /// Once the nonterminal that the stack above is making has been pushed.
    after_goto: u32,
}

/// A number of symbols that some kernel items pop, and what the cheapest of them lacks.
pub(super) type Exit = (usize, Debt);

struct Frame {
    below: Stack,
    state: State,
    len: u32,
    debt: Debt,
}

#[derive(Default)]
pub(super) struct Stacks {
    frames: Vec<Frame>,
    numbers: FxHashMap<(Stack, State), Stack>,
}

impl Stacks {
    fn frame(&self, stack: Stack) -> Option<&Frame> {
        self.frames.get(stack.0 as usize)
    }

    pub fn top(&self, stack: Stack) -> Option<State> {
        self.frame(stack).map(|frame| frame.state)
    }

    pub fn len(&self, stack: Stack) -> u32 {
        self.frame(stack).map_or(0, |frame| frame.len)
    }

    pub fn debt(&self, stack: Stack) -> u32 {
        self.frame(stack).map_or(0, |frame| frame.debt.now)
    }

    /// Also how many of the `count` states it did not have.
    pub fn popped(&self, mut stack: Stack, count: usize) -> (Stack, usize) {
        if let Some(lacking) = count.checked_sub(self.len(stack) as usize) {
            return (Stack::EMPTY, lacking);
        }
        (0..count).for_each(|_| stack = self.frames[stack.0 as usize].below);
        (stack, 0)
    }

    pub fn pushed(&mut self, context: SearchContext<'_>, below: Stack, state: State) -> Stack {
        let stack = Stack(self.frames.len() as u32);
        let known = *self.numbers.entry((below, state)).or_insert(stack);
        if known != stack {
            return known;
        }
        let mut debt = Debt { now: u32::MAX, after_goto: u32::MAX };
        for &(pops, exit) in &context.outlook(state).exits {
            let under = self.frame(self.popped(below, pops - 1).0).map_or(0, |frame| frame.debt.after_goto);
            debt.now = debt.now.min(exit.now.saturating_add(under));
            debt.after_goto = debt.after_goto.min(exit.after_goto.saturating_add(under));
        }
        self.frames.push(Frame { below, state, len: self.len(below) + 1, debt });
        stack
    }
}

pub(super) fn exits(context: SearchContext<'_>, state: State) -> SmallVec<[Exit; 2]> {
    let grammar = context.grammar;
    let weight_of = |symbols: &[Symbol]| -> u32 {
        let needed = symbols
            .iter()
            .take(MOST_WEIGHED)
            .filter(|&&symbol| symbol != Symbol::END && !context.sets.is_nullable(symbol));
        needed.map(|&symbol| weight(context, symbol)).sum()
    };
    let mut exits: SmallVec<[Exit; 2]> = SmallVec::new();
    for &item in context.table.kernel(state) {
        let after_goto = match grammar.after_dot(item) {
            [next, rest @ ..] if !grammar.is_terminal(*next) => weight_of(rest),
            _ => u32::MAX,
        };
        let (pops, now) = (grammar.dot(item).min(MOST_WEIGHED), weight_of(grammar.after_dot(item)));
        match exits.iter_mut().find(|(known, _)| *known == pops) {
            Some((_, debt)) => *debt = Debt { now: debt.now.min(now), after_goto: debt.after_goto.min(after_goto) },
            None => exits.push((pops, Debt { now, after_goto })),
        }
    }
    exits
}
