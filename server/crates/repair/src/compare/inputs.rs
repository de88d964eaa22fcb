//! What the two parsers make of the user's own files.

use gramlens_analysis::behaviour::{ChangeKind, Comparison, NEW, OLD};
use gramlens_analysis::effort::OUTPUT_STEPS;
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{Ending, LrParser, Parser};
use gramlens_analysis::{Budget, Stop, Tree};
use gramlens_grammar::Family;
use gramlens_ide::{Document, LineColumn, Lines};
use gramlens_lexer::{Reader, Typed};

use super::parsers::{Parsers, conflicts_of};
use super::wording::differing_phrases;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputOutcome {
    Same,
    Changed(ChangeKind),
    /// Neither parser accepts it, so it shows nothing.
    Invalid,
    /// It exceeds a limit of a run.
    TooLarge,
}

pub struct ComparedInput {
    pub path: String,
    pub outcome: InputOutcome,
    /// Of the syntax error, or of the first phrase that is grouped otherwise.
    pub place: Option<LineColumn>,
}

/// `inputs` are paths with their texts.
pub fn compare_inputs(
    documents: [&Document; 2],
    inputs: &[(String, String)],
    budget: &Budget,
) -> Result<Vec<ComparedInput>, Stop> {
    if inputs.is_empty() {
        return Ok(Vec::new());
    }
    let parsers = Parsers::of(documents, budget)?;
    let comparison = parsers.comparison(documents.map(conflicts_of), budget)?;
    let runner = Runner {
        parsers: &parsers,
        comparison,
        readers: [OLD, NEW].map(|side| documents[side].reader(Family::Lr, Some(parsers.tables[side]))),
    };
    let compared = |(path, text): &(String, String)| {
        let (outcome, offset) = match runner.compare(text, &budget.share(OUTPUT_STEPS)) {
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            result => result.unwrap_or((InputOutcome::TooLarge, None)),
        };
        let place = offset.map(|offset| Lines::new(text).position(text, offset));
        Ok(ComparedInput { path: path.clone(), outcome, place })
    };
    inputs.iter().map(compared).collect()
}

struct Runner<'a> {
    parsers: &'a Parsers<'a>,
    comparison: Comparison<'a>,
    readers: [Reader<'a>; 2],
}

impl Runner<'_> {
    /// The tokens, and the tree or else the offset of the syntax error.
    fn run<'t>(&self, side: usize, text: &'t str, budget: &Budget) -> Result<(Typed<'t>, Result<Tree, usize>), Stop> {
        let entry = self.parsers.entries[0][side];
        let typed = self.readers[side].read(text, entry, false, budget)?;
        let result = match LrParser::new(self.parsers.tables[side], entry).run(&typed.symbols(), budget)?.ending {
            Ending::Accepted(tree) if typed.unknown.is_none() => Ok(tree),
            ending => Err(typed.range_at(ending.failed_at().unwrap_or(typed.tokens.len())).start),
        };
        Ok((typed, result))
    }

    fn compare(&self, text: &str, budget: &Budget) -> Result<(InputOutcome, Option<usize>), Stop> {
        let ((old_tokens, old), (typed, new)) = (self.run(OLD, text, budget)?, self.run(NEW, text, budget)?);
        let regrouped = InputOutcome::Changed(ChangeKind::Regrouped);
        let split_otherwise = typed.tokens.iter().zip(&old_tokens.tokens).find(|(new, old)| new.range != old.range);
        Ok(match (old, new, split_otherwise) {
            (Err(_), Err(offset), _) => (InputOutcome::Invalid, Some(offset)),
            (Ok(_), Err(offset), _) => (InputOutcome::Changed(ChangeKind::Rejected), Some(offset)),
            (Err(offset), Ok(_), _) => (InputOutcome::Changed(ChangeKind::Accepted), Some(offset)),
            (Ok(_), Ok(_), Some((token, _))) => (regrouped, Some(token.range.start)),
            (Ok(old), Ok(new), None) if self.comparison.are_grouped_otherwise([&old, &new], budget)? => {
                let phrases = differing_phrases(self.parsers.tables.map(LrTable::grammar), [&old, &new]);
                (regrouped, phrases.iter().flatten().map(|&(start, ..)| typed.range_at(start).start).min())
            }
            (Ok(_), Ok(_), None) => (InputOutcome::Same, None),
        })
    }
}
