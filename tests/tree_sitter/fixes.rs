//! Each kind of conflict gets its kind of fix, and a change gets the blame.

use super::{Project, script};
use crate::support::read;

/// The generator accepts the result.
#[track_caller]
fn assert_fix(properties: &str, part: &str) {
    let project = Project::new(&script(properties));
    assert_ne!(project.generate().status, 0);
    project.0.gramlens(&["fix", "src/grammar.json", "--write"]).success();
    project.0.run("tree-sitter", &["generate", "src/grammar.json"]).success();
    project.0.gramlens(&["fix", "grammar.js", "--write"]).success();
    let after = project.0.read("grammar.js");
    assert!(after.contains(part) && project.generate().status == 0, "{after}");
}

#[test]
fn an_ambiguity_gets_an_associativity() {
    assert_fix("rules: { e: $ => choice('1', seq($.e, '-', $.e)) }", "prec.left(seq($.e, '-', $.e))");
    assert_fix(
        "rules: { e: $ => choice('1', prec(3, seq($.e, '=', $.e)), prec.left(4, seq($.e, '==', $.e))) }",
        "prec.right(3, seq(",
    );
    assert_fix("rules: { s: $ => choice('x', seq('if', $.s, optional(seq('else', $.s)))) }", "prec.right(seq('if'");
}

#[test]
fn a_new_operator_gets_the_level_of_its_kind() {
    let known = "prec.left(10, seq($.e, '+', $.e)), prec.left(20, seq($.e, '*', $.e))";
    assert_fix(
        &format!("rules: {{ e: $ => choice('1', {known}, prec(10, seq($.e, '-', $.e))) }}"),
        "prec.left(10, seq($.e, '-'",
    );
    assert_fix(
        "rules: { e: $ => choice('1', seq($.e, '^', $.e), seq('-', $.e), seq($.e, '+', $.e), seq($.e, '!')) }",
        "prec.right(3, seq($.e, '^', $.e)), prec(2, seq('-', $.e)), prec.left(1, seq($.e, '+', $.e)), prec.left(4, seq($.e, '!'))",
    );
}

#[test]
fn named_precedences_get_a_list() {
    let rules =
        "rules: { s: $ => choice($.a, $.b), a: $ => prec('call', seq('(', ')')), b: $ => prec('cast', seq('(', ')')) }";
    assert_fix(&format!("precedences: $ => [['call'], ['cast']],\n{rules}"), "['cast'], [\"call\", \"cast\"]]");
}

#[test]
fn a_late_decision_gets_an_entry_and_no_precedence() {
    let rules = "rules: { s: $ => choice(seq($.a, 'y', 'p'), seq($.b, 'y', 'q')), a: $ => choice('x', 'v'), b: $ => choice('x', 'w') }";
    assert_fix(rules, "[$.a, $.b]");
}

#[test]
fn the_blame_falls_on_what_was_taken_out() {
    let project = Project::new(&read("grammars/tree-sitter/grammar.js"));
    project.0.gramlens(&["fix", "grammar.js", "--write"]).success();
    project.0.commit();
    let old = project.0.read("grammar.js");
    for (was, is, deed) in [
        (", [$._expression, $.parameters]", "", "removing the entry of `conflicts` for `_expression` and `parameters`"),
        (
            "prec.left(2, seq($._expression, \"*\", $._expression))",
            "seq($._expression, \"*\", $._expression)",
            "removing a precedence from `product`",
        ),
        ("prec.left(1, ", "prec(1, ", "changing a precedence in `sum`"),
        (
            "$.number, $.sum",
            "$.number, seq($._expression, $._expression), $.sum",
            "adding `_expression → $._expression $._expression`",
        ),
    ] {
        project.0.write("grammar.js", old.replace(was, is));
        let run = project.0.gramlens(&["check", "grammar.js", "--since", "HEAD"]);
        assert!(run.status == 1 && run.stdout.contains(deed), "{deed}: {run:?}");
        if deed.contains("precedence") {
            project.0.gramlens(&["fix", "grammar.js", "--since", "HEAD", "--write"]).success();
            assert_eq!(project.0.read("grammar.js"), old);
        }
    }
}
