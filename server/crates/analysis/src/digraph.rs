//! Strongly connected components, and DeRemer and Pennello's closure of sets over a relation.

use gramlens_grammar::Lists;

use crate::TokenRows;

/// The successors of each node.
pub type Graph = Lists<u32>;

pub fn graph(nodes: usize, edges: &[(u32, u32)]) -> Graph {
    Lists::grouped(nodes, edges.iter().map(|&(from, to)| (from as usize, to)))
}

/// Tarjan's algorithm. Each component is visited after all that it leads to.
pub fn for_each_component(graph: &Graph, mut visit: impl FnMut(&[u32])) {
    const DONE: u32 = u32::MAX;
    // The lowest depth on `open` that a node is known to reach; 0 before its visit.
    let mut low = vec![0u32; graph.len()];
    let mut open: Vec<u32> = Vec::new();
    // A node, its own depth, and the edges that it has still to follow.
    let mut path: Vec<(usize, u32, &[u32])> = Vec::new();
    for root in 0..graph.len() {
        if low[root] != 0 {
            continue;
        }
        // Most nodes lead only to finished ones, and need no stack.
        if graph[root].iter().all(|&next| low[next as usize] == DONE) {
            visit(&[root as u32]);
            low[root] = DONE;
            continue;
        }
        let (mut node, mut depth, mut edges) = (root, 1, &graph[root]);
        open.push(root as u32);
        low[root] = depth;
        loop {
            let mut lowest = low[node];
            while let [next, rest @ ..] = edges
                && low[*next as usize] != 0
            {
                (lowest, edges) = (lowest.min(low[*next as usize]), rest);
            }
            low[node] = lowest;
            if let Some(&next) = edges.first() {
                path.push((node, depth, edges));
                open.push(next);
                (node, depth, edges) = (next as usize, open.len() as u32, &graph[next as usize]);
                low[node] = depth;
                continue;
            }
            if lowest == depth {
                let members = &open[depth as usize - 1..];
                visit(members);
                members.iter().for_each(|&member| low[member as usize] = DONE);
                open.truncate(depth as usize - 1);
            }
            let Some(caller) = path.pop() else { break };
            (node, depth, edges) = caller;
        }
    }
}

/// Adds to the row of each node the rows of all nodes that it leads to.
pub fn close(graph: &Graph, rows: &mut TokenRows) {
    close_with(graph, |into, from| rows.add_row(into, from));
}

/// The same for any sets: `add` adds the set of its second node to that of its first.
pub fn close_with(graph: &Graph, mut add: impl FnMut(usize, usize)) {
    for_each_component(
        graph,
        #[inline(always)]
        |members| {
            let first = members[0] as usize;
            for &member in members {
                graph[member as usize].iter().for_each(|&next| add(first, next as usize));
            }
            members[1..].iter().for_each(|&member| add(member as usize, first));
        },
    );
}
