//! `fix` with an older version as its evidence.

use super::{edited, old, run_against};
use crate::support::Scratch;

#[track_caller]
fn fixed(extension: &str, old: &str, new: &str) -> String {
    let (scratch, names) = (Scratch::new(), ["old", "new"].map(|name| format!("{name}.{extension}")));
    scratch.write(&names[0], old);
    scratch.write(&names[1], new);
    scratch.gramlens(&["fix", &names[1], "--against", &names[0], "--write"]).success();
    scratch.read(&names[1])
}

#[test]
fn a_lost_precedence_comes_back_as_it_was_and_other_edits_stay() {
    // No custom would choose this order, so only the old version can tell it.
    let old = edited(&old(), &[("%left '*'", "%right '*' /* on purpose */"), ("| '-' e", "| '~' e")]);
    let kept = edited(&old, &[("| PRINT args", "| PRINT args | PRINT '!' NUM"), ("$1 + $3", "add($1, $3)")]);
    let slips: [&[(&str, &str)]; 8] = [
        &[("%right '*' /* on purpose */\n", "")],
        &[("%right '*'", "%token '*'")],
        &[("%right '*'", "%precedence '*'")],
        &[("%left '+' '-'", "%left '-'")],
        &[(" %prec NEG", "")],
        &[("%prec NEG", "%prec NUM")],
        &[("%left '+' '-'   /* sums */\n%right '*' /* on purpose */\n", "")],
        &[("%precedence NEG\n", ""), (" %prec NEG", "")],
    ];
    for slip in slips {
        assert_eq!(fixed("y", &old, &edited(&kept, slip)), kept, "{slip:?}");
    }
    let windows = |text: &str| text.replace('\n', "\r\n");
    assert_eq!(fixed("y", &old, &windows(&edited(&kept, slips[0]))), windows(&kept));
}

#[test]
fn what_else_was_edited_on_the_line_stays() {
    let old = edited(&old(), &[("| '-' e", "| '~' e")]);
    let kept = edited(&old, &[("-$2", "negate($2)"), ("NEG", "UNARY")]);
    assert_eq!(fixed("y", &old, &edited(&kept, &[(" %prec UNARY", "")])), kept);
    let grown = edited(&old, &[("%left '+' '-'", "%left '+' '|' '-'"), (" | NUM", " | NUM | e '|' e")]);
    assert_eq!(fixed("y", &old, &edited(&grown, &[("'|' '-'", "'|'")])), grown);
}

#[test]
fn every_generators_declarations_come_back() {
    let menhir = "%token A PLUS NOT\n%right PLUS\n%nonassoc up\n%start <unit> e\n%%\ne: e PLUS e {()} | NOT e %prec up {()} | A {()}\n";
    let lemon = "%right PLUS.\n%right UP.\ns ::= e.\ne ::= e PLUS e.\ne ::= NOT e. [UP]\ne ::= N.\n";
    let merged = "%define lr.type ielr\n%%\ns: 'a' x 'a' | 'b' x 'b' | 'a' y 'b' | 'b' y 'a' ;\nx: 'e' ;\ny: 'e' ;\n";
    for (extension, old, lost) in [
        ("mly", menhir, "%right PLUS\n"),
        ("mly", menhir, " %prec up"),
        ("lemon", lemon, "%right PLUS.\n"),
        ("lemon", lemon, " [UP]"),
        ("y", merged, "%define lr.type ielr\n"),
    ] {
        assert_eq!(fixed(extension, old, &edited(old, &[(lost, "")])), old);
    }
}

#[test]
fn old_conflicts_are_left_alone_and_a_new_rule_gets_the_usual_fixes() {
    assert_eq!(fixed("y", &old(), &old()), old());
    let new = edited(&old(), &[(" | NUM", " | NUM | e '/' e")]);
    assert_eq!(fixed("y", &old(), &new), edited(&new, &[("%left '*'", "%left '*' '/'")]));
    let listed = run_against("y", &old(), &new, &["fix", "--format", "json"]).json();
    assert_eq!((listed["causes"].as_array().unwrap().len(), &listed["causes"][0]["line"]), (1, &19.into()));
}
