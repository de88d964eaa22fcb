//! Sentences to try where nothing can be proved: all short ones, and random ones through given productions.

use gramlens_grammar::Production;

use super::accepted::Input;
use crate::parse::{RandomSentences, Sentences};
use crate::{Budget, Facts, Searched, Stop};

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
    let (entries, mut samples) = (&entries[..entries.len().min(MOST_ENTRIES)], Vec::new());
    let steps = budget.steps_left() / LISTING_SHARE / entries.len().max(1) as u64;
    for &entry in entries.iter().filter(|_| is_small) {
        let budget = budget.share(steps.min(100 * MOST_LISTED as u64));
        for sentence in Sentences::new(facts, entry, &budget).up_to(LONGEST_LISTED).take(MOST_LISTED / entries.len()) {
            let Searched::Found(tokens) = Searched::of(sentence.map(Some))? else { break };
            samples.push(Input { entry, tokens });
        }
    }
    budget.spend(entries.len() * facts.grammar.item_count())?;
    let mut makers: Vec<_> = entries.iter().map(|&entry| (entry, RandomSentences::new(facts, entry, SEED))).collect();
    let rounds = SPARE_TOKENS.iter().cycle().take((MOST_RANDOM / covered.len().max(1)).clamp(1, MOST_RANDOM_EACH));
    for (&spare, &production) in rounds.flat_map(|spare| covered.iter().map(move |production| (spare, production))) {
        for (entry, maker) in &mut makers {
            if let Some(tokens) = maker.through(production, spare, budget)? {
                samples.push(Input { entry: *entry, tokens });
                break;
            }
        }
    }
    samples.sort_unstable_by(|one, other| one.tokens.len().cmp(&other.tokens.len()).then_with(|| one.cmp(other)));
    samples.dedup();
    Ok(samples)
}
