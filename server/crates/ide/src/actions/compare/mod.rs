//! What differs between two grammars: their causes of conflict, and their sentences.

mod languages;

use gramlens_analysis::{Budget, Stop};

pub use self::languages::{Difference, Languages, Side};
use super::diagnose;
use super::mend::is_conflict;
use crate::{Diagnostic, Document};

pub struct Comparison {
    /// Diagnostics of the new file, and of the old one.
    pub came: Vec<Diagnostic>,
    pub went: Vec<Diagnostic>,
    pub languages: Languages,
}

/// Sentences are listed up to `longest` tokens, as far as a fixed number of steps allows.
pub fn compare(old: &Document, new: &Document, longest: usize, budget: &Budget) -> Result<Comparison, Stop> {
    let (before, after) = (conflicts(old, budget)?, conflicts(new, budget)?);
    let languages = Languages::of(old, new, longest, budget)?;
    Ok(Comparison { came: unmatched(&after, &before), went: unmatched(&before, &after), languages })
}

fn conflicts(document: &Document, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    Ok(diagnose(document, budget)?.into_iter().filter(is_conflict).collect())
}

/// The title without its number of conflicts, which depends on the states and does not make a cause another one.
fn cause(diagnostic: &Diagnostic) -> &str {
    match diagnostic.title().rsplit_once(" (") {
        Some((cause, count)) if count.ends_with(')') && count.contains("conflict") => cause,
        _ => diagnostic.title(),
    }
}

/// Those of `own` that are left when each of `others` has taken away one with its cause.
fn unmatched(own: &[Diagnostic], others: &[Diagnostic]) -> Vec<Diagnostic> {
    let mut left = own.to_vec();
    for other in others {
        if let Some(at) = left.iter().position(|one| cause(one) == cause(other)) {
            left.remove(at);
        }
    }
    left
}
