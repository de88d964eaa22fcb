//! A run of the grammar on one input: traces, derivations and trees.

mod abstraction;
mod derivation;
mod descent;
mod json;
mod outline;
mod recovery;
mod run;
mod session;
mod sheet;
mod steps;
mod verdict;

use gramlens_analysis::Budget;
use gramlens_grammar::Method;
use gramlens_ide::{Document, words};

use self::derivation::MOST_DERIVED_NODES;
pub(crate) use self::run::for_workbench;
use self::session::Session;
use crate::{Export, Format, Part, Request, RequestError, diagram};

/// The parse trees, or the abstract ones, or both, side by side.
fn drawing(session: &Session<'_>, request: &Request, format: Format) -> Result<Export, RequestError> {
    let outlines = session.outlines();
    let has_abstract = request.show.contains(&Part::Abstract);
    let mut sketches = Vec::new();
    for (index, outline) in outlines.iter().enumerate() {
        let heading = if outlines.len() > 1 { format!("Tree {}", index + 1) } else { String::new() };
        sketches.extend((Part::Tree.is_wanted(request) || !has_abstract).then(|| outline.sketch(&heading)));
        sketches.extend(has_abstract.then(|| outline.abstracted().sketch(&heading)));
    }
    let title = format!("Parse of {}", words::symbols(session.grammar(), &session.typed.symbols()));
    diagram::draw_trees(&title, &sketches, format)
}

/// Fails for a part that the method does not make.
fn check_parts(request: &Request) -> Result<(), RequestError> {
    let need = match request.method {
        None if request.show.contains(&Part::Steps) => {
            "the trace of steps needs a method\nhelp: choose one, such as ll1 or lalr"
        }
        method if method != Some(Method::Ll1) && request.show.contains(&Part::Descent) => {
            "the recursive-descent trace needs the method ll1"
        }
        _ => return Ok(()),
    };
    Err(RequestError::Usage(need.to_owned()))
}

pub(crate) fn export(document: &Document, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
    let method = request.method.or_else(|| request.recover.then(|| recovery::method(document)));
    let request = &Request { method, ..request.clone() };
    check_parts(request)?;
    let (session, format) = (Session::new(document, request, budget)?, request.format.unwrap_or(Format::Text));
    let is_plain =
        session.typed.lexed.is_some() && request.method.is_none() && request.show.is_empty() && format != Format::Csv;
    let request = &if is_plain { Request { show: vec![Part::Tree], ..request.clone() } } else { request.clone() };
    let most_steps = if format == Format::Json { json::MOST_STEPS } else { sheet::MOST_STEPS };
    // Nobody asked for the steps of the generator's parser.
    let trace = (request.method == session.method).then(|| session.trace(most_steps)).flatten();
    let mut notes = session.remarks(trace.as_ref());
    let export = match format {
        Format::Json => json::of(&session, trace.as_ref(), request).export(),
        Format::Svg | Format::Dot | Format::Mermaid | Format::Tikz if !session.is_accepted() => {
            return Err(RequestError::Refused(format!("there is no tree to draw\n{}", notes.join("\n"))));
        }
        Format::Svg | Format::Dot | Format::Mermaid | Format::Tikz => drawing(&session, request, format)?,
        _ => {
            let sheet = sheet::of(&session, trace.as_ref(), request);
            if format == Format::Csv && session.is_accepted() && sheet.own_table().is_none() {
                return Err(RequestError::Usage(format!(
                    "csv holds only a table, and this output has none\n\
                     help: show the steps of a method, or a derivation of up to {MOST_DERIVED_NODES} nodes"
                )));
            }
            sheet.export(format, &request.title(document))?
        }
    };
    // Text is read where it is printed, and a plain success needs no note.
    if format == Format::Text || session.is_accepted() && notes.len() == 1 {
        notes.clear();
    }
    if request.recover && !session.is_accepted() && session.recovery.is_none() {
        notes.push(
            "note: no recovery was tried, since that needs an input of tokens only, and a parser that stops".to_owned(),
        );
    }
    notes.extend(session.pointer());
    Ok(Export { notes: [export.notes, notes].concat(), succeeded: session.is_accepted(), ..export })
}
