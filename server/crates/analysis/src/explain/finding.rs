//! What a search shows about a group.

use std::ops::Range;

use gramlens_grammar::Method;

use super::{Cause, ConflictPair, Group, Kind, RejectedSentence};
use crate::{Searched, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The example's two trees have one root and the same leaves.
    Ambiguous,
    /// Canonical LR(1) has no such conflict, and this is the weakest method that has none.
    Method(Method),
    /// This many tokens decide, in every context.
    Lookahead(usize),
    /// So many tokens were seen not to decide, and so many steps found no sentence with two trees.
    Undecided { tokens: usize, steps: u64 },
}

impl Verdict {
    /// The public name.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ambiguous => "ambiguous",
            Self::Method(_) => "method",
            Self::Lookahead(_) => "lookahead",
            Self::Undecided { .. } => "undecided",
        }
    }
}

/// A derivation for each choice of a clash. They have one root, and the same leaves before the point of decision.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivations {
    pub trees: [Tree; 2],
    /// The number of leaves before the point of decision.
    pub point: usize,
    /// In each tree, the node that the choice reduces, or the leaf that it shifts; `None` for the end of the input.
    pub acts: [Option<usize>; 2],
}

impl Derivations {
    /// For each node of one tree, the positions of its leaves.
    pub fn leaf_ranges(&self, side: usize) -> Vec<Range<usize>> {
        let tree = &self.trees[side];
        // By node: how many leaves come before it.
        let mut before = vec![0];
        for (index, node) in tree.nodes().iter().enumerate() {
            before.push(before[index] + usize::from(node.production.is_none()));
        }
        (0..tree.nodes().len()).map(|node| before[node]..before[tree.end_of(node)]).collect()
    }

    /// The number of leaves that the two begin with alike; `None` if all are alike.
    pub fn parting(&self) -> Option<usize> {
        let [one, other] = self.trees.each_ref().map(Tree::leaves);
        let alike = one.clone().zip(other.clone()).take_while(|(one, other)| one == other).count();
        (alike < one.count().max(other.count())).then_some(alike)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    /// For people: only the part that matters, where what both trees have alike is left unexpanded.
    pub brief: Derivations,
    /// Whole sentences of a start symbol, which the table can parse in just this way.
    pub whole: Derivations,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub kind: Kind,
    pub verdict: Verdict,
    /// The conflict that the verdict and the example are about.
    pub conflict: ConflictPair,
    pub counterexample: Option<Counterexample>,
    /// A sentence of the grammar that the parser refuses because of a choice that it takes in this group.
    pub rejected: Searched<RejectedSentence>,
}

impl Finding {
    /// No search for a verdict and a counterexample has been made.
    pub fn is_unsearched(&self) -> bool {
        self.counterexample.is_none()
            && matches!(self.verdict, Verdict::Undecided { steps: 0, .. } | Verdict::Method(_))
    }

    /// What is known with no search.
    pub fn unsearched(group: &Group) -> Self {
        let verdict = match group.cause {
            Cause::MergedStates { enough } => Verdict::Method(enough),
            _ => Verdict::Undecided { tokens: 1, steps: 0 },
        };
        Self {
            kind: group.cause.kind(),
            verdict,
            conflict: group.conflicts[0],
            counterexample: None,
            rejected: Searched::GaveUp,
        }
    }
}
