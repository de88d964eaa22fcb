//! Hover on a nonterminal, a group or a repetition.

use gramlens_analysis::Budget;
use gramlens_analysis::ll::Disjointness;
use gramlens_grammar::{Family, Method, Span, Symbol};

use super::{Card, quotation};
use crate::{Document, View, summary, words};

const MOST_TOKENS: usize = 24;
const MOST_SELECTING_TOKENS: usize = 6;
const MOST_ALTERNATIVES: usize = 10;
/// Of a rule with more alternatives, the working does not fit.
const MOST_TESTED: usize = 6;
const LONGEST_SENTENCE: usize = 30;

pub(super) fn describe(document: &Document, symbol: Symbol, card: &mut Card) {
    describe_sequence(document, &[symbol], None, card);
}

/// A nonterminal, or the symbols of the construct at `written`. The last of them holds the choice.
pub(super) fn describe_sequence(document: &Document, symbols: &[Symbol], written: Option<Span>, card: &mut Card) {
    let view = document.view(Family::Ll);
    let (grammar, sets, symbol) = (view.grammar(), view.facts.sets(), symbols[symbols.len() - 1]);
    let (is_start, is_nullable) = (grammar.starts().contains(&symbol), sets.are_nullable(symbols));
    match written {
        Some(span) => card.line().code(&quotation::on_one_line(document.source.slice(span))).text(" · "),
        None if is_start => card.line().code(grammar.name(symbol)).text(" · start symbol · "),
        None => card.line().code(grammar.name(symbol)).text(" · nonterminal · "),
    };
    card.text(if is_nullable { "nullable" } else { "not nullable" });
    if let Some(value_type) = view.origins.name_of(symbol).and_then(|name| document.source.name(name).value_type) {
        card.text(" · type ").code(document.source.slice(value_type));
    }
    let first = words::token_set(grammar, sets.first_of(symbols).tokens(), is_nullable, MOST_TOKENS);
    card.line().strong("FIRST").text(" = ").code(&first);
    card.line().strong("FOLLOW").text(" = ").code(&words::token_set(grammar, sets.follow(symbol), false, MOST_TOKENS));
    if !grammar.is_live(symbol) {
        card.text(" (no start symbol leads here)");
    }
    if symbols.len() > 1 {
        card.line().text("After the required copies:");
    }
    alternatives(document, symbol, card);
    disjointness(view, symbol, card);
    ll1_verdict(view, symbol, card);
    recursion_parts(view, symbol, card);
    shortest_sentence(view, symbols, card);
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

fn alternatives(document: &Document, symbol: Symbol, card: &mut Card) {
    let view = document.view(Family::Ll);
    let (grammar, table) = (view.grammar(), view.facts.ll_table());
    let productions = grammar.productions_of(symbol);
    for &production in productions.iter().take(MOST_ALTERNATIVES) {
        card.item().code(&quotation::alternative(document, production)).text(" is selected by ");
        card.code(&words::token_set(grammar, table.predict(production), false, MOST_SELECTING_TOKENS));
    }
    if productions.len() > MOST_ALTERNATIVES {
        card.item().text(&format!("and {}", words::count(productions.len() - MOST_ALTERNATIVES, "more alternative")));
    }
}

fn disjointness(view: &View, symbol: Symbol, card: &mut Card) {
    let (grammar, test) = (view.grammar(), Disjointness::of(&view.facts, symbol));
    if test.alternatives.len() < 2 {
        return;
    }
    card.line().strong("Pairwise disjointness");
    if test.passes() {
        card.text(": it passes");
    } else {
        let shared = words::token_set(grammar, test.shared.tokens(), test.shares_empty, MOST_SELECTING_TOKENS);
        card.text(": it fails, since the FIRST sets share ").code(&shared);
    }
    for (production, first, is_nullable) in test.alternatives.iter().filter(|_| test.alternatives.len() <= MOST_TESTED)
    {
        let set = words::token_set(grammar, first.tokens(), *is_nullable, MOST_SELECTING_TOKENS);
        card.item().code(&format!("FIRST({}) = {set}", words::symbols(grammar, grammar.rhs(*production))));
    }
}

/// The α and β of `A → A α | β`.
fn recursion_parts(view: &View, symbol: Symbol, card: &mut Card) {
    let grammar = view.grammar();
    let bodies = grammar.productions_of(symbol).iter().map(|&production| grammar.rhs(production));
    let (recursive, others): (Vec<_>, Vec<_>) = bodies.partition(|body| body.first() == Some(&symbol));
    if !recursive.is_empty() && !others.is_empty() && recursive.len() + others.len() <= MOST_TESTED {
        let choice = |bodies: Vec<&[Symbol]>, from: usize| {
            bodies.iter().map(|it| words::symbols(grammar, &it[from..])).collect::<Vec<_>>().join(" | ")
        };
        card.text(", with α = ").code(&choice(recursive, 1)).text(" and β = ").code(&choice(others, 0));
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

fn shortest_sentence(view: &View, symbols: &[Symbol], card: &mut Card) {
    let (grammar, shortest) = (view.grammar(), view.facts.shortest());
    card.line().strong("Shortest sentence").text(": ");
    if symbols.iter().any(|&symbol| shortest.cost(symbol).is_none()) {
        card.text("none, it derives no sentence");
        return;
    }
    let mut tokens = shortest.sentence(grammar, symbols);
    let shown: Vec<Symbol> = tokens.by_ref().take(LONGEST_SENTENCE).collect();
    card.code(&(words::symbols(grammar, &shown) + tokens.next().map_or("", |_| " …")));
}
