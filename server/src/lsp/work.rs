//! Running work off the thread that takes messages, with cancellation and progress.

use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

use gramlens_workspace::{Budget, Cancel, Progress, words};
use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
};

use super::client_capabilities::Capability;
use super::session::Session;

/// Work that ends sooner shows no progress, and longer work shows it this often.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
const REQUEST_FAILED: i64 = -32803;

/// A failure whose message is for the user.
pub fn refused(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into().into(), data: None }
}

/// A panic becomes the error.
pub async fn run<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work)
        .await
        .inspect_err(|panic| tracing::error!("a worker failed: {panic}"))
        .map_err(|panic| Error { message: format!("a bug in gramlens: {panic}").into(), ..Error::internal_error() })
}

/// Long work, which shows its progress and ends when its budget is cancelled.
pub async fn run_with<T: Send + 'static>(
    session: &Session,
    mut budget: Budget,
    work: impl FnOnce(&Budget) -> T + Send + 'static,
) -> Result<T> {
    if session.can(Capability::Progress) {
        let (sender, receiver) = watch::channel(None);
        budget = budget.with_listener(move |progress| _ = sender.send(Some(progress)));
        tokio::spawn(show_progress(session.client.clone(), receiver));
    }
    run(move || work(&budget)).await
}

/// Long work for a request. tower-lsp cancels a request by dropping its future, which ends the work.
pub async fn run_for_request<T: Send + 'static>(
    session: &Session,
    work: impl FnOnce(&Budget) -> T + Send + 'static,
) -> Result<T> {
    struct CancelOnDrop(Cancel);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }
    let guard = CancelOnDrop(Cancel::default());
    run_with(session, Budget::cancelled_by(guard.0.clone()), work).await
}

/// The channel closes when the work ends.
async fn show_progress(client: Client, mut progress: watch::Receiver<Option<Progress>>) -> Option<()> {
    static NEXT_TOKEN: AtomicI32 = AtomicI32::new(0);
    progress.changed().await.ok()?;
    let message = next_message(&mut progress).await?;
    let token = ProgressToken::Number(NEXT_TOKEN.fetch_add(1, Ordering::Relaxed));
    client.send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() }).await.ok()?;
    let send = |step| {
        let params = ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(step) };
        client.send_notification::<notification::Progress>(params)
    };
    let begin = WorkDoneProgressBegin { title: "gramlens".to_owned(), message: Some(message), ..Default::default() };
    send(WorkDoneProgress::Begin(begin)).await;
    while let message @ Some(_) = next_message(&mut progress).await {
        send(WorkDoneProgress::Report(WorkDoneProgressReport { message, ..Default::default() })).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    Some(())
}

/// How far the work is after one more interval; `None` as soon as it has ended.
async fn next_message(progress: &mut watch::Receiver<Option<Progress>>) -> Option<String> {
    let ending = async { while progress.changed().await.is_ok() {} };
    tokio::time::timeout(PROGRESS_INTERVAL, ending).await.err()?;
    progress.borrow().map(words::progress)
}
