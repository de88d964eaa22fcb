//! What differs between two grammars: their causes of conflict, and their sentences.

mod languages;

use gramlens_analysis::{Budget, Stop};

pub use self::languages::{Difference, Languages, Side};
use gramlens_grammar::Severity;
use gramlens_ide::{CauseKey, Diagnostic, Document, Skipped, SkippedAnalysis, diagnostics};

pub struct Comparison {
    /// Diagnostics of the new file, and of the old one.
    pub came: Vec<Diagnostic>,
    pub went: Vec<Diagnostic>,
    pub languages: Languages,
    pub skipped: Vec<Skipped>,
}

impl Comparison {
    /// A sentence tells the two apart, or a cause that is a warning came or went.
    pub fn has_difference(&self) -> bool {
        self.languages.difference.is_some()
            || self.came.iter().chain(&self.went).any(|cause| cause.severity <= Severity::Warning)
    }
}

/// Sentences are listed up to `longest` tokens, as far as the new document's effort allows.
pub fn compare(old: &Document, new: &Document, longest: usize, budget: &Budget) -> Result<Comparison, Stop> {
    let (mut went, mut came, effort) = (conflicts(old, budget)?, conflicts(new, budget)?, new.options.effort);
    remove_pairs(&mut went, &mut came, CauseKey::is_same);
    remove_pairs(&mut went, &mut came, CauseKey::is_edited);
    let languages = Languages::of(old, new, longest, &budget.share(effort.for_compare()))?;
    let mut skipped = Vec::new();
    if let Some(length) = languages.alike_below.filter(|&length| length <= longest)
        && languages.difference.is_none()
        && effort.for_compare() > 0
    {
        let undone = format!("sentences of {length} to {longest} tokens were only sampled");
        skipped.push(Skipped::out_of_steps(SkippedAnalysis::Languages, &undone, effort));
    }
    Ok(Comparison { came, went, languages, skipped })
}

fn conflicts(document: &Document, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    Ok(diagnostics::unabridged(document, budget)?.into_iter().filter(Diagnostic::is_conflict).collect())
}

/// Takes from both lists each cause that has a partner in the other.
fn remove_pairs(old: &mut Vec<Diagnostic>, new: &mut Vec<Diagnostic>, are_partners: fn(CauseKey, CauseKey) -> bool) {
    old.retain(|one| {
        let is_partner = |other: &Diagnostic| match one.cause.zip(other.cause) {
            Some((one, other)) => are_partners(one, other),
            // The summary of those that are too many to list.
            None => (one.cause, one.code, one.conflicts) == (other.cause, other.code, other.conflicts),
        };
        new.iter().position(is_partner).map(|at| new.remove(at)).is_none()
    });
}
