//! Choosing the part of a large graph that is drawn.

use std::hash::Hash;

use gramlens_grammar::limits::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Format, Request};

/// A graph of up to this many states or rules is drawn whole.
pub const MOST_WHOLE: usize = 32;
/// What a layout is asked to place. DOT is not bound by it.
const MOST_PLACED: usize = 150;
pub const DOT_NODES: Limit = Limit { what: "states or items in a whole diagram", most: 100_000 };
pub const DOT_EDGES: Limit = Limit { what: "edges in a diagram", most: 2_000_000 };
const USUAL_NEIGHBOURS: usize = 8;
const NEIGHBOURS_PER_DEPTH: usize = 30;
/// With more edges than this between the chosen nodes, only those that lead to them are drawn.
const MOST_PLACED_EDGES: usize = 400;
const EDGES_PER_NEIGHBOUR: usize = 3;
const EDGES_AMONG_SMALL_NODES: usize = 80;

/// How far from the focus a diagram reaches.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub depth: usize,
    pub most_neighbours: usize,
    pub most_edges: usize,
}

impl Reach {
    pub const ALL: Self = Self { depth: usize::MAX, most_neighbours: usize::MAX, most_edges: usize::MAX };

    pub fn new(request: &Request, format: Format) -> Self {
        match request.depth {
            None => {
                Self { depth: 1, most_neighbours: USUAL_NEIGHBOURS, most_edges: EDGES_PER_NEIGHBOUR * USUAL_NEIGHBOURS }
            }
            Some(depth) if format == Format::Dot => Self { depth, ..Self::ALL },
            Some(depth) => {
                let most_neighbours = depth.saturating_mul(NEIGHBOURS_PER_DEPTH).min(MOST_PLACED);
                Self {
                    depth,
                    most_neighbours,
                    most_edges: (EDGES_PER_NEIGHBOUR * most_neighbours).min(MOST_PLACED_EDGES),
                }
            }
        }
    }

    /// For graphs whose nodes are one line, not a box of items.
    pub fn of_small_nodes(self) -> Self {
        Self {
            most_neighbours: self.most_neighbours.max(MOST_WHOLE),
            most_edges: self.most_edges.max(EDGES_AMONG_SMALL_NODES),
            ..self
        }
    }

    pub fn allows_edges(self, count: usize) -> bool {
        count <= self.most_edges
    }
}

/// The request names a state, a rule or a conflict.
pub fn is_named(request: &Request) -> bool {
    request.state.is_some() || request.rule.is_some() || request.conflict.is_some()
}

/// Whether a graph of this size is drawn whole.
pub fn is_whole(request: &Request, format: Format, is_small: bool) -> bool {
    !is_named(request) && request.depth.is_none() && (is_small || format == Format::Dot)
}

/// The nodes that are drawn, in the order in which they were chosen.
#[derive(Debug)]
pub struct Selection<T> {
    pub nodes: Vec<T>,
    places: FxHashMap<T, usize>,
    /// For each node that was chosen as a neighbour, the place of the node that it is a neighbour of.
    sponsors: Vec<Option<usize>>,
    /// Some nodes within the depth found no room.
    is_crowded: bool,
}

impl<T: Copy + Eq + Hash> Selection<T> {
    pub fn of(nodes: impl IntoIterator<Item = T>) -> Self {
        let mut all = Self { nodes: Vec::new(), places: FxHashMap::default(), sponsors: Vec::new(), is_crowded: false };
        nodes.into_iter().for_each(|node| all.add(node, None));
        all
    }

    fn add(&mut self, node: T, sponsor: Option<usize>) {
        self.places.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.sponsors.push(sponsor);
            self.nodes.len() - 1
        });
    }

    pub fn place(&self, node: T) -> Option<usize> {
        self.places.get(&node).copied()
    }

    /// One of the two was chosen as the other's neighbour.
    pub fn links(&self, one: usize, other: usize) -> bool {
        self.sponsors[one] == Some(other) || self.sponsors[other] == Some(one)
    }

    /// Adds what is near `centres`, which are chosen already. `neighbours` gives the most telling ones first.
    pub fn grow(&mut self, centres: &[T], reach: Reach, mut neighbours: impl FnMut(T) -> Vec<T>) {
        let most = self.nodes.len().saturating_add(reach.most_neighbours);
        let mut is_visited = FxHashSet::from_iter(centres.iter().copied());
        let mut ring = centres.to_vec();
        for _ in 0..reach.depth {
            for node in std::mem::take(&mut ring) {
                for neighbour in neighbours(node) {
                    if self.nodes.len() == most && self.place(neighbour).is_none() {
                        self.is_crowded = true;
                        return;
                    }
                    self.add(neighbour, self.place(node));
                    ring.extend(is_visited.insert(neighbour).then_some(neighbour));
                }
            }
            if ring.is_empty() {
                return;
            }
        }
    }

    /// The sentence that counts what is missing, if anything is. `nodes` and `edges` are the whole graph's.
    pub fn omission(&self, nodes: (usize, &str), drawn_edges: usize, edges: (usize, &str)) -> Option<String> {
        let ((all_nodes, node_noun), (all_edges, edge_noun), drawn) = (nodes, edges, self.nodes.len());
        let advice = if self.is_crowded { "There was no room for all neighbours. A larger" } else { "A larger" };
        (drawn < all_nodes || drawn_edges < all_edges).then(|| {
            format!(
                "Left out: {} of {all_nodes} {node_noun} and {} of {all_edges} {edge_noun}. \
                 {advice} depth shows more, and the format DOT draws everything if nothing else is chosen.",
                all_nodes - drawn,
                all_edges - drawn_edges
            )
        })
    }
}
