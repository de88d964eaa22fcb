//! The two trees of an example, drawn in characters.

use gramlens_analysis::explain::{Clash, Readings};
use gramlens_grammar::Grammar;
use unicode_width::UnicodeWidthStr;

use super::readings::{choice_label, padded};
use crate::words::{DOT, EMPTY};

/// Wider trees are drawn one under the other.
const WIDEST: usize = 110;
const GAP: usize = 6;
const MOST_LINES: usize = 60;

pub(super) fn trees(grammar: &Grammar, readings: &Readings, clash: &Clash) -> String {
    let [left, right] = [0, 1].map(|side| {
        let mut lines = vec![format!("{}:", choice_label(clash, side))];
        lines.extend(tree(grammar, readings, side));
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

fn tree(grammar: &Grammar, readings: &Readings, side: usize) -> Vec<String> {
    let (tree, leaves) = (&readings.trees[side], readings.leaf_ranges(side));
    let name = |node: usize| grammar.name(tree.nodes()[node].symbol);
    let leaf = |node: usize| match leaves[node].start {
        start if start + 1 == readings.point => format!("{} {DOT}", name(node)),
        0 if readings.point == 0 => format!("{DOT} {}", name(node)),
        _ => name(node).to_owned(),
    };
    let rows_under = |node: usize| {
        let mut rows = Vec::new();
        for child in tree.children(node) {
            match (tree.nodes()[child].production, rows.last_mut()) {
                (Some(_), _) => rows.push(Row::Node(child)),
                (None, Some(Row::Leaves(run))) => run.push(child),
                (None, _) => rows.push(Row::Leaves(vec![child])),
            }
        }
        rows
    };
    let joined = |run: &[usize]| run.iter().map(|&node| leaf(node)).collect::<Vec<_>>().join(" ");
    let (mut lines, mut pending) = (Vec::new(), vec![(Row::Node(0), String::new(), String::new())]);
    while let Some((mut row, mut line, indent)) = pending.pop().filter(|_| lines.len() < MOST_LINES) {
        while let Row::Node(node) = row {
            line += name(node);
            let mut rows = rows_under(node);
            if rows.len() > 1 {
                for (index, row) in rows.into_iter().rev().enumerate() {
                    let (branch, stem) = if index == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                    pending.push((row, format!("{indent}{branch}"), format!("{indent}{stem}")));
                }
                break;
            }
            line += " → ";
            let Some(only) = rows.pop() else {
                line += EMPTY;
                break;
            };
            row = only;
        }
        if let Row::Leaves(run) = &row {
            line += &joined(run);
        }
        lines.push(line);
    }
    lines.extend((!pending.is_empty()).then(|| "…".to_owned()));
    lines
}
