use gramlens_grammar::Severity;
use gramlens_grammar::source::Target;

use crate::generators::tests::{clean, one_error};
use crate::testing::{assert_one, read, rules};

fn file(rules: &str) -> String {
    format!("terminal A, B;\nnon terminal s, t;\nprecedence left A;\n{rules}")
}

#[test]
fn reads_declarations_with_generic_types() {
    let text = "package a.parser; import b.C.*;\nparser code {: int x; :}\nscan with {: return \"{:\"; :};\n\
                terminal java.util.Map<String, List<? extends T>>[] A, B$1;\nnonterminal int s;\nstart with s;\ns ::= A B$1;";
    assert_eq!(clean("a.cup", text), "s → ‹A› ‹B$1›");
    let source = read("a.cup", text);
    let types: Vec<_> = source.names.iter().filter_map(|name| Some(source.slice(name.value_type?))).collect();
    let map = "java.util.Map<String, List<? extends T>>[]";
    assert_eq!(types, [map, map, "int"]);
}

#[test]
fn actions_in_a_row_are_one() {
    let text = file("s ::= A:start {: 1 :} {: 2 :} t:x {: RESULT = x + start; :} %prec A | error ;\nt ::= ;");
    assert_eq!(clean("a.cup", &text), "s → ‹A› NT$0 t | ‹error› ;; t → ε");
    let action = read("a.cup", &text).rules[0].alternatives[0].action.clone().unwrap();
    let targets: Vec<_> = action.references.iter().map(|reference| reference.target).collect();
    assert_eq!(targets, [Target::Result, Target::Item(3), Target::Item(1)]);
}

#[test]
fn rejects_what_cup_rejects() {
    let cases = [
        ("s ::= t\nt ::= B;", "t", "a `;`"),
        ("s ::= t u;\nt ::= B;\nu ::= A;", "u", "non terminal u;"),
        ("precedence left C;\ns ::= t;\nt ::= B;", "C", "terminal C;"),
        ("terminal C;\ns ::= t;\nt ::= B;", "terminal", "too late"),
        ("s ::= t %prec A {: :};\nt ::= B;", "%prec A", "last thing"),
    ];
    for (rules, marked, phrase) in cases {
        one_error("a.cup", &file(rules), marked, phrase);
    }
    one_error("a.cup", "terminal A;\nnon terminal start;\nstart ::= A;", "start", "word of CUP");
}

#[test]
fn a_line_comment_needs_its_line_end() {
    one_error("a.cup", &file("s ::= t;\nt ::= B; // done"), "// done", "add a line end");
    clean("a.cup", &file("s ::= t;\nt ::= B; // done\n"));
}

#[test]
fn rules_that_cup_ignores_are_no_part_of_the_parser() {
    let source = read("a.cup", &file("A ::= {: :} B;\ns ::= t;\nt ::= B;"));
    assert_one(&source, Severity::Warning, "A", "ignores this rule");
    assert_eq!(rules(&source), "s → t ;; t → ‹B›");
    let source = read("a.cup", &file("u ::= A;\ns ::= t;\nt ::= B;"));
    assert_one(&source, Severity::Warning, "u", "ignores its rule");
    assert_eq!(source.starts, [source.nonterminal_named("s").unwrap()]);
}

#[test]
fn an_unclosed_action_costs_one_alternative() {
    let text = file("s ::= A {: f();\n  | t {: g(); :}\n  ;\nt ::= B;");
    assert_eq!(one_error("a.cup", &text, "{:", "never closed"), "s → ‹A› ! | t ;; t → ‹B›");
}

#[test]
fn a_character_that_cup_ignores_is_a_warning() {
    assert_one(&read("a.cup", &file("s ::= t + t;\nt ::= B;")), Severity::Warning, "+", "CUP ignores");
}
