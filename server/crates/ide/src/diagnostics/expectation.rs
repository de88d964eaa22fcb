//! `%expect`: the conflicts that the author declared, against those that there are.

use gramlens_analysis::lr::{Conflict, LrTable};
use gramlens_grammar::{Code, Family, Production, Severity, Span};

use super::Findings;
use crate::{Diagnostic, Skipped, SkippedAnalysis, words};

/// Which kinds of conflict are as many as were declared.
#[derive(Clone, Copy, Default)]
pub(super) struct Covered {
    pub shift_reduce: bool,
    pub reduce_reduce: bool,
}

pub(super) fn check(findings: &mut Findings<'_>, table: &LrTable) -> Covered {
    let source = &findings.document.source;
    let declared = &source.expectation;
    let reduce_reduce = declared.reduce_reduce.filter(|_| source.conventions.generalized);
    let is_declared = declared.shift_reduce.or(reduce_reduce).is_some()
        || !declared.shift_reduce_in_rules.is_empty()
        || !declared.reduce_reduce_in_rules.is_empty();
    if is_declared && findings.is_incomplete {
        let reason = "the expected number of conflicts is not checked while the grammar has errors";
        findings.skipped.push(Skipped::new(SkippedAnalysis::Expect, reason));
    }
    let kinds = [
        ("shift/reduce", table.shift_reduce_count(), declared.shift_reduce, reduce_reduce),
        ("reduce/reduce", table.reduce_reduce_count(), reduce_reduce, declared.shift_reduce),
    ];
    let [shift_reduce, reduce_reduce] = kinds.map(|(kind, found, own, other)| {
        // Declaring one kind declares none of the other.
        let Some((expected, span)) = own.or(other.map(|(_, span)| (0, span))) else { return false };
        // The rules that could not be read may hold the missing conflicts.
        compare(findings, "the grammar", kind, found, expected, span) || findings.is_incomplete && found < expected
    });
    in_rules(findings, table, "shift/reduce", &declared.shift_reduce_in_rules, Conflict::shift_reduce_count);
    in_rules(findings, table, "reduce/reduce", &declared.reduce_reduce_in_rules, Conflict::reduce_reduce_count);
    Covered { shift_reduce, reduce_reduce }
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
