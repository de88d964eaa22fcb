//! Graphviz's language. Graphviz does the layout, so any size will do.

use crate::diagram::figure::{Edge, Figure, Node, Row, Shape, Stroke};
use crate::diagram::palette::Paint;

pub fn write(figure: &Figure) -> String {
    let label: String = figure.description().map(|line| escape(&line) + "\\l").collect();
    let (graph, edge) = if figure.is_forest() { ("ordering=out", ", dir=none") } else { ("rankdir=LR", "") };
    let mut dot = format!(
        "digraph gramlens {{\n  graph [{graph}, fontname=monospace, labelloc=t, labeljust=l, label=\"{label}\"];\n  \
         node [fontname=monospace, fontsize=11, shape=box, style=filled, width=0.3, height=0.3];\n  \
         edge [fontname=monospace, fontsize=11, color=\"{}\"{edge}];\n",
        Paint::Faint.hex()
    );
    dot.extend(figure.nodes.iter().map(node));
    for (index, tree) in figure.trees.iter().enumerate().filter(|(_, tree)| !tree.heading.is_empty()) {
        let keys: Vec<&str> = figure.nodes[tree.nodes.clone()].iter().map(|node| &*node.key).collect();
        let (heading, keys) = (escape(&tree.heading), keys.join("; "));
        dot += &format!("  subgraph cluster{index} {{ label=\"{heading}\"; labeljust=c; color=gray; {keys} }}\n");
    }
    dot.extend(figure.edges.iter().map(|one| self::edge(figure, one)));
    dot + "}\n"
}

/// For a quoted string, where Graphviz reads backslashes and entities.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// For an HTML-like label, where it still reads backslashes, and stumbles over a lone `]`.
fn escape_markup(text: &str) -> String {
    html_escape::encode_double_quoted_attribute(text).replace('\\', "\\\\").replace(']', "&#93;")
}

fn node(node: &Node) -> String {
    let (label, fill) = (escape(&node.label), node.fill().hex());
    let mut attributes = match node.shape {
        Shape::State => format!("margin=0.02, style=solid, label=<{}>", table(node)),
        Shape::Box if node.is_unreachable => format!("label=\"{label}\", style=dashed"),
        Shape::Box => format!("label=\"{label}\", fillcolor=\"{fill}\""),
        Shape::Pill => format!("label=\"{label}\", style=\"filled,rounded\", fillcolor=\"{fill}\""),
        Shape::Bare => format!("label=\"{label}\", shape=plaintext, style=solid, fontcolor=\"{}\"", node.frame().hex()),
    };
    attributes += if node.is_accepting { ", peripheries=2" } else { "" };
    if node.is_conflicting || node.is_focus {
        attributes += &format!(", penwidth=3, color=\"{}\"", node.frame().hex());
    }
    format!("  {} [{attributes}];\n", node.key)
}

fn table(node: &Node) -> String {
    let mut table = format!(
        "<table border=\"0\" cellspacing=\"0\" cellpadding=\"3\"><tr><td colspan=\"2\" align=\"left\" bgcolor=\"{}\">\
         <b>{}</b>  {}</td></tr>",
        node.fill().hex(),
        node.label,
        node.badges()
    );
    for rows in node.parts() {
        table += "<hr/>";
        table.extend(rows.iter().map(row));
    }
    table + "</table>"
}

fn row(row: &Row) -> String {
    let cell = |span: &str, text: &str, ink: Paint, is_bold: bool| {
        let content = match escape_markup(text) {
            blank if blank.trim().is_empty() => String::new(),
            text if is_bold => format!("<b>{text}</b>"),
            text if ink == Paint::Ink => text,
            text => format!("<font color=\"{}\">{text}</font>", ink.hex()),
        };
        format!("<td{span} align=\"left\" bgcolor=\"{}\">{content}</td>", row.part.fill().hex())
    };
    let cells = match &*row.lookaheads {
        "" => cell(" colspan=\"2\"", &row.text, row.ink(), row.is_bold),
        lookaheads => cell("", &row.text, row.ink(), row.is_bold) + &cell("", lookaheads, Paint::Accent, false),
    };
    format!("\n    <tr>{cells}</tr>")
}

fn edge(figure: &Figure, edge: &Edge) -> String {
    let mut attributes = Vec::new();
    attributes.extend((!edge.label.is_empty()).then(|| format!("label=\"{}\"", escape(&edge.label))));
    attributes.extend(match edge.stroke {
        Stroke::Plain => None,
        Stroke::Heavy => Some(format!("penwidth=2.5, weight=8, color=\"{}\"", edge.stroke.ink().hex())),
        Stroke::Dashed => Some("style=dashed".to_owned()),
    });
    let attributes = if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(", ")) };
    format!("  {} -> {}{attributes};\n", figure.nodes[edge.from].key, figure.nodes[edge.to].key)
}
