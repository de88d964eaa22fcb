//! The search for a sentence that only one of two grammars derives.

use std::collections::BTreeSet;
use std::iter::Peekable;
use std::ops::RangeInclusive;

use gramlens_analysis::parse::{RandomSentences, Sentences, earley};
use gramlens_analysis::{Budget, Facts, Searched, Stop};
use gramlens_grammar::{Family, Grammar, Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::parsers::paired_entries;
use gramlens_ide::Document;

/// The listing of each grammar gets one in so many of the steps. It keeps all that it makes, so this bounds the memory.
const LISTING_SHARE: u64 = 12;
const MOST_LISTED: usize = 200_000;
const MOST_SAMPLES: usize = 2_000;
/// The tokens that a sample may have beyond the fewest, in turn.
const SPARE_TOKENS: [usize; 8] = [0, 0, 1, 2, 4, 6, 10, 16];
const SEED: u64 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Old,
    New,
}

impl Side {
    const BOTH: [Side; 2] = [Side::Old, Side::New];

    fn other(self) -> Side {
        if self == Side::Old { Side::New } else { Side::Old }
    }
}

/// A sentence that only one of the two derives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub only_in: Side,
    pub entry: String,
    pub tokens: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Languages {
    pub difference: Option<Difference>,
    /// No sentence with fewer tokens tells the two apart; `None` if none at all does.
    pub alike_below: Option<usize>,
    /// The start symbols of which nothing is known: only one grammar has them, or they are too many.
    pub not_compared: Vec<String>,
}

impl Languages {
    /// `have_same_rules` says that they are known to differ only in names, order and inlining.
    pub(super) fn of(
        documents: [&Document; 2],
        longest: usize,
        have_same_rules: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Pair::new(documents[0], documents[1]).languages(longest, have_same_rules, budget)
    }

    /// Lists the sentences of these lengths, and samples longer ones. Shorter ones may differ.
    pub fn between(documents: [&Document; 2], lengths: RangeInclusive<usize>, budget: &Budget) -> Result<Self, Stop> {
        Pair { shortest: *lengths.start(), ..Pair::new(documents[0], documents[1]) }.languages(
            *lengths.end(),
            false,
            budget,
        )
    }

    fn alike_below(length: usize) -> Self {
        Self { alike_below: Some(length), ..Self::default() }
    }

    /// The greatest length at which the two were seen to agree, if they may differ beyond it.
    pub fn alike_up_to(&self) -> Option<usize> {
        self.alike_below?.checked_sub(1)
    }

    /// No shorter sentence than the one found tells the two apart.
    pub fn has_shortest(&self) -> bool {
        self.difference.as_ref().is_some_and(|difference| Some(difference.tokens.len()) <= self.alike_below)
    }
}

/// `None` if the steps ran out.
fn within_limits<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    Ok(if let Searched::Found(found) = Searched::of(result.map(Some))? { Some(found) } else { None })
}

struct Pair<'a> {
    documents: [&'a Document; 2],
    facts: [&'a Facts; 2],
    /// Between dialects, `'+'` and `+` are one token.
    ignores_quotes: bool,
    /// Sentences with fewer tokens are not compared.
    shortest: usize,
}

/// The sentences of one entry, a length at a time.
struct Listing<'a> {
    sentences: Peekable<Sentences<'a>>,
    room: usize,
}

impl Listing<'_> {
    /// `None` if they are too many.
    fn of_length(&mut self, length: usize) -> Result<Option<Vec<Vec<Symbol>>>, Stop> {
        let mut all = Vec::new();
        while let Some(next) = self.sentences.next_if(|next| next.as_ref().map_or(true, |it| it.len() == length)) {
            let Some(sentence) = within_limits(next)?.filter(|_| self.room > 0) else { return Ok(None) };
            self.room -= 1;
            all.push(sentence);
        }
        Ok(Some(all))
    }
}

impl<'a> Pair<'a> {
    fn new(old: &'a Document, new: &'a Document) -> Self {
        Self {
            documents: [old, new],
            facts: [old, new].map(|it| &*it.view(Family::Ll).facts),
            ignores_quotes: old.source.dialect != new.source.dialect,
            shortest: 0,
        }
    }

    fn grammar(&self, side: Side) -> &'a Grammar {
        &self.facts[side as usize].grammar
    }

    fn name(&self, side: Side, symbol: Symbol) -> &'a str {
        if self.ignores_quotes {
            self.documents[side as usize].spelled(Family::Ll, symbol)
        } else {
            self.grammar(side).name(symbol)
        }
    }

    /// Its head and its symbols, each with whether it is a token.
    fn spelled(&self, side: Side, production: Production) -> Vec<(bool, &'a str)> {
        let grammar = self.grammar(side);
        let symbols = [grammar.lhs(production)].into_iter().chain(grammar.rhs(production).iter().copied());
        symbols.map(|symbol| (grammar.is_terminal(symbol), self.name(side, symbol))).collect()
    }

    /// The productions that the other side does not have.
    fn own_productions(&self, side: Side) -> Vec<Production> {
        let other = side.other();
        let theirs: FxHashSet<_> = self.grammar(other).productions().map(|it| self.spelled(other, it)).collect();
        self.grammar(side).productions().filter(|&it| !theirs.contains(&self.spelled(side, it))).collect()
    }

    fn entries_outside(&self, pairs: &[[usize; 2]]) -> Vec<String> {
        let of_side = |side: Side| {
            let starts = self.grammar(side).starts().iter().enumerate();
            let unpaired = starts.filter(move |&(at, _)| pairs.iter().all(|pair| pair[side as usize] != at));
            unpaired.map(move |(_, &start)| self.name(side, start).to_owned())
        };
        Side::BOTH.into_iter().flat_map(of_side).collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn difference(&self, only_in: Side, entries: [usize; 2], tokens: &[Symbol]) -> Difference {
        let grammar = self.grammar(only_in);
        let entry = grammar.name(grammar.starts()[entries[only_in as usize]]).to_owned();
        Difference { only_in, entry, tokens: tokens.iter().map(|&token| grammar.name(token).to_owned()).collect() }
    }

    fn languages(&self, longest: usize, have_same_rules: bool, budget: &Budget) -> Result<Languages, Stop> {
        let mut overall = Languages::default();
        let changed = Side::BOTH.map(|side| self.own_productions(side));
        if changed.iter().all(Vec::is_empty) {
            return Ok(overall);
        }
        let all = paired_entries(Side::BOTH.map(|side| self.grammar(side)));
        overall.not_compared = self.entries_outside(&all);
        let steps = budget.steps_left() / all.len() as u64;
        for &entries in all.iter().filter(|_| !have_same_rules) {
            let mut own = self.list(
                entries,
                longest,
                MOST_LISTED / all.len(),
                [(); 2].map(|()| budget.share(steps / LISTING_SHARE)),
            )?;
            if own.difference.is_none() && own.alike_below.is_some() {
                own.difference = self.sample(entries, &changed, &budget.share(steps - 2 * steps / LISTING_SHARE))?;
            }
            overall.alike_below = overall.alike_below.into_iter().chain(own.alike_below).min();
            overall.difference = overall.difference.into_iter().chain(own.difference).min_by_key(|it| it.tokens.len());
        }
        Ok(overall)
    }

    /// Lists up to `most` sentences of each side, each with its own budget.
    fn list(&self, entries: [usize; 2], longest: usize, most: usize, budgets: [Budget; 2]) -> Result<Languages, Stop> {
        let listing = |side: usize| Listing {
            sentences: Sentences::new(self.facts[side], entries[side], &budgets[side]).peekable(),
            room: most,
        };
        let mut listings = [listing(0), listing(1)];
        for length in 0..=longest {
            if listings.iter_mut().all(|listing| listing.sentences.peek().is_none()) {
                return Ok(Languages::default());
            }
            let Some((old, new)) = listings[0].of_length(length)?.zip(listings[1].of_length(length)?) else {
                return Ok(Languages::alike_below(length));
            };
            let names =
                |side, tokens: &[Symbol]| tokens.iter().map(|&token| self.name(side, token)).collect::<Vec<_>>();
            for (side, own, others) in [(Side::Old, &old, &new), (Side::New, &new, &old)] {
                let others: BTreeSet<Vec<&str>> = others.iter().map(|tokens| names(side.other(), tokens)).collect();
                if let Some(tokens) =
                    own.iter().find(|tokens| length >= self.shortest && !others.contains(&names(side, tokens)))
                {
                    let difference = Some(self.difference(side, entries, tokens));
                    return Ok(Languages { difference, ..Languages::alike_below(length) });
                }
            }
        }
        Ok(Languages::alike_below(longest + 1))
    }

    /// The shortest that is found among random sentences through the productions that only one side has.
    fn sample(
        &self,
        entries: [usize; 2],
        changed: &[Vec<Production>; 2],
        budget: &Budget,
    ) -> Result<Option<Difference>, Stop> {
        let (mut found, steps): (Option<Difference>, u64) = (None, budget.steps_left() / 2);
        for side in Side::BOTH {
            let other = side.other();
            let theirs: FxHashMap<&str, Symbol> =
                self.grammar(other).terminals().map(|it| (self.name(other, it), it)).collect();
            let mut maker = RandomSentences::new(self.facts[side as usize], entries[side as usize], SEED);
            let (own, budget) = (&changed[side as usize], budget.share(steps));
            let turns = SPARE_TOKENS.iter().flat_map(|&spare| own.iter().map(move |&production| (spare, production)));
            for (spare, production) in turns.take(MOST_SAMPLES) {
                let Some(made) = within_limits(maker.through(production, spare, &budget))? else { break };
                let is_shorter = |it: &Vec<Symbol>| found.as_ref().is_none_or(|best| it.len() < best.tokens.len());
                let Some(tokens) = made.filter(|it| it.len() >= self.shortest).filter(is_shorter) else { continue };
                let renumbered: Option<Vec<Symbol>> =
                    tokens.iter().map(|&it| theirs.get(self.name(side, it)).copied()).collect();
                let is_shared = renumbered.map_or(Ok(false), |it| {
                    earley::accepts(self.facts[other as usize], entries[other as usize], &it, &budget)
                });
                if within_limits(is_shared)? == Some(false) {
                    found = Some(self.difference(side, entries, &tokens));
                }
            }
        }
        Ok(found)
    }
}
