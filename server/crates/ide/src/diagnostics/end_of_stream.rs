//! The conflicts of a parser that sees no end marker.

use gramlens_analysis::lr::{Action, LrTable, State};
use gramlens_grammar::{Code, Family, Severity, Span, Symbol};

use super::Findings;
use crate::{Diagnostic, words};

const MOST_RELATED: usize = 5;

/// One warning for each start symbol that has some, since one edit removes them all.
pub(super) fn report(findings: &mut Findings<'_>, table: &LrTable) {
    let (document, grammar) = (findings.document, table.grammar());
    let origins = &document.view(Family::Lr).origins;
    let mut by_start: Vec<Vec<(State, Symbol)>> = vec![Vec::new(); grammar.starts().len()];
    for (state, token) in table.states().filter_map(|state| Some((state, table.end_of_stream_conflict(state)?))) {
        let entry = if by_start.len() == 1 { 0 } else { entry_reaching(table, state) };
        by_start[entry].push((state, token));
    }
    for (conflicts, &start) in by_start.iter().zip(grammar.starts()) {
        let Some(&(state, token)) = conflicts.first() else { continue };
        let (generator, name) = (document.source.conventions.generator.unwrap_or_default(), grammar.name(start));
        let read: Vec<Symbol> = table
            .path_to(state)
            .into_iter()
            .filter_map(|it| table.accessing_symbol(it))
            .filter(|&it| !grammar.is_hidden(it))
            .collect();
        let place = if read.is_empty() {
            "at its start".to_owned()
        } else {
            format!("after `{}`", words::symbols(grammar, &read))
        };
        let message = format!(
            "`{name}` has {}: {place} the input can end, but {} can also follow\n\
             note: {generator}'s parser cannot see the end of the input, so it reads on, and never accepts an input that ends there",
            words::count(conflicts.len(), "end-of-stream conflict"),
            words::quoted(grammar, token),
        );
        let help = format!(
            "let the lexer return a token at the end, and start from a rule such as `main: x = {name} EOF {{ x }}`"
        );
        let mut diagnostic =
            Diagnostic::new(Code::EndOfStream, Severity::Warning, origins.symbol(start), message).with_help(help);
        let dropped = conflicts.iter().filter_map(|&(state, _)| match table.action(state, Symbol::END)? {
            Action::Reduce(production) => Some(origins.production(production).span),
            Action::Shift(_) | Action::Accept => None,
        });
        let mut spans: Vec<Span> = dropped.collect();
        spans.sort_unstable();
        spans.dedup();
        for span in spans.into_iter().take(MOST_RELATED) {
            diagnostic = diagnostic.with_related(span, "not reduced at the end of the input");
        }
        findings.add(diagnostic);
    }
}

/// The index of a start symbol from which the end of the input can come in this state.
fn entry_reaching(table: &LrTable, state: State) -> usize {
    let (grammar, mut at) = (table.grammar(), state);
    // Only a state with the end marker among its lookaheads hands it on.
    let has_end = |state: &State| {
        let ends = |&item| {
            grammar.is_augmentation(grammar.production_of(item))
                || table.kernel_lookaheads(*state, item).is_some_and(|it| it.contains(Symbol::END))
        };
        table.kernel(*state).iter().any(ends)
    };
    loop {
        let first = grammar.production_of(table.kernel(at)[0]);
        match table.predecessors(at).iter().copied().filter(has_end).min().filter(|&before| before < at) {
            Some(before) if !grammar.is_augmentation(first) => at = before,
            _ => return if grammar.is_augmentation(first) { first.index() } else { 0 },
        }
    }
}
