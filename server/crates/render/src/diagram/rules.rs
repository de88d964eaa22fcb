//! The graph of which rule uses which, as the rules were written.

use gramlens_grammar::source::{ExprKind, NameId, RuleKind};
use gramlens_grammar::{Family, Lists, Source};
use gramlens_ide::{Document, words};

use super::figure::{Edge, Figure, Node, Shape, Stroke};
use super::focus::{self, DOT_EDGES, Reach, Selection};
use super::subject;
use crate::{ExportError, Format, Request};

const MOST_WHOLE: usize = 48;
const MOST_WHOLE_EDGES: usize = 150;

pub struct Uses {
    /// The file's own rules, then the imported ones that they lead to.
    rules: Vec<NameId>,
    /// By name.
    used: Lists<NameId>,
    users: Lists<NameId>,
}

impl Uses {
    pub fn new(source: &Source) -> Self {
        let rules = || source.rules.iter().filter(|rule| rule.kind != RuleKind::Lexical);
        let mut is_rule = vec![false; source.names.len()];
        rules().for_each(|rule| is_rule[rule.name.index()] = true);
        let mut pairs = Vec::new();
        for rule in rules() {
            rule.walk(&mut |expr| {
                if let ExprKind::Name(name) | ExprKind::Call { callee: name, .. } = expr.kind {
                    pairs.extend(is_rule[name.index()].then_some((rule.name, name)));
                }
            });
        }
        let pairs = Selection::of(pairs).nodes;
        let used = Lists::grouped(source.names.len(), pairs.iter().map(|&(user, used)| (user.index(), used)));
        let own: Vec<NameId> = source.own_rules().map(|rule| rule.name).collect();
        let mut drawn = Selection::of(own.iter().copied());
        drawn.grow(&own, Reach::ALL, |rule| used[rule.index()].to_vec());
        let pairs = pairs.iter().filter(|&&(user, _)| drawn.place(user).is_some());
        let users = Lists::grouped(source.names.len(), pairs.map(|&(user, used)| (used.index(), user)));
        Self { rules: drawn.nodes, used, users }
    }

    /// These rules, and those that they use.
    pub fn below(&self, rules: &[NameId], reach: Reach) -> Selection<NameId> {
        let mut selection = Selection::of(rules.iter().copied());
        selection.grow(rules, reach, |rule| self.used[rule.index()].to_vec());
        selection
    }

    fn edges_within(&self, selection: &Selection<NameId>) -> Vec<Edge> {
        let from_one = |(from, rule): (usize, &NameId)| {
            let targets = self.used[rule.index()].iter().filter_map(|&used| selection.place(used));
            targets.map(move |to| Edge::new(from, to, "", Stroke::Plain))
        };
        selection.nodes.iter().enumerate().flat_map(from_one).collect()
    }
}

pub fn figure(document: &Document, request: &Request, format: Format) -> Result<Figure, ExportError> {
    let (source, view, uses) = (&document.source, document.view(Family::Ll), Uses::new(&document.source));
    let (size, edge_count) = (uses.rules.len(), uses.users.values().len());
    DOT_EDGES.check(edge_count)?;
    let starts: Vec<NameId> = view.grammar().starts().iter().filter_map(|&start| view.origins.name_of(start)).collect();
    let reachable = uses.below(&starts, Reach::ALL);

    let mut figure =
        Figure { title: format!("Which rule uses which: {}", words::count(size, "rule")), ..Figure::default() };
    let focus = request.rule.as_deref().map(|name| subject::rule(document, name)).transpose()?;
    let selection = if focus::is_whole(request, format, size <= MOST_WHOLE && edge_count <= MOST_WHOLE_EDGES) {
        let selection = Selection::of(uses.rules.iter().copied());
        figure.edges = uses.edges_within(&selection);
        selection
    } else {
        let centre = focus.or(starts.first().copied()).or(uses.rules.first().copied());
        let mut reach = Reach::new(request, format).of_small_nodes();
        reach.depth = request.depth.unwrap_or(if focus.is_some() { 1 } else { MOST_WHOLE });
        let mut selection = Selection::of(centre);
        let users = |rule: NameId| if focus.is_some() { &uses.users[rule.index()] } else { &[] };
        selection.grow(centre.as_slice(), reach, |rule| [&uses.used[rule.index()], users(rule)].concat());
        figure.edges = uses.edges_within(&selection);
        if !reach.allows_edges(figure.edges.len()) {
            figure.edges.retain(|edge| selection.links(edge.from, edge.to));
        }
        figure.omissions.extend(centre.map(|rule| format!("`{}` and the rules near it.", source.name(rule).text)));
        figure.omissions.extend(selection.omission((size, "rules"), figure.edges.len(), (edge_count, "uses")));
        selection
    };
    let starts = Selection::of(starts);
    for (place, &rule) in selection.nodes.iter().enumerate() {
        let mut node = Node::new(format!("r{place}"), Shape::Box, &source.name(rule).text);
        node.is_accepting = starts.place(rule).is_some();
        node.is_unreachable = reachable.place(rule).is_none();
        node.is_focus = focus == Some(rule);
        figure.nodes.push(node);
    }
    let dashed =
        figure.nodes.iter().any(|node| node.is_unreachable).then_some(", and an unreachable one a dashed frame");
    figure.legend.push(format!("A start rule has a double frame{}.", dashed.unwrap_or_default()));
    Ok(figure)
}
