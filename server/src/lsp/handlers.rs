//! Hands each message to its feature. Handlers run concurrently, so each applies its edit or takes its snapshot before
//! its first `await`.

use std::sync::Arc;

use gramlens_workspace::{Code, Diagnostic, Severity, Span, lock};
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::RegisterCapability;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::client_capabilities::{Capabilities, Capability};
use super::gate::RejectedMessage;
use super::session::Session;
use super::snapshot::Snapshot;
use super::work;
use super::{
    actions, analysis, assistance, capabilities, commands, configuration, diagnostics, edits, lenses, navigation,
    settings, symbols, tokens,
};

pub struct Handlers(Arc<Session>);

impl Handlers {
    pub fn new(client: Client) -> Self {
        Self(Arc::new(Session::new(client)))
    }

    /// A document whose text was in a refused message is out of step for good, so it is let go.
    pub async fn refused(&self, rejection: RejectedMessage) -> Result<()> {
        if let Some(VersionedTextDocumentIdentifier { uri, version }) = rejection.document {
            let message = format!("{}\nthe file is not analysed until it is opened again", rejection.error.message);
            let notice = Diagnostic::new(Code::LimitExceeded, Severity::Error, Span::at(0), message);
            self.let_go(uri, Some((version, notice))).await;
        }
        Err(rejection.error)
    }

    async fn let_go(&self, uri: Url, notice: Option<(i32, Diagnostic)>) {
        tracing::info!(%uri, "closed");
        self.0.files.snapshot(&uri).inspect(|closed| self.0.baselines.forget(closed.id()));
        analysis::start_after_change(&self.0, &uri, self.0.files.close(&uri));
        diagnostics::publish_last(&self.0, uri, notice).await;
    }

    /// Answers on a worker from the file as it is now; `None` for a file that is not open.
    async fn query<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        answer: impl FnOnce(&Arc<Snapshot>) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.0.files.snapshot(&document.uri) else { return Ok(None) };
        work::run(move || answer(&snapshot)).await
    }

    /// As [`Self::query`], for an answer that depends on what the client can take.
    async fn query_for_client<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        answer: impl FnOnce(&Snapshot, &Capabilities) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let session = self.0.clone();
        self.query(document, move |file| Some(answer(file, session.client_capabilities()))).await
    }

    /// As [`Self::query`], for an answer that may be a refusal and is worthless once the text has changed.
    async fn prepare_edit<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        answer: impl FnOnce(&Arc<Snapshot>) -> Result<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.0.files.snapshot(&document.uri) else { return Ok(None) };
        let current = snapshot.clone();
        current.while_current(work::run(move || answer(&snapshot))).await?.map(Some)
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Handlers {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        tracing::info!(client = ?params.client_info, version = env!("CARGO_PKG_VERSION"), "initializing");
        self.0.greet(params);
        Ok(capabilities::initialize_result(self.0.client_capabilities()))
    }

    async fn initialized(&self, _: InitializedParams) {
        configuration::apply(&self.0, self.0.initial_options());
        configuration::fetch(&self.0);
        tokio::spawn(analysis::follow_commits(self.0.clone()));
        self.0.ask::<RegisterCapability>(Capability::WatchFiles, capabilities::file_watchers());
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let uri = params.text_document.uri.clone();
        tracing::info!(%uri, bytes = params.text_document.text.len(), "opened");
        analysis::start_after_change(&self.0, &uri, self.0.files.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        analysis::start_after_change(&self.0, &params.text_document.uri, self.0.files.change(&params));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.let_go(params.text_document.uri, None).await;
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        for FileEvent { uri, typ } in &params.changes {
            analysis::start_after_change(&self.0, uri, self.0.files.changed_on_disk(uri));
            if *typ != FileChangeType::CHANGED {
                analysis::start_after_change(&self.0, uri, self.0.files.made_or_removed(uri));
            }
        }
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if self.0.can(Capability::Configuration) && !settings::are_given(&params.settings) {
            configuration::fetch(&self.0);
        } else {
            configuration::apply(&self.0, &params.settings);
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.0.change_folders(params.event);
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.0, params).await.map(Some)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let (at, reads_markdown) =
            (params.text_document_position_params, self.0.client_capabilities().reads_markdown());
        self.query(at.text_document, move |file| assistance::hover(file, at.position, reads_markdown)).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let document = params.text_document_position.text_document.clone();
        self.query_for_client(document, move |file, client| assistance::completions(file, &params, client)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        if !lock(&self.0.settings).inlay_hints {
            return Ok(Some(Vec::new()));
        }
        self.query(params.text_document, move |file| Some(assistance::hints(file, params.range))).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.query_for_client(params.text_document, assistance::folds).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.query_for_client(params.text_document, |file, client| tokens::tokens(file, None, client).into()).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.query_for_client(params.text_document, move |file, client| {
            tokens::tokens(file, Some(params.range), client).into()
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let Some(snapshot) = self.0.files.snapshot(&params.text_document.uri) else { return Ok(None) };
        if !lock(&self.0.settings).code_lens {
            return Ok(Some(Vec::new()));
        }
        let (session, diagnostics) = (self.0.clone(), snapshot.diagnostics().await?);
        work::run(move || Some(lenses::lenses(&session, &snapshot, &diagnostics))).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let Some(snapshot) = self.0.files.snapshot(&params.text_document.uri) else { return Ok(None) };
        let found = snapshot.while_current(actions::code_actions(&self.0, &snapshot, params)).await?;
        Ok(Some(found.into_iter().filter_map(|action| actions::for_client(&self.0, &snapshot, action)).collect()))
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let layout = |file: &Arc<Snapshot>| edits::layout(file, |analysis| analysis.format());
        self.prepare_edit(params.text_document, layout).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let Range { start, end } = params.range;
        // A selection of whole lines ends at the start of the next.
        let lines =
            start.line as usize + 1..=end.line as usize + usize::from(end.character > 0 || end.line == start.line);
        let layout = move |file: &Arc<Snapshot>| edits::layout(file, |analysis| analysis.format_lines(lines));
        self.prepare_edit(params.text_document, layout).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.query(at.text_document, move |file| navigation::definition(file, at.position)).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (at, open) = (params.text_document_position, self.0.files.clone());
        let with_definitions = params.context.include_declaration;
        self.query(at.text_document, move |file| navigation::references(&open, file, at.position, with_definitions))
            .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.query(at.text_document, move |file| Some(navigation::highlights(file, at.position))).await
    }

    async fn prepare_rename(&self, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.prepare_edit(at.text_document, move |file| navigation::prepare_rename(file, at.position)).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let (at, open) = (params.text_document_position, self.0.files.clone());
        let rename = move |file: &Arc<Snapshot>| navigation::rename(&open, file, at.position, &params.new_name);
        Ok(self.prepare_edit(at.text_document, rename).await?.map(|files| edits::workspace_edit(&self.0, files)))
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.query_for_client(params.text_document, symbols::outline).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let session = self.0.clone();
        work::run_for_request(&self.0, move |budget| Some(symbols::search(&session, &params.query, budget))).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        let at = params.text_document_position_params;
        self.query(at.text_document, move |file| navigation::prepare_calls(file, at.position)).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let open = self.0.files.clone();
        work::run(move || navigation::incoming_calls(&open, &params.item)).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        let open = self.0.files.clone();
        work::run(move || navigation::outgoing_calls(&open, &params.item)).await
    }
}
