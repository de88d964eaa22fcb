use crate::generators::tests::{clean, one_error};
use crate::testing::read;

#[test]
fn reads_choices_classes_and_labels() {
    let text = "%name P\n%token_class id ID|KEY.\n%wildcard ANY.\n%start_symbol s\n\
                t(X) ::= A|B/C(Y) error. { X = Y; /* } */ } [A]\ns ::= id t.\nt(X) ::= t(X) A.";
    assert_eq!(clean("a.y", text), "id → ‹ID› | ‹KEY› ;; t → (‹A› | ‹B› | ‹C›) ‹error› ;; s → id t ;; t → t ‹A›");
}

#[test]
fn conditions_are_read_with_no_macro_defined() {
    let kept =
        |condition| clean("a.y", &format!("{condition}\ns ::= YES.\n%else\ns ::= NO.\n%endif X\n")) == "s → ‹YES›";
    let conditions = ["%ifdef X", "%ifndef X", "%if !X && !Y", "%if X || !(Y || Z)", "%if !X && Y", "%if X && Y || !Z"];
    assert_eq!(conditions.map(kept), [false, true, true, true, false, false]);
    assert_eq!(clean("a.y", "%ifdef X\n%ifndef Y\ns ::= A.\n%endif\ns ::= B.\n%endif\ns ::= C."), "s → ‹C›");
}

#[test]
fn names_in_a_hidden_branch_are_mentions() {
    let source = read("a.y", "s ::= t. {\n%ifdef X\nt\n%endif\n}\nt ::= A.\n%ifdef t\nt ::= t B(t). { t; }\n%endif\n");
    assert_eq!(source.mentions.iter().filter(|mention| source.slice(mention.span) == "t").count(), 4);
}

#[test]
fn a_type_may_be_for_a_hidden_rule() {
    clean("a.y", "%type t {int}\ns ::= A.\n%ifdef X\nt ::= B.\n%endif\n");
}

#[test]
fn a_choice_has_the_precedence_of_its_first_token_that_has_one() {
    let source = read("a.y", "%left B.\n%left C D.\ns ::= X A|B|C D.");
    assert_eq!(&*source.name(source.rules[0].alternatives[0].precedence_mark.unwrap().token).text, "B");
}

#[test]
fn rejects_what_lemon_rejects() {
    let cases = [
        ("s ::= s A.", "s", "start symbol"),
        ("s ::= A(X).", "X", "does not use"),
        ("s ::= A | B.", "|", "a rule of its own"),
        ("s ::= A|t.\nt ::= B.", "t", "only tokens"),
        ("s ::= t\nt ::= B.", "t", "a `.`"),
        ("%left A\ns ::= A.", "A", "a `.`"),
        ("s ::= A.\n%ifdef X\n", "%ifdef X", "`%endif`"),
    ];
    for (text, marked, phrase) in cases {
        one_error("a.y", text, marked, phrase);
    }
    assert_eq!(one_error("a.y", "s ::= t. { f(\nt ::= B. {}", "{", "never closed"), "s → t ! ;; t → ‹B›");
}
