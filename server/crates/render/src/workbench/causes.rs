//! The causes of conflict, each with its picture and an input to run.

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Family, Grammar, Method, Symbol};
use gramlens_ide::explain::{Explanation, explanations, marks_of_choices};
use gramlens_ide::{Diagnostic, Document};
use serde::Serialize;

use super::example::Example;
use super::finding::{self, Finding};
use super::input::InputWriter;
use super::limits::{Bounds, PageLimits};
use crate::diagram::{self, Readings};

const MOST_STATES_OF_A_CAUSE: usize = 12;

#[derive(Serialize)]
pub struct Cause {
    #[serde(flatten)]
    finding: Finding,
    states: Vec<usize>,
    picture: Option<Picture>,
    example: Option<Example>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Picture {
    /// As `diagram --conflict` takes it.
    number: usize,
    before: Vec<String>,
    /// The lookahead, or what begins with it, and the rest as far as both readings have it.
    after: Vec<String>,
    is_ambiguous: bool,
    readings: [Reading; 2],
}

#[derive(Serialize)]
struct Reading {
    choice: String,
    /// Says that the parser takes it.
    mark: Option<String>,
    tree: String,
}

impl Picture {
    fn new(grammar: &Grammar, number: usize, readings: Readings, marks: [Option<String>; 2]) -> Option<Self> {
        let derivations = &readings.derivations;
        let shared = Vec::from_iter(derivations.trees[0].leaves().take(derivations.parting().unwrap_or(usize::MAX)));
        let (before, after) = shared.split_at(derivations.point);
        let names = |symbols: &[Symbol]| {
            symbols.iter().filter(|&&it| !grammar.is_hidden(it)).map(|&it| grammar.name(it).to_owned()).collect()
        };
        let reading = |side: usize| {
            let tree = diagram::reading_svg(grammar, &readings, side)?;
            Some(Reading { choice: readings.choices[side].clone(), mark: marks[side].clone(), tree })
        };
        Some(Self {
            number,
            before: names(before),
            after: names(if after.is_empty() { std::slice::from_ref(&readings.token) } else { after }),
            is_ambiguous: readings.is_ambiguous,
            readings: [reading(0)?, reading(1)?],
        })
    }
}

/// Those that are listed, in text order, and the number of all. Of a method that `check` reports on, just its are listed.
pub fn of_lr(
    document: &Document,
    table: &LrTable,
    limits: &PageLimits<'_>,
    Bounds { most_causes, searches, .. }: Bounds,
    budget: &Budget,
) -> Result<(Vec<Cause>, usize), Stop> {
    if table.conflicts().is_empty() {
        return Ok((Vec::new(), 0));
    }
    let (grammar, writer) = (table.grammar(), InputWriter::new(document, Family::Lr, limits.is_live));
    let checked = limits.checked(document, table.method());
    let cause = |(Explanation { group, finding, diagnostic }, number): (&Explanation, usize)| {
        let diagnostic =
            checked.map_or(Some(diagnostic), |all| all.iter().find(|it| it.in_table == diagnostic.in_table))?;
        let mut states: Vec<usize> = group.conflicts.iter().map(|conflict| conflict.state.index()).collect();
        states.dedup();
        states.truncate(MOST_STATES_OF_A_CAUSE);
        let marks = marks_of_choices(document, table, &finding.conflict);
        Some(Cause {
            finding: Finding::new(document, diagnostic),
            states,
            picture: Readings::of_lr(grammar, finding).and_then(|it| Picture::new(grammar, number, it, marks)),
            example: Example::of_lr(table, &writer, finding),
        })
    };
    let all = explanations(document, table, searches, budget)?;
    Ok((all.iter().zip(1..).filter_map(cause).take(most_causes).collect(), all.len()))
}

pub fn of_ll(document: &Document, limits: &PageLimits<'_>, budget: &Budget) -> Result<Vec<Cause>, Stop> {
    let own;
    let all = match limits.checked(document, Method::Ll1) {
        Some(checked) => checked,
        None => {
            own = finding::check(&super::under(document, Method::Ll1), limits.effort, budget)?.diagnostics;
            &own
        }
    };
    let (facts, writer) = (&*document.view(Family::Ll).facts, InputWriter::new(document, Family::Ll, limits.is_live));
    let (grammar, mut number) = (&*facts.grammar, 0);
    let cause = |diagnostic: &Diagnostic| {
        let counterexample = diagnostic.counterexample.as_deref();
        let picture = counterexample.and_then(|it| {
            number += 1;
            Picture::new(grammar, number, Readings::of_ll(grammar, it)?, [None, None])
        });
        let example = counterexample.and_then(|it| Example::of_ll(facts, &writer, it));
        Cause { finding: Finding::new(document, diagnostic), states: Vec::new(), picture, example }
    };
    Ok(all.iter().filter(|one| one.method == Some(Method::Ll1)).map(cause).collect())
}
