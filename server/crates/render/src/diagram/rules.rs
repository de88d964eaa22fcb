//! The graph of which rule uses which.

use gramlens_grammar::Family;
use gramlens_grammar::source::NameId;
use gramlens_ide::{Document, words};

use super::figure::{Edge, Figure, Node, Shape, Stroke};
use super::focus::{self, DOT_EDGES, Reach, Selection};
use super::uses::Uses;
use crate::{Format, Request, RequestError, subject};

const MOST_WHOLE: usize = 48;
const MOST_WHOLE_EDGES: usize = 150;

pub fn figure(document: &Document, request: &Request, format: Format) -> Result<Figure, RequestError> {
    let (source, view, uses) = (&document.source, document.view(Family::Ll), Uses::new(&document.source));
    let size = uses.rules.len();
    DOT_EDGES.check(uses.count())?;
    let starts: Vec<NameId> = view.grammar().starts().iter().filter_map(|&start| view.origins.name_of(start)).collect();
    let focus = request.rule.as_deref().map(|name| subject::rule(document, name)).transpose()?;

    let mut omissions = Vec::new();
    let (selection, edges) = if focus::is_whole(request, format, size <= MOST_WHOLE && uses.count() <= MOST_WHOLE_EDGES)
    {
        let selection = Selection::of(uses.rules.iter().copied());
        let edges = edges_within(&uses, &selection);
        (selection, edges)
    } else {
        let centre = focus.or(starts.first().copied()).or(uses.rules.first().copied());
        let depth = request.depth.unwrap_or(if focus.is_some() { 1 } else { MOST_WHOLE });
        let reach = Reach { depth, ..Reach::new(request, format).of_small_nodes() };
        let (selection, edges) = around(&uses, centre, reach, focus.is_some());
        omissions.extend(centre.map(|rule| format!("`{}` and the rules near it.", source.name(rule).text)));
        omissions.extend(selection.omission((size, "rules"), edges.len(), (uses.count(), "uses")));
        (selection, edges)
    };

    let (reachable, starts) = (uses.below(&starts, Reach::ALL), Selection::of(starts));
    let node = |(place, &rule): (usize, &NameId)| Node {
        is_accepting: starts.place(rule).is_some(),
        is_unreachable: reachable.place(rule).is_none(),
        is_focus: focus == Some(rule),
        ..Node::new(format!("r{place}"), Shape::Box, &source.name(rule).text)
    };
    let nodes: Vec<Node> = selection.nodes.iter().enumerate().map(node).collect();
    let dashed = nodes.iter().any(|node| node.is_unreachable).then_some(", and an unreachable one a dashed frame");
    let legend = vec![format!("A start symbol has a double frame{}.", dashed.unwrap_or_default())];
    let title = format!("Which rule uses which: {}", words::count(size, "rule"));
    Ok(Figure { title, legend, omissions, nodes, edges, trees: Vec::new() })
}

/// The rules near the centre, and the edges that are drawn between them.
fn around(uses: &Uses, centre: Option<NameId>, reach: Reach, with_users: bool) -> (Selection<NameId>, Vec<Edge>) {
    let mut selection = Selection::of(centre);
    let users = |rule: NameId| if with_users { &uses.users[rule.index()] } else { &[] };
    selection.grow(centre.as_slice(), reach, |rule| [&uses.used[rule.index()], users(rule)].concat());
    let mut edges = edges_within(uses, &selection);
    if !reach.allows_edges(edges.len()) {
        edges.retain(|edge| selection.links(edge.from, edge.to));
    }
    (selection, edges)
}

fn edges_within(uses: &Uses, selection: &Selection<NameId>) -> Vec<Edge> {
    let from_one = |(from, rule): (usize, &NameId)| {
        let targets = uses.used[rule.index()].iter().filter_map(|&used| selection.place(used));
        targets.map(move |to| Edge::new(from, to, "", Stroke::Plain))
    };
    selection.nodes.iter().enumerate().flat_map(from_one).collect()
}
