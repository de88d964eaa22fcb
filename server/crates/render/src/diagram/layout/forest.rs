//! Trees side by side. Every subtree has a column of its own, and the leaves of all trees stand on one line,
//! so that they read as the sentence.

use super::{Layout, Point, Rect, Route, Size};
use crate::diagram::figure::{Figure, Shape};

const LEVEL: f64 = 54.0;
const SIBLING_GAP: f64 = 12.0;
const TREE_GAP: f64 = 56.0;

/// `headings` has the size of each tree's heading.
pub fn arrange(figure: &Figure, sizes: &[Size], headings: &[Size]) -> Layout {
    let count = sizes.len();
    let (mut children, mut depths) = (vec![Vec::new(); count], vec![0usize; count]);
    let mut is_root = vec![true; count];
    for edge in &figure.edges {
        children[edge.from].push(edge.to);
        depths[edge.to] = depths[edge.from] + 1;
        is_root[edge.to] = false;
    }
    let columns = Columns::new(&children, sizes);

    // From the roots down, each subtree gets the left edge of its column.
    let (mut lefts, mut layout, mut left) = (vec![0.0; count], Layout::default(), 0.0);
    for (tree, &heading) in figure.trees.iter().zip(headings) {
        let roots: Vec<usize> = tree.nodes.clone().filter(|&node| is_root[node]).collect();
        let width = columns.sum(&roots).max(heading.width);
        columns.share(&roots, left, width, &mut lefts);
        let centre = Point { x: left + width / 2.0, y: -LEVEL / 2.0 - heading.height / 2.0 };
        layout.headings.push(Rect::around(centre, heading));
        left += width + TREE_GAP;
    }
    for node in 0..count {
        columns.share(&children[node], lefts[node], columns.widths[node], &mut lefts);
    }

    // From the leaves up, each node goes above the middle of its children, as far as its column allows.
    let level = |depth: usize| depth as f64 * LEVEL;
    let floor = level(depths.iter().copied().max().unwrap_or(0));
    layout.nodes = vec![Rect::default(); count];
    for node in (0..count).rev() {
        let (half, below) = (sizes[node].width / 2.0, |child: &usize| layout.nodes[*child].centre().x);
        let (least, most) = (lefts[node] + half, lefts[node] + columns.widths[node] - half);
        let ends = children[node].first().map(below).zip(children[node].last().map(below));
        let x = ends.map_or((least + most) / 2.0, |(first, last)| ((first + last) / 2.0).max(least).min(most));
        let is_epsilon = figure.nodes[node].shape == Shape::Bare && !figure.nodes[node].is_conflicting;
        let y = if children[node].is_empty() && !is_epsilon { floor } else { level(depths[node]) };
        layout.nodes[node] = Rect::around(Point { x, y }, sizes[node]);
    }
    for edge in &figure.edges {
        layout.routes.push(branch(layout.nodes[edge.from], layout.nodes[edge.to], level(depths[edge.to])));
    }
    layout
}

/// Slants to the child's own level, and from there drops straight to a leaf that stands lower.
fn branch(parent: Rect, child: Rect, level: f64) -> Route {
    let (x, bend) = (child.centre().x, level - child.height / 2.0);
    let mut points = vec![Point { x: parent.centre().x, y: parent.bottom() }, Point { x, y: bend }];
    points.extend((child.y > bend + 1.0).then_some(Point { x, y: child.y }));
    Route { points, label: None }
}

/// The width of each node's subtree.
struct Columns {
    widths: Vec<f64>,
}

impl Columns {
    fn new(children: &[Vec<usize>], sizes: &[Size]) -> Self {
        let mut columns = Self { widths: vec![0.0; sizes.len()] };
        for node in (0..sizes.len()).rev() {
            columns.widths[node] = columns.sum(&children[node]).max(sizes[node].width);
        }
        columns
    }

    fn sum(&self, siblings: &[usize]) -> f64 {
        siblings.iter().map(|&node| self.widths[node] + SIBLING_GAP).sum::<f64>() - SIBLING_GAP
    }

    /// Puts the siblings in the middle of a column.
    fn share(&self, siblings: &[usize], left: f64, width: f64, lefts: &mut [f64]) {
        let mut next = left + (width - self.sum(siblings)) / 2.0;
        for &node in siblings {
            lefts[node] = next;
            next += self.widths[node] + SIBLING_GAP;
        }
    }
}
