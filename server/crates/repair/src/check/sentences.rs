//! Running the edited grammar's parser on sentences of the grammar as it was, to find those that it rejects.

use gramlens_analysis::behaviour::{Input, differ_only_in_conflicts, samples};
use gramlens_analysis::lr::{LrTable, Resolved, ResolvedAs};
use gramlens_analysis::parse::{LlParser, LrParser, Parser, earley};
use gramlens_analysis::{Budget, Stop, explain};
use gramlens_grammar::{Associativity, Family, Grammar, Production, Symbol, SymbolKind};
use gramlens_ide::{Document, summary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::acceptance::{Acceptance, Neighbours, outcome};
use crate::diff::edits_between;
use crate::search::Search;

/// The search that aims at what precedence rejects gets at most so many steps.
const AIMED_STEPS: u64 = 4_000_000;
/// Of the sentences that an LL(1) table with conflicts rejects, this many are put to the grammar itself.
const MOST_DOUBTS: usize = 300;
const MOST_LOST: usize = 8;
const MOST_AIMED: usize = 200;
const MOST_COVERED: usize = 1_000;

#[derive(Default)]
pub struct LostSentences {
    /// In the numbers of the old grammar, the shortest first.
    pub found: Vec<Input>,
    /// Those that the old parser accepted, and that a precedence which the file already had now rejects.
    pub by_old_precedence: Vec<Input>,
    /// The shortest that it rejects as it does with this other operator.
    pub as_with: Option<(Symbol, Input)>,
    pub tried: usize,
}

/// Sentences through these productions, through the rest of their rules, and through the rules that were edited. Where
/// the edit itself `may_lose` any, all short ones too.
fn sentences(
    search: &Search<'_>,
    family: Family,
    concerned: &[Production],
    edited: &Document,
    may_lose: bool,
) -> Result<Vec<Input>, Stop> {
    let (source, view) = (&search.document.source, search.document.view(family));
    let (grammar, edits) = (view.grammar(), edits_between(&source.text, edited.text()));
    let is_edited = |rule: u32| {
        let span = source.rules[rule as usize].span;
        let next_edit = edits.get(edits.partition_point(|edit| edit.span.end < span.start));
        next_edit.is_some_and(|edit| edit.span.start <= span.end)
    };
    let heads: FxHashSet<Symbol> = concerned.iter().map(|&production| grammar.lhs(production)).collect();
    let is_near =
        |&it: &Production| heads.contains(&grammar.lhs(it)) || view.origins.production(it).rule.is_some_and(is_edited);
    let covered: Vec<Production> =
        concerned.iter().copied().chain(grammar.productions().filter(is_near)).take(MOST_COVERED).collect();
    let entries: Vec<usize> = (0..grammar.starts().len()).collect();
    samples(&view.facts, &entries, &covered, may_lose && search.document.is_small(family), search.budget)
}

/// The rules and tokens that precedence decides between in the new table, and did not so in the old one.
fn new_decisions([old, new]: [&LrTable; 2]) -> FxHashSet<(Production, Symbol)> {
    fn by_name(table: &LrTable) -> FxHashMap<(Vec<&str>, bool), (Production, Symbol)> {
        let grammar = table.grammar();
        let distinct: FxHashSet<_> =
            table.resolved().iter().map(|it| (it.production, it.token, it.resolved_as == ResolvedAs::Shift)).collect();
        let named = distinct.into_iter().map(|(production, token, shifts)| {
            let symbols = [token, grammar.lhs(production)].into_iter().chain(grammar.rhs(production).iter().copied());
            let name = |it| if grammar.kind(it) == SymbolKind::MidRule { "" } else { grammar.name(it) };
            ((symbols.map(name).collect(), shifts), (production, token))
        });
        named.collect()
    }
    let known = by_name(old);
    by_name(new).into_iter().filter(|(name, _)| !known.contains_key(name)).map(|(_, decision)| decision).collect()
}

/// Sentences that the new parser rejects after a new decision.
fn aimed_sentences(
    edited: &Document,
    [old, new]: [&LrTable; 2],
    is_new: &dyn Fn(&Resolved) -> bool,
    budget: &Budget,
) -> Result<Vec<Input>, Stop> {
    let facts = &edited.view(Family::Lr).facts;
    let lost = explain::lost_through(facts, new, is_new, MOST_AIMED, &budget.share(2 * AIMED_STEPS))?;
    let of_each_entry = |tokens: Vec<Symbol>| {
        (0..new.grammar().starts().len()).map(move |entry| Input { entry, tokens: tokens.clone() })
    };
    let inputs = lost.into_iter().flat_map(|it| of_each_entry(it.sentence));
    let translate = translation(new.grammar(), old.grammar());
    Ok(inputs.filter_map(|input| translate(&input)).collect())
}

/// Those that the old parser could accept by some choice in its conflicts, and of which the edit rules out every tree.
/// What the old precedence rejects, also with another operator in place of a new one, is no loss of the edit.
/// `suspects` are tried first.
pub fn lost_lr_sentences(
    search: &Search<'_>,
    edited: &Document,
    [old, new]: [&LrTable; 2],
    concerned: &[Production],
    suspects: &[Input],
) -> Result<LostSentences, Stop> {
    let (budget, translate) = (search.budget, translation(old.grammar(), new.grammar()));
    budget.spend(2 * (old.resolved().len() + new.resolved().len()))?;
    let decisions = new_decisions([old, new]);
    let is_new = |it: &Resolved| decisions.contains(&(it.production, it.token));
    let (mut lost, neighbours) = (LostSentences::default(), Neighbours::new(old.grammar(), new.grammar()));
    let judge = |before: Input, lost: &mut LostSentences| {
        let accepts = |table, input: &Input| LrParser::new(table, input.entry).accepts(&input.tokens, budget);
        let after = translate(&before);
        if after.as_ref().map_or(Ok(false), |it| accepts(new, it))? {
            return Ok(());
        }
        let was_accepted = !edited.source.conventions.generalized && accepts(old, &before)?;
        let now = |is_reopened: &dyn Fn(&Resolved) -> bool| {
            after.as_ref().map_or(Ok(Acceptance::Rejected), |it| outcome(new, it, is_reopened, budget))
        };
        if now(&|_| false)? != Acceptance::Rejected {
            lost.found.extend(was_accepted.then_some(before));
        } else if was_accepted || outcome(old, &before, &|_| false, budget)? == Acceptance::Accepted {
            // A non-associative precedence is the author's, if the token had it.
            let is_old = |it: &Resolved| {
                !is_new(it)
                    || it.resolved_as == ResolvedAs::Error
                        && was_nonassociative(old.grammar(), new.grammar().name(it.token))
            };
            if now(&is_old)? == Acceptance::Rejected {
                let Some(neighbour) = neighbours.losing_too(old, &before, budget)? else {
                    lost.found.push(before);
                    return Ok(());
                };
                lost.as_with = lost
                    .as_with
                    .take()
                    .into_iter()
                    .chain([(neighbour, before.clone())])
                    .min_by_key(|it| it.1.tokens.len());
            }
            lost.by_old_precedence.extend(was_accepted.then_some(before));
        }
        Ok::<(), Stop>(())
    };
    let may_lose = !(differ_only_in_conflicts([old, new])
        && explain::only_regroup(&edited.view(Family::Lr).facts, new, is_new, budget)?);
    // From the cheapest source to the dearest. One that shows a loss spares the others.
    let sources: [&dyn Fn() -> Result<Vec<Input>, Stop>; 3] =
        [&|| Ok(suspects.to_vec()), &|| sentences(search, Family::Lr, concerned, edited, may_lose), &|| {
            if may_lose { aimed_sentences(edited, [old, new], &is_new, budget) } else { Ok(Vec::new()) }
        }];
    for source in sources {
        for input in source()? {
            lost.tried += 1;
            if lost.found.len() < MOST_LOST {
                judge(input, &mut lost)?;
            }
        }
        if !lost.found.is_empty() {
            break;
        }
    }
    lost.found.sort_by_key(|input| input.tokens.len());
    lost.by_old_precedence.sort_by_key(|input| input.tokens.len());
    lost.by_old_precedence.truncate(MOST_LOST);
    Ok(lost)
}

fn was_nonassociative(old: &Grammar, token: &str) -> bool {
    let precedence = old.terminals().find(|&it| old.name(it) == token).and_then(|it| old.precedence(it));
    precedence.is_some_and(|it| it.associativity == Associativity::NonAssociative)
}

/// How many sentences show that none is lost; `None` if one is. While other LL(1) conflicts remain, the table rejects
/// sentences in any case, and the grammar itself is asked.
pub fn keeps_ll_sentences(
    search: &Search<'_>,
    edited: &Document,
    concerned: &[Production],
) -> Result<Option<usize>, Stop> {
    let (facts, is_ll1, budget) = (&edited.view(Family::Ll).facts, summary::is_ll1(edited), search.budget);
    let (translate, mut doubts, mut tried) =
        (translation(search.document.view(Family::Ll).grammar(), &facts.grammar), 0, 0);
    for before in sentences(search, Family::Ll, concerned, edited, true)? {
        let Some(Input { entry, tokens }) = translate(&before) else { return Ok(None) };
        if !LlParser::new(facts, entry).accepts(&tokens, budget)? {
            doubts += 1;
            if doubts > MOST_DOUBTS {
                continue;
            } else if is_ll1 || !earley::accepts(facts, entry, &tokens, budget)? {
                return Ok(None);
            }
        }
        tried += 1;
    }
    Ok(Some(tried))
}

/// From the numbers of one grammar to those of another, by name.
fn translation(from: &Grammar, to: &Grammar) -> impl Fn(&Input) -> Option<Input> + use<> {
    let by_name: FxHashMap<&str, Symbol> = to.terminals().map(|token| (to.name(token), token)).collect();
    let tokens: Vec<Option<Symbol>> = from.terminals().map(|token| by_name.get(from.name(token)).copied()).collect();
    let starts: FxHashMap<&str, usize> =
        to.starts().iter().enumerate().map(|(at, &start)| (to.name(start), at)).collect();
    let entries: Vec<Option<usize>> =
        from.starts().iter().map(|&start| starts.get(from.name(start)).copied()).collect();
    move |input| {
        let tokens = input.tokens.iter().map(|token| tokens[token.index()]).collect::<Option<_>>()?;
        Some(Input { entry: entries[input.entry]?, tokens })
    }
}
