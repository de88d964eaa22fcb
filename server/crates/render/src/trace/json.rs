//! A run as JSON.

use gramlens_analysis::parse::Ending;
use gramlens_grammar::{Method, Symbol};
use gramlens_ide::{LineColumn, lexing};
use serde_json::{Value, json};

use super::Part;
use super::derivation::{Derivation, MOST_DERIVED_NODES, Phrases, Side};
use super::outline::Outline;
use super::session::Session;
use super::steps::Trace;
use crate::Request;
use crate::json::JsonDocument;

/// A longer trace loses its middle.
pub(super) const MOST_STEPS: usize = 200_000;
const MOST_ABSTRACTED_NODES: usize = 200_000;

fn error_at(session: &Session<'_>, position: usize, expected: &[Symbol], message: Option<String>) -> Value {
    let expected: Vec<&str> = expected.iter().map(|&token| session.grammar().name(token)).collect();
    let LineColumn { line, column } = session.place(position);
    json!({ "token": position, "line": line, "column": column, "expected": expected, "message": message })
}

fn error(session: &Session<'_>) -> Option<Value> {
    let expected = if let Ending::Rejected(rejection) = &session.run.ending { &rejection.expected[..] } else { &[] };
    Some(error_at(session, session.failed_at()?, expected, session.failure()))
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
    if request.recover {
        let recovery = session.recovery.as_ref();
        let later = recovery
            .iter()
            .flat_map(|it| &it.errors)
            .map(|it| error_at(session, it.position, &it.expected, Some(session.describe(it))));
        let errors = later.chain(error(session).filter(|_| recovery.is_none()));
        document.list("errors", errors).field("recovered", recovery.is_some_and(|it| it.gave_up_at.is_none()));
    }
    if let Some(outline) = up_to(MOST_DERIVED_NODES) {
        if session.is_form() || Part::Phrases.is_wanted(request) {
            let Phrases { all, simple, is_right_sentential } = Derivation::new(outline, Side::Right).phrases_of_input();
            document.field("handle", simple.first()).field("phrases", all).field("simple_phrases", &simple);
            document.field("right_sentential", is_right_sentential);
        }
        document.list("leftmost", Derivation::new(outline, Side::Left).json(false));
        document.list("rightmost", Derivation::new(outline, Side::Right).json(Part::Phrases.is_wanted(request)));
    }
    document
}
