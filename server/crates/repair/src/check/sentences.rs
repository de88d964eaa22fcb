//! Running the edited grammar's parser on sentences of the grammar as it was, to find those that it rejects.

use gramlens_analysis::behaviour::{Input, samples};
use gramlens_analysis::lr::{LrTable, Resolved, ResolvedAs};
use gramlens_analysis::parse::{LlParser, LrParser, Move, Parser, earley};
use gramlens_analysis::{Budget, Stop, explain};
use gramlens_grammar::{Associativity, Family, Grammar, Production, Symbol, SymbolKind};
use gramlens_ide::{Document, summary};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diff::edits_between;
use crate::search::Search;

/// How many ways a parser follows through its conflicts.
const MOST_STACKS: usize = 300;
/// The search that aims at what precedence rejects gets at most so many steps.
const AIMED_STEPS: u64 = 4_000_000;
/// Of the sentences that an LL(1) table with conflicts rejects, this many are put to the grammar itself.
const MOST_DOUBTS: usize = 300;
const MOST_LOST: usize = 8;
const MOST_COVERED: usize = 1_000;

pub struct LostSentences {
    /// In the numbers of the old grammar, the shortest first.
    pub found: Vec<Input>,
    pub tried: usize,
}

/// What a parser makes of a sentence if it tries every action of each conflict.
enum Acceptance {
    Accepted,
    /// With the tokens that precedence made an error on the way.
    Rejected(Vec<Symbol>),
    /// It had too many ways to follow.
    Unknown,
}

fn outcome(table: &LrTable, Input { entry, tokens }: &Input, budget: &Budget) -> Result<Acceptance, Stop> {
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

/// Sentences through these productions, through the rest of their rules, and through the rules that were edited.
fn sentences(
    search: &Search<'_>,
    family: Family,
    concerned: &[Production],
    edited: &Document,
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
    samples(&view.facts, &entries, &covered, search.document.is_small(family), search.budget)
}

/// Sentences that the new parser rejects after a decision of precedence that the old one did not have.
fn aimed_sentences(edited: &Document, [old, new]: [&LrTable; 2], budget: &Budget) -> Result<Vec<Input>, Stop> {
    fn decision<'a>(grammar: &'a Grammar, resolved: &Resolved) -> Vec<&'a str> {
        let symbols = [resolved.token, grammar.lhs(resolved.production)]
            .into_iter()
            .chain(grammar.rhs(resolved.production).iter().copied());
        symbols.filter(|&it| grammar.kind(it) != SymbolKind::MidRule).map(|it| grammar.name(it)).collect()
    }
    budget.spend(2 * (old.resolved().len() + new.resolved().len()))?;
    let known: FxHashSet<_> =
        old.resolved().iter().map(|it| (decision(old.grammar(), it), it.resolved_as == ResolvedAs::Shift)).collect();
    let is_new = |it: &Resolved| !known.contains(&(decision(new.grammar(), it), it.resolved_as == ResolvedAs::Shift));
    let facts = &edited.view(Family::Lr).facts;
    let lost = explain::lost_through(facts, new, is_new, MOST_LOST, &budget.share(2 * AIMED_STEPS))?;
    let of_each_entry = |tokens: Vec<Symbol>| {
        (0..new.grammar().starts().len()).map(move |entry| Input { entry, tokens: tokens.clone() })
    };
    let inputs = lost.into_iter().flat_map(|it| of_each_entry(it.sentence));
    let translate = translation(new.grammar(), old.grammar());
    Ok(inputs.filter_map(|input| translate(&input)).collect())
}

/// Those that the old parser could accept by some choice in its conflicts, and that the new one cannot. `suspects` are
/// tried first.
pub fn lost_lr_sentences(
    search: &Search<'_>,
    edited: &Document,
    [old, new]: [&LrTable; 2],
    concerned: &[Production],
    suspects: &[Input],
) -> Result<LostSentences, Stop> {
    let (budget, translate) = (search.budget, translation(old.grammar(), new.grammar()));
    let was_nonassociative = |&token: &Symbol| {
        let was = old.grammar().terminals().find(|&it| old.grammar().name(it) == new.grammar().name(token));
        was.and_then(|it| old.grammar().precedence(it))
            .is_some_and(|it| it.associativity == Associativity::NonAssociative)
    };
    let is_lost = |before: &Input| {
        let after = translate(before);
        if after.as_ref().map_or(Ok(false), |it| LrParser::new(new, it.entry).accepts(&it.tokens, budget))? {
            return Ok(false);
        }
        let was_accepted = !edited.source.conventions.generalized
            && LrParser::new(old, before.entry).accepts(&before.tokens, budget)?;
        Ok::<bool, Stop>(match after.map_or(Ok(Acceptance::Rejected(Vec::new())), |it| outcome(new, &it, budget))? {
            Acceptance::Rejected(declared) if declared.iter().any(was_nonassociative) => false,
            // What a conflict rejected before is lost now if the edit only hides that conflict.
            Acceptance::Rejected(_) => was_accepted || matches!(outcome(old, before, budget)?, Acceptance::Accepted),
            Acceptance::Accepted | Acceptance::Unknown => was_accepted,
        })
    };
    let mut lost = LostSentences { found: Vec::new(), tried: 0 };
    // From the cheapest source to the dearest. One that shows a loss spares the others.
    let sources: [&dyn Fn() -> Result<Vec<Input>, Stop>; 3] =
        [&|| Ok(suspects.to_vec()), &|| sentences(search, Family::Lr, concerned, edited), &|| {
            aimed_sentences(edited, [old, new], budget)
        }];
    for source in sources {
        for input in source()? {
            lost.tried += 1;
            if lost.found.len() < MOST_LOST && is_lost(&input)? {
                lost.found.push(input);
            }
        }
        if !lost.found.is_empty() {
            break;
        }
    }
    lost.found.sort_by_key(|input| input.tokens.len());
    Ok(lost)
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
    for before in sentences(search, Family::Ll, concerned, edited)? {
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
