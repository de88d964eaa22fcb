//! Grammars of several files.

use serde_json::{Value, json};

use super::client::{Client, apply, at, each, range, uri_of, with};
use crate::support::Scratch;

const LEXER: &str = "lexer grammar L;\nID: [a-z]+;\n";
const PARSER: &str = "parser grammar P;\noptions { tokenVocab = L; }\ns: ID NUM;\n";
const NUM: &str = "NUM: [0-9]+;\n";

/// The folder, and the URIs of the lexer and the parser.
fn project(lexer: &str) -> (Scratch, String, String) {
    let scratch = Scratch::new();
    let uris = [("my dir/L.g4", lexer), ("my dir/P.g4", PARSER)].map(|(name, text)| uri_of(&scratch.write(name, text)));
    let [lexer, parser] = uris;
    (scratch, lexer, parser)
}

#[test]
fn an_open_buffer_wins_over_the_disk_until_it_is_closed() {
    let (mut client, (_scratch, lexer, parser)) = (Client::new(), project(LEXER));
    client.open(&parser, PARSER);
    client.expect_codes(&parser, 1, &["undefined-symbol"]);
    client.open(&lexer, &format!("{LEXER}{NUM}"));
    client.expect_codes(&parser, 1, &[]);
    client.change(&lexer, 2, Value::Null, "lexer grammar L;\nOTHER: 'x' -> skip;\n");
    client.expect_codes(&parser, 1, &["undefined-symbol"; 2]);
    client.close(&lexer);
    client.expect_codes(&parser, 1, &["undefined-symbol"]);
}

#[test]
fn a_file_that_appears_on_the_disk_is_taken_up() {
    let scratch = Scratch::new();
    let watching = json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let (mut client, parser) = (Client::with(json!({ "capabilities": watching })), uri_of(&scratch.path("P.g4")));
    let registration = client.wait_for(|message| message["method"] == "client/registerCapability");
    assert!(registration.to_string().contains("**/*"), "{registration}");
    client.open(&parser, PARSER);
    client.expect_codes(&parser, 1, &["missing-import"]);
    let lexer = uri_of(&scratch.write("L.g4", format!("{LEXER}{NUM}")));
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": lexer, "type": 1 }] }));
    client.expect_codes(&parser, 1, &[]);
}

#[test]
fn definition_and_references_cross_files() {
    let (mut client, (scratch, lexer, parser)) = (Client::new(), project(LEXER));
    scratch.write("my dir/Stranger.g4", "grammar Stranger;\ns: ID;\nID: 'x';\n");
    client.open(&parser, PARSER);
    assert_eq!(client.ask("definition", at(&parser, 2, 3)), json!([{ "uri": lexer, "range": range(1, 0, 2) }]));
    assert_eq!(each(&client.ask("references", at(&parser, 2, 3)), "/uri"), json!([parser, lexer]));
    let token = client.ask("prepareCallHierarchy", at(&parser, 2, 3))[0].take();
    assert_eq!(
        each(&client.request("callHierarchy/incomingCalls", json!({ "item": token })), "/from/uri"),
        json!([parser])
    );
}

#[test]
fn rename_reaches_an_importer_that_is_not_open() {
    let (mut client, (_scratch, lexer, parser)) = (Client::new(), project(LEXER));
    client.open(&lexer, LEXER);
    let changes = client.ask("rename", with(at(&lexer, 1, 0), "newName", json!("NAME")))["documentChanges"].take();
    let documents = json!([{ "uri": lexer, "version": 1 }, { "uri": parser, "version": null }]);
    assert_eq!(each(&changes, "/textDocument"), documents);
    assert_eq!(apply(LEXER, &changes[0]["edits"]), LEXER.replace("ID", "NAME"));
    assert_eq!(apply(PARSER, &changes[1]["edits"]), PARSER.replace("ID", "NAME"));
    let refusal = client.try_request("textDocument/rename", with(at(&lexer, 1, 0), "newName", json!("NUM")));
    assert!(refusal["error"]["message"].as_str().unwrap().contains("P.g4: `NUM` is taken"), "{refusal}");
}
