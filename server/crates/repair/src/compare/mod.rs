//! What differs between two grammars: their causes of conflict, their sentences, and what their parsers do.

mod inputs;
mod languages;
pub(crate) mod parsers;
pub mod wording;

pub use gramlens_analysis::behaviour::{Change, ChangeKind};
use gramlens_analysis::{Budget, Effort, Stop};
use gramlens_grammar::Severity;
use gramlens_ide::{CauseKey, Diagnostic, Document, Skipped, SkippedAnalysis, diagnostics};

pub use self::inputs::{ComparedInput, InputOutcome};
pub use self::languages::{Difference, Languages, Side};
pub use self::parsers::{Behaviour, Verdict, behaviour};

/// Sentences are listed up to so many tokens, unless the user asks for another length.
pub const LONGEST_LISTED: u16 = 20;
pub(crate) const MOST_CHANGES: usize = 100;

/// What makes a comparison fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailOn {
    /// A sentence tells the two apart, or a cause that is a warning came or went.
    Language,
    /// That, or the parsers differ.
    Behaviour,
    /// A conflict is new, or an input is now rejected or grouped otherwise.
    Worse,
}

impl FailOn {
    pub const ALL: [Self; 3] = [Self::Language, Self::Behaviour, Self::Worse];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Language => "language",
            Self::Behaviour => "behaviour",
            Self::Worse => "worse",
        }
    }
}

pub struct Comparison {
    /// Diagnostics of the new file, and of the old one.
    pub came: Vec<Diagnostic>,
    pub went: Vec<Diagnostic>,
    /// Also one that the file expects, or that belongs to a cause which it had.
    has_new_conflict: bool,
    pub languages: Languages,
    pub behaviour: Behaviour,
    pub inputs: Vec<ComparedInput>,
    pub skipped: Vec<Skipped>,
}

impl Comparison {
    pub fn fails(&self, on: FailOn) -> bool {
        let of_inputs = self
            .inputs
            .iter()
            .filter_map(|it| if let InputOutcome::Changed(kind) = it.outcome { Some(kind) } else { None });
        let mut kinds = self.behaviour.changes.iter().map(|change| change.kind).chain(of_inputs);
        match on {
            FailOn::Language => {
                self.languages.difference.is_some()
                    || self.came.iter().chain(&self.went).any(|cause| cause.severity <= Severity::Warning)
            }
            FailOn::Behaviour => self.fails(FailOn::Language) || kinds.next().is_some(),
            FailOn::Worse => self.has_new_conflict || kinds.any(|kind| kind != ChangeKind::Accepted),
        }
    }
}

/// Sentences are listed up to `longest` tokens, as far as the new document's effort allows. `inputs` are paths with
/// their texts.
pub fn compare(
    old: &Document,
    new: &Document,
    longest: usize,
    inputs: &[(String, String)],
    budget: &Budget,
) -> Result<Comparison, Stop> {
    let (mut went, mut came, effort) = (conflicts(old, budget)?, conflicts(new, budget)?, new.options.effort);
    let counts =
        |it: &&Diagnostic| it.severity <= Severity::Warning || it.method.is_some() && it.method == new.own_method();
    let [before, after] = [&went, &came].map(|all| all.iter().filter(counts).map(|it| it.conflicts).sum::<usize>());
    remove_pairs(&mut went, &mut came, CauseKey::is_same);
    remove_pairs(&mut went, &mut came, CauseKey::is_edited);

    let mut behaviour = behaviour([old, new], MOST_CHANGES, &budget.share(effort.for_parsers()))?;
    // Renaming a rule gives its causes other keys, and the parser no other conflict.
    let is_renamed = behaviour.have_same_rules && behaviour.verdict == Verdict::Same;
    let has_new_conflict = after > before || !is_renamed && came.iter().any(|it| counts(&it));
    let languages =
        Languages::of([old, new], longest, behaviour.have_same_rules, &budget.share(effort.for_languages()))?;
    let mut skipped = Vec::new();
    if effort == Effort::Quick {
        behaviour.verdict = Verdict::Undecided("The effort is `quick`, so they were not compared.".to_owned());
    } else {
        if let Some(length) =
            languages.alike_below.filter(|&length| length <= longest && languages.difference.is_none())
        {
            let undone = format!("sentences of {length} to {longest} tokens were only sampled");
            skipped.push(Skipped::out_of_steps(SkippedAnalysis::Languages, &undone, effort));
        }
        let undone = "the parsers may differ in more ways than are listed";
        skipped.extend(behaviour.gave_up.then(|| Skipped::out_of_steps(SkippedAnalysis::Parsers, undone, effort)));
    }
    let inputs = inputs::compare_inputs([old, new], inputs, budget)?;
    Ok(Comparison { came, went, has_new_conflict, languages, behaviour, inputs, skipped })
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
