//! Everything that is reported about a file.

mod choices;
mod end_of_stream;
mod expectation;
mod findings;
mod lanes;
mod lexer;
pub mod ll1;
mod ll1_counterexample;
mod lr;
mod names;
mod reading;
mod recursion;
mod refusals;
mod rules;
mod samples;
mod scoped;
mod useless;

use gramlens_analysis::explain::groups;
use gramlens_analysis::lr::{LrTable, Resolved};
use gramlens_analysis::{Allowance, Budget, Effort, Stop, is_worth_threads, side_by_side};
use gramlens_grammar::source::Evaluation;
use gramlens_grammar::{Code, Family, Method, Reporting, Severity};

pub use self::expectation::declared as expected_conflicts;
pub use self::findings::Checked;
pub(crate) use self::findings::MOST_OF_ONE_CODE;
use self::findings::{Extent, Findings};
pub use self::reading::reading_notes;
pub use self::refusals::{is_error, new_error, raise_refused};
pub(crate) use self::samples::failed_samples;
pub use self::scoped::useless_calls;
use crate::{Diagnostic, Document, Skipped, SkippedAnalysis, explain, summary};

/// All that `check` finds at this effort, but for the classes.
pub fn all(document: &Document, effort: Effort, budget: &Budget) -> Result<Checked, Stop> {
    gather(Findings::new(document, Extent::Shown), effort.for_check(), budget)
}

/// The same, while `other_work` runs on another core. The tables are built before that begins.
pub fn all_beside<T>(
    document: &Document,
    effort: Effort,
    budget: &Budget,
    other_work: impl FnOnce() -> T,
) -> Result<(Checked, T), Stop> {
    let mut findings = Findings::new(document, Extent::Shown);
    let has_grammar = beside_the_automaton(&mut findings, budget);
    for method in document.methods().into_iter().filter(|method| has_grammar && method.is_lr()) {
        let facts = &document.view_for(method).facts;
        // A failure is met again, and reported, where these are used.
        let _ = facts.lr_table(method, budget).and_then(|table| groups(facts, table, budget));
    }
    let is_long = effort > Effort::Quick && has_grammar && is_worth_threads(document.view(Family::Ll).grammar());
    let (checked, other) =
        side_by_side(is_long, || search(findings, has_grammar, effort.for_check(), budget), other_work);
    Ok((checked?, other))
}

/// The diagnostics with no search, and with far more of one code than are shown to a person.
pub fn unabridged(document: &Document, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    Ok(gather(Findings::new(document, Extent::Unabridged), Effort::Quick.for_check(), budget)?.diagnostics)
}

/// As many as [`unabridged`], and no conflict is played down by `allow` or `%expect`.
pub fn unsilenced(document: &Document, allowance: Allowance, budget: &Budget) -> Result<Checked, Stop> {
    gather(Findings::new(document, Extent::Unsilenced), allowance, budget)
}

/// Those of one table through some of its decisions, without those that the file allows.
pub fn lost_sentences(
    document: &Document,
    table: &LrTable,
    is_wanted: &dyn Fn(&Resolved) -> bool,
    allowance: Allowance,
    budget: &Budget,
) -> Result<Checked, Stop> {
    let mut findings = Findings::new(document, Extent::Unabridged);
    if !findings.is_silenced(Code::LostSentence) {
        let lost = explain::lost_sentences(document, table, Some(is_wanted), allowance, budget, &mut findings.skipped)?;
        lost.into_iter().for_each(|one| findings.add(one.diagnostic));
    }
    Ok(findings.finish())
}

fn gather(mut findings: Findings<'_>, allowance: Allowance, budget: &Budget) -> Result<Checked, Stop> {
    let has_grammar = beside_the_automaton(&mut findings, budget);
    search(findings, has_grammar, allowance, budget)
}

fn search(
    mut findings: Findings<'_>,
    has_grammar: bool,
    allowance: Allowance,
    budget: &Budget,
) -> Result<Checked, Stop> {
    if has_grammar {
        report_conflicts(&mut findings, allowance, budget)?;
    }
    if findings.extent == Extent::Shown {
        lexer::hidden_rules(&mut findings, allowance.lexer_rules, budget)?;
    }
    Ok(findings.finish())
}

/// [`report_without_automaton`], for a large grammar on a second core while this one builds the first LR table.
fn beside_the_automaton(findings: &mut Findings<'_>, budget: &Budget) -> bool {
    const FEWEST_ITEMS_FOR_A_THREAD: usize = 4_000;
    let document = findings.document;
    let is_worth_it = |&method: &Method| {
        let facts = &document.view_for(method).facts;
        facts.grammar.item_count() >= FEWEST_ITEMS_FOR_A_THREAD && facts.ready_lr_table(method).is_none()
    };
    let Some(method) = document.methods().into_iter().find(|method| method.is_lr()).filter(is_worth_it) else {
        return report_without_automaton(findings);
    };
    let facts = &document.view_for(method).facts;
    let other_work = || {
        // The lookaheads need these.
        facts.sets();
        report_without_automaton(findings)
    };
    // A failure is met again, and reported, where the table is used.
    side_by_side(true, other_work, || facts.lr_table(method, budget)).0
}

/// The part of [`all`] that concerns no method's conflicts.
pub fn without_automaton(document: &Document) -> Vec<Diagnostic> {
    let mut findings = Findings::new(document, Extent::Shown);
    report_without_automaton(&mut findings);
    findings.finish().diagnostics
}

/// Returns whether there is a grammar to analyse.
fn report_without_automaton(findings: &mut Findings<'_>) -> bool {
    let document = findings.document;
    if rules::is_not_begun(document) {
        return false;
    }
    let origins = &document.view(Family::Ll).origins;
    let inlining = document.methods().iter().any(|method| method.is_lr()).then(|| &document.view(Family::Lr).origins);
    let of_lowering = inlining.filter(|lr| !lr.problems.is_empty()).unwrap_or(origins);
    for problem in document.source.problems.iter().chain(&of_lowering.problems) {
        findings.add(Diagnostic::new(problem.code, problem.severity, problem.span, &problem.message));
    }
    names::undefined(findings);
    if findings.extent == Extent::Shown {
        lexer::mismatches(findings);
    }
    if document.source.evaluation == Evaluation::Unsupported {
        let reason = "the script could not be run, so nothing in the grammar was checked";
        findings.skipped.push(Skipped::new(SkippedAnalysis::Conflicts, reason));
        return false;
    } else if origins.is_placeholder {
        rules::none_at_all(findings);
        return false;
    }
    names::reading_hints(findings);
    if document.source.conventions.reporting == Reporting::RefusedRecursion {
        recursion::unsupported(findings);
    }
    if !document.methods().is_empty() {
        names::unused_tokens(findings);
        useless::report(findings);
        // tree-sitter takes equal alternatives for one.
        if document.source.disambiguation.is_none() {
            rules::duplicates(findings);
        }
        refusals::empty_sentence_only(findings);
        if document.source.conventions.refusals.cycles {
            refusals::cycles(findings)
        } else if document.source.problems.iter().all(|problem| problem.code != Code::Cycle) {
            recursion::cycles(findings)
        }
    }
    true
}

fn report_conflicts(findings: &mut Findings<'_>, allowance: Allowance, budget: &Budget) -> Result<(), Stop> {
    let document = findings.document;
    let methods = document.methods();
    let allowance = allowance.for_one_of(methods.iter().filter(|method| method.is_lr()).count());
    // With no method chosen, one family that fits is enough.
    let either_will_do = document.chosen_methods().is_none() && methods.len() > 1;
    let severity = |other_family_fits: bool| match other_family_fits {
        _ if document.source.conventions.over_characters => Severity::Hint,
        true => Severity::Information,
        false => Severity::Warning,
    };
    for &method in methods.iter().filter(|method| method.is_lr()) {
        lr::report(findings, method, severity(either_will_do && summary::is_ll1(document)), allowance, budget)?;
    }
    lanes::report(findings, budget)?;
    if methods.contains(&Method::Ll1) {
        let is_lr = either_will_do && summary::lr_tables(document).any(|table| table.conflicts().is_empty());
        ll1::report(findings, severity(is_lr), allowance, budget)?;
    }
    let samples = failed_samples(document, budget)?;
    samples.diagnostics.into_iter().for_each(|sample| findings.add(sample));
    findings.skipped.extend(samples.skipped);
    budget.spend(0)
}
