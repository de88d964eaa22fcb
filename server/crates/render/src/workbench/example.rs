//! An input that brings the parser to one conflict.

use gramlens_analysis::effort::OPTIONAL_STEPS;
use gramlens_analysis::explain::Finding;
use gramlens_analysis::ll::counterexample::Counterexample;
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{LrParser, Parser};
use gramlens_analysis::{Budget, Facts, Node, Tree};
use gramlens_grammar::{Grammar, Production, Symbol};
use serde::Serialize;

use super::input::InputWriter;

const MOST_NODES: usize = 2_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Example {
    input: String,
    entry: usize,
    tokens: Vec<u32>,
    /// The production of each move before the conflict, and `None` for a move that reads a token.
    /// By default, the parser might leave the way to it at an earlier conflict.
    lead_in: Vec<Option<u32>>,
    is_rejected: bool,
}

impl Example {
    fn new(
        writer: &InputWriter<'_>,
        entry: usize,
        tokens: &[Symbol],
        lead_in: Vec<Option<Production>>,
    ) -> Option<Self> {
        Some(Self {
            input: writer.text(tokens.iter().copied())?,
            entry,
            tokens: tokens.iter().map(|token| token.0).collect(),
            lead_in: lead_in.into_iter().map(|production| production.map(|it| it.0)).collect(),
            is_rejected: false,
        })
    }

    /// `earlier` are the nodes of the moves before the conflict.
    fn of_tree<'a>(
        grammar: &Grammar,
        writer: &InputWriter<'_>,
        tree: &Tree,
        earlier: impl Iterator<Item = &'a Node>,
    ) -> Option<Self> {
        let is_augmentation = |node: &Node| node.production.is_some_and(|it| grammar.is_augmentation(it));
        let root = &tree.nodes()[0];
        let entry = root.production.filter(|_| is_augmentation(root)).map(|it| it.index());
        let entry = entry.or_else(|| grammar.starts().iter().position(|&start| start == root.symbol))?;
        let is_move =
            |node: &&Node| !is_augmentation(node) && (node.production.is_some() || !grammar.is_hidden(node.symbol));
        Self::new(
            writer,
            entry,
            &input(grammar, tree.leaves()),
            earlier.filter(is_move).map(|it| it.production).collect(),
        )
    }

    /// The input that the message says is rejected, or else the counterexample as a whole sentence.
    pub fn of_lr(table: &LrTable, writer: &InputWriter<'_>, finding: &Finding) -> Option<Self> {
        let grammar = table.grammar();
        if let Some(rejected) = finding.rejected.found() {
            let (tokens, budget) =
                (input(grammar, rejected.sentence.iter().copied()), Budget::unlimited().share(OPTIONAL_STEPS));
            let from = |entry| {
                let mut parser = LrParser::new(table, entry);
                let steps = parser.run(&tokens, &budget).ok()?.steps;
                let stop = steps.iter().position(|step| {
                    let is_there = (step.position, parser.top()) == (rejected.point, rejected.state);
                    parser.apply(step.action);
                    is_there
                })?;
                Self::new(writer, entry, &tokens, steps[..stop].iter().map(|step| step.action.production()).collect())
            };
            return (0..grammar.starts().len()).find_map(from).map(|it| Self { is_rejected: true, ..it });
        }
        let whole = &finding.counterexample.as_ref()?.whole;
        let (tree, act) = (&whole.trees[0], whole.acts[0]);
        let mut postorder = Vec::from_iter(0..tree.nodes().len());
        postorder.sort_by_key(|&node| (tree.end_of(node), std::cmp::Reverse(node)));
        let earlier = postorder.into_iter().take_while(|&node| Some(node) != act);
        Self::of_tree(grammar, writer, tree, earlier.map(|node| &tree.nodes()[node]))
    }

    pub fn of_ll(facts: &Facts, writer: &InputWriter<'_>, counterexample: &Counterexample) -> Option<Self> {
        let (tree, act) = counterexample.whole(facts, 1, MOST_NODES, &Budget::unlimited().share(OPTIONAL_STEPS))?;
        Self::of_tree(&facts.grammar, writer, &tree, tree.nodes()[..act].iter())
    }
}

fn input(grammar: &Grammar, sentence: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
    sentence.filter(|&token| token != Symbol::END && !grammar.is_hidden(token)).collect()
}
