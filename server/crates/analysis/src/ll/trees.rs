//! The derivations of a counterexample to an LL(1) conflict, as trees.

use gramlens_grammar::{Grammar, Item, Production, Symbol};

use super::counterexample::{Counterexample, Form, lead};
use crate::explain::Derivations;
use crate::{Budget, Facts, Node, Tree};

fn leaves(symbols: &[Symbol]) -> impl Iterator<Item = Node> {
    symbols.iter().map(|&symbol| Node { symbol, production: None })
}

/// The place in `form` and the production that make `next` of it.
fn step(grammar: &Grammar, form: &[Symbol], next: &[Symbol]) -> Option<(usize, Production)> {
    (0..form.len()).filter(|&at| !grammar.is_terminal(form[at])).find_map(|at| {
        let rhs = next.strip_prefix(&form[..at])?.strip_suffix(&form[at + 1..])?;
        Some((at, *grammar.productions_of(form[at]).iter().find(|&&one| grammar.rhs(one) == rhs)?))
    })
}

impl Counterexample {
    /// In preorder: a tree for the nonterminal, and one for each symbol of `after`.
    fn forest(&self, grammar: &Grammar, side: usize, forms: &[Form]) -> Option<Vec<Node>> {
        let choice = Node { symbol: grammar.lhs(self.choices[side]), production: Some(self.choices[side]) };
        let mut nodes = Vec::from_iter([choice].into_iter().chain(leaves(&forms[0])));
        for [form, next] in forms.array_windows() {
            let (at, production) = step(grammar, form, next)?;
            let leaf = (0..nodes.len()).filter(|&node| nodes[node].production.is_none()).nth(at)?;
            nodes[leaf].production = Some(production);
            nodes.splice(leaf + 1..leaf + 1, leaves(grammar.rhs(production)));
        }
        Some(nodes)
    }

    /// The nodes that come before the nonterminal's in preorder, from the outermost item of `path` down.
    fn above(grammar: &Grammar, path: &[Item]) -> Vec<Node> {
        let nodes = |&item: &Item| {
            let node = Node { symbol: grammar.head_of(item), production: Some(grammar.production_of(item)) };
            [node].into_iter().chain(leaves(grammar.before_dot(item)))
        };
        path.iter().rev().flat_map(nodes).collect()
    }

    /// The smallest trees that hold both derivations and the token. Their acts are the nonterminal's nodes.
    pub fn brief(&self, grammar: &Grammar) -> Option<Derivations> {
        let forests = [self.forest(grammar, 0, &self.derivations[0])?, self.forest(grammar, 1, &self.derivations[1])?];
        // So many symbols at the end of `after` are still as they were, and come after the token.
        let spare = |forest: &Vec<Node>| {
            let is_leaf = |node: &&Node| node.production.is_none();
            let (mut unread, mut untouched) = (0, 0);
            for node in forest {
                untouched = if unread == 0 && node.production.is_none() { untouched + 1 } else { 0 };
                unread = unread.max(1) - 1 + node.production.map_or(0, |one| grammar.rhs(one).len());
            }
            untouched.min(forest.iter().filter(is_leaf).count().saturating_sub(1))
        };
        let (mut cut, mut path) = (0, &self.path[..]);
        while let [inner @ .., outermost] = path
            && let wider = cut + grammar.after_dot(outermost.advanced()).len()
            && forests.iter().all(|forest| wider <= spare(forest))
        {
            (cut, path) = (wider, inner);
        }
        let above = Self::above(grammar, path);
        Some(Derivations {
            trees: forests.map(|it| Tree::from_preorder(grammar, [&above, &it[..it.len() - cut]].concat())),
            point: path.iter().map(|&item| grammar.before_dot(item).len()).sum(),
            acts: [Some(above.len()); 2],
        })
    }

    /// The tree of a whole sentence with one of the choices, and that choice's node. `None` if it has more nodes.
    pub fn whole(&self, facts: &Facts, side: usize, most_nodes: usize, budget: &Budget) -> Option<(Tree, usize)> {
        let (grammar, forms) = (&*facts.grammar, &self.derivations[side]);
        let to_token = lead(facts, forms.last()?, self.token, budget).ok()??;
        let completed = |nodes: Vec<Node>| {
            let mut all = Vec::new();
            for node in nodes {
                match node.production {
                    None if !grammar.is_terminal(node.symbol) => {
                        let room = most_nodes.checked_sub(all.len())?;
                        all.extend(facts.shortest().tree(grammar, node.symbol, room)?.nodes());
                    }
                    _ => all.push(node),
                }
            }
            Some(all)
        };
        let above = completed(Self::above(grammar, &self.path))?;
        let rest = completed(self.forest(grammar, side, &[forms, &to_token[1..]].concat())?)?;
        Some((Tree::from_preorder(grammar, [&above[..], &rest].concat()), above.len()))
    }
}
