//! The two trees of a conflict, side by side.

use gramlens_analysis::explain::{Choice, Derivations, Finding, Verdict};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Allowance, Budget};
use gramlens_grammar::Grammar;
use gramlens_ide::explain::{Explanation, explanations};
use gramlens_ide::{Document, words};

use super::figure::Figure;
use super::tree::{self, TreeNode, TreeNodeKind, TreeSketch};
use crate::{Request, RequestError, subject};

/// The cause that a request means by its number, a state or a rule; or else the first.
pub fn chosen(
    document: &Document,
    table: &LrTable,
    request: &Request,
    allowance: Allowance,
    budget: &Budget,
) -> Result<Explanation, RequestError> {
    let (method, grammar) = (table.method(), table.grammar());
    let all = explanations(document, table, allowance, budget).map_err(|stop| RequestError::stopped(method, stop))?;
    let count = all.len();
    if count == 0 {
        return Err(RequestError::Refused(format!("the grammar has no {method} conflict to draw")));
    }
    let mut all = all.into_iter();
    if let Some(state) = subject::state(table, request)? {
        let found = all.find(|one| one.group.conflicts.iter().any(|conflict| conflict.state == state));
        let number = state.index() + request.first_state;
        return found.ok_or_else(|| RequestError::Usage(format!("state {number} has no {method} conflict")));
    }
    if let Some(name) = &request.rule {
        let symbols = subject::rule_symbols(document, name)?;
        let found = all.find(|Explanation { group, .. }| {
            let guilty = group.guilty.iter().map(|&item| grammar.production_of(item));
            guilty.chain(group.productions(grammar)).any(|one| symbols.contains(&grammar.lhs(one)))
        });
        return found.ok_or_else(|| RequestError::Usage(format!("`{name}` is in no {method} conflict")));
    }
    let number = request.conflict.unwrap_or(1);
    number.checked_sub(1).and_then(|index| all.nth(index)).ok_or_else(|| {
        RequestError::Usage(format!("there is no conflict {number}: the causes are numbered from 1 to {count}"))
    })
}

/// With no title. `None` if the search found no counterexample.
pub fn figure(grammar: &Grammar, finding: &Finding) -> Result<Option<Figure>, RequestError> {
    let Some(counterexample) = &finding.counterexample else { return Ok(None) };
    let sketch = |side: usize| {
        let heading = match finding.conflict.choices[side] {
            Choice::Shift => format!("shift {}", grammar.name(finding.conflict.token)),
            Choice::Reduce(production) => format!("reduce {}", words::production(grammar, production)),
        };
        TreeSketch { heading, nodes: marked(grammar, &counterexample.brief, side) }
    };
    let mut figure = tree::figure("", &[sketch(0), sketch(1)])?;
    let same = match finding.verdict {
        Verdict::Ambiguous => "One input has both trees",
        _ => "The two inputs are the same up to the dot",
    };
    figure.legend.push(format!(
        "{same}. At {} the parser must choose; what each choice shifts or reduces has a thick frame.",
        words::DOT
    ));
    Ok(Some(figure))
}

/// One tree, with its choice marked and a dot at the point of decision.
fn marked(grammar: &Grammar, derivations: &Derivations, side: usize) -> Vec<TreeNode> {
    let (tree, act) = (&derivations.trees[side], derivations.acts[side]);
    let leaves = tree.nodes().iter().enumerate().filter(|(_, node)| node.production.is_none());
    let after_point = leaves.map(|(index, _)| index).nth(derivations.point);
    let reduced = act.filter(|&act| tree.nodes()[act].production.is_some());
    // The dot ends a reduced rule, and stands before a shifted token.
    let before = reduced.map(|act| tree.end_of(act)).or(after_point);
    let (mut nodes, mut depth_in_reduced) = (Vec::new(), None);
    let dot = |depth| TreeNode { label: words::DOT.to_owned(), depth, kind: TreeNodeKind::Dot };
    for (index, mut node) in tree::sketched(grammar, tree) {
        if index.is_some() && index == before {
            nodes.push(dot(depth_in_reduced.unwrap_or(node.depth)));
        }
        if index.is_some() && index == act {
            depth_in_reduced = reduced.map(|_| node.depth + 1);
            node.kind = if reduced.is_some() { TreeNodeKind::Reduced } else { TreeNodeKind::Shifted };
        }
        nodes.push(node);
    }
    if before.is_none_or(|before| before == tree.nodes().len()) {
        nodes.push(dot(depth_in_reduced.unwrap_or(1)));
    }
    nodes
}
