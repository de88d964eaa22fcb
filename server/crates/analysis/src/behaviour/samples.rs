//! Sentences to try where nothing can be proved: all short ones, and random ones through given productions.

use std::sync::Arc;

use gramlens_grammar::Production;

use super::accepted::Input;
use crate::parse::{RandomSentences, Sentences};
use crate::{Budget, Facts, Searched, Stop, is_worth_threads, side_by_side};

/// All sentences are listed up to this length, unless there are more than [`MOST_LISTED`].
const LONGEST_LISTED: usize = 12;
const MOST_LISTED: usize = 2_000;
const MOST_RANDOM: usize = 2_000;
/// For each production that is covered.
const MOST_RANDOM_EACH: usize = 60;
/// The tokens that a random sentence may have beyond the fewest, in turn.
const SPARE_TOKENS: [usize; 6] = [0, 2, 4, 6, 10, 16];
const MOST_ENTRIES: usize = 16;
/// The listing gets one in so many of the steps.
const LISTING_SHARE: u64 = 8;
const SEED: u64 = 1;

/// The shortest first. Only a small grammar has its sentences listed.
pub fn samples(
    facts: &Facts,
    entries: &[usize],
    covered: &[Production],
    is_small: bool,
    budget: &Budget,
) -> Result<Vec<Input>, Stop> {
    let entries = &entries[..entries.len().min(MOST_ENTRIES)];
    let steps = (budget.steps_left() / LISTING_SHARE / entries.len().max(1) as u64).min(100 * MOST_LISTED as u64);
    // Few different numbers, so that a listing is used again.
    let steps = if steps == 100 * MOST_LISTED as u64 { steps } else { (steps + 1).next_power_of_two() / 2 };
    let for_listing = budget.share(if is_small { steps * entries.len() as u64 } else { 0 });
    let for_random = budget.share(budget.steps_left() - for_listing.steps_left());
    let (listed, random) = side_by_side(
        is_small && is_worth_threads(&facts.grammar),
        || if is_small { listed(facts, entries, steps, &for_listing) } else { Ok(Arc::default()) },
        || random(facts, entries, covered, &for_random),
    );
    let mut samples = random?;
    samples.extend_from_slice(&listed?.sentences);
    samples.sort_unstable_by(|one, other| one.tokens.len().cmp(&other.tokens.len()).then_with(|| one.cmp(other)));
    samples.dedup();
    Ok(samples)
}

/// The shortest sentences of some entries.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    sentences: Vec<Input>,
    steps: u64,
}

/// Every candidate of a fix asks for the same ones. Each pays for them, so that it does not matter which came first.
fn listed(facts: &Facts, entries: &[usize], steps: u64, budget: &Budget) -> Result<Arc<Listing>, Stop> {
    let listing = facts.listings.get_or((entries.to_vec(), steps), || {
        let (mut sentences, all) = (Vec::new(), budget.uncounted());
        for &entry in entries {
            let budget = all.share(steps);
            for sentence in
                Sentences::new(facts, entry, &budget).up_to(LONGEST_LISTED).take(MOST_LISTED / entries.len())
            {
                let Searched::Found(tokens) = Searched::of(sentence.map(Some))? else { break };
                sentences.push(Input { entry, tokens });
            }
        }
        Ok::<_, Stop>(Arc::new(Listing { sentences, steps: all.steps_spent() }))
    })?;
    budget.spend(listing.steps as usize).map(|()| listing)
}

fn random(facts: &Facts, entries: &[usize], covered: &[Production], budget: &Budget) -> Result<Vec<Input>, Stop> {
    budget.spend(entries.len() * facts.grammar.item_count())?;
    let mut makers: Vec<_> = entries.iter().map(|&entry| (entry, RandomSentences::new(facts, entry, SEED))).collect();
    let rounds = SPARE_TOKENS.iter().cycle().take((MOST_RANDOM / covered.len().max(1)).clamp(1, MOST_RANDOM_EACH));
    let mut samples = Vec::new();
    for (&spare, &production) in rounds.flat_map(|spare| covered.iter().map(move |production| (spare, production))) {
        for (entry, maker) in &mut makers {
            if let Some(tokens) = maker.through(production, spare, budget)? {
                samples.push(Input { entry: *entry, tokens });
                break;
            }
        }
    }
    Ok(samples)
}
