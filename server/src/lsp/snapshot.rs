//! One version of a file, which workers share.

use std::sync::{Arc, Mutex, OnceLock, Weak};

use gramlens_analysis::Cancel;
use gramlens_grammar::Span;
use gramlens_ide::actions::CodeAction;
use gramlens_ide::{Diagnostic, Document, Options};
use rustc_hash::FxHashMap;
use tokio::sync::watch;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use super::lock;
use super::positions::Text;
use super::workspace::{self, Workspace};

enum Stage {
    Analysing,
    Published(Arc<[Diagnostic]>),
    Superseded,
}

pub struct Snapshot {
    pub uri: Url,
    /// `None` for a file that was read from the disk.
    pub version: Option<i32>,
    pub text: Text,
    /// Raised once there is a newer snapshot, or the file is closed.
    pub cancel: Cancel,
    /// Shared by all snapshots of the file, whose analyses take turns, so that a burst of edits is read once.
    pub turn: Arc<tokio::sync::Mutex<()>>,
    /// The quick fixes found so far, by the spans of the diagnostics that they were sought for.
    pub fixes: Mutex<FxHashMap<Vec<Span>, Vec<CodeAction>>>,
    options: Options,
    workspace: Weak<Workspace>,
    document: OnceLock<Arc<Document>>,
    earlier: Mutex<Option<Arc<Document>>>,
    stage: watch::Sender<Stage>,
}

impl Snapshot {
    pub fn new(uri: Url, version: Option<i32>, text: Text, options: Options, workspace: Weak<Workspace>) -> Self {
        Self {
            uri,
            version,
            text,
            cancel: Cancel::default(),
            turn: Arc::default(),
            fixes: Mutex::default(),
            options,
            workspace,
            document: OnceLock::new(),
            earlier: Mutex::default(),
            stage: watch::Sender::new(Stage::Analysing),
        }
    }

    /// Supersedes this snapshot by one that takes over what is known about its grammar.
    pub fn successor(&self, version: Option<i32>, text: Text, options: Options) -> Self {
        self.supersede();
        // In this order, since a worker frees the earlier document only after it has read its own.
        let earlier = lock(&self.earlier).clone();
        let earlier = self.document.get().cloned().or(earlier);
        let fresh = Self::new(self.uri.clone(), version, text, options, self.workspace.clone());
        Self { turn: self.turn.clone(), earlier: Mutex::new(earlier), ..fresh }
    }

    pub fn edited(&self, version: i32, changes: &[TextDocumentContentChangeEvent]) -> Self {
        let mut text = self.text.clone();
        changes.iter().for_each(|change| text.change(change));
        self.successor(Some(version), text, self.options.clone())
    }

    pub fn supersede(&self) {
        self.cancel.cancel();
        self.stage.send_replace(Stage::Superseded);
    }

    pub fn is_current(&self) -> bool {
        !self.cancel.is_cancelled()
    }

    /// Reads the text at the first call, so it is for workers only.
    pub fn document(&self) -> &Document {
        self.document.get_or_init(|| {
            let loader = |name: &str| self.workspace.upgrade()?.import(&self.uri, name);
            let (path, text) = (workspace::shown_path(&self.uri), Arc::<str>::from(self.text.contents()));
            #[cfg(test)]
            assert_ne!(&*text, super::tests::TEXT_THAT_PANICS);
            let document = Document::new(&path, text, self.options.clone(), &loader);
            let earlier = lock(&self.earlier).clone();
            Arc::new(match earlier {
                Some(earlier) => document.reusing(&earlier),
                None => document,
            })
        })
    }

    /// Freeing a large document takes as long as lowering one, so it is put off until the diagnostics are out.
    pub fn free_earlier(&self) {
        self.document();
        let earlier = lock(&self.earlier).take();
        drop(earlier);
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
