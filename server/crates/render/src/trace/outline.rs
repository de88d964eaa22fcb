//! A parse tree as it is shown: flat, in preorder, and with the text that was typed for its tokens.

use gramlens_analysis::{Facts, Tree};
use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Symbol, SymbolKind};
use gramlens_ide::words;
use gramlens_lexer::Typed;

use crate::diagram::{TreeNode, TreeNodeKind, TreeSketch};
use crate::json::{self, TreeEntry};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Entry<'a> {
    pub name: &'a str,
    pub lexeme: Option<&'a str>,
    pub depth: usize,
    /// A leaf of the input, which in a sentential form may be a nonterminal.
    pub is_token: bool,
    pub is_nonterminal: bool,
    /// It can stand for no text: a rule that can be empty, or the end marker.
    pub is_optional: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Outline<'a> {
    pub entries: Vec<Entry<'a>>,
    /// For each entry, the index after its subtree.
    ends: Vec<usize>,
}

impl<'a> Outline<'a> {
    pub fn new(entries: Vec<Entry<'a>>) -> Self {
        let mut ends = vec![entries.len(); entries.len()];
        let mut open: Vec<usize> = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            open.drain(entry.depth..).for_each(|closed| ends[closed] = index);
            open.push(index);
        }
        Self { entries, ends }
    }

    /// Without `keeps_helpers`, what a group or a repetition holds hangs directly under the rule that it is written in.
    pub fn of(
        facts: &'a Facts,
        tree: &Tree,
        typed: &'a Typed<'_>,
        token_name: &dyn Fn(usize) -> &'a str,
        keeps_helpers: bool,
    ) -> Self {
        let grammar = &*facts.grammar;
        let (mut entries, mut open, mut position) = (Vec::new(), Vec::new(), 0);
        for (index, node) in tree.nodes().iter().enumerate() {
            while open.pop_if(|end| *end <= index).is_some() {}
            if grammar.kind(node.symbol) == SymbolKind::Helper && !keeps_helpers {
                continue;
            }
            let is_token = node.production.is_none();
            let lexeme = typed.lexeme(position).filter(|_| is_token);
            let is_optional = facts.sets().is_nullable(node.symbol) || node.symbol == Symbol::END;
            let is_wildcard = grammar.kind(node.symbol) == SymbolKind::Token(TokenForm::Class) && typed.lexed.is_some();
            let name = if is_wildcard { token_name(position) } else { grammar.name(node.symbol) };
            entries.push(Entry {
                name,
                lexeme,
                depth: open.len(),
                is_token,
                is_nonterminal: !grammar.is_terminal(node.symbol),
                is_optional,
            });
            position += usize::from(is_token);
            open.push(tree.end_of(index));
        }
        Self::new(entries)
    }

    pub fn end_of(&self, entry: usize) -> usize {
        self.ends[entry]
    }

    pub fn children(&self, entry: usize) -> impl Iterator<Item = usize> {
        let within = move |child: usize| (child < self.ends[entry]).then_some(child);
        std::iter::successors(within(entry + 1), move |&child| within(self.ends[child]))
    }

    /// With a leaf `ε` under each rule that has no children.
    pub fn sketch(&self, heading: &str) -> TreeSketch {
        let mut nodes = Vec::new();
        for (index, &Entry { name, lexeme, depth, is_token, is_nonterminal, .. }) in self.entries.iter().enumerate() {
            let label = lexeme.map_or(name.to_owned(), |lexeme| format!("{name} ({lexeme})"));
            let kind = if is_nonterminal { TreeNodeKind::Rule } else { TreeNodeKind::Token };
            nodes.push(TreeNode::new(label, depth, kind));
            if !is_token && self.ends[index] == index + 1 {
                nodes.push(TreeNode::new(words::EMPTY, depth + 1, TreeNodeKind::Empty));
            }
        }
        TreeSketch { heading: heading.to_owned(), nodes }
    }

    /// A line for each node, with branches before it.
    pub fn lines(&self) -> String {
        let nodes = self.sketch("").nodes;
        // From the last node: whether a later sibling exists, for the node and for each of its ancestors.
        let mut goes_on: Vec<bool> = Vec::new();
        let mut lines = Vec::new();
        for node in nodes.iter().rev() {
            goes_on.resize(node.depth + 1, false);
            let branch = |depth: usize| match (depth == node.depth, goes_on[depth]) {
                (true, true) => "├─ ",
                (true, false) => "└─ ",
                (false, true) => "│  ",
                (false, false) => "   ",
            };
            lines.push((1..=node.depth).map(branch).collect::<String>() + &node.label.replace('\n', "\\n"));
            goes_on[node.depth] = true;
        }
        lines.reverse();
        lines.join("\n")
    }

    pub fn json(&self) -> String {
        let node = |entry: &Entry<'a>| TreeEntry {
            symbol: entry.name,
            text: entry.lexeme,
            depth: entry.depth,
            is_leaf: entry.is_token,
        };
        json::tree(self.entries.iter().map(node))
    }
}
