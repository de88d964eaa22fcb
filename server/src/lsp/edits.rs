//! Edits in LSP's terms.

use gramlens_workspace::{Analysis, TextEdit};
use tower_lsp::jsonrpc;
use tower_lsp::lsp_types::{
    self as lsp, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, Url, WorkspaceEdit,
};

use super::client_capabilities::Capability;
use super::positions::Text;
use super::session::Session;
use super::snapshot::Snapshot;
use super::work::refused;

pub struct FileEdits {
    uri: Url,
    version: Option<i32>,
    edits: Vec<lsp::TextEdit>,
}

/// In text order, since LSP allows an insertion before a replacement at the same place, but not after it.
pub fn convert(text: &Text, edits: &[TextEdit]) -> Vec<lsp::TextEdit> {
    let mut ordered: Vec<&TextEdit> = edits.iter().collect();
    ordered.sort_by_key(|edit| edit.span);
    ordered.into_iter().map(|edit| lsp::TextEdit::new(text.range(edit.span), edit.text.clone())).collect()
}

pub fn of_file(snapshot: &Snapshot, edits: &[TextEdit]) -> FileEdits {
    FileEdits { uri: snapshot.uri.clone(), version: snapshot.version(), edits: convert(&snapshot.text, edits) }
}

/// With versions where the client takes them, so that it refuses the edit once the text has changed.
pub fn workspace_edit(session: &Session, files: impl IntoIterator<Item = FileEdits>) -> WorkspaceEdit {
    if !session.can(Capability::VersionedEdits) {
        return WorkspaceEdit::new(files.into_iter().map(|file| (file.uri, file.edits)).collect());
    }
    let versioned = |file: FileEdits| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri: file.uri, version: file.version },
        edits: file.edits.into_iter().map(OneOf::Left).collect(),
    };
    let changes = DocumentChanges::Edits(files.into_iter().map(versioned).collect());
    WorkspaceEdit { document_changes: Some(changes), ..WorkspaceEdit::default() }
}

/// A script has a formatter of its own, and an editor may ask every server on each save.
pub fn layout(
    file: &Snapshot,
    format: impl FnOnce(&Analysis) -> Result<Vec<TextEdit>, String>,
) -> jsonrpc::Result<Vec<lsp::TextEdit>> {
    match file.analysis() {
        analysis if analysis.is_in_host_language() => Ok(Vec::new()),
        analysis => Ok(convert(&file.text, &format(analysis).map_err(refused)?)),
    }
}
