//! Findings, and the causes of conflict with their trees.

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Allowance, Budget, Effort, Stop};
use gramlens_grammar::{Family, Method};
use gramlens_ide::diagnostics;
use gramlens_ide::explain::{Explanation, explanations};
use gramlens_ide::{Diagnostic, Document};
use serde::Serialize;

use super::flat::{Place, place};
use super::input::InputWriter;
use crate::diagram;

const MOST_STATES_OF_A_CAUSE: usize = 12;

#[derive(Serialize)]
pub struct Finding {
    severity: &'static str,
    code: &'static str,
    message: String,
    place: Place,
}

#[derive(Serialize)]
pub struct Cause {
    #[serde(flatten)]
    finding: Finding,
    states: Vec<usize>,
    trees: Option<String>,
    sentence: Option<String>,
}

impl Finding {
    pub fn new(document: &Document, diagnostic: &Diagnostic) -> Self {
        let (severity, code) = (diagnostic.severity.name(), diagnostic.code.name());
        Self { severity, code, message: diagnostic.text(), place: place(document, diagnostic.span) }
    }
}

/// The first causes in text order, and the number of all.
pub fn of_lr(
    document: &Document,
    table: &LrTable,
    most: usize,
    allowance: Allowance,
    budget: &Budget,
) -> Result<(Vec<Cause>, usize), Stop> {
    let (grammar, writer) = (table.grammar(), InputWriter::new(document, Family::Lr, &document.vocabulary(Family::Lr)));
    let cause = |Explanation { group, finding, diagnostic }: &Explanation| {
        let mut states: Vec<usize> = group.conflicts.iter().map(|conflict| conflict.state.index()).collect();
        states.dedup();
        states.truncate(MOST_STATES_OF_A_CAUSE);
        let tokens = finding.counterexample.as_ref().map(|counterexample| counterexample.whole.trees[0].leaves());
        let sentence = tokens.and_then(|tokens| writer.text(tokens));
        Cause {
            finding: Finding::new(document, diagnostic),
            states,
            trees: diagram::conflict_svg(grammar, finding),
            sentence,
        }
    };
    let mut all = explanations(document, table, allowance, budget)?;
    if document.methods().contains(&table.method()) {
        gramlens_repair::advise(document, all.iter_mut().take(most).map(|one| &mut one.diagnostic), allowance, budget)?;
    }
    Ok((all.iter().take(most).map(cause).collect(), all.len()))
}

pub fn of_ll(document: &Document, effort: Effort, budget: &Budget) -> Result<Vec<Cause>, Stop> {
    let under_ll1 = super::under(document, Method::Ll1);
    let mut all = diagnostics::all(&under_ll1, effort, budget)?.diagnostics;
    gramlens_repair::advise(&under_ll1, all.iter_mut(), effort.for_check(), budget)?;
    let cause = |one| Cause { finding: Finding::new(document, one), states: Vec::new(), trees: None, sentence: None };
    Ok(all.iter().filter(|one| one.method == Some(Method::Ll1)).map(cause).collect())
}
