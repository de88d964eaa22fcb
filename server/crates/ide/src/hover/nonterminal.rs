//! Hover on a nonterminal, a group or a repetition.

use gramlens_analysis::Budget;
use gramlens_grammar::{Family, Method, Symbol, SymbolKind};

use super::Card;
use crate::{Document, View, summary, words};

const MOST_TOKENS: usize = 24;
const MOST_SELECTING_TOKENS: usize = 6;
const MOST_ALTERNATIVES: usize = 10;
const LONGEST_SENTENCE: usize = 30;

pub(super) fn describe(document: &Document, symbol: Symbol, card: &mut Card) {
    let view = document.view(Family::Ll);
    let (grammar, sets) = (view.grammar(), view.facts.sets());
    let (is_start, is_nullable) = (grammar.starts().contains(&symbol), sets.is_nullable(symbol));
    card.line().code(grammar.name(symbol)).text(match grammar.kind(symbol) {
        SymbolKind::Helper => " · ",
        _ if is_start => " · start symbol · ",
        _ => " · nonterminal · ",
    });
    card.text(if is_nullable { "nullable" } else { "not nullable" });
    if let Some(value_type) = view.origins.name_of(symbol).and_then(|name| document.source.name(name).value_type) {
        card.text(" · type ").code(document.source.slice(value_type));
    }
    let first = words::token_set(grammar, sets.first(symbol), is_nullable, MOST_TOKENS);
    card.line().strong("FIRST").text(" = ").code(&first);
    card.line().strong("FOLLOW").text(" = ").code(&words::token_set(grammar, sets.follow(symbol), false, MOST_TOKENS));
    if !grammar.is_live(symbol) {
        card.text(" (no start symbol leads here)");
    }
    alternatives(view, symbol, card);
    ll1_verdict(view, symbol, card);
    shortest_sentence(view, symbol, card);
    if is_start {
        classes(document, card);
    }
}

fn classes(document: &Document, card: &mut Card) {
    let budget = Budget::unlimited();
    card.line().strong("The grammar").text(": ").text(&summary::ll_class(document, &budget).unwrap_or_default());
    let has_table = document.view(Family::Lr).facts.lr_table(Method::Lalr, &super::instant_budget()).is_ok();
    let lr_classes = has_table.then(|| summary::lr_classes(document, &budget)).flatten();
    for part in lr_classes.as_deref().into_iter().chain(summary::caveat(document)) {
        card.text(" · ").text(part);
    }
}

fn alternatives(view: &View, symbol: Symbol, card: &mut Card) {
    let (grammar, table) = (view.grammar(), view.facts.ll_table());
    let productions = grammar.productions_of(symbol);
    for &production in productions.iter().take(MOST_ALTERNATIVES) {
        card.item().code(&words::symbols(grammar, grammar.shown_rhs(production))).text(" is selected by ");
        card.code(&words::token_set(grammar, table.predict(production), false, MOST_SELECTING_TOKENS));
    }
    if productions.len() > MOST_ALTERNATIVES {
        card.item().text(&format!("and {}", words::count(productions.len() - MOST_ALTERNATIVES, "more alternative")));
    }
}

fn ll1_verdict(view: &View, symbol: Symbol, card: &mut Card) {
    let grammar = view.grammar();
    let contested = view.facts.ll_table().contested(grammar, symbol);
    card.line().strong("LL(1)");
    if view.facts.left_recursion().is_recursive(symbol) {
        card.text(": no, it is left-recursive");
    } else if contested.is_empty() {
        card.text(": yes, the next token selects one alternative");
    } else {
        card.text(": no, several alternatives are selected by ");
        card.code(&words::token_set(grammar, contested, false, MOST_SELECTING_TOKENS));
    }
}

fn shortest_sentence(view: &View, symbol: Symbol, card: &mut Card) {
    let (grammar, shortest) = (view.grammar(), view.facts.shortest());
    card.line().strong("Shortest sentence").text(": ");
    if shortest.cost(symbol).is_none() {
        card.text("none, it derives no sentence");
        return;
    }
    let mut tokens = shortest.sentence(grammar, &[symbol]);
    let shown: Vec<Symbol> = tokens.by_ref().take(LONGEST_SENTENCE).collect();
    card.code(&(words::symbols(grammar, &shown) + tokens.next().map_or("", |_| " …")));
}
