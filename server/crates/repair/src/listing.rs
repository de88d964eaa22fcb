//! Every cause of conflict with all its fixes, what each changes, and why a cause has no safe one.

use gramlens_analysis::explain::Verdict;
use gramlens_analysis::{Budget, Effort, Stop};
use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, Document, Skipped, SkippedAnalysis, diagnostics, explain, words};

use crate::blame::Baseline;
use crate::compare::{self, Change, MOST_CHANGES};
use crate::fixes::{Fixes, fixes};
use crate::search::{Evidence, FixKind};
use crate::targets::{Target, targets};

/// A cause may take so many times its even share of the steps that are left.
const SHARES: u64 = 3;

pub struct ListedFix {
    /// The numbers of the cause and of the fix, as in `2.1`.
    pub id: String,
    pub title: String,
    pub is_safe: bool,
    pub evidence: Option<Evidence>,
    /// From the parser before it to the one after it.
    pub changes: Vec<Change>,
    pub result: Document,
}

pub struct ListedCause {
    pub diagnostic: Diagnostic,
    pub fixes: Vec<ListedFix>,
    /// Why none of them is safe.
    pub reason: Option<String>,
}

pub struct Listing {
    /// In text order.
    pub causes: Vec<ListedCause>,
    pub skipped: Vec<Skipped>,
}

/// Those that the file expects, and those of a grammar over characters, are listed too, since the user may want to be rid of them.
fn is_listed(document: &Document, diagnostic: &Diagnostic) -> bool {
    let is_expected = diagnostic.method.is_some() && diagnostic.method == document.own_method();
    let is_played_down = is_expected || document.source.conventions.over_characters;
    diagnostic.cause.is_some() && (diagnostic.severity <= Severity::Warning || is_played_down)
}

/// With a baseline, only the causes of new conflicts are listed.
pub fn list_fixes(document: &Document, baseline: Option<&Baseline>, budget: &Budget) -> Result<Listing, Stop> {
    let (all, effort) = (diagnostics::unabridged(document, budget)?, document.options.effort);
    let mut listed = targets(document, &all, baseline, budget)?;
    listed.retain(|it| is_listed(document, &it.diagnostic));
    listed.sort_by_key(|it| it.shown_as.1);
    let [searching, comparing] = [(); 2].map(|()| budget.share(effort.for_list()));
    let (mut causes, mut unsearched, mut uncompared) = (Vec::new(), 0, 0);
    for (index, target @ Target { diagnostic, .. }) in listed.iter().enumerate() {
        let share =
            |of: &Budget| of.share((SHARES * of.steps_left() / (listed.len() - index) as u64).min(effort.for_fix()));
        let found = fixes(document, &all, target, false, &share(&searching))?;
        unsearched += usize::from(found.gave_up);
        let reason = if found.has_safe() { None } else { Some(reason(document, diagnostic, &found, budget)?) };
        let mut fixes = Vec::new();
        for (position, fix) in found.all.into_iter().enumerate() {
            let (id, title, result) = (format!("{}.{}", index + 1, position + 1), fix.title(), fix.trial.document);
            let behaviour = compare::behaviour([document, &result], MOST_CHANGES, &share(&comparing))?;
            uncompared += usize::from(behaviour.gave_up);
            let (is_safe, evidence, changes) = (fix.kind == FixKind::Safe, fix.evidence, behaviour.changes);
            fixes.push(ListedFix { id, title, is_safe, evidence, changes, result });
        }
        let diagnostic = Diagnostic { span: target.shown_as.1, ..diagnostic.clone() };
        causes.push(ListedCause { diagnostic, fixes, reason });
    }
    let undone = [
        (
            SkippedAnalysis::Fixes,
            unsearched,
            format!("{} may have a fix that was not found", words::count(unsearched, "cause")),
        ),
        (SkippedAnalysis::Parsers, uncompared, format!("{uncompared} of the fixes may change more than is listed")),
    ];
    let undone = undone.into_iter().filter(|&(_, count, _)| count > 0);
    Ok(Listing {
        causes,
        skipped: undone.map(|(analysis, _, undone)| Skipped::out_of_steps(analysis, &undone, effort)).collect(),
    })
}

fn reason(document: &Document, diagnostic: &Diagnostic, found: &Fixes, budget: &Budget) -> Result<String, Stop> {
    let why = match found.all.first().and_then(|fix| fix.trial.hazard.as_ref()) {
        _ if found.gave_up => "The search ran out of steps before it found a safe fix.".to_owned(),
        Some(hazard) => format!("No edit that was tried is safe: with the best, {hazard}."),
        None if found.has_outgrown => {
            "The rewrite that might remove it would make the file several times as long.".to_owned()
        }
        None => "No edit that was tried removes it without a new conflict or a lost sentence.".to_owned(),
    };
    let table =
        diagnostic.method.filter(|method| method.is_lr()).and_then(|it| document.view_for(it).facts.ready_lr_table(it));
    let Some(table) = table else {
        return Ok(diagnostic.message.lines().skip(1).fold(why, |so_far, line| format!("{so_far}\n{line}")));
    };
    let explanations = explain::explanations(document, table, Effort::Normal.for_check(), budget)?;
    let finding = explanations.iter().find(|it| it.diagnostic.cause == diagnostic.cause).map(|it| &it.finding);
    let Some((finding, (input, [one, other]))) =
        finding.and_then(|it| Some((it, explain::readings(document, table, it)?)))
    else {
        return Ok(why);
    };
    let choice = match finding.verdict {
        Verdict::Ambiguous => format!("The grammar is ambiguous, so choose which reading of `{input}` you mean"),
        _ => format!("At `{input}` the parser cannot tell two readings apart, so change the syntax of one of them"),
    };
    Ok(format!("{why} {choice}:\n  {one}\n  {other}"))
}
