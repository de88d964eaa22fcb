//! Fixes and rewrites as code actions.

use serde_json::{Value, json};

use super::AMBIGUOUS;
use super::client::{Client, apply, at, each, with};

const URI: &str = "file:///project/calc.y";
const INVOKED: i64 = 1;
const CURSOR_MOVED: i64 = 2;

/// Those of one kind at the start of a diagnostic.
fn actions_at(client: &mut Client, diagnostic: &Value, kind: &str, trigger: i64) -> Value {
    let start = &diagnostic["range"]["start"];
    let params = with(at(URI, 0, 0), "range", json!({ "start": start, "end": start }));
    let context = json!({ "diagnostics": [], "only": [kind], "triggerKind": trigger });
    client.ask("codeAction", with(params, "context", context))
}

#[test]
fn the_first_quick_fix_removes_the_conflict() {
    let mut client = Client::new();
    client.open(URI, AMBIGUOUS);
    let conflict = client.expect_codes(URI, 1, &["shift-reduce"]).remove(0);
    let fixes = actions_at(&mut client, &conflict, "quickfix", INVOKED);
    assert!(fixes.as_array().unwrap().iter().all(|fix| fix["kind"] == "quickfix"), "{fixes}");
    assert_eq!(json!([fixes[0]["isPreferred"], fixes[0]["diagnostics"][0]["code"]]), json!([true, "shift-reduce"]));
    assert_eq!(each(&fixes, "/command/command").as_array().unwrap().last().unwrap(), "gramlens.openWorkbench");

    let change = &fixes[0]["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"], json!({ "uri": URI, "version": 1 }));
    client.change(URI, 2, Value::Null, &apply(AMBIGUOUS, &change["edits"]));
    client.expect_codes(URI, 2, &[]);
}

#[test]
fn a_rewrite_is_a_refactoring() {
    let (mut client, uri, text) = (Client::new(), "file:///project/sum.bnf", "E -> E + n | n\n");
    client.open(uri, text);
    let rewrites =
        client.ask("codeAction", with(at(uri, 0, 0), "context", json!({ "diagnostics": [], "only": ["refactor"] })));
    assert_eq!(rewrites[0]["kind"], "refactor.rewrite");
    let texts = each(&rewrites, "/edit/documentChanges/0/edits");
    assert!(texts.as_array().unwrap().iter().any(|edits| apply(text, edits).contains("E' -> + n E'")), "{rewrites}");
}

#[test]
fn in_a_large_grammar_moving_the_cursor_starts_no_search() {
    let words: String = (0..800).map(|index| format!(" | '(' \"w{index}\" ')'")).collect();
    let mut client = Client::new();
    client.open(URI, &format!("%%\ne: e '+' e | word ;\nword: 'n'{words} ;\n"));
    let conflict = client.expect_codes(URI, 1, &["shift-reduce"]).remove(0);
    let offered = actions_at(&mut client, &conflict, "quickfix", CURSOR_MOVED);
    assert_eq!(each(&offered, "/command/command"), json!(["gramlens.showFixes", "gramlens.openWorkbench"]));
    let found = actions_at(&mut client, &conflict, "quickfix", INVOKED);
    assert!(found[0].get("edit").is_some(), "{found}");
    assert_eq!(actions_at(&mut client, &conflict, "quickfix", CURSOR_MOVED)[0]["edit"], found[0]["edit"]);
}

#[test]
fn no_fix_is_given_for_a_text_that_has_changed() {
    let (mut client, uri) = (Client::new(), "file:///project/endless.bnf");
    client.open(uri, &super::endless_grammar());
    let overtaken = client.start("textDocument/codeAction", at(uri, 0, 0));
    client.change(uri, 2, Value::Null, "S -> a\n");
    assert_eq!(client.response(overtaken)["error"]["code"], -32801);
}
