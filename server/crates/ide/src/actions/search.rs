//! What the searches for fixes share: trying a candidate, and what is kept of one that works.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Family};
use gramlens_rewrite::repair::settings;
use rustc_hash::FxHashMap;

use super::allowance::Allowance;
use super::candidate::{Candidate, edits_between};
use super::check::Evidence;
use super::{lints, ll, lr, within_limits};
use crate::{Diagnostic, Document, TextEdit, words};

/// The order in which fixes are offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// It removes the cause.
    Cure,
    /// It refuses sentences on purpose.
    Strict,
    /// It leaves the conflict, and stops the warning.
    Acceptance,
}

pub struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
    pub standing: Standing,
    pub evidence: Option<Evidence>,
    pub result: Document,
}

pub struct Search<'a> {
    pub document: &'a Document,
    /// All that the document has.
    pub diagnostics: &'a [Diagnostic],
    pub budget: &'a Budget,
    pub allowance: &'a Allowance,
    /// Nobody chooses, so only the best cure is wanted, and `%expect` is left alone.
    pub is_unattended: bool,
}

/// The file after one candidate, or after several in a row.
pub struct Trial {
    pub document: Document,
    /// Of the file as it was; `None` after several candidates.
    edits: Option<Vec<TextEdit>>,
    /// For the name of each new rule, that of the written rule that it came out of.
    pub ancestors: FxHashMap<String, String>,
    title: String,
    caveats: Vec<String>,
}

impl Search<'_> {
    /// The best first.
    pub fn fixes(&self, diagnostic: &Diagnostic) -> Result<Vec<Fix>, Stop> {
        self.allowance.spend_on(self.document);
        let mut fixes = match (diagnostic.code, diagnostic.method) {
            (Code::ShiftReduce | Code::ReduceReduce, Some(method)) => lr::fixes(self, diagnostic, method)?,
            (Code::LeftRecursion | Code::PairwiseDisjointness | Code::FirstFollow, _) => ll::fixes(self, diagnostic)?,
            _ => lints::fixes(self, diagnostic)?,
        };
        // A strict fix is offered only as the alternative to a cure.
        if fixes.iter().all(|fix| fix.standing != Standing::Cure) {
            fixes.clear();
        }
        if !self.is_unattended {
            fixes.extend(self.acceptance(diagnostic)?);
        }
        fixes.sort_by_key(|fix| fix.standing);
        Ok(fixes)
    }

    /// Applies a candidate to the file, or to the result of an earlier one.
    pub fn attempt(
        &self,
        earlier: Option<&Trial>,
        candidate: &Candidate<'_>,
        family: Family,
    ) -> Result<Option<Trial>, Stop> {
        self.budget.spend(0)?;
        if self.allowance.is_spent() {
            return Ok(None);
        }
        let base = earlier.map_or(self.document, |earlier| &earlier.document);
        self.allowance.spend_on(base);
        let Some(rewritten) = candidate.rewritten(base, family) else { return Ok(None) };
        let document = base.with_text(TextEdit::apply(base.text(), &rewritten.edits).into());
        let mut trial = match earlier {
            None => Trial {
                document,
                edits: Some(rewritten.edits),
                ancestors: FxHashMap::default(),
                title: candidate.title.clone(),
                caveats: Vec::new(),
            },
            Some(earlier) => {
                let (initial, rest) = candidate.title.split_at(1);
                Trial {
                    document,
                    edits: None,
                    ancestors: earlier.ancestors.clone(),
                    title: format!("{}, then {}{rest}", earlier.title, initial.to_lowercase()),
                    caveats: earlier.caveats.clone(),
                }
            }
        };
        trial.caveats.extend(candidate.caveat.clone());
        for (fresh, parent) in rewritten.fresh {
            trial.ancestors.insert(fresh, trial.ancestors.get(&parent).cloned().unwrap_or(parent));
        }
        Ok(Some(trial))
    }

    /// A fix that removes expected conflicts would turn `%expect` into an error.
    pub fn lower_expectation(&self, trial: &mut Trial) -> Result<(), Stop> {
        let (source, expected) = (&trial.document.source, &trial.document.source.expectation);
        let Some(method) = trial.document.own_method().filter(|_| !self.is_unattended) else { return Ok(()) };
        let [shifts, reductions] =
            [expected.shift_reduce, expected.reduce_reduce].map(|it| it.map_or(0, |(count, _)| count));
        if shifts + reductions == 0 {
            return Ok(());
        }
        let Some(table) = within_limits(trial.document.view(Family::Lr).facts.lr_table(method, self.budget))? else {
            return Ok(());
        };
        let edits = settings::expect(
            source,
            shifts.min(table.shift_reduce_count()),
            reductions.min(table.reduce_reduce_count()),
        );
        if let Some(edits) = edits.filter(|edits| !edits.is_empty()) {
            trial.document = trial.document.with_text(TextEdit::apply(&source.text, &edits).into());
            trial.edits = None;
            trial.caveats.push("the number of expected conflicts is lowered".to_owned());
        }
        Ok(())
    }

    /// `removed` is the number of conflicts that the trial has fewer.
    pub fn fix(&self, trial: Trial, standing: Standing, removed: usize, evidence: Option<Evidence>) -> Fix {
        let gain = (removed > 0).then(|| format!("removes {}", words::count(removed, "conflict")));
        let remarks: Vec<String> = gain.into_iter().chain(trial.caveats).collect();
        let title = if remarks.is_empty() { trial.title } else { format!("{} ({})", trial.title, remarks.join("; ")) };
        let edits = trial.edits.unwrap_or_else(|| edits_between(self.document.text(), trial.document.text()));
        Fix { title, edits, standing, evidence, result: trial.document }
    }
}
