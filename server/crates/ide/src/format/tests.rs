use super::format;
use crate::{Document, TextEdit};

fn formatted(path: &str, text: &str) -> String {
    TextEdit::apply(text, &format(&Document::of_text(path, text)).unwrap())
}

/// Also with other line ends, and for a second time.
#[track_caller]
fn check(path: &str, text: &str, expected: &str) {
    assert_eq!(formatted(path, text), expected);
    assert_eq!(formatted(path, expected), expected);
    assert_eq!(formatted(path, &text.replace('\n', "\r\n")), expected.replace('\n', "\r\n"));
}

#[test]
fn textbook_alternatives_hang_from_aligned_arrows() {
    check(
        "a.bnf",
        "  expr::=expr+term|\nterm\nterms ::=\n   term   terms\n|\n\n\n\n# Kept  as is.\nterm::= id /* a  name */ |(expr)",
        "expr  ::= expr + term\n        | term\nterms ::= term terms\n        |\n\n\n\n# Kept  as is.\nterm ::= id /* a  name */ | ( expr )\n",
    );
    check("a.bnf", "1. S→aSb|A\n2. A'→ab\n  →c\n", "1. S  → aSb | A\n2. A' → ab\n      → c\n");
    check(
        "a.ebnf",
        "list='(',[item],{',' ,item},')';\nitem\n='x'\n|list\n;\n",
        "list = '(', [item], {',', item}, ')' ;\nitem = 'x'\n     | list\n     ;\n",
    );
    check("a.abnf", "a=1*( b/\"x\"\n  /b )  ; note\nbb=1#a\n", "a  = 1*( b / \"x\"\n       / b )  ; note\nbb = 1#a\n");
}

#[test]
fn what_would_read_differently_is_left_alone() {
    // Without its indentation, the rule would take the prose for its next line.
    check(
        "a.bnf",
        "    s->a\n  Nothing more is ever allowed here.\n",
        "    s -> a\n  Nothing more is ever allowed here.\n",
    );
    let latex = "E &\\to E + T \\\\\n  &\\mid T\n";
    check("a.bnf", latex, latex);
}

#[test]
fn a_generators_alternatives_stand_under_their_head() {
    check(
        "a.y",
        "%token  A B\n%%\ns : s  A[x]{ f( $x ); }|/* none */{ g(); }\n\t| B %prec A\n\t\t{\n\t\t  h(\"|  ;\");\n\t\t} ; t:A|B ;\nkeyword: A | B // both\n | t ;\n%%\n  int  x;",
        "%token  A B\n%%\ns:\n    s A[x]     { f( $x ); }\n  | /* none */ { g(); }\n  | B %prec A\n\t\t{\n\t\t  h(\"|  ;\");\n\t\t}\n  ;\nt: A | B;\nkeyword:\n    A | B // both\n  | t\n  ;\n%%\n  int  x;",
    );
    check(
        "a.mly",
        "%token A\n%start <int> s\n%%\ns: | x=A  t? {1} | A A {2}\nlet t := A ;  A; { 3 }\n",
        "%token A\n%start <int> s\n%%\ns:\n  | x=A t? {1}\n  | A A    {2}\nlet t := A; A; { 3 }\n",
    );
    check(
        "a.lemon",
        "%token_type {int}\ns(A)::=s(B)   X.{ A = B; }\ns ::= .\n",
        "%token_type {int}\ns(A) ::= s(B) X. { A = B; }\ns ::= .\n",
    );
    check(
        "a.cup",
        "terminal A;\nnon terminal s;\ns::=A:a {: f(a); :}|s A;\n",
        "terminal A;\nnon terminal s;\ns ::=\n    A:a {: f(a); :}\n  | s A\n  ;\n",
    );
    check(
        "a.g4",
        "grammar G;\ns\n\t: x=A (',' A|'.')* #One\n\t| s A #Two\n\t;\nA : [a-z ]+  -> skip ;\n",
        "grammar G;\ns:\n    x=A (',' A | '.')* #One\n  | s A                #Two\n  ;\nA: [a-z ]+ -> skip;\n",
    );
}

#[test]
fn a_syntax_error_is_refused_with_its_line() {
    assert!(format(&Document::of_text("a.bnf", "s->a\nt->\"b")).unwrap_err().contains("line 2"));
}
