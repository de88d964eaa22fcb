//! The start symbols, and the productions that augment the grammar.

use gramlens_grammar::Family::Lr;
use gramlens_grammar::lower;

use crate::{lowered, names, productions, read};

#[test]
fn a_grammar_is_augmented_unless_its_author_did_that() {
    let cases = [
        ("S → a", "S' → S; S → a"),
        ("S' → S\nS → a", "S' → S; S → a"),
        ("S → A $\nA → a", "S → A; A → a"),
        ("S → a S'\nS' → b", "S'' → S; S → a S'; S' → b"),
        ("# gramlens: start B\nA → a\nB → A", "B' → B; A → a; B → A"),
        ("# gramlens: start A B\nA → a\nB → b", "start' → ⟨A⟩ A | ⟨B⟩ B; A → a; B → b"),
    ];
    for (text, expected) in cases {
        assert_eq!(productions(&lowered("a.bnf", text, Lr).0), expected);
    }
}

#[test]
fn more_than_three_unused_rules_are_entries() {
    let three = "S → s\nA → a\nB → b\nC → c\n";
    for (more, starts) in [("", "S"), ("D → d", "S A B C D"), ("D → d\nE → e F\nF → f | E", "S A B C D E")] {
        let (grammar, origins) = lowered("a.bnf", &format!("{three}{more}"), Lr);
        assert_eq!(names(&grammar, grammar.starts().to_vec()), starts);
        assert_eq!(origins.inferred_entries, !more.is_empty());
    }
}

#[test]
fn the_callers_start_wins_over_the_directive_and_that_over_the_declaration() {
    let source = read("a.y", "// gramlens: start b\n%start c\n%%\na: 'a'; b: 'b'; c: 'c';");
    for (chosen, expected) in [(None, "b"), (source.nonterminal_named("a"), "a")] {
        let grammar = lower(&source, Lr, chosen.as_slice()).0;
        assert_eq!(names(&grammar, grammar.starts().to_vec()), expected);
    }
}

#[test]
fn a_file_without_rules_gives_a_placeholder_that_derives_nothing() {
    let (grammar, origins) = lowered("a.bnf", "", Lr);
    assert!(origins.is_placeholder && origins.problems.is_empty());
    assert!(!grammar.is_productive(grammar.starts()[0]));
}
