//! A short way from a stack to the end of the input.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use gramlens_grammar::{Item, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::outlook::Way;
use super::parse::{Derivation, Step};
use super::spelling::Length;
use super::{Parse, SearchContext, Site};
use crate::explain::Choice;
use crate::lr::State;
use crate::{Stop, TokenSet};

/// A stack on the way: the lowest `kept` states of the first one, and then `top`.
struct Stage {
    kept: usize,
    top: State,
    allowed: TokenSet,
    tokens: u64,
    /// The stage before, and the steps from it.
    origin: Option<(usize, Vec<Step>)>,
}

/// A way to go on from a stage. The greatest is tried first: the least guess, then the latest stage.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Attempt {
    guess: Reverse<u64>,
    stage: usize,
    /// The kernel item to finish.
    item: Reverse<Item>,
    /// Which of the symbols after its dot must not be left empty.
    filled: Option<usize>,
    /// Its place among the ways from the stage's state.
    way: usize,
}

/// The number of the stack under the top, that top, and the tokens that can come next.
type StackKey = (usize, State, TokenSet);

/// The steps that took stacks to the end.
#[derive(Default)]
pub(crate) struct Completions {
    /// The number of a stack, by that of the stack under its top.
    numbers: FxHashMap<(usize, State), usize>,
    /// By height: the numbers of the lower parts of the stack at hand.
    parts: Vec<usize>,
    /// Some steps, from this index on.
    known: FxHashMap<StackKey, (Rc<[Step]>, usize)>,
}

impl Completions {
    fn begin(&mut self, stack: &[State]) {
        self.parts = vec![0];
        for (height, &state) in stack.iter().enumerate() {
            let next = self.numbers.len() + 1;
            self.parts.push(*self.numbers.entry((self.parts[height], state)).or_insert(next));
        }
    }

    fn key(&self, stage: &Stage) -> StackKey {
        (self.parts[stage.kept], stage.top, stage.allowed.clone())
    }

    fn after(&self, stage: &Stage) -> Option<&[Step]> {
        self.known.get(&self.key(stage)).map(|(steps, start)| &steps[*start..])
    }

    /// The steps up to the stage with this index, and then `rest`. It notes what is left at each stage on the way.
    fn joined(&mut self, stages: &[Stage], last: usize, rest: &[Step]) -> Rc<[Step]> {
        let mut way: Vec<&Stage> =
            std::iter::successors(Some(&stages[last]), |it| Some(&stages[it.origin.as_ref()?.0])).collect();
        way.reverse();
        let steps_to = |stage: &'_ Stage| stage.origin.as_ref().map_or(0, |(_, steps)| steps.len());
        let before = way.iter().flat_map(|stage| &stage.origin).flat_map(|(_, steps)| steps);
        let (all, mut start): (Rc<[Step]>, _) = (before.chain(rest).copied().collect(), 0);
        for stage in way {
            start += steps_to(stage);
            self.known.entry(self.key(stage)).or_insert_with(|| (all.clone(), start));
        }
        all
    }
}

impl Parse {
    /// `None` if the table allows no way to the end.
    pub fn completed(self, context: SearchContext<'_>) -> Result<Option<Derivation>, Stop> {
        self.completed_like(context, &mut Completions::default())
    }

    /// The same for one of many parses. Once it has a stack that an earlier one had, it ends as that did.
    pub fn completed_like(
        mut self,
        context: SearchContext<'_>,
        earlier: &mut Completions,
    ) -> Result<Option<Derivation>, Stop> {
        let Some(steps) = completion(context, &self.stack, &self.allowed, earlier)? else { return Ok(None) };
        Ok(self.take(context, &steps)?.then(|| self.derivation(context)))
    }

    /// Takes a choice at a site: a shift of one of its tokens, or a reduction before whatever token the table allows.
    pub fn completed_after(
        mut self,
        context: SearchContext<'_>,
        choice: Choice,
        site: &Site,
    ) -> Result<Option<Derivation>, Stop> {
        let is_valid = match choice {
            Choice::Reduce(production) => self.take(context, &[Step::Reduce(production)])?,
            Choice::Shift => {
                self.allow_only(&site.tokens);
                let is_shifted =
                    |&token: &Symbol| token != Symbol::END && context.table.goto(site.state, token).is_some();
                let token = self.allowed.tokens().iter().find(is_shifted);
                token.map_or(Ok(true), |token| self.take(context, &[Step::Read(token)]))?
            }
        };
        if is_valid { self.completed(context) } else { Ok(None) }
    }

    /// Completes two parses with one stack by the same tokens.
    pub fn completed_alike(context: SearchContext<'_>, mut pair: [Parse; 2]) -> Result<Option<[Derivation; 2]>, Stop> {
        let allowed = pair[0].allowed.tokens().intersection(pair[1].allowed.tokens());
        let Some(steps) = completion(context, &pair[0].stack, &allowed, &mut Completions::default())? else {
            return Ok(None);
        };
        let is_valid =
            pair[0].stack == pair[1].stack && pair[0].take(context, &steps)? && pair[1].take(context, &steps)?;
        Ok(is_valid.then(|| pair.map(|parse| parse.derivation(context))))
    }
}

/// Finishes one kernel item after another, and prefers those that need few tokens and pop many states.
fn completion(
    context: SearchContext<'_>,
    stack: &[State],
    allowed: &TokenSet,
    earlier: &mut Completions,
) -> Result<Option<Rc<[Step]>>, Stop> {
    let grammar = context.grammar;
    let kept = stack.len() - 1;
    earlier.begin(stack);
    let mut stages = vec![Stage { kept, top: stack[kept], allowed: allowed.clone(), tokens: 0, origin: None }];
    let (mut queue, mut seen) = (BinaryHeap::new(), FxHashSet::default());
    queue_attempts(context, &stages, &mut queue)?;
    while let Some(Attempt { stage: index, item: Reverse(item), filled, way, .. }) = queue.pop() {
        let stage = &stages[index];
        if filled.is_none() {
            queue_way(context, (index, stage), way + 1, &mut queue);
        }
        let Some(mut rest) = finish(context, stage, item, filled)? else { continue };
        let production = grammar.production_of(item);
        if grammar.is_augmentation(production) {
            return Ok(Some(earlier.joined(&stages, index, &rest.steps)));
        }
        let kept = stage.kept + 1 - grammar.dot(item);
        let Some(top) = context.table.goto(stack[kept - 1], grammar.lhs(production)) else { continue };
        if seen.insert((kept, top, rest.allowed.clone())) {
            let cost = |&step: &Step| if let Step::Read(symbol) = step { context.shortest.cost(symbol) } else { None };
            let tokens = rest.steps.iter().filter_map(cost).fold(stage.tokens, u64::saturating_add);
            rest.steps.push(Step::Reduce(production));
            stages.push(Stage { kept, top, allowed: rest.allowed, tokens, origin: Some((index, rest.steps)) });
            if let Some(known) = earlier.after(&stages[stages.len() - 1]).map(<[_]>::to_vec) {
                return Ok(Some(earlier.joined(&stages, stages.len() - 1, &known)));
            }
            queue_attempts(context, &stages, &mut queue)?;
        }
    }
    Ok(None)
}

/// Begins with the ways from the last stage.
fn queue_attempts(context: SearchContext<'_>, stages: &[Stage], queue: &mut BinaryHeap<Attempt>) -> Result<(), Stop> {
    let index = stages.len() - 1;
    queue_way(context, (index, &stages[index]), 0, queue);
    context.budget.spend(context.table.kernel(stages[index].top).len())
}

/// The ways from a stage are sorted, so each is queued only once that before it has been tried.
fn queue_way(context: SearchContext<'_>, (index, stage): (usize, &Stage), way: usize, queue: &mut BinaryHeap<Attempt>) {
    let SearchContext { grammar, sets, .. } = context;
    let Some(&Way { item, unread, has_optional }) = context.outlook(stage.top).ways.get(way) else { return };
    let states_left = (stage.kept + 1 - grammar.dot(item)) as u64;
    let guess = stage.tokens.saturating_add(unread).saturating_add(2 * states_left);
    let attempt = |guess, filled| Attempt { guess: Reverse(guess), stage: index, item: Reverse(item), filled, way };
    queue.push(attempt(guess, None));
    // A symbol that can be empty may have to hold the token that must come next.
    let can_hold = |&symbol: &Symbol| sets.is_nullable(symbol) && sets.first(symbol).intersects(stage.allowed.tokens());
    if has_optional && let Some(optional) = sets.leading(grammar.after_dot(item)).iter().position(can_hold) {
        queue.push(attempt(guess.saturating_add(1), Some(optional)));
    }
}

/// Reads what is after the item's dot, up to where it can be reduced or accepted. The symbol at `filled` is not empty.
fn finish(context: SearchContext<'_>, stage: &Stage, item: Item, filled: Option<usize>) -> Result<Option<Parse>, Stop> {
    let (production, rest) = (context.grammar.production_of(item), context.grammar.after_dot(item));
    let accepts = context.grammar.is_augmentation(production);
    let mut parse = Parse::resumed(stage.top, stage.allowed.clone());
    let Some(unread) = rest.len().checked_sub(usize::from(accepts)) else { return Ok(None) };
    for (index, &symbol) in rest[..unread].iter().enumerate() {
        if !parse.read(context, symbol, if filled == Some(index) { Length::NotEmpty } else { Length::Least })? {
            return Ok(None);
        }
    }
    let can_end =
        if accepts { parse.allowed.tokens().contains(Symbol::END) } else { parse.can_reduce(context, production) };
    Ok(can_end.then_some(parse))
}
