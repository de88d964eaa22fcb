//! What an LR table has to say: its conflicts, and what they and precedence make useless.

use std::collections::BTreeMap;

use gramlens_analysis::lr::{LrTable, Reason, ResolvedAs};
use gramlens_analysis::{Allowance, Budget, Stop};
use gramlens_grammar::source::Evaluation;
use gramlens_grammar::source::{NameId, Role};
use gramlens_grammar::{Code, Family, Method, Production, Severity, SymbolKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Extent, Findings, choices, end_of_stream, expectation, names, scoped};
use crate::{Diagnostic, Skipped, SkippedAnalysis, explain, words};

pub(super) fn report(
    findings: &mut Findings<'_>,
    method: Method,
    severity: Severity,
    allowance: Allowance,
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
            let reason = format!("the {method} table exceeds a limit, so nothing that needs it was checked");
            findings.skipped.push(Skipped::new(SkippedAnalysis::Conflicts, reason));
            return Ok(());
        }
        Err(stop) => return Err(stop),
    };
    let is_generators = document.own_method() == Some(method);
    let covered = if is_generators { expectation::check(findings, table) } else { [false; 2] };
    let has_language = view.grammar().is_productive(view.grammar().starts()[0]);
    let is_sound = !findings.is_incomplete && (has_language || document.source.conventions.takes_empty_language);
    let mut unreduced = if is_generators && is_sound { never_reduced(findings, table) } else { BTreeMap::new() };
    let explanations = explain::explanations(document, table, allowance, budget)?;
    findings.skipped.extend(explain::skipped(document, table, &explanations, allowance, budget)?);
    let mut lost = Vec::new();
    if !findings.is_silenced(Code::LostSentence) {
        lost = explain::lost_sentences(document, table, None, allowance, budget, &mut findings.skipped)?;
    }
    let conflicts = explanations.into_iter().map(|one| one.diagnostic);
    for mut diagnostic in conflicts.chain(lost.into_iter().map(|one| one.diagnostic)) {
        let is_covered = match diagnostic.code {
            _ if findings.extent == Extent::Unsilenced => false,
            Code::ShiftReduce => covered[0],
            Code::ReduceReduce => covered[1],
            _ => false,
        };
        diagnostic.severity =
            diagnostic.severity.max(if is_covered { severity.max(Severity::Information) } else { severity });
        let takes_notes = findings.extent == Extent::Shown && diagnostic.severity == Severity::Warning;
        findings.add_with(diagnostic, |mut diagnostic| {
            let losers = diagnostic.in_table.iter().filter(|_| takes_notes);
            let facts: Vec<Diagnostic> = losers.filter_map(|it| unreduced.remove(&it.production)).collect();
            facts.iter().for_each(|fact| diagnostic.add_note(fact.title()));
            diagnostic
        });
    }
    unreduced.into_values().for_each(|diagnostic| findings.add(diagnostic));
    if is_generators && document.source.conventions.choices_are_symbols {
        choices::report(findings, table, severity);
    }
    if is_generators && is_sound && table.grammar().lacks_end_marker {
        end_of_stream::report(findings, table);
    }
    if let Some(declared) = document.source.disambiguation.as_ref().filter(|_| is_generators) {
        scoped::report(findings, table, declared, is_sound || document.source.evaluation == Evaluation::Outdated);
    } else if is_generators {
        if is_sound { useless_precedence(findings, table) } else { skip_useless(findings, table) }
    }
    Ok(())
}

/// Names the searches for what is useless that would have had something to look at.
fn skip_useless(findings: &mut Findings<'_>, table: &LrTable) {
    let has_precedence = findings.document.source.mentions.iter().any(|mention| mention.role == Role::Precedence);
    let is_contested = !table.conflicts().is_empty() || !table.resolved().is_empty();
    for (analysis, applies, what) in [
        (SkippedAnalysis::NeverReduced, is_contested, "rules that are never reduced"),
        (SkippedAnalysis::UselessPrecedence, has_precedence, "useless precedence declarations"),
    ] {
        let reason = format!("{what} are not looked for while the grammar has errors");
        findings.skipped.extend(applies.then(|| Skipped::new(analysis, reason)));
    }
}

/// Without those that the file allows.
fn never_reduced(findings: &Findings<'_>, table: &LrTable) -> BTreeMap<Production, Diagnostic> {
    let (document, mut all) = (findings.document, BTreeMap::new());
    let (origins, grammar) = (&document.view(Family::Lr).origins, table.grammar());
    let conventions = document.source.conventions;
    // Without a contested cell, a production is never reduced only because it is useless, which is reported.
    let is_contested = !table.conflicts().is_empty() || !table.resolved().is_empty() || conventions.lacks_end_marker;
    if conventions.generalized || !is_contested && !conventions.refusals.unreduced_rules {
        return all;
    }
    let (unreduced, mut marked) = (table.never_reduced(), FxHashSet::default());
    for &production in unreduced {
        let origin = origins.production(production);
        let is_productive = grammar.rhs(production).iter().all(|&symbol| grammar.is_productive(symbol));
        let mut siblings =
            grammar.productions_of(grammar.lhs(production)).iter().filter(|&&it| grammar.are_siblings(it, production));
        let fact = match grammar.kind(grammar.lhs(production)) {
            SymbolKind::MidRule => "this mid-rule action never runs".to_owned(),
            _ if !is_productive && !conventions.refusals.unreduced_rules
                || !grammar.is_reachable(grammar.lhs(production)) =>
            {
                continue;
            }
            // To the generator, the productions that a choice of tokens expands to are one.
            _ if conventions.choices_are_symbols && siblings.any(|it| unreduced.binary_search(it).is_err()) => continue,
            _ if marked.insert(origin.span) => format!("`{}` is never reduced", words::production(grammar, production)),
            _ => continue,
        };
        let (message, help) = match is_contested {
            true => (
                format!("{fact}, because each conflict that it is in is resolved against it"),
                "fix the conflict that this rule is in, or the precedence that resolves it against the rule",
            ),
            false => (
                format!("{fact}, because no token can follow it"),
                "let the rule that comes after it derive a sentence",
            ),
        };
        if !findings.is_allowed(Code::NeverReduced, origin.span) {
            let diagnostic = Diagnostic::new(Code::NeverReduced, Severity::Warning, origin.span, message);
            all.insert(production, diagnostic.with_help(help));
        }
    }
    all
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
    // A token that is reported as unused resolves nothing for that reason.
    let unused: FxHashSet<NameId> = names::unused(source).map(|declared| declared.name).collect();
    let by_default = table.resolved().iter().filter(|it| it.reason == Reason::DefaultReduction);
    let unenforced: FxHashMap<_, _> = by_default.rev().map(|it| (it.token, it.production)).collect();
    for mention in source.mentions.iter().filter(|it| it.role == Role::Precedence && !unused.contains(&it.name)) {
        let token = origins.symbol_of(mention.name).filter(|&symbol| grammar.is_terminal(symbol));
        if let Some(token) = token.filter(|token| !is_used[token.index()]) {
            let message = format!("the precedence of {} resolves no conflict", words::quoted(grammar, token));
            findings.add(Diagnostic::new(Code::UselessPrecedence, Severity::Hint, mention.span, message));
        } else if let Some((&token, &production)) = token.and_then(|token| unenforced.get_key_value(&token)) {
            let message = format!(
                "{} is nonassociative, but {}'s parser accepts it after `{}`\n\
                 note: the state has no other action, so the parser reduces without looking at the next token",
                words::quoted(grammar, token),
                source.conventions.generator.unwrap_or_default(),
                words::production(grammar, production)
            );
            let help = "to reject such input, give the operands a rule of their own that lacks this operator";
            findings
                .add(Diagnostic::new(Code::UselessPrecedence, Severity::Hint, mention.span, message).with_help(help));
        }
    }
}
