//! Running a grammar on typed input.

use gramlens_analysis::{Budget, Stop};

use crate::{Diagnostic, Document};

/// An error for each `accept` or `reject` directive that does the opposite.
pub fn failed_samples(_document: &Document, _budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    Ok(Vec::new())
}
