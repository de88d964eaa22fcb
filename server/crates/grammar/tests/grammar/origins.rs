//! From the flat grammar back to the text.

use gramlens_grammar::Family::{Ll, Lr};
use gramlens_grammar::{Production, lower};

use crate::generators::menhir;
use crate::{lowered, read};

#[test]
fn a_production_is_marked_on_the_text_that_it_came_from() {
    // For each production after the augmentation: its text, its alternative, and whether it is as written.
    let cases = [
        ("a.bnf", "S → a S | ε", Lr, vec![("a S", 0, true), ("ε", 1, true)]),
        (
            "a.y",
            "%%\ns: 'a' { f(); } 'b' { g(); } | ;",
            Lr,
            vec![("{ f(); }", 0, false), ("'a' { f(); } 'b'", 0, true), ("|", 1, true)],
        ),
        ("a.ebnf", "s ::= 'a' | 'b' 'c'?", Lr, vec![("'a'", 0, true), ("'b' 'c'?", 1, false), ("'b' 'c'?", 1, false)]),
        (
            "a.ebnf",
            "s ::= 'a' | 'c'*",
            Ll,
            vec![("'a'", 0, true), ("'c'*", 1, false), ("'c'", 1, false), ("'c'*", 1, false)],
        ),
    ];
    for (path, text, family, expected) in cases {
        let (grammar, origins) = lowered(path, text, family);
        let found = grammar.productions().skip(1).map(|production| origins.production(production));
        let found: Vec<_> = found.map(|it| (&text[it.span.range()], it.alternative, it.as_written)).collect();
        assert_eq!(found, expected);
        assert_eq!(origins.production(Production(0)).rule, None);
    }
}

#[test]
fn an_item_is_marked_on_the_symbol_after_its_dot() {
    let text = menhir("s: x = A pair(B, C) {}");
    let (grammar, origins) = lowered("a.mly", &text, Lr);
    let marked = |dot| &text[origins.item(grammar.item(Production(1), dot)).range()];
    // What is inlined from the library is marked on its use.
    assert_eq!([0, 1, 2, 3].map(marked), ["A", "pair(B, C)", "pair(B, C)", "A pair(B, C)"]);
}

#[test]
fn a_symbol_is_marked_on_its_first_rule_or_its_first_mention() {
    let source = read("a.bnf", "S -> T a\nT -> a\nT -> b");
    let (grammar, origins) = lower(&source, Lr, &[]);
    for (name, offset) in [("S", 0), ("a", 7), ("T", 9), ("b", 21)] {
        let symbol = grammar.symbol_named(name).unwrap();
        assert_eq!(origins.symbol(symbol).range(), offset..offset + 1);
        assert_eq!(origins.symbol_of(origins.name_of(symbol).unwrap()), Some(symbol));
    }
}

#[test]
fn an_instance_names_its_rule_which_has_no_symbol() {
    let source = read("a.mly", &menhir("s: f(A) {}\nf(X): X {}"));
    let ((grammar, origins), rule) = (lower(&source, Lr, &[]), source.nonterminal_named("f").unwrap());
    assert_eq!(origins.name_of(grammar.symbol_named("f(A)").unwrap()), Some(rule));
    assert_eq!(origins.symbol_of(rule), None);
}

#[test]
fn the_flat_grammar_holds_no_positions() {
    let grammar = |text| lowered("a.y", text, Lr).0;
    assert_eq!(grammar("%%\ns: 'a' { f(); }"), grammar("/* note */\n%%\ns\n  : 'a' { g(1); }\n  ;"));
    assert_ne!(grammar("%%\ns: 'a'"), grammar("%left 'a'\n%%\ns: 'a'"));
}
