//! Gives each URI back as the client spelled it. tower-lsp normalises them, and a client may compare them as text.

use std::io;
use std::sync::Mutex;

use gramlens_workspace::lock;
use rustc_hash::FxHashMap;
use serde_json::Value;
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tower_lsp::lsp_types::Url;

use super::frames;

/// By the normalised URI, where the two differ.
#[derive(Default)]
pub struct Spellings(Mutex<FxHashMap<String, String>>);

impl Spellings {
    pub(super) fn note(&self, message: &Value) {
        let sent =
            message["params"]["textDocument"]["uri"].as_str().filter(|_| message["method"] == "textDocument/didOpen");
        match sent.and_then(|sent| Some((String::from(Url::parse(sent).ok()?), sent))) {
            Some((normalised, sent)) if normalised == sent => _ = lock(&self.0).remove(sent),
            Some((normalised, sent)) => _ = lock(&self.0).insert(normalised, sent.to_owned()),
            None => {}
        }
    }

    /// Passes on the frames that tower-lsp writes.
    pub async fn relay(&self, from: impl AsyncRead + Unpin, mut to: impl AsyncWrite + Unpin) -> io::Result<()> {
        let (mut from, mut header) = (BufReader::new(from), String::new());
        while from.read_line(&mut header).await? > 0 {
            if let Some((_, length)) = header.strip_suffix("\r\n\r\n").and_then(|it| it.rsplit_once(' ')) {
                let mut body = vec![0; length.parse().map_err(io::Error::other)?];
                from.read_exact(&mut body).await?;
                to.write_all(&frames::framed(&self.restored(body)?)).await?;
                to.flush().await?;
                header.clear();
            }
        }
        Ok(())
    }

    fn restored(&self, body: Vec<u8>) -> serde_json::Result<Vec<u8>> {
        let known = lock(&self.0);
        if known.is_empty() { Ok(body) } else { serde_json::to_vec(&restore(serde_json::from_slice(&body)?, &known)) }
    }
}

/// A URI is the value of `uri`, or a key of `changes`.
fn restore(value: Value, known: &FxHashMap<String, String>) -> Value {
    let spelled = |text: String| known.get(&text).cloned().unwrap_or(text);
    let member = |(key, value): (String, Value)| match value {
        Value::String(uri) if key == "uri" => (key, spelled(uri).into()),
        value => (spelled(key), restore(value, known)),
    };
    match value {
        Value::Array(items) => items.into_iter().map(|item| restore(item, known)).collect(),
        Value::Object(members) => members.into_iter().map(member).collect(),
        other => other,
    }
}
