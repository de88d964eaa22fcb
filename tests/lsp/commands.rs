//! The commands of `workspace/executeCommand`.

use serde_json::{Value, json};

use super::client::{Client, at, each, position, range, uri_of};
use crate::support::{self, Scratch};

const URI: &str = "file:///project/sum.bnf";
const SUM: &str = "E -> E + T | T\nT -> id | ( E )\n";

fn opened() -> Client {
    let mut client = Client::new();
    client.open(URI, SUM);
    client
}

#[test]
fn the_commands_keep_their_names() {
    let names = ["export", "exportToFile", "explain", "compare", "setMethods", "locate", "ruleAt", "applyEdit"]
        .map(|name| format!("gramlens.{name}"));
    assert_eq!(Client::new().server["capabilities"]["executeCommandProvider"]["commands"], json!(names));
}

#[test]
fn an_export_is_what_the_command_line_prints_for_the_unsaved_text() {
    let scratch = Scratch::new();
    let path = scratch.write("sum.bnf", "Old -> text");
    let (mut client, uri) = (Client::new(), uri_of(&path));
    client.open(&uri, "Old -> text");
    let text = format!("{SUM}P -> ( P ) | id\n");
    client.change(&uri, 2, Value::Null, &text);
    let cases = [
        (json!({ "view": "automaton", "format": "dot" }), "diagram --format dot", "text/vnd.graphviz"),
        (
            json!({ "view": "railroad", "format": "svg", "rule": "T" }),
            "diagram --view railroad --format svg --rule T",
            "image/svg+xml",
        ),
        (json!({ "view": "sets", "format": "json", "start": "T" }), "sets --format json --start T", "application/json"),
        (json!({ "view": "table", "format": "csv", "method": "ll1" }), "table --format csv --method ll1", "text/csv"),
        (json!({ "view": "parse", "format": "text", "input": "id + id" }), "parse --input id+id", "text/plain"),
        (json!({ "view": "report", "format": "html" }), "report", "text/html"),
        (json!({ "view": "states", "format": "text" }), "table --items", "text/plain"),
        (json!({ "view": "sentences", "count": 3 }), "generate sentences --count 3", "text/plain"),
        (
            json!({ "view": "parser", "language": "python", "start": "P" }),
            "generate parser --language python --start P",
            "text/plain",
        ),
    ];
    let exports = cases.map(|(mut argument, command, media_type)| {
        argument["uri"] = json!(uri);
        (client.command("gramlens.export", argument), command, media_type)
    });
    scratch.write("sum.bnf", text);
    for (response, command, media_type) in exports {
        let arguments: Vec<&str> = command.split(' ').chain(path.to_str()).collect();
        assert_eq!(response["result"]["content"], support::gramlens(&arguments).success(), "{command}: {response}");
        assert_eq!(response["result"]["mediaType"], media_type);
    }
}

#[test]
fn a_wrong_argument_is_named() {
    let mut client = opened();
    let cases = [
        (json!({ "view": "sets" }), "`uri`"),
        (json!({ "uri": URI, "view": "pie" }), "`pie`"),
        (json!({ "uri": URI, "view": "table", "method": "lr7" }), "`lr7` is not a method"),
        (json!({ "uri": URI, "view": "sets", "start": "Q" }), "no rule `Q`"),
    ];
    for (argument, cause) in cases {
        let response = client.command("gramlens.export", argument);
        assert!(response["error"]["message"].as_str().unwrap().contains(cause), "{response}");
    }
    assert_eq!(client.command("gramlens.other", json!({}))["error"]["code"], -32602);
}

#[test]
fn the_diagram_is_exported_by_a_code_action_with_no_plug_in() {
    let scratch = Scratch::new();
    let (mut client, uri) = (Client::with(json!({ "capabilities": {} })), uri_of(&scratch.write("sum.bnf", SUM)));
    client.open(&uri, SUM);
    let actions = client.ask("codeAction", at(&uri, 1, 0));
    let export =
        actions.as_array().unwrap().iter().find(|action| action["title"] == "Export the state diagram").unwrap();
    let written = client.request("workspace/executeCommand", export.clone());
    assert_eq!(written["uri"], uri_of(&scratch.path("sum.bnf.automaton.svg")));
    assert!(scratch.read("sum.bnf.automaton.svg").contains("<svg"));
    let told = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(told["params"]["message"].as_str().unwrap().contains("sum.bnf.automaton.svg"), "{told}");
}

#[test]
fn the_export_of_an_untitled_buffer_goes_to_a_temporary_file_and_is_shown() {
    let mut client = Client::new();
    client.open("untitled:1", SUM);
    let written =
        client.command("gramlens.exportToFile", json!({ "uri": "untitled:1", "format": "dot" }))["result"].take();
    assert_eq!(client.wait_for(|message| message["method"] == "window/showDocument")["params"]["uri"], written["uri"]);
    let path = tower_lsp::lsp_types::Url::parse(written["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap();
    assert!(std::fs::read_to_string(&path).unwrap().contains("digraph"));
    std::fs::remove_file(path).unwrap();
}

#[test]
fn methods_are_chosen_for_one_document() {
    let mut client = opened();
    client.expect_codes(URI, 1, &["left-recursion"]);
    client.command("gramlens.setMethods", json!({ "uri": URI, "methods": ["slr"] }));
    client.expect_codes(URI, 1, &[]);
    client.change(URI, 2, range(0, 0, 0), "\n");
    client.expect_codes(URI, 2, &[]);
    client.command("gramlens.setMethods", json!({ "uri": URI, "methods": [] }));
    client.expect_codes(URI, 2, &["left-recursion"]);
}

#[test]
fn exported_text_leads_back_to_the_source() {
    let mut client = opened();
    let states = client.command("gramlens.export", json!({ "uri": URI, "view": "states", "format": "text" }));
    let line = states["result"]["content"].as_str().unwrap().lines().find(|line| line.contains("( • E )")).unwrap();
    let found = client.command("gramlens.locate", json!({ "uri": URI, "text": line }));
    assert_eq!(found["result"], json!({ "uri": URI, "range": range(1, 10, 15) }));
    let found = client.command("gramlens.locate", json!({ "uri": URI, "text": "😀 E T", "character": 5 }));
    assert_eq!(found["result"]["range"], range(1, 0, 1));
    let rules =
        [1, 2].map(|line| client.command("gramlens.ruleAt", json!({ "uri": URI, "position": position(line, 6) })));
    assert_eq!(each(&json!(rules), "/result/name"), json!(["T", null]));
}

#[test]
fn an_explanation_cites_a_place_that_can_be_jumped_to() {
    let (mut client, uri) = (Client::new(), "file:///project/calc.y");
    client.open(uri, super::AMBIGUOUS);
    let conflict = client.expect_codes(uri, 1, &["shift-reduce"]).remove(0);
    let explained = client.command("gramlens.explain", json!({ "uri": uri }))["result"]["content"].take();
    let text = explained.as_str().unwrap();
    assert!(text.contains("kind: operator-precedence") && text.contains("1 ambiguous"), "{text}");
    let found = client.command("gramlens.locate", json!({ "uri": uri, "text": text.lines().next() }));
    assert_eq!(found["result"]["range"]["start"], conflict["range"]["start"]);
}
