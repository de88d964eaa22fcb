//! The outline, and the search for symbols in the workspace.
#![expect(deprecated, reason = "LSP's symbols have a deprecated field, which must still be filled in")]

use gramlens_workspace::{Budget, Entry};
use tower_lsp::lsp_types::{DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind};

use super::client_capabilities::{Capabilities, Capability};
use super::project;
use super::session::Session;
use super::snapshot::Snapshot;

/// The editor asks again as the query grows.
const MOST_MATCHES: usize = 5_000;

pub fn kind(entry: &Entry, of_tokens: SymbolKind) -> SymbolKind {
    if entry.is_token { of_tokens } else { SymbolKind::FUNCTION }
}

fn name<'a>(snapshot: &'a Snapshot, entry: &Entry) -> &'a str {
    snapshot.analysis().name_text(entry.name)
}

pub fn outline(snapshot: &Snapshot, client: &Capabilities) -> DocumentSymbolResponse {
    let (entries, of_tokens) = (snapshot.analysis().outline(), client.token_symbol_kind(false));
    if !client.has(Capability::NestedSymbols) {
        return DocumentSymbolResponse::Flat(
            entries.iter().map(|entry| information(snapshot, entry, of_tokens)).collect(),
        );
    }
    let symbol = |entry: Entry| DocumentSymbol {
        name: name(snapshot, &entry).to_owned(),
        kind: kind(&entry, of_tokens),
        range: snapshot.text.range(entry.span),
        selection_range: snapshot.text.range(entry.head),
        detail: entry.detail,
        tags: None,
        deprecated: None,
        children: None,
    };
    DocumentSymbolResponse::Nested(entries.into_iter().map(symbol).collect())
}

pub fn search(session: &Session, query: &str, budget: &Budget) -> Vec<SymbolInformation> {
    let of_tokens = session.client_capabilities().token_symbol_kind(true);
    let in_file = |snapshot: &Snapshot| -> Vec<SymbolInformation> {
        snapshot
            .analysis()
            .symbols_matching(query)
            .iter()
            .map(|entry| information(snapshot, entry, of_tokens))
            .collect()
    };
    let folders = session.folders();
    project::all_files(&session.files, &folders, budget).flat_map(|file| in_file(&file)).take(MOST_MATCHES).collect()
}

fn information(snapshot: &Snapshot, entry: &Entry, of_tokens: SymbolKind) -> SymbolInformation {
    SymbolInformation {
        name: name(snapshot, entry).to_owned(),
        kind: kind(entry, of_tokens),
        location: Location::new(snapshot.uri.clone(), snapshot.text.range(entry.span)),
        tags: None,
        deprecated: None,
        container_name: None,
    }
}
