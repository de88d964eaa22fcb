//! What the client says that it can do.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, Command, CompletionItemKind, DiagnosticTag, SymbolKind};

#[derive(Clone, Copy, Debug)]
pub enum Capability {
    RelatedInformation,
    ActionLiterals,
    PreferredActions,
    Preselection,
    PrepareRename,
    ApplyEdit,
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
            Self::ActionLiterals => "/textDocument/codeAction/codeActionLiteralSupport",
            Self::PreferredActions => "/textDocument/codeAction/isPreferredSupport",
            Self::Preselection => "/textDocument/completion/completionItem/preselectSupport",
            Self::PrepareRename => "/textDocument/rename/prepareSupport",
            Self::ApplyEdit => "/workspace/applyEdit",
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
    /// The gate has put them into `experimental`.
    pub fn new(capabilities: ClientCapabilities) -> Self {
        Self(capabilities.experimental.unwrap_or_default())
    }

    pub fn has(&self, capability: Capability) -> bool {
        use Capability::{ActionLiterals, PreferredActions, PrepareRename, Preselection};
        match self.0.pointer(capability.pointer()) {
            Some(declared) => declared == true || declared.is_object(),
            None => {
                matches!(capability, ActionLiterals | PreferredActions | Preselection | PrepareRename)
                    && self.leaves_out(capability.pointer())
            }
        }
    }

    /// It describes its requests on documents, but not the one that this pointer is about. No editor then sends that
    /// request; a program that does was written for the full answer.
    fn leaves_out(&self, pointer: &str) -> bool {
        let request = pointer.split('/').nth(2).unwrap_or_default();
        self.0["textDocument"].as_object().is_some_and(|all| !all.is_empty() && !all.contains_key(request))
    }

    /// The first format that it lists is the one that it prefers. With none, the protocol's own is Markdown.
    pub fn reads_markdown(&self) -> bool {
        let formats = self.0.pointer("/textDocument/hover/contentFormat").and_then(Value::as_array);
        formats
            .and_then(|all| all.iter().find(|&it| it == "markdown" || it == "plaintext"))
            .is_none_or(|it| it == "markdown")
    }

    /// A version is sent unless the client says that it has no use for one.
    pub fn takes_diagnostic_versions(&self) -> bool {
        self.0.pointer("/textDocument/publishDiagnostics/versionSupport") != Some(&Value::Bool(false))
    }

    pub fn knows_tag(&self, tag: DiagnosticTag) -> bool {
        self.lists("/textDocument/publishDiagnostics/tagSupport/valueSet", json!(tag)) == Some(true)
    }

    /// For a token. The fitting kind is younger than the protocol.
    pub fn token_symbol_kind(&self, is_for_workspace: bool) -> SymbolKind {
        let own = if is_for_workspace { "/workspace/symbol" } else { "/textDocument/documentSymbol" };
        let is_known = self.lists(&format!("{own}/symbolKind/valueSet"), json!(SymbolKind::ENUM_MEMBER));
        if is_known == Some(true) { SymbolKind::ENUM_MEMBER } else { SymbolKind::CONSTANT }
    }

    pub fn token_completion_kind(&self) -> CompletionItemKind {
        let (pointer, fitting) =
            ("/textDocument/completion/completionItemKind/valueSet", CompletionItemKind::ENUM_MEMBER);
        if self.lists(pointer, json!(fitting)).unwrap_or(self.leaves_out(pointer)) {
            fitting
        } else {
            CompletionItemKind::VALUE
        }
    }

    pub fn knows_token_type(&self, name: &str) -> bool {
        let pointer = "/textDocument/semanticTokens/tokenTypes";
        self.lists(pointer, json!(name)).unwrap_or(true) || self.0.pointer(pointer) == Some(&json!([]))
    }

    pub fn knows_comment_folds(&self) -> bool {
        self.lists("/textDocument/foldingRange/foldingRangeKind/valueSet", json!("comment")).unwrap_or(true)
    }

    pub fn most_folds(&self) -> usize {
        let limit = self.0.pointer("/textDocument/foldingRange/rangeLimit").and_then(Value::as_u64);
        limit.and_then(|it| it.try_into().ok()).unwrap_or(usize::MAX)
    }

    /// A call of one of the client's own commands, if it has that one.
    pub fn command(&self, title: &str, name: &str, argument: Value) -> Option<Command> {
        let is_known = self.lists("/experimental/gramlens/commands", json!(name))?;
        is_known.then(|| Command::new(title.to_owned(), name.to_owned(), Some(vec![argument])))
    }

    fn lists(&self, pointer: &str, item: Value) -> Option<bool> {
        Some(self.0.pointer(pointer)?.as_array()?.contains(&item))
    }
}
