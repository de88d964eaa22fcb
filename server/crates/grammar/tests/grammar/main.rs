//! The tests of this crate. They read their grammars with `gramlens-syntax`, which a unit test could not link to.

mod ebnf;
mod entries;
mod generators;
mod limits;
mod origins;
mod text;

use gramlens_grammar::{Family, Grammar, Origins, Source, Symbol, SymbolKind, lower};
use gramlens_syntax::Context;

#[track_caller]
fn read(path: &str, text: &str) -> Source {
    let source = gramlens_syntax::read(text.into(), Context::of_path(path));
    assert!(!source.has_syntax_errors(), "{:?} in {text}", source.problems);
    source
}

#[track_caller]
fn lowered(path: &str, text: &str, family: Family) -> (Grammar, Origins) {
    lower(&read(path, text), family, &[])
}

fn helpers(grammar: &Grammar) -> Vec<Symbol> {
    grammar.nonterminals().filter(|&symbol| grammar.kind(symbol) == SymbolKind::Helper).collect()
}

fn names(grammar: &Grammar, symbols: impl IntoIterator<Item = Symbol>) -> String {
    symbols.into_iter().map(|symbol| grammar.name(symbol)).collect::<Vec<_>>().join(" ")
}

/// All productions in the order of their numbers, as in `s → a H1 | ε; H1 → b`. The helpers are `H1`, `H2` and so on.
fn productions(grammar: &Grammar) -> String {
    let helpers = helpers(grammar);
    let name = |symbol: &Symbol| match helpers.binary_search(symbol) {
        Ok(index) => format!("H{}", index + 1),
        Err(_) => grammar.name(*symbol).to_owned(),
    };
    let body = |&production: &_| match grammar.shown_rhs(production) {
        [] => "ε".to_owned(),
        symbols => symbols.iter().map(name).collect::<Vec<_>>().join(" "),
    };
    let all: Vec<_> = grammar.productions().collect();
    let rules = all.chunk_by(|&one, &next| grammar.lhs(one) == grammar.lhs(next)).map(|rule| {
        format!("{} → {}", name(&grammar.lhs(rule[0])), rule.iter().map(body).collect::<Vec<_>>().join(" | "))
    });
    rules.collect::<Vec<_>>().join("; ")
}
