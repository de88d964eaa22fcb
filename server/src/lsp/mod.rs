//! The language server. One thread takes the messages in order and applies edits; all other work is done by workers,
//! on a [`snapshot::Snapshot`] of a file.

mod actions;
mod analysis;
mod assistance;
mod baselines;
mod capabilities;
mod client_capabilities;
mod commands;
mod configuration;
mod diagnostics;
mod edits;
mod engine;
mod gate;
mod handlers;
mod lenses;
mod navigation;
mod open_files;
mod positions;
mod project;
mod session;
mod settings;
mod snapshot;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;
mod uris;
mod work;

use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite};
use tower_lsp::{LspService, Server};

use handlers::Handlers;

/// A request that waits for a long analysis holds one place, and must not keep edits and cancellations out.
const CONCURRENT_MESSAGES: usize = 4096;
const WORKER_STACK_BYTES: usize = 16 << 20;
/// Long enough to last from one key to the next. Idle workers take turns, so with more a crowd would never thin out.
const WORKER_IDLE_TIME: Duration = Duration::from_millis(250);
/// How long the answers under way may take once the editor is done.
const FAREWELL: Duration = Duration::from_millis(500);

/// Serves standard input and output until the editor is done, or its process is gone.
pub fn serve(editor: Option<u64>) -> ExitCode {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    match builder.enable_time().thread_stack_size(WORKER_STACK_BYTES).thread_keep_alive(WORKER_IDLE_TIME).build() {
        Ok(runtime) => {
            let status = runtime.block_on(run(editor));
            // Dropping the runtime would wait for its workers.
            runtime.shutdown_background();
            status
        }
        Err(error) => {
            eprintln!("error: cannot start the server: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn answer(input: impl AsyncRead + Unpin, output: impl AsyncWrite) {
    let (service, socket) = LspService::build(Handlers::new).custom_method(gate::REFUSED, Handlers::refused).finish();
    Server::new(input, output, socket).concurrency_level(CONCURRENT_MESSAGES).serve(service).await;
}

async fn run(editor: Option<u64>) -> ExitCode {
    let spellings = Arc::new(gate::Spellings::default());
    let ((input, mut ending), (output, written)) =
        (gate::open(editor, spellings.clone()), tokio::io::duplex(gate::PIPE_BYTES));
    tokio::spawn(answer(input, output));
    let serving = tokio::spawn(async move { spellings.relay(written, tokio::io::stdout()).await });
    let status = ending.recv().await.unwrap_or(ExitCode::FAILURE);
    let _ = tokio::time::timeout(FAREWELL, serving).await;
    status
}
