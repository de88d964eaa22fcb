//! What a generator refuses in a grammar that it can read. See [`gramlens_grammar::Refusals`].

use gramlens_analysis::lr::LrTable;
use gramlens_grammar::{Code, Family, Item, Production, Severity};

use super::{Findings, recursion};
use crate::{Diagnostic, Document, summary, words};

/// Makes errors of the warnings on which the generator stops. This is the last step before they are shown, so that they
/// are warnings to whatever fixes or compares a grammar.
pub fn raise_refused<'a>(document: &Document, diagnostics: impl IntoIterator<Item = &'a mut Diagnostic>) {
    let (conventions, own) = (document.source.conventions, document.own_method());
    let table = summary::lr_tables(document).find(|table| Some(table.method()) == own);
    let is_set = |code| document.options.severities.iter().any(|setting| setting.0 == code);
    for diagnostic in
        diagnostics.into_iter().filter(|it| !is_set(it.code) && it.method.is_none_or(|it| Some(it) == own))
    {
        let is_conflict = diagnostic.is_conflict();
        if conventions.refusals.include(diagnostic.code) && (is_conflict || diagnostic.severity == Severity::Warning) {
            diagnostic.severity = Severity::Error;
        } else if let Some(table) = table.filter(|_| is_conflict && conventions.refusals.unordered_reductions)
            && let Some(reason) = unordered_reductions(document, table, diagnostic)
        {
            diagnostic.severity = Severity::Error;
            let generator = conventions.generator.unwrap_or_default();
            let note =
                format!("{generator} refuses this, since it reduces by the rule that is written first, and {reason}");
            if !diagnostic.message.contains(&note) {
                diagnostic.add_note(&note);
            }
        }
    }
}

/// Says which two productions of one of its cells have no order.
fn unordered_reductions(document: &Document, table: &LrTable, diagnostic: &Diagnostic) -> Option<String> {
    let (grammar, origins) = (table.grammar(), &document.view(Family::Lr).origins);
    let place = |production: Production| {
        let at = origins.production(production).written_at;
        (document.source.imports.partition_point(|import| import.base <= at), at)
    };
    diagnostic.in_table.iter().find_map(|conflict| {
        let cells = table.conflicts();
        let at = cells.binary_search_by_key(&(conflict.row, conflict.token), |it| (it.state.index(), it.token)).ok()?;
        // The generator takes them by the names of their heads, and holds each against the earliest so far.
        let mut rivals = Some(&cells[at]).filter(|cell| !cell.shift)?.reductions.to_vec();
        rivals.sort_by_key(|&production| grammar.name(grammar.lhs(production)));
        let mut best = rivals[0];
        for &other in &rivals[1..] {
            let [one, another] = [best, other].map(|it| words::production(grammar, it));
            if place(best) == place(other) {
                return Some(format!("`{one}` and `{another}` are made from one alternative"));
            } else if place(best).0 != place(other).0 {
                return Some(format!("`{one}` and `{another}` are written in different files"));
            }
            best = std::cmp::min_by_key(best, other, |&it| place(it));
        }
        None
    })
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
