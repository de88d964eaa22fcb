//! Rules that cannot be reached or derive nothing. One that is useless only through another is a note on that one.

use gramlens_analysis::digraph;
use gramlens_grammar::source::RuleKind;
use gramlens_grammar::{Code, Family, Grammar, Severity, Symbol, SymbolKind};

use super::Findings;
use crate::{Diagnostic, View, words};

const MOST_NAMED: usize = 5;

pub(super) fn report(findings: &mut Findings<'_>) {
    let grammar = findings.document.view(Family::Ll).grammar();
    let entries = match grammar.starts() {
        // The other start symbols are extras.
        [start, others @ ..] if others.is_empty() || findings.document.source.disambiguation.is_some() => {
            words::quoted(grammar, *start)
        }
        _ => "any start symbol".to_owned(),
    };
    unreachable(findings, &entries);
    nonproductive(findings);
    unapplied(findings, &entries);
}

fn is_written(grammar: &Grammar, symbol: Symbol) -> bool {
    grammar.kind(symbol) == SymbolKind::Rule || grammar.starts()[0] == symbol
}

/// The written rules that are faulty, each with those whose fault follows from its own. `leads` gives, for a faulty
/// rule and a faulty symbol in it, the one that is the cause and the other.
fn with_consequences(
    grammar: &Grammar,
    is_faulty: impl Fn(Symbol) -> bool,
    leads: fn(u32, u32) -> (u32, u32),
) -> Vec<(Symbol, Vec<Symbol>)> {
    if !grammar.nonterminals().any(&is_faulty) {
        return Vec::new();
    }
    let mut edges = Vec::new();
    for production in grammar.productions().filter(|&it| is_faulty(grammar.lhs(it))) {
        let used = grammar.rhs(production).iter().filter(|&&it| !grammar.is_terminal(it) && is_faulty(it));
        edges.extend(used.map(|used| leads(grammar.lhs(production).0, used.0)));
    }
    let (graph, mut order) = (digraph::graph(grammar.symbol_count(), &edges), Vec::new());
    digraph::for_each_component(&graph, |members| {
        let written = members.iter().map(|&it| Symbol(it)).filter(|&it| is_written(grammar, it) && is_faulty(it));
        order.extend(written.min());
    });
    let (mut is_told, mut all) = (vec![false; grammar.symbol_count()], Vec::new());
    for cause in order.into_iter().rev() {
        let (mut pending, mut reached) = (vec![cause.0], Vec::new());
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut is_told[next as usize], true) {
                reached.push(Symbol(next));
                pending.extend(&graph[next as usize]);
            }
        }
        if !reached.is_empty() {
            reached.retain(|&it| it != cause && is_written(grammar, it));
            reached.sort_unstable();
            all.push((cause, reached));
        }
    }
    all.sort_unstable();
    all
}

/// `fault` is what is said of one of the others, and of several.
fn with_others(mut diagnostic: Diagnostic, view: &View, others: &[Symbol], fault: [&str; 2]) -> Diagnostic {
    let name = |&other: &Symbol| words::quoted(view.grammar(), other);
    if !others.is_empty() {
        let names = words::list(others.iter().map(name), "and", MOST_NAMED);
        diagnostic.add_note(&format!("as a result, {names} {}", fault[usize::from(others.len() > 1)]));
    }
    others.iter().take(MOST_NAMED).fold(diagnostic, |diagnostic, other| {
        diagnostic.with_related(view.origins.symbol(*other), format!("{} {}", name(other), fault[0]))
    })
}

fn unreachable(findings: &mut Findings<'_>, entries: &str) {
    let view = findings.document.view(Family::Ll);
    let grammar = view.grammar();
    // A generator that builds no LR table takes any rule as a start.
    let is_meant = findings.document.source.conventions.generator.is_some() && findings.document.own_method().is_none();
    let source = &findings.document.source;
    let is_choice_of_tokens = |rule| {
        let mut rules = view.origins.name_of(rule).into_iter().flat_map(|name| source.rules_of(name));
        source.conventions.choices_are_symbols && rules.any(|rule| rule.kind == RuleKind::Inline)
    };
    for (rule, others) in with_consequences(grammar, |it| !grammar.is_reachable(it), |user, used| (user, used)) {
        if view.origins.name_of(rule).is_some_and(|name| source.name(name).builtin) {
            continue;
        }
        let message = format!("`{}` is never used: it cannot be reached from {entries}", grammar.name(rule));
        let severity = if is_meant || is_choice_of_tokens(rule) { Severity::Hint } else { Severity::Warning };
        let diagnostic = Diagnostic::new(Code::Unreachable, severity, view.origins.symbol(rule), message);
        findings.add(with_others(diagnostic, view, &others, ["is never used either", "are never used either"]));
    }
}

fn nonproductive(findings: &mut Findings<'_>) {
    let view = findings.document.view(Family::Ll);
    let grammar = view.grammar();
    // An entry that was only inferred is not what the file is for.
    let meant_starts = if view.origins.inferred_entries { &grammar.starts()[..1] } else { grammar.starts() };
    let if_empty =
        if findings.document.source.conventions.takes_empty_language { Severity::Warning } else { Severity::Error };
    let is_start = |rule: &Symbol| meant_starts.contains(rule);
    for (rule, others) in with_consequences(grammar, |it| !grammar.is_productive(it), |user, used| (used, user)) {
        let (starts, others): (Vec<Symbol>, Vec<Symbol>) = others.into_iter().partition(is_start);
        // That the language is empty is an error of its own.
        for (rule, others) in [(rule, &others[..])].into_iter().chain(starts.into_iter().map(|it| (it, &[][..]))) {
            let (span, name) = (view.origins.symbol(rule), grammar.name(rule));
            let (severity, title) = match is_start(&rule) {
                true => (if_empty, format!("the language is empty: `{name}` derives no sentence")),
                false => (Severity::Warning, format!("`{name}` derives no sentence")),
            };
            findings.add_with(Diagnostic::new(Code::Nonproductive, severity, span, title), |mut diagnostic| {
                diagnostic.add_note(&why_nonproductive(grammar, rule));
                let help = format!("give `{name}` an alternative that ends the derivation, such as one of tokens only");
                with_others(diagnostic.with_help(help), view, others, ["derives no sentence", "derive no sentence"])
            });
        }
    }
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

/// Rules with parameters have no symbol of their own. Their generator says nothing of one that is never applied.
fn unapplied(findings: &mut Findings<'_>, entries: &str) {
    let (source, view) = (&findings.document.source, findings.document.view(Family::Ll));
    let mut is_used = vec![false; source.names.len()];
    let reachable = view.grammar().nonterminals().filter(|&symbol| view.grammar().is_reachable(symbol));
    reachable.filter_map(|symbol| view.origins.name_of(symbol)).for_each(|name| is_used[name.index()] = true);
    for rule in source.own_rules().filter(|rule| !rule.parameters.is_empty() && !is_used[rule.name.index()]) {
        let message = format!("`{}` is never used: it cannot be reached from {entries}", source.name(rule.name).text);
        findings.add(Diagnostic::new(Code::Unreachable, Severity::Hint, rule.head, message));
    }
}
