//! What `compare` says of the two parsers.

use serde_json::{Value, json};

use super::commands::compare;
use crate::lsp::client::{Client, uri_of};
use crate::support::Scratch;

const SUMS: &str = "%token N\n%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | N ;\n";

fn behaviour(old: &str, new: &str) -> Value {
    compare(old, new, &["--format", "json"]).json()["behaviour"].clone()
}

/// Each as its kind and its sentence.
fn changes(old: &str, new: &str) -> Vec<String> {
    let of_one = |change: &Value| {
        let tokens = change["sentence"].as_array().unwrap().iter().map(|token| token.as_str().unwrap());
        change["kind"].as_str().into_iter().chain(tokens).collect::<Vec<_>>().join(" ")
    };
    behaviour(old, new)["changes"].as_array().unwrap().iter().map(of_one).collect()
}

#[test]
fn another_associativity_is_shown_with_both_trees() {
    let right = SUMS.replace("%left '+'", "%right '+'");
    let shown =
        "The parsers differ.\nnow grouped otherwise: N '+' N '+' N\n  old: [N '+' N] '+' N\n  new: N '+' [N '+' N]\n";
    assert!(compare(SUMS, &right, &[]).success().ends_with(shown));
    let change = &behaviour(SUMS, &right)["changes"][0];
    assert_eq!(change["old"]["children"][0]["children"][1], json!({"symbol": "'+'"}));
    assert_eq!(change["new"]["children"][2]["children"][1], json!({"symbol": "'+'"}));

    let strict = SUMS.replace("%left '*'", "%nonassoc '*'");
    assert_eq!(
        [changes(SUMS, &strict), changes(&strict, SUMS)],
        [["refused N '*' N '*' N"], ["accepted N '*' N '*' N"]]
    );
    assert!(compare(SUMS, &strict, &[]).success().contains("new: N '*' N • '*' N     syntax error at the dot"));
}

#[test]
fn each_distinct_change_has_one_input() {
    let new = SUMS.replace("%left", "%right").replace("| N", "| N | '(' e ')'");
    assert_eq!(changes(SUMS, &new), ["accepted '(' N ')'", "regrouped N '+' N '+' N", "regrouped N '*' N '*' N"]);
}

#[test]
fn renaming_reordering_and_inlining_are_no_change_unless_a_conflict_is_resolved_otherwise() {
    let old =
        "%left '+'\n%%\ns: a ';' | s a ';' ;\na: 'x' '=' e | 'p' args ;\nargs: e | e ',' e ;\ne: e '+' e | 'n' ;\n";
    let new = "%left '+'\n%%\ntop: top a ';' | a ';' ;\nsum: 'n' | sum '+' sum ;\na: 'p' sum | 'x' '=' sum | 'p' sum ',' sum ;\n";
    assert_eq!(behaviour(old, new)["verdict"], "same");
    let (start, one, other) = ("%%\ns: a | b ;\n", "a: 'x' ;\n", "b: 'x' ;\n");
    let run = compare(&format!("{start}{one}{other}"), &format!("{start}{other}{one}"), &[]);
    assert!(run.stdout.ends_with("old: [a: 'x']\n  new: [b: 'x']\n"), "{run:?}");
}

#[test]
fn what_is_not_proved_is_not_called_the_same() {
    let layered = "%token N\n%%\ne: e '+' t | t ;\nt: t '*' N | N ;\n";
    assert_ne!(behaviour(SUMS, layered)["verdict"], "differs");
    assert_eq!(changes(SUMS, &layered.replace("e '+' t", "t '+' e")), ["regrouped N '+' N '+' N"]);
    let glr = |[one, other]: [u8; 2]| {
        format!("%glr-parser\n%%\ns: a %dprec {one} | b %dprec {other} ;\na: 'x' ;\nb: 'x' ;\n")
    };
    assert_eq!(behaviour(&glr([1, 2]), &glr([2, 1]))["verdict"], "undecided");
    // ANTLR takes the first alternative for the tightest.
    let [old, new] =
        ["e '*' e | e '+' e", "e '+' e | e '*' e"].map(|rules| format!("grammar G;\ne: {rules} | 'n' ;\n"));
    assert_eq!(behaviour(&old, &new)["verdict"], "undecided");
    assert_eq!(
        compare(SUMS, SUMS, &["--effort", "quick", "--format", "json"]).json()["behaviour"]["verdict"],
        "undecided"
    );
}

#[test]
fn each_gate_fails_on_its_own_changes() {
    let statuses =
        |new: &str| ["language", "behaviour", "worse"].map(|gate| compare(SUMS, new, &["--fail-on", gate]).status);
    assert_eq!(
        statuses(&SUMS.replace('e', "sum").replace("%toksumn", "%token").replace("%lsumft", "%left")),
        [0, 0, 0]
    );
    assert_eq!(statuses(&SUMS.replace("%left '+'", "%right '+'")), [0, 1, 1]);
    assert_eq!(statuses(&SUMS.replace("| N", "| N | '(' e ')'")), [1, 1, 0]);
    assert_eq!(statuses(&SUMS.replace("| N", "| N | '-' e")), [1, 1, 1]);
    assert_eq!(statuses(&format!("%expect 2\n{}", SUMS.replace("| N", "| N | '-' e"))), [1, 1, 1]);
}

#[test]
fn the_users_own_inputs_are_named_with_a_place() {
    let scratch = Scratch::new();
    scratch.write("old.y", SUMS);
    scratch.write("new.y", SUMS.replace("%left '+'", "%right '+'").replace("%left '*'", "%nonassoc '*'"));
    for (name, text) in [("a", "N + N"), ("b", "N\n+ N + N"), ("c", "N * N\n * N"), ("d", "N N")] {
        scratch.write(&format!("in/{name}.txt"), text);
    }
    let run = |pattern| scratch.gramlens(&["compare", "old.y", "new.y", "--inputs", pattern]);
    let expected = "in/b.txt:1:1: now grouped otherwise\nin/c.txt:2:2: now rejected\n\
        in/d.txt:1:3: neither parser accepts it, so it shows nothing\nOf 4 input files, 2 changed and 1 did not.\n";
    assert!(run("**/*.txt").success().ends_with(expected));
    assert!(run("*.sql").status == 2 && run("*.sql").stderr.contains("no file matches"));
}

#[test]
fn the_command_line_and_an_editor_compare_with_a_commit() {
    let (scratch, right) = (Scratch::new(), SUMS.replace("%left '+'", "%right '+'"));
    let (path, mut client) = (scratch.write("sub/a.y", SUMS), Client::new());
    client.open(&uri_of(&path), &right);
    let mut in_editor =
        |since: Value| client.command("gramlens.compare", json!({"uri": uri_of(&path), "since": since}));
    let shown = |response: Value| response["result"]["content"].as_str().unwrap().to_owned();
    let outside_git = shown(in_editor(Value::Null));
    assert!(
        outside_git.starts_with("The old grammar is saved:") && outside_git.contains("now grouped otherwise"),
        "{outside_git}"
    );

    for command in ["init -q", "add .", "-c user.name=test -c user.email=test@example.org commit -qm first"] {
        scratch.run("git", &command.split(' ').collect::<Vec<_>>()).success();
    }
    scratch.write("sub/a.y", &right);
    let run = scratch.gramlens(&["compare", "sub/a.y", "--since", "HEAD"]).success();
    assert!(run.contains("now grouped otherwise") && shown(in_editor(Value::Null)).ends_with(&run));
    let unknown = scratch.gramlens(&["compare", "sub/a.y", "--since", "v9"]);
    assert!(unknown.status == 2 && unknown.stderr.contains("cannot read sub/a.y at `v9`"), "{unknown:?}");
    assert!(in_editor(json!("v9"))["error"]["message"].as_str().unwrap().contains("at `v9`"));
}
