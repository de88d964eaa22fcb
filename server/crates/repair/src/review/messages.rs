//! The messages of the guilty edits, each with its counterexample and its fix.

use gramlens_analysis::{Allowance, Budget, Effort, Stop};
use gramlens_grammar::Code;
use gramlens_ide::{Diagnostic, Skipped, SkippedAnalysis};

use crate::advice::{advise, help};
use crate::blame::{Change, Culprit, Message, count};
use crate::restoration::Restoration;
use crate::search::Search;

/// So many guilty edits get a counterexample and a fix.
const MOST_SEARCHED: usize = 20;

/// One for each culprit. `all` are the new version's diagnostics.
pub fn messages(
    change: &Change<'_>,
    culprits: &[Culprit],
    all: &[Diagnostic],
    allowance: Allowance,
    budget: &Budget,
    skipped: &mut Vec<Skipped>,
) -> Result<Vec<Diagnostic>, Stop> {
    let (document, share) = (change.document(), allowance.for_one_of(culprits.len().min(MOST_SEARCHED)));
    let (mut messages, mut unadvised) = (Vec::new(), Vec::new());
    let advice = budget.share(allowance.advice);
    for (index, culprit) in culprits.iter().enumerate() {
        let own = if index < MOST_SEARCHED { share } else { Effort::Quick.for_check() };
        let Message { mut diagnostic, shown } = change.message(culprit, own, budget, skipped)?;
        let unreduced = all.iter().filter(|it| it.code == Code::NeverReduced && culprit.overrules(document, it));
        unreduced.for_each(|finding| diagnostic.add_note(finding.title()));
        match restoring_help(change, culprit, all, &advice)? {
            help @ Some(_) => diagnostic.help = help,
            None => unadvised.push((index, Diagnostic { help: None, ..culprit.causes[shown].diagnostic.clone() })),
        }
        messages.push(diagnostic);
    }
    advise(document, unadvised.iter_mut().map(|(_, cause)| cause), allowance, &advice)?;
    for (index, cause) in unadvised {
        let is_one_of_several =
            culprits[index].causes.iter().filter(|it| it.diagnostic.method == cause.method).count() > 1;
        let help = cause.help.or(messages[index].help.take());
        messages[index].help =
            help.map(|help| if is_one_of_several { format!("(for this cause) {help}") } else { help });
    }
    if culprits.len() > MOST_SEARCHED && allowance.lr_conflicts > 0 {
        let reason = format!("only the first {MOST_SEARCHED} of the edits that bring conflicts get a counterexample");
        skipped.push(Skipped::new(SkippedAnalysis::Counterexamples, reason));
    }
    skipped.dedup();
    Ok(messages)
}

fn restoring_help(
    change: &Change<'_>,
    culprit: &Culprit,
    all: &[Diagnostic],
    budget: &Budget,
) -> Result<Option<String>, Stop> {
    let Some(candidate) = culprit.restoration.clone() else { return Ok(None) };
    let search = Search::new(change.document(), all, false, budget);
    let restored = search.finished(Restoration { baseline: change.baseline, candidate }.attempt(&search))?.flatten();
    Ok(restored.map(|it| help(change.document(), &it.trial, count(culprit.conflicts()))))
}
