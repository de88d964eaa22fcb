//! Running a grammar on an input, and making inputs of a grammar.
//!
//! An input is a list of tokens without the end marker, or a sentential form, whose nonterminals stay leaves;
//! as many end markers follow it as are asked for. An *entry* is
//! an index into [`Grammar::starts`]. A tree's root is that start symbol.

mod chart;
mod deterministic;
pub mod earley;
mod lengths;
mod ll;
mod lr;
mod ordered;
mod random;
mod recovery;
mod sentences;
#[cfg(test)]
mod tests;

pub use deterministic::{Ending, Move, Parser, Run, Step};
use gramlens_grammar::limits::Limit;
use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Grammar, Production, Symbol, SymbolKind};
pub use ll::LlParser;
pub use lr::LrParser;
pub use ordered::OrderedParser;
pub use random::RandomSentences;
pub use recovery::Recovery;
pub use sentences::Sentences;

use crate::{Node, Sets, Tree};

pub const RUN_STEPS: Limit = Limit { what: "steps in a run", most: 5_000_000 };
const CHART_ITEMS: Limit = Limit { what: "Earley items", most: 20_000_000 };
const SENTENCE_TOKENS: Limit = Limit { what: "tokens in a sentence", most: 1_000_000 };

/// Where an input goes wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the token, or the input's length for its end.
    pub position: usize,
    /// What could have stood there, in the grammar's order but with the end marker last.
    pub expected: Vec<Symbol>,
}

/// An input can hold it: it is not `error`, and not hidden.
pub fn is_typable(grammar: &Grammar, token: Symbol) -> bool {
    matches!(grammar.kind(token), SymbolKind::Token(form) if form != TokenForm::Error)
}

/// The hidden token that chooses an entry, where there are several.
fn selector(grammar: &Grammar, entry: usize) -> Option<Symbol> {
    Some(grammar.rhs(Production::new(entry))[0]).filter(|&first| grammar.kind(first) == SymbolKind::Selector)
}

/// The tokens that may be the lookahead where a sentential form has this nonterminal.
fn lookaheads_at(sets: &Sets, nonterminal: Symbol) -> impl Iterator<Item = Symbol> {
    let first = sets.first(nonterminal);
    if first.is_empty() { sets.follow(nonterminal) } else { first }.iter()
}

/// The tree whose nodes these are, in preorder, below an augmentation and without its selector and end marker.
fn entry_tree(grammar: &Grammar, entry: usize, mut nodes: Vec<Node>) -> Tree {
    let (augmentation, start) = (Production::new(entry), grammar.starts()[entry]);
    if grammar.lhs(augmentation) == start {
        nodes.insert(0, Node { symbol: start, production: Some(augmentation) });
        nodes.push(Node { symbol: Symbol::END, production: None });
    }
    Tree::from_preorder(grammar, nodes)
}

/// The same for nodes in postorder.
fn entry_tree_of_postorder(grammar: &Grammar, entry: usize, postorder: &[Node]) -> Tree {
    let arity = |node: &Node| node.production.map_or(0, |production| grammar.rhs(production).len());
    // For each node, the index at which its subtree begins.
    let mut first_of_subtree = Vec::with_capacity(postorder.len());
    for (index, node) in postorder.iter().enumerate() {
        first_of_subtree.push((0..arity(node)).fold(index, |first, _| first_of_subtree[first - 1]));
    }
    // The roots of the subtrees that lie side by side before an index, from the right.
    let ending_at = |end: usize| {
        std::iter::successors(end.checked_sub(1), |&root: &usize| usize::checked_sub(first_of_subtree[root], 1))
    };
    let mut pending: Vec<usize> = ending_at(postorder.len()).collect();
    let mut nodes = Vec::with_capacity(postorder.len());
    while let Some(index) = pending.pop() {
        nodes.push(postorder[index]);
        pending.extend(ending_at(index).take(arity(&postorder[index])));
    }
    entry_tree(grammar, entry, nodes)
}

fn is_called(name: &str, words: &[&str]) -> bool {
    name.split('_').any(|part| words.iter().any(|word| word.eq_ignore_ascii_case(part)))
}

/// By its name, the token stands for an identifier.
pub fn is_name(grammar: &Grammar, token: Symbol) -> bool {
    names_identifier(grammar.name(token))
}

pub fn names_identifier(name: &str) -> bool {
    is_called(name, &["id", "ident", "identifier", "name", "word", "variable"])
}

pub fn is_name_or_number(grammar: &Grammar, token: Symbol) -> bool {
    is_name(grammar, token) || is_called(grammar.name(token), &["num", "number", "iconst"])
}
