//! Diagrams. A view makes a [`Figure`]; DOT and Mermaid are written from that, SVG and TikZ from its [`Scene`].

mod automaton;
mod conflict;
mod figure;
mod focus;
mod layout;
mod nfa;
mod palette;
pub(crate) mod railroad;
mod rules;
mod scene;
mod text;
mod tree;
mod uses;
mod write;

use gramlens_analysis::Budget;
use gramlens_analysis::lr::LrTable;
use gramlens_grammar::Grammar;
use gramlens_ide::Document;

pub(crate) use self::conflict::Readings;
use self::figure::Figure;
use self::scene::Scene;
pub(crate) use self::tree::{TreeNode, TreeNodeKind, TreeSketch};
use crate::{Export, Format, Request, RequestError, View, subject};

pub(crate) fn export(document: &Document, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
    let format = request.format.unwrap_or(Format::Svg);
    if matches!(request.view, View::Railroad | View::Rules) && (request.state.is_some() || request.conflict.is_some()) {
        return Err(RequestError::Usage(
            "this view has no states and no conflicts\nhelp: name a rule instead".to_owned(),
        ));
    }
    let figure = match request.view {
        View::Nfa => nfa::figure(document, request, format, budget)?,
        View::Rules => rules::figure(document, request, format)?,
        View::Railroad => return railroad::export(document, request, format),
        View::Conflict => conflict::figure(document, request, budget)?,
        _ => {
            let table = subject::lr_table(document, subject::lr_method(document, request)?, budget)?;
            automaton::figure(document, table, request, format, budget)?
        }
    };
    draw(figure, format)
}

/// The whole automaton for a page. That can pan and zoom, so it may be larger than on a slide.
pub(crate) fn automaton_svg(table: &LrTable) -> Option<String> {
    const MOST_STATES: usize = 100;
    const MOST_DRAWN_ITEMS: usize = 2_000;
    let is_small = table.state_count() <= MOST_STATES && automaton::has_at_most_items(table, MOST_DRAWN_ITEMS);
    let mut figure = is_small.then(|| automaton::whole(table, 0))?;
    automaton::thin_out(&mut figure);
    draw(figure, Format::Svg).ok().map(|svg| svg.content)
}

/// One of a conflict's two trees, for a page.
pub(crate) fn reading_svg(grammar: &Grammar, readings: &Readings, side: usize) -> Option<String> {
    let sketch = TreeSketch { heading: String::new(), nodes: readings.nodes(grammar, side) };
    draw_trees("", &[sketch], Format::Svg).ok().map(|svg| svg.content)
}

/// Several trees stand side by side.
pub(crate) fn draw_trees(title: &str, trees: &[TreeSketch], format: Format) -> Result<Export, RequestError> {
    draw(tree::figure(title, trees)?, format)
}

fn draw(mut figure: Figure, format: Format) -> Result<Export, RequestError> {
    let mut notes = figure.omissions.clone();
    let content = match format {
        Format::Svg => write::svg::write(&Scene::new(&figure)?),
        Format::Tikz => {
            notes.extend(write::tikz::replace_missing_glyphs(&mut figure));
            write::tikz::write(&Scene::new(&figure)?)?
        }
        Format::Dot => write::dot::write(&figure),
        Format::Mermaid => {
            let chart = write::mermaid::write(&figure);
            notes.extend(write::mermaid::size_warning(&figure, &chart));
            chart
        }
        other => {
            return Err(RequestError::Usage(format!(
                "a diagram cannot be written as `{}`\nhelp: use svg, dot, mermaid or tikz",
                other.name()
            )));
        }
    };
    Ok(Export { notes, ..Export::new(content, format) })
}
