//! The server and the command line report the same findings for the same effort, and the server keeps a log.

use std::process::Command;

use serde_json::{Value, json};

use super::client::{Client, file, shown, uri_of, with};
use crate::support::{BINARY, gramlens, read, repository, run};

#[test]
fn the_editor_ends_up_with_the_findings_of_check() {
    for effort in ["quick", "normal", "thorough"] {
        let capabilities = json!({ "textDocument": { "publishDiagnostics": { "relatedInformation": true } } });
        let mut client = Client::with(
            json!({ "capabilities": capabilities, "initializationOptions": { "effort": effort, "baseline": "off" } }),
        );
        for path in ["grammars/five-mistakes.y", "tests/cases/conflicts/lost-sentence.y", "tests/cases/bad/not-ll1.bnf"]
        {
            let checked = gramlens(&["check", path, "--format", "json", "--effort", effort]).json();
            let (wanted, uri) = (&checked["files"][0]["diagnostics"], uri_of(&repository().join(path)));
            let message = |one: &Value| one["message"].as_str().unwrap().to_owned();
            let titles = |all: &Value| {
                Vec::from_iter(all.as_array().unwrap().iter().map(|it| message(it).lines().next().unwrap().to_owned()))
            };
            client.open(&uri, &read(path));
            let found = client.wait_until(|log| {
                Some(shown(log, &uri)?["diagnostics"].clone()).filter(|it| titles(it) == titles(wanted))
            });
            // Between them, the message and the hover have all that `check` says.
            for (one, whole) in found.as_array().unwrap().iter().zip(wanted.as_array().unwrap().iter().map(message)) {
                if let Some(details) = whole.strip_prefix(&(message(one) + "\n")) {
                    client.expect_hover(with(file(&uri), "position", one["range"]["start"].clone()), details);
                } else {
                    assert_eq!(message(one), whole);
                }
            }
        }
    }
}

#[test]
fn a_client_with_no_status_bar_finds_what_was_skipped_in_its_log() {
    let mut client = Client::with(json!({ "capabilities": {} }));
    client.open("file:///a.y", "%expect 1\n%%\ns: gone ;\n");
    let logged = client.wait_for(|message| message["method"] == "window/logMessage");
    assert!(logged["params"]["message"].as_str().unwrap().contains("skipped[expect]"), "{logged}");
}

#[test]
fn a_wrong_effort_is_named_and_a_command_can_have_its_own() {
    let mut client = Client::with(json!({ "capabilities": {}, "initializationOptions": { "effort": "hard" } }));
    let told = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(told["params"]["message"].as_str().unwrap().contains("use quick, normal or thorough"), "{told}");
    client.open("file:///a.y", super::AMBIGUOUS);
    for (effort, has_counterexample) in [(json!("quick"), false), (Value::Null, true)] {
        let explained = client.command("gramlens.explain", json!({ "uri": "file:///a.y", "effort": effort }));
        assert_eq!(explained["result"]["content"].as_str().unwrap().contains("counterexample:"), has_counterexample);
    }
}

#[test]
fn the_log_is_silent_until_it_is_switched_on() {
    let body =
        json!({ "jsonrpc": "2.0", "id": 1, "method": "initialize", "params": { "capabilities": {} } }).to_string();
    let log = |level: &str| {
        let input = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        run(Command::new(BINARY).arg("lsp").env("GRAMLENS_LOG", level), input).stderr
    };
    assert_eq!(log(""), "");
    assert!(log("info").contains("initializing"));
    assert!(log("loud").contains("GRAMLENS_LOG is `loud`"));
}
