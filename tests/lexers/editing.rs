//! A grammar and its lexer in the language server.

use serde_json::{Value, json};

use super::project;
use crate::lsp::client::{Client, apply, at, each, file, range, uri_of, with};
use crate::support::read;

const GRAMMAR: &str = "%define api.token.prefix {T_}\n%token WORD GO\n%%\nline: GO WORD ;\n";
const LEXER: &str = "%%\ngo return T_GO; /* WORD */\n[a-z]+ return T_WORD;\n";

#[test]
fn definition_references_and_rename_cross_from_either_side() {
    let scratch = project(&[("line.y", GRAMMAR), ("scan.l", LEXER)]);
    let [grammar, lexer] = ["line.y", "scan.l"].map(|name| uri_of(&scratch.path(name)));
    for (uri, text, line, column, other) in [(&grammar, GRAMMAR, 3, 10, &lexer), (&lexer, LEXER, 2, 17, &grammar)] {
        let (mut client, place) = (Client::new(), at(uri, line, column));
        client.open(uri, text);
        let definitions = each(&client.ask("definition", place.clone()), "/uri");
        assert!(definitions.as_array().unwrap().contains(&json!(other)), "{definitions}");
        let references = client.ask("references", place.clone());
        assert_eq!(each(&references, "/uri"), json!([grammar, grammar, lexer]));
        assert_eq!(references[2]["range"], range(2, 16, 20));
        let changes = client.ask("rename", with(place, "newName", json!("NAME")))["documentChanges"].take();
        assert_eq!(each(&changes, "/textDocument/uri"), json!([grammar, lexer]));
        assert_eq!(apply(GRAMMAR, &changes[0]["edits"]), GRAMMAR.replace("WORD", "NAME"));
        assert_eq!(apply(LEXER, &changes[1]["edits"]), LEXER.replace("T_WORD", "T_NAME"));
    }
}

#[test]
fn a_sample_file_follows_edits_of_the_lexer_and_of_the_folder() {
    let text = format!("// gramlens: accept-files *.txt\n{GRAMMAR}");
    let scratch = project(&[("line.y", &text), ("scan.l", LEXER), ("a.txt", "go home")]);
    let (mut client, [grammar, lexer]) = (Client::new(), ["line.y", "scan.l"].map(|name| uri_of(&scratch.path(name))));
    client.open(&grammar, &text);
    let hover = client.expect_hover(at(&grammar, 4, 10), "Example");
    assert!(hover.contains("`[a-z]+`") && hover.contains("`a`"), "{hover}");
    client.open(&lexer, &LEXER.replace("go ", "stop "));
    client.expect_codes(&grammar, 1, &["sample-failed"]);
    client.change(&lexer, 2, Value::Null, LEXER);
    client.expect_codes(&grammar, 1, &[]);
    let added = uri_of(&scratch.write("b.txt", "home"));
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": added, "type": 1 }] }));
    client.expect_codes(&grammar, 1, &["sample-failed"]);
}

#[test]
fn a_lexer_is_never_taken_for_a_grammar() {
    let mut client = Client::new();
    for (name, language) in [("ocamllex/lexer.mll", "ocaml"), ("flex/scan.l", "lex"), ("jflex/Lexer.flex", "lex")] {
        let path = format!("tests/cases/lexers/{name}");
        let uri = uri_of(&crate::support::repository().join(&path));
        client.open_as(&uri, language, &read(&path));
        for feature in ["formatting", "codeAction", "codeLens", "documentSymbol"] {
            let result = client.try_request(&format!("textDocument/{feature}"), at(&uri, 9, 2))["result"].take();
            assert!(result.as_array().is_none_or(Vec::is_empty), "{name}, {feature}: {result}");
        }
        client.ask("semanticTokens/full", file(&uri));
        let status = client.wait_for(|it| it["method"] == "gramlens/status" && it["params"]["uri"] == *uri);
        assert_eq!(status["params"]["text"], "a lexer");
    }
}

#[test]
fn hover_in_a_lexer_grammar_does_not_call_a_token_unused() {
    let path = "tests/cases/lexers/antlr/TemplateLexer.g4";
    let (mut client, uri) = (Client::new(), uri_of(&crate::support::repository().join(path)));
    client.open(&uri, &read(path));
    let hover = client.expect_hover(at(&uri, 9, 1), "Example");
    assert!(hover.contains("`not`") && !hover.contains("no rule") && !hover.contains("unused"), "{hover}");
}
