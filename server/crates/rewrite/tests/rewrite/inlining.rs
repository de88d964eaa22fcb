//! The repairs that delay a reduction by inlining a rule.

use gramlens_grammar::Family;
use gramlens_rewrite::repair::inlining;

use crate::{File, assert_error, assert_repair, assert_resolves};

fn menhir(rules: &str) -> String {
    format!("%token A B\n%start <unit> s\n%%\n{rules}\n")
}

#[test]
fn only_the_given_uses_are_inlined() {
    let change = "S → «O a b¦a b | x a b» | a c | d O\nO → ε | x\n";
    assert_resolves("a.bnf", change, |editor, file| inlining::at(editor, &[file.item("S: • O a b")]));
    assert_error("a.bnf", "S → L a\nL → ε | L x", "`S` uses a rule that cannot be inlined", |editor, file| {
        inlining::at(editor, &[file.item("S: • L a")])
    });
}

#[test]
fn only_menhir_can_be_asked_to_inline() {
    let change = menhir("s: o A B {} | A A {}\n«¦%inline »o: { f 0 } | B { f 1 }");
    assert_resolves("a.mly", &change, |editor, file| inlining::by_generator(editor, &[file.name("o")]));
    assert_error("a.y", "%%\ns: o;\no: 'a';", "`o` cannot be marked for inlining", |editor, file| {
        inlining::by_generator(editor, &[file.name("o")])
    });
}

#[test]
fn option_becomes_ioption() {
    let file = File::new("a.mly", &menhir("s: A {}"), Family::Lr);
    let inlined = |rule| inlining::inlined_twin(&file.source, file.name(rule));
    assert_eq!(["option", "boption", "list", "s"].map(inlined), [Some(file.name("ioption")), None, None, None]);
    for written in ["option(B)", "B?"] {
        let change = menhir(&format!("s: x = «{written}¦ioption(B)» A B {{ f x }} | A A {{}}"));
        assert_resolves("a.mly", &change, |editor, file| inlining::by_twin(editor, &[file.item("s: • option(B) A B")]));
    }
    assert_error("a.mly", &menhir("s: B* A {}"), "has no inlined form", |editor, file| {
        inlining::by_twin(editor, &[file.item("s: • list(B) A")])
    });
}

#[test]
fn the_empty_alternative_moves_to_the_uses() {
    let change = "S → «¦a b | »O a b | a c\nO → «ε | ¦»x | y\n";
    assert_resolves("a.bnf", change, |editor, file| inlining::split_off_empty(editor, file.name("O")));
    let change = "%%\ns : «¦'a' { f(0, $1); } | »o 'a' { f($1, $2); } ;\no : «%empty { $$ = 0; } | ¦»'x' ;\n";
    assert_repair("a.y", change, |editor, file| inlining::split_off_empty(editor, file.name("o")));
    assert_error("a.bnf", "S → O a\nO → x | y", "`O` has no empty alternative", |editor, file| {
        inlining::split_off_empty(editor, file.name("O"))
    });
}
