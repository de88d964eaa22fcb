//! A run for the workbench to step through. `RunData` of workbench/page/types.d.ts describes it from the other side.

use gramlens_analysis::Budget;
use gramlens_analysis::parse::{Ending, Move, Step};
use gramlens_ide::Document;
use serde_json::{Value, json};

use super::json::MOST_STEPS;
use super::session::Session;
use crate::json::fingerprint;
use crate::{Export, Format, Request, RequestError, diagram};

fn step(&Step { action, position }: &Step) -> Value {
    let (kind, operand) = match action {
        Move::Shift(state) => ("shift", state.0),
        Move::Reduce(production) => ("reduce", production.0),
        Move::Expand(production) => ("expand", production.0),
        Move::Match => ("match", 0),
        Move::Accept => ("accept", 0),
        Move::Detect => ("error", 0),
        Move::Pop(symbol) => ("pop", symbol.0),
        Move::Skip => ("skip", 0),
        Move::ShiftError(state) => ("shift error", state.0),
    };
    json!([position, kind, operand])
}

pub(crate) fn for_workbench(document: &Document, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
    let session = Session::new(document, request, budget)?;
    let (typed, has_table) = (&session.typed, session.method.is_some());
    let steps = if has_table { session.replay(0).steps } else { &[] };
    if steps.len() > MOST_STEPS {
        let message = format!("the run has more than {MOST_STEPS} steps\nhelp: `gramlens parse` runs longer inputs");
        return Err(RequestError::Refused(message));
    }
    let word = |at: usize| json!({ "token": typed.tokens[at].symbol.0, "name": session.token_name(at), "text": typed.lexeme(at) });
    let unknown = typed.unknown.clone().map(|range| json!({ "token": -1, "name": typed.text[range], "text": null }));
    let errors: Vec<String> = match &session.recovery {
        Some(recovery) => recovery.errors.iter().map(|error| session.describe(error)).collect(),
        None => session.failure().into_iter().collect(),
    };
    let trees = (!has_table && session.is_accepted()).then(|| {
        let sketches = Vec::from_iter(session.outlines().iter().map(|outline| outline.sketch("")));
        diagram::draw_trees("", &sketches, Format::Svg).map(|svg| svg.content)
    });
    let run = json!({
        "fingerprint": fingerprint(session.grammar(), session.table),
        "entry": session.entry,
        "words": (0..typed.tokens.len()).map(word).chain(unknown).collect::<Value>(),
        "steps": steps.iter().map(step).collect::<Value>(),
        "ending": match session.run.ending {
            Ending::Accepted(_) => "accepted",
            Ending::Rejected(_) => "rejected",
            Ending::Looping(_) => "looping",
        },
        "stoppedAt": session.replay(0).failure.map(|(position, _)| position),
        "errors": errors,
        "remarks": session.remarks_before_verdict(),
        "verdict": session.verdict(),
        "trees": trees.transpose()?,
    });
    Ok(Export { succeeded: session.is_accepted(), ..Export::new(run.to_string(), Format::Json) })
}
