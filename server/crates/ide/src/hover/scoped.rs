//! Hover on a call of `prec`, a list of precedences or a declared conflict: what it decides.

use gramlens_analysis::lr::{Decided, Effect, Reason, ResolvedAs};
use gramlens_grammar::{CallId, Family, Grammar, Span};

use super::Card;
use crate::{Document, words};

const MOST_EXAMPLES: usize = 4;

pub(super) fn describe(document: &Document, offset: usize, card: &mut Card) -> Option<Span> {
    let (declared, view) = (document.source.disambiguation.as_ref()?, document.view(Family::Lr));
    let table = view.facts.lr_table(document.lr_method(), &super::instant_budget()).ok();
    let effects = table.map(|table| table.declarations());
    let is_here = |span: Span| span.range().contains(&offset);
    let (span, subject, effect) = if let Some(at) = declared.conflicts.iter().position(|it| is_here(it.span)) {
        (declared.conflicts[at].span, "This entry of `conflicts`", effects.map(|it| it.of_conflicts.get(at)))
    } else if let Some(at) = declared.lists.iter().position(|it| is_here(it.span)) {
        (declared.lists[at].span, "This list of precedences", effects.map(|it| it.of_lists.get(at)))
    } else {
        let mut calls = view.origins.calls.iter().enumerate();
        let (id, span) =
            calls.find_map(|(id, call)| Some((CallId::new(id), call.as_ref()?.head())).filter(|it| is_here(it.1)))?;
        (span, "This precedence", effects.map(|it| it.of_calls.get(&id)))
    };
    card.line().strong(subject);
    match effect {
        None => _ = card.text(": what it decides is shown once the table is built."),
        Some(None | Some(Effect { cells: 0, .. })) => _ = card.text(" decides nothing."),
        Some(Some(Effect { cells, examples })) => {
            card.text(&format!(" decides {}, such as:", words::count(*cells, "conflict")));
            examples.iter().take(MOST_EXAMPLES).for_each(|decided| example(view.grammar(), decided, card));
        }
    }
    Some(span)
}

fn example(grammar: &Grammar, decided: &Decided, card: &mut Card) {
    let (reduced, rival) = (words::production(grammar, decided.production), words::item(grammar, decided.rival));
    let (does, or_not) = if grammar.next_symbol(decided.rival).is_some() {
        ("shifts in ", "shift in ")
    } else {
        ("reduces by ", "reduce by ")
    };
    card.item().text("On ").code(grammar.name(decided.token)).text(", the parser ");
    match decided.outcome {
        None => card.text("reduces by ").code(&reduced).text(" and also ").text(does).code(&rival),
        Some((ResolvedAs::Reduce, _)) => {
            card.text("reduces by ").code(&reduced).text(" and does not ").text(or_not).code(&rival)
        }
        Some(_) => card.text(does).code(&rival).text(" and does not reduce by ").code(&reduced),
    };
    card.text(match decided.outcome {
        Some((ResolvedAs::Reduce, Reason::Associativity)) => ", since the first is left-associative.",
        Some((_, Reason::Associativity)) => ", which is right-associative.",
        Some((_, Reason::Precedence)) => ", which has the lower precedence.",
        _ => ".",
    });
}
