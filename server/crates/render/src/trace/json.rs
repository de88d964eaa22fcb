//! A run as JSON.

use gramlens_analysis::parse::Ending;
use gramlens_grammar::Method;
use gramlens_ide::{LineColumn, lexing};
use serde_json::{Value, json};

use super::Part;
use super::derivation::{Derivation, MOST_DERIVED_NODES, Side};
use super::outline::Outline;
use super::session::Session;
use super::steps::Trace;
use crate::Request;
use crate::json::JsonDocument;

/// A longer trace loses its middle.
pub(super) const MOST_STEPS: usize = 200_000;
const MOST_ABSTRACTED_NODES: usize = 200_000;

fn error(session: &Session<'_>) -> Option<Value> {
    let (position, grammar) = (session.failed_at()?, session.grammar());
    let expected = match &session.run.ending {
        Ending::Rejected(rejection) => rejection.expected.iter().map(|&token| grammar.name(token)).collect(),
        Ending::Accepted(_) | Ending::Looping(_) => Vec::new(),
    };
    let (LineColumn { line, column }, message) = (session.place(position), session.failure());
    Some(json!({ "token": position, "line": line, "column": column, "expected": expected, "message": message }))
}

pub(super) fn of(session: &Session<'_>, trace: Option<&Trace>, request: &Request) -> JsonDocument {
    let (grammar, outlines) = (session.grammar(), session.outlines());
    let tree = |outline: Option<&Outline<'_>>| outline.map_or("null".to_owned(), Outline::json);
    let up_to = |most: usize| outlines.first().filter(|outline| outline.entries.len() <= most);
    let mut document = JsonDocument::new();
    document
        .field("method", session.method.map_or(if session.is_in_order() { "antlr" } else { "earley" }, Method::name))
        .field("start", grammar.name(grammar.starts()[session.entry]))
        .field("tokens", (0..session.typed.tokens.len()).map(|at| session.token_name(at)).collect::<Vec<_>>())
        .field("lexed", session.typed.lexed.is_some())
        .field("notes", lexing::remarks(session.document, session.family, &session.typed))
        .field("accepted", session.is_accepted())
        .field("error", error(session))
        .list("steps", trace.iter().flat_map(|trace| &trace.rows))
        .field("steps_left_out", trace.map_or(0, |trace| trace.left_out))
        .raw("tree", &tree(outlines.first()))
        .raw("second_tree", &tree(outlines.get(1)))
        .raw("abstract_tree", &tree(up_to(MOST_ABSTRACTED_NODES).map(Outline::abstracted).as_ref()));
    if let Some(outline) = up_to(MOST_DERIVED_NODES) {
        document.list("leftmost", Derivation::new(outline, Side::Left).json(false));
        document.list("rightmost", Derivation::new(outline, Side::Right).json(Part::Phrases.is_wanted(request)));
    }
    document
}
