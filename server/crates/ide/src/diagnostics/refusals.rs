//! What a generator refuses in a grammar that it can read. See [`gramlens_grammar::Refusals`].

use gramlens_grammar::{Code, Family, Item, Severity};

use super::{Findings, recursion, without_automaton};
use crate::refused_conflicts::{refuses_conflicts, unordered_reductions};
use crate::{Diagnostic, Document, summary, words};

/// Makes errors of the findings on which the generator stops. This is the last step before they are shown, so that they
/// block nothing that fixes or compares a grammar.
pub fn raise_refused<'a>(document: &Document, diagnostics: impl IntoIterator<Item = &'a mut Diagnostic>) {
    let is_set = |code| document.options.severities.iter().any(|setting| setting.0 == code);
    for diagnostic in diagnostics.into_iter().filter(|it| !is_set(it.code)) {
        let Some(note) = refusal(document, diagnostic) else { continue };
        diagnostic.severity = Severity::Error;
        if !diagnostic.message.contains(&note) {
            diagnostic.add_note(&note);
        }
    }
}

/// It is an error, or [`raise_refused`] makes it one.
pub fn is_error(document: &Document, diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error || refusal(document, diagnostic).is_some()
}

/// An error that an edit brought, of those that need no table.
pub fn new_error(old: &Document, new: &Document) -> Option<Diagnostic> {
    let errors = |document| Vec::from_iter(without_automaton(document).into_iter().filter(|it| is_error(document, it)));
    let after = Some(errors(new)).filter(|after| !after.is_empty())?;
    let before = errors(old);
    let count = |all: &[Diagnostic], code| all.iter().filter(|it| it.code == code).count();
    let more = after.iter().filter(|error| count(&after, error.code) > count(&before, error.code));
    more.min_by_key(|error| before.iter().any(|it| it.title() == error.title())).cloned()
}

/// The note that says that the generator stops on this finding.
fn refusal(document: &Document, diagnostic: &Diagnostic) -> Option<String> {
    let (conventions, own) = (document.source.conventions, document.own_method());
    let generator = conventions.generator.filter(|_| diagnostic.method.is_none_or(|it| Some(it) == own))?;
    let is_refused = match diagnostic.code {
        Code::ShiftReduce | Code::ReduceReduce => refuses_conflicts(document),
        Code::Unreachable => conventions.refusals.unreachable_rules && diagnostic.severity <= Severity::Warning,
        Code::NeverReduced => conventions.refusals.unreduced_rules,
        Code::UnusedToken => conventions.refusals.unused_tokens,
        _ => false,
    };
    if is_refused {
        return Some(format!("{generator} treats this as an error"));
    }
    let table = summary::lr_tables(document).find(|table| Some(table.method()) == own)?;
    let reason = diagnostic.in_table.iter().filter(|_| diagnostic.is_conflict()).find_map(|conflict| {
        let cells = table.conflicts();
        let at = cells.binary_search_by_key(&(conflict.row, conflict.token), |it| (it.state.index(), it.token)).ok()?;
        unordered_reductions(document, table, &cells[at])
    })?;
    Some(format!("{generator} refuses this, since it reduces by the rule that is written first, and {reason}"))
}

pub(super) fn empty_sentence_only(findings: &mut Findings<'_>) {
    let document = findings.document;
    let conventions = document.source.conventions;
    let Some(generator) = conventions.generator.filter(|_| conventions.refusals.empty_sentence_only) else { return };
    let view = document.view(Family::Ll);
    for &start in view.grammar().starts() {
        let is_declared = view.origins.name_of(start).is_some_and(|name| document.source.starts.contains(&name));
        if is_declared && view.grammar().is_productive(start) && view.facts.sets().first(start).is_empty() {
            let message = format!(
                "the start symbol `{}` derives only the empty sentence, which {generator} refuses",
                view.grammar().name(start)
            );
            findings.add(Diagnostic::new(Code::BadDeclaration, Severity::Error, view.origins.symbol(start), message));
        }
    }
}

/// One error for each cycle. If there is none, one for each production that hides left recursion.
pub(super) fn cycles(findings: &mut Findings<'_>) {
    let (document, view) = (findings.document, findings.document.view(Family::Lr));
    let (grammar, generator) = (view.grammar(), document.source.conventions.generator.unwrap_or_default());
    // An expansion that was stopped has the same cycle at each of its levels.
    if !view.origins.problems.is_empty() {
        return;
    }
    let mut heads: Vec<_> = grammar.nonterminals().filter(|&head| grammar.is_reachable(head)).collect();
    heads.sort_by_cached_key(|&head| document.place_order(view.origins.symbol(head)));
    let mut is_told = vec![false; grammar.symbol_count()];
    for &head in heads.iter().filter(|&&head| view.facts.cycles().is_recursive(head)) {
        if is_told[head.index()] {
            continue;
        }
        let cycle = view.facts.cycles().cycle(grammar, head);
        cycle.iter().for_each(|&item| is_told[grammar.head_of(item).index()] = true);
        let message = format!(
            "`{}` can derive itself and nothing else, and {generator} refuses such a cycle\nnote: {}",
            grammar.name(head),
            recursion::derivation(grammar, head, &cycle)
        );
        let diagnostic = Diagnostic::new(Code::Cycle, Severity::Error, view.origins.item(cycle[0]), message);
        findings.add(diagnostic.with_help("make one of these steps read a token, or remove it"));
    }
    if is_told.contains(&true) {
        return;
    }
    let returning = heads.iter().flat_map(|&head| view.facts.left_recursion().returning(grammar, head));
    let mut hidden: Vec<Item> = returning.filter(|&item| grammar.dot(item) > 0).collect();
    hidden.dedup_by_key(|item| view.origins.item(*item));
    for item in hidden {
        let (head, empty) = (grammar.name(grammar.head_of(item)), words::symbols(grammar, grammar.before_dot(item)));
        let message = format!(
            "`{head}` is left-recursive behind `{empty}`, and {generator} refuses hidden left recursion\n\
             note: in `{}`, `{empty}` can be empty, so a parser cannot know how many empty ones to reduce first",
            words::production(grammar, grammar.production_of(item))
        );
        let diagnostic = Diagnostic::new(Code::LeftRecursion, Severity::Error, view.origins.item(item), message);
        findings.add(
            diagnostic.with_help(format!("write the alternative once with a nonempty `{empty}`, and once without it")),
        );
    }
}
