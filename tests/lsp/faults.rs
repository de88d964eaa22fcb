//! The server stays up while its editor does, and no longer.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::client::{Client, at, position, publications, range};
use super::{AMBIGUOUS, CLEAN};

const URI: &str = "file:///project/calc.y";

#[track_caller]
fn assert_serves(client: &mut Client) {
    let uri = "file:///project/other.y";
    client.open(uri, AMBIGUOUS);
    client.expect_codes(uri, 1, &["shift-reduce"]);
}

#[test]
fn shutdown_and_exit_end_it_with_its_input_open() {
    for params in [Value::Null, json!({})] {
        let mut client = Client::new();
        client.open(URI, &super::endless_grammar());
        assert_eq!(client.request("shutdown", params), Value::Null);
        assert_eq!(client.try_request("textDocument/hover", at(URI, 0, 0))["error"]["code"], -32600);
        client.send_bytes(
            "Content-Length: 33\r\n\r\n{\"jsonrpc\":\"2.0\",\"method\":\"exit\"}Content-Length: 2\r\n\r\n{}",
        );
        assert_eq!(client.exit_status(), Some(0));
    }
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let mut client = Client::new();
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn it_ends_when_its_input_closes_within_a_frame() {
    let mut client = Client::new();
    client.send_bytes("Content-Length: 100\r\n\r\n{");
    client.close_input();
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
#[cfg(target_os = "linux")]
fn it_ends_when_its_editor_dies_and_its_input_stays_open() {
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let mut client = Client::with(json!({ "capabilities": {}, "processId": editor.id() }));
    assert_serves(&mut client);
    editor.kill().unwrap();
    assert_eq!(client.exit_status(), Some(1));
    editor.wait().unwrap();
}

#[test]
fn a_malformed_message_costs_only_itself() {
    let mut client = Client::new();
    client.send_bytes(b"garbage \xFF\r\n\r\nContent-Length: x\r\n\r\n");
    client.send_body("{ not json");
    client.wait_for(|message| message["error"]["code"] == -32700 && message["id"].is_null());
    for body in ["", "[]", "7", "{}", &"[".repeat(100_000), r#"{"jsonrpc":"2.0","id":99999,"result":null}"#] {
        client.send_body(body);
    }
    client.send_body(r#"{"jsonrpc":"2.0","id":500,"method":7}"#);
    assert_eq!(client.response(500)["error"]["code"], -32600);
    assert_eq!(client.try_request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.try_request("textDocument/hover", at("not a uri", 0, 0))["error"]["code"], -32602);
    client.notify("textDocument/didOpen", json!({ "textDocument": 7 }));
    assert_serves(&mut client);
}

#[test]
fn a_lone_surrogate_keeps_its_place_in_the_text() {
    let mut client = Client::new();
    let item = json!({ "uri": URI, "languageId": "", "version": 1, "text": "%%\ns: /* HALF */ x ;" });
    let open = json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": { "textDocument": item } });
    client.send_body(&open.to_string().replace("HALF", "\\ud83d"));
    assert_eq!(client.expect_codes(URI, 1, &["undefined-symbol"])[0]["range"], range(1, 11, 12));
}

#[test]
fn a_file_that_is_not_open_gets_nothing() {
    let mut client = Client::new();
    client.change(URI, 2, Value::Null, AMBIGUOUS);
    assert_eq!(client.ask("hover", at(URI, 2, 0)), Value::Null);
    client.open(URI, CLEAN);
    client.close(URI);
    client.change(URI, 3, Value::Null, AMBIGUOUS);
    assert_eq!(client.ask("codeAction", at(URI, 2, 3)), Value::Null);
    let export = client.command("gramlens.export", json!({ "uri": URI, "view": "sets" }));
    assert_eq!(export["error"]["message"], format!("{URI} is not open"));
    assert_serves(&mut client);
    assert!(publications(&client.log, URI).all(|params| params["diagnostics"] == json!([])));
}

#[test]
fn positions_out_of_range_are_clamped() {
    let mut client = Client::new();
    client.open(URI, "%token N\n%%\ne: N");
    assert_eq!(client.ask("documentHighlight", at(URI, 0, 999)).as_array().map(Vec::len), Some(2));
    client.change(URI, 2, json!({ "start": position(4_000_000_000, 7), "end": position(2, 999) }), " | e '+' e ;");
    client.expect_codes(URI, 2, &["shift-reduce"]);
}

#[test]
fn a_file_past_a_limit_gets_a_diagnostic_that_names_it() {
    let mut client = Client::new();
    for (version, mebibytes, limit) in [(1, 17, "bytes in a file"), (2, 65, "bytes in a message")] {
        let item = json!({ "uri": URI, "languageId": "", "version": version, "text": "TEXT" });
        let open = json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": { "textDocument": item } });
        client.send_body(&open.to_string().replace("TEXT", &" ".repeat(mebibytes << 20)));
        let refusal = client.expect_codes(URI, version, &["limit-exceeded"]).remove(0);
        assert!(refusal["message"].as_str().unwrap().contains(limit), "{refusal}");
    }
    assert_serves(&mut client);
}
