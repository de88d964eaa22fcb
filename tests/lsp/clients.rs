//! What clients lack, what they add, and their settings.

use serde_json::{Value, json};

use super::AMBIGUOUS;
use super::client::{Client, at, each, file, range, shown, with};

const URI: &str = "file:///project/sum.bnf";
/// LALR(1), and not LL(1).
const SUM: &str = "E -> E + n | n\n";
const PREFIXES: &str = "S -> a b\n   | a c\n";

fn configure(client: &mut Client, settings: Value) {
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "gramlens": settings } }));
}

fn wait_for_severity(client: &mut Client, severity: i64) {
    client.wait_until(|log| (each(&shown(log, URI)?["diagnostics"], "/severity") == json!([severity])).then_some(()));
}

#[test]
fn a_bare_client_gets_only_what_it_can_take() {
    let capabilities = json!({ "textDocument": { "hover": { "contentFormat": ["plaintext"] } } });
    let mut client = Client::with(json!({ "capabilities": capabilities }));
    client.open(URI, PREFIXES);
    let conflict = client.expect_codes(URI, 1, &["pairwise-disjointness"]).remove(0);
    assert!(
        conflict.get("relatedInformation").is_none() && conflict["message"].as_str().unwrap().contains("\nline "),
        "{conflict}"
    );

    let hover = client.ask("hover", at(URI, 0, 0))["contents"].take();
    assert!(hover["kind"] == "plaintext" && !hover["value"].as_str().unwrap().contains('*'), "{hover}");
    assert_eq!(each(&client.ask("documentSymbol", file(URI)), "/location/uri"), json!([URI]));
    assert_eq!(each(&client.ask("codeLens", file(URI)), "/command/command"), json!(["", ""]));
    let edit = client.ask("rename", with(at(URI, 0, 0), "newName", json!("T")));
    assert_eq!(edit, json!({ "changes": { URI: [{ "range": range(0, 0, 1), "newText": "T" }] } }));
    let unasked = |message: &&Value| message.get("method").is_some_and(|method| method != super::client::PUBLISH);
    assert_eq!(client.log.iter().find(unasked), None);
}

#[test]
fn a_full_client_gets_related_places_and_the_verdict() {
    let mut client = Client::new();
    client.open(URI, PREFIXES);
    let conflict = client.expect_codes(URI, 1, &["pairwise-disjointness"]).remove(0);
    assert_eq!(conflict["relatedInformation"][0]["location"]["uri"], URI);
    let status = client.wait_for(|message| message["method"] == "gramlens/status")["params"].take();
    assert_eq!((&status["text"], &status["version"]), (&json!("LALR(1) ✓ · not LL(1)"), &json!(1)));
    assert_eq!((&status["dialect"], &status["methods"]), (&json!("bnf"), &json!(["ll1", "lalr"])));
}

#[test]
fn an_untitled_buffer_is_read_as_its_language_says() {
    let mut client = Client::new();
    let languages = [("ebnf", "ebnf"), ("yacc", "bison"), ("gramlens-antlr", "antlr"), ("ocaml.menhir", "menhir")];
    for (language, dialect) in languages {
        let uri = format!("untitled:{dialect}-1");
        client.open_as(&uri, language, if dialect == "bison" { AMBIGUOUS } else { "" });
        let status =
            client.wait_for(|message| message["method"] == "gramlens/status" && message["params"]["uri"] == uri);
        assert_eq!(status["params"]["dialect"], dialect);
    }
    client.expect_codes("untitled:bison-1", 1, &["shift-reduce"]);
}

#[test]
fn settings_take_effect_without_a_restart() {
    let mut client = Client::new();
    client.open(URI, SUM);
    wait_for_severity(&mut client, 3);
    let hints = with(file(URI), "range", range(0, 0, 9));
    assert_eq!(client.ask("inlayHint", hints.clone()), json!([]));

    configure(
        &mut client,
        json!({ "methods": ["ll1"], "inlayHints": true, "codeLens": false, "server": { "path": "" } }),
    );
    wait_for_severity(&mut client, 2);
    client.wait_for(|message| message["method"] == "workspace/codeLens/refresh");
    assert_eq!(each(&client.ask("inlayHint", hints), "/label"), json!(["FIRST { n }"]));
    assert_eq!(client.ask("codeLens", file(URI)), json!([]));

    configure(&mut client, json!({ "severity": { "left-recursion": "error" } }));
    wait_for_severity(&mut client, 1);
    configure(&mut client, json!({ "severity": { "left-recursion": "off" } }));
    client.expect_codes(URI, 1, &[]);
    assert!(client.log.iter().all(|message| message["method"] != "window/showMessage"));
}

#[test]
fn settings_also_come_at_the_start_and_on_request() {
    let capabilities = json!({ "workspace": { "configuration": true } });
    let mut client =
        Client::with(json!({ "capabilities": capabilities, "initializationOptions": { "methods": ["ll1"] } }));
    client.open(URI, SUM);
    wait_for_severity(&mut client, 2);
    client.wait_for(|message| message["method"] == "workspace/configuration");
    client.settings = json!({ "methods": ["slr"] });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    client.expect_codes(URI, 1, &[]);
}

#[test]
fn a_wrong_setting_is_named_and_the_others_hold() {
    let options = json!({ "gramlens": { "methods": ["ll1", "lalr2"], "severity": { "unreachble": "off" } } });
    let mut client = Client::with(json!({ "capabilities": {}, "initializationOptions": options }));
    client.open(URI, SUM);
    wait_for_severity(&mut client, 2);
    for complaint in ["gramlens.methods: `lalr2` is not a method", "did you mean `unreachable`?"] {
        client.wait_for(|message| message["params"]["message"].as_str().is_some_and(|text| text.contains(complaint)));
    }
}
