//! A run of the grammar on one input: traces, derivations and trees.

mod abstraction;
mod derivation;
mod outline;
mod session;
mod steps;

use gramlens_analysis::Budget;
use gramlens_analysis::parse::Ending;
use gramlens_grammar::{Family, Method};
use gramlens_ide::{Document, words};
use serde::Deserialize;
use serde_json::json;

use self::derivation::{Derivation, Side};
use self::outline::Outline;
use self::session::Session;
use self::steps::Trace;
use crate::table::json::JsonDocument;
use crate::table::listing;
use crate::table::model::Sheet;
use crate::{Export, ExportError, Format, Request, diagram};

/// What grows faster than the input is given only up to these sizes.
const MOST_ROWS: usize = 2_000;
const MOST_JSON_STEPS: usize = 200_000;
const MOST_DERIVED_NODES: usize = 400;
const MOST_PRINTED_NODES: usize = 2_000;
const MOST_LISTED_TOKENS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    /// The predictive or the shift-reduce trace.
    Steps,
    Descent,
    Leftmost,
    Rightmost,
    /// The rightmost derivation with the phrases of each form.
    Phrases,
    Tree,
    Abstract,
}

impl Part {
    pub const ALL: [Part; 7] =
        [Self::Steps, Self::Descent, Self::Leftmost, Self::Rightmost, Self::Phrases, Self::Tree, Self::Abstract];

    pub const fn name(self) -> &'static str {
        ["steps", "descent", "leftmost", "rightmost", "phrases", "tree", "abstract"][self as usize]
    }
}

fn wants(request: &Request, part: Part) -> bool {
    request.show.contains(&part) || request.show.is_empty() && part != Part::Phrases
}

fn add_input(sheet: &mut Sheet, session: &Session<'_>) {
    let (grammar, typed) = (session.grammar(), &session.typed);
    let token = |position: usize| {
        let name = grammar.name(typed.tokens[position].symbol);
        typed.lexeme(grammar, position).map_or(name.to_owned(), |lexeme| format!("{name}({lexeme})"))
    };
    let mut tokens: Vec<String> = (0..typed.tokens.len().min(MOST_LISTED_TOKENS)).map(token).collect();
    tokens.extend((typed.tokens.len() > MOST_LISTED_TOKENS).then(|| format!("… ({} tokens)", typed.tokens.len())));
    tokens.extend(typed.unknown.as_ref().map(|_| "…".to_owned()));
    let tokens = if tokens.is_empty() { words::EMPTY.to_owned() } else { tokens.join(" ") };
    sheet.paragraph(format!("Input for {}, read as: {tokens}", grammar.name(grammar.starts()[session.entry])));
}

fn add_traces(sheet: &mut Sheet, session: &Session<'_>, trace: &Trace, request: &Request) {
    let Some(method) = session.method else { return };
    if wants(request, Part::Steps) {
        sheet.heading(format!("{} trace, {method}", if method.is_lr() { "Shift-reduce" } else { "Predictive" }));
        sheet.table(trace.table());
    }
    if wants(request, Part::Descent) && method == Method::Ll1 {
        sheet.heading("Recursive-descent trace");
        match trace.left_out {
            0 => sheet.lines(session.replay(MOST_ROWS).descent().join("\n")),
            _ => sheet.paragraph(format!("Left out: the run has more than {MOST_ROWS} steps.")),
        }
    }
}

fn add_trees(sheet: &mut Sheet, outlines: &[Outline<'_>], request: &Request) {
    let with_phrases = wants(request, Part::Phrases);
    let rightmost = if with_phrases { Part::Phrases } else { Part::Rightmost };
    let parts = [
        (Part::Leftmost, "Leftmost derivation", MOST_DERIVED_NODES),
        (rightmost, "Rightmost derivation", MOST_DERIVED_NODES),
        (Part::Tree, "Parse tree", MOST_PRINTED_NODES),
        (Part::Abstract, "Abstract tree", MOST_PRINTED_NODES),
    ];
    for (part, title, most) in parts.into_iter().filter(|&(part, ..)| wants(request, part)) {
        for (index, outline) in outlines.iter().enumerate() {
            sheet.heading(if outlines.len() > 1 { format!("{title} {}", index + 1) } else { title.to_owned() });
            match part {
                _ if outline.entries.len() > most => {
                    sheet.paragraph(format!("Left out: the tree has more than {most} nodes. The JSON has the tree."));
                }
                Part::Leftmost => sheet.table(Derivation::new(outline, Side::Left).table(false)),
                Part::Tree => sheet.lines(outline.lines()),
                Part::Abstract => sheet.lines(outline.abstracted().lines()),
                _ => sheet.table(Derivation::new(outline, Side::Right).table(with_phrases)),
            }
        }
    }
}

fn sheet(session: &Session<'_>, trace: Option<&Trace>, request: &Request) -> Sheet {
    let mut sheet = Sheet::default();
    let used = session.run.steps.iter().filter_map(|step| step.action.production());
    match session.method {
        _ if !request.show.is_empty() => {}
        Some(_) => listing::add_grammar_with(&mut sheet, session.facts, used),
        None => listing::add_written_grammar(&mut sheet, &session.document.view(Family::Ll).facts),
    }
    add_input(&mut sheet, session);
    trace.into_iter().for_each(|trace| add_traces(&mut sheet, session, trace, request));
    add_trees(&mut sheet, &session.outlines(), request);
    session.remarks(trace).into_iter().for_each(|remark| sheet.paragraph(remark));
    sheet
}

fn error_json(session: &Session<'_>) -> Option<serde_json::Value> {
    let (position, grammar) = (session.failed_at()?, session.grammar());
    let expected = match &session.run.ending {
        Ending::Rejected(rejection) => rejection.expected.iter().map(|&token| grammar.name(token)).collect(),
        Ending::Accepted(_) | Ending::Looping(_) => Vec::new(),
    };
    let (place, message) = (session.place(position), session.failure());
    Some(
        json!({ "token": position, "line": place.line, "column": place.column, "expected": expected, "message": message }),
    )
}

fn json(session: &Session<'_>, trace: Option<&Trace>, request: &Request) -> JsonDocument {
    let (grammar, outlines) = (session.grammar(), session.outlines());
    let tree = |outline: Option<&Outline<'_>>| outline.map_or("null".to_owned(), Outline::json);
    let up_to = |most: usize| outlines.first().filter(|outline| outline.entries.len() <= most);
    let mut document = JsonDocument::new();
    document
        .field("method", session.method.map_or("earley", Method::name))
        .field("start", grammar.name(grammar.starts()[session.entry]))
        .field("tokens", session.typed.tokens.iter().map(|token| grammar.name(token.symbol)).collect::<Vec<_>>())
        .field("accepted", session.is_accepted())
        .field("error", error_json(session))
        .list("steps", trace.iter().flat_map(|trace| &trace.rows))
        .field("steps_left_out", trace.map_or(0, |trace| trace.left_out))
        .raw("tree", &tree(outlines.first()))
        .raw("second_tree", &tree(outlines.get(1)))
        .raw("abstract_tree", &tree(up_to(MOST_JSON_STEPS).map(Outline::abstracted).as_ref()));
    if let Some(outline) = up_to(MOST_DERIVED_NODES) {
        document.list("leftmost", Derivation::new(outline, Side::Left).json(false));
        document.list("rightmost", Derivation::new(outline, Side::Right).json(wants(request, Part::Phrases)));
    }
    document
}

/// The parse trees, or the abstract ones, or both, side by side.
fn drawing(session: &Session<'_>, request: &Request, format: Format) -> Result<Export, ExportError> {
    let outlines = session.outlines();
    let has_abstract = request.show.contains(&Part::Abstract);
    let mut sketches = Vec::new();
    for (index, outline) in outlines.iter().enumerate() {
        let heading = if outlines.len() > 1 { format!("Tree {}", index + 1) } else { String::new() };
        sketches.extend((wants(request, Part::Tree) || !has_abstract).then(|| outline.sketch(&heading)));
        sketches.extend(has_abstract.then(|| outline.abstracted().sketch(&heading)));
    }
    diagram::draw_trees(
        &format!("Parse of {}", words::symbols(session.grammar(), &session.typed.symbols())),
        &sketches,
        format,
    )
}

/// Fails for a part that the method does not make.
fn check_parts(request: &Request) -> Result<(), ExportError> {
    let need = match request.method {
        None if request.show.contains(&Part::Steps) => "the trace of steps needs a method, such as ll1 or lalr",
        method if method != Some(Method::Ll1) && request.show.contains(&Part::Descent) => {
            "the recursive-descent trace needs the method ll1"
        }
        _ => return Ok(()),
    };
    Err(ExportError::Usage(need.to_owned()))
}

pub(crate) fn export(document: &Document, request: &Request, budget: &Budget) -> Result<Export, ExportError> {
    check_parts(request)?;
    let (session, format) = (Session::new(document, request, budget)?, request.format.unwrap_or(Format::Text));
    let trace = session.trace(if format == Format::Json { MOST_JSON_STEPS } else { MOST_ROWS });
    let mut notes = session.remarks(trace.as_ref());
    let export = match format {
        Format::Json => json(&session, trace.as_ref(), request).export(),
        Format::Svg | Format::Dot | Format::Mermaid | Format::Tikz if !session.is_accepted() => {
            return Err(ExportError::Refused(format!("there is no tree to draw\n{}", notes.join("\n"))));
        }
        Format::Svg | Format::Dot | Format::Mermaid | Format::Tikz => drawing(&session, request, format)?,
        _ => sheet(&session, trace.as_ref(), request).export(format, &request.title(document))?,
    };
    // Text is read where it is printed, and a plain success needs no note.
    if format == Format::Text || session.is_accepted() && notes.len() == 1 {
        notes.clear();
    }
    notes.extend(session.pointer());
    Ok(Export { notes: [export.notes, notes].concat(), succeeded: session.is_accepted(), ..export })
}
