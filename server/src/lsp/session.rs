//! What the server knows about its one client.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use gramlens_workspace::lock;
use serde_json::Value;
use tokio::sync::Semaphore;
use tower_lsp::Client;
use tower_lsp::lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh};
use tower_lsp::lsp_types::{InitializeParams, MessageType, Url, WorkspaceFoldersChangeEvent};

use super::baselines::Baselines;
use super::client_capabilities::{Capabilities, Capability};
use super::open_files::OpenFiles;
use super::settings::Settings;
use super::uris;

/// The searches for counterexamples that may run at once, however many files were just opened.
const SEARCHES: usize = 2;

#[derive(Default)]
struct Greeting {
    client_capabilities: Capabilities,
    options: Value,
}

pub struct Session {
    pub client: Client,
    pub files: Arc<OpenFiles>,
    pub baselines: Baselines,
    pub settings: Mutex<Settings>,
    /// Held while diagnostics are sent, so that they arrive in the order in which they were current.
    pub publishing: tokio::sync::Mutex<()>,
    pub searches: Semaphore,
    greeting: OnceLock<Greeting>,
    folders: Mutex<Vec<Url>>,
}

impl Session {
    pub fn new(client: Client) -> Self {
        Self {
            client,
            files: Arc::default(),
            baselines: Baselines::default(),
            settings: Mutex::default(),
            publishing: tokio::sync::Mutex::default(),
            searches: Semaphore::new(SEARCHES),
            greeting: OnceLock::new(),
            folders: Mutex::default(),
        }
    }

    pub fn greet(&self, params: InitializeParams) {
        let options = params.initialization_options.unwrap_or_default();
        let settings = Settings::default().with(&options).0;
        self.files.configure(settings.analysis.clone());
        *lock(&self.settings) = settings;
        *lock(&self.folders) = match params.workspace_folders {
            Some(folders) => folders.into_iter().map(|folder| folder.uri).collect(),
            None => Vec::from_iter(params.root_uri),
        };
        self.greeting.get_or_init(|| Greeting { client_capabilities: Capabilities::new(params.capabilities), options });
    }

    fn greeting(&self) -> &Greeting {
        self.greeting.get_or_init(Greeting::default)
    }

    pub fn client_capabilities(&self) -> &Capabilities {
        &self.greeting().client_capabilities
    }

    pub fn can(&self, capability: Capability) -> bool {
        self.client_capabilities().has(capability)
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        lock(&self.folders).iter().filter_map(uris::local_path).collect()
    }

    pub fn change_folders(&self, change: WorkspaceFoldersChangeEvent) {
        let mut folders = lock(&self.folders);
        folders.retain(|folder| change.removed.iter().all(|removed| removed.uri != *folder));
        folders.extend(change.added.into_iter().map(|added| added.uri));
    }

    /// The settings that came with `initialize`.
    pub fn initial_options(&self) -> &Value {
        &self.greeting().options
    }

    /// For a change that the editor cannot know of, since the file's text is the same.
    pub fn refresh_views(&self) {
        self.ask::<CodeLensRefresh>(Capability::RefreshLenses, ());
        self.ask::<InlayHintRefreshRequest>(Capability::RefreshHints, ());
        self.ask::<SemanticTokensRefresh>(Capability::RefreshTokens, ());
    }

    /// In a task of its own, because tower-lsp panics on the answer to a request that nobody awaits any more.
    pub fn ask<R: Request<Params: Send, Result: Send> + 'static>(&self, capability: Capability, params: R::Params) {
        if self.can(capability) {
            let client = self.client.clone();
            tokio::spawn(async move { client.send_request::<R>(params).await });
        }
    }

    pub fn tell(&self, kind: MessageType, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(kind, format!("gramlens: {message}")).await });
    }
}
