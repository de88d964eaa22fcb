//! The two trees of a counterexample, drawn in characters.

use std::ops::Range;

use gramlens_analysis::Tree;
use gramlens_analysis::explain::{ConflictPair, Derivations};
use gramlens_grammar::Grammar;
use unicode_width::UnicodeWidthStr;

use super::derivations::{choice_label, padded};
use crate::words::{DOT, EMPTY};

/// Wider trees are drawn one under the other.
const WIDEST: usize = 110;
const GAP: usize = 6;
const MOST_LINES: usize = 60;

pub(crate) fn trees(grammar: &Grammar, derivations: &Derivations, conflict: &ConflictPair) -> String {
    let [left, right] = [0, 1].map(|side| {
        let mut lines = vec![format!("{}:", choice_label(conflict, side))];
        let (tree, leaves) = (&derivations.trees[side], derivations.leaf_ranges(side));
        lines.extend(Drawing { grammar, tree, leaves, point: derivations.point }.lines());
        lines
    });
    let widest = |lines: &[String]| lines.iter().map(|line| line.width()).max().unwrap_or(0);
    let column = widest(&left) + GAP;
    if column + widest(&right) > WIDEST {
        return format!("{}\n\n{}", left.join("\n"), right.join("\n"));
    }
    let cell = |lines: &[String], row: usize| lines.get(row).cloned().unwrap_or_default();
    let row = |row| (padded(&cell(&left, row), column) + &cell(&right, row)).trim_end().to_owned();
    (0..left.len().max(right.len())).map(row).collect::<Vec<_>>().join("\n")
}

/// A line of a drawing: a node with the chain of only children under it, or neighbouring leaves.
enum Row {
    Node(usize),
    Leaves(Vec<usize>),
}

struct Drawing<'a> {
    grammar: &'a Grammar,
    tree: &'a Tree,
    /// By node.
    leaves: Vec<Range<usize>>,
    point: usize,
}

impl Drawing<'_> {
    fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        // Each row, with what stands before it and what stands before the rows under it.
        let mut pending = vec![(Row::Node(0), String::new(), String::new())];
        while let Some((row, lead, indent)) = pending.pop() {
            if lines.len() == MOST_LINES {
                lines.push("…".to_owned());
                break;
            }
            let (text, branches) = self.line(row);
            lines.push(lead + &text);
            for (index, row) in branches.into_iter().rev().enumerate() {
                let (branch, stem) = if index == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                pending.push((row, format!("{indent}{branch}"), format!("{indent}{stem}")));
            }
        }
        lines
    }

    /// The text of a row, and the rows that branch off under it.
    fn line(&self, mut row: Row) -> (String, Vec<Row>) {
        let (mut chain, mut branches) = (Vec::new(), Vec::new());
        while let Row::Node(node) = row {
            chain.push(self.name(node).to_owned());
            match <[Row; 1]>::try_from(self.rows_under(node)) {
                Ok([only]) => row = only,
                Err(rows) => {
                    chain.extend(rows.is_empty().then(|| EMPTY.to_owned()));
                    branches = rows;
                    break;
                }
            }
        }
        if let Row::Leaves(run) = row {
            chain.push(run.into_iter().map(|node| self.leaf(node)).collect::<Vec<_>>().join(" "));
        }
        (chain.join(" → "), branches)
    }

    fn rows_under(&self, node: usize) -> Vec<Row> {
        let mut rows = Vec::new();
        for child in self.tree.children(node) {
            match (self.tree.nodes()[child].production, rows.last_mut()) {
                (Some(_), _) => rows.push(Row::Node(child)),
                (None, Some(Row::Leaves(run))) => run.push(child),
                (None, _) => rows.push(Row::Leaves(vec![child])),
            }
        }
        rows
    }

    fn name(&self, node: usize) -> &str {
        self.grammar.name(self.tree.nodes()[node].symbol)
    }

    /// With the dot, if the point of decision is next to it.
    fn leaf(&self, node: usize) -> String {
        match self.leaves[node].start {
            start if start + 1 == self.point => format!("{} {DOT}", self.name(node)),
            0 if self.point == 0 => format!("{DOT} {}", self.name(node)),
            _ => self.name(node).to_owned(),
        }
    }
}
