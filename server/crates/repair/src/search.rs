//! What the searches for fixes share: trying a candidate, and what is kept of one that works.

use std::cell::Cell;

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Family, TextEdit};
use gramlens_ide::{Diagnostic, Document, words};
use gramlens_rewrite::repair::settings;
use rustc_hash::FxHashMap;

use crate::candidate::{Candidate, IfUnsafe};
use crate::diff::edits_between;
use crate::operation;

/// Reading, lowering and rewriting count no steps of their own. These rates make them cost what a search of the same
/// time does.
const STEPS_PER_DOCUMENT: usize = 2_000;
const BYTES_PER_STEP: usize = 2;
const STEPS_PER_ITEM: usize = 20;
const STEPS_PER_SYMBOL_WRITTEN: usize = 10;
/// Nobody wants to maintain a result that is larger than so many times the file, and so many bytes.
const MOST_GROWTH: usize = 3;
const SPARE_BYTES: usize = 400;

/// The order in which fixes are offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FixKind {
    Safe,
    /// It removes the cause, and changes or hides more than that.
    Unsafe,
    /// It leaves the conflict, and stops the warning.
    Silences,
}

/// What shows that a fix is safe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    Tested {
        /// That every input outside the conflicts keeps its tree; `None` for an LL(1) parser, whose trees must change.
        is_proved: Option<bool>,
        /// How many sentences of the old grammar the new parser was run on.
        sentences: usize,
    },
    /// The conflicts are resolved as an older version declared, and inputs outside them keep their trees.
    OldDeclarations { is_proved: bool },
    /// The result has the rules and the precedence of an older version.
    OldGrammar,
}

pub struct Fix {
    pub kind: FixKind,
    pub edits: Vec<TextEdit>,
    pub evidence: Option<Evidence>,
    /// How many conflicts the result has fewer.
    pub removed: usize,
    pub trial: Trial,
}

impl Fix {
    pub fn title(&self) -> String {
        let gain = (self.removed > 0).then(|| format!("removes {}", words::count(self.removed, "conflict")));
        let hazard = self.trial.hazard.as_ref().map(|hazard| format!("not safe: {hazard}"));
        match gain.iter().chain(&self.trial.caveats).chain(&hazard).map(String::as_str).collect::<Vec<_>>().join("; ") {
            remarks if remarks.is_empty() => self.trial.title.clone(),
            remarks => format!("{} ({remarks})", self.trial.title),
        }
    }
}

pub struct Search<'a> {
    pub document: &'a Document,
    /// All that the document has.
    pub diagnostics: &'a [Diagnostic],
    pub budget: &'a Budget,
    /// Nobody chooses, so only the best fix is wanted, and `%expect` is left alone.
    pub is_unattended: bool,
    /// A candidate was dropped because its check did not come to an end.
    pub has_given_up: Cell<bool>,
    /// A candidate was dropped for the size of its result.
    pub has_outgrown: Cell<bool>,
}

/// The file after one candidate, or after several in a row.
pub struct Trial {
    pub document: Document,
    /// Of the file as it was; `None` after several candidates.
    edits: Option<Vec<TextEdit>>,
    /// For the name of each new rule, that of the written rule that it came out of.
    pub ancestors: FxHashMap<String, String>,
    pub title: String,
    pub means: Option<&'static str>,
    pub caveats: Vec<String>,
    /// Why it is not safe.
    pub hazard: Option<String>,
    pub if_unsafe: IfUnsafe,
}

/// For a title within a sentence.
pub fn uncapitalised(title: &str) -> String {
    let (initial, rest) = title.split_at(title.ceil_char_boundary(1));
    initial.to_lowercase() + rest
}

/// The work of reading and lowering a document once.
pub fn cost_of(document: &Document) -> usize {
    let items = document.view(Family::Lr).grammar().item_count();
    STEPS_PER_DOCUMENT + document.text().len() / BYTES_PER_STEP + items * STEPS_PER_ITEM
}

impl<'a> Search<'a> {
    pub fn new(document: &'a Document, diagnostics: &'a [Diagnostic], is_unattended: bool, budget: &'a Budget) -> Self {
        Self {
            document,
            diagnostics,
            budget,
            is_unattended,
            has_given_up: Cell::new(false),
            has_outgrown: Cell::new(false),
        }
    }

    /// `None` for a part of the search that ended at a limit or at the end of its own share.
    pub fn finished<T>(&self, result: Result<T, Stop>) -> Result<Option<T>, Stop> {
        match result {
            Err(Stop::Cancelled) => Err(Stop::Cancelled),
            result => Ok(result.inspect_err(|_| self.has_given_up.set(true)).ok()),
        }
    }

    /// Applies a candidate to the file, or to the result of an earlier one. `None` if that changes nothing.
    pub fn attempt(
        &self,
        earlier: Option<&Trial>,
        candidate: &Candidate,
        family: Family,
    ) -> Result<Option<Trial>, Stop> {
        if self.is_unattended && candidate.hazard.is_some() {
            return Ok(None);
        }
        let base = earlier.map_or(self.document, |earlier| &earlier.document);
        self.budget.spend(cost_of(base))?;
        let (rewritten, written) = operation::apply(&candidate.operations, base, family);
        self.budget.spend(written * STEPS_PER_SYMBOL_WRITTEN)?;
        let Some((rewritten, read)) = rewritten.ok().filter(|(rewritten, _)| !rewritten.edits.is_empty()) else {
            return Ok(None);
        };
        let text = TextEdit::apply(base.text(), &rewritten.edits);
        if text.len() > MOST_GROWTH * self.document.text().len() + SPARE_BYTES {
            self.has_outgrown.set(true);
            return Ok(None);
        }
        let document = read.unwrap_or_else(|| base.with_text(text.into()));
        self.budget.spend(cost_of(&document))?;
        let mut trial = match earlier {
            None => Trial {
                document,
                edits: Some(rewritten.edits),
                ancestors: FxHashMap::default(),
                title: candidate.title.clone(),
                means: candidate.means,
                caveats: Vec::new(),
                hazard: candidate.hazard.clone(),
                if_unsafe: candidate.if_unsafe,
            },
            Some(earlier) => Trial {
                document,
                edits: None,
                ancestors: earlier.ancestors.clone(),
                title: format!("{}, then {}", earlier.title, uncapitalised(&candidate.title)),
                means: candidate.means,
                caveats: earlier.caveats.clone(),
                hazard: earlier.hazard.clone().or(candidate.hazard.clone()),
                if_unsafe: if earlier.hazard.is_some() { candidate.if_unsafe } else { IfUnsafe::Drop },
            },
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
        let Some(table) = self.finished(trial.document.view(Family::Lr).facts.lr_table(method, self.budget))? else {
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

    pub fn fix(&self, mut trial: Trial, kind: FixKind, removed: usize, evidence: Option<Evidence>) -> Fix {
        let edits = trial.edits.take().unwrap_or_else(|| edits_between(self.document.text(), trial.document.text()));
        Fix { kind, edits, evidence, removed, trial }
    }
}
