//! The everyday features as they arrive in an editor. Their cases are tested beside their code.

use serde_json::{Value, json};

use super::client::{Client, apply, at, each, file, position, range, uri_of, with};
use crate::support::{self, Scratch};

const URI: &str = "file:///project/sum.y";
const SUM: &str = "\
%token NUM
%%
sum: sum '+' term { $$ = $1 + $3; }
   | term ;
term: NUM | term term ;
";

fn opened() -> Client {
    let mut client = Client::new();
    client.open(URI, SUM);
    client
}

#[test]
fn hover_has_a_line_for_each_set() {
    let hover = opened().ask("hover", at(URI, 4, 1));
    assert_eq!(hover["contents"]["kind"], "markdown");
    let text = hover["contents"]["value"].as_str().unwrap().replace('*', "");
    let line = |start| text.lines().find(|line| line.starts_with(start)).unwrap_or_default();
    assert!(line("FIRST").contains("NUM") && line("FOLLOW").contains("'+'"), "{text}");
}

#[test]
fn a_name_leads_to_its_definition_and_its_uses() {
    let mut client = opened();
    assert_eq!(client.ask("definition", at(URI, 2, 14)), json!([{ "uri": URI, "range": range(4, 0, 4) }]));
    assert_eq!(each(&client.ask("definition", at(URI, 2, 31)), "/range"), json!([range(2, 13, 17)]));
    assert_eq!(each(&client.ask("references", at(URI, 0, 8)), "/range"), json!([range(0, 7, 10), range(4, 6, 9)]));
    let uses_only = with(at(URI, 0, 8), "context", json!({ "includeDeclaration": false }));
    assert_eq!(each(&client.ask("references", uses_only), "/range"), json!([range(4, 6, 9)]));
    assert_eq!(each(&client.ask("documentHighlight", at(URI, 2, 0)), "/kind"), json!([3, 2]));
}

#[test]
fn the_call_hierarchy_goes_both_ways() {
    let mut client = opened();
    let term = client.ask("prepareCallHierarchy", at(URI, 3, 6))[0].take();
    let callers = client.request("callHierarchy/incomingCalls", json!({ "item": term }));
    assert_eq!(each(&callers, "/from/name"), json!(["sum", "term"]));
    assert_eq!(callers[0]["fromRanges"], json!([range(2, 13, 17), range(3, 5, 9)]));
    let callees = client.request("callHierarchy/outgoingCalls", json!({ "item": callers[0]["from"] }));
    assert_eq!(each(&callees, "/to/name"), json!(["sum", "term"]));
}

#[test]
fn the_outline_and_the_folds_follow_the_rules() {
    let mut client = opened();
    assert_eq!(
        each(&client.ask("documentSymbol", file(URI)), "/selectionRange"),
        json!([range(0, 7, 10), range(2, 0, 3), range(4, 0, 4)])
    );
    assert_eq!(client.ask("foldingRange", file(URI)), json!([{ "startLine": 2, "endLine": 3 }]));
}

#[test]
fn workspace_symbols_come_from_buffers_and_from_the_disk() {
    let scratch = Scratch::new();
    let edited = scratch.write("a.bnf", "stale_term -> x");
    scratch.write("deep/b.ebnf", "terms = \"x\" ;");
    scratch.write("ignored/c.bnf", "term_too -> x");
    scratch.write(".gitignore", "ignored");
    let mut client = Client::with(json!({ "capabilities": {}, "rootUri": uri_of(&scratch.path("")) }));
    client.open(&uri_of(&edited), "new_term -> other\nother -> x");
    assert_eq!(
        each(&client.request("workspace/symbol", json!({ "query": "TERM" })), "/name"),
        json!(["new_term", "terms"])
    );
}

#[test]
fn semantic_tokens_are_encoded_by_the_legend() {
    let (mut client, uri) = (Client::new(), "file:///project/a.bnf");
    client.open(uri, "S → \"😀\" S\r\n  | ε\r\nU → x");
    let legend = client.server["capabilities"]["semanticTokensProvider"]["legend"].take();
    let decode = |tokens: Value| -> Vec<String> {
        let data: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
        let show = |token: &[usize]| {
            let modifiers = (0..4).filter(|bit| token[4] >> bit & 1 == 1).map(|bit| &legend["tokenModifiers"][bit]);
            let names = [&legend["tokenTypes"][token[3]]].into_iter().chain(modifiers).filter_map(Value::as_str);
            format!("{:?} {}", &token[..3], names.collect::<Vec<_>>().join("."))
        };
        data.chunks(5).map(show).collect()
    };
    let all = decode(client.ask("semanticTokens/full", file(uri)));
    let first_rule = ["[0, 0, 1] function.definition.nullable", "[0, 2, 1] operator", "[0, 2, 4] string"];
    assert_eq!(all[..5], [&first_rule[..], &["[0, 5, 1] function.nullable", "[1, 4, 1] keyword"]].concat());
    let part = decode(client.ask("semanticTokens/range", with(file(uri), "range", range(2, 0, 1))));
    assert_eq!(part, ["[2, 0, 1] function.definition.unused"]);
}

#[test]
fn completion_replaces_the_typed_sign_too() {
    let mut client = opened();
    client.change(URI, 2, range(1, 0, 0), "%le\n");
    let items = client.ask("completion", at(URI, 1, 3));
    let left = items.as_array().unwrap().iter().find(|item| item["label"] == "%left").unwrap();
    assert_eq!(left["textEdit"], json!({ "range": range(1, 0, 3), "newText": "%left" }));
    assert!(left["detail"].as_str().unwrap().contains("precedence"), "{left}");
}

#[test]
fn lenses_count_uses_and_open_the_workbench_at_a_conflict() {
    let lenses = opened().ask("codeLens", file(URI));
    assert_eq!(each(&lenses, "/command/title"), json!(["1 use", "4 uses", "1 LALR(1) conflict"]));
    assert_eq!(lenses[1]["command"]["arguments"], json!([{ "uri": URI, "position": position(4, 0) }]));
    let (command, argument) = (&lenses[2]["command"]["command"], &lenses[2]["command"]["arguments"][0]);
    assert_eq!(command, "gramlens.openWorkbench");
    assert_eq!(json!([argument["rule"], argument["method"], argument["conflict"]]), json!(["term", "lalr", 1]));
}

#[test]
fn rename_is_for_one_version_and_says_why_it_refuses() {
    let mut client = opened();
    assert_eq!(client.ask("prepareRename", at(URI, 3, 6)), json!({ "range": range(3, 5, 9), "placeholder": "term" }));
    let change = client.ask("rename", with(at(URI, 3, 6), "newName", json!("factor")))["documentChanges"][0].take();
    assert_eq!(change["textDocument"], json!({ "uri": URI, "version": 1 }));
    let renamed = apply(SUM, &change["edits"]);
    assert_eq!(renamed, SUM.replace("term", "factor"));
    assert_eq!(support::bison::figures(&renamed, None).unwrap(), support::bison::figures(SUM, None).unwrap());
    let refusal = client.try_request("textDocument/rename", with(at(URI, 3, 6), "newName", json!("NUM")));
    assert_eq!(refusal["error"]["message"], "`NUM` is taken: it is the name of a token");
}

#[test]
fn formatting_is_the_command_lines_and_refuses_broken_text() {
    let mut client = opened();
    let formatted = support::gramlens_on(SUM, &["fmt", "-", "--dialect", "bison"]).success();
    assert_ne!(formatted, SUM);
    assert_eq!(apply(SUM, &client.ask("formatting", at(URI, 0, 0))), formatted);
    client.change(URI, 2, range(4, 6, 6), "'");
    let refusal = client.try_request("textDocument/formatting", at(URI, 0, 0));
    assert!(refusal["error"]["message"].as_str().unwrap().contains("syntax error"), "{refusal}");
}
