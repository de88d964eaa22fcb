//! Rules that are of no use, and alternatives written twice.

use gramlens_grammar::source::RuleKind;
use gramlens_grammar::{Code, Family, Grammar, Severity, Span, Symbol, SymbolKind};
use rustc_hash::FxHashMap;

use super::Findings;
use crate::{Diagnostic, words};

/// A file with no rule in it and no other error to say why.
pub(super) fn none_at_all(findings: &mut Findings<'_>) {
    let (source, origins) = (&findings.document.source, &findings.document.view(Family::Ll).origins);
    let has_error = source.problems.iter().chain(&origins.problems).any(|problem| problem.severity == Severity::Error);
    if !has_error && !source.rules.iter().any(|rule| rule.kind == RuleKind::Lexical) {
        let message =
            if source.text.trim().is_empty() { "the file is empty" } else { "the file has no rule to start from" };
        findings.add(Diagnostic::new(Code::SyntaxError, Severity::Error, Span::default(), message));
    }
}

pub(super) fn useless(findings: &mut Findings<'_>) {
    let view = findings.document.view(Family::Ll);
    let grammar = view.grammar();
    let entries = match grammar.starts() {
        [start] => words::quoted(grammar, *start),
        _ => "any start symbol".to_owned(),
    };
    // An entry that was only inferred is not what the file is for.
    let meant_starts = if view.origins.inferred_entries { &grammar.starts()[..1] } else { grammar.starts() };
    let is_written = |&symbol: &Symbol| grammar.kind(symbol) == SymbolKind::Rule || grammar.starts()[0] == symbol;
    for symbol in grammar.nonterminals().filter(is_written) {
        let (span, name) = (view.origins.symbol(symbol), grammar.name(symbol));
        if !grammar.is_reachable(symbol) {
            let message = format!("`{name}` is never used: it cannot be reached from {entries}");
            findings.add(Diagnostic::new(Code::Unreachable, Severity::Warning, span, message));
        }
        if !grammar.is_productive(symbol) {
            let (severity, title) = match meant_starts.contains(&symbol) {
                true => (Severity::Error, format!("the language is empty: `{name}` derives no sentence")),
                false => (Severity::Warning, format!("`{name}` derives no sentence")),
            };
            findings.add_with(Diagnostic::new(Code::Nonproductive, severity, span, title), |mut diagnostic| {
                diagnostic.message += &format!("\nnote: {}", why_nonproductive(grammar, symbol));
                diagnostic.help =
                    Some(format!("give `{name}` an alternative that ends the derivation, such as one of tokens only"));
                diagnostic
            });
        }
    }
    unapplied(findings, &entries);
}

fn why_nonproductive(grammar: &Grammar, head: Symbol) -> String {
    let productions = grammar.productions_of(head);
    let blocker = |&production| {
        let rhs = grammar.rhs(production);
        rhs.iter()
            .find(|&&symbol| symbol == head)
            .or(rhs.iter().find(|&&symbol| !grammar.is_productive(symbol)))
            .copied()
    };
    let mut blockers: Vec<Symbol> = productions.iter().filter_map(blocker).collect();
    blockers.sort_unstable();
    blockers.dedup();
    let names = words::list(blockers.iter().map(|&symbol| words::quoted(grammar, symbol)), "or", 4);
    match blockers[..] {
        [] => "it is declared, but has no rule".to_owned(),
        [only] if only == head => format!("every alternative needs {names} again"),
        _ => format!("every alternative needs {names}, and no derivation of that ever ends"),
    }
}

/// Rules with parameters have no symbol of their own.
fn unapplied(findings: &mut Findings<'_>, entries: &str) {
    let (source, view) = (&findings.document.source, findings.document.view(Family::Ll));
    let mut is_used = vec![false; source.names.len()];
    let reachable = view.grammar().nonterminals().filter(|&symbol| view.grammar().is_reachable(symbol));
    reachable.filter_map(|symbol| view.origins.name_of(symbol)).for_each(|name| is_used[name.index()] = true);
    for rule in source.own_rules().filter(|rule| !rule.parameters.is_empty() && !is_used[rule.name.index()]) {
        let message = format!("`{}` is never used: it cannot be reached from {entries}", source.name(rule.name).text);
        findings.add(Diagnostic::new(Code::Unreachable, Severity::Warning, rule.head, message));
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Content<'a> {
    Symbols(&'a [Symbol]),
    /// Lowering gave each construct in it a helper of its own, so only the text can tell.
    Words(Vec<&'a str>),
}

pub(super) fn duplicates(findings: &mut Findings<'_>) {
    let (source, view) = (&findings.document.source, findings.document.view(Family::Ll));
    let grammar = view.grammar();
    let mut seen: FxHashMap<Content<'_>, Span> = FxHashMap::default();
    for head in grammar.nonterminals().filter(|&head| grammar.kind(head) == SymbolKind::Rule) {
        seen.clear();
        // Clearing takes as long as the map is large.
        seen.shrink_to(grammar.productions_of(head).len().max(512));
        for &production in grammar.productions_of(head) {
            let (origin, rhs) = (view.origins.production(production), grammar.rhs(production));
            let content = match rhs.iter().any(|&symbol| grammar.kind(symbol) == SymbolKind::Helper) {
                true => Content::Words(source.slice(origin.span).split_whitespace().collect()),
                false => Content::Symbols(rhs),
            };
            let first = *seen.entry(content).or_insert(origin.span);
            if first != origin.span {
                let message =
                    format!("`{}` already has the alternative `{}`", grammar.name(head), words::symbols(grammar, rhs));
                let diagnostic = Diagnostic::new(Code::DuplicateAlternative, Severity::Warning, origin.span, message);
                findings.add(diagnostic.with_related(first, "first written here"));
            }
        }
    }
}
