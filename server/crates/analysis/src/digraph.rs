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
    // A node, its own depth, and its next edge.
    let mut path: Vec<(usize, u32, usize)> = Vec::new();
    for root in 0..graph.len() {
        let mut entering = (low[root] == 0).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node as u32);
                low[node] = open.len() as u32;
                path.push((node, low[node], 0));
            }
            let Some((node, depth, edge)) = path.last_mut() else { break };
            match graph[*node].get(*edge).map(|&next| next as usize) {
                Some(next) if low[next] == 0 => entering = Some(next),
                Some(next) => {
                    low[*node] = low[*node].min(low[next]);
                    *edge += 1;
                }
                None => {
                    if low[*node] == *depth {
                        let first = *depth as usize - 1;
                        visit(&open[first..]);
                        open.drain(first..).for_each(|member| low[member as usize] = DONE);
                    }
                    path.pop();
                }
            }
        }
    }
}

/// Adds to the row of each node the rows of all nodes that it leads to.
pub fn close(graph: &Graph, rows: &mut TokenRows) {
    for_each_component(graph, |members| {
        let first = members[0] as usize;
        for &member in members {
            graph[member as usize].iter().for_each(|&next| rows.add_row(first, next as usize));
        }
        members[1..].iter().for_each(|&member| rows.add_row(member as usize, first));
    });
}
