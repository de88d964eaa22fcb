//! Edits, and the diagnostics that follow them.

use serde_json::{Value, json};

use super::client::{Client, PUBLISH, at, position, publications, range, shown, with};
use super::{AMBIGUOUS, CLEAN, endless_grammar};
use crate::support;

const URI: &str = "file:///project/calc.y";

#[test]
fn a_conflict_comes_and_goes() {
    let mut client = Client::new();
    client.open(URI, CLEAN);
    client.expect_codes(URI, 1, &[]);
    client.change(URI, 2, range(2, 9, 10), "e");
    let conflict = client.expect_codes(URI, 2, &["shift-reduce"]).remove(0);
    assert_eq!((&conflict["source"], &conflict["severity"]), (&json!("gramlens"), &json!(2)));
    assert_eq!(conflict["range"]["start"]["line"], 2);
    client.change(URI, 3, range(1, 0, 0), "%left '+'\n");
    client.expect_codes(URI, 3, &[]);
}

#[test]
fn examples_follow_the_conflicts_and_move_nothing() {
    let mut client = Client::new();
    client.open(URI, AMBIGUOUS);
    let [first, second] = client.wait_until(|log| {
        let mut all = publications(log, URI).filter_map(|params| params["diagnostics"].get(0));
        Some([all.next()?.clone(), all.next()?.clone()])
    });
    assert_eq!((&first["range"], &first["code"]), (&second["range"], &second["code"]));
    assert_eq!(first["message"], second["message"]);
    client.expect_hover(at(URI, 2, 6), "e '+' e • '+' e");
}

#[test]
fn typing_in_a_comment_moves_the_ranges() {
    let mut client = Client::new();
    client.open(URI, AMBIGUOUS);
    client.expect_codes(URI, 1, &["shift-reduce"]);
    client.change(URI, 2, range(0, 0, 0), "/*\n*/\n");
    assert_eq!(client.expect_codes(URI, 2, &["shift-reduce"])[0]["range"]["start"]["line"], 4);
}

#[test]
fn typing_in_an_action_moves_the_ranges_and_keeps_the_examples() {
    let mut client = Client::new();
    client.open(URI, "%token N\n%%\ne: N { } | e '+' e ;\n");
    let explained = client.wait_until(|log| publications(log, URI).nth(1).cloned())["diagnostics"][0].take();
    let column = |diagnostic: &Value| diagnostic["range"]["start"]["character"].as_i64().unwrap();
    for typed in 1..=20 {
        client.change(URI, typed + 1, range(2, 7, 7), "é ");
        let moved = client.expect_codes(URI, typed + 1, &["shift-reduce"]).remove(0);
        assert_eq!((column(&moved), &moved["message"]), (column(&explained) + 2 * typed, &explained["message"]));
    }
    client.change(URI, 22, range(2, 7, 7), "$2");
    client.expect_codes(URI, 22, &["shift-reduce", "bad-reference"]);
}

/// What is typed in the comment closes a raw string of the action.
#[test]
fn a_key_in_a_comment_can_change_the_diagnostics() {
    let mut client = Client::new();
    client.open(URI, "%%\ns: 'a' { R\"x(\" } ;\n// note\n");
    client.expect_codes(URI, 1, &[]);
    client.change(URI, 2, range(2, 7, 7), ")x\"");
    client.expect_codes(URI, 2, &["syntax-error"]);
}

#[test]
fn a_burst_of_edits_is_applied_in_order() {
    let mut client = Client::new();
    client.open(URI, "%%\ns:  ;\n");
    let name: String = (0..2000).map(|index| char::from(b'a' + (index * 7 % 26) as u8)).collect();
    for index in 0..name.len() {
        client.change(URI, index as i64 + 2, range(1, 3 + index, 3 + index), &name[index..=index]);
    }
    assert_eq!(client.ask("prepareRename", at(URI, 1, 3))["placeholder"], name);
    client.expect_codes(URI, 2001, &["undefined-symbol"]);
    assert!(publications(&client.log, URI).map(|params| params["version"].as_i64()).is_sorted());
}

#[test]
fn positions_count_utf16_units_with_any_line_end() {
    for line_end in ["\n", "\r\n", "\r"] {
        let mut client = Client::new();
        client.open(URI, &"%token N\n%%\ns: /* 😀\u{2028}😀 */ N M ;\n".replace('\n', line_end));
        assert_eq!(client.expect_codes(URI, 1, &["undefined-symbol"])[0]["range"], range(2, 17, 18));
        assert_eq!(client.ask("hover", at(URI, 2, 15))["range"], range(2, 15, 16));
        client.change(URI, 2, range(2, 17, 18), "N");
        client.expect_codes(URI, 2, &[]);
    }
}

#[test]
fn a_long_analysis_shows_progress_and_is_in_nobodys_way() {
    let (mut client, uri) = (Client::new(), "file:///project/endless.bnf");
    client.open(uri, &(endless_grammar() + "Lost -> x\n"));
    // On a fast core of its own, it would meet the limit on states before any progress is due.
    let rivals = 4 * std::thread::available_parallelism().unwrap().get().min(4);
    (0..rivals).for_each(|rival| client.open(&format!("file:///project/rival{rival}.bnf"), &endless_grammar()));
    let hover = client.ask("hover", at(uri, 1, 0));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("FIRST"), "{hover}");
    let is_over = |message: &Value| message["params"]["uri"] == uri && message.to_string().contains("limit-exceeded");
    assert!(!client.log.iter().any(is_over), "hover waited for the automaton");

    client.wait_for(|message| message["method"] == PUBLISH && message.to_string().contains("unreachable"));
    let begin = client.wait_for(|message| message["params"]["value"]["kind"] == "begin");
    assert!(begin["params"]["value"]["message"].as_str().unwrap().contains("states"), "{begin}");
    let lenses = client.start("textDocument/codeLens", at(uri, 0, 0));
    client.change(uri, 2, Value::Null, "S -> a\n");
    client.expect_codes(uri, 2, &[]);
    client.wait_for(|message| message["params"]["value"]["kind"] == "end");
    assert!(client.response(lenses).get("error").is_none_or(|error| error["code"] == -32801));
}

#[test]
fn a_request_can_be_cancelled() {
    let (mut client, uri) = (Client::new(), "file:///project/endless.bnf");
    client.open(uri, &format!("# gramlens: method ll1\n{}", endless_grammar()));
    let argument = json!({ "uri": uri, "view": "table", "method": "lr1" });
    let id = client.start("workspace/executeCommand", json!({ "command": "gramlens.export", "arguments": [argument] }));
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(client.response(id)["error"]["code"], -32800);
}

#[test]
fn closing_clears_the_diagnostics_and_opening_brings_them_back() {
    let mut client = Client::new();
    client.open(URI, AMBIGUOUS);
    client.expect_codes(URI, 1, &["shift-reduce"]);
    client.close(URI);
    client.wait_until(|log| (shown(log, URI)?["diagnostics"] == json!([])).then_some(()));
    assert_eq!(client.ask("hover", at(URI, 2, 0)), Value::Null);
    for _ in 0..20 {
        client.open(URI, CLEAN);
        client.close(URI);
    }
    client.open(URI, AMBIGUOUS);
    client.expect_codes(URI, 1, &["shift-reduce"]);
}

const PIECES: &[&str] =
    &["", "", " ", "\n", "\r\n", "|", ";", ":", "{", "}", "(", "'", "\"", "/*", "%", "😀", "→", "expr", "$1", " x "];
const FEATURES: &[&str] = &[
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "completion",
    "prepareRename",
    "rename",
    "inlayHint",
    "prepareCallHierarchy",
    "codeLens",
    "formatting",
    "codeAction",
];

fn position_in(text: &str, offset: usize) -> (usize, usize) {
    let line = text[..offset].rsplit('\n').next().unwrap();
    (text[..offset].matches('\n').count(), line.encode_utf16().count())
}

/// Not within a character or a line end.
fn place_before(text: &str, offset: usize) -> usize {
    text[..text.floor_char_boundary(offset)].trim_end_matches('\r').len()
}

/// The examples of every dialect, by their file names.
fn examples() -> Vec<String> {
    let mut names: Vec<String> = std::fs::read_dir(support::repository().join("grammars"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| gramlens_syntax::Dialect::of_path(name).next().is_some())
        .collect();
    names.sort();
    names.dedup_by_key(|name| name.rsplit('.').next().map(str::to_owned));
    names
}

#[test]
fn after_random_edits_the_server_knows_what_a_fresh_one_does() {
    let mut client =
        Client::with(json!({ "capabilities": {}, "initializationOptions": { "inlayHints": true, "baseline": "off" } }));
    for (seed, name) in examples().iter().enumerate() {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let (edited, fresh) = (format!("file:///edited/{name}"), format!("file:///fresh/{name}"));
        let mut text = support::read(&format!("grammars/{name}"));
        client.open(&edited, &text);
        for version in 2..=25 {
            let start = place_before(&text, random.usize(..=text.len()));
            let end = place_before(&text, start + random.usize(..6));
            let (from, to, piece) =
                (position_in(&text, start), position_in(&text, end), random.choice(PIECES).unwrap());
            client.change(
                &edited,
                version,
                json!({ "start": position(from.0, from.1), "end": position(to.0, to.1) }),
                piece,
            );
            text.replace_range(start..end, piece);
            let feature = format!("textDocument/{}", random.choice(FEATURES).unwrap());
            let response = client.try_request(&feature, with(at(&edited, from.0, from.1), "newName", json!("other")));
            assert!(response.get("error").is_none_or(|error| error["code"] == -32803), "{feature}: {response}\n{text}");
        }
        client.open(&fresh, &text);
        for feature in ["semanticTokens/full", "foldingRange"] {
            assert_eq!(client.ask(feature, at(&edited, 0, 0)), client.ask(feature, at(&fresh, 0, 0)), "{text}");
        }
        client.wait_until(|log| {
            let (edited, fresh) = (shown(log, &edited)?, shown(log, &fresh)?);
            (edited["version"] == 25 && edited["diagnostics"] == fresh["diagnostics"]).then_some(())
        });
        let failure = client
            .log
            .iter()
            .find(|message| message["method"] == "window/logMessage" && message["params"]["type"] == 1);
        assert_eq!(failure, None, "{text}");
        client.log.clear();
    }
}
