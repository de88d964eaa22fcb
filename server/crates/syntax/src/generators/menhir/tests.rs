use gramlens_grammar::Code;
use gramlens_grammar::source::{Role, RuleKind, Spelling};

use crate::generators::tests::{clean, one_error};
use crate::testing::{assert_spellings, exactly, read};

fn file(rules: &str) -> String {
    format!("%token A \"a\" B [@cost 1]\n%token <[> `T] -> int> C\n%left A high\n%start <unit> s\n%%\n{rules}")
}

#[test]
fn reads_applications_and_anonymous_rules() {
    let rules = "s: x = \"a\"?; B* pair(C+, f) {} | list(A B {} | C {}) {};\n%inline f: | A | B {} [@name n]";
    let expected = "s → option(‹A›) list(‹B›) pair(nonempty_list(‹C›), f) | list((‹A› ‹B› | ‹C›)) ;; f → ‹A› | ‹B›";
    assert_eq!(clean("a.mly", &file(rules)), expected);
}

#[test]
fn reads_the_let_syntax() {
    let text = file("let s := | ~ = A; (x, _) = f(B); <> | option(A; B; %prec high {})\n%public let f(X) == X");
    assert_eq!(clean("a.mly", &text), "s → ‹A› f(‹B›) | option((‹A› ‹B›)) ;; f → X");
    assert_eq!(read("a.mly", &text).rules[1].kind, RuleKind::Inline);
}

#[test]
fn a_punned_variable_is_a_mention() {
    let source = read("a.mly", &file("let s := ~ = t; { f t r.t \"t\" (t) }\nlet t := A"));
    assert_eq!(source.mentions.iter().filter(|mention| mention.role == Role::Code).count(), 2);
}

#[test]
fn ocaml_hides_its_braces() {
    let rules =
        r#"s: A { let x' : 'a = '}' in (* (* } *) "*)" *) f x' "}" {a = '"'} {|}|} } (* it's (* so *) *) | B {}"#;
    assert_eq!(clean("a.mly", &file(rules)), "s → ‹A› | ‹B›");
}

#[test]
fn a_rule_hides_the_librarys() {
    let source = read("a.mly", &file("s: loption separated_list(A, B) {}\nloption: C {}"));
    assert_eq!(source.problems, []);
    assert_eq!(source.rules_of(source.nonterminal_named("loption").unwrap()).count(), 1);
}

#[test]
fn a_precedence_mark_after_a_shared_action_is_shared() {
    let source = read("a.mly", &file("s: A | B {} %prec high | C {}"));
    let marked: Vec<_> = source.rules[0].alternatives.iter().map(|it| it.precedence_mark.is_some()).collect();
    assert_eq!(marked, [true, true, false]);
}

#[test]
fn rejects_what_menhir_rejects() {
    let cases = [
        ("s: A B", "B", "an action"),
        ("s: A {} B {}", "B", "`|` missing"),
        ("s: A { $2 }", "$2", "has 1 symbol"),
        ("s: option(A, B) {}", "option(A, B)", "takes 1 argument"),
        ("s: list {}", "list", "takes 1 argument"),
        ("let s := A B", "A", "a `;`"),
        ("%inline s: A {}", "s", "cannot be inline"),
    ];
    for (rules, marked, phrase) in cases {
        one_error("a.mly", &file(rules), marked, phrase);
    }
    one_error("a.mly", "%token A\n%start s\n%%\ns: A {}", "s", "needs a type");
}

#[test]
fn an_unclosed_action_costs_one_alternative() {
    let rules = "s:\n  | A { match x with\n    | Y -> 1\n  | t { 2 }\nt: B {}";
    assert_eq!(one_error("a.mly", &file(rules), "{", "never closed"), "s → ‹A› ! | t ;; t → ‹B›");
}

#[test]
fn nesting_has_a_limit() {
    for rules in
        [format!("s: {}A{} {{}}", "list(".repeat(200), ")".repeat(200)), format!("s: A{} {{}}", "*".repeat(200))]
    {
        let codes: Vec<_> = read("a.mly", &file(&rules)).problems.iter().map(|problem| problem.code).collect();
        assert_eq!(codes, [Code::LimitExceeded]);
    }
}

#[test]
fn tokens_know_the_text_that_they_stand_for() {
    let cases =
        [(r#""->""#, exactly("->")), (r#""\"""#, exactly("\"")), (r#""/\\""#, exactly(r"/\")), ("", Spelling::Unknown)];
    assert_spellings("a.mly", "%token T @\n%start <unit> s\n%%\ns: T {}", &cases);
}
