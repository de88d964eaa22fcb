//! The sentences that an edit is tried on: all short ones, and random ones through the rules concerned.

use gramlens_analysis::parse::{RandomSentences, Sentences};
use gramlens_analysis::{Budget, Searched, Stop};
use gramlens_grammar::{Production, Source, Symbol};
use rustc_hash::FxHashSet;

use gramlens_ide::{TextEdit, View};

/// All sentences are listed up to this length, unless there are more than [`MOST_LISTED`].
const LONGEST_LISTED: usize = 12;
const MOST_LISTED: usize = 3_000;
const MOST_SAMPLED: usize = 3_000;
/// For each production that is covered.
const MOST_SAMPLES_EACH: usize = 60;
/// The tokens that a sample may have beyond the fewest, in turn.
const SPARE_TOKENS: [usize; 6] = [0, 2, 4, 6, 10, 16];
pub const MOST_ENTRIES: usize = 16;
/// The listing gets one in so many of the steps of a check.
const LISTING_SHARE: u64 = 8;
const SEED: u64 = 1;

/// A start symbol, by its index, and a sentence of it.
pub type Sentence = (usize, Vec<Symbol>);

#[derive(Default)]
pub struct Listing {
    pub sentences: Vec<Sentence>,
    /// The length up to which none is missing.
    pub complete_to: Option<usize>,
}

impl Listing {
    /// Empty for a grammar that is not small.
    pub fn of(view: &View, is_small: bool, budget: &Budget) -> Result<Self, Stop> {
        let (mut listing, entries) = (Self::default(), view.grammar().starts().len());
        if is_small && entries <= MOST_ENTRIES {
            let steps = budget.steps_left() / LISTING_SHARE / entries as u64;
            let share = || budget.share(steps);
            let lengths = (0..entries).map(|entry| listing.add(view, entry, MOST_LISTED / entries, &share()));
            listing.complete_to = lengths.collect::<Result<Vec<_>, _>>()?.into_iter().min().flatten();
        }
        Ok(listing)
    }

    /// Gives the length up to which this entry lacks none.
    fn add(&mut self, view: &View, entry: usize, most: usize, budget: &Budget) -> Result<Option<usize>, Stop> {
        let mut length = 0usize;
        for (count, sentence) in Sentences::new(&view.facts, entry, budget).up_to(LONGEST_LISTED).enumerate() {
            let Searched::Found(sentence) = Searched::of(sentence.map(Some))? else { return Ok(length.checked_sub(1)) };
            length = sentence.len();
            if count == most {
                return Ok(length.checked_sub(1));
            }
            self.sentences.push((entry, sentence));
        }
        Ok(Some(LONGEST_LISTED))
    }
}

/// Random sentences through the productions of the conflict, of the rules that hold them, and of the rules that the edits touch.
pub fn around(
    source: &Source,
    view: &View,
    concerned: &[Production],
    edits: &[TextEdit],
    budget: &Budget,
) -> Result<Vec<Sentence>, Stop> {
    let grammar = view.grammar();
    let is_edited = |rule: u32| {
        let span = source.rules[rule as usize].span;
        let next_edit = edits.get(edits.partition_point(|edit| edit.span.end < span.start));
        next_edit.is_some_and(|edit| edit.span.start <= span.end)
    };
    let heads: FxHashSet<Symbol> = concerned.iter().map(|&production| grammar.lhs(production)).collect();
    let is_near =
        |&it: &Production| heads.contains(&grammar.lhs(it)) || view.origins.production(it).rule.is_some_and(is_edited);
    let covered: Vec<Production> =
        concerned.iter().copied().chain(grammar.productions().filter(is_near)).take(MOST_SAMPLED).collect();
    let entries = 0..grammar.starts().len().min(MOST_ENTRIES);
    let mut makers: Vec<_> = entries.map(|entry| RandomSentences::new(&view.facts, entry, SEED)).collect();
    let mut samples = Vec::new();
    for &spare in SPARE_TOKENS.iter().cycle().take((MOST_SAMPLED / covered.len().max(1)).min(MOST_SAMPLES_EACH)) {
        for &production in &covered {
            for (entry, maker) in makers.iter_mut().enumerate() {
                if let Some(sentence) = maker.through(production, spare, budget)? {
                    samples.push((entry, sentence));
                    break;
                }
            }
        }
    }
    samples.sort_unstable();
    samples.dedup();
    Ok(samples)
}
