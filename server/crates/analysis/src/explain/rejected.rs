//! Finds a sentence that takes a choice which the parser does not take, and that the parser therefore refuses.

use gramlens_grammar::Symbol;

use super::search::{Aim, Completions, Derivation, Frontier, Opening, Pairs, SearchContext, Site};
use crate::lr::{Action, State};
use crate::parse::{LrParser, is_typable};
use crate::{Searched, Stop};

/// One search may spend this much for each sentence that it is to try, so that a hard one starves no other.
const STEPS_PER_SENTENCE: u64 = 10_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RejectedSentence {
    /// The tokens of a sentence that the grammar derives.
    pub sentence: Vec<Symbol>,
    /// How many of them the parser has read when it takes the wrong choice, and in which state it is then.
    pub point: usize,
    pub state: State,
    /// How many it has read when it reports the error.
    pub failure: usize,
}

impl RejectedSentence {
    pub fn token_at(&self, position: usize) -> Symbol {
        self.sentence.get(position).copied().unwrap_or(Symbol::END)
    }
}

pub(super) fn most_steps(tries: u64) -> u64 {
    tries * STEPS_PER_SENTENCE
}

/// Tries so many sentences through the sites, the shortest first. `is_own` says which conflicts may be met after the
/// site; any other could be the reason for a rejection.
pub(super) fn find(
    context: SearchContext<'_>,
    sites: &[Site],
    tries: u64,
    is_own: impl Fn(State, Symbol) -> bool,
) -> Result<Searched<RejectedSentence>, Stop> {
    let budget = &context.budget.share(most_steps(tries));
    Searched::of(
        budget
            .spend(1)
            .and_then(|()| search(&mut Pairs::new(SearchContext { budget, ..context }), sites, tries, is_own)),
    )
}

fn search(
    pairs: &mut Pairs<'_>,
    sites: &[Site],
    mut attempts_left: u64,
    is_own: impl Fn(State, Symbol) -> bool,
) -> Result<Option<RejectedSentence>, Stop> {
    let context = pairs.context;
    let mut frontier = Frontier::new(pairs, sites, Aim::Short)?;
    let mut completions = Completions::default();
    while attempts_left > 0
        && let Some(visit) = frontier.next(pairs)?
    {
        if !visit.has_just_read() && !visit.is_at_end(pairs) {
            continue;
        }
        attempts_left -= 1;
        let trail = frontier.trail(pairs, visit);
        let Some(parse) = trail.parses(context)?.and_then(|mut parses| parses.pop()) else { continue };
        if let Some(derivation) = parse.completed_like(context, &mut completions)?
            && let Some(rejected) = rejection_of(context, trail.site, &derivation, &is_own)?
        {
            return Ok(Some(rejected));
        }
    }
    Ok(None)
}

/// Runs the table as a generated parser would. What `%nonassoc` refuses is meant, and is no refusal here.
fn rejection_of(
    context: SearchContext<'_>,
    site: &Site,
    derivation: &Derivation,
    is_own: impl Fn(State, Symbol) -> bool,
) -> Result<Option<RejectedSentence>, Stop> {
    let SearchContext { grammar, table, budget, .. } = context;
    let mut sentence: Vec<Symbol> = derivation.tree.leaves().collect();
    sentence.truncate(sentence.iter().position(|&token| token == Symbol::END).unwrap_or(sentence.len()));

    let mut rejected = RejectedSentence { sentence, point: derivation.point, state: site.state, failure: 0 };
    if !rejected.sentence.iter().all(|&leaf| is_typable(grammar, leaf))
        || !site.tokens.tokens().contains(rejected.token_at(rejected.point))
    {
        return Ok(None);
    }
    let entry = grammar.starts().iter().position(|&start| start == derivation.tree.nodes()[0].symbol);
    let (mut stack, mut has_passed) = (LrParser::new(table, entry.unwrap_or(0)).states().to_vec(), false);
    // Default choices can make a parser reduce for ever, which is no plain refusal.
    for _ in 0..100 + 20 * derivation.tree.nodes().len() {
        budget.spend(2)?;
        let (state, token) = (stack[stack.len() - 1], rejected.token_at(rejected.failure));
        let action = table.action(state, token);
        let is_site = (state, rejected.failure) == (site.state, rejected.point);
        let meets_other_conflict = has_passed && table.has_choice(state, token) && !is_own(state, token);
        let takes_the_choice = is_site && action.is_some_and(|action| site.opening == Opening::One(action.into()));
        if meets_other_conflict || takes_the_choice {
            return Ok(None);
        }
        has_passed |= is_site;
        match action {
            None => return Ok((has_passed && !table.is_declared_error(state, token)).then_some(rejected)),
            Some(Action::Accept) => return Ok(None),
            Some(Action::Shift(target)) => {
                stack.push(target);
                rejected.failure += 1;
            }
            Some(Action::Reduce(production)) => {
                stack.truncate(stack.len() - grammar.rhs(production).len());
                stack.extend(table.goto(stack[stack.len() - 1], grammar.lhs(production)));
            }
        }
    }
    Ok(None)
}
