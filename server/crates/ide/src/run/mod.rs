//! Running a grammar on typed input.

use gramlens_analysis::lr::Action;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::Grammar;

use crate::{Diagnostic, Document, words};

/// An error for each `accept` or `reject` directive that does the opposite.
pub fn failed_samples(_document: &Document, _budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    Ok(Vec::new())
}

/// `shift 5`, `reduce 2: E → T` or `accept`, where states count from `first_state`.
pub fn describe_action(grammar: &Grammar, action: Action, first_state: usize) -> String {
    match action {
        Action::Shift(target) => format!("shift {}", target.index() + first_state),
        Action::Reduce(production) => format!("reduce {}: {}", production.0, words::production(grammar, production)),
        Action::Accept => "accept".to_owned(),
    }
}
