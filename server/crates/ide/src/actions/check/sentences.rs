//! Running the edited grammar's table on sentences of the grammar as it was.

use std::fmt;

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{LlParser, LrParser, Parser, RandomSentences, Sentences, earley};
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Associativity, Family, Grammar, Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::actions::search::within_limits;
use crate::{Document, TextEdit, View, summary, words};

/// All sentences are listed up to this length, unless there are more than [`MOST_LISTED`].
const LONGEST_LISTED: usize = 12;
const MOST_LISTED: usize = 3_000;
/// The size of grammar, in items, up to which sentences are listed.
const MOST_ITEMS_FOR_LISTING: usize = 2_000;
const MOST_SAMPLED: usize = 3_000;
/// For each production that is covered.
const MOST_SAMPLES_EACH: usize = 60;
/// The tokens that a sample may have beyond the fewest, in turn.
const SPARE_TOKENS: [usize; 6] = [0, 2, 4, 6, 10, 16];
const MOST_ENTRIES: usize = 16;
const STEPS: u64 = 20_000_000;
const SEED: u64 = 1;

/// What was run to show that no sentence is lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evidence {
    /// All sentences with up to this many tokens.
    pub listed_up_to: Option<usize>,
    pub sampled: usize,
}

impl fmt::Display for Evidence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(length) = self.listed_up_to {
            write!(formatter, "all sentences of up to {} and ", words::count(length, "token"))?;
        }
        formatter.write_str(&words::count(self.sampled, "sampled sentence"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    None,
    /// A level that does not associate, and that the file did not have, refuses a sentence.
    Declared,
    Sentence,
}

/// An entry rule, by its index, and a sentence of it.
type Sentence = (usize, Vec<Symbol>);

/// Sentences of the grammar as it was.
pub struct Witnesses<'a> {
    document: &'a Document,
    view: &'a View,
    listed: Vec<Sentence>,
    listed_up_to: Option<usize>,
    /// The productions that take part in the conflict.
    concerned: Vec<Production>,
}

/// Why a parser refused a sentence.
struct Refusal {
    /// On the way it took one of several actions.
    met_conflict: bool,
    /// The token that precedence makes an error there.
    declared: Option<Symbol>,
}

fn refusal(table: &LrTable, (entry, tokens): (usize, &[Symbol]), budget: &Budget) -> Result<Option<Refusal>, Stop> {
    let mut parser = LrParser::new(table, entry);
    if parser.accepts(tokens, budget)? {
        return Ok(None);
    }
    let (mut met_conflict, mut position) = (false, 0);
    let token_at = |position: usize| tokens.get(position).copied().unwrap_or(Symbol::END);
    for step in parser.run(tokens, budget)?.steps {
        met_conflict |= parser.choices(token_at(step.position)).count() > 1;
        parser.apply(step.action);
        position = step.position + usize::from(step.action.production().is_none());
    }
    let is_declared = |token: &Symbol| parser.states().last().is_some_and(|&top| table.is_declared_error(top, *token));
    Ok(Some(Refusal { met_conflict, declared: Some(token_at(position)).filter(is_declared) }))
}

impl<'a> Witnesses<'a> {
    pub fn new(
        document: &'a Document,
        family: Family,
        concerned: Vec<Production>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let view = document.view(family);
        let mut witnesses = Self { document, view, listed: Vec::new(), listed_up_to: None, concerned };
        let entries = view.grammar().starts().len();
        if view.grammar().item_count() <= MOST_ITEMS_FOR_LISTING && entries <= MOST_ENTRIES {
            let lengths = (0..entries).map(|entry| witnesses.list(entry, MOST_LISTED / entries, budget));
            witnesses.listed_up_to = lengths.collect::<Result<Vec<_>, _>>()?.into_iter().min().flatten();
        }
        Ok(witnesses)
    }

    /// Gives the length up to which none is missing.
    fn list(&mut self, entry: usize, most: usize, budget: &Budget) -> Result<Option<usize>, Stop> {
        let (budget, mut length) = (budget.with_steps(STEPS / 10), 0usize);
        for (count, sentence) in Sentences::new(&self.view.facts, entry, &budget).up_to(LONGEST_LISTED).enumerate() {
            let Some(sentence) = within_limits(sentence)? else { return Ok(length.checked_sub(1)) };
            length = sentence.len();
            if count == most {
                return Ok(length.checked_sub(1));
            }
            self.listed.push((entry, sentence));
        }
        Ok(Some(LONGEST_LISTED))
    }

    /// Sentences that are known to pass through the conflict.
    pub fn add(&mut self, root: Symbol, tokens: Vec<Symbol>) {
        self.listed
            .extend(self.view.grammar().starts().iter().position(|&start| start == root).map(|entry| (entry, tokens)));
    }

    /// Through the productions of the conflict, of the rules that hold them, and of the rules that the edits touch.
    fn samples(&self, edits: &[TextEdit], budget: &Budget) -> Result<Vec<Sentence>, Stop> {
        let (source, grammar) = (&self.document.source, self.view.grammar());
        let is_edited = |rule: u32| {
            let span = source.rules[rule as usize].span;
            edits
                .get(edits.partition_point(|edit| edit.span.end < span.start))
                .is_some_and(|edit| edit.span.start <= span.end)
        };
        let heads: FxHashSet<Symbol> = self.concerned.iter().map(|&production| grammar.lhs(production)).collect();
        let is_near = |&it: &Production| {
            heads.contains(&grammar.lhs(it)) || self.view.origins.production(it).rule.is_some_and(is_edited)
        };
        let covered: Vec<Production> =
            self.concerned.iter().copied().chain(grammar.productions().filter(is_near)).take(MOST_SAMPLED).collect();
        let entries = 0..grammar.starts().len().min(MOST_ENTRIES);
        let mut makers: Vec<_> = entries.map(|entry| RandomSentences::new(&self.view.facts, entry, SEED)).collect();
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

    /// The worst that `judge` says of a sentence. It gets it as it was, and in the new grammar's numbers.
    fn worst(
        &self,
        new: &Grammar,
        edits: &[TextEdit],
        budget: &Budget,
        judge: impl Fn(&Sentence, &Sentence, &Budget) -> Result<Loss, Stop>,
    ) -> Result<(Loss, Evidence), Stop> {
        let (old, budget) = (self.view.grammar(), budget.with_steps(STEPS));
        let by_name: FxHashMap<&str, Symbol> = new.terminals().map(|token| (new.name(token), token)).collect();
        let tokens: Vec<Option<Symbol>> = old.terminals().map(|token| by_name.get(old.name(token)).copied()).collect();
        let same_entry = |&start: &Symbol| new.starts().iter().position(|&other| new.name(other) == old.name(start));
        let entries: Vec<Option<usize>> = old.starts().iter().take(MOST_ENTRIES).map(same_entry).collect();
        let samples = self.samples(edits, &budget)?;
        let mut worst = Loss::None;
        for sentence in self.listed.iter().filter(|(entry, _)| *entry < entries.len()).chain(&samples) {
            let renumbered = entries[sentence.0].zip(sentence.1.iter().map(|token| tokens[token.index()]).collect());
            worst =
                worst.max(renumbered.map_or(Ok(Loss::Sentence), |renumbered| judge(sentence, &renumbered, &budget))?);
            if worst == Loss::Sentence {
                break;
            }
        }
        Ok((worst, Evidence { listed_up_to: self.listed_up_to, sampled: samples.len() }))
    }

    pub fn run_lr(
        &self,
        [old, new]: [&LrTable; 2],
        edits: &[TextEdit],
        budget: &Budget,
    ) -> Result<(Loss, Evidence), Stop> {
        let never_associated = |token: Symbol| {
            let was = old.grammar().terminals().find(|&it| old.grammar().name(it) == new.grammar().name(token));
            was.and_then(|it| old.grammar().precedence(it))
                .is_some_and(|it| it.associativity == Associativity::NonAssociative)
        };
        self.worst(new.grammar(), edits, budget, |before, after, budget| {
            let Some(now) = refusal(new, (after.0, &after.1), budget)? else { return Ok(Loss::None) };
            if now.declared.is_some_and(never_associated) {
                return Ok(Loss::None);
            }
            // What was refused before is not lost now, unless the edit only hides the conflict that refused it.
            Ok(match refusal(old, (before.0, &before.1), budget)? {
                Some(then) if now.met_conflict || !then.met_conflict || then.declared.is_some() => Loss::None,
                _ if now.declared.is_some() => Loss::Declared,
                _ => Loss::Sentence,
            })
        })
    }

    /// While other LL(1) conflicts remain, the table refuses sentences in any case, and the grammar itself is asked.
    pub fn run_ll(&self, new: &Document, edits: &[TextEdit], budget: &Budget) -> Result<(Loss, Evidence), Stop> {
        let (facts, is_ll1) = (&new.view(Family::Ll).facts, summary::is_ll1(new));
        self.worst(&facts.grammar, edits, budget, |_, (entry, tokens), budget| {
            let is_kept = LlParser::new(facts, *entry).accepts(tokens, budget)?
                || !is_ll1 && earley::accepts(facts, *entry, tokens, budget)?;
            Ok(if is_kept { Loss::None } else { Loss::Sentence })
        })
    }
}
