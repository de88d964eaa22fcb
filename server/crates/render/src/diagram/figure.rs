//! What a diagram shows, before it has a layout or a format.

use std::ops::Range;

use super::text;

#[derive(Debug, Default)]
pub struct Figure {
    pub title: String,
    /// Sentences under the picture: how to read it.
    pub legend: Vec<String>,
    /// Sentences under the picture and on standard error: what was left out.
    pub omissions: Vec<String>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Empty unless the figure is made of trees. Their nodes are in preorder, and their edges sorted by target.
    pub trees: Vec<Subtree>,
}

#[derive(Debug)]
pub struct Subtree {
    pub heading: String,
    pub nodes: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A heading over rows.
    State,
    Box,
    /// A box with round ends, for a token.
    Pill,
    /// Text with no frame.
    Bare,
}

#[derive(Debug)]
pub struct Node {
    /// Letters and digits only: it names the node in every format.
    pub key: String,
    pub shape: Shape,
    pub label: String,
    pub rows: Vec<Row>,
    pub is_start: bool,
    /// Has a double frame.
    pub is_accepting: bool,
    /// Has a thick frame.
    pub is_conflicting: bool,
    /// What the user asked for.
    pub is_focus: bool,
    /// Has a dashed frame.
    pub is_unreachable: bool,
}

/// The parts of a state's box, from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Kernel,
    Closure,
    Conflicts,
    /// Transitions that have no arrow.
    References,
    Remarks,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub part: Part,
    pub text: String,
    /// In a second column.
    pub lookaheads: String,
    pub is_bold: bool,
}

#[derive(Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Plain,
    /// On the way from the start to the focus.
    Heavy,
    /// Reads no symbol, or stands for several edges.
    Dashed,
}

impl Node {
    pub fn new(key: String, shape: Shape, label: &str) -> Self {
        Self {
            key,
            shape,
            label: text::visible(label),
            rows: Vec::new(),
            is_start: false,
            is_accepting: false,
            is_conflicting: false,
            is_focus: false,
            is_unreachable: false,
        }
    }

    /// The words that say what a state's frame and colour say.
    pub fn badges(&self) -> String {
        let badges = [(self.is_start, "start"), (self.is_accepting, "accept"), (self.is_conflicting, "conflict")];
        badges.iter().filter(|badge| badge.0).map(|badge| badge.1).collect::<Vec<_>>().join(", ")
    }

    pub fn parts(&self) -> impl Iterator<Item = &[Row]> {
        self.rows.chunk_by(|one, next| one.part == next.part)
    }

    /// Adds a row, or several where it is too long for one.
    pub fn add_row(&mut self, row: Row) {
        const TEXT_COLUMNS: usize = 64;
        const LOOKAHEAD_COLUMNS: usize = 44;
        let texts = text::wrap(&row.text, TEXT_COLUMNS, "    ");
        let lookaheads = text::wrap(&row.lookaheads, LOOKAHEAD_COLUMNS, " ");
        let line = |lines: &[String], index: usize| lines.get(index).cloned().unwrap_or_default();
        for index in 0..texts.len().max(lookaheads.len()) {
            self.rows.push(Row { text: line(&texts, index), lookaheads: line(&lookaheads, index), ..row });
        }
    }
}

impl Row {
    pub fn plain(part: Part, text: String) -> Self {
        Self { part, text, lookaheads: String::new(), is_bold: false }
    }
}

impl Edge {
    pub fn new(from: usize, to: usize, label: &str, stroke: Stroke) -> Self {
        Self { from, to, label: text::visible(label), stroke }
    }
}

impl Figure {
    pub fn is_forest(&self) -> bool {
        !self.trees.is_empty()
    }

    /// Changes all text that comes from the grammar.
    pub fn map_text(&mut self, mut change: impl FnMut(&str) -> String) {
        let of_nodes = self.nodes.iter_mut().flat_map(|node| {
            node.rows.iter_mut().flat_map(|row| [&mut row.text, &mut row.lookaheads]).chain([&mut node.label])
        });
        let labels = self.edges.iter_mut().map(|edge| &mut edge.label);
        let headings = self.trees.iter_mut().map(|tree| &mut tree.heading);
        for text in of_nodes.chain(labels).chain(headings).chain(&mut self.omissions).chain([&mut self.title]) {
            *text = change(text);
        }
    }

    /// The title and the caption, for a format that has one place for both.
    pub fn description(&self) -> impl Iterator<Item = String> {
        const COLUMNS: usize = 100;
        [text::visible(&self.title)].into_iter().chain(self.caption(COLUMNS)).filter(|line| !line.is_empty())
    }

    /// The lines under the picture.
    pub fn caption(&self, columns: usize) -> Vec<String> {
        self.omissions.iter().chain(&self.legend).flat_map(|sentence| text::wrap(sentence, columns, "")).collect()
    }
}
