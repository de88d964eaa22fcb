//! Running the edited grammar's table on sentences of the grammar as it was.

use std::cell::OnceCell;

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{LlParser, LrParser, Move, Parser, earley};
use gramlens_analysis::{Allowance, Budget, Effort, Stop, explain};
use gramlens_grammar::{Associativity, Family, Grammar, Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::samples::{self, Listing, MOST_ENTRIES, Sentence};
use crate::diff::edits_between;
use crate::search::{Evidence, Search};
use gramlens_ide::{Document, View, summary};

/// How many ways a parser follows through its conflicts.
const MOST_STACKS: usize = 300;
/// The search that aims at what precedence rejects gets one in so many of the steps.
const LOST_SENTENCES_SHARE: u64 = 4;
/// Of the sentences that an LL(1) table with conflicts rejects, this many are put to the grammar itself.
const MOST_DOUBTS: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    None,
    /// A non-associative precedence that the file did not have rejects a sentence.
    Declared,
    Sentence,
}

/// Sentences of the grammar as it was.
pub struct TestSentences<'a> {
    search: &'a Search<'a>,
    view: &'a View,
    /// Made when the first candidate gets this far.
    listing: OnceCell<Listing>,
    /// The productions that take part in the conflict.
    concerned: Vec<Production>,
}

/// What a parser makes of a sentence if it tries every action of each conflict.
enum Acceptance {
    Accepted,
    /// With the tokens that precedence made an error on the way.
    Rejected(Vec<Symbol>),
    /// It had too many ways to follow.
    Unknown,
}

fn outcome(table: &LrTable, (entry, tokens): &Sentence, budget: &Budget) -> Result<Acceptance, Stop> {
    let (mut parsers, mut declared) = (vec![LrParser::new(table, *entry)], Vec::new());
    // A rule may hold the end marker too, and then it is read more than once.
    for token in tokens.iter().copied().chain([Symbol::END; 3]) {
        let (mut shifted, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(parser) = parsers.pop() {
            budget.spend(parser.states().len())?;
            if !seen.insert(parser.states().to_vec()) {
                continue;
            } else if seen.len() > MOST_STACKS {
                return Ok(Acceptance::Unknown);
            }
            declared.extend(parser.states().last().filter(|&&top| table.is_declared_error(top, token)).map(|_| token));
            for action in parser.choices(token) {
                let mut next = parser.clone();
                next.apply(action);
                match action {
                    Move::Accept => return Ok(Acceptance::Accepted),
                    Move::Shift(_) => shifted.push(next),
                    _ => parsers.push(next),
                }
            }
        }
        parsers = shifted;
    }
    Ok(Acceptance::Rejected(declared))
}

impl<'a> TestSentences<'a> {
    pub fn new(search: &'a Search<'a>, family: Family, concerned: Vec<Production>) -> Self {
        Self { search, view: search.document.view(family), listing: OnceCell::new(), concerned }
    }

    /// The worst that `judge` says of a sentence, which it gets in the old grammar's numbers and in the new one's.
    /// `suspects` are sentences of the new grammar that are judged too.
    fn worst(
        &self,
        new: &Document,
        grammar: &Grammar,
        suspects: &[Sentence],
        mut judge: impl FnMut(&Sentence, &Sentence, &Budget) -> Result<Loss, Stop>,
    ) -> Result<(Loss, Evidence), Stop> {
        let (old, budget) = (self.view.grammar(), self.search.budget);
        let listing = match self.listing.get() {
            Some(listing) => listing,
            None => Listing::of(self.view, self.search.document.options.effort.is_small(old), budget)
                .map(|listing| self.listing.get_or_init(|| listing))?,
        };
        let suspects: Vec<Sentence> = suspects.iter().filter_map(translation(grammar, old)).collect();
        let source = &self.search.document.source;
        let edits = edits_between(&source.text, new.text());
        let samples = samples::around(source, self.view, &self.concerned, &edits, budget)?;
        let translate = translation(old, grammar);
        let mut sentences = suspects.iter().chain(&listing.sentences).chain(&samples);
        let worst = sentences.try_fold(Loss::None, |worst, sentence| match translate(sentence) {
            Some(translated) if worst < Loss::Sentence => Ok(worst.max(judge(sentence, &translated, budget)?)),
            _ => Ok::<Loss, Stop>(Loss::Sentence),
        });
        Ok((worst?, Evidence { listed_up_to: listing.complete_to, sampled: samples.len() }))
    }

    pub fn run_lr(&self, edited: &Document, [old, new]: [&LrTable; 2]) -> Result<(Loss, Evidence), Stop> {
        let (facts, budget) = (&edited.view(Family::Lr).facts, self.search.budget);
        let allowance = Allowance {
            lost_sentences: budget.steps_left() / LOST_SENTENCES_SHARE,
            sentences_tried: 30,
            ..Effort::Normal.for_check()
        };
        let lost = explain::lost_sentences(facts, new, allowance, budget)?;
        let entries = || 0..new.grammar().starts().len().min(MOST_ENTRIES);
        let suspects: Vec<Sentence> =
            lost.found.iter().flat_map(|it| entries().map(|entry| (entry, it.rejected.sentence.clone()))).collect();
        let never_associated = |&token: &Symbol| {
            let was = old.grammar().terminals().find(|&it| old.grammar().name(it) == new.grammar().name(token));
            was.and_then(|it| old.grammar().precedence(it))
                .is_some_and(|it| it.associativity == Associativity::NonAssociative)
        };
        let is_generalized = edited.source.conventions.generalized;
        self.worst(edited, new.grammar(), &suspects, |before, after, budget| {
            if LrParser::new(new, after.0).accepts(&after.1, budget)? {
                return Ok(Loss::None);
            }
            let was_accepted = !is_generalized && LrParser::new(old, before.0).accepts(&before.1, budget)?;
            // What a conflict rejected before is lost now if the edit only hides that conflict.
            let was_possible =
                || Ok::<bool, Stop>(was_accepted || matches!(outcome(old, before, budget)?, Acceptance::Accepted));
            Ok(match outcome(new, after, budget)? {
                Acceptance::Rejected(declared) if declared.iter().any(never_associated) => Loss::None,
                Acceptance::Rejected(declared) if was_possible()? => {
                    if declared.is_empty() {
                        Loss::Sentence
                    } else {
                        Loss::Declared
                    }
                }
                _ if was_accepted => Loss::Sentence,
                _ => Loss::None,
            })
        })
    }

    /// While other LL(1) conflicts remain, the table rejects sentences in any case, and the grammar itself is asked.
    pub fn run_ll(&self, new: &Document) -> Result<(Loss, Evidence), Stop> {
        let (facts, is_ll1, mut doubts) = (&new.view(Family::Ll).facts, summary::is_ll1(new), 0);
        let (loss, evidence) = self.worst(new, &facts.grammar, &[], |_, (entry, tokens), budget| {
            if LlParser::new(facts, *entry).accepts(tokens, budget)? {
                return Ok(Loss::None);
            }
            doubts += 1;
            let is_kept = !is_ll1 && (doubts > MOST_DOUBTS || earley::accepts(facts, *entry, tokens, budget)?);
            Ok(if is_kept { Loss::None } else { Loss::Sentence })
        })?;
        Ok((loss, if doubts > MOST_DOUBTS { Evidence { listed_up_to: None, sampled: MOST_DOUBTS } } else { evidence }))
    }
}

/// From the numbers of one grammar to those of another, by name.
fn translation(from: &Grammar, to: &Grammar) -> impl Fn(&Sentence) -> Option<Sentence> + use<> {
    let by_name: FxHashMap<&str, Symbol> = to.terminals().map(|token| (to.name(token), token)).collect();
    let tokens: Vec<Option<Symbol>> = from.terminals().map(|token| by_name.get(from.name(token)).copied()).collect();
    let same_entry = |&start: &Symbol| to.starts().iter().position(|&other| to.name(other) == from.name(start));
    let entries: Vec<Option<usize>> = from.starts().iter().take(MOST_ENTRIES).map(same_entry).collect();
    move |(entry, sentence)| entries.get(*entry)?.zip(sentence.iter().map(|token| tokens[token.index()]).collect())
}
