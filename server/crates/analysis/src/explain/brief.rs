//! Cuts two whole derivations down to what a person needs to see.

use std::ops::Range;

use gramlens_grammar::{Grammar, Symbol};
use rustc_hash::FxHashMap;

use super::Derivations;
use crate::{Node, Tree};

/// An ambiguity is shown without the token after it, if reaching that token takes more leaves than this.
const MOST_LEAVES: usize = 12;

pub(super) struct Comparison<'a> {
    whole: &'a Derivations,
    /// By tree and node.
    leaves: [Vec<Range<usize>>; 2],
    parting: Option<usize>,
}

/// The subtree under a node, in preorder.
fn nodes_of(tree: &Tree, node: usize) -> &[Node] {
    &tree.nodes()[node..tree.end_of(node)]
}

impl<'a> Comparison<'a> {
    pub fn new(whole: &'a Derivations) -> Self {
        Self { whole, leaves: [0, 1].map(|side| whole.leaf_ranges(side)), parting: whole.parting() }
    }

    /// The last leaf that must stay a token: the one after the point, or the one at which the inputs part.
    fn last_kept(&self) -> usize {
        self.parting.unwrap_or(0).max(self.whole.point)
    }

    fn children(&self, nodes: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        let [one, other] = &self.whole.trees;
        one.children(nodes[0]).zip(other.children(nodes[1])).map(|(one, other)| [one, other])
    }

    /// From the roots down, the pairs of nodes outside which the two trees are alike.
    fn differing(&self) -> impl Iterator<Item = [usize; 2]> {
        let [one, other] = &self.whole.trees;
        std::iter::successors(Some([0, 0]), move |&nodes| {
            let mut unlike = self.children(nodes).filter(|at| nodes_of(one, at[0]) != nodes_of(other, at[1]));
            let only = unlike.next().filter(|_| one.nodes()[nodes[0]] == other.nodes()[nodes[1]])?;
            (unlike.next().is_none() && self.leaves[0][only[0]].start <= self.whole.point).then_some(only)
        })
    }

    /// The lowest differing subtrees that still show the deciding token, with all that does not matter folded.
    pub fn brief(&self, grammar: &Grammar) -> Derivations {
        let shows_token = |nodes: &[usize; 2]| {
            (0..2).all(|side| self.leaves[side][nodes[side]].end >= self.leaves[side][0].end.min(self.last_kept() + 1))
        };
        let brief = self.below(grammar, self.differing().take_while(shows_token).last().unwrap_or_default());
        match self.differing().last() {
            Some(lowest) if self.parting.is_none() && brief.trees[0].leaves().count() > MOST_LEAVES => {
                self.below(grammar, lowest)
            }
            _ => brief,
        }
    }

    fn below(&self, grammar: &Grammar, roots: [usize; 2]) -> Derivations {
        let [(one, point, first_act), (other, _, second_act)] = [0, 1].map(|side| self.folded(grammar, side, roots));
        Derivations { trees: [one, other], point, acts: [first_act, second_act] }
    }

    /// A subtree in which all that does not matter is a leaf, with its point of decision and its act.
    fn folded(&self, grammar: &Grammar, side: usize, roots: [usize; 2]) -> (Tree, usize, Option<usize>) {
        let (tree, other) = (&self.whole.trees[side], &self.whole.trees[1 - side]);
        let key = |side: usize, node: usize| -> (Symbol, Range<usize>, usize) {
            let tree = &self.whole.trees[side];
            (tree.nodes()[node].symbol, self.leaves[side][node].clone(), tree.end_of(node) - node)
        };
        let (root, others) = (roots[side], roots[1 - side]..other.end_of(roots[1 - side]));
        // A twin is the same subtree over the same leaves in the other tree.
        let twins: FxHashMap<_, usize> = others.map(|node| (key(1 - side, node), node)).collect();
        let has_twin =
            |node| twins.get(&key(side, node)).is_some_and(|&twin| nodes_of(other, twin) == nodes_of(tree, node));
        let (mut nodes, mut point, mut act, mut next) = (Vec::new(), 0, None, root);
        while next < tree.end_of(root) {
            let (node, leaves) = (tree.nodes()[next], &self.leaves[side][next]);
            let (is_before, is_after) = (leaves.end <= self.whole.point, leaves.start > self.last_kept());
            let folds =
                !leaves.is_empty() && (is_after && self.parting.is_some() || (is_before || is_after) && has_twin(next));
            let after = if folds { tree.end_of(next) } else { next + 1 };
            act = act.or(self.whole.acts[side].filter(|act| (next..after).contains(act)).map(|_| nodes.len()));
            point += usize::from(is_before && (folds || node.production.is_none()));
            nodes.push(Node { production: node.production.filter(|_| !folds), ..node });
            next = after;
        }
        (Tree::from_preorder(grammar, nodes), point, act)
    }

    /// Where two trees of one sentence first differ, two different nonterminals derive the text around the point.
    pub fn has_two_rules_for_one_text(&self, grammar: &Grammar) -> bool {
        let are_rivals = |nodes: [usize; 2]| {
            let [one, other] = [0, 1].map(|side| self.whole.trees[side].nodes()[nodes[side]].symbol);
            let leaves = &self.leaves[0][nodes[0]];
            one != other
                && !grammar.is_terminal(one)
                && !grammar.is_terminal(other)
                && *leaves == self.leaves[1][nodes[1]]
                && (leaves.start..=leaves.end).contains(&self.whole.point)
        };
        self.differing().last().is_some_and(|lowest| self.children(lowest).any(are_rivals))
    }
}
