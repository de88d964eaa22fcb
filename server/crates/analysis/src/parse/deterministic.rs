//! What the LL and LR parsers share: feeding them tokens, recording their steps, and noticing that they loop.

use gramlens_grammar::{Grammar, Production, Symbol};
use rustc_hash::FxHashSet;

use super::{RUN_STEPS, Rejection, is_typable};
use crate::lr::State;
use crate::{Budget, Node, Stop, Tree};

/// A parser that records nothing looks for a loop only after this many moves on one token.
const UNWATCHED_MOVES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(State),
    Reduce(Production),
    Expand(Production),
    Match,
    Accept,
    /// The moves of error recovery: it finds an error, pops a symbol, skips the lookahead, or shifts the token `error`.
    Detect,
    Pop(Symbol),
    Skip,
    ShiftError(State),
}

impl Move {
    pub fn production(self) -> Option<Production> {
        match self {
            Self::Reduce(production) | Self::Expand(production) => Some(production),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub action: Move,
    /// The index of the lookahead.
    pub position: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Accepted(Tree),
    Rejected(Rejection),
    /// From the last step on, the parser would repeat itself for ever without reading the token at this position.
    Looping(usize),
}

impl Ending {
    /// The position of the token that the parser did not get past.
    pub fn failed_at(&self) -> Option<usize> {
        match *self {
            Self::Accepted(_) => None,
            Self::Rejected(Rejection { position, .. }) | Self::Looping(position) => Some(position),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Run {
    pub steps: Vec<Step>,
    pub ending: Ending,
}

/// What a move leaves behind, by which a loop is noticed.
#[derive(Clone, Copy)]
pub struct Footprint {
    /// How much of the stack the move left alone.
    pub(super) height: usize,
    /// All that the next moves depend on, until they reach below that height.
    pub(super) key: (u32, u32),
}

/// A parser loops on a token exactly if it leaves a footprint again without having reached below the first.
#[derive(Default)]
struct LoopGuard {
    open: Vec<Footprint>,
    keys: FxHashSet<(u32, u32)>,
}

impl LoopGuard {
    fn repeats(&mut self, footprint: Footprint) -> bool {
        while let Some(closed) = self.open.pop_if(|earlier| earlier.height > footprint.height) {
            self.keys.remove(&closed.key);
        }
        self.open.push(footprint);
        !self.keys.insert(footprint.key)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fed {
    Taken,
    Refused,
    Looping,
}

/// Moves until the token is read, or for `None` until the input is accepted.
fn feed<P: Parser>(
    parser: &mut P,
    token: Option<Symbol>,
    unwatched: usize,
    mut on_move: impl FnMut(Move) -> Result<(), Stop>,
) -> Result<Fed, Stop> {
    let (mut guard, mut count) = (LoopGuard::default(), 0);
    while let Some(action) = parser.choice(token.unwrap_or(Symbol::END)) {
        if action == Move::Accept && token.is_some() {
            break;
        }
        on_move(action)?;
        count += 1;
        RUN_STEPS.check(count)?;
        let Some(footprint) = parser.apply(action) else { return Ok(Fed::Taken) };
        if token.is_some() && action.production().is_none() {
            return Ok(Fed::Taken);
        }
        if count > unwatched && guard.repeats(footprint) {
            return Ok(Fed::Looping);
        }
    }
    Ok(Fed::Refused)
}

/// A parser in the middle of an input. A clone goes on by itself, so all inputs can be walked prefix by prefix.
pub trait Parser: Clone {
    fn grammar(&self) -> &Grammar;

    /// Every move in the table's cell. The first is the one that is taken.
    fn choices(&self, token: Symbol) -> impl Iterator<Item = Move>;

    /// Makes one of its choices. Accepting changes nothing, and leaves no footprint.
    fn apply(&mut self, action: Move) -> Option<Footprint>;

    /// The tree of an accepting run, given a node for each of its steps but the last.
    fn tree(&self, nodes: Vec<Node>) -> Tree;

    fn choice(&self, token: Symbol) -> Option<Move> {
        self.choices(token).next()
    }

    /// Reads a token. If it cannot, the parser is of no more use.
    fn read(&mut self, token: Symbol, budget: &Budget) -> Result<bool, Stop> {
        Ok(feed(self, Some(token), UNWATCHED_MOVES, |_| budget.spend(1))? == Fed::Taken)
    }

    /// Whether it accepts if the input goes on with these tokens and then ends.
    fn accepts(&self, tokens: &[Symbol], budget: &Budget) -> Result<bool, Stop> {
        let mut parser = self.clone();
        for &token in tokens {
            if !parser.read(token, budget)? {
                return Ok(false);
            }
        }
        Ok(feed(&mut parser, None, UNWATCHED_MOVES, |_| budget.spend(1))? == Fed::Taken)
    }

    /// The tokens that it can read next, and last the end marker if it accepts.
    fn expected(&self, budget: &Budget) -> Result<Vec<Symbol>, Stop> {
        let mut expected = Vec::new();
        for token in self.grammar().terminals().skip(1).filter(|&token| is_typable(self.grammar(), token)) {
            if self.choice(token).is_some() && self.clone().read(token, budget)? {
                expected.push(token);
            }
        }
        expected.extend(self.accepts(&[], budget)?.then_some(Symbol::END));
        Ok(expected)
    }

    /// Runs on the rest of an input, and records every step.
    fn run(&self, tokens: &[Symbol], budget: &Budget) -> Result<Run, Stop> {
        let (mut parser, mut steps) = (self.clone(), Vec::new());
        for position in 0..=tokens.len() {
            let before = steps.len();
            let record = |action| {
                steps.push(Step { action, position });
                RUN_STEPS.check(steps.len())?;
                budget.spend(1)
            };
            let ending = match feed(&mut parser, tokens.get(position).copied(), 0, record)? {
                Fed::Taken => continue,
                Fed::Looping => Ending::Looping(position),
                Fed::Refused => {
                    // The moves on the wrong token may have closed ways that were open before it.
                    let mut earlier = self.clone();
                    steps[..before].iter().for_each(|step| _ = earlier.apply(step.action));
                    Ending::Rejected(Rejection { position, expected: earlier.expected(budget)? })
                }
            };
            return Ok(Run { steps, ending });
        }
        let node = |step: &Step| match step.action.production() {
            Some(production) => Node { symbol: self.grammar().lhs(production), production: Some(production) },
            None => Node { symbol: tokens.get(step.position).copied().unwrap_or(Symbol::END), production: None },
        };
        let tree = self.tree(steps[..steps.len() - 1].iter().map(node).collect());
        Ok(Run { steps, ending: Ending::Accepted(tree) })
    }
}
