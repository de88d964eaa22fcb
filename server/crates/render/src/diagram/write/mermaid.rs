//! A Mermaid flowchart, which GitHub, GitLab and many note programs draw.

use crate::diagram::figure::{Edge, Figure, Node, Part, Shape, Stroke};

/// What Mermaid draws unless its host has raised `maxTextSize` and `maxEdges`.
const MOST_CHARACTERS: usize = 50_000;
const MOST_EDGES: usize = 500;
const CLASSES: &str = concat!(
    "  classDef default font-family:monospace\n",
    "  classDef state text-align:left\n",
    "  classDef bare fill:none,stroke:none\n",
);

pub fn write(figure: &Figure) -> String {
    let direction = if figure.is_forest() { "TB" } else { "LR" };
    let mut chart = format!("---\nconfig:\n  flowchart:\n    wrappingWidth: 900\n---\nflowchart {direction}\n");
    // Mermaid looks for its `%%{ }%%` directives in comments too.
    chart.extend(figure.description().map(|line| format!("  %% {}\n", line.replace('%', "#37;"))));
    chart.extend(figure.nodes.iter().map(node));
    for (index, tree) in figure.trees.iter().enumerate().rev().filter(|(_, tree)| !tree.heading.is_empty()) {
        let keys: String = figure.nodes[tree.nodes.clone()].iter().map(|node| format!("    {}\n", node.key)).collect();
        chart += &format!("  subgraph tree{index}[\"{}\"]\n    direction TB\n{keys}  end\n", escape(&tree.heading));
    }
    chart.extend(figure.edges.iter().map(|one| edge(figure, one)));
    for node in figure.nodes.iter().filter(|node| node.is_conflicting || node.is_focus) {
        chart += &format!("  style {} stroke:{},stroke-width:3px\n", node.key, node.frame().hex());
    }
    for node in figure.nodes.iter().filter(|node| node.is_unreachable) {
        chart += &format!("  style {} stroke-dasharray:5 3\n", node.key);
    }
    chart + CLASSES
}

pub fn size_warning(figure: &Figure, chart: &str) -> Option<String> {
    (chart.len() > MOST_CHARACTERS || figure.edges.len() > MOST_EDGES).then(|| {
        format!(
            "Mermaid draws at most {MOST_CHARACTERS} characters and {MOST_EDGES} edges \
             unless maxTextSize and maxEdges are raised; this chart has more."
        )
    })
}

/// A label is read as HTML, as Markdown and for formulas and icons, so all punctuation becomes an entity.
fn escape(text: &str) -> String {
    let escaped = |c: char| if c.is_ascii_punctuation() { format!("#{};", c as u32) } else { c.to_string() };
    let escaped: String = text.chars().map(escaped).collect();
    // A line with `direction` and a side is a statement even inside quotes.
    let escaped = escaped.replace("direction", "#100;irection");
    // Formulas and icons are looked for once the entities are undone, so an empty element must break them.
    let escaped = escaped.replace("#36;#36;", "#36;<i></i>#36;<i></i>").replace("#58;fa#45;", "#58;<i></i>fa#45;");
    if escaped.trim().is_empty() { "#160;".to_owned() } else { escaped }
}

fn node(node: &Node) -> String {
    let label = if node.shape == Shape::State { state_label(node) } else { escape(&node.label) };
    let (open, close) = match node.shape {
        _ if node.is_accepting => ("[[", "]]"),
        Shape::Pill => ("([", "])"),
        Shape::State | Shape::Box | Shape::Bare => ("[", "]"),
    };
    let class = match node.shape {
        Shape::State => ":::state",
        Shape::Bare => ":::bare",
        Shape::Box | Shape::Pill => "",
    };
    format!("  {}{open}\"{label}\"{close}{class}\n", node.key)
}

fn state_label(node: &Node) -> String {
    let mut label = format!("<b>{}</b> {}", node.label, node.badges());
    for rows in node.parts() {
        let lines = rows.iter().map(|row| match escape(format!("{}  {}", row.text, row.lookaheads).trim()) {
            line if row.is_bold => format!("<b>{line}</b>"),
            line if row.part == Part::Closure => format!("<i>{line}</i>"),
            line => line,
        });
        label += &format!("<hr>{}", lines.collect::<Vec<_>>().join("<br>"));
    }
    label
}

fn edge(figure: &Figure, edge: &Edge) -> String {
    let line = match edge.stroke {
        _ if figure.is_forest() => "---",
        Stroke::Plain => "-->",
        Stroke::Heavy => "==>",
        Stroke::Dashed => "-.->",
    };
    let label = if edge.label.is_empty() { String::new() } else { format!("|\"{}\"|", escape(&edge.label)) };
    format!("  {} {line}{label} {}\n", figure.nodes[edge.from].key, figure.nodes[edge.to].key)
}
