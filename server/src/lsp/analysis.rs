//! What follows an edit: the conflicts at once, then the verdict, then the examples.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use gramlens_analysis::Budget;
use gramlens_grammar::Method;
use gramlens_ide::diagnostics::{self, Effort};
use gramlens_ide::{Diagnostic, summary};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::MessageType;
use tower_lsp::lsp_types::notification::Notification;

use super::client_capabilities::Capability;
use super::diagnostics::publish;
use super::session::Session;
use super::snapshot::Snapshot;
use super::work;

/// How long the cheap diagnostics wait for the automaton.
const PATIENCE: Duration = Duration::from_millis(200);

enum Status {}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "gramlens/status";
}

pub async fn analyse(session: Arc<Session>, snapshot: Arc<Snapshot>) {
    let analysis = Analysis { session: &session, snapshot: &snapshot };
    if let Err(error) = analysis.run().await {
        session.client.log_message(MessageType::ERROR, format!("{}: {}", snapshot.uri, error.message)).await;
        // The diagnostics of an older version must not stay, and requests must not wait for ever.
        if snapshot.known_diagnostics().is_none() {
            analysis.publish(analysis.cheap_diagnostics().await.unwrap_or_default()).await;
        }
    }
}

struct Analysis<'a> {
    session: &'a Session,
    snapshot: &'a Arc<Snapshot>,
}

impl Analysis<'_> {
    async fn run(&self) -> Result<()> {
        let first = match self.snapshot.known_diagnostics() {
            Some(carried_over) => Some(carried_over),
            None => self.first_diagnostics().await?.map(Arc::from),
        };
        let Some(first) = first else { return Ok(()) };
        self.publish(first.clone()).await;
        // Lets the diagnostics be written before anything competes with that for a core.
        tokio::task::yield_now().await;
        self.announce_verdict().await?;
        let _permit = self.session.searches.acquire().await;
        if let Some(explained) = self.diagnostics(Effort::Medium).await?.filter(|explained| *first != **explained) {
            self.publish(explained).await;
        }
        Ok(())
    }

    async fn first_diagnostics(&self) -> Result<Option<Vec<Diagnostic>>> {
        let mut all = pin!(async {
            let _turn = self.snapshot.turn.lock().await;
            self.diagnostics(Effort::None).await
        });
        let cheap = async {
            tokio::time::sleep(PATIENCE).await;
            self.cheap_diagnostics().await
        };
        tokio::select! {
            biased;
            all = &mut all => return all,
            Some(cheap) = cheap => publish(self.session, self.snapshot, &cheap).await,
        }
        all.await
    }

    async fn cheap_diagnostics(&self) -> Option<Vec<Diagnostic>> {
        self.step(|snapshot, _| Some(diagnostics::without_automaton(snapshot.document()))).await.ok()?
    }

    async fn diagnostics(&self, effort: Effort) -> Result<Option<Vec<Diagnostic>>> {
        self.step(move |snapshot, budget| diagnostics::all(snapshot.document(), effort, budget)).await
    }

    async fn publish(&self, diagnostics: impl Into<Arc<[Diagnostic]>>) {
        let diagnostics = diagnostics.into();
        self.snapshot.set_diagnostics(diagnostics.clone());
        publish(self.session, self.snapshot, &diagnostics).await;
    }

    /// The classes are worked out for every client, since hover shows them and never builds them.
    async fn announce_verdict(&self) -> Result<()> {
        let _turn = self.snapshot.turn.lock().await;
        let status = self.step(|snapshot, budget| {
            snapshot.free_earlier();
            Some(status(snapshot, budget))
        });
        if let Some(status) =
            status.await?.filter(|_| self.session.can(Capability::Status) && self.snapshot.is_current())
        {
            self.session.client.send_notification::<Status>(status).await;
        }
        Ok(())
    }

    /// `None` if the snapshot was superseded.
    async fn step<T: Send + 'static>(
        &self,
        step: impl FnOnce(&Snapshot, &Budget) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        if !self.snapshot.is_current() {
            return Ok(None);
        }
        let snapshot = self.snapshot.clone();
        work::run_until(self.session, snapshot.cancel.clone(), move |budget| step(&snapshot, budget)).await
    }
}

fn status(snapshot: &Snapshot, budget: &Budget) -> Value {
    let document = snapshot.document();
    json!({
        "uri": snapshot.uri,
        "version": snapshot.version,
        "dialect": document.source.dialect,
        "methods": document.methods().into_iter().map(Method::name).collect::<Vec<_>>(),
        "text": summary::verdict(document),
        "detail": summary::classes(document, budget),
    })
}
