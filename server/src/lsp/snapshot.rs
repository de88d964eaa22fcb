//! One version of a file as the editor sees it, which workers share.

use std::sync::{Arc, OnceLock};

use gramlens_workspace::{Analysis, Budget, Diagnostic, FileId};
use tokio::sync::watch;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::engine::Engine;
use super::positions::Text;

/// In a build for the tests of this crate, reading this text panics.
#[cfg(test)]
pub const TEXT_THAT_PANICS: &str = "S -> panic";

enum Stage {
    Analysing,
    Published(Arc<[Diagnostic]>),
    Superseded,
}

pub struct Snapshot {
    pub uri: Url,
    pub text: Text,
    /// Shared by all snapshots of the file, whose analyses take turns, so that a burst of edits is read once.
    pub turn: Arc<tokio::sync::Mutex<()>>,
    pub engine: Arc<Engine>,
    /// The text as the editor opened it.
    pub opened: Arc<str>,
    analysis: Arc<Analysis>,
    has_imports: OnceLock<()>,
    stage: watch::Sender<Stage>,
}

impl Snapshot {
    pub fn new(uri: Url, text: Text, analysis: Arc<Analysis>, engine: Arc<Engine>) -> Self {
        let stage = watch::Sender::new(Stage::Analysing);
        let opened = analysis.file().text.clone();
        Self { uri, text, turn: Arc::default(), engine, opened, analysis, has_imports: OnceLock::new(), stage }
    }

    pub fn successor(&self, text: Text, analysis: Arc<Analysis>) -> Self {
        self.supersede();
        Self {
            turn: self.turn.clone(),
            opened: self.opened.clone(),
            ..Self::new(self.uri.clone(), text, analysis, self.engine.clone())
        }
    }

    /// Wakes the requests that wait for it.
    pub fn supersede(&self) {
        self.stage.send_replace(Stage::Superseded);
    }

    pub fn id(&self) -> FileId {
        self.analysis.id()
    }

    /// `None` for a file that was read from the disk.
    pub fn version(&self) -> Option<i32> {
        self.analysis.file().version
    }

    pub fn is_current(&self) -> bool {
        self.analysis.is_current()
    }

    /// For work that is to end once this version is superseded.
    pub fn budget(&self) -> Budget {
        self.analysis.budget()
    }

    /// For the questions that do not read the text.
    pub fn unread(&self) -> &Analysis {
        &self.analysis
    }

    /// Reads the text and its imports at the first call, so it is for workers only.
    pub fn analysis(&self) -> &Analysis {
        #[cfg(test)]
        assert_ne!(&*self.analysis.file().text, TEXT_THAT_PANICS);
        self.has_imports.get_or_init(|| self.engine.supply_imports(&self.analysis, &self.uri));
        &self.analysis
    }

    pub fn set_diagnostics(&self, diagnostics: Arc<[Diagnostic]>) {
        if self.is_current() {
            self.stage.send_replace(Stage::Published(diagnostics));
        }
    }

    pub fn known_diagnostics(&self) -> Option<Arc<[Diagnostic]>> {
        match &*self.stage.borrow() {
            Stage::Published(diagnostics) => Some(diagnostics.clone()),
            Stage::Analysing | Stage::Superseded => None,
        }
    }

    /// Waits for the analysis under way, and starts none.
    pub async fn diagnostics(&self) -> Result<Arc<[Diagnostic]>> {
        self.reaches(|stage| !matches!(stage, Stage::Analysing)).await;
        self.known_diagnostics().ok_or_else(Error::content_modified)
    }

    /// Gives up the work once the text has changed, so that no edit is applied to a text that it was not made for.
    pub async fn while_current<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        tokio::select! {
            biased;
            () = self.reaches(|stage| matches!(stage, Stage::Superseded)) => Err(Error::content_modified()),
            result = work => result,
        }
    }

    async fn reaches(&self, is_awaited: impl FnMut(&Stage) -> bool) {
        // It fails only without a sender, and that is ours.
        let _ = self.stage.subscribe().wait_for(is_awaited).await;
    }
}
