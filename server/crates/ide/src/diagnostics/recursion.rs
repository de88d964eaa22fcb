//! Left recursion and cycles.

use gramlens_analysis::recursion::Recursion;
use gramlens_grammar::{Code, Family, Grammar, Item, Method, Reporting, Severity, Span, Symbol, SymbolKind};
use rustc_hash::FxHashSet;

use super::Findings;
use crate::{CauseKey, CauseKind, Diagnostic, Document, TableConflict, words};

const MOST_STEPS_SHOWN: usize = 6;

fn is_helper(grammar: &Grammar, symbol: Symbol) -> bool {
    grammar.kind(symbol) == SymbolKind::Helper
}

/// `A ⇒ B c ⇒ A d c`, and which symbols on the way must be empty.
pub(super) fn derivation(grammar: &Grammar, head: Symbol, cycle: &[Item]) -> String {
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

/// Words a diagnostic about a way from `head` back to it: marks its first step, and points at the others.
fn along(document: &Document, bare: Diagnostic, title: &str, head: Symbol, cycle: &[Item]) -> Diagnostic {
    let view = document.view(Family::Ll);
    let grammar = view.grammar();
    let span = document.local(view.origins.item(cycle[0]));
    let diagnostic =
        Diagnostic { span, message: format!("{title}\nnote: {}", derivation(grammar, head, cycle)), ..bare };
    cycle.iter().skip(1).take(MOST_STEPS_SHOWN).fold(diagnostic, |diagnostic, &item| {
        let (from, to) = (grammar.head_of(item), grammar.after_dot(item)[0]);
        let message = format!("{} leads to {} here", words::quoted(grammar, from), words::quoted(grammar, to));
        diagnostic.with_related(view.origins.item(item), message)
    })
}

/// `left-recursive`, with the rules that it goes through or the empty part that it hides behind.
fn left_recursive(grammar: &Grammar, head: Symbol, cycle: &[Item]) -> String {
    let passed = cycle.iter().map(|&item| grammar.after_dot(item)[0]);
    let others = passed.filter(|&symbol| symbol != head && !is_helper(grammar, symbol));
    let others = words::list(others.map(|symbol| words::quoted(grammar, symbol)), "and", 3);
    match cycle.iter().find_map(|&item| grammar.before_dot(item).first()) {
        _ if !others.is_empty() => format!("left-recursive through {others}"),
        Some(&empty) => format!("left-recursive behind {}", words::quoted(grammar, empty)),
        None => "left-recursive".to_owned(),
    }
}

/// One diagnostic for each recursive rule, on the symbol that leads back to it.
fn each_left_recursive(
    findings: &mut Findings<'_>,
    recursion: &Recursion,
    bare: Diagnostic,
    consequence: &str,
    note: Option<&str>,
) {
    let (document, view) = (findings.document, findings.document.view(Family::Ll));
    let grammar = view.grammar();
    let of_reader = Vec::from_iter(document.source.problems.iter().filter(|problem| problem.code == bare.code));
    for head in grammar.nonterminals().filter(|&head| !is_helper(grammar, head)) {
        let is_told = |span: Span| of_reader.iter().any(|it| it.span.contains(span) || span.contains(it.span));
        let is_new = |&item: &Item| !is_told(view.origins.item(item));
        let Some(first) = recursion.returning(grammar, head).find(is_new) else { continue };
        let conflicts = bare.method.map_or(0, |_| view.facts.ll_table().contested(grammar, head).len());
        let in_table = bare.method.map_or_else(Vec::new, |_| TableConflict::of_ll_row(&view.facts, head));
        findings.add_with(Diagnostic { span: view.origins.item(first), conflicts, in_table, ..bare.clone() }, |bare| {
            let cycle = recursion.cycle(grammar, head);
            let title = format!("`{}` is {}, {consequence}", grammar.name(head), left_recursive(grammar, head, &cycle));
            let productions: Vec<_> =
                recursion.returning(grammar, head).map(|item| grammar.production_of(item)).collect();
            let cause = Some(CauseKey::new(CauseKind::LeftRecursion, grammar, &productions, std::iter::empty()));
            let help = format!(
                "`gramlens rewrite left-recursion` removes it, by making `{}` right-recursive",
                grammar.name(head)
            );
            let bare = Diagnostic { cause, ..bare }.with_help(help);
            let also = recursion.returning(grammar, head).filter(|&item| item != cycle[0]).take(MOST_STEPS_SHOWN);
            let mut diagnostic = along(document, bare, &title, head, &cycle);
            diagnostic.message.extend(note.into_iter().flat_map(|note| ["\nnote: ", note]));
            also.fold(diagnostic, |diagnostic, item| {
                diagnostic.with_related(view.origins.item(item), "also left-recursive")
            })
        });
    }
}

pub(super) fn left(findings: &mut Findings<'_>, severity: Severity) {
    let recursion = findings.document.view(Family::Ll).facts.left_recursion();
    let bare =
        Diagnostic { method: Some(Method::Ll1), ..Diagnostic::new(Code::LeftRecursion, severity, Span::default(), "") };
    each_left_recursive(findings, recursion, bare, "so an LL(1) parser would loop forever", None);
}

/// What a generator that rewrites only direct left recursion rejects.
pub(super) fn unsupported(findings: &mut Findings<'_>) {
    let (document, view) = (findings.document, findings.document.view(Family::Ll));
    let generator = document.source.conventions.generator.unwrap_or("the generator");
    let recursion = Recursion::indirect_left(view.grammar(), view.facts.sets());
    let bare = Diagnostic::new(Code::LeftRecursion, Severity::Error, Span::default(), "");
    let consequence = format!("and {generator} allows only an alternative that begins with its own rule");
    each_left_recursive(findings, &recursion, bare, &consequence, Some("this is ANTLR's error 119"));
}

fn empty_repetitions(findings: &mut Findings<'_>) {
    let view = findings.document.view(Family::Ll);
    let (grammar, cycles) = (view.grammar(), view.facts.cycles());
    for list in grammar.nonterminals().filter(|&symbol| is_helper(grammar, symbol)) {
        if cycles.returning(grammar, list).any(|item| grammar.next_symbol(item) == Some(list)) {
            let message = "what is repeated here can be empty, so it can repeat forever without reading anything";
            findings.add(Diagnostic::new(Code::Cycle, Severity::Warning, view.origins.symbol(list), message));
        }
    }
}

/// One diagnostic for each rule on a cycle.
pub(super) fn cycles(findings: &mut Findings<'_>) {
    let (document, view) = (findings.document, findings.document.view(Family::Ll));
    let (grammar, cycles) = (view.grammar(), view.facts.cycles());
    for head in grammar.nonterminals().filter(|&head| !is_helper(grammar, head)) {
        let Some(first) = cycles.returning(grammar, head).next() else { continue };
        findings.add_with(Diagnostic::new(Code::Cycle, Severity::Warning, view.origins.item(first), ""), |bare| {
            let name = grammar.name(head);
            let title = format!("`{name}` can derive itself and nothing else, so a derivation can repeat forever");
            along(document, bare, &title, head, &cycles.cycle(grammar, head))
        });
    }
    // There the reader has reported these as errors.
    if document.source.conventions.reporting != Reporting::RefusedRecursion {
        empty_repetitions(findings);
    }
}

#[cfg(test)]
mod tests {
    use gramlens_grammar::Code;

    use crate::{Document, diagnostics};

    #[test]
    fn the_mark_is_on_the_first_step_of_the_derivation_that_is_shown() {
        let document = Document::of_text("a.bnf", "A -> B | A | a\nB -> A");
        let all = diagnostics::without_automaton(&document);
        let cycle = all.iter().find(|one| one.code == Code::Cycle).unwrap();
        assert_eq!((cycle.message.lines().last(), document.source.slice(cycle.span)), (Some("note: A ⇒ A"), "A"));
    }
}
