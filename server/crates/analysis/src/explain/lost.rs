//! Sentences that the grammar derives and that a declared precedence makes the parser refuse.

use gramlens_grammar::{Item, Symbol};
use rustc_hash::FxHashSet;

use super::refusal::{self, Refusal};
use super::search::{Ground, Opening, Pairs, Site};
use super::shape::Shape;
use super::{Choice, LEAST_SHARE, MOST_REFUSAL_STEPS, unless_spent};
use crate::lr::{LrTable, Outcome, Settled};
use crate::{Stop, TokenSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LostSentence {
    /// The decision that loses it.
    pub settled: Settled,
    pub refusal: Refusal,
}

/// The decisions of one state about one reduction that could lose a sentence, and where to look for it.
pub(super) struct Suspect {
    decisions: Vec<Settled>,
    sites: Vec<Site>,
}

pub(super) fn suspects(shape: &Shape<'_>, table: &LrTable) -> Vec<Suspect> {
    let mut decisions: Vec<Settled> =
        table.settled().iter().copied().filter(|one| can_lose(shape, table, one)).collect();
    let key = |one: &Settled| (one.state, one.production, one.outcome == Outcome::Reduce);
    decisions.sort_by_key(key);
    let suspect = |decisions: &[Settled]| {
        let Settled { state, production, outcome, .. } = decisions[0];
        let site = |opening, decisions: &[Settled]| Site {
            state,
            opening,
            tokens: TokenSet::of(shape.grammar, decisions.iter().map(|one| one.token)),
        };
        let through = |one: &Settled| {
            shifting(shape, table, *one).map(|item| site(Opening::Through(item), &[*one])).collect::<Vec<_>>()
        };
        // A lost sentence needs the choice that precedence removed.
        let sites = match outcome {
            Outcome::Reduce => decisions.iter().flat_map(through).collect(),
            _ => vec![site(Opening::One(Choice::Reduce(production)), decisions)],
        };
        Suspect { decisions: decisions.to_vec(), sites }
    };
    decisions.chunk_by(|one, other| key(one) == key(other)).map(suspect).collect()
}

/// The kernel items that would shift the token.
fn shifting(shape: &Shape<'_>, table: &LrTable, settled: Settled) -> impl Iterator<Item = Item> {
    let takes = move |&item: &Item| shape.goes_on_with(item, settled.token);
    shape.affordable(table.kernel(settled.state)).iter().copied().filter(takes)
}

/// Between operators of one nonterminal, precedence only chooses how a sentence groups.
fn can_lose(shape: &Shape<'_>, table: &LrTable, settled: &Settled) -> bool {
    let (grammar, operand) = (shape.grammar, shape.grammar.lhs(settled.production));
    let is_operator = |item: Item| shape.head(item) == operand && grammar.before_dot(item) == [operand];
    let has_other_use = |token: Symbol| shape.takers_after(operand, token).iter().any(|&item| !is_operator(item));
    match settled.outcome {
        Outcome::Error => false,
        Outcome::OtherReduction(_) => true,
        _ if !shifting(shape, table, *settled).all(is_operator) => true,
        Outcome::Reduce => false,
        Outcome::Shift => has_other_use(settled.token),
    }
}

/// At most one for each nonterminal that is reduced too early, and for each that is reduced too late.
pub(super) fn find(ground: Ground<'_>, suspects: &[Suspect], steps: u64) -> Result<Vec<LostSentence>, Stop> {
    let (mut lost, mut left) = (Vec::new(), steps);
    let mut blamed = FxHashSet::default();
    let fault = |settled: &Settled| (ground.grammar.lhs(settled.production), settled.outcome == Outcome::Reduce);
    for (index, suspect) in suspects.iter().enumerate() {
        if left < LEAST_SHARE || blamed.contains(&fault(&suspect.decisions[0])) {
            continue;
        }
        let share = (left / (suspects.len() - index) as u64).clamp(LEAST_SHARE, MOST_REFUSAL_STEPS);
        let budget = ground.budget.with_steps(share);
        let mut pairs = Pairs::new(Ground { budget: &budget, ..ground });
        let found = refusal::find(&mut pairs, &suspect.sites, |_, _| false);
        left -= share - budget.steps_left();
        if let Some(refusal) = unless_spent(found)?
            && let Some(&settled) = suspect.decisions.iter().find(|one| one.token == refusal.token_at(refusal.point))
        {
            blamed.insert(fault(&settled));
            lost.push(LostSentence { settled, refusal });
        }
    }
    Ok(lost)
}
