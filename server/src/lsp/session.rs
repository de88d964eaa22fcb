//! What the server knows about its one client.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use serde_json::Value;
use tokio::sync::Semaphore;
use tower_lsp::Client;
use tower_lsp::lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh};
use tower_lsp::lsp_types::{ConfigurationItem, InitializeParams, MessageType, Url, WorkspaceFoldersChangeEvent};

use super::client_capabilities::{Capabilities, Capability};
use super::settings::{self, Settings};
use super::snapshot::Snapshot;
use super::workspace::{self, Workspace};
use super::{analysis, lock};

/// The searches for examples that may run at once, however many files were just opened.
const SEARCHES: usize = 2;

#[derive(Default)]
struct Greeting {
    client_capabilities: Capabilities,
    options: Value,
}

pub struct Session {
    pub client: Client,
    pub workspace: Arc<Workspace>,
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
            workspace: Arc::default(),
            publishing: tokio::sync::Mutex::default(),
            searches: Semaphore::new(SEARCHES),
            greeting: OnceLock::new(),
            folders: Mutex::default(),
        }
    }

    pub fn greet(&self, params: InitializeParams) {
        let options = params.initialization_options.unwrap_or_default();
        self.workspace.configure(Settings::default().with(&options).0);
        *lock(&self.folders) = match params.workspace_folders {
            Some(folders) => folders.into_iter().map(|folder| folder.uri).collect(),
            None => Vec::from_iter(params.root_uri),
        };
        self.greeting
            .get_or_init(|| Greeting { client_capabilities: Capabilities::new(&params.capabilities), options });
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
        lock(&self.folders).iter().filter_map(workspace::local_path).collect()
    }

    pub fn change_folders(&self, change: WorkspaceFoldersChangeEvent) {
        let mut folders = lock(&self.folders);
        folders.retain(|folder| change.removed.iter().all(|removed| removed.uri != *folder));
        folders.extend(change.added.into_iter().map(|added| added.uri));
    }

    pub fn analyse(self: &Arc<Self>, snapshots: impl IntoIterator<Item = Arc<Snapshot>>) {
        for snapshot in snapshots {
            tokio::spawn(analysis::analyse(self.clone(), snapshot));
        }
    }

    pub fn analyse_dependants(self: &Arc<Self>, uri: &Url) {
        let dependants = self.workspace.renew_dependants(uri);
        if !dependants.is_empty() {
            self.analyse(dependants);
            self.refresh_views();
        }
    }

    /// Lays these settings over the initial ones.
    pub fn configure(self: &Arc<Self>, given: &Value) {
        let (settings, complaints) = Settings::default().with(&self.greeting().options).0.with(given);
        if settings != self.workspace.settings() {
            self.analyse(self.workspace.configure(settings));
            self.refresh_views();
        }
        complaints.into_iter().for_each(|complaint| self.tell(MessageType::WARNING, complaint));
    }

    pub fn check_initial_settings(self: &Arc<Self>) {
        self.configure(&self.greeting().options);
    }

    pub fn fetch_settings(self: &Arc<Self>) {
        if !self.can(Capability::Configuration) {
            return;
        }
        let session = self.clone();
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some(settings::SECTION.to_owned()) };
            let sections = session.client.configuration(vec![item]).await.unwrap_or_default();
            sections.iter().filter(|section| section.is_object()).for_each(|section| session.configure(section));
        });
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
