//! Sentences that the grammar derives and that a declared precedence makes the parser refuse.

use gramlens_grammar::{Item, Symbol};
use rustc_hash::FxHashSet;

use super::rejected::{self, RejectedSentence};
use super::search::{Opening, Pairs, SearchContext, Site};
use super::shape::Shape;
use super::{Choice, LEAST_SHARE, MOST_REJECTION_STEPS, unless_spent};
use crate::lr::{LrTable, Resolved, ResolvedAs};
use crate::{Stop, TokenSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LostSentence {
    /// The decision that loses it.
    pub resolved: Resolved,
    pub rejected: RejectedSentence,
}

/// The decisions of one state about one reduction that could lose a sentence, and where to look for it.
pub(super) struct Suspect {
    decisions: Vec<Resolved>,
    sites: Vec<Site>,
}

pub(super) fn suspects(shape: &Shape<'_>, table: &LrTable) -> Vec<Suspect> {
    let mut decisions: Vec<Resolved> =
        table.resolved().iter().copied().filter(|one| can_lose(shape, table, one)).collect();
    let key = |one: &Resolved| (one.state, one.production, one.resolved_as == ResolvedAs::Reduce);
    decisions.sort_by_key(key);
    let suspect = |decisions: &[Resolved]| {
        let Resolved { state, production, resolved_as, .. } = decisions[0];
        let site = |opening, decisions: &[Resolved]| Site {
            state,
            opening,
            tokens: TokenSet::of(shape.grammar, decisions.iter().map(|one| one.token)),
        };
        let through = |one: &Resolved| {
            shifting(shape, table, *one).map(|item| site(Opening::Through(item), &[*one])).collect::<Vec<_>>()
        };
        // A lost sentence needs the choice that precedence removed.
        let sites = match resolved_as {
            ResolvedAs::Reduce => decisions.iter().flat_map(through).collect(),
            _ => vec![site(Opening::One(Choice::Reduce(production)), decisions)],
        };
        Suspect { decisions: decisions.to_vec(), sites }
    };
    decisions.chunk_by(|one, other| key(one) == key(other)).map(suspect).collect()
}

/// The kernel items that would shift the token.
fn shifting(shape: &Shape<'_>, table: &LrTable, resolved: Resolved) -> impl Iterator<Item = Item> {
    let takes = move |&item: &Item| shape.goes_on_with(item, resolved.token);
    shape.affordable(table.kernel(resolved.state)).iter().copied().filter(takes)
}

/// Between operators of one nonterminal, precedence only chooses how a sentence groups.
fn can_lose(shape: &Shape<'_>, table: &LrTable, resolved: &Resolved) -> bool {
    let (grammar, operand) = (shape.grammar, shape.grammar.lhs(resolved.production));
    let is_operator = |item: Item| shape.head(item) == operand && grammar.before_dot(item) == [operand];
    let has_other_use = |token: Symbol| shape.takers_after(operand, token).iter().any(|&item| !is_operator(item));
    match resolved.resolved_as {
        ResolvedAs::Error => false,
        ResolvedAs::OtherReduction(_) => true,
        _ if !shifting(shape, table, *resolved).all(is_operator) => true,
        ResolvedAs::Reduce => false,
        ResolvedAs::Shift => has_other_use(resolved.token),
    }
}

/// At most one for each nonterminal that is reduced too early, and for each that is reduced too late.
pub(super) fn find(context: SearchContext<'_>, suspects: &[Suspect], steps: u64) -> Result<Vec<LostSentence>, Stop> {
    let (mut lost, mut left) = (Vec::new(), steps);
    let mut blamed = FxHashSet::default();
    let fault =
        |resolved: &Resolved| (context.grammar.lhs(resolved.production), resolved.resolved_as == ResolvedAs::Reduce);
    for (index, suspect) in suspects.iter().enumerate() {
        if left < LEAST_SHARE || blamed.contains(&fault(&suspect.decisions[0])) {
            continue;
        }
        let share = (left / (suspects.len() - index) as u64).clamp(LEAST_SHARE, MOST_REJECTION_STEPS);
        let budget = context.budget.with_steps(share);
        let mut pairs = Pairs::new(SearchContext { budget: &budget, ..context });
        let found = rejected::find(&mut pairs, &suspect.sites, |_, _| false);
        left -= share - budget.steps_left();
        if let Some(rejected) = unless_spent(found)?
            && let Some(&resolved) = suspect.decisions.iter().find(|one| one.token == rejected.token_at(rejected.point))
        {
            blamed.insert(fault(&resolved));
            lost.push(LostSentence { resolved, rejected });
        }
    }
    Ok(lost)
}
