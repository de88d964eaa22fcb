//! What the specification of LSP 3.17 asks of a server.

use serde_json::{Value, json};

use super::client::{Client, apply, at, each, file, with};
use super::{AMBIGUOUS, CLEAN};

const URI: &str = "file:///nowhere/a.y";
const UNUSED: &str = "%token N SPARE\n%%\n/* one\n   two */\ns: e\n | N N\n ;\ne: N\n | '(' e ')'\n ;\n";

fn client(capabilities: Value, text: &str) -> Client {
    let mut client = Client::with(json!({ "capabilities": capabilities }));
    client.open(URI, text);
    client
}

#[test]
fn an_unknown_request_that_begins_with_a_dollar_is_answered_and_such_a_notification_is_not() {
    let mut client = Client::new();
    client.notify("$/unknown", json!({}));
    assert_eq!(client.try_request("$/unknown", json!({}))["error"]["code"], -32601);
    assert_eq!(client.log.iter().filter(|message| message.get("error").is_some()).count(), 1);
}

#[test]
fn initialize_takes_what_it_needs_and_passes_over_the_rest() {
    let odd = json!({
        "processId": "none",
        "rootUri": "no uri",
        "trace": "loud",
        "locale": 7,
        "clientInfo": [],
        "workspaceFolders": [{ "uri": 3 }, { "uri": "file:///nowhere" }],
        "fromTheFuture": {},
        "capabilities": {
            "general": { "positionEncodings": 8 },
            "workspace": { "workspaceEdit": { "failureHandling": "shrug" } },
            "textDocument": { "hover": { "contentFormat": ["asciidoc", "plaintext", "markdown"] } },
        },
    });
    for (params, format) in [(odd, "plaintext"), (json!({}), "markdown"), (Value::Null, "markdown")] {
        let mut client = Client::with(params);
        client.open(URI, CLEAN);
        assert_eq!(client.ask("hover", at(URI, 2, 0))["contents"]["kind"], format);
    }
}

#[test]
fn a_uri_comes_back_as_it_was_sent() {
    let mut client = Client::with(json!({ "capabilities": {} }));
    let all = [
        "file:///my files/é.y",
        "FILE://localhost/x/../b.y",
        "file:/c.y",
        "file:///d%2dx.y",
        "file:///d-x.y",
        "file:///C|/e.y",
    ];
    for uri in all {
        client.open(uri, AMBIGUOUS);
        client.expect_codes(uri, 1, &["shift-reduce"]);
        assert_eq!(client.ask("definition", at(uri, 2, 3))[0]["uri"], uri);
        assert!(client.ask("rename", with(at(uri, 2, 0), "newName", json!("sum")))["changes"][uri].is_array());
        client.close(uri);
        client.wait_for(|message| message["params"]["uri"] == uri && message["params"]["diagnostics"] == json!([]));
    }
}

#[test]
fn a_null_configuration_restores_the_default() {
    let silenced = json!({ "severity": { "shift-reduce": "off" } });
    for is_asked in [false, true] {
        let mut client = client(json!({ "workspace": { "configuration": is_asked } }), AMBIGUOUS);
        client.expect_codes(URI, 1, &["shift-reduce"]);
        for (settings, codes) in [(silenced.clone(), &[][..]), (Value::Null, &["shift-reduce"])] {
            client.settings = settings.clone();
            let sent = if is_asked { Value::Null } else { json!({ "gramlens": settings }) };
            client.notify("workspace/didChangeConfiguration", json!({ "settings": sent }));
            client.expect_codes(URI, 1, codes);
        }
    }
}

#[test]
fn source_actions_wait_to_be_asked_for() {
    let mut client = Client::new();
    client.open(URI, CLEAN);
    let mut count = |trigger: u8| {
        let foreign = json!([{ "codeDescription": { "href": "no uri" } }]);
        let context = json!({ "diagnostics": foreign, "triggerKind": trigger });
        let actions = client.ask("codeAction", with(at(URI, 0, 0), "context", context));
        actions.as_array().unwrap().iter().filter(|it| it["kind"] == "source").count()
    };
    assert_eq!([count(1), count(2)], [1, 0]);
}

#[test]
#[cfg(target_os = "linux")]
fn it_ends_with_the_process_that_its_flag_names() {
    let mut editor = std::process::Command::new("cat").stdin(std::process::Stdio::piped()).spawn().unwrap();
    let mut client = Client::with_flag(&format!("--clientProcessId={}", editor.id()), json!({}));
    editor.kill().unwrap();
    assert_eq!(client.exit_status(), Some(1));
    editor.wait().unwrap();
}

#[test]
fn a_client_with_no_action_literals_gets_commands() {
    let mut client = client(json!({ "workspace": { "applyEdit": true } }), AMBIGUOUS);
    assert_eq!(client.server["capabilities"]["codeActionProvider"], true);
    let fix = client.ask("codeAction", at(URI, 2, 5))[0].take();
    assert!(fix["command"].is_string() && fix.get("edit").is_none(), "{fix}");
    client.request("workspace/executeCommand", fix.clone());
    let sent = client.wait_for(|message| message["method"] == "workspace/applyEdit");
    assert!(apply(AMBIGUOUS, &sent["params"]["edit"]["changes"][URI]).contains("%left '+'"));
    client.change(URI, 2, Value::Null, CLEAN);
    assert_eq!(client.try_request("workspace/executeCommand", fix)["error"]["code"], -32801);

    let mut unable = self::client(json!({}), AMBIGUOUS);
    assert_eq!(each(&unable.ask("codeAction", at(URI, 2, 5)), "/command"), json!(["gramlens.exportToFile"]));
}

#[test]
fn a_fix_is_preferred_only_for_a_client_that_knows_of_that() {
    let literals = json!({ "codeActionKind": { "valueSet": [] } });
    for (section, is_preferred) in [
        (json!({ "codeAction": { "codeActionLiteralSupport": literals } }), Value::Null),
        (json!({ "codeAction": { "codeActionLiteralSupport": literals, "isPreferredSupport": true } }), json!(true)),
        (json!({ "hover": {} }), json!(true)),
    ] {
        let fix = client(json!({ "textDocument": section }), AMBIGUOUS).ask("codeAction", at(URI, 2, 5))[0].take();
        assert!(fix["edit"].is_object() && fix["isPreferred"] == is_preferred, "{fix}");
    }
}

#[test]
fn nothing_younger_than_the_client_is_sent() {
    let answers = |client: &mut Client| {
        let tags = client.expect_codes(URI, 1, &["unused-token"])[0]["tags"].take();
        let completions = client.ask("completion", at(URI, 7, 4));
        let token = completions.as_array().unwrap().iter().find(|it| it["label"] == "N").unwrap().clone();
        let [outline, found] =
            [client.ask("documentSymbol", file(URI)), client.request("workspace/symbol", json!({ "query": "SPARE" }))];
        let rename = client.server["capabilities"]["renameProvider"].take();
        json!([tags, token["kind"], token["preselect"], outline[0]["kind"], found[0]["kind"], rename])
    };
    assert_eq!(answers(&mut client(json!({}), UNUSED)), json!([null, 12, null, 14, 14, true]));
    let kinds = json!({ "symbolKind": { "valueSet": [12, 22] } });
    let modern = json!({ "workspace": { "symbol": kinds }, "textDocument": {
        "publishDiagnostics": { "tagSupport": { "valueSet": [1] } },
        "completion": { "completionItem": { "preselectSupport": true }, "completionItemKind": { "valueSet": [3, 20] } },
        "documentSymbol": kinds,
        "rename": { "prepareSupport": true },
    } });
    assert_eq!(answers(&mut client(modern, UNUSED)), json!([[1], 20, true, 22, 22, { "prepareProvider": true }]));
}

#[test]
fn what_a_client_rules_out_is_left_out() {
    let answers = |section: Value| {
        let mut client = client(json!({ "textDocument": section }), UNUSED);
        let version = client.wait_for(|message| message["params"]["uri"] == URI)["params"]["version"].take();
        let folds = client.ask("foldingRange", file(URI)).as_array().unwrap().clone();
        let tokens = client.ask("semanticTokens/full", file(URI))["data"].as_array().unwrap().clone();
        let has_other_types = tokens.chunks(5).any(|token| token[3] != 0);
        (version, folds.len(), folds.iter().any(|it| it["kind"] == "comment"), has_other_types)
    };
    assert_eq!(answers(json!({})), (json!(1), 3, true, true));
    let narrow = json!({
        "publishDiagnostics": { "versionSupport": false },
        "foldingRange": { "rangeLimit": 2, "foldingRangeKind": { "valueSet": ["region"] } },
        "semanticTokens": { "tokenTypes": ["function"] },
    });
    assert_eq!(answers(narrow), (Value::Null, 2, false, false));
}
