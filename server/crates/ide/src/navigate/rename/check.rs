//! Reads a renamed file again, to see that nothing but the name has changed.

use std::sync::Arc;

use gramlens_analysis::Budget;
use gramlens_grammar::source::{Mention, NameId, Target};
use gramlens_grammar::{Family, Source};

use super::written_mentions;
use crate::navigate::cursor;
use crate::{Document, TextEdit, diagnostics};

/// Why the new name cannot be used, if it cannot.
pub(super) fn objection(old: &Document, edits: &[TextEdit], name: NameId, new: &str) -> Option<String> {
    let edited = &read_again(old, edits);
    let misread = |how: &str| format!("`{new}` would read differently here: {how}");
    match (diagnostics::new_error(old, edited), old.source.conventions.generator) {
        (Some(error), Some(generator)) => Some(format!("{generator} would refuse the name `{new}`: {}", error.title())),
        (Some(error), None) => Some(misread(error.title())),
        (None, _) => difference(old, edited, name, new).map(misread),
    }
}

/// How the edited file differs from the old one, other than in that name.
fn difference(old: &Document, edited: &Document, name: NameId, new: &str) -> Option<&'static str> {
    if !names_correspond(&old.source, &edited.source, name, new) {
        return Some("it would not be read as one name of the same kind");
    }
    // The size of the lowered grammar tells whether a library's rules still mean the same.
    let reading = |document: &Document| {
        (document.source.dialect, shape(&document.source), document.view(Family::Ll).grammar().item_count())
    };
    if reading(old) != reading(edited) {
        return Some("it would change how the rules are read");
    }
    let failed_samples =
        |document| diagnostics::failed_samples(document, &Budget::unlimited()).map(|failed| failed.diagnostics.len());
    (failed_samples(old) != failed_samples(edited)).then_some("it would change what a sample means")
}

fn read_again(document: &Document, edits: &[TextEdit]) -> Document {
    let source = &document.source;
    let edited = |text: &str, base: u32| -> Arc<str> {
        let within = edits.iter().filter(|edit| source.locate(edit.span).0.map_or(0, |import| import.base) == base);
        let local: Vec<_> = within.map(|edit| TextEdit::replace(source.locate(edit.span).1, &edit.text)).collect();
        TextEdit::apply(text, &local).into()
    };
    let loader = |file: &str| {
        let import = source.imports.iter().find(|import| import.file.as_deref() == Some(file))?;
        Some(edited(import.text.as_ref()?, import.base))
    };
    Document::new(&document.path, edited(&source.text, 0), document.options.clone(), &loader)
}

/// Whether the mentions pair off, and two that shared a name still do, and no others.
fn names_correspond(old: &Source, edited: &Source, name: NameId, new: &str) -> bool {
    let (mut forth, mut back) = (vec![None; old.names.len()], vec![None; edited.names.len()]);
    let mut corresponds = |(was, is): (&Mention, &Mention)| {
        let (before, after) = (old.name(was.name), edited.name(is.name));
        let expected = if was.name == name { new } else { &before.text };
        is_same_text(expected, &after.text)
            && (before.kind, before.form, was.role) == (after.kind, after.form, is.role)
            && *forth[was.name.index()].get_or_insert(is.name) == is.name
            && *back[is.name.index()].get_or_insert(was.name) == was.name
    };
    written_mentions(old).count() == written_mentions(edited).count()
        && written_mentions(old).zip(written_mentions(edited)).all(&mut corresponds)
}

/// While two share a name, a token is shown in quotes, and a rule after the name of its file.
fn is_same_text(one: &str, other: &str) -> bool {
    let is_qualified = |long: &str, short| long.strip_suffix(short).is_some_and(|file| file.ends_with('.'));
    one.trim_matches('"') == other.trim_matches('"') || is_qualified(one, other) || is_qualified(other, one)
}

/// For each alternative, its length and what its actions refer to.
fn shape(source: &Source) -> Vec<(usize, Vec<Target>)> {
    let alternatives =
        source.rules.iter().filter(|rule| !cursor::is_in_library(source, rule.head)).flat_map(cursor::alternatives);
    let shapes = alternatives.map(|alternative| {
        let references = alternative.actions().flat_map(|(action, _)| &action.references);
        (alternative.items.len(), references.map(|one| one.target).collect())
    });
    shapes.collect()
}
