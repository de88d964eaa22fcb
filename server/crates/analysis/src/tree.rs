//! Derivation trees, stored flat so that no walk over one recurses.

use gramlens_grammar::{Grammar, Production, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub symbol: Symbol,
    /// `None` for a leaf: a token, or a nonterminal that is not expanded.
    pub production: Option<Production>,
}

/// The nodes in preorder, which is the order of a leftmost derivation. The root is node 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree {
    nodes: Vec<Node>,
    /// For each node, the number of nodes in its subtree.
    sizes: Vec<u32>,
}

impl Tree {
    pub fn leaf(symbol: Symbol) -> Self {
        Self { nodes: vec![Node { symbol, production: None }], sizes: vec![1] }
    }

    /// Copies the children, so a deep tree is better made with [`Self::from_preorder`].
    pub fn branch(grammar: &Grammar, production: Production, children: impl IntoIterator<Item = Tree>) -> Self {
        let mut tree = Self::leaf(grammar.lhs(production));
        tree.nodes[0].production = Some(production);
        for child in children {
            tree.nodes.extend(child.nodes);
            tree.sizes.extend(child.sizes);
        }
        tree.sizes[0] = tree.nodes.len() as u32;
        tree
    }

    /// Each node with a production must be followed by a subtree for each of its symbols.
    pub fn from_preorder(grammar: &Grammar, nodes: Vec<Node>) -> Self {
        let mut sizes = vec![1u32; nodes.len()];
        for (index, node) in nodes.iter().enumerate().rev() {
            for _ in node.production.map_or(&[][..], |production| grammar.rhs(production)) {
                sizes[index] += sizes[index + sizes[index] as usize];
            }
        }
        Self { nodes, sizes }
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The index after the last node of a subtree.
    pub fn end_of(&self, node: usize) -> usize {
        node + self.sizes[node] as usize
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let within = move |child: usize| (child < self.end_of(node)).then_some(child);
        std::iter::successors(within(node + 1), move |&child| within(self.end_of(child)))
    }

    pub fn leaves(&self) -> impl Iterator<Item = Symbol> + Clone {
        self.nodes.iter().filter(|node| node.production.is_none()).map(|node| node.symbol)
    }
}
