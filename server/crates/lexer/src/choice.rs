//! Where a text may be one of several tokens, the parser takes whichever fits.

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::earley::{self, Lattice};
use gramlens_analysis::parse::{LrParser, Parser};
use gramlens_analysis::{Budget, Facts, Stop};
use gramlens_grammar::Symbol;
use smallvec::SmallVec;

/// Of the parsers that run side by side.
const MOST_THREADS: usize = 32;
/// Of the texts in a row that may be skipped.
const MOST_SKIPPED: usize = 16;

/// From the likeliest. `None` stands for skipping the text.
pub(crate) type Options = SmallVec<[Option<Symbol>; 2]>;

/// One for each text. `table` is that of a deterministic parser, if the grammar has one.
pub(crate) fn choose(
    all: &[Options],
    facts: &Facts,
    table: Option<&LrTable>,
    entry: usize,
    budget: &Budget,
) -> Result<Vec<Option<Symbol>>, Stop> {
    let mut chosen = Vec::from_iter(all.iter().map(|options| options[0]));
    match table {
        _ if all.iter().all(|options| options.len() == 1) => {}
        Some(table) => by_table(all, LrParser::new(table, entry), &mut chosen, budget)?,
        None => by_grammar(all, facts, entry, &mut chosen, budget)?,
    }
    Ok(chosen)
}

fn by_table(all: &[Options], parser: LrParser<'_>, chosen: &mut [Option<Symbol>], budget: &Budget) -> Result<(), Stop> {
    // Each decision has the one before it, and the index of its text. A thread has its last decision.
    let mut decisions: Vec<(Option<usize>, usize, Option<Symbol>)> = Vec::new();
    let (mut threads, mut next, mut best) = (vec![(parser, None)], Vec::<(LrParser<'_>, _)>::new(), None);
    for (index, options) in all.iter().enumerate() {
        for (parser, last) in threads.drain(..) {
            let fitting = Options::from_iter(
                options.iter().copied().filter(|it| it.is_none_or(|token| parser.choice(token).is_some())),
            );
            budget.spend(fitting.len().saturating_sub(1) * parser.states().len() / 16)?;
            for (mut parser, &option) in std::iter::repeat_n(parser, fitting.len()).zip(&fitting) {
                let is_read = option.map_or(Ok(true), |token| parser.read(token, budget))?;
                if is_read && next.len() < MOST_THREADS && next.iter().all(|(other, _)| !other.has_stack_of(&parser)) {
                    decisions.extend((options.len() > 1).then_some((last, index, option)));
                    next.push((parser, if options.len() > 1 { Some(decisions.len() - 1) } else { last }));
                }
            }
        }
        std::mem::swap(&mut threads, &mut next);
        let Some(first) = threads.first() else { break };
        best = first.1;
    }
    for (parser, last) in threads.iter().rev() {
        best = if parser.accepts(&[], budget)? { *last } else { best };
    }
    while let Some((before, index, option)) = best.map(|last| decisions[last]) {
        (chosen[index], best) = (option, before);
    }
    Ok(())
}

fn by_grammar(
    all: &[Options],
    facts: &Facts,
    entry: usize,
    chosen: &mut [Option<Symbol>],
    budget: &Budget,
) -> Result<(), Stop> {
    let mut lattice = Lattice::default();
    for (index, options) in all.iter().enumerate() {
        let skippable = all[index + 1..].iter().take(MOST_SKIPPED).take_while(|next| next.contains(&None)).count();
        lattice.push(
            options
                .iter()
                .flatten()
                .flat_map(|&token| (0..=skippable).map(move |skipped| (token, index + 1 + skipped))),
        );
    }
    let (tokens, reached) = earley::split(facts, entry, &lattice, budget)?;
    chosen[..reached].fill(None);
    tokens.into_iter().for_each(|(token, index)| chosen[index] = Some(token));
    Ok(())
}
