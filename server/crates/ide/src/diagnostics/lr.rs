//! What an LR table has to say: its conflicts, and what they and precedence make useless.

use gramlens_analysis::lr::{LrTable, ResolvedAs};
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::source::Role;
use gramlens_grammar::{Code, Family, Method, Severity, SymbolKind};

use super::expectation::{self, Covered};
use super::{Diagnostic, Effort, Findings, choices};
use crate::{explain, words};

pub(super) fn report(
    findings: &mut Findings<'_>,
    method: Method,
    severity: Severity,
    effort: Effort,
    budget: &Budget,
) -> Result<(), Stop> {
    let (document, view) = (findings.document, findings.document.view(Family::Lr));
    if view.origins.is_placeholder {
        return Ok(());
    }
    let table = match view.facts.lr_table(method, budget) {
        Ok(table) => table,
        Err(stop @ Stop::Limit(_)) => {
            let start = view.origins.symbol(view.grammar().starts()[0]);
            findings.add(Diagnostic::new(Code::LimitExceeded, Severity::Error, start, words::stopped(method, stop)));
            return Ok(());
        }
        Err(stop) => return Err(stop),
    };
    let is_generators = document.own_method() == Some(method);
    let covered = if is_generators { expectation::check(findings, table) } else { Covered::default() };
    for mut diagnostic in explain::diagnostics(document, table, effort, budget)? {
        let is_covered = match diagnostic.code {
            Code::ShiftReduce => covered.shift_reduce,
            Code::ReduceReduce => covered.reduce_reduce,
            _ => false,
        };
        diagnostic.severity =
            diagnostic.severity.max(if is_covered { severity.max(Severity::Information) } else { severity });
        findings.add(diagnostic);
    }
    if is_generators && document.source.conventions.choices_are_symbols {
        choices::report(findings, table, severity);
    }
    if is_generators && !findings.is_incomplete && view.grammar().is_productive(view.grammar().starts()[0]) {
        useless_precedence(findings, table);
        if !document.source.conventions.generalized {
            never_reduced(findings, table);
        }
    }
    Ok(())
}

fn never_reduced(findings: &mut Findings<'_>, table: &LrTable) {
    let (origins, grammar) = (&findings.document.view(Family::Lr).origins, table.grammar());
    // Without a contested cell, a production is never reduced only because it is useless, which is reported.
    if table.conflicts().is_empty() && table.resolved().is_empty() {
        return;
    }
    for &production in table.never_reduced() {
        let origin = origins.production(production);
        let fact = match grammar.kind(grammar.lhs(production)) {
            SymbolKind::MidRule => "this action never runs".to_owned(),
            _ if origin.as_written && grammar.rhs(production).iter().all(|&symbol| grammar.is_productive(symbol)) => {
                format!("`{}` is never reduced", words::production(grammar, production))
            }
            _ => continue,
        };
        let message = format!(
            "{fact}, because it loses every conflict that it is in\n\
             this follows from such a conflict, or from a precedence that settles one; mend that first"
        );
        findings.add(Diagnostic::new(Code::NeverReduced, Severity::Warning, origin.span, message));
    }
}

fn useless_precedence(findings: &mut Findings<'_>, table: &LrTable) {
    let (source, origins) = (&findings.document.source, &findings.document.view(Family::Lr).origins);
    let grammar = table.grammar();
    let mut is_used = vec![false; grammar.terminal_count()];
    for resolved in table.resolved() {
        let other_side = match resolved.resolved_as {
            ResolvedAs::OtherReduction(winner) => grammar.precedence_token(winner),
            _ => Some(resolved.token),
        };
        other_side
            .into_iter()
            .chain(grammar.precedence_token(resolved.production))
            .for_each(|token| is_used[token.index()] = true);
    }
    for mention in source.mentions.iter().filter(|mention| mention.role == Role::Precedence) {
        let token = origins.symbol_of(mention.name).filter(|&symbol| grammar.is_terminal(symbol));
        if let Some(token) = token.filter(|token| !is_used[token.index()]) {
            let message = format!("the precedence of {} settles no conflict", words::quoted(grammar, token));
            findings.add(Diagnostic::new(Code::UselessPrecedence, Severity::Hint, mention.span, message));
        }
    }
}
