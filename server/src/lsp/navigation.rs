//! The features that follow a name, also into other files: definition, references, rename and call hierarchy.

use std::sync::Arc;

use gramlens_workspace::{Call, Entry, NameId, Occurrence, TextEdit};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::edits::{self, FileEdits};
use super::open_files::OpenFiles;
use super::project::{self, Places};
use super::snapshot::Snapshot;
use super::symbols;
use super::uris;
use super::work::refused;

fn name_at(snapshot: &Snapshot, position: Position) -> Option<NameId> {
    snapshot.analysis().name_at(snapshot.text.offset(position))
}

pub fn definition(snapshot: &Snapshot, position: Position) -> Option<GotoDefinitionResponse> {
    let (spans, mut places) = (snapshot.analysis().definition(snapshot.text.offset(position)), Places::new(snapshot));
    let locations: Vec<Location> = spans.into_iter().filter_map(|span| places.location(span)).collect();
    (!locations.is_empty()).then(|| locations.into())
}

pub fn references(
    open: &OpenFiles,
    snapshot: &Arc<Snapshot>,
    position: Position,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let mut locations = Vec::new();
    for (file, name) in project::sharing(open, snapshot, name_at(snapshot, position)?) {
        let wanted = file.analysis().references(name).into_iter().filter(|one| with_definitions || !one.is_definition);
        let mut places = Places::new(&file);
        locations.extend(wanted.filter_map(|one| places.location(one.span)));
    }
    Some(locations)
}

pub fn highlights(snapshot: &Snapshot, position: Position) -> Vec<DocumentHighlight> {
    let highlight = |one: Occurrence| DocumentHighlight {
        range: snapshot.text.range(one.span),
        kind: Some(if one.is_definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    snapshot.analysis().highlights(snapshot.text.offset(position)).into_iter().map(highlight).collect()
}

pub fn prepare_rename(snapshot: &Snapshot, position: Position) -> Result<PrepareRenameResponse> {
    let analysis = snapshot.analysis();
    let (_, span) = analysis.renamed_at(snapshot.text.offset(position)).map_err(refused)?;
    let placeholder = analysis.slice(span).to_owned();
    Ok(PrepareRenameResponse::RangeWithPlaceholder { range: snapshot.text.range(span), placeholder })
}

/// Each file proves the rename for itself, and gives the edits of its own text and of its lexer.
pub fn rename(open: &OpenFiles, snapshot: &Arc<Snapshot>, position: Position, new: &str) -> Result<Vec<FileEdits>> {
    let (name, _) = snapshot.analysis().renamed_at(snapshot.text.offset(position)).map_err(refused)?;
    let mut files: Vec<(Arc<Snapshot>, Vec<TextEdit>)> = Vec::new();
    for (file, name) in project::sharing(open, snapshot, name) {
        let error = |reason| match Arc::ptr_eq(&file, snapshot) {
            true => refused(reason),
            false => refused(format!("in {}: {reason}", uris::shown_path(&file.uri))),
        };
        for edit in file.analysis().rename(name, new).map_err(error)? {
            let Some(place) = file.analysis().place(edit.span) else { continue };
            let target = || {
                if place.file == file.id() {
                    Some(file.clone())
                } else {
                    open.open_or_on_disk(&file.engine.uri(place.file))
                }
            };
            let at = files.iter().position(|(known, _)| known.id() == place.file).or_else(|| {
                files.push((target().filter(|target| target.unread().file().text == *place.text)?, Vec::new()));
                Some(files.len() - 1)
            });
            files[at.ok_or_else(Error::content_modified)?].1.push(TextEdit { span: place.span, ..edit });
        }
    }
    let of_file = |(file, mut edits): (Arc<Snapshot>, Vec<TextEdit>)| {
        // Two grammars may have one lexer.
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        edits::of_file(&file, &edits)
    };
    Ok(files.into_iter().map(of_file).collect())
}

fn call_item(snapshot: &Snapshot, places: &mut Places<'_>, entry: &Entry) -> Option<CallHierarchyItem> {
    let Location { uri, range } = places.location(entry.span)?;
    Some(CallHierarchyItem {
        name: snapshot.analysis().name_text(entry.name).to_owned(),
        // Call hierarchies are younger than this kind.
        kind: symbols::kind(entry, SymbolKind::ENUM_MEMBER),
        tags: None,
        detail: entry.detail.clone(),
        uri,
        range,
        selection_range: places.location(entry.head)?.range,
        data: None,
    })
}

pub fn prepare_calls(snapshot: &Snapshot, position: Position) -> Option<Vec<CallHierarchyItem>> {
    let entry = snapshot.analysis().entry(name_at(snapshot, position)?)?;
    Some(vec![call_item(snapshot, &mut Places::new(snapshot), &entry)?])
}

fn convert_calls(snapshot: &Snapshot, calls: Vec<Call>) -> Vec<(CallHierarchyItem, Vec<Range>)> {
    let mut places = Places::new(snapshot);
    let ranges = |call: &Call| call.uses.iter().map(|&span| snapshot.text.range(span)).collect();
    calls.iter().filter_map(|call| Some((call_item(snapshot, &mut places, &call.rule)?, ranges(call)))).collect()
}

/// An item is known by its name, since the text may have changed while the editor showed it.
fn called(open: &OpenFiles, item: &CallHierarchyItem) -> Option<(Arc<Snapshot>, NameId)> {
    let snapshot = open.open_or_on_disk(&item.uri)?;
    snapshot.analysis().name_called(&item.name).map(|name| (snapshot, name))
}

pub fn incoming_calls(open: &OpenFiles, item: &CallHierarchyItem) -> Option<Vec<CallHierarchyIncomingCall>> {
    let (snapshot, name) = called(open, item)?;
    let files = project::sharing(open, &snapshot, name).into_iter();
    let calls = files.flat_map(|(file, name)| convert_calls(&file, file.analysis().callers(name)));
    Some(calls.map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges }).collect())
}

pub fn outgoing_calls(open: &OpenFiles, item: &CallHierarchyItem) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let (snapshot, name) = called(open, item)?;
    let calls = convert_calls(&snapshot, snapshot.analysis().callees(name));
    Some(calls.into_iter().map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges }).collect())
}
