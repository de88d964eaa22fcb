//! Left recursion and cycles.

use gramlens_analysis::recursion::Recursion;
use gramlens_grammar::{Code, Family, Grammar, Item, Method, Severity, Symbol, SymbolKind};
use rustc_hash::FxHashSet;

use super::{Diagnostic, Findings};
use crate::{View, words};

const MOST_STEPS_SHOWN: usize = 6;

fn is_helper(grammar: &Grammar, symbol: Symbol) -> bool {
    grammar.kind(symbol) == SymbolKind::Helper
}

/// `A ⇒ B c ⇒ A d c`, and which symbols on the way must be empty.
fn derivation(grammar: &Grammar, head: Symbol, cycle: &[Item]) -> String {
    let mut steps = vec![grammar.name(head).to_owned()];
    let (mut before, mut after): (Vec<Symbol>, Vec<Symbol>) = (Vec::new(), Vec::new());
    for &item in cycle.iter().take(MOST_STEPS_SHOWN) {
        before.extend(grammar.before_dot(item));
        after.splice(..0, grammar.after_dot(item.advanced()).iter().copied());
        steps.push(words::symbols(grammar, &[&before, &grammar.after_dot(item)[..1], &after].concat()));
    }
    if cycle.len() > MOST_STEPS_SHOWN {
        steps.push(format!("… ⇒ {} … ({} steps)", grammar.name(head), cycle.len()));
    }
    let mut seen = FxHashSet::default();
    let hiding = cycle.iter().flat_map(|&item| grammar.before_dot(item)).filter(|&&symbol| seen.insert(symbol));
    match words::list(hiding.map(|&symbol| words::quoted(grammar, symbol)), "and", 4) {
        empty if empty.is_empty() => steps.join(" ⇒ "),
        empty => format!("{}, where {empty} can be empty", steps.join(" ⇒ ")),
    }
}

/// Points at each further step of the cycle.
fn with_steps(view: &View, diagnostic: Diagnostic, cycle: &[Item]) -> Diagnostic {
    let grammar = view.grammar();
    cycle.iter().skip(1).take(MOST_STEPS_SHOWN).fold(diagnostic, |diagnostic, &item| {
        let (from, to) = (grammar.lhs(grammar.production_of(item)), grammar.after_dot(item)[0]);
        let message = format!("{} leads to {} here", words::quoted(grammar, from), words::quoted(grammar, to));
        diagnostic.with_related(view.origins.item(item), message)
    })
}

/// One diagnostic for each recursive rule, on the symbol that leads back to it.
fn each_left_recursive(findings: &mut Findings<'_>, recursion: &Recursion, bare: Diagnostic, consequence: &str) {
    let view = findings.document.view(Family::Ll);
    let grammar = view.grammar();
    for head in grammar.nonterminals().filter(|&head| !is_helper(grammar, head)) {
        let Some(first) = recursion.returning(grammar, head).next() else { continue };
        let conflicts = bare.method.map_or(0, |_| view.facts.ll_table().contested(grammar, head).len());
        findings.add_with(
            Diagnostic { span: view.origins.item(first), conflicts, ..bare.clone() },
            |mut diagnostic| {
                let cycle = recursion.cycle(grammar, head);
                let others = cycle
                    .iter()
                    .map(|&item| grammar.after_dot(item)[0])
                    .filter(|&s| s != head && !is_helper(grammar, s));
                let hider = cycle.iter().find_map(|&item| grammar.before_dot(item).first());
                let how = match (words::list(others.map(|symbol| words::quoted(grammar, symbol)), "and", 3), hider) {
                    (others, _) if !others.is_empty() => format!(" through {others}"),
                    (_, Some(&hider)) => format!(" behind {}", words::quoted(grammar, hider)),
                    (_, None) => String::new(),
                };
                let name = words::quoted(grammar, head);
                diagnostic.message =
                    format!("{name} is left-recursive{how}, {consequence}\n{}", derivation(grammar, head, &cycle));
                diagnostic.span = cycle_start(view, &cycle, diagnostic.span, first);
                let also = recursion.returning(grammar, head).filter(|&item| item != cycle[0]).take(MOST_STEPS_SHOWN);
                also.fold(with_steps(view, diagnostic, &cycle), |diagnostic, item| {
                    diagnostic.with_related(view.origins.item(item), "also left-recursive")
                })
            },
        );
    }
}

/// The first step of the cycle that is shown, unless the mark was moved out of an imported file.
fn cycle_start(view: &View, cycle: &[Item], marked: gramlens_grammar::Span, first: Item) -> gramlens_grammar::Span {
    if marked == view.origins.item(first) { view.origins.item(cycle[0]) } else { marked }
}

pub(super) fn left(findings: &mut Findings<'_>, severity: Severity) {
    let recursion = findings.document.view(Family::Ll).facts.left_recursion();
    let bare = Diagnostic {
        method: Some(Method::Ll1),
        ..Diagnostic::new(Code::LeftRecursion, severity, Default::default(), "")
    };
    each_left_recursive(findings, recursion, bare, "so an LL(1) parser would loop forever");
}

/// What a generator that rewrites only direct left recursion refuses.
pub(super) fn refused(findings: &mut Findings<'_>) {
    let (document, view) = (findings.document, findings.document.view(Family::Ll));
    let generator = document.source.conventions.generator.unwrap_or("the generator");
    let recursion = Recursion::indirect_left(view.grammar(), view.facts.sets());
    let bare = Diagnostic::new(Code::LeftRecursion, Severity::Error, Default::default(), "");
    let consequence = format!("and {generator} allows only an alternative that begins with its own rule");
    each_left_recursive(findings, &recursion, bare, &consequence);
    empty_repetitions(findings, Severity::Error);
}

fn empty_repetitions(findings: &mut Findings<'_>, severity: Severity) {
    let view = findings.document.view(Family::Ll);
    let (grammar, cycles) = (view.grammar(), view.facts.cycles());
    for list in grammar.nonterminals().filter(|&symbol| is_helper(grammar, symbol)) {
        if cycles.returning(grammar, list).any(|item| grammar.next_symbol(item) == Some(list)) {
            let message = "what is repeated here can be empty, so it can repeat forever without reading anything";
            findings.add(Diagnostic::new(Code::Cycle, severity, view.origins.symbol(list), message));
        }
    }
}

/// One diagnostic for each rule on a cycle.
pub(super) fn cycles(findings: &mut Findings<'_>) {
    let view = findings.document.view(Family::Ll);
    let (grammar, cycles) = (view.grammar(), view.facts.cycles());
    for head in grammar.nonterminals().filter(|&head| !is_helper(grammar, head)) {
        let Some(first) = cycles.returning(grammar, head).next() else { continue };
        findings.add_with(
            Diagnostic::new(Code::Cycle, Severity::Warning, view.origins.item(first), ""),
            |mut diagnostic| {
                let cycle = cycles.cycle(grammar, head);
                diagnostic.message = format!(
                    "{} can derive itself and nothing else, so a derivation can go round forever\n{}",
                    words::quoted(grammar, head),
                    derivation(grammar, head, &cycle)
                );
                with_steps(view, diagnostic, &cycle)
            },
        );
    }
    if findings.document.source.conventions.reporting != gramlens_grammar::Reporting::RefusedRecursion {
        empty_repetitions(findings, Severity::Warning);
    }
}
