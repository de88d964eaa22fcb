//! The LR automaton: all of it, or the way from the start to one state with that state's neighbours.

mod references;
mod state;

use gramlens_analysis::Budget;
use gramlens_analysis::Effort;
use gramlens_analysis::lr::{LrTable, State};
use gramlens_grammar::Symbol;
use gramlens_ide::{Document, words};

pub use self::references::thin_out;
use self::state::Detail;
use super::conflict;
use super::figure::{Edge, Figure, Part, Row, Stroke};
use super::focus::{self, DOT_EDGES, DOT_NODES, MOST_WHOLE, Reach, Selection};
use crate::{Format, Request, RequestError, subject};

/// A longer path loses its middle.
const MOST_PATH_STATES: usize = 14;
/// With more items than this in all its states, or more items times tokens, a whole automaton has its closures abridged.
const MOST_LISTED_ITEMS: usize = 50_000;
const MOST_LISTED_LOOKAHEADS: usize = 5_000_000;
/// With more items than this, an automaton of few states is still too large to be drawn whole.
const MOST_PLACED_ITEMS: usize = 1_000;

pub fn figure(
    document: &Document,
    table: &LrTable,
    request: &Request,
    format: Format,
    budget: &Budget,
) -> Result<Figure, RequestError> {
    let first = request.first_state;
    let reach = Reach::new(request, format);
    let mut figure = if focus::is_whole(request, format, is_small(table)) || reaches_all(table, request, reach) {
        DOT_NODES.check(table.state_count())?;
        DOT_EDGES.check(transition_count(table))?;
        whole(table, first)
    } else {
        let (state, reason) = chosen_state(document, table, request, budget)?;
        let mut figure = around(table, state, reach, first);
        figure
            .omissions
            .insert(0, format!("A shortest path from the initial state to state {}{reason}.", state.index() + first));
        figure
    };
    let conflicts = words::lr_conflicts(table.shift_reduce_count(), table.reduce_reduce_count());
    let states = words::count(table.state_count(), "state");
    figure.title = format!("{} automaton: {states}, {conflicts}", table.method());
    figure.legend.push(legend(table, &figure, format));
    if matches!(format, Format::Svg | Format::Tikz) {
        thin_out(&mut figure);
    }
    Ok(figure)
}

pub fn has_at_most_items(table: &LrTable, most: usize) -> bool {
    let mut items = 0;
    table.states().all(|state| {
        items += table.items(state).len();
        items <= most
    })
}

fn is_small(table: &LrTable) -> bool {
    table.state_count() <= MOST_WHOLE && has_at_most_items(table, MOST_PLACED_ITEMS)
}

/// A depth with no focus asks for all of the automaton, if all of it is that near the start.
fn reaches_all(table: &LrTable, request: &Request, reach: Reach) -> bool {
    let mut selection = Selection::of([State::START]);
    if request.depth.is_some() && !focus::is_named(request) {
        selection.grow(&[State::START], reach, |state| table.transitions(state).map(|edge| edge.1).collect());
    }
    selection.nodes.len() == table.state_count()
}

fn transition_count(table: &LrTable) -> usize {
    table.states().map(|state| table.transitions(state).count()).sum()
}

fn legend(table: &LrTable, figure: &Figure, format: Format) -> String {
    let rows = || figure.nodes.iter().flat_map(|node| &node.rows);
    let parts = [
        (format != Format::Mermaid, "Kernel items are on white, the closure is on grey"),
        (format == Format::Mermaid, "Kernel items come first, the closure is in italics"),
        (rows().any(|row| !row.lookaheads.is_empty()), "lookaheads are in brackets"),
        (rows().any(|row| row.part == Part::Conflicts), "items in conflict are bold"),
        (!table.resolved().is_empty(), "shifts that precedence removed are not drawn"),
    ];
    parts.iter().filter(|part| part.0).map(|part| part.1).collect::<Vec<_>>().join("; ") + "."
}

pub fn whole(table: &LrTable, first: usize) -> Figure {
    let is_listed =
        has_at_most_items(table, MOST_LISTED_ITEMS.min(MOST_LISTED_LOOKAHEADS / table.grammar().terminal_count()));
    let detail = if is_listed { Detail::ALL } else { Detail::KERNEL };
    let edges = table.states().flat_map(|from| {
        let edge = move |(symbol, to): (Symbol, State)| {
            Edge::new(from.index(), to.index(), table.grammar().name(symbol), Stroke::Plain)
        };
        table.transitions(from).map(edge)
    });
    let abridged = "Every state and transition is here; closures and long sets of lookaheads are abridged.";
    Figure {
        nodes: table.states().map(|one| state::node(table, one, detail, first)).collect(),
        edges: edges.collect(),
        omissions: (!is_listed).then(|| abridged.to_owned()).into_iter().collect(),
        ..Figure::default()
    }
}

/// The state that the request means, and a clause that says why.
pub fn chosen_state(
    document: &Document,
    table: &LrTable,
    request: &Request,
    budget: &Budget,
) -> Result<(State, String), RequestError> {
    if let Some(number) = request.conflict {
        let cause = conflict::chosen(document, table, request, Effort::Quick.for_check(), budget)?;
        return Ok((cause.finding.conflict.state, format!(", which has conflict {number}")));
    }
    if let Some(state) = subject::state(table, request)? {
        return Ok((state, String::new()));
    }
    if let Some(name) = &request.rule {
        return state_of_rule(table, name, &subject::rule_symbols(document, name)?);
    }
    Ok(match table.conflicts().first() {
        Some(conflict) => (conflict.state, ", the first with a conflict".to_owned()),
        None => (State::START, String::new()),
    })
}

fn state_of_rule(table: &LrTable, name: &str, symbols: &[Symbol]) -> Result<(State, String), RequestError> {
    let is_of_rule = |item| symbols.contains(&table.grammar().head_of(item));
    let mut conflicting = table.conflicts().chunk_by(|one, next| one.state == next.state).map(|cells| cells[0].state);
    if let Some(state) = conflicting.find(|&state| state::contested_items(table, state).any(is_of_rule)) {
        return Ok((state, format!(", where `{name}` has its first conflict")));
    }
    let holds = |&state: &State| table.kernel(state).iter().copied().any(is_of_rule);
    let begins = |&state: &State| table.closure_nonterminals(state).iter().any(|one| symbols.contains(one));
    match table.states().find(holds).or_else(|| table.states().find(begins)) {
        Some(state) => Ok((state, format!(", the first that is within `{name}`"))),
        None => Err(RequestError::Refused(format!(
            "no state holds an item of `{name}`: it is unreachable from the start symbol"
        ))),
    }
}

/// First the states that a conflict or the kernel leads to, then the other gotos and shifts, then those that lead here.
fn neighbours(table: &LrTable, state: State) -> Vec<State> {
    let grammar = table.grammar();
    let kernel = table.kernel(state).iter().filter_map(|&item| grammar.next_symbol(item));
    let contested = state::conflicts(table, state).iter().map(|conflict| conflict.token);
    let telling = contested.chain(kernel).filter_map(|symbol| table.goto(state, symbol));
    let by_kind = |is_token| table.transitions(state).filter(move |edge| grammar.is_terminal(edge.0) == is_token);
    let others = by_kind(false).chain(by_kind(true)).map(|edge| edge.1);
    telling.chain(others).chain(table.predecessors(state).iter().copied()).collect()
}

fn around(table: &LrTable, focus: State, reach: Reach, first: usize) -> Figure {
    let mut path = table.path_to(focus);
    let skipped = path.len().saturating_sub(MOST_PATH_STATES);
    if skipped > 0 {
        path.drain(1..=skipped);
    }
    let mut selection = Selection::of(path.iter().copied());
    selection.grow(&[focus], reach, |state| neighbours(table, state));

    let centre = path.len() - 1;
    let mut edges = edges_within(table, &selection, path.len());
    if !reach.allows_edges(edges.len()) {
        edges.retain(|edge| edge.stroke == Stroke::Heavy || edge.from == centre || selection.links(edge.from, edge.to));
    }
    let mut drawn = vec![0; selection.nodes.len()];
    edges.iter().for_each(|edge| drawn[edge.from] += 1);
    let (central, marginal) = if is_small(table) { (Detail::ALL, Detail::ALL) } else { (Detail::FOCUS, Detail::BRIEF) };
    let node = |(&state, drawn): (&State, usize)| {
        let mut node = state::node(table, state, if state == focus { central } else { marginal }, first);
        node.is_focus = state == focus;
        let missing = table.transitions(state).count() - drawn;
        if missing > 0 {
            node.add_row(Row::plain(Part::Remarks, format!("{} not drawn", words::count(missing, "transition"))));
        }
        node
    };
    let nodes = selection.nodes.iter().zip(drawn).map(node).collect();
    let omission =
        selection.omission((table.state_count(), "states"), edges.len(), (transition_count(table), "transitions"));
    if skipped > 0 {
        edges.push(Edge::new(0, 1, &words::count(skipped + 1, "symbol"), Stroke::Dashed));
    }
    Figure { nodes, edges, omissions: omission.into_iter().collect(), ..Figure::default() }
}

/// The first `path_length` of the selection are the path.
fn edges_within(table: &LrTable, selection: &Selection<State>, path_length: usize) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (from, &state) in selection.nodes.iter().enumerate() {
        for (symbol, to) in table.transitions(state).filter_map(|(on, to)| Some((on, selection.place(to)?))) {
            let stroke = if to == from + 1 && to < path_length { Stroke::Heavy } else { Stroke::Plain };
            edges.push(Edge::new(from, to, table.grammar().name(symbol), stroke));
        }
    }
    edges
}
