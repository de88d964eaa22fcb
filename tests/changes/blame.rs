//! One message for each guilty edit, on its line. The counts are Bison's.

use super::{assert_begin, blamed, check_against, conflicts, edited, old, run_against};
use crate::support::{bison, read};

/// They bring no conflict, and move no line.
const INNOCENT: &[(&str, &str)] = &[("| PRINT args", "| PRINT args | PRINT '!' NUM"), ("$1 + $3", "add($1, $3)")];

fn bison_count(text: &str) -> usize {
    bison::figures(text, None).map(|it| it.shift_reduce + it.reduce_reduce).unwrap()
}

#[test]
fn each_sort_of_edit_is_named_on_its_line() {
    let cases = [
        ("%left '*'", "%token '*'", "3: removing the precedence of `'*'`"),
        ("%left '+' '-'   /* sums */\n", "", "2: removing the precedence of `'+'` and `'-'`"),
        ("%left '+' '-'", "%left '-'", "2: removing the precedence of `'+'`"),
        ("%left '*'", "%precedence '*'", "3: changing the associativity of `'*'`"),
        ("%prec NEG", "%prec NUM", "18: replacing `%prec NEG` with `%prec NUM` in `e → '-' e`"),
        (" | NUM", " | NUM | e '/' e", "19: adding `e → e '/' e`"),
        (" | NUM", " | NUM | %empty", "19: making `e` optional"),
        (" | ID\n", " | ID | ID { twice(); }\n", "20: adding `ID` to `e`"),
        ("args ',' e", "args ',' e | args { open(); } ',' '!'", "13: adding `args → args {…} ',' '!'`"),
        ("args ',' e", "args e", "13: removing `','` from `args`"),
        ("args ',' e", "args ';' e", "13: replacing `','` with `';'` in `args`"),
    ];
    for (from, to, wanted) in cases {
        let new = edited(&old(), &[INNOCENT, &[(from, to)]].concat());
        let wanted = format!("{wanted} brings {} conflict", bison_count(&new) - bison_count(&old()));
        assert_begin(&blamed("y", &old(), &new), &[&wanted]);
    }
}

#[test]
fn a_mark_on_a_line_of_its_own_is_missed_there() {
    let before = "%left '+'\n%precedence NEG\n%%\ne: e '+' e\n | '-' e\n     %prec NEG\n     { neg(); }\n | 'n' ;\n";
    assert_begin(&blamed("y", before, &edited(before, &[("%prec NEG", "")])), &["6: removing `%prec NEG` from"]);
}

#[test]
fn a_conflict_that_moved_or_was_renamed_or_edited_is_not_new() {
    let rule = "stmt: IF e THEN stmt\n    | IF e THEN stmt ELSE stmt\n    | PRINT args\n    | ID '=' e\n    ;\n";
    let versions = [
        edited(&old(), &[(rule, "")]) + "stmt: ID '=' e | IF e THEN stmt ELSE stmt | PRINT args | IF e THEN stmt ;\n",
        edited(&old(), &[("stmt", "statement"), ("ELSE", "OTHERWISE"), ("args", "arguments")]),
        edited(&old(), &[("IF e THEN", "IF '(' e ')' THEN")]),
        edited(&old(), &[("stmt: IF e THEN stmt\n", "stmt: short\n"), ("args: e", "short: IF e THEN stmt ;\nargs: e")]),
        old().replace('\n', "\r\n").replace("    ", "\t"),
    ];
    for new in versions {
        let file = check_against("y", &old(), &new);
        assert_eq!((conflicts(&file["diagnostics"]), conflicts(&file["resolved"])), (vec![], vec![]), "{new}");
    }
}

#[test]
fn an_old_cause_that_grew_is_new_and_one_that_shrank_is_resolved() {
    let [two, three] = ["a | b", "a | b | c"].map(|it| format!("%%\ns: {it} ;\na: 'x' ;\nb: 'x' ;\nc: 'x' ;\n"));
    assert_begin(&blamed("y", &two, &three), &["2: adding `c` to `s` brings 1 conflict"]);
    let shrunk = check_against("y", &three, &two);
    assert_eq!(conflicts(&shrunk["diagnostics"]).len(), 0);
    assert_eq!(conflicts(&shrunk["resolved"])[0]["conflicts"], 1);
}

#[test]
fn edits_that_are_guilty_together_are_both_named_and_others_stay_apart() {
    let both = edited(&old(), &[("| PRINT args", "| PRINT args '!'"), (" | NUM", " | NUM | NUM '!'")]);
    let file = check_against("y", &old(), &both);
    let [one] = conflicts(&file["diagnostics"])[..] else { panic!("{file}") };
    let message = one["message"].as_str().unwrap();
    for part in ["adding `e → NUM '!'`", "adding `'!'` to `stmt`", "together bring 1 conflict", "counterexample: "] {
        assert!(message.contains(part), "{message}");
    }
    assert_eq!((&one["line"], &one["related"][0]["line"]), (&19.into(), &9.into()));

    let apart = edited(&old(), &[("%left '*'", "%token '*'"), ("args ',' e", "args ';' e")]);
    assert_begin(&blamed("y", &old(), &apart), &["3: removing", "13: replacing"]);
}

#[test]
fn two_edits_that_each_bring_the_same_conflicts_get_one_message() {
    let before = "%token NEG\n%left '+'\n%precedence NEG\n%%\ne: e '+' e\n | '!' e %prec NEG\n | 'n' ;\n";
    let after = edited(before, &[("%precedence NEG\n", "\n"), (" %prec NEG", "")]);
    assert_begin(
        &blamed("y", before, &after),
        &["6: removing `%prec NEG` from `e → '!' e` and removing the precedence of `NEG` bring"],
    );
    assert!(run_against("y", before, &after, &["fix"]).stdout.contains("+%precedence NEG"));
}

#[test]
fn a_cause_in_a_new_rule_is_blamed_on_that_rule() {
    let new = edited(&old(), &[("| PRINT args", "| PRINT args | '[' words ']'")]) + "words: words words | ID ;\n";
    assert_begin(&blamed("y", &old(), &new), &["22: adding the rule `words` brings 1 conflict"]);
}

#[test]
fn a_keyword_that_may_be_a_name_is_one_message() {
    let new = read("tests/cases/changes/query.y");
    let before =
        edited(&new, &[(" | QUALIFY ;", " ;"), (" qualify ;", " ;"), ("qualify: %empty | QUALIFY expr ;\n", "")]);
    assert_begin(&blamed("y", &before, &new), &["15: adding `QUALIFY` to `unreserved`"]);
}

#[test]
fn every_dialect_and_method_is_blamed() {
    let menhir = "%token A B PLUS\n%left PLUS\n%start <unit> s\n%%\ns: A? B e {()}\ne: e op e {()} | A {()}\n%inline op: PLUS {()}\n";
    let lemon = "%left PLUS MINUS.\ns ::= e.\ne ::= e PLUS|MINUS e.\ne ::= N.\n";
    let cup = "terminal N, PLUS;\nnon terminal e;\nprecedence left PLUS;\ne ::= e PLUS e\n | N ;\n";
    let merged = "%define lr.type ielr\n%%\ns: 'a' x 'a' | 'b' x 'b' | 'a' y 'b' | 'b' y 'a' ;\nx: 'e' ;\ny: 'e' ;\n";
    let cases = [
        ("mly", menhir, "%inline op", "op", "7: no longer inlining `op` brings 1 conflict"),
        ("mly", menhir, "A? B", "A? A", "5: replacing `B` with `A` in `s` brings 1 conflict"),
        ("lemon", lemon, "%left PLUS MINUS.\n", "\n", "1: removing the precedence of `PLUS` and `MINUS`"),
        ("cup", cup, " | N ;", " | N | N ;", "5: adding `N` to `e`"),
        ("y", merged, "%define lr.type ielr\n", "", "1: switching from IELR(1) to LALR(1) brings 2 conflicts"),
        ("bnf", "S -> a A\nA -> b\n  | c\n", "| c", "| b c", "3: adding `b` to `A` brings 1 LL(1) conflict"),
        (
            "bnf",
            "S -> A b\nA -> a\n",
            "A -> a",
            "A -> a | b | ε",
            "2: adding `b` to `A` and making `A` optional together",
        ),
        (
            "ebnf",
            "s = 'x', t ;\nt = { 'a' }, 'b' ;\n",
            "'b' ;",
            "'a' ;",
            "2: replacing `'b'` with `'a'` in `t` brings 1 LL(1)",
        ),
    ];
    for (extension, before, from, to, wanted) in cases {
        assert_begin(&blamed(extension, before, &edited(before, &[(from, to)])), &[wanted]);
    }
}

#[test]
fn what_follows_from_a_guilty_edit_is_a_note_on_it() {
    let file = check_against("y", &old(), &edited(&old(), &[(" | ID\n", " | ID\n | ID { twice(); }\n")]));
    let [only] = &file["diagnostics"].as_array().unwrap()[..] else { panic!("{file}") };
    for note in ["note: `e → ID` is never reduced", "note: `e` already has the alternative `ID`"] {
        assert_eq!(only["message"].as_str().unwrap().matches(note).count(), 1, "{only}");
    }
}

#[test]
fn other_findings_are_reported_only_when_they_are_new() {
    let before = edited(&old(), &[("PRINT\n", "PRINT SPARE\n")]) + "lost: NUM ;\n";
    let after = edited(&before, &[("SPARE", "SPARE EXTRA"), ("lost: NUM ;", "astray: ID ID ;")]);
    let file = check_against("y", &before, &after);
    let codes =
        |list: &str| Vec::from_iter(file[list].as_array().unwrap().iter().map(|it| it["code"].as_str().unwrap()));
    assert_eq!((codes("diagnostics"), codes("resolved")), (vec!["unused-token", "unreachable"], vec!["unreachable"]));
}

#[test]
fn a_large_grammar_is_searched_for_the_sentences_that_a_change_loses() {
    let before = format!("%token N DOT\n%right '+'\n%%\ns: e | {};\ne: e '+' e | N ;", "'p' ".repeat(3_000));
    let after = edited(&before, &[("s: e |", "s: e | e '+' DOT |")]);
    assert_eq!(check_against("y", &before, &after)["diagnostics"][0]["code"], "lost-sentence");
    assert_eq!(check_against("y", &after, &before)["resolved"][0]["code"], "lost-sentence");
    assert_eq!(
        check_against("y", &after, &edited(&after, &[("| N", "| N | '(' e ')'")]))["diagnostics"],
        serde_json::json!([])
    );
}

#[test]
fn explain_takes_up_only_the_new_conflicts() {
    let new = edited(&old(), &[(" | NUM", " | NUM | e '!'")]);
    let explained = run_against("y", &old(), &new, &["explain", "--format", "json"]).json();
    let [group] = &explained["groups"].as_array().unwrap()[..] else { panic!("{explained}") };
    assert_eq!((&group["verdict"], group["conflicts"].as_array().unwrap().len()), (&"ambiguous".into(), 4));
    assert!(group["message"].as_str().unwrap().contains("on line 19, adding `e → e '!'` brings 4 conflicts"));
    assert!(
        run_against("y", &old(), &old(), &["explain"]).success().contains("new since old.y: LALR(1): no conflicts")
    );
}

#[test]
fn an_old_version_with_errors_is_said_to_have_them() {
    let file = check_against("y", &edited(&old(), &[("ELSE stmt", "ELSE stmt %prec")]), &old());
    assert_eq!(file["skipped"][0]["analysis"], "blame");
    // A conflict in a rule that cannot be read is not gone.
    let file = check_against("y", &old(), &edited(&old(), &[("ELSE stmt", "ELSE stmt %prec")]));
    assert_eq!(file["resolved"], serde_json::json!([]));
}
