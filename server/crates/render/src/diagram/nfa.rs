//! The automaton of items. The subset construction turns it into the LR automaton.

use gramlens_analysis::lr::{LrTable, State};
use gramlens_analysis::{Budget, Facts};
use gramlens_grammar::limits::Limit;
use gramlens_grammar::{Family, Item, Method, Symbol};
use gramlens_ide::{Document, words};
use rustc_hash::FxHashMap;

use super::automaton;
use super::figure::{Edge, Figure, Node, Shape, Stroke};
use super::focus::{self, DOT_EDGES, DOT_NODES, Reach, Selection};
use crate::{Format, Request, RequestError, subject};

/// An item is one line, so more of them fit a page than states do.
const MOST_WHOLE: usize = 60;
const MOST_WHOLE_EDGES: usize = 200;
const ITEMS: Limit = Limit { what: "items in an NFA", most: 500_000 };

/// Only canonical LR(1) has a lookahead in its items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Point {
    item: Item,
    lookahead: Option<Symbol>,
}

/// The items that the start leads to, breadth first.
struct Nfa<'a> {
    facts: &'a Facts,
    points: Vec<Point>,
    /// By point: the symbol of each edge, or `None` for ε, and its target.
    edges: Vec<Vec<(Option<Symbol>, usize)>>,
}

impl<'a> Nfa<'a> {
    fn new(facts: &'a Facts, method: Method, budget: &Budget) -> Result<Self, RequestError> {
        let (grammar, lookahead) = (&facts.grammar, (method == Method::Lr1).then_some(Symbol::END));
        let points = grammar.augmentations().map(|start| Point { item: grammar.item(start, 0), lookahead }).collect();
        let mut nfa = Self { facts, points, edges: Vec::new() };
        let mut places: FxHashMap<Point, usize> = nfa.points.iter().copied().zip(0..).collect();
        let mut edge_count = 0;
        while let Some(&point) = nfa.points.get(nfa.edges.len()) {
            let mut edges = Vec::new();
            for (symbol, target) in successors(facts, point) {
                let place = *places.entry(target).or_insert_with(|| {
                    nfa.points.push(target);
                    nfa.points.len() - 1
                });
                edges.push((symbol, place));
                DOT_EDGES.check(edge_count + edges.len())?;
            }
            edge_count += edges.len();
            ITEMS.check(nfa.points.len())?;
            budget.spend(edges.len()).map_err(|stop| RequestError::stopped(method, stop))?;
            nfa.edges.push(edges);
        }
        Ok(nfa)
    }

    fn edge_count(&self) -> usize {
        self.edges.iter().map(Vec::len).sum()
    }

    fn matching(&self, test: impl Fn(Point) -> bool) -> Vec<usize> {
        (0..self.points.len()).filter(|&place| test(self.points[place])).collect()
    }

    fn node(&self, place: usize) -> Node {
        let (grammar, Point { item, lookahead }) = (&self.facts.grammar, self.points[place]);
        let lookahead = lookahead.map_or(String::new(), |token| format!("  [{}]", grammar.name(token)));
        let mut node = Node::new(format!("i{place}"), Shape::Box, &(words::item(grammar, item) + &lookahead));
        node.is_start = place < grammar.starts().len();
        node.is_accepting =
            self.edges[place].is_empty() && grammar.dot(item) >= grammar.shown_rhs(grammar.production_of(item)).len();
        node
    }

    fn figure_of(&self, selection: &Selection<usize>) -> Figure {
        let mut edges = Vec::new();
        for (from, &place) in selection.nodes.iter().enumerate() {
            for &(symbol, target) in &self.edges[place] {
                edges.extend(selection.place(target).map(|to| match symbol {
                    Some(symbol) => Edge::new(from, to, self.facts.grammar.name(symbol), Stroke::Plain),
                    None => Edge::new(from, to, words::EMPTY, Stroke::Dashed),
                }));
            }
        }
        let nodes = selection.nodes.iter().map(|&place| self.node(place)).collect();
        Figure { nodes, edges, ..Figure::default() }
    }

    /// The points that make up a state's kernel.
    fn kernel(&self, table: &LrTable, state: State) -> Vec<usize> {
        let has_lookahead = |item, token| {
            table.kernel_lookaheads(state, item).is_none_or(|tokens| tokens.is_empty() || tokens.contains(token))
        };
        self.matching(|Point { item, lookahead }| {
            table.kernel(state).contains(&item) && lookahead.is_none_or(|token| has_lookahead(item, token))
        })
    }
}

fn successors(facts: &Facts, Point { item, lookahead }: Point) -> impl Iterator<Item = (Option<Symbol>, Point)> {
    let grammar = &*facts.grammar;
    let next = grammar.shown_rhs(grammar.production_of(item)).get(grammar.dot(item)).copied();
    let opened = next.filter(|&symbol| !grammar.is_terminal(symbol));
    let lookaheads: Vec<Option<Symbol>> = match (opened, lookahead) {
        (Some(_), Some(token)) => {
            let mut tokens = facts.sets().first_of(grammar.after_dot(item.advanced()));
            if facts.sets().is_rest_nullable(item.advanced()) {
                tokens.insert(token);
            }
            tokens.tokens().iter().map(Some).collect()
        }
        _ => vec![None],
    };
    let beginnings = opened.into_iter().flat_map(|symbol| grammar.productions_of(symbol)).flat_map(move |&choice| {
        lookaheads.clone().into_iter().map(move |lookahead| (None, Point { item: grammar.item(choice, 0), lookahead }))
    });
    next.map(|symbol| (Some(symbol), Point { item: item.advanced(), lookahead })).into_iter().chain(beginnings)
}

/// The points in the middle of a focused diagram, and a sentence that says which they are.
fn centres(
    document: &Document,
    nfa: &Nfa,
    request: &Request,
    budget: &Budget,
) -> Result<(Vec<usize>, String), RequestError> {
    let grammar = &nfa.facts.grammar;
    if request.state.is_some() || request.conflict.is_some() {
        let table = subject::lr_table(document, subject::lr_method(document, request)?, budget)?;
        let (state, _) = automaton::chosen_state(document, table, request, budget)?;
        let number = state.index() + request.first_state;
        return Ok((nfa.kernel(table, state), format!("The kernel of state {number}, and what it leads to.")));
    }
    let Some(name) = &request.rule else {
        return Ok(((0..grammar.starts().len()).collect(), "The initial items, and what they lead to.".to_owned()));
    };
    let symbols = subject::rule_symbols(document, name)?;
    match nfa.matching(|point| symbols.contains(&grammar.head_of(point.item))) {
        none if none.is_empty() => {
            Err(RequestError::Refused(format!("no item of `{name}` is reachable from the start symbol")))
        }
        points => Ok((points, format!("The items of `{name}`, and what they lead to."))),
    }
}

/// The centres, and the points that they lead to.
fn around(nfa: &Nfa, centres: &[usize], reach: Reach) -> Figure {
    let mut selection = Selection::of(centres.iter().copied());
    selection.grow(centres, reach, |place| nfa.edges[place].iter().map(|edge| edge.1).collect());
    let mut figure = nfa.figure_of(&selection);
    figure.nodes[..centres.len()].iter_mut().for_each(|node| node.is_focus = true);
    if !reach.allows_edges(figure.edges.len()) {
        figure.edges.retain(|edge| edge.stroke == Stroke::Plain || selection.links(edge.from, edge.to));
    }
    let omission = selection.omission((nfa.points.len(), "items"), figure.edges.len(), (nfa.edge_count(), "edges"));
    figure.omissions.extend(omission);
    figure
}

pub fn figure(document: &Document, request: &Request, format: Format, budget: &Budget) -> Result<Figure, RequestError> {
    let method = subject::lr_method(document, request)?;
    let nfa = Nfa::new(&document.view(Family::Lr).facts, method, budget)?;
    let size = nfa.points.len();
    let mut figure = if focus::is_whole(request, format, size <= MOST_WHOLE && nfa.edge_count() <= MOST_WHOLE_EDGES) {
        DOT_NODES.check(size)?;
        nfa.figure_of(&Selection::of(0..size))
    } else {
        let (mut centres, sentence) = centres(document, &nfa, request, budget)?;
        centres.truncate(if format == Format::Dot { usize::MAX } else { MOST_WHOLE });
        let depth = request.depth.unwrap_or(if request.rule.is_some() { 1 } else { 3 });
        let mut figure = around(&nfa, &centres, Reach { depth, ..Reach::new(request, format).of_small_nodes() });
        figure.omissions.insert(0, sentence);
        figure
    };
    let kind = if method == Method::Lr1 { Method::Lr1 } else { Method::Lr0 };
    figure.title = format!("NFA of {kind} items: {}", words::count(size, "item"));
    figure.legend.push(format!(
        "Dashed edges read nothing, and complete items have a double frame. \
         The subset construction gives the {kind} automaton."
    ));
    Ok(figure)
}
