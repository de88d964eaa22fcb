//! What no input is known to cause, and so is tried from inside.

use serde_json::{Value, json};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader, DuplexStream};

use super::snapshot::TEXT_THAT_PANICS;

const URI: &str = "file:///a.bnf";

struct Editor(BufReader<DuplexStream>);

impl Editor {
    async fn send(&mut self, method: &str, id: Option<u32>, params: Value) {
        let mut message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        id.into_iter().for_each(|id| message["id"] = id.into());
        let body = message.to_string();
        self.0.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes()).await.unwrap();
    }

    async fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert_ne!(self.0.read_line(&mut header).await.unwrap(), 0, "the server ended");
            }
            let mut body = vec![0; header.trim().rsplit(' ').next().unwrap().parse().unwrap()];
            self.0.read_exact(&mut body).await.unwrap();
            if let Some(message) = serde_json::from_slice(&body).ok().filter(&is_wanted) {
                return message;
            }
        }
    }

    async fn diagnostics(&mut self, version: u32) -> usize {
        let published = self.wait_for(|message| message["params"]["version"] == version).await;
        published["params"]["diagnostics"].as_array().unwrap().len()
    }

    async fn replace_text(&mut self, version: u32, text: &str) {
        let params =
            json!({ "textDocument": { "uri": URI, "version": version }, "contentChanges": [{ "text": text }] });
        self.send("textDocument/didChange", None, params).await;
    }

    async fn hover(&mut self, id: u32) -> Value {
        let params = json!({ "textDocument": { "uri": URI }, "position": { "line": 0, "character": 0 } });
        self.send("textDocument/hover", Some(id), params).await;
        self.wait_for(|message| message["id"] == id).await
    }
}

#[tokio::test]
async fn a_panic_costs_only_its_own_analysis_and_requests() {
    let (ours, theirs) = tokio::io::duplex(1 << 16);
    let (input, output) = tokio::io::split(theirs);
    tokio::spawn(super::answer(input, output));
    let mut editor = Editor(BufReader::new(ours));
    let session = async {
        editor.send("initialize", Some(1), json!({ "capabilities": {} })).await;
        editor.wait_for(|message| message["id"] == 1).await;
        let item = json!({ "uri": URI, "languageId": "", "version": 1, "text": "S -> S a | b" });
        editor.send("textDocument/didOpen", None, json!({ "textDocument": item })).await;
        assert_eq!(editor.diagnostics(1).await, 1);

        editor.replace_text(2, TEXT_THAT_PANICS).await;
        assert_eq!(editor.diagnostics(2).await, 0, "those of the old text must go");
        let error = editor.hover(2).await["error"].to_string();
        assert!(error.contains("a bug in gramlens") && error.contains(TEXT_THAT_PANICS), "{error}");

        editor.replace_text(3, "S -> S a | b").await;
        assert_eq!(editor.diagnostics(3).await, 1);
        assert!(editor.hover(3).await["result"].to_string().contains("FIRST"));
    };
    tokio::time::timeout(std::time::Duration::from_secs(60), session).await.expect("the server is mute");
}
