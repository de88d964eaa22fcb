//! The order in which Paull's algorithm takes the rules of a cycle. Any order is right, but each rule gets the earlier
//! ones written out in it, so the size of the result ranges from linear to exponential.

use std::cmp::Reverse;

use gramlens_analysis::digraph::Graph;
use gramlens_grammar::source::NameId;

use super::nonempty::Nullability;
use super::{break_cycle, left_corner_graph, positions};
use crate::model::size;
use crate::{Editor, RewriteError, RewriteResult};

/// How many rules of a cycle are tried as the last one.
const MOST_CANDIDATES: usize = 8;
/// How many symbols the trial of an order may write.
const MOST_WORK: usize = 10_000;
/// File order gives the textbook's result, which is worth this many symbols more.
const TEXTBOOK_BONUS: usize = 8;

/// The order that gives the smallest result. `is_needed` is for the rules that stay even if the cycle drops them.
pub fn best(
    editor: &mut Editor<'_>,
    nullability: &mut Nullability,
    cycle: &[NameId],
    is_needed: impl Fn(NameId) -> bool,
) -> Vec<NameId> {
    if cycle.len() == 1 {
        return cycle.to_vec();
    }
    let graph = left_corner_graph(editor, nullability, cycle);
    let needed: Vec<NameId> = cycle.iter().copied().filter(|&rule| is_needed(rule)).collect();
    let mut incoming = vec![0; cycle.len()];
    (0..cycle.len()).flat_map(|at| &graph[at]).for_each(|&corner| incoming[corner as usize] += 1);
    let mut candidates: Vec<usize> = (0..cycle.len()).collect();
    candidates.sort_by_key(|&at| (Reverse(incoming[at] * graph[at].len()), !is_needed(cycle[at])));
    let order = |&last: &usize| ending_with(&graph, last).into_iter().map(|at| cycle[at]).collect();
    let mut orders: Vec<Vec<NameId>> = candidates.iter().take(MOST_CANDIDATES).map(order).collect();

    let mut most_work = MOST_WORK;
    let mut measure = |order: &[NameId]| -> RewriteResult<usize> {
        let (known, written) = (editor.definitions.len(), editor.symbols_written());
        let outcome = editor.trial(most_work, |editor| {
            break_cycle(editor, nullability, order)?;
            let fresh = (known..editor.definitions.len()).map(NameId::new);
            Ok(size_in_use(editor, &cycle.iter().copied().chain(fresh).collect::<Vec<_>>(), &needed))
        });
        nullability.keep_up_with(editor);
        // An order that takes far more work than another will not be the smallest.
        outcome.inspect(|_| most_work = most_work.min(10 * (editor.symbols_written() - written)))
    };
    let least = orders.iter().enumerate().filter_map(|(at, order)| Some((measure(order).ok()?, at))).min();
    match (measure(cycle), least) {
        (Ok(textbook), Some((least, _))) if textbook <= least + TEXTBOOK_BONUS => cycle.to_vec(),
        (_, Some((_, at))) => orders.swap_remove(at),
        (Err(RewriteError::Limit(_)), None) => orders.swap_remove(0),
        (_, None) => cycle.to_vec(),
    }
}

/// Reverse postorder from `last` puts a rule before those that it begins with, so it is not changed. Only the targets
/// of back edges are, and they come at the end, the inner ones first.
fn ending_with(graph: &Graph, last: usize) -> Vec<usize> {
    let (mut is_seen, mut is_open) = (vec![false; graph.len()], vec![false; graph.len()]);
    let (mut is_header, mut postorder) = (vec![false; graph.len()], Vec::new());
    let mut path = vec![(last, graph[last].iter())];
    (is_seen[last], is_open[last]) = (true, true);
    while let Some((rule, corners)) = path.last_mut() {
        match corners.next().map(|&corner| corner as usize) {
            Some(corner) if is_seen[corner] => is_header[corner] |= is_open[corner] && corner != *rule,
            Some(corner) => {
                (is_seen[corner], is_open[corner]) = (true, true);
                path.push((corner, graph[corner].iter()));
            }
            None => {
                is_open[*rule] = false;
                postorder.push(*rule);
                path.pop();
            }
        }
    }
    let (headers, others): (Vec<usize>, Vec<usize>) = postorder.into_iter().partition(|&rule| is_header[rule]);
    // The removal of another cycle may have cut some rules off.
    (0..graph.len()).filter(|&rule| !is_seen[rule]).chain(others.into_iter().rev()).chain(headers).collect()
}

/// The size of those of `rules` that `needed` lead to.
fn size_in_use(editor: &Editor<'_>, rules: &[NameId], needed: &[NameId]) -> usize {
    let (mut unseen, mut pending, mut total) = (positions(rules), needed.to_vec(), 0);
    while let Some(rule) = pending.pop() {
        if unseen.remove(&rule).is_some() {
            total += size(editor.alternatives(rule));
            editor.alternatives(rule).iter().for_each(|it| it.each_name(&mut |name| pending.push(name)));
        }
    }
    total
}
