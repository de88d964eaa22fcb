//! The changes between two parsers, as `compare` and `fix` print them.

use gramlens_grammar::{Family, Grammar};
use gramlens_ide::{Document, lexing};
use gramlens_repair::compare::{Change, ChangeKind, wording};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::json;

fn grammars(documents: [&Document; 2]) -> [&Grammar; 2] {
    documents.map(|document| document.view(Family::Lr).grammar())
}

/// The public name.
pub fn kind_name(kind: ChangeKind) -> &'static str {
    match kind {
        ChangeKind::Rejected => "refused",
        ChangeKind::Regrouped => "regrouped",
        ChangeKind::Accepted => "accepted",
    }
}

/// Up to `most` of them, and how many more there are.
pub fn lines(documents: [&Document; 2], changes: &[Change], most: usize) -> Vec<String> {
    let shown = changes.iter().take(most).flat_map(|change| {
        let text = documents[change.side].text_of(Family::Lr, change.input.tokens.iter().copied());
        wording::lines(grammars(documents), change).into_iter().chain(lexing::as_text(text).map(|it| format!("  {it}")))
    });
    shown
        .chain((changes.len() > most).then(|| format!("… and {} more; the JSON has all", changes.len() - most)))
        .collect()
}

#[derive(Serialize)]
pub struct ChangeFields<'a> {
    kind: &'static str,
    start: &'a str,
    sentence: Vec<&'a str>,
    old: Option<Box<RawValue>>,
    new: Option<Box<RawValue>>,
}

pub fn fields<'a>(documents: [&'a Document; 2], changes: &[Change]) -> Vec<ChangeFields<'a>> {
    let grammars = grammars(documents);
    let of_one = |change: &Change| {
        let [old, new] =
            [0, 1].map(|side| change.trees[side].as_ref().map(|tree| json::derivation(grammars[side], tree)));
        let own = grammars[change.side];
        let (start, sentence) = (own.name(own.starts()[change.input.entry]), wording::sentence(grammars, change));
        ChangeFields { kind: kind_name(change.kind), start, sentence, old, new }
    };
    changes.iter().map(of_one).collect()
}
