//! A run for people to read: the input, the traces, the derivations, the trees and the verdict.

use gramlens_grammar::{Family, Method};
use gramlens_ide::{lexing, words};

use super::derivation::{Derivation, MOST_DERIVED_NODES, Phrases, Side};
use super::outline::Outline;
use super::session::Session;
use super::steps::Trace;
use super::{Part, descent};
use crate::Request;
use crate::table::listing;
use crate::table::model::{Sheet, Table};

/// A longer trace loses its middle.
pub(super) const MOST_STEPS: usize = 2_000;
const MOST_PRINTED_NODES: usize = 2_000;
/// The tree of source text may have more nodes, as long as their depths add up to no more.
const MOST_INDENTS: usize = 2_000_000;
const MOST_LISTED_TOKENS: usize = 200;

fn add_input(sheet: &mut Sheet, session: &Session<'_>) {
    let (grammar, typed) = (session.grammar(), &session.typed);
    let token = |position: usize| {
        let name = session.token_name(position);
        typed.lexeme(position).map_or(name.to_owned(), |lexeme| format!("{name}({})", lexeme.replace('\n', "\\n")))
    };
    let mut tokens: Vec<String> = (0..typed.tokens.len().min(MOST_LISTED_TOKENS)).map(token).collect();
    tokens.extend((typed.tokens.len() > MOST_LISTED_TOKENS).then(|| format!("… ({} tokens)", typed.tokens.len())));
    tokens.extend(typed.unknown.as_ref().map(|_| "…".to_owned()));
    let tokens = if tokens.is_empty() { words::EMPTY.to_owned() } else { tokens.join(" ") };
    let lexer = typed.lexed.as_ref().and_then(|_| lexing::lexer_name(session.document));
    let by = lexer.map(|name| format!(" by {name}")).unwrap_or_default();
    sheet.paragraph(format!("Input for {}, read{by} as: {tokens}", grammar.name(grammar.starts()[session.entry])));
}

fn add_traces(sheet: &mut Sheet, session: &Session<'_>, trace: &Trace, request: &Request) {
    let Some(method) = session.method else { return };
    if Part::Steps.is_wanted(request) {
        sheet.heading(format!("{} trace, {method}", if method.is_lr() { "Shift-reduce" } else { "Predictive" }));
        sheet.table(trace.table());
    }
    if Part::Descent.is_wanted(request) && method == Method::Ll1 && session.recovery.is_none() {
        sheet.heading("Recursive-descent trace");
        match trace.left_out {
            0 => sheet.lines(descent::lines(&session.replay(MOST_STEPS)).join("\n")),
            _ => sheet.paragraph(format!("Left out: the run has more than {MOST_STEPS} steps.")),
        }
    }
}

fn add_trees(sheet: &mut Sheet, outlines: &[Outline<'_>], request: &Request, is_source_text: bool) {
    let with_phrases = Part::Phrases.is_wanted(request);
    let rightmost = if with_phrases { Part::Phrases } else { Part::Rightmost };
    let parts = [
        (Part::Leftmost, "Leftmost derivation", MOST_DERIVED_NODES),
        (rightmost, "Rightmost derivation", MOST_DERIVED_NODES),
        (Part::Tree, "Parse tree", MOST_PRINTED_NODES),
        (Part::Abstract, "Abstract tree", MOST_PRINTED_NODES),
    ];
    for (part, title, most) in parts.into_iter().filter(|&(part, ..)| part.is_wanted(request)) {
        for (index, outline) in outlines.iter().enumerate() {
            let side = match part {
                Part::Tree | Part::Abstract => None,
                _ => Some(if part == Part::Leftmost { Side::Left } else { Side::Right })
                    .filter(|_| outline.entries.len() <= most),
            };
            let title = match side.filter(|&side| !Derivation::new(outline, side).is_strict()) {
                Some(Side::Left) => "Derivation from the left, past the nonterminals that stay",
                Some(Side::Right) => "Derivation from the right, past the nonterminals that stay",
                None => title,
            };
            sheet.heading(if outlines.len() > 1 { format!("{title} {}", index + 1) } else { title.to_owned() });
            match part {
                Part::Tree
                    if is_source_text
                        && outline.entries.iter().map(|it| it.depth + 1).sum::<usize>() <= MOST_INDENTS =>
                {
                    sheet.lines(outline.lines())
                }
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

fn add_phrases(sheet: &mut Sheet, outlines: &[Outline<'_>]) {
    for (index, outline) in outlines.iter().enumerate().filter(|(_, it)| it.entries.len() <= MOST_DERIVED_NODES) {
        let Phrases { all, simple, is_right_sentential } = Derivation::new(outline, Side::Right).phrases_of_input();
        let of_tree = if outlines.len() > 1 { format!(", by tree {}", index + 1) } else { String::new() };
        sheet.heading(format!("Phrases of the input{of_tree}"));
        let Some(handle) = simple.first() else {
            return sheet.paragraph("The start symbol alone has no phrase, and no handle.");
        };
        let mut table = Table::new("phrases", ["Phrases", "Simple phrases", "Handle"]);
        table.push([all.join("\n").into(), simple.join("\n").into(), handle.into()]);
        sheet.table(table);
        if !is_right_sentential {
            sheet.paragraph(
                "No rightmost derivation leads to this form, so its leftmost simple phrase is given as its handle.",
            );
        }
    }
}

pub(super) fn of(session: &Session<'_>, trace: Option<&Trace>, request: &Request) -> Sheet {
    let mut sheet = Sheet::default();
    let used = session.replay(MOST_STEPS).steps.iter().filter_map(|step| step.action.production());
    match session.method {
        _ if !request.show.is_empty() => {}
        Some(_) => listing::add_grammar_with(&mut sheet, session.facts, used),
        None => listing::add_written_grammar(&mut sheet, &session.document.view(Family::Ll).facts),
    }
    add_input(&mut sheet, session);
    if let Some(trace) = trace {
        add_traces(&mut sheet, session, trace, request);
    }
    let outlines = session.outlines();
    add_trees(&mut sheet, &outlines, request, session.typed.lexed.is_some());
    if session.is_form() && (request.show.is_empty() || Part::Phrases.is_wanted(request)) {
        add_phrases(&mut sheet, &outlines);
    }
    session.remarks(trace).into_iter().for_each(|remark| sheet.paragraph(remark));
    sheet
}
