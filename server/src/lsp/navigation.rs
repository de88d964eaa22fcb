//! The features that follow a name, also into other files: definition, references, rename and call hierarchy.

use std::sync::Arc;

use gramlens_grammar::source::NameId;
use gramlens_ide::navigate::{self, Call, Entry, Occurrence};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::edits::{self, FileEdits};
use super::project::{self, Places};
use super::snapshot::Snapshot;
use super::symbols;
use super::work::refused;
use super::workspace::{self, Workspace};

fn name_at(snapshot: &Snapshot, position: Position) -> Option<NameId> {
    navigate::name_at(snapshot.document(), snapshot.text.offset(position))
}

pub fn definition(snapshot: &Snapshot, position: Position) -> Option<GotoDefinitionResponse> {
    let (spans, mut places) =
        (navigate::definition(snapshot.document(), snapshot.text.offset(position)), Places::new(snapshot));
    let locations: Vec<Location> = spans.into_iter().filter_map(|span| places.location(span)).collect();
    (!locations.is_empty()).then(|| locations.into())
}

pub fn references(
    workspace: &Arc<Workspace>,
    snapshot: &Arc<Snapshot>,
    position: Position,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let mut locations = Vec::new();
    for (file, name) in project::sharing(workspace, snapshot, name_at(snapshot, position)?) {
        let wanted = navigate::references(file.document(), name)
            .into_iter()
            .filter(|one| with_definitions || !one.is_definition);
        locations.extend(wanted.map(|one| Location::new(file.uri.clone(), file.text.range(one.span))));
    }
    Some(locations)
}

pub fn highlights(snapshot: &Snapshot, position: Position) -> Vec<DocumentHighlight> {
    let highlight = |one: Occurrence| DocumentHighlight {
        range: snapshot.text.range(one.span),
        kind: Some(if one.is_definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    navigate::highlights(snapshot.document(), snapshot.text.offset(position)).into_iter().map(highlight).collect()
}

pub fn prepare_rename(snapshot: &Snapshot, position: Position) -> Result<PrepareRenameResponse> {
    let document = snapshot.document();
    let (_, span) = navigate::renamed_at(document, snapshot.text.offset(position)).map_err(refused)?;
    let placeholder = document.source.slice(span).to_owned();
    Ok(PrepareRenameResponse::RangeWithPlaceholder { range: snapshot.text.range(span), placeholder })
}

/// Each file proves the rename for itself, and gives the edits of its own text.
pub fn rename(
    workspace: &Arc<Workspace>,
    snapshot: &Arc<Snapshot>,
    position: Position,
    new: &str,
) -> Result<Vec<FileEdits>> {
    let (name, _) = navigate::renamed_at(snapshot.document(), snapshot.text.offset(position)).map_err(refused)?;
    let mut files = Vec::new();
    for (file, name) in project::sharing(workspace, snapshot, name) {
        let refusal = |reason| match Arc::ptr_eq(&file, snapshot) {
            true => refused(reason),
            false => refused(format!("in {}: {reason}", workspace::shown_path(&file.uri))),
        };
        let mut own = navigate::rename(file.document(), name, new).map_err(refusal)?;
        own.retain(|edit| file.document().source.is_local(edit.span));
        files.extend((!own.is_empty()).then(|| edits::of_file(&file, &own)));
    }
    Ok(files)
}

fn call_item(snapshot: &Snapshot, places: &mut Places<'_>, entry: &Entry) -> Option<CallHierarchyItem> {
    let Location { uri, range } = places.location(entry.span)?;
    Some(CallHierarchyItem {
        name: snapshot.document().source.name(entry.name).text.to_string(),
        kind: symbols::kind(entry),
        tags: None,
        detail: entry.detail.clone(),
        uri,
        range,
        selection_range: places.location(entry.head)?.range,
        data: None,
    })
}

pub fn prepare_calls(snapshot: &Snapshot, position: Position) -> Option<Vec<CallHierarchyItem>> {
    let entry = navigate::entry(snapshot.document(), name_at(snapshot, position)?)?;
    Some(vec![call_item(snapshot, &mut Places::new(snapshot), &entry)?])
}

fn convert_calls(snapshot: &Snapshot, calls: Vec<Call>) -> Vec<(CallHierarchyItem, Vec<Range>)> {
    let mut places = Places::new(snapshot);
    let ranges = |call: &Call| call.uses.iter().map(|&span| snapshot.text.range(span)).collect();
    calls.iter().filter_map(|call| Some((call_item(snapshot, &mut places, &call.rule)?, ranges(call)))).collect()
}

/// An item is known by its name, since the text may have changed while the editor showed it.
fn called(workspace: &Arc<Workspace>, item: &CallHierarchyItem) -> Option<(Arc<Snapshot>, NameId)> {
    let snapshot = workspace.open_or_on_disk(&item.uri)?;
    navigate::name_called(snapshot.document(), &item.name).map(|name| (snapshot, name))
}

pub fn incoming_calls(workspace: &Arc<Workspace>, item: &CallHierarchyItem) -> Option<Vec<CallHierarchyIncomingCall>> {
    let (snapshot, name) = called(workspace, item)?;
    let files = project::sharing(workspace, &snapshot, name).into_iter();
    let calls = files.flat_map(|(file, name)| convert_calls(&file, navigate::callers(file.document(), name)));
    Some(calls.map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges }).collect())
}

pub fn outgoing_calls(workspace: &Arc<Workspace>, item: &CallHierarchyItem) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let (snapshot, name) = called(workspace, item)?;
    let calls = convert_calls(&snapshot, navigate::callees(snapshot.document(), name));
    Some(calls.into_iter().map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges }).collect())
}
