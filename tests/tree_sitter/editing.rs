//! A script in an editor, beside the JavaScript server.

use serde_json::{Value, json};

use super::{Project, script};
use crate::lsp::client::{Client, apply, at, each, file, range, uri_of, with};

const RULES: &str = "conflicts: $ => [
  [$.e],
],
rules: {
  e: $ => choice($.n, prec.left(1, seq($.e, '+', $.e)), prec(2, seq('(', $.e, ')'))),
  n: $ => /[0-9]+/,
}";

fn opened(text: &str) -> (Project, Client, String) {
    let (project, mut client) = (Project::new(text), Client::new());
    let uri = uri_of(&project.0.path("grammar.js"));
    client.open_as(&uri, "javascript", text);
    (project, client, uri)
}

fn edits<'a>(edit: &'a Value, uri: &str) -> &'a Value {
    &edit["documentChanges"].as_array().unwrap().iter().find(|it| it["textDocument"]["uri"] == uri).unwrap()["edits"]
}

#[test]
fn what_decides_nothing_is_reported_and_can_be_removed() {
    let text = script(RULES);
    let (_project, mut client, uri) = opened(&text);
    let shown = client.expect_codes(&uri, 1, &["unnecessary-conflict", "useless-precedence"]);
    client.expect_hover(at(&uri, 6, 24), "`'+'`");
    client.expect_hover(at(&uri, 3, 2), "decides nothing");
    for (diagnostic, gone, stays) in
        [(&shown[0], "  [$.e],\n", ""), (&shown[1], "prec(2, seq('(', $.e, ')'))", "seq('(', $.e, ')')")]
    {
        let params =
            json!({ "textDocument": { "uri": uri }, "range": diagnostic["range"], "context": { "diagnostics": [] } });
        let actions = client.ask("codeAction", params);
        assert_eq!(apply(&text, edits(&actions[0]["edit"], &uri)), text.replace(gone, stays), "{actions}");
    }
}

#[test]
fn a_half_typed_script_keeps_its_analysis_and_completes_rules() {
    let (_project, mut client, uri) = opened(&script(RULES));
    client.expect_codes(&uri, 1, &["unnecessary-conflict", "useless-precedence"]);
    client.change(&uri, 2, range(6, 17, 17), "$., ");
    client.expect_codes(&uri, 2, &["unnecessary-conflict", "syntax-error", "useless-precedence"]);
    client.expect_hover(at(&uri, 6, 2), "FIRST");
    assert_eq!(each(&client.ask("completion", at(&uri, 6, 19)), "/label"), json!(["e", "n"]));
    assert_eq!(client.ask("completion", at(&uri, 6, 12)), json!([]));
}

#[test]
fn colours_folds_and_formatting_are_left_to_the_javascript_server() {
    let (_project, mut client, uri) = opened(&script(RULES));
    let options = json!({ "tabSize": 2, "insertSpaces": true });
    assert_eq!(client.ask("formatting", with(file(&uri), "options", options)), json!([]));
    assert_eq!(client.ask("semanticTokens/full", file(&uri))["data"], json!([]));
    assert_eq!(client.ask("foldingRange", file(&uri)), json!([]));
}

#[test]
fn a_rule_is_found_and_renamed_in_its_module() {
    let text = script("rules: { s: $ => repeat($.item), ...require('./items') }");
    let (project, mut client) = (Project::new(&text), Client::new());
    let items = "module.exports = { item: $ => seq('(', optional($.item), ')') };";
    let [uri, module] = [project.0.path("grammar.js"), project.0.write("items.js", items)].map(|path| uri_of(&path));
    client.open_as(&uri, "javascript", &text);
    assert_eq!(client.ask("definition", at(&uri, 2, 27)), json!([{ "uri": module, "range": range(0, 19, 23) }]));
    let edit = client.ask("rename", with(at(&uri, 2, 27), "newName", json!("group")));
    assert_eq!(apply(&text, edits(&edit, &uri)), text.replace("$.item", "$.group"));
    assert_eq!(apply(items, edits(&edit, &module)), items.replace("item", "group"));
}
