//! Graphs, in layers. Nothing else knows the layout engine.

use gramlens_grammar::limits::Limit;
use graphlay::{Direction, Effort, GraphBuilder, LayoutOptions, NodeId};

use super::labels::resolve_cell;
use super::{Layout, Point, Rect, Route, Size};
use crate::diagram::figure::{Figure, Stroke};

const EDGES: Limit = Limit { what: "edges in a laid-out diagram", most: 600 };
const WAYPOINTS: Limit = Limit { what: "bends of long edges in a laid-out diagram", most: 6_000 };
/// Up to this many edges, the engine does its best, and in both directions.
const MOST_POLISHED: usize = 80;
/// The shape that a picture should fill: between a slide and a page.
const ASPECT: f64 = 1.4;

/// `labels` has the size of each edge's label.
pub fn arrange(figure: &Figure, sizes: &[Size], labels: &[Option<Size>]) -> Result<Layout, Limit> {
    EDGES.check(figure.edges.len())?;
    let graph = graph(figure, sizes, labels);
    let attempt = |direction, roominess| {
        let placed = graphlay::layout(&graph, &options(figure, direction, roominess)).map_err(|_| WAYPOINTS)?;
        let mut layout = layout(&placed, sizes, labels);
        let covered = resolve_cell(&mut layout, |edge| figure.edges[edge].from == figure.edges[edge].to);
        Ok(Attempt { direction, layout, covered })
    };
    let mut best = attempt(Direction::LeftRight, 1.0)?;
    if figure.edges.len() <= MOST_POLISHED {
        // Automata are read from left to right, so downwards must be clearly better.
        let down = attempt(Direction::TopBottom, 1.0)?;
        best = if down.extent() * 1.25 < best.extent() { down } else { best };
    }
    for roominess in [1.5, 2.2, 3.2] {
        if best.covered > 0 {
            let roomier = attempt(best.direction, roominess)?;
            best = std::cmp::min_by_key(best, roomier, |one| one.covered);
        }
    }
    Ok(best.layout)
}

struct Attempt {
    direction: Direction,
    layout: Layout,
    /// How much its labels hide.
    covered: usize,
}

impl Attempt {
    fn extent(&self) -> f64 {
        let bounds = self.layout.bounds();
        bounds.width.max(bounds.height * ASPECT)
    }
}

fn graph(figure: &Figure, sizes: &[Size], labels: &[Option<Size>]) -> graphlay::Graph {
    let engine_size = |size: Size| graphlay::Size::new(size.width, size.height);
    let mut builder = GraphBuilder::new();
    for &size in sizes {
        builder.add_box(engine_size(size));
    }
    let depths = depths(figure);
    for (edge, label) in figure.edges.iter().zip(labels) {
        builder.add_edge(graphlay::Edge {
            label_size: label.map(engine_size),
            weight: if edge.stroke == Stroke::Heavy { 8.0 } else { 1.0 },
            reverse_for_ranking: depths[edge.to] < depths[edge.from],
            ..graphlay::Edge::new(NodeId(edge.from as u32), NodeId(edge.to as u32))
        });
    }
    builder.build()
}

/// The distance of each node from the first; 0 where there is no way. An edge towards the first is drawn backwards.
fn depths(figure: &Figure) -> Vec<usize> {
    let mut depths = vec![0; figure.nodes.len()];
    let mut queue = std::collections::VecDeque::from([0]);
    while let Some(node) = queue.pop_front() {
        for edge in figure.edges.iter().filter(|edge| edge.from == node && edge.to != 0) {
            if depths[edge.to] == 0 {
                depths[edge.to] = depths[node] + 1;
                queue.push_back(edge.to);
            }
        }
    }
    depths
}

fn options(figure: &Figure, direction: Direction, roominess: f64) -> LayoutOptions {
    let mut options = LayoutOptions { direction, ..LayoutOptions::layered_default() };
    options.effort = if figure.edges.len() <= MOST_POLISHED { Effort::Balanced } else { Effort::Fast };
    options.limits.max_dummies = Some(WAYPOINTS.most);
    options.labels.reservation = graphlay::LabelReservation::Always;
    if figure.edges.iter().all(|edge| edge.label.is_empty()) {
        options.routing.merge_edges = graphlay::MergeEdges::Forks;
    }
    options.spacing.node_gap = 28.0 * roominess.sqrt();
    options.spacing.dummy_gap = 22.0 * roominess.sqrt();
    options.spacing.layer_gap = 48.0 * roominess;
    options.spacing.edge_label_margin = 32.0 * roominess;
    options.spacing.isolated_max_columns = 6;
    options
}

fn layout(placed: &graphlay::Layout, sizes: &[Size], labels: &[Option<Size>]) -> Layout {
    let point = |at: graphlay::Point| Point { x: at.x, y: at.y };
    let route = |(edge, label): (&graphlay::EdgeRoute, &Option<Size>)| Route {
        points: edge.points.iter().copied().map(point).collect(),
        label: edge.label_anchor.zip(*label).map(|(at, size)| Rect::around(point(at), size)),
    };
    Layout {
        nodes: placed.nodes.iter().zip(sizes).map(|(node, &size)| Rect::around(point(node.center), size)).collect(),
        routes: placed.edges.iter().zip(labels).map(route).collect(),
        headings: Vec::new(),
    }
}
