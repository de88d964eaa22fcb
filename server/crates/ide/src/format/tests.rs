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
    check("a.bnf", "S→a T, T→b\nU→c\n", "S → a T, T → b\nU → c\n");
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

#[test]
fn any_spacing_settles_at_once() {
    let files = [
        ("a.y", "%token A\n%%\n", "s : s A {f();} | %empty | A {\ng();\n} A %prec A ; t : A | s | ;"),
        ("a.mly", "%token A\n%start <int> s\n%%\n", "s : | x=A t? {1} | A | A A {\n2} let t := A ; A ; {3} | {4}"),
        ("a.lemon", "", "s(A) ::= t(B) X . [X] {A=B;} t ::= ."),
        ("a.cup", "terminal A;\nnon terminal s;\n", "s ::= A:a {:a:} | s A | ;"),
        ("a.g4", "grammar G;\n", "s : x= ( 'a' | ( s 'b' ) + ) * 'c' #One | {p}? 'd' #Two ; A : 'e' -> skip ;"),
        ("a.ebnf", "", "s = '(' , [ t | { ',' , s } ] | ; t = 'x' | s - 'y' ;"),
    ];
    let gaps = [" ", " ", "  ", "\t", "\n  ", "\n\n\t ", " /* c */ ", "\n /* c\n*/ ", " // c\n  "];
    let mut random = fastrand::Rng::with_seed(1);
    for (path, preamble, rules) in files {
        let mut accepted = 0;
        for _ in 0..200 {
            let spaced = rules.split(' ').map(|word| word.to_owned() + gaps[random.usize(..gaps.len())]);
            let text: String = [preamble.to_owned()].into_iter().chain(spaced).collect();
            if !Document::of_text(path, &text).source.has_syntax_errors() {
                let once = formatted(path, &text);
                assert_eq!(once.replace(char::is_whitespace, ""), text.replace(char::is_whitespace, ""));
                assert_eq!(formatted(path, &once), once, "{text}");
                accepted += 1;
            }
        }
        assert!(accepted > 50, "{path}: {accepted}");
    }
}
