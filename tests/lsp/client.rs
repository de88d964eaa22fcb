//! An editor, as far as the tests need one.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::support::BINARY;

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(30);
pub const PUBLISH: &str = "textDocument/publishDiagnostics";

pub struct Client {
    process: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    last_id: i64,
    /// Every message from the server so far.
    pub log: Vec<Value>,
    /// The result of `initialize`.
    pub server: Value,
    /// The answer to `workspace/configuration`.
    pub settings: Value,
}

impl Client {
    /// With all that a modern editor has.
    pub fn new() -> Self {
        Self::with(json!({ "capabilities": {
            "textDocument": {
                "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } },
                "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": { "valueSet": [12, 22] } },
                "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [""] } }, "isPreferredSupport": true },
            },
            "workspace": { "workspaceEdit": { "documentChanges": true }, "codeLens": { "refreshSupport": true } },
            "window": { "workDoneProgress": true, "showDocument": { "support": true } },
            "experimental": { "gramlens": {
                "status": true,
                "commands": ["gramlens.openWorkbench", "gramlens.showReferences", "gramlens.showFixes"],
            } },
        } }))
    }

    pub fn with(initialize: Value) -> Self {
        Self::with_flag("--stdio", initialize)
    }

    pub fn with_flag(flag: &str, initialize: Value) -> Self {
        let mut process =
            Command::new(BINARY).args(["lsp", flag]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut stdout, (sender, output)) = (BufReader::new(process.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || std::iter::from_fn(|| read_frame(&mut stdout)).try_for_each(|one| sender.send(one)));
        let (input, server, settings) = (process.stdin.take(), Value::Null, Value::Null);
        let mut client = Self { process, input, output, last_id: 0, log: Vec::new(), server, settings };
        client.server = client.request("initialize", initialize);
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_bytes(&mut self, bytes: impl AsRef<[u8]>) {
        self.input.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn start(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send_body(
            &json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params }).to_string(),
        );
        self.last_id
    }

    /// The whole response, which may be an error.
    pub fn response(&mut self, id: i64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    pub fn try_request(&mut self, method: &str, params: Value) -> Value {
        let id = self.start(method, params);
        self.response(id)
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let response = self.try_request(method, params);
        response.get("result").unwrap_or_else(|| panic!("{method}: {response}")).clone()
    }

    /// A `textDocument/` request.
    #[track_caller]
    pub fn ask(&mut self, feature: &str, params: Value) -> Value {
        self.request(&format!("textDocument/{feature}"), params)
    }

    /// The whole response to one of the server's commands.
    pub fn command(&mut self, name: &str, argument: Value) -> Value {
        self.try_request("workspace/executeCommand", json!({ "command": name, "arguments": [argument] }))
    }

    /// The first such message, past or future.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        self.wait_until(|log| log.iter().find(|message| is_wanted(message)).cloned())
    }

    pub fn wait_until<T>(&mut self, outcome: impl Fn(&[Value]) -> Option<T>) -> T {
        loop {
            match outcome(&self.log) {
                Some(outcome) => return outcome,
                None => assert!(self.receive(), "the server ended"),
            }
        }
    }

    /// False once the server has ended.
    fn receive(&mut self) -> bool {
        let message = match self.output.recv_timeout(PATIENCE) {
            Ok(message) => message,
            Err(RecvTimeoutError::Disconnected) => return false,
            Err(RecvTimeoutError::Timeout) => panic!("no more came after {:#?}", self.log.last()),
        };
        if let (Some(id), Some(method)) = (message.get("id"), message["method"].as_str()) {
            let result = if method == "workspace/configuration" { json!([self.settings]) } else { Value::Null };
            self.send_body(&json!({ "jsonrpc": "2.0", "id": id, "result": result }).to_string());
        }
        self.log.push(message);
        true
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.open_as(uri, "", text);
    }

    pub fn open_as(&mut self, uri: &str, language: &str, text: &str) {
        let item = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// With a null range, the whole text is replaced.
    pub fn change(&mut self, uri: &str, version: i64, range: Value, text: &str) {
        let (document, change) = (json!({ "uri": uri, "version": version }), json!({ "range": range, "text": text }));
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", file(uri));
    }

    /// Waits until the diagnostics that the editor shows are of this version and have these codes, in any order.
    pub fn expect_codes(&mut self, uri: &str, version: i64, codes: &[&str]) -> Vec<Value> {
        self.wait_until(|log| {
            let all = shown(log, uri).filter(|params| params["version"] == version)?["diagnostics"].as_array()?;
            let has = |code: &&str| all.iter().any(|one| one["code"] == *code);
            (all.len() == codes.len() && codes.iter().all(has)).then(|| all.clone())
        })
    }

    /// Asks until the hover has this text, which may come with the searches.
    pub fn expect_hover(&mut self, place: Value, part: &str) -> String {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let hover = self.ask("hover", place.clone())["contents"]["value"].as_str().unwrap_or_default().to_owned();
            if hover.contains(part) {
                return hover;
            }
            assert!(Instant::now() < deadline, "no `{part}` in {hover}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        while self.receive() {}
        self.process.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn read_frame(from: &mut BufReader<impl Read>) -> Option<Value> {
    let length = from.lines().next()?.ok()?.strip_prefix("Content-Length: ")?.parse().ok()?;
    from.lines().next()?.ok()?;
    let mut body = vec![0; length];
    from.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub fn publications<'a>(log: &'a [Value], uri: &str) -> impl DoubleEndedIterator<Item = &'a Value> {
    let published = log.iter().filter(|message| message["method"] == PUBLISH).map(|message| &message["params"]);
    published.filter(move |params| params["uri"] == uri)
}

/// The last diagnostics that were published for a file.
pub fn shown<'a>(log: &'a [Value], uri: &str) -> Option<&'a Value> {
    publications(log, uri).next_back()
}

pub fn uri_of(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}

pub fn file(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri } })
}

pub fn position(line: usize, character: usize) -> Value {
    json!({ "line": line, "character": character })
}

/// Within one line.
pub fn range(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": position(line, start), "end": position(line, end) })
}

/// Parameters that fit every request about a place.
pub fn at(uri: &str, line: usize, character: usize) -> Value {
    json!({
        "textDocument": { "uri": uri },
        "position": position(line, character),
        "range": range(line, character, character),
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
        "options": { "tabSize": 4, "insertSpaces": true },
    })
}

pub fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

/// One field of each item of a list.
pub fn each(list: &Value, pointer: &str) -> Value {
    let items = list.as_array().unwrap_or_else(|| panic!("{list} is no list"));
    items.iter().map(|item| item.pointer(pointer).cloned().unwrap_or_default()).collect()
}

/// For a text of ASCII with LF.
pub fn apply(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        lines.map(str::len).sum::<usize>() + position["character"].as_u64().unwrap() as usize
    };
    let mut edited = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        edited.replace_range(range, edit["newText"].as_str().unwrap());
    }
    edited
}
