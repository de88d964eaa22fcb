//! Lowering as the generators do it. Rules and symbols are in the order of `bison -v`, version 3.8.

use gramlens_grammar::Family::{Ll, Lr};
use gramlens_grammar::{Grammar, Production, SymbolKind, lower};
use gramlens_syntax::Context;

use crate::{lowered, names, productions};

const USELESS: &str =
    "%token A B UNUSED\n%start s\n%%\ndead: B;\ns: A loop | t {} B | t;\nloop: loop A;\nt: A | %empty;";

#[test]
fn bison_numbers_a_mid_rule_action_before_its_rule_and_useless_rules_last() {
    let grammar = lowered("a.y", USELESS, Lr).0;
    let useful = "$accept → s $end; $@1 → ε; s → t $@1 B | t; t → A | ε";
    assert_eq!(productions(&grammar), format!("{useful}; dead → B; s → A loop; loop → loop A"));
    assert_eq!(grammar.productions().position(|it| grammar.is_dropped(it)), Some(6));
    assert_eq!(grammar.productions_of(grammar.starts()[0]), [Production(2), Production(3)]);
    assert_eq!(names(&grammar, grammar.terminals()), "$end A B UNUSED");
    assert_eq!(names(&grammar, grammar.nonterminals().filter(|&it| grammar.is_live(it))), "$accept s $@1 t");
    assert_eq!(grammar.kind(grammar.lhs(Production(1))), SymbolKind::MidRule);
}

#[test]
fn nonproductive_and_unreachable_rules_are_told_apart() {
    let grammar = lowered("a.y", USELESS, Lr).0;
    assert_eq!(names(&grammar, grammar.nonterminals().filter(|&it| !grammar.is_productive(it))), "loop");
    assert_eq!(names(&grammar, grammar.nonterminals().filter(|&it| !grammar.is_reachable(it))), "dead");
    let nullable = grammar.deriving(|_| false);
    assert_eq!(names(&grammar, grammar.nonterminals().filter(|it| nullable[it.index()])), "s $@1 t");
}

#[test]
fn a_textbook_grammar_keeps_its_useless_rules_in_place() {
    let grammar = lowered("a.bnf", "S → L | a\nL → L b\nD → a", Lr).0;
    assert_eq!(productions(&grammar), "S' → S; S → L | a; L → L b; D → a");
    assert!(grammar.productions().all(|it| !grammar.is_dropped(it)));
}

#[test]
fn bison_selects_one_of_several_start_symbols_by_a_token() {
    let grammar = lowered("a.y", "%token A B\n%start s t\n%%\ns: A t;\nt: B;", Lr).0;
    assert_eq!(productions(&grammar), "$accept → YY_PARSE_s s $end | YY_PARSE_t t $end; s → A t; t → B");
    assert_eq!(names(&grammar, grammar.terminals()), "$end A B YY_PARSE_s YY_PARSE_t");
    assert_eq!(names(&grammar, grammar.terminals().filter(|&it| grammar.is_hidden(it))), "YY_PARSE_s YY_PARSE_t");
}

#[test]
fn a_production_has_the_precedence_that_its_generator_gives_it() {
    let cases = [
        ("a.y", "%left A\n%left B\n%%\ns: A B", Some(2)),
        ("a.y", "%left A\n%token B\n%%\ns: A B", None),
        ("a.y", "%left A\n%left B\n%%\ns: A B %prec A", Some(1)),
        ("a.y", "%no-default-prec\n%left A\n%%\ns: A", None),
        ("a.lemon", "%left A.\n%left B.\ns ::= C A B.", Some(1)),
        ("a.mly", "%token A B\n%left A\n%left B\n%start <unit> s\n%%\ns: A op {}\n%inline op: B {}", Some(2)),
        ("a.mly", "%token A B\n%left A\n%left B\n%start <unit> s\n%%\ns: op {}\n%inline op: B %prec A {}", Some(1)),
    ];
    for (path, text, expected) in cases {
        let precedence = lowered(path, text, Lr).0.production_precedence(Production(1));
        assert_eq!(precedence.map(|it| it.level), expected, "{text}");
    }
}

pub fn menhir(rules: &str) -> String {
    format!("%token A B C\n%start <unit> s\n%%\n{rules}")
}

#[test]
fn menhir_expands_parameters_and_inline_rules() {
    let cases = [
        ("s: f(A) f(A) {}\nf(X): X X {}", "s → f(A) f(A); f(A) → A A"),
        ("s: A* {}", "s → list(A); list(A) → ε | A list(A)"),
        ("s: ioption(A) B {}", "s → B | A B"),
        ("s: op C op {}\n%inline op: A {} | B {}", "s → A C A | A C B | B C A | B C B"),
        ("s: delimited(A, pair(B, B), C) {}", "s → A B B C"),
        ("s: apply(option, A) {}\n%inline apply(F, X): F(X) {}", "s → option(A); option(A) → ε | A"),
        ("s: f(A B {} | C {}) {}\n%inline f(X): X A {}", "s → A B A | C A"),
    ];
    for (rules, expected) in cases {
        assert_eq!(productions(&lowered("a.mly", &menhir(rules), Lr).0), format!("s' → s; {expected}"));
    }
}

#[test]
fn menhir_inlines_without_a_limit_and_only_for_lr() {
    let text = menhir("s: op op op op op op {}\n%inline op: A {} | B {}");
    let count = |grammar: Grammar| grammar.productions_of(grammar.starts()[0]).len();
    assert_eq!([Lr, Ll].map(|family| count(lowered("a.mly", &text, family).0)), [64, 1]);
}

#[test]
fn hidden_tokens_fence_in_an_alternative_with_a_syntax_error() {
    let source = gramlens_syntax::read("%%\ns: t + 'a' | 'b';\nt: 'c';".into(), Context::of_path("a.y"));
    let grammar = lower(&source, Lr, &[]).0;
    assert_eq!(productions(&grammar), "$accept → s $end; s → … | … t … | 'b'; t → 'c'");
    assert_ne!(grammar.rhs(Production(1))[0], grammar.rhs(Production(2))[0]);
}
