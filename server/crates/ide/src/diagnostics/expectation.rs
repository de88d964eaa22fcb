//! `%expect`: the conflicts that the author declared, against those that there are.

use gramlens_analysis::lr::{Conflict, LrTable};
use gramlens_grammar::{Code, Family, Production, Severity, Source, Span};

use super::Findings;
use crate::{Diagnostic, Skipped, SkippedAnalysis, words};

/// For shift/reduce and for reduce/reduce conflicts, how many the file declares, and where.
pub fn declared(source: &Source) -> [Option<(usize, Span)>; 2] {
    let declared = &source.expectation;
    let counts_both = source.conventions.generalized || source.conventions.expects_reduce_reduce;
    let kinds = [declared.shift_reduce, declared.reduce_reduce.filter(|_| counts_both)];
    // Declaring one kind declares none of the other.
    let none = kinds[0].or(kinds[1]).map(|(_, span)| (0, span));
    kinds.map(|own| own.or(none))
}

/// Returns, for each kind of [`declared`], whether its conflicts are as many as that.
pub(super) fn check(findings: &mut Findings<'_>, table: &LrTable) -> [bool; 2] {
    let source = &findings.document.source;
    let (expectation, [shifts, reductions]) = (&source.expectation, declared(source));
    if source.conventions.ignores_idle_expectation && table.conflicts().is_empty() {
        return [true; 2];
    }
    let is_declared = shifts.is_some()
        || !expectation.shift_reduce_in_rules.is_empty()
        || !expectation.reduce_reduce_in_rules.is_empty();
    if is_declared && findings.is_incomplete {
        let reason = "the expected number of conflicts is not checked while the grammar has errors";
        findings.skipped.push(Skipped::new(SkippedAnalysis::Expect, reason));
    }
    let kinds = [
        ("shift/reduce", table.shift_reduce_count(), shifts),
        ("reduce/reduce", table.reduce_reduce_count(), reductions),
    ];
    let covered = kinds.map(|(kind, found, declared)| {
        let Some((expected, span)) = declared else { return false };
        // The rules that could not be read may hold the missing conflicts.
        compare(findings, "the grammar", kind, found, expected, span) || findings.is_incomplete && found < expected
    });
    in_rules(findings, table, "shift/reduce", &expectation.shift_reduce_in_rules, Conflict::shift_reduce_count);
    in_rules(findings, table, "reduce/reduce", &expectation.reduce_reduce_in_rules, Conflict::reduce_reduce_count);
    covered
}

/// Reports a wrong count, and returns whether it is right.
fn compare(findings: &mut Findings<'_>, subject: &str, kind: &str, found: usize, expected: usize, span: Span) -> bool {
    if found != expected && !findings.is_incomplete {
        let found = words::count(found, &format!("{kind} conflict"));
        let message = format!("{subject} has {found}, but this declaration expects {expected}");
        findings.add(Diagnostic::new(Code::ExpectMismatch, Severity::Error, span, message));
    }
    found == expected
}

/// The counts that are declared within an alternative.
fn in_rules(
    findings: &mut Findings<'_>,
    table: &LrTable,
    kind: &str,
    declared: &[(usize, Span)],
    weight: fn(&Conflict) -> usize,
) {
    if declared.is_empty() {
        return;
    }
    let (source, origins) = (&findings.document.source, &findings.document.view(Family::Lr).origins);
    let grammar = table.grammar();
    let mut counts = vec![0; grammar.production_count()];
    for conflict in table.conflicts() {
        conflict.reductions.iter().for_each(|production| counts[production.index()] += weight(conflict));
    }
    // Each production, after its alternative and its own end. A count belongs to the first that ends after it, so that
    // one before a mid-rule action is that action's.
    let mut owners: Vec<(Span, u32, Production)> = (grammar.productions().filter(|&one| !grammar.is_dropped(one)))
        .filter_map(|production| {
            let origin = origins.production(production);
            let whole = source.rules[origin.rule? as usize].alternatives[origin.alternative as usize].span;
            Some((whole, if origin.as_written { whole.end } else { origin.span.end }, production))
        })
        .collect();
    owners.sort_by_key(|&(_, end, _)| end);
    for &(expected, span) in declared {
        let owner = owners.get(owners.partition_point(|&(_, end, _)| end < span.end));
        if let Some(&(_, _, production)) = owner.filter(|(whole, ..)| whole.contains(span)) {
            compare(findings, "this rule", kind, counts[production.index()], expected, span);
        }
    }
}
