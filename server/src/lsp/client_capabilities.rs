//! What the client says that it can do.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, Command};

#[derive(Clone, Copy, Debug)]
pub enum Capability {
    RelatedInformation,
    Progress,
    VersionedEdits,
    NestedSymbols,
    ShowDocument,
    Configuration,
    WatchFiles,
    RefreshLenses,
    RefreshHints,
    RefreshTokens,
    Status,
}

impl Capability {
    fn pointer(self) -> &'static str {
        match self {
            Self::RelatedInformation => "/textDocument/publishDiagnostics/relatedInformation",
            Self::Progress => "/window/workDoneProgress",
            Self::VersionedEdits => "/workspace/workspaceEdit/documentChanges",
            Self::NestedSymbols => "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            Self::ShowDocument => "/window/showDocument/support",
            Self::Configuration => "/workspace/configuration",
            Self::WatchFiles => "/workspace/didChangeWatchedFiles/dynamicRegistration",
            Self::RefreshLenses => "/workspace/codeLens/refreshSupport",
            Self::RefreshHints => "/workspace/inlayHint/refreshSupport",
            Self::RefreshTokens => "/workspace/semanticTokens/refreshSupport",
            Self::Status => "/experimental/gramlens/status",
        }
    }
}

/// The commands that a plug-in may carry out.
pub const OPEN_WORKBENCH: &str = "gramlens.openWorkbench";
pub const SHOW_REFERENCES: &str = "gramlens.showReferences";
pub const SHOW_FIXES: &str = "gramlens.showFixes";

#[derive(Debug, Default)]
pub struct Capabilities(Value);

impl Capabilities {
    pub fn new(capabilities: &ClientCapabilities) -> Self {
        Self(json!(capabilities))
    }

    pub fn has(&self, capability: Capability) -> bool {
        self.0.pointer(capability.pointer()) == Some(&Value::Bool(true))
    }

    /// Markdown is also what a client gets that lists no formats.
    pub fn reads_markdown(&self) -> bool {
        self.lists("/textDocument/hover/contentFormat", "markdown").unwrap_or(true)
    }

    /// A call of one of the client's own commands, if it has that one.
    pub fn command(&self, title: &str, name: &str, argument: Value) -> Option<Command> {
        let is_known = self.lists("/experimental/gramlens/commands", name)?;
        is_known.then(|| Command::new(title.to_owned(), name.to_owned(), Some(vec![argument])))
    }

    fn lists(&self, pointer: &str, item: &str) -> Option<bool> {
        Some(self.0.pointer(pointer)?.as_array()?.iter().any(|listed| listed == item))
    }
}
