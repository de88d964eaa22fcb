//! Putting each label on its own edge, clear of all else. The engine may put one beside a bundle of edges,
//! where nobody can tell which it means.

use super::{Layout, Point, Rect, Size};

const STRIDE: f64 = 6.0;
const MOST_PLACES: usize = 120;
const ARROWHEAD: f64 = 12.0;
/// The cost of hiding text, where hiding a piece of another edge costs one.
const HIDDEN_TEXT: usize = 20;

fn overlap(one: Rect, other: Rect) -> bool {
    one.x < other.right() && other.x < one.right() && one.y < other.bottom() && other.y < one.bottom()
}

fn dot(at: Point) -> Rect {
    Rect::around(at, Size::default())
}

/// Routes are orthogonal, so a segment is its own bounding box.
fn segments(points: &[Point]) -> impl Iterator<Item = Rect> {
    points.windows(2).map(|ends| dot(ends[0]).union(dot(ends[1])))
}

/// Places along a route, from its target backwards.
fn places(points: &[Point]) -> impl Iterator<Item = Point> {
    points.array_windows().rev().flat_map(|&[from, to]| {
        let strides = (to.distance(from) / STRIDE).min(MOST_PLACES as f64 / 3.0).ceil();
        (0..strides as usize).map(move |stride| to.towards(from, to.distance(from) * stride as f64 / strides))
    })
}

/// What the label of an edge must not cover, each with its cost.
fn obstacles(layout: &Layout, edge: usize) -> Vec<(Rect, usize)> {
    let others = || layout.routes.iter().enumerate().filter(|other| other.0 != edge).map(|other| other.1);
    let text = layout.nodes.iter().copied().chain(others().filter_map(|route| route.label));
    let tip = layout.routes[edge].points.last().map(|&tip| dot(tip).shrunk(-ARROWHEAD));
    let lines = others().flat_map(|route| segments(&route.points)).chain(tip);
    text.map(|rect| (rect.shrunk(-2.0), HIDDEN_TEXT)).chain(lines.map(|rect| (rect, 1))).collect()
}

/// Returns the cost of all that is still covered.
pub fn resolve_cell(layout: &mut Layout, is_loop: impl Fn(usize) -> bool) -> usize {
    let mut total = 0;
    for edge in 0..layout.routes.len() {
        let (Some(label), points) = (layout.routes[edge].label, &layout.routes[edge].points) else { continue };
        let obstacles = obstacles(layout, edge);
        let cost = |rect: Rect| obstacles.iter().filter(|one| overlap(rect, one.0)).map(|one| one.1).sum::<usize>();
        let is_attached = is_loop(edge) || segments(points).any(|segment| overlap(label.shrunk(4.0), segment));
        let moved = places(points).take(MOST_PLACES).map(|at| Rect::around(at, label.size()));
        let mut best = (usize::MAX, label);
        for rect in is_attached.then_some(label).into_iter().chain(moved) {
            best = std::cmp::min_by_key(best, (cost(rect), rect), |candidate| candidate.0);
            if best.0 == 0 {
                break;
            }
        }
        total = best.0.saturating_add(total);
        layout.routes[edge].label = Some(best.1);
    }
    total
}
