//! Options, groups and repetitions, lowered for each family.

use std::collections::BTreeSet;

use gramlens_grammar::Family::{Ll, Lr};
use gramlens_grammar::{Family, Grammar, Production, Symbol};

use crate::{helpers, lowered, names, productions, read};

fn of_body(body: &str, family: Family) -> Grammar {
    lowered("a.ebnf", &format!("s ::= {body}"), family).0
}

#[test]
fn each_construct_for_ll_and_for_lr() {
    let cases = [
        ("'a' 'b'? 'c'", "s → a H1 c; H1 → b | ε", "s → a b c | a c"),
        ("'a' ('b' | 'c' 'd')", "s → a H1; H1 → b | c d", "s → a b | a c d"),
        ("'a'*", "s → H1; H1 → a H1 | ε", "s → H1 | ε; H1 → a | H1 a"),
        ("'a'+", "s → a H1; H1 → a H1 | ε", "s → H1; H1 → a | H1 a"),
        ("('a' | 'b')*", "s → H1; H1 → a H1 | b H1 | ε", "s → H1 | ε; H1 → a | b | H1 a | H1 b"),
        ("'a' (',' 'a')*", "s → a H1; H1 → , a H1 | ε", "s → a H1 | a; H1 → , a | H1 , a"),
        ("'a'{3}", "s → a a a", "s → a a a"),
        ("'a'{2,}", "s → a a H1; H1 → a H1 | ε", "s → a H1; H1 → a | H1 a"),
        ("'a'{1,3}", "s → a H2; H1 → a | ε; H2 → a H1 | ε", "s → a a H1 | a; H1 → a | ε"),
        // An empty body would make the list derive itself.
        ("('a' | '')*", "s → H1; H1 → a H1 | ε", "s → H1 | ε; H1 → a | H1 a"),
        // Two lists of `a` would be a reduce/reduce conflict.
        ("'a'+ 'b' | 'a'+ 'c'", "s → a H1 b | a H2 c; H1 → a H1 | ε; H2 → a H2 | ε", "s → H1 b | H1 c; H1 → a | H1 a"),
    ];
    for (body, ll, lr) in cases {
        for (family, expected) in [(Ll, ll), (Lr, lr)] {
            assert_eq!(productions(&of_body(body, family)), format!("s' → s; {expected}"), "{body} for {family:?}");
        }
    }
}

/// The lengths of the sentences of a grammar that has no recursion.
fn lengths(grammar: &Grammar, symbol: Symbol) -> BTreeSet<usize> {
    if grammar.is_terminal(symbol) {
        return [1].into();
    }
    let of_production = |&production: &Production| {
        grammar.rhs(production).iter().fold(BTreeSet::from([0]), |before, &next| {
            lengths(grammar, next).iter().flat_map(|more| before.iter().map(move |sum| sum + more)).collect()
        })
    };
    grammar.productions_of(symbol).iter().flat_map(of_production).collect()
}

#[test]
fn a_bounded_repetition_derives_exactly_its_counts() {
    for (min, max) in [(0, 0), (0, 5), (2, 4), (16, 16), (17, 17), (35, 38), (1000, 1001)] {
        for family in [Ll, Lr] {
            let grammar = of_body(&format!("'a'{{{min},{max}}}"), family);
            assert_eq!(lengths(&grammar, grammar.starts()[0]), (min..=max).collect(), "{family:?}");
            assert!(grammar.item_count() < 100, "{min} copies are written out");
        }
    }
}

#[test]
fn more_than_256_optional_copies_are_a_list() {
    assert_eq!(productions(&of_body("'a'{0,257}", Lr)), "s' → s; s → H1 | ε; H1 → a | H1 a");
    assert_eq!(helpers(&of_body("'a'{0,256}", Lr)).len(), 255);
}

#[test]
fn an_alternative_expands_to_at_most_48_productions() {
    // 3 · 2⁴ = 48.
    let body = "('a' | 'b' | 'c') 'd'? 'e'? 'f'? 'g'?";
    for (more, expected_helpers) in [("", ""), (" 'h'?", "'h'?")] {
        let grammar = of_body(&format!("{body}{more}"), Lr);
        assert_eq!(grammar.productions_of(grammar.starts()[0]).len(), 48);
        assert_eq!(names(&grammar, helpers(&grammar)), expected_helpers);
    }
}

#[test]
fn a_helper_is_named_by_its_text() {
    let grammar = of_body("'a'* ('b'\n    | 'c') 'a'*", Ll);
    assert_eq!(names(&grammar, helpers(&grammar)), "'a'* ('b' | 'c') 'a'*₂");
}

#[test]
fn the_expansions_of_one_alternative_are_siblings() {
    let grammar = of_body("'a' 'b'? | 'c'", Lr);
    let are_siblings = |(one, other)| grammar.are_siblings(Production(one), Production(other));
    assert_eq!([(1, 2), (2, 3), (1, 3)].map(are_siblings), [true, false, false]);
}

#[test]
fn only_plain_bnf_is_the_same_for_both_families() {
    for (body, is_flat) in [("'a' s | ''", true), ("'a' s?", false)] {
        assert_eq!(read("a.ebnf", &format!("s ::= {body}")).is_flat(), is_flat);
        assert_eq!(of_body(body, Ll) == of_body(body, Lr), is_flat);
    }
}
