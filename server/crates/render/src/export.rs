//! The one way to every view.

use gramlens_analysis::Budget;
use gramlens_ide::Document;

use crate::{Export, Request, RequestError, View, diagram, generate, table, trace, workbench};

pub fn export(document: &Document, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
    if let Some(reason) = document.unfit_for_analysis() {
        return Err(RequestError::Refused(reason));
    }
    if u32::try_from(request.first_state).is_err() {
        return Err(RequestError::Usage(format!("{} is too large a number for the first state", request.first_state)));
    }
    match request.view {
        View::Automaton | View::Nfa | View::Railroad | View::Rules | View::Conflict => {
            diagram::export(document, request, budget)
        }
        View::Sets | View::Table | View::States | View::Disjointness | View::Rewrite => {
            table::export(document, request, budget)
        }
        View::Parse => trace::export(document, request, budget),
        View::Sentences => generate::sentences(document, request, budget),
        View::Parser => generate::parser(document, request, budget),
        View::Report => workbench::export(document, request, budget),
        View::Run => trace::for_workbench(document, request, budget),
        View::Marking => workbench::marking(document, request, budget),
    }
}
