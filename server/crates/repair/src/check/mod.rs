//! What an edited file must pass before its edit is offered.

mod acceptance;
mod conflicts;
mod sentences;

use gramlens_analysis::Stop;
use gramlens_analysis::behaviour::{Conflicts, OLD, differ_only_in_conflicts};
use gramlens_analysis::lr::LrTable;
use gramlens_grammar::source::NameKind;
use gramlens_grammar::{Code, Family, Method};

pub use self::conflicts::{Ancestors, KnownConflicts, contested_cells, lasting_name};
pub use self::sentences::{LostSentences, keeps_ll_sentences, lost_lr_sentences};
use crate::compare::parsers::{Parsers, conflicts_of};
use crate::compare::wording;
use crate::search::{Search, Trial};
use gramlens_ide::refused_conflicts::refuses_conflicts;
use gramlens_ide::{Diagnostic, Document, diagnostics, summary};

/// Warnings that say that the generated parser would be wrong.
const GRAVE: [Code; 4] = [Code::NeverReduced, Code::ValueType, Code::BadReference, Code::BadDeclaration];

fn lr_conflicts(document: &Document, method: Method) -> Option<usize> {
    document.view(Family::Lr).facts.ready_lr_table(method).map(|table| table.conflict_count())
}

impl Search<'_> {
    /// Looks at the inputs that the old parser accepted without meeting a conflict. Gives whether it is proved that none
    /// changes, or else the first change in words.
    pub fn change_outside_conflicts(&self, trial: &Trial, tables: [&LrTable; 2]) -> Result<Result<bool, String>, Stop> {
        if differ_only_in_conflicts(tables) {
            return Ok(Ok(true));
        }
        let parsers = Parsers::new([self.document, &trial.document], tables);
        let comparison = parsers.comparison([Conflicts::Avoid, conflicts_of(&trial.document)], self.budget)?;
        let changes = comparison.changes(OLD, 1, self.budget)?;
        if changes.gave_up {
            return Err(Stop::OutOfSteps);
        }
        Ok(changes.found.first().map_or(Ok(changes.is_proved_same), |change| {
            let sentence = wording::shown(&wording::sentence(tables.map(LrTable::grammar), change));
            Err(format!("`{sentence}`, which met no conflict, is {}", wording::kind_in_words(change.kind)))
        }))
    }

    /// It has no new error, and under no method more conflicts. LL(1) counts only for a grammar that is LL(1).
    pub fn is_no_worse(&self, trial: &Trial) -> Result<bool, Stop> {
        let (old, new) = (self.document, &trial.document);
        let after = diagnostics::unabridged(new, self.budget)?;
        // While a name is undefined, these are not reported, so they are not new when they appear.
        let was_incomplete = old.source.names.iter().any(|name| name.kind == NameKind::Undefined);
        let was_hidden = |code| was_incomplete && matches!(code, Code::ExpectMismatch | Code::NeverReduced);
        let counts = |document: &Document, diagnostics: &[Diagnostic]| {
            let mut counts = [0; Code::ALL.len()];
            // Where every conflict is an error, fewer of them may have more causes.
            let is_counted = |it: &&Diagnostic| !(it.cause.is_some() && refuses_conflicts(document));
            let is_grave = |it: &&Diagnostic| diagnostics::is_error(document, it) || GRAVE.contains(&it.code);
            let grave = diagnostics.iter().filter(is_counted).filter(is_grave);
            grave.filter(|it| !was_hidden(it.code)).for_each(|it| counts[it.code as usize] += 1);
            counts
        };
        let has_grown = |method: Method| match method {
            Method::Ll1 => summary::is_ll1(old) && !summary::is_ll1(new),
            _ => lr_conflicts(old, method).zip(lr_conflicts(new, method)).is_some_and(|(before, after)| after > before),
        };
        Ok(counts(new, &after).iter().zip(counts(old, self.diagnostics)).all(|(&after, before)| after <= before)
            && !old.methods().into_iter().any(has_grown))
    }
}
