//! Which fixes are safe, and how the others are offered.

use serde_json::Value;

use super::{conflict_fixes, mended};
use crate::support::{Scratch, bison, gramlens, gramlens_on, read};

fn causes(dialect: &str, text: &str) -> Vec<Value> {
    gramlens_on(text, &["fix", "-", "--dialect", dialect, "--format", "json"]).json()["causes"]
        .as_array()
        .unwrap()
        .clone()
}

/// Those of the first cause, each with whether it is safe.
fn fixes(text: &str) -> Vec<(bool, String)> {
    let of_one = |fix: &Value| (fix["safe"] == true, fix["title"].as_str().unwrap().to_owned());
    causes("bison", text)[0]["fixes"].as_array().unwrap().iter().map(of_one).collect()
}

#[track_caller]
fn repaired(text: &str) -> String {
    let fixed = mended("a.y", text);
    let figures = bison::figures(&fixed, None).unwrap();
    assert_eq!((figures.shift_reduce, figures.reduce_reduce), (0, 0), "{fixed}");
    fixed
}

#[test]
fn an_action_is_not_moved_past_the_actions_that_it_prepares() {
    let text = "%%\ns: 'f' { open_scope(); } block '.' | 'f' block ';' ;\nblock: '{' '}' { use_scope(); } ;\n";
    assert_eq!(mended("a.y", text), text);
    let (is_safe, title) = fixes(text).remove(0);
    assert!(!is_safe && title.contains("the actions of `block` would run first"), "{title}");
    repaired(&text.replace("open_scope();", ""));
}

#[test]
fn the_redundant_way_to_derive_a_text_is_removed_unless_its_action_runs() {
    assert!(repaired(&read("grammars/five-mistakes.y")).contains("\nresult: expr ;\n"));
    let text = "%token N\n%%\ns: N { fold(); } | e ;\ne: N | '(' e ')' ;\n";
    assert_eq!(mended("a.y", text), text);
    assert!(fixes(text)[0].1.contains("its action would no longer run"));
}

#[test]
fn a_precedence_that_only_a_mark_names_is_fitted_between_the_others() {
    let text = "%token N BOR\n%left '='\n%left '*'\n%%\ne: e '=' e | e bor e %prec BOR | e '*' e | N ;\nbor: BOR | bor '\\n' ;\n";
    assert!(causes("bison", text)[0]["message"].as_str().unwrap().starts_with("`BOR` has no precedence"));
    assert!(repaired(text).ends_with(text.split_once("%%").unwrap().1));
}

#[test]
fn a_lost_mark_gets_the_unused_precedence_and_no_new_token() {
    let text = "%token N\n%left '+'\n%precedence NEG\n%%\ne: e '+' e | '~' e | N ;\n";
    assert_eq!(repaired(text), text.replace("'~' e", "'~' e %prec NEG"));
    let lists = "%token W\n%%\ntext: words | text words ;\nwords: W | words W ;\n";
    assert_eq!(repaired(lists).matches("%token").count(), 1);
    assert!(!repaired(lists).contains("NO_") && !repaired(lists).contains("PREC_"));
}

#[test]
fn what_the_files_own_precedence_rejects_vetoes_no_fix() {
    // `TRY N '*' N CATCH N` is rejected already, and with `'/'` for `'*'` it is accepted only by way of the conflict.
    let text = "%token N\n%left '*'\n%precedence TRY\n%precedence CATCH\n%%\n\
        e: e '*' e | e '/' e | TRY e | TRY e CATCH e | N ;\n";
    let fixed = repaired(text);
    assert!(fixed.contains("%left '*' '/'\n"), "{fixed}");
    assert!(fixes(text)[0].1.contains("rejects `TRY N '/' N CATCH N`, as it does with `'*'`"));
}

#[test]
fn moving_a_keyword_is_a_choice_that_names_what_it_rejects() {
    let scratch = Scratch::new();
    let text = "%token IDENT SELECT ALL KEY TABLE AS\n%%\ns: SELECT opt_all names | AS label ;\nopt_all: %empty | ALL ;\n\
        names: name | names name ;\nname: IDENT | unreserved ;\nlabel: IDENT | unreserved | reserved ;\n\
        unreserved: KEY | ALL ;\nreserved: TABLE | AS ;\n";
    scratch.write("a.y", text);
    scratch.gramlens(&["fix", "a.y", "--write"]).success();
    assert!(scratch.read("a.y").ends_with("unreserved: KEY | ALL ;\nreserved: TABLE | AS ;\n"));

    scratch.write("a.y", text);
    let cause = causes("bison", text).remove(0);
    let is_move =
        |fix: &&Value| fix["title"].as_str().unwrap().starts_with("Move `ALL` from `unreserved` to `reserved`");
    let fix = cause["fixes"].as_array().unwrap().iter().find(is_move).unwrap_or_else(|| panic!("{cause:#}"));
    assert!(fix["safe"] == false && fix["changes"][0]["kind"] == "refused", "{cause:#}");
    let run = scratch.gramlens(&["fix", "a.y", "--choose", fix["id"].as_str().unwrap(), "--write"]);
    assert!(run.stderr.contains("now rejected: SELECT"), "{run:?}");
    assert!(scratch.read("a.y").ends_with("unreserved: KEY ;\nreserved: TABLE | AS | ALL ;\n"));
    assert_eq!(bison::figures(&scratch.read("a.y"), None).unwrap().shift_reduce, 0);
    assert_eq!(scratch.gramlens(&["fix", "a.y", "--choose", "9.9"]).status, 2);
}

#[test]
fn a_cause_with_no_safe_fix_has_a_reason_with_both_readings() {
    let list = gramlens(&["fix", "tests/cases/conflicts/late-decision.y", "--list"]).success();
    assert!(list.contains("cannot tell two readings apart") && list.contains("0 with a safe fix"), "{list}");
}

#[test]
fn no_mark_is_put_where_menhir_refuses_it() {
    let text = "%token N PLUS MINUS EOF\n%left PLUS\n%start <unit> main\n%%\nmain: e EOF {}\n\
        e: N {} | e PLUS e {} | neg {}\n%inline neg: MINUS e {}\n";
    let all = conflict_fixes("a.mly", text);
    assert!(!all.is_empty());
    for (title, fixed) in all {
        assert!(!fixed.split_once("%inline").is_some_and(|(_, rule)| rule.contains("%prec")), "{title}\n{fixed}");
    }
}

#[test]
fn lemons_rules_take_a_new_precedence_from_their_tokens() {
    let rules = "prog ::= e.\ne ::= e PLUS e.\ne ::= e FOO e.\ne ::= NOT e.\ne ::= ID.\n";
    let (title, fixed) = conflict_fixes("a.lemon", &format!("%left PLUS.\n{rules}")).remove(0);
    assert!(fixed.ends_with(rules) && !title.contains("not safe"), "{title}\n{fixed}");
}
