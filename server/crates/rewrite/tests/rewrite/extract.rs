//! A selection, written between `⟦` and `⟧`, as a rule of its own.

use gramlens_grammar::{Family, Span};
use gramlens_rewrite::transform::extract;

use crate::{File, sides};

fn extracted(path: &str, marked: &str) -> Result<String, String> {
    let selection = Span::new(marked.find('⟦').unwrap(), marked.find('⟧').unwrap() - '⟦'.len_utf8());
    File::new(path, &marked.replace(['⟦', '⟧'], ""), Family::Ll).edited(|editor, _| extract(editor, selection))
}

#[test]
fn symbols_or_whole_alternatives_become_a_rule() {
    let cases = [
        ("a.bnf", "S → a «⟦b c⟧ d¦S' d\nS' → b c»\n"),
        ("a.bnf", "S → a | «⟦b | c⟧¦S'\nS' → b | c»\n"),
        ("a.g4", "grammar G;\ns : 'a' «⟦('b' | 'c')⟧¦s_part ;\ns_part : 'b' | 'c'» ;\n"),
        ("a.g4", "grammar G;\ns : ('a' «⟦'b' 'c'⟧)*¦s_part)* ;\ns_part : 'b' 'c'» ;\n"),
        (
            "a.y",
            "%%\ns : 'a' «⟦'b' 'c'⟧ 'd' { f($3, $4); }¦s_part 'd' { f($2, $3); } ;\ns_part : 'b' 'c' { $$ = $2; }» ;\n",
        ),
        (
            "a.y",
            "%type <n> s\n«¦%type <n> s_part\n»%%\ns : «⟦'a' { $$ = 1; }⟧ | 'b' { $$ = 2; }¦s_part | 'b' { $$ = 2; } ;\n\
             s_part : 'a' { $$ = 1; }» ;\n",
        ),
    ];
    for (path, change) in cases {
        let [before, after] = sides(change);
        assert_eq!(extracted(path, &before), Ok(after));
    }
}

#[test]
fn any_other_selection_changes_nothing() {
    for marked in ["⟦S → a⟧ b", "S → a ⟦b | c⟧ d", "S → ⟦T\nT → a⟧", "S → a ⟦|⟧ b"] {
        assert_eq!(extracted("a.bnf", marked), Ok(marked.replace(['⟦', '⟧'], "")));
    }
}

#[test]
fn a_new_rule_has_one_value_and_no_parameters() {
    let cases = [
        ("a.y", "%%\ns: ⟦'a' 'b'⟧ 'c' { f($1, $2); };", "an action uses several of the selected symbols"),
        ("a.mly", "%token A\n%start <unit> s\n%%\ns: f(A) {}\nf(X): A ⟦X X⟧ {}", "`f` has parameters"),
    ];
    for (path, marked, message) in cases {
        assert!(extracted(path, marked).unwrap_err().contains(message), "{marked}");
    }
}
