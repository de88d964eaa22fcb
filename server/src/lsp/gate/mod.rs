//! Stands between standard input and tower-lsp, which ends at the first malformed frame and does not end on `exit`.

mod frames;
mod params;
mod spellings;

use std::io::{self, BufRead};
use std::process::ExitCode;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tokio::io::{AsyncWriteExt, DuplexStream};
use tokio::runtime::Handle;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::lsp_types::VersionedTextDocumentIdentifier;

use self::frames::{FRAME_BYTES, Frame};
pub use self::spellings::Spellings;

/// What the gate sends in place of a message that it does not let through, so that one writer gives all answers.
pub const REFUSED: &str = "gramlens/refused";
pub const PIPE_BYTES: usize = 1 << 20;
const EDITOR_CHECK_INTERVAL: Duration = Duration::from_millis(500);

#[derive(Serialize, Deserialize)]
pub struct RejectedMessage {
    pub error: Error,
    /// The document whose text was in the message.
    pub document: Option<VersionedTextDocumentIdentifier>,
}

/// The well-formed messages, and the exit status once the editor is done.
pub fn open(editor: Option<u64>, spellings: Arc<Spellings>) -> (DuplexStream, UnboundedReceiver<ExitCode>) {
    let (mut writer, reader) = tokio::io::duplex(PIPE_BYTES);
    let (ended, ending) = unbounded_channel();
    let runtime = Handle::current();
    watch_editor(editor, ended.clone());
    thread::spawn(move || {
        let forward = |body: &[u8]| runtime.block_on(writer.write_all(&frames::framed(body)));
        let was_shut_down = pass(io::stdin().lock(), forward, &ended, &spellings).unwrap_or(false);
        ended.send(if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    });
    (reader, ending)
}

/// Runs until `exit` or the end of the input, and tells whether `shutdown` came before.
fn pass(
    mut input: impl BufRead,
    mut forward: impl FnMut(&[u8]) -> io::Result<()>,
    ended: &UnboundedSender<ExitCode>,
    spellings: &Spellings,
) -> io::Result<bool> {
    let mut was_shut_down = false;
    while let Some(frame) = frames::next(&mut input)? {
        let mut message = admit(frame);
        match message["method"].as_str() {
            Some("exit") => break,
            Some("shutdown") => was_shut_down = true,
            Some("initialize") => watch_editor(message["params"]["processId"].as_u64(), ended.clone()),
            _ => spellings.note(&message),
        }
        params::trim(&mut message);
        forward(&serde_json::to_vec(&message)?)?;
    }
    Ok(was_shut_down)
}

/// The frame's message in a form that tower-lsp takes, or a refusal.
fn admit(frame: Frame) -> Value {
    match frame {
        Frame::Json(message) => {
            let id = Id::deserialize(&message["id"]).unwrap_or(Id::Null);
            normalised(message).unwrap_or_else(|_| rejection(Some(id), Error::invalid_request(), None))
        }
        Frame::Malformed => rejection(Some(Id::Null), Error::parse_error(), None),
        Frame::TooLarge { id, document } => {
            let message = format!("this message exceeds {FRAME_BYTES}").into();
            rejection(id, Error { code: ErrorCode::InvalidRequest, message, data: None }, document)
        }
    }
}

fn normalised(message: Value) -> serde_json::Result<Value> {
    if message.get("method").is_none() {
        return serde_json::to_value(serde_json::from_value::<Response>(message)?);
    }
    let (method, id, params) = serde_json::from_value::<Request>(message)?.into_parts();
    let params = match &*method {
        "shutdown" => None,
        "initialized" => Some(json!({})),
        // tower-lsp would leave it unanswered.
        _ if method.starts_with("$/") && id.is_some() => return Ok(rejection(id, Error::method_not_found(), None)),
        _ => params,
    };
    Ok(request(&method, id, params))
}

fn rejection(id: Option<Id>, error: Error, document: Option<VersionedTextDocumentIdentifier>) -> Value {
    tracing::warn!("rejected a message: {}", error.message);
    // tower-lsp drops a notification to a method that has a result; the answer to a null id harms no client.
    request(REFUSED, id.or(Some(Id::Null)), Some(json!(RejectedMessage { error, document })))
}

fn request(method: &str, id: Option<Id>, params: Option<Value>) -> Value {
    let members = [("jsonrpc", Some(json!("2.0"))), ("method", Some(json!(method))), ("id", id.map(|id| json!(id)))];
    members.into_iter().chain([("params", params)]).filter_map(|(key, value)| Some((key, value?))).collect()
}

/// Another child of a dead editor may hold our input open. Without `/proc`, or in a container, nothing is watched.
fn watch_editor(process_id: Option<u64>, ended: UnboundedSender<ExitCode>) {
    let Some(process_id) = process_id.filter(|&process_id| is_running(process_id)) else { return };
    thread::spawn(move || {
        while is_running(process_id) {
            thread::sleep(EDITOR_CHECK_INTERVAL);
        }
        ended.send(ExitCode::FAILURE)
    });
}

fn is_running(process_id: u64) -> bool {
    std::fs::read(format!("/proc/{process_id}/status"))
        .is_ok_and(|status| !String::from_utf8_lossy(&status).contains("\nState:\tZ"))
}
