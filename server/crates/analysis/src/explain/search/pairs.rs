//! Two nondeterministic parsers that run in step, and the moves that they can make.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use gramlens_grammar::{Item, Production, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::contexts::{LeftContext, LeftContexts};
use super::interner::Interner;
use super::stacks::{Stack, Stacks, weight};
use super::{Opening, SearchContext, Site};
use crate::explain::Choice;
use crate::lr::State;
use crate::{Stop, TokenSet};

/// When one parser has popped so many more symbols than the other, their bond can be cut.
const WIDEST_GAP: u32 = 6;

/// Each with the number of the set of tokens that it leaves.
type OpenChoices = Rc<[(Choice, u32)]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Parser {
    left_context: LeftContext,
    /// How many symbols of the context it has not popped.
    height: u32,
    /// What it has pushed since.
    own: Stack,
    top: State,
    /// It reduces no more before the next symbol.
    is_ready: bool,
}

/// Searches spend much of their time here, so it takes only what tells most parsers apart.
impl Hash for Parser {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.left_context, self.own, self.height << 1 | u32::from(self.is_ready)).hash(hasher);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    parsers: [Parser; 2],
    /// The tokens that can come next, given the reductions since the last symbol.
    allowed: u32,
    bond: Bond,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Bond {
    /// They have one context.
    Joint,
    /// Each goes its own way down from a context that they had.
    Loose,
    /// The second is only the first one's shadow.
    Single,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// The opening of the site with this index.
    Open(u32),
    /// By the parser with this index.
    Reduce(u8, Production),
    /// A parser stops reducing, and is ready for the next symbol.
    Wait,
    /// By both parsers.
    Read(Symbol),
}

/// A move, where it leads, and the weight of the symbols that it adds to the input.
pub(super) type Successor = (Move, Pair, u32);

/// A symbol that two states both go on with.
#[derive(Clone, Copy)]
pub(super) struct Shared {
    pub symbol: Symbol,
    targets: [State; 2],
    /// Both parsers would begin the same rule with it, so they might as well read that rule's nonterminal.
    pub is_detour: bool,
}

pub(crate) struct Pairs<'a> {
    pub context: SearchContext<'a>,
    contexts: LeftContexts,
    stacks: Stacks,
    token_sets: Interner<TokenSet>,
    every_token: u32,
    /// By state and allowed tokens.
    choices: FxHashMap<(State, u32), OpenChoices>,
    shared: FxHashMap<[State; 2], Rc<[Shared]>>,
}

impl Pair {
    pub fn is_ready(&self) -> bool {
        self.parsers.iter().all(|parser| parser.is_ready)
    }

    pub fn is_loose(&self) -> bool {
        self.bond == Bond::Loose
    }

    /// Right recursion lets one parser pop without end while the other waits. Cutting their bond keeps the number of
    /// pairs finite, and loses none of the inputs that both can read.
    pub fn loosened(self) -> Self {
        let is_far = self.parsers[0].height.abs_diff(self.parsers[1].height) > WIDEST_GAP;
        if is_far { Self { bond: Bond::Loose, ..self } } else { self }
    }

    /// Makes the shadow of a single parser follow it.
    fn in_step(mut self) -> Self {
        if self.bond == Bond::Single {
            self.parsers[1] = Parser { is_ready: true, ..self.parsers[0] };
        }
        self
    }
}

impl<'a> Pairs<'a> {
    pub fn new(context: SearchContext<'a>) -> Self {
        let (contexts, stacks, choices, shared) = Default::default();
        let mut token_sets = Interner::default();
        let every_token = token_sets.number(context.every_token.clone());
        Self { context, contexts, stacks, token_sets, every_token, choices, shared }
    }

    /// The pairs that the site's opening leads to, each with the weight of the symbols that it popped.
    pub(super) fn open(&mut self, site: &Site) -> Result<Vec<(Pair, u32)>, Stop> {
        if self.context.routes.distance(site.state).is_none() {
            return Ok(Vec::new());
        }
        let left_context = self.contexts.at(site.state);
        let parser = Parser { left_context, height: 0, own: Stack::EMPTY, top: site.state, is_ready: true };
        let allowed = match site.opening {
            Opening::Through(_) => self.every_token,
            Opening::Both(_) | Opening::One(_) => self.token_sets.number(site.tokens.clone()),
        };
        let bond = if matches!(site.opening, Opening::Both(_)) { Bond::Joint } else { Bond::Single };
        let mut pairs = vec![(Pair { parsers: [parser; 2], allowed, bond }, 0)];
        for (side, item) in site.opening.finished_items(self.context.grammar) {
            for (pair, before) in std::mem::take(&mut pairs) {
                self.finish(pair, side, item, |pair, added| pairs.push((pair, before + added)))?;
            }
        }
        Ok(pairs)
    }

    /// Pops what is before the item's dot, and goes on with its head.
    fn finish(&mut self, mut pair: Pair, side: usize, item: Item, mut emit: impl FnMut(Pair, u32)) -> Result<(), Stop> {
        let context = self.context;
        let (popped, head) = (context.grammar.before_dot(item), context.grammar.head_of(item));
        // It pops its own stack, then the context. What the context lacks is added under it, for both if they share it.
        let (own, from_context) = self.stacks.popped(pair.parsers[side].own, popped.len());
        let missing = &popped[..from_context.saturating_sub(pair.parsers[side].height as usize)];
        let left_context = self.contexts.deepened(context, pair.parsers[side].left_context, missing)?;
        let height = pair.parsers[side].height + missing.len() as u32 - from_context as u32;
        let other_height = (pair.bond == Bond::Joint).then(|| pair.parsers[1 - side].height + missing.len() as u32);
        let added = missing.iter().fold(0u32, |sum, &symbol| sum.saturating_add(weight(context, symbol)));
        let branches = match self.stacks.top(own) {
            Some(below) => context.table.goto(below, head).map(|top| (left_context, top)).into_iter().collect(),
            None => self.contexts.gotos(context, left_context, height as usize, head)?,
        };
        for (left_context, top) in branches {
            let left_context = self.contexts.cut(left_context, height.max(other_height.unwrap_or(0)) as usize);
            pair.parsers[side] =
                Parser { left_context, height, own: self.stacks.pushed(context, own, top), top, is_ready: false };
            if let Some(height) = other_height {
                pair.parsers[1 - side] = Parser { left_context, height, ..pair.parsers[1 - side] };
            }
            emit(pair.in_step(), added);
        }
        Ok(())
    }

    /// The moves of the parser that lags, where not both are ready.
    pub(super) fn reductions(&mut self, pair: Pair, successors: &mut Vec<Successor>) -> Result<(), Stop> {
        let lag = |parser: &Parser| (!parser.is_ready, parser.height, self.stacks.len(parser.own));
        let side = usize::from(lag(&pair.parsers[1]) > lag(&pair.parsers[0]));
        for &(choice, allowed) in self.choices(pair.parsers[side].top, pair.allowed)?.iter() {
            let mut next = Pair { allowed, ..pair };
            match choice {
                Choice::Shift => {
                    next.parsers[side].is_ready = true;
                    successors.push((Move::Wait, next, 0));
                }
                Choice::Reduce(production) => {
                    let (item, made) =
                        (self.context.grammar.complete_item(production), Move::Reduce(side as u8, production));
                    self.finish(next, side, item, |pair, added| successors.push((made, pair, added)))?;
                }
            }
        }
        Ok(())
    }

    /// What a parser in this state can do before one of the allowed tokens.
    fn choices(&mut self, state: State, allowed: u32) -> Result<OpenChoices, Stop> {
        if let Some(known) = self.choices.get(&(state, allowed)) {
            return Ok(known.clone());
        }
        let SearchContext { grammar, table, budget, .. } = self.context;
        let reductions = table.reductions(state).map(|(production, tokens)| (Choice::Reduce(production), tokens));
        let mut open = SmallVec::<[_; 4]>::new();
        for (choice, tokens) in
            std::iter::once((Choice::Shift, self.context.departures(state).shifted.tokens())).chain(reductions)
        {
            budget.spend(2 + grammar.terminal_count() / 512)?;
            let before = self.token_sets[allowed].tokens();
            if before.is_subset(tokens) && !before.is_empty() {
                open.push((choice, allowed));
            } else if tokens.intersects(before) {
                open.push((choice, self.token_sets.number(tokens.intersection(before))));
            }
        }
        Ok(self.choices.entry((state, allowed)).or_insert(open[..].into()).clone())
    }

    /// The moves of a ready pair: reading one of the symbols that `admits` accepts.
    pub(super) fn reads(
        &mut self,
        pair: Pair,
        admits: impl Fn(&Shared) -> bool,
        successors: &mut Vec<Successor>,
    ) -> Result<(), Stop> {
        let (context, all) = (self.context, self.shared(pair.parsers.map(|parser| parser.top))?);
        context.budget.spend(all.len() / 16)?;
        let allowed = self.token_sets[pair.allowed].tokens();
        for shared in all.iter().filter(|shared| admits(shared)) {
            let fits = match context.grammar.is_terminal(shared.symbol) {
                true => allowed.contains(shared.symbol),
                false => context.sets.first(shared.symbol).intersects(allowed),
            };
            if fits {
                let mut next = Pair { allowed: self.every_token, ..pair };
                for (parser, top) in next.parsers.iter_mut().zip(shared.targets) {
                    *parser =
                        Parser { own: self.stacks.pushed(context, parser.own, top), top, is_ready: false, ..*parser };
                }
                successors.push((Move::Read(shared.symbol), next.in_step(), weight(context, shared.symbol)));
            }
        }
        Ok(())
    }

    fn shared(&mut self, states: [State; 2]) -> Result<Rc<[Shared]>, Stop> {
        if let Some(known) = self.shared.get(&states) {
            return Ok(known.clone());
        }
        let [ones, others] = states.map(|state| &self.context.departures(state).transitions[..]);
        // Both lists are sorted by symbol.
        let (mut shared, mut at) = (Vec::with_capacity(ones.len().min(others.len())), 0);
        for &(symbol, one) in ones {
            at += others[at..].iter().take_while(|&&(on, _)| on < symbol).count();
            if let Some(&(_, other)) = others.get(at).filter(|&&(on, _)| on == symbol) {
                let is_detour = one == other && self.context.outlook(one).is_beginning;
                shared.push(Shared { symbol, targets: [one, other], is_detour });
            }
        }
        self.context.budget.spend((ones.len() + at - shared.len().saturating_sub(1)) / 4 + shared.len() / 2)?;
        Ok(self.shared.entry(states).or_insert(shared.into()).clone())
    }

    /// Both parsers can be at the end of the input.
    pub(super) fn is_at_end(&self, pair: &Pair) -> bool {
        pair.is_ready() && self.token_sets[pair.allowed].tokens().contains(Symbol::END)
    }

    /// The two stacks have become one, so that whatever completes one input completes the other.
    pub(super) fn is_united(&self, pair: &Pair) -> bool {
        let [one, other] = pair.parsers;
        let accepts = |parser: Parser| self.context.table.is_accepting(parser.top);
        let is_same = (one.height, one.own) == (other.height, other.own);
        pair.bond == Bond::Joint && (is_same || self.is_at_end(pair) && accepts(one) && accepts(other))
    }

    /// A guess at the weight of the symbols that are still to be read before the stacks can become one.
    pub(super) fn debt(&self, pair: &Pair) -> u32 {
        // A parser that has one symbol on the lowest height may only have to wait for the other.
        let lowest = pair.parsers[0].height.min(pair.parsers[1].height);
        let owes = |parser: &&Parser| parser.height > lowest || self.stacks.len(parser.own) > 1;
        pair.parsers.iter().filter(owes).map(|parser| self.stacks.debt(parser.own)).max().unwrap_or(0)
    }

    pub(super) fn lowest_state(&self, pair: &Pair) -> State {
        self.contexts.nearest(pair.parsers[0].left_context)
    }
}
