//! Sentences that the grammar derives and that a declared precedence makes the parser reject.

use gramlens_grammar::{Associativity, Item};
use rustc_hash::FxHashSet;

use super::regrouping::Regrouping;
use super::rejected::{self, RejectedSentence};
use super::search::{Opening, SearchContext, Site};
use super::shape::Shape;
use super::{Choice, batch};
use crate::lr::{LrTable, Reason, Resolved, ResolvedAs};
use crate::{Searched, Stop, TokenSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LostSentence {
    /// The decision that loses it.
    pub resolved: Resolved,
    pub rejected: RejectedSentence,
}

#[derive(Debug, Default)]
pub struct LostSentences {
    pub found: Vec<LostSentence>,
    /// How many table cells that precedence resolved could lose a sentence, and were not searched to the end.
    pub unsearched: usize,
}

/// The decisions of one state about one reduction that could lose a sentence, and where to look for it.
pub(super) struct Suspect {
    pub decisions: Vec<Resolved>,
    sites: Vec<Site>,
}

/// The author plainly asked for this decision: by a mark that gives the rule another precedence than its own tokens do,
/// or by two levels with no associativity, which serve only for that. One that leaves a rule unused is never meant.
pub(super) fn is_deliberate(table: &LrTable, resolved: &Resolved) -> bool {
    let (grammar, rule) = (table.grammar(), resolved.production);
    let is_marked = grammar.precedence_token(rule).is_some_and(|token| !grammar.rhs(rule).contains(&token));
    let levels = [grammar.production_precedence(rule), grammar.precedence(resolved.token)];
    let only_orders = levels.iter().all(|level| level.is_some_and(|it| it.associativity == Associativity::Undeclared));
    let is_unused = |production| table.never_reduced().binary_search(&production).is_ok();
    let leaves_unused = || match resolved.resolved_as {
        ResolvedAs::Reduce => table.kernel(resolved.state).iter().any(|&item| is_unused(grammar.production_of(item))),
        _ => is_unused(rule),
    };
    resolved.reason == Reason::Precedence && (is_marked || only_orders) && !leaves_unused()
}

/// Also counts the decisions that were not examined, because the steps ran out.
pub(super) fn suspects(
    shape: &Shape<'_>,
    table: &LrTable,
    is_wanted: impl Fn(&Resolved) -> bool,
) -> (Vec<Suspect>, usize) {
    let (mut decisions, mut unexamined, regrouping) = (Vec::new(), 0, Regrouping::new(shape));
    for &resolved in table.resolved().iter().filter(|one| is_wanted(one)) {
        let is_suspect = can_lose(shape, &regrouping, table, &resolved);
        if shape.gave_up() { unexamined += 1 } else { decisions.extend(is_suspect.then_some(resolved)) }
    }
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
    (decisions.chunk_by(|one, other| key(one) == key(other)).map(suspect).collect(), unexamined)
}

/// The kernel items that would shift the token.
fn shifting(shape: &Shape<'_>, table: &LrTable, resolved: Resolved) -> impl Iterator<Item = Item> {
    let takes = move |&item: &Item| shape.goes_on_with(item, resolved.token);
    shape.affordable(table.kernel(resolved.state)).iter().copied().filter(takes)
}

fn can_lose(shape: &Shape<'_>, regrouping: &Regrouping<'_>, table: &LrTable, resolved: &Resolved) -> bool {
    let (rule, mut shifts) = (resolved.production, shifting(shape, table, *resolved));
    match resolved.resolved_as {
        ResolvedAs::Error => false,
        _ if resolved.reason == Reason::Repetition => false,
        ResolvedAs::OtherReduction(_) => true,
        ResolvedAs::Reduce => {
            let kernel = table.kernel(resolved.state);
            !(regrouping.has_only_operators(rule, kernel)
                && shifts.all(|it| regrouping.holds_after_reduction(rule, it)))
        }
        ResolvedAs::Shift => {
            let takers = shape.takers_after(shape.grammar.lhs(rule), resolved.token);
            !shifts.chain(takers.iter().copied()).all(|item| regrouping.holds_after_shift(rule, item))
        }
    }
}

/// Up to `most`, and one for each suspect. Each gets a fair share of the steps, so that none is left out.
pub(super) fn find_some(
    context: SearchContext<'_>,
    suspects: &[Suspect],
    tries: u64,
    most: usize,
) -> Result<Vec<RejectedSentence>, Stop> {
    let mut found = Vec::new();
    for (index, suspect) in suspects.iter().enumerate() {
        let budget = &context.budget.share(2 * context.budget.steps_left() / (suspects.len() - index + 1) as u64);
        let searched = rejected::find(SearchContext { budget, ..context }, &suspect.sites, tries, |_, _| true)?;
        found.extend(searched.found().cloned());
        if found.len() == most {
            break;
        }
    }
    Ok(found)
}

/// At most one for each nonterminal that is reduced too early, and for each that is reduced too late.
pub(super) fn find(context: SearchContext<'_>, suspects: &[Suspect], tries: u64) -> Result<LostSentences, Stop> {
    let (mut lost, mut blamed) = (LostSentences::default(), FxHashSet::default());
    let fault =
        |resolved: &Resolved| (context.grammar.lhs(resolved.production), resolved.resolved_as == ResolvedAs::Reduce);
    let (mut given_up, mut waiting) = (Vec::new(), suspects.iter().peekable());
    while waiting.peek().is_some() {
        let open = waiting.by_ref().filter(|it| !blamed.contains(&fault(&it.decisions[0])));
        let search =
            |context: SearchContext<'_>, it: &&Suspect| rejected::find(context, &it.sites, tries, |_, _| false);
        for (suspect, searched) in batch::next(context, open, rejected::most_steps(tries), search) {
            match searched? {
                Searched::Found(rejected) => {
                    let token = rejected.token_at(rejected.point);
                    let own = suspect.decisions.iter().find(|one| one.token == token);
                    let own = own.filter(|one| blamed.insert(fault(one)));
                    lost.found.extend(own.map(|&resolved| LostSentence { resolved, rejected }));
                }
                Searched::NothingThere => {}
                Searched::GaveUp => given_up.push(&suspect.decisions),
            }
        }
    }
    lost.unsearched = given_up.iter().filter(|one| !blamed.contains(&fault(&one[0]))).map(|one| one.len()).sum();
    Ok(lost)
}
