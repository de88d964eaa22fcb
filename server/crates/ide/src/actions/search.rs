//! What the searches for fixes share: trying a candidate, and what is kept of one that works.

use std::cell::Cell;

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Family, Method};
use gramlens_rewrite::repair::settings;
use rustc_hash::FxHashMap;

use super::candidate::{Candidate, edits_between};
use super::check::Evidence;
use super::{lints, ll, lr};
use crate::{Diagnostic, Document, TextEdit, summary, words};

/// The order in which fixes are offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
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

/// How much may still be analysed, in bytes of text and items of grammars. It counts no time, so that results repeat.
pub struct Allowance(Cell<usize>);

impl Allowance {
    /// What any analysis counts as, however small its grammar is.
    const LEAST_COST: usize = 1_000;

    /// About thirty analyses of PostgreSQL's grammar.
    pub fn for_request() -> Self {
        Self(Cell::new(1_000_000))
    }

    pub fn for_file() -> Self {
        Self(Cell::new(5_000_000))
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }

    fn spend(&self, cost: usize) {
        self.0.set(self.0.get().saturating_sub(cost));
    }

    /// For work beside the analysis, such as running sentences.
    pub fn spend_steps(&self, steps: u64) {
        const STEPS_PER_ITEM: u64 = 10;
        self.spend((steps / STEPS_PER_ITEM) as usize);
    }

    /// A small grammar can have a huge automaton. `None` is one that is past a limit.
    pub fn spend_on_table(&self, table: Option<&LrTable>) {
        self.spend(
            table.map_or(usize::MAX, |table| table.state_count() + table.conflicts().len() + table.settled().len()),
        );
    }

    fn spend_on(&self, document: &Document) {
        let cost = document.view(Family::Lr).grammar().item_count() + document.text().len() / 100;
        self.spend(cost.max(Self::LEAST_COST));
    }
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

/// Work that ends at a limit counts against the candidate. Only cancelling ends the search.
pub fn within_limits<T>(outcome: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match outcome {
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        outcome => Ok(outcome.ok()),
    }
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
        let mut trial = Trial {
            document,
            edits: earlier.is_none().then_some(rewritten.edits),
            ancestors: earlier.map(|earlier| earlier.ancestors.clone()).unwrap_or_default(),
            title: candidate.title.clone(),
            caveats: earlier
                .iter()
                .flat_map(|earlier| earlier.caveats.clone())
                .chain(candidate.caveat.clone())
                .collect(),
        };
        for (fresh, parent) in rewritten.fresh {
            trial.ancestors.insert(fresh, trial.ancestors.get(&parent).cloned().unwrap_or(parent));
        }
        if let Some(earlier) = earlier {
            let (first, rest) = candidate.title.split_at(1);
            trial.title = format!("{}, then {}{rest}", earlier.title, first.to_lowercase());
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

    /// Declares the conflicts as meant, or asks only about the family of parsers that the grammar fits.
    fn acceptance(&self, diagnostic: &Diagnostic) -> Result<Option<Fix>, Stop> {
        let candidate = match diagnostic.method {
            Some(method) if self.document.own_method().is_none() => self.other_family(method),
            _ if diagnostic.code == Code::ExpectMismatch => self.expectation(),
            method if method.is_some() && method == self.document.own_method() => self.expectation(),
            _ => None,
        };
        let Some(candidate) = candidate else { return Ok(None) };
        // The grammar stays the same, so this needs none of the allowance.
        let free = Search { allowance: &Allowance::for_request(), ..*self };
        let Some(trial) = free.attempt(None, &candidate, Family::Lr)? else { return Ok(None) };
        Ok(self.is_no_worse(&trial)?.then(|| self.fix(trial, Standing::Acceptance, 0, None)))
    }

    fn other_family(&self, reported: Method) -> Option<Candidate<'static>> {
        let document = self.document;
        let fits = |method: &Method| match method {
            Method::Ll1 => summary::is_ll1(document),
            _ => summary::lr_tables(document).all(|table| table.conflicts().is_empty()),
        };
        let other = document.methods().into_iter().filter(|&method| method != reported).find(fits)?;
        let title = format!("Report only {other}, which this grammar is");
        document
            .chosen_methods()
            .is_none()
            .then(|| Candidate::of_edits(title, settings::report_only(&document.source, &[other])))
    }

    fn expectation(&self) -> Option<Candidate<'static>> {
        let table = self.document.view(Family::Lr).facts.ready_lr_table(self.document.own_method()?)?;
        let (shifts, reductions) = (table.shift_reduce_count(), table.reduce_reduce_count());
        let edits = settings::expect(&self.document.source, shifts, reductions)?;
        let declarations = words::list(edits.iter().map(|edit| format!("`{}`", edit.text.trim())), "and", 2);
        let title = match shifts + reductions {
            0 => format!("Expect no conflicts, with {declarations}"),
            _ => format!("Accept the file's {} as meant, with {declarations}", words::lr_conflicts(shifts, reductions)),
        };
        Some(Candidate::of_edits(title, edits))
    }
}
