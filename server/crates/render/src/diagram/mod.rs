//! Diagrams. A view makes a [`Figure`]; DOT and Mermaid are written from that, SVG and TikZ from its [`Scene`].

mod automaton;
mod figure;
mod focus;
mod layout;
mod nfa;
mod palette;
mod rules;
mod scene;
mod subject;
mod text;
mod tree;
mod write;

use gramlens_analysis::Budget;
use gramlens_grammar::limits::Limit;
use gramlens_ide::Document;

use self::figure::Figure;
use self::scene::Scene;
pub use self::tree::{TreeNode, TreeNodeKind, TreeSketch};
use crate::{Export, ExportError, Format, Request, View};

impl From<Limit> for ExportError {
    fn from(limit: Limit) -> Self {
        Self::Refused(format!("limit-exceeded: the result is past {limit}"))
    }
}

pub(crate) fn export(document: &Document, request: &Request, budget: &Budget) -> Result<Export, ExportError> {
    let format = request.format.unwrap_or(Format::Svg);
    let figure = match request.view {
        View::Nfa => nfa::figure(document, request, format, budget)?,
        View::Rules => rules::figure(document, request, format)?,
        _ => {
            let table = subject::lr_table(document, subject::lr_method(document, request)?, budget)?;
            automaton::figure(document, table, request, format)?
        }
    };
    draw(&figure, format)
}

/// Several trees stand side by side.
pub fn draw_trees(title: &str, trees: &[TreeSketch], format: Format) -> Result<Export, ExportError> {
    draw(&tree::figure(title, trees)?, format)
}

fn draw(figure: &Figure, format: Format) -> Result<Export, ExportError> {
    let mut notes = figure.omissions.clone();
    let content = match format {
        Format::Svg => write::svg::write(&Scene::new(figure)?),
        Format::Tikz => write::tikz::write(&Scene::new(figure)?)?,
        Format::Dot => write::dot::write(figure),
        Format::Mermaid => {
            let chart = write::mermaid::write(figure);
            notes.extend(write::mermaid::size_warning(figure, &chart));
            chart
        }
        other => {
            return Err(ExportError::Usage(format!("a diagram is svg, dot, mermaid or tikz, not {}", other.name())));
        }
    };
    Ok(Export { notes, ..Export::new(content, format) })
}
