//! New conflicts at their edits, and old ones marked as old.

use serde_json::{Value, json};

use super::client::{Client, apply, at, each, range, shown, uri_of, with};
use crate::support::{Scratch, read};

/// Waits until the editor shows just these, as `line severity beginning-of-message`.
fn expect(client: &mut Client, uri: &str, version: i64, wanted: &[&str]) -> Vec<Value> {
    client.wait_until(|log| {
        let all = shown(log, uri).filter(|params| params["version"] == version)?["diagnostics"].as_array()?;
        let row = |it: &Value| {
            format!("{} {} {}", it["range"]["start"]["line"], it["severity"], it["message"].as_str().unwrap())
        };
        (all.len() == wanted.len() && all.iter().zip(wanted).all(|(it, wanted)| row(it).starts_with(wanted)))
            .then(|| all.clone())
    })
}

fn expect_status(client: &mut Client, text: &str) {
    client.wait_until(|log| {
        let last = log.iter().rfind(|message| message["method"] == "gramlens/status")?;
        last["params"]["text"].as_str().unwrap().ends_with(text).then_some(())
    });
}

const OLD_ELSE: &str = "(old) `ELSE` can belong";

#[test]
fn a_file_in_git_is_compared_with_the_last_commit() {
    let (scratch, old) = (Scratch::new(), read("tests/cases/changes/old.y"));
    let (mut client, uri) = (Client::new(), uri_of(&scratch.write("a.y", &old)));
    scratch.commit();
    let new = old.replace("%left '*'\n", "");
    client.open(&uri, &new);
    let rows = ["2 2 removing the precedence of `'*'` brings 6 conflicts", &format!("6 3 {OLD_ELSE}")];
    expect(&mut client, &uri, 1, &rows);
    expect_status(&mut client, "+6 conflicts since HEAD");

    let actions = client.ask("codeAction", at(&uri, 2, 3));
    assert_eq!((&actions[0]["isPreferred"], &actions[0]["diagnostics"][0]["severity"]), (&json!(true), &json!(2)));
    assert_eq!(apply(&new, &actions[0]["edit"]["documentChanges"][0]["edits"]), old);
    let explained = client.command("gramlens.explain", json!({ "uri": uri, "since": "HEAD" }));
    assert!(explained["result"]["content"].as_str().unwrap().contains("6 conflicts from 1 cause"), "{explained}");

    // A commit makes them old, with no key pressed.
    scratch.write("a.y", &new);
    scratch.commit();
    expect(&mut client, &uri, 1, &[&format!("6 2 {OLD_ELSE}"), "15 2 (old) `'*'` has no precedence"]);
    expect_status(&mut client, "not LL(1)");

    for (baseline, rows) in [("HEAD~1", &rows[..]), ("off", &["6 2 `ELSE`", "15 2 `'*'`"])] {
        client.notify("workspace/didChangeConfiguration", json!({ "settings": { "baseline": baseline } }));
        expect(&mut client, &uri, 1, rows);
    }
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "baseline": "mian" } }));
    let told = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(told["params"]["message"].as_str().unwrap().contains("no such revision"), "{told}");
}

#[test]
fn any_other_file_is_compared_with_its_text_as_opened() {
    let (mut client, uri) = (Client::new(), "file:///nowhere/a.y");
    client.open(uri, &read("tests/cases/changes/old.y"));
    expect(&mut client, uri, 1, &["7 2 `ELSE` can belong"]);
    client.change(uri, 2, range(18, 6, 6), " | e '!'");
    client.change(uri, 3, range(9, 14, 14), " | ID '=' '?'");
    let rows = [&format!("7 3 {OLD_ELSE}"), "18 2 adding `e → e '!'` brings 4 conflicts"];
    expect(&mut client, uri, 3, &rows);
    expect_status(&mut client, "+4 conflicts since the file was opened");

    // A key in a comment moves nothing, not even for a moment.
    client.expect_hover(at(uri, 18, 10), "counterexample");
    client.change(uri, 4, range(1, 19, 19), "x");
    let first = client.wait_for(|message| message["params"]["version"] == 4);
    assert_eq!(each(&first["params"]["diagnostics"], "/range/start/line"), json!([7, 18]));
}

#[test]
fn a_conflict_is_one_line_with_three_places_and_hover_has_the_rest() {
    let (mut client, uri) = (Client::new(), "file:///nowhere/sums.y");
    client.open(uri, "%%\ne: e '+' e | e '-' e | e '*' e | e '/' e | e '`' e | 'n' ;\n");
    let hover = client.expect_hover(at(uri, 1, 5), "counterexample");
    assert!(hover.starts_with("```text\ncounterexample: ") && hover.contains("\n```\n\n---\n"), "{hover}");
    let conflict = &client.expect_codes(uri, 1, &["shift-reduce"])[0];
    assert_eq!(conflict["message"].as_str().unwrap().lines().count(), 1);
    assert_eq!(conflict["relatedInformation"].as_array().unwrap().len(), 3);
}

#[test]
fn a_range_and_the_changed_rules_are_formatted_in_the_files_style() {
    let (mut client, uri, old) =
        (Client::new(), "file:///nowhere/a.y", "%%\ns:\ta\n\t| b\n\t;\na:\t'a'\n\t| 'c'\n\t;\n");
    client.open(uri, old);
    let new = format!("{old}b : 'b'\n  |  'd' ;\n");
    client.change(uri, 2, Value::Null, &new);
    client.wait_for(|message| message["method"] == "gramlens/status" && message["params"]["version"] == 2);
    let lines = json!({ "start": { "line": 7, "character": 0 }, "end": { "line": 9, "character": 0 } });
    let tidy = format!("{old}b:\t'b'\n\t| 'd'\n\t;\n");
    assert_eq!(apply(&new, &client.ask("rangeFormatting", with(at(uri, 0, 0), "range", lines))), tidy);
    let actions = client.ask("codeAction", at(uri, 0, 0));
    let action = actions.as_array().unwrap().iter().find(|it| it["title"] == "Format the changed rules").unwrap();
    assert_eq!(apply(&new, &action["edit"]["documentChanges"][0]["edits"]), tidy);
}
