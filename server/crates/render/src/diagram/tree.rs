//! Parse trees, alone or side by side.

use gramlens_analysis::Tree;
use gramlens_grammar::limits::Limit;
use gramlens_grammar::{Grammar, SymbolKind};
use gramlens_ide::words;

use super::figure::{Edge, Figure, Node, Shape, Stroke, Subtree};
use super::text;
use crate::RequestError;

const TREE_NODES: Limit = Limit { what: "nodes in a drawn tree", most: 20_000 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeNodeKind {
    Rule,
    Token,
    /// The ε under a rule that derives nothing.
    Empty,
    /// The place of a conflict.
    Dot,
}

/// How a node stands out in the picture of a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emphasis {
    /// The choice shifts, reduces or predicts it.
    Chosen,
    /// The other tree has no such node.
    Differs,
}

#[derive(Clone, Debug)]
pub struct TreeNode {
    pub label: String,
    /// The root's is 0.
    pub depth: usize,
    pub kind: TreeNodeKind,
    pub emphasis: Option<Emphasis>,
}

impl TreeNode {
    pub fn new(label: impl Into<String>, depth: usize, kind: TreeNodeKind) -> Self {
        Self { label: label.into(), depth, kind, emphasis: None }
    }
}

/// A tree as it is to be drawn.
#[derive(Debug)]
pub struct TreeSketch {
    pub heading: String,
    /// In preorder.
    pub nodes: Vec<TreeNode>,
}

/// Each drawn node, with its index in the tree unless it is an ε.
pub fn sketched(grammar: &Grammar, tree: &Tree) -> Vec<(Option<usize>, TreeNode)> {
    let (mut nodes, mut ends) = (Vec::new(), Vec::new());
    for (index, node) in tree.nodes().iter().enumerate() {
        while ends.pop_if(|end| *end <= index).is_some() {}
        let kind = if grammar.is_terminal(node.symbol) { TreeNodeKind::Token } else { TreeNodeKind::Rule };
        if grammar.kind(node.symbol) != SymbolKind::Selector {
            nodes.push((Some(index), TreeNode::new(grammar.name(node.symbol), ends.len(), kind)));
        }
        ends.push(tree.end_of(index));
        if node.production.is_some_and(|production| grammar.rhs(production).is_empty()) {
            nodes.push((None, TreeNode::new(words::EMPTY, ends.len(), TreeNodeKind::Empty)));
        }
    }
    nodes
}

pub fn figure(title: &str, trees: &[TreeSketch]) -> Result<Figure, RequestError> {
    TREE_NODES.check(trees.iter().map(|tree| tree.nodes.len()).sum())?;
    let mut figure = Figure { title: title.to_owned(), ..Figure::default() };
    for tree in trees.iter().filter(|tree| !tree.nodes.is_empty()) {
        let (first, mut ancestors) = (figure.nodes.len(), Vec::new());
        for (index, node) in (first..).zip(&tree.nodes) {
            ancestors.truncate(node.depth);
            let stroke = |parent: usize| tree.nodes[parent - first].emphasis.map_or(Stroke::Plain, |_| Stroke::Heavy);
            figure.edges.extend(ancestors.last().map(|&parent| Edge::new(parent, index, "", stroke(parent))));
            ancestors.push(index);
            let shape = match node.kind {
                TreeNodeKind::Rule => Shape::Box,
                TreeNodeKind::Token => Shape::Pill,
                TreeNodeKind::Empty | TreeNodeKind::Dot => Shape::Bare,
            };
            figure.nodes.push(Node {
                is_conflicting: node.emphasis == Some(Emphasis::Chosen) || node.kind == TreeNodeKind::Dot,
                is_focus: node.emphasis == Some(Emphasis::Differs),
                ..Node::new(format!("n{index}"), shape, &node.label)
            });
        }
        figure.trees.push(Subtree { heading: text::visible(&tree.heading), nodes: first..figure.nodes.len() });
    }
    Ok(figure)
}
