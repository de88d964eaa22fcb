//! What only a grammar with a [`Disambiguation`] can have: declarations that decide nothing, and extras with no clear end.

use gramlens_analysis::lr::LrTable;
use gramlens_grammar::source::{Disambiguation, ExprKind, NameKind, WrittenCall};
use gramlens_grammar::{CallId, Code, Family, Method, Severity, Span, Symbol};
use rustc_hash::FxHashSet;

use super::Findings;
use crate::{Diagnostic, Document, Skipped, SkippedAnalysis, words};

pub(super) fn report(findings: &mut Findings<'_>, table: &LrTable, declared: &Disambiguation, is_sound: bool) {
    // The other methods merge states that tree-sitter keeps apart.
    if table.method() == Method::Lr1 {
        open_ended_extras(findings, table);
    }
    if !is_sound {
        let reason = "declarations that decide nothing are not looked for while the grammar has errors";
        return findings.skipped.push(Skipped::new(SkippedAnalysis::UselessPrecedence, reason));
    }
    unnecessary_conflicts(findings, table, declared);
    let effects = table.declarations();
    for (_, list) in
        declared.lists.iter().enumerate().filter(|&(at, _)| effects.of_lists.get(at).is_none_or(|it| it.cells == 0))
    {
        let message = "this list of precedences resolves no conflict";
        findings.add(Diagnostic::new(Code::UselessPrecedence, Severity::Hint, list.span, message));
    }
    for call in useless_calls(findings.document, table) {
        let span = call.head();
        findings.add(Diagnostic::new(
            Code::UselessPrecedence,
            Severity::Hint,
            span,
            "this precedence resolves no conflict",
        ));
    }
}

fn unnecessary_conflicts(findings: &mut Findings<'_>, table: &LrTable, declared: &Disambiguation) {
    let (document, grammar) = (findings.document, table.grammar());
    let (source, origins) = (&document.source, &document.view(Family::Lr).origins);
    let (effects, all) =
        (&table.declarations().of_conflicts, grammar.scoped.as_ref().map_or(&[][..], |it| &it.conflicts));
    for (index, conflict) in declared.conflicts.iter().enumerate().filter(|&(index, _)| effects[index].cells == 0) {
        let fault = |&rule| {
            let fault = match origins.symbol_of(rule) {
                _ if source.name(rule).kind == NameKind::Terminal => "is a token",
                None => "is inlined",
                Some(symbol) => (!grammar.is_reachable(symbol)).then_some("is never used")?,
            };
            Some(format!("`{}` {fault}, so no conflict is known by it", source.name(rule).text))
        };
        let is_repeated = all[index].is_some() && all[..index].contains(&all[index]);
        let cause = conflict.rules.iter().find_map(fault);
        let cause = cause.or(is_repeated.then(|| "an earlier entry has the same rules".to_owned()));
        let names = conflict.rules.iter().map(|&rule| format!("`{}`", source.name(rule).text));
        let message = format!("the entry of `conflicts` for {} decides nothing", words::list(names, "and", 4));
        let mut diagnostic = Diagnostic::new(Code::UnnecessaryConflict, Severity::Warning, conflict.span, message);
        diagnostic
            .add_note(cause.as_deref().unwrap_or("no conflict that precedence leaves is among exactly these rules"));
        findings.add(diagnostic.with_help("remove it"));
    }
}

/// Those in rules that are used, without any that keep a rule or a repetition apart from an equal one.
pub fn useless_calls(document: &Document, table: &LrTable) -> Vec<WrittenCall> {
    let (grammar, origins, mut kept) = (table.grammar(), &document.view(Family::Lr).origins, FxHashSet::default());
    let sets = document.view(Family::Ll);
    let mut used = FxHashSet::<Span>::default();
    for rule in &document.source.rules {
        let is_used = sets.origins.symbol_of(rule.name).is_some_and(|it| sets.grammar().is_reachable(it));
        rule.walk(&mut |expr| {
            let ExprKind::Annotated { metadata, body } = &expr.kind else { return };
            let calls = metadata.precedences.iter().filter_map(|call| Some(call.written?.whole));
            used.extend(calls.clone().filter(|_| is_used));
            let is_whole =
                matches!(&rule.alternatives[..], [only] if only.items.len() == 1 && std::ptr::eq(&only.items[0], expr));
            let changes_kind = match body.kind {
                ExprKind::Name(name) => document.source.rules_of(name).next().is_none(),
                ExprKind::Repeat { min, .. } => min > 0,
                _ => false,
            };
            kept.extend(calls.filter(|_| is_whole && changes_kind));
        });
    }
    let bodies = |rule: Symbol| {
        let own = grammar.productions_of(rule).iter().map(|&it| grammar.rhs(it)).filter(|rhs| !rhs.contains(&rule));
        Vec::from_iter(own)
    };
    let Some(scoped) = &grammar.scoped else { return Vec::new() };
    let mut repetitions =
        Vec::from_iter(grammar.nonterminals().filter(|&it| scoped.is_repetition(it)).map(|it| (bodies(it), it)));
    repetitions.sort_unstable();
    for (_, rule) in repetitions.chunk_by(|one, other| one.0 == other.0).filter(|equal| equal.len() > 1).flatten() {
        let items =
            grammar.productions_of(*rule).iter().flat_map(|&it| grammar.positions(it)).map(|(it, _)| it.advanced());
        kept.extend(
            items.flat_map(|item| scoped.calls(item)).filter_map(|call| Some(origins.calls[call.0.index()]?.whole)),
        );
    }
    // Where a conflict is still open, a call may be half of its fix.
    for conflict in table.conflicts() {
        let items = table.kernel(conflict.state).iter().flat_map(|&item| scoped.calls(item));
        kept.extend(items.filter_map(|call| Some(origins.calls[call.0.index()]?.whole)));
    }
    let idle = origins
        .calls
        .iter()
        .enumerate()
        .filter(|&(id, _)| !table.declarations().of_calls.contains_key(&CallId::new(id)));
    idle.filter_map(|(_, call)| *call)
        .filter(|call| used.contains(&call.whole) && !kept.contains(&call.whole))
        .collect()
}

/// The parser ends an extra without looking at the next token.
fn open_ended_extras(findings: &mut Findings<'_>, table: &LrTable) {
    let (grammar, origins) = (table.grammar(), &findings.document.view(Family::Lr).origins);
    let (Some(end), mut told) = (grammar.scoped.as_ref().and_then(|it| it.end_of_extra), FxHashSet::default()) else {
        return;
    };
    for state in table.states() {
        let Some((ending, _)) = table.reductions(state).find(|(_, tokens)| tokens.contains(end)) else { continue };
        let shifted = table.transitions(state).map(|(symbol, _)| symbol).filter(|&it| grammar.is_terminal(it));
        let mut others = shifted.chain(table.reductions(state).flat_map(|(_, tokens)| tokens.iter()));
        if let Some(token) = others.find(|&token| token != end).filter(|_| told.insert(grammar.lhs(ending))) {
            let message = format!(
                "one of the `extras` can end after `{}` or go on with {}, and tree-sitter refuses that\n\
                 help: end the extra with a token of its own, or make all of it one `token`",
                words::production(grammar, ending),
                words::quoted(grammar, token)
            );
            findings.add(Diagnostic::new(
                Code::BadDeclaration,
                Severity::Error,
                origins.production(ending).span,
                message,
            ));
        }
    }
}
