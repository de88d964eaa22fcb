//! What follows an edit: the conflicts at once, then their blame and the verdict, then what the searches find.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use gramlens_workspace::{Analysis, Budget, Diagnostic, Method, balance_json, lock};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{MessageType, Url};

use super::client_capabilities::Capability;
use super::diagnostics::publish;
use super::open_files::Snapshots;
use super::session::Session;
use super::snapshot::Snapshot;
use super::work;

/// How long the cheap diagnostics wait for the automaton.
const PATIENCE: Duration = Duration::from_millis(200);

/// How often the repositories of the open files are looked at for a new commit.
const GIT_INTERVAL: Duration = Duration::from_secs(1);

enum Status {}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "gramlens/status";
}

/// Analyses each in a task of its own.
pub fn start(session: &Arc<Session>, snapshots: Snapshots) {
    for snapshot in snapshots {
        tokio::spawn(analyse(session.clone(), snapshot));
    }
}

/// The same after a change of one file. The editor cannot know that the others, which import it, are now different.
pub fn start_after_change(session: &Arc<Session>, changed: &Url, snapshots: Snapshots) {
    let own = session.files.snapshot(changed).map(|snapshot| snapshot.id());
    if snapshots.iter().any(|snapshot| Some(snapshot.id()) != own) {
        session.refresh_views();
    }
    start(session, snapshots);
}

/// Analyses a file again once its baseline is another text. It never ends.
pub async fn follow_commits(session: Arc<Session>) {
    loop {
        tokio::time::sleep(GIT_INTERVAL).await;
        if session.baselines.is_empty() {
            continue;
        }
        let own = session.clone();
        let outdated = work::run(move || own.baselines.outdated()).await.unwrap_or_default();
        if !outdated.is_empty() {
            start(&session, session.files.forget_baselines(|id| outdated.contains(&id)));
            session.refresh_views();
        }
    }
}

async fn analyse(session: Arc<Session>, snapshot: Arc<Snapshot>) {
    let stages = Stages { session: &session, snapshot: &snapshot };
    if let Err(error) = stages.run().await {
        session.client.log_message(MessageType::ERROR, format!("{}: {}", snapshot.uri, error.message)).await;
        // The diagnostics of an older version must not stay, and requests must not wait for ever.
        if snapshot.known_diagnostics().is_none() {
            stages.publish(stages.cheap_diagnostics().await.unwrap_or_default()).await;
        }
    }
}

struct Stages<'a> {
    session: &'a Arc<Session>,
    snapshot: &'a Arc<Snapshot>,
}

impl Stages<'_> {
    async fn run(&self) -> Result<()> {
        let Some(mut shown) = self.first_diagnostics().await?.map(Arc::<[Diagnostic]>::from) else { return Ok(()) };
        self.publish(shown.clone()).await;
        // Lets the diagnostics be written before anything competes with that for a core.
        tokio::task::yield_now().await;
        if let Some(blamed) = self.blamed_diagnostics().await?.filter(|blamed| **blamed != *shown) {
            shown = blamed.into();
            self.publish(shown.clone()).await;
        }
        let Some(mut status) = self.status().await? else { return Ok(()) };
        self.announce(&status).await;
        let _permit = self.session.searches.acquire().await;
        let Some(result) = self.step(Analysis::check).await? else { return Ok(()) };
        if *shown != *result.diagnostics {
            self.publish(result.diagnostics.clone()).await;
        }
        if !result.skipped.is_empty() {
            status["skipped"] = result.skipped_json();
            self.announce(&status).await;
        }
        for skipped in result.skipped.iter().filter(|_| !self.session.can(Capability::Status)) {
            self.session.client.log_message(MessageType::INFO, format!("{}: {skipped}", self.snapshot.uri)).await;
        }
        Ok(())
    }

    async fn first_diagnostics(&self) -> Result<Option<Vec<Diagnostic>>> {
        let mut all = pin!(async {
            let _turn = self.snapshot.turn.lock().await;
            self.step(Analysis::first_diagnostics).await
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

    /// Git is asked only now, so that no keystroke waits for it.
    async fn blamed_diagnostics(&self) -> Result<Option<Vec<Diagnostic>>> {
        let (session, snapshot) = (self.session.clone(), self.snapshot.clone());
        let setting = lock(&session.settings).baseline.clone();
        if let Some(complaint) = self.step(move |_, _| session.baselines.supply(&snapshot, &setting)).await? {
            self.session.tell(MessageType::WARNING, format!("the setting gramlens.baseline: {complaint}"));
        }
        self.step(Analysis::blamed_diagnostics).await
    }

    async fn cheap_diagnostics(&self) -> Option<Vec<Diagnostic>> {
        self.step(|analysis, _| Some(analysis.diagnostics_without_tables())).await.ok()?
    }

    async fn publish(&self, diagnostics: impl Into<Arc<[Diagnostic]>>) {
        let diagnostics = diagnostics.into();
        self.snapshot.set_diagnostics(diagnostics.clone());
        publish(self.session, self.snapshot, &diagnostics).await;
    }

    /// It is worked out for every client, since hover shows the classes and builds no large table for them.
    async fn status(&self) -> Result<Option<Value>> {
        let _turn = self.snapshot.turn.lock().await;
        let status = self.step(|analysis, budget| Some(analysis.status(budget))).await?;
        Ok(status.map(|status| {
            json!({
                "uri": self.snapshot.uri,
                "version": self.snapshot.version(),
                "dialect": status.dialect,
                "methods": status.methods.into_iter().map(Method::name).collect::<Vec<_>>(),
                "text": status.verdict,
                "detail": status.classes,
                "baseline": status.balance.as_ref().map(balance_json),
            })
        }))
    }

    async fn announce(&self, status: &Value) {
        if self.session.can(Capability::Status) && self.snapshot.is_current() {
            self.session.client.send_notification::<Status>(status.clone()).await;
        }
    }

    /// `None` if the snapshot was superseded.
    async fn step<T: Send + 'static>(
        &self,
        step: impl FnOnce(&Analysis, &Budget) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        if !self.snapshot.is_current() {
            return Ok(None);
        }
        let snapshot = self.snapshot.clone();
        work::run_with(self.session, snapshot.budget(), move |budget| step(snapshot.analysis(), budget)).await
    }
}
