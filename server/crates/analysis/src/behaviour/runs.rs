//! Running both parsers on one input, and telling whether their trees group it alike.

use gramlens_grammar::{Grammar, Production, Symbol, SymbolKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::accepted::Input;
use super::correspondence::Correspondence;
use crate::lr::LrTable;
use crate::parse::{Ending, LrParser, Parser};
use crate::{Budget, Stop, Tree};

/// What a parser that takes the default in each conflict makes of an input.
#[derive(Default)]
pub(super) struct Run {
    /// `None` if it rejects the input.
    pub tree: Option<Tree>,
    /// The position of the token that it did not get past.
    pub failed_at: Option<usize>,
    pub met_conflict: bool,
}

pub(super) fn run(table: &LrTable, input: &Input, budget: &Budget) -> Result<Run, Stop> {
    let mut parser = LrParser::new(table, input.entry);
    let run = parser.run(&input.tokens, budget)?;
    let met_conflict = !(table.conflicts().is_empty() && table.declarations().meant.is_empty())
        && run.steps.iter().any(|step| {
            let is_conflict =
                parser.choices(input.tokens.get(step.position).copied().unwrap_or(Symbol::END)).nth(1).is_some();
            parser.apply(step.action);
            is_conflict
        });
    budget.spend(2 * run.steps.len())?;
    let failed_at = run.ending.failed_at();
    Ok(Run { failed_at, tree: if let Ending::Accepted(tree) = run.ending { Some(tree) } else { None }, met_conflict })
}

/// An inner node: its production, and the positions of the tokens that it begins at and ends before.
type Node = (Production, usize, usize);

/// By node, and once more for the end. An end marker is no token here.
fn tokens_before(tree: &Tree) -> Vec<usize> {
    let mut before = vec![0];
    for (index, node) in tree.nodes().iter().enumerate() {
        before.push(before[index] + usize::from(node.production.is_none() && node.symbol != Symbol::END));
    }
    before
}

/// In preorder, without mid-rule actions.
pub fn nodes(grammar: &Grammar, tree: &Tree) -> Vec<Node> {
    let before = tokens_before(tree);
    let inner = tree.nodes().iter().enumerate().filter(|(_, node)| grammar.kind(node.symbol) != SymbolKind::MidRule);
    inner.filter_map(|(index, node)| Some((node.production?, before[index], before[tree.end_of(index)]))).collect()
}

/// Judges pairs of trees, an old and a new one.
pub(super) struct Grouping<'a> {
    correspondence: &'a Correspondence<'a>,
    /// By side: each production that the other side has just so, and where.
    twins: [FxHashMap<Production, Production>; 2],
    is_complete: bool,
}

impl<'a> Grouping<'a> {
    pub fn new(correspondence: &'a Correspondence<'a>) -> Self {
        let twins = [0, 1].map(|side| {
            let pairs = correspondence.forms[side].iter().filter_map(|form| {
                let forms = [(side, form), (1 - side, &correspondence.forms[1 - side][form.partner?])];
                let [own, other] = forms.map(|(side, form)| form.plain_production(correspondence.grammars[side]));
                own.zip(other)
            });
            pairs.collect()
        });
        Self { correspondence, twins, is_complete: correspondence.is_complete() }
    }

    /// The trees differ in more than the nodes that inlining a rule, or extracting one, takes away or adds.
    pub fn differs(&self, trees: [&Tree; 2], met_conflict: bool, budget: &Budget) -> Result<bool, Stop> {
        let nodes = [0, 1].map(|side| nodes(self.correspondence.grammars[side], trees[side]));
        budget.spend(nodes.iter().flatten().map(|&(_, start, end)| 2 + (end - start) / 8).sum())?;
        Ok(self.have_crossing_phrases(&nodes)
            || self.lacks_a_node(0, &nodes, trees[1], met_conflict)
            || self.lacks_a_node(1, &nodes, trees[0], met_conflict))
    }

    /// A phrase of one begins inside a phrase of the other, and ends outside it. A repetition of EBNF groups nothing.
    fn have_crossing_phrases(&self, nodes: &[Vec<Node>; 2]) -> bool {
        let phrases = |side: usize| {
            let grammar = self.correspondence.grammars[side];
            nodes[side].iter().filter(move |node| grammar.kind(grammar.lhs(node.0)) != SymbolKind::Helper)
        };
        [0, 1].into_iter().any(|side| {
            let mut furthest_end = vec![0; nodes.iter().flatten().map(|node| node.2).max().unwrap_or(0) + 1];
            phrases(side).for_each(|&(_, start, end)| furthest_end[start] = end.max(furthest_end[start]));
            phrases(1 - side).any(|&(_, start, end)| (start + 1..end).any(|inside| furthest_end[inside] > end))
        })
    }

    /// This side reduces a phrase by a production that both have, and the other does not.
    fn lacks_a_node(&self, side: usize, nodes: &[Vec<Node>; 2], other_tree: &Tree, met_conflict: bool) -> bool {
        let Correspondence { grammars, pairing, inlined, .. } = self.correspondence;
        let (grammar, other) = (grammars[side], grammars[1 - side]);
        // A production that only the other side has may stand in for any of its head.
        let known = |&(production, start, end): &Node| {
            (other.lhs(production), self.twins[1 - side].contains_key(&production).then_some(production), start, end)
        };
        let theirs: FxHashSet<_> = nodes[1 - side].iter().map(known).collect();
        let heads: FxHashSet<_> = theirs.iter().map(|&(head, _, start, end)| (head, start, end)).collect();
        // Such a production may also hold the phrase inlined, between two of its children.
        let (before, is_own) =
            (tokens_before(other_tree), |it| !self.is_complete && !self.twins[1 - side].contains_key(&it));
        let parents =
            (0..other_tree.nodes().len()).filter(|&node| other_tree.nodes()[node].production.is_some_and(is_own));
        let children = parents.flat_map(|node| other_tree.children(node));
        let seams: FxHashSet<usize> =
            children.flat_map(|child| [before[child], before[other_tree.end_of(child)]]).collect();
        // Not where a rule that only the other side has takes the same text in a conflict. Elsewhere that is a copy.
        let unpaired = nodes[1 - side]
            .iter()
            .filter(|node| met_conflict && pairing.partner(1 - side, other.lhs(node.0)).is_none());
        let taken: FxHashSet<_> = unpaired.map(|&(_, start, end)| (start, end)).collect();
        let may_be_inlined =
            |&(_, start, end): &Node| seams.contains(&start) && seams.contains(&end) && !taken.contains(&(start, end));
        nodes[side].iter().filter(|node| !may_be_inlined(node)).any(|&(production, start, end)| {
            let own = grammar.lhs(production);
            let Some(head) = pairing.partner(side, own).filter(|_| !inlined[side].contains(&own)) else {
                return false;
            };
            match self.twins[side].get(&production) {
                Some(&twin) => [Some(twin), None].iter().all(|&it| !theirs.contains(&(head, it, start, end))),
                None => self.is_complete && !heads.contains(&(head, start, end)),
            }
        })
    }
}
