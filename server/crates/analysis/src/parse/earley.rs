//! Earley's parser, which runs any grammar and knows nothing of precedence.

use gramlens_grammar::{Grammar, Item, Lists, Production, Symbol};

use super::chart::{Ahead, Chart, Column};
use super::{RUN_STEPS, Rejection, is_typable};
use crate::{Budget, Facts, Node, Stop, Tree};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Parse {
    /// With a second tree of the same leaves if the input is ambiguous.
    Accepted(Tree, Option<Tree>),
    Rejected(Rejection),
}

/// A text that can be split into tokens in several ways: for each place, the tokens that begin there, each with the
/// later place where it ends. The text ends at the place after the last.
pub type Lattice = Lists<(Symbol, usize)>;

fn lattice_of(tokens: &[Symbol]) -> Lattice {
    let mut lattice = Lattice::default();
    tokens.iter().enumerate().for_each(|(index, &token)| lattice.push([(token, index + 1)]));
    lattice
}

struct Recognition<'a> {
    grammar: &'a Grammar,
    entry: usize,
    chart: Chart<'a>,
    /// For each column, its place and the index of its first entry.
    columns: Vec<(usize, u32)>,
    /// The entries whose token leads to the last column.
    last_scanned: Vec<u32>,
    /// The augmentation's entry before its end marker, at the end of the text.
    root: Option<u32>,
}

impl<'a> Recognition<'a> {
    fn new(facts: &'a Facts, entry: usize, lattice: &Lattice, budget: &Budget) -> Result<Self, Stop> {
        let (grammar, chart) = (&*facts.grammar, Chart::new(facts));
        let mut this = Self { grammar, entry, chart, columns: Vec::new(), last_scanned: Vec::new(), root: None };
        let mut arrivals = vec![Vec::new(); lattice.len() + 1];
        for place in 0..=lattice.len() {
            if place > 0 && arrivals[place].is_empty() {
                continue;
            }
            this.last_scanned = std::mem::take(&mut arrivals[place]);
            if place == lattice.len() {
                this.root = this.root_at(place, budget)?;
                break;
            }
            let tokens: Vec<Symbol> = lattice[place].iter().map(|&(token, _)| token).collect();
            let are_tokens = tokens.iter().all(|&token| grammar.is_terminal(token));
            let column =
                this.add_column(place, if are_tokens { Ahead::OneOf(&tokens) } else { Ahead::Anything }, budget)?;
            for &(token, end) in &lattice[place] {
                let inside = |&waiting: &u32| this.chart.entries[waiting as usize].item != this.accepting_item();
                arrivals[end].extend(this.chart.waiting_for(column, token).filter(inside));
            }
        }
        Ok(this)
    }

    fn accepting_item(&self) -> Item {
        self.grammar.complete_item(Production::new(self.entry)).retreated()
    }

    fn add_column(&mut self, place: usize, ahead: Ahead<'_>, budget: &Budget) -> Result<Column, Stop> {
        self.columns.push((place, self.chart.entries.len() as u32));
        match place {
            0 => self.chart.first_column(self.entry, ahead, budget),
            _ => self.chart.column_after(&self.last_scanned, ahead, budget),
        }
    }

    fn root_at(&mut self, place: usize, budget: &Budget) -> Result<Option<u32>, Stop> {
        let column = self.add_column(place, Ahead::End, budget)?;
        let accepts = |&waiting: &u32| self.chart.entries[waiting as usize].item == self.accepting_item();
        Ok(self.chart.waiting_for(column, Symbol::END).find(accepts))
    }

    /// Makes the last column again, with nothing left out.
    fn rejection(&mut self, budget: &Budget) -> Result<Rejection, Stop> {
        let position = self.columns[self.columns.len() - 1].0;
        let column = self.add_column(position, Ahead::Anything, budget)?;
        let mut expected: Vec<Symbol> = self.chart.waiting(column).iter().map(|&(symbol, _)| symbol).collect();
        expected.dedup();
        expected.retain(|&symbol| symbol != Symbol::END && is_typable(self.grammar, symbol));
        expected.extend(self.root_at(position, budget)?.map(|_| Symbol::END));
        Ok(Rejection { position, expected })
    }

    /// The nodes below `root` in preorder, each with the entry that waited for it. With `deviates`, it takes the
    /// second way at the first place that has one, and gives `None` if there is no such place.
    fn nodes(&self, root: u32, mut deviates: bool, budget: &Budget) -> Result<Option<Vec<(Node, u32)>>, Stop> {
        let (grammar, chart) = (self.grammar, &self.chart);
        let (mut nodes, mut pending) = (Vec::new(), Vec::new());
        let mut parent = Some(root);
        loop {
            while let Some(entry) = parent {
                let other = chart.other_links.get(&entry).copied().filter(|_| std::mem::take(&mut deviates));
                let link = other.or(chart.entries[entry as usize].link);
                pending.extend(link);
                parent = link.map(|link| link.before);
            }
            let Some(link) = pending.pop() else { return Ok((!deviates).then_some(nodes)) };
            let other = link.child.and_then(|child| chart.other_completions.get(&child).copied());
            parent = other.filter(|_| std::mem::take(&mut deviates)).or(link.child);
            let symbol = grammar.after_dot(chart.entries[link.before as usize].item)[0];
            let production = parent.map(|child| grammar.production_of(chart.entries[child as usize].item));
            nodes.push((Node { symbol, production }, link.before));
            RUN_STEPS.check(nodes.len() + pending.len())?;
            budget.spend(1)?;
        }
    }

    fn tree(&self, root: u32, deviates: bool, budget: &Budget) -> Result<Option<Tree>, Stop> {
        let nodes = self.nodes(root, deviates, budget)?;
        Ok(nodes.map(|nodes| super::entry_tree(self.grammar, self.entry, nodes.iter().map(|one| one.0).collect())))
    }

    fn place_of(&self, entry: u32) -> usize {
        self.columns[self.columns.partition_point(|&(_, first)| first <= entry) - 1].0
    }
}

/// Whether the start symbol derives these tokens.
pub fn accepts(facts: &Facts, entry: usize, tokens: &[Symbol], budget: &Budget) -> Result<bool, Stop> {
    Ok(Recognition::new(facts, entry, &lattice_of(tokens), budget)?.root.is_some())
}

/// The first of these tokens that no sentence has there. If there is none: their end, with what can come next.
pub fn first_error(facts: &Facts, entry: usize, tokens: &[Symbol], budget: &Budget) -> Result<Rejection, Stop> {
    Recognition::new(facts, entry, &lattice_of(tokens), budget)?.rejection(budget)
}

pub fn parse(facts: &Facts, entry: usize, tokens: &[Symbol], budget: &Budget) -> Result<Parse, Stop> {
    let mut recognition = Recognition::new(facts, entry, &lattice_of(tokens), budget)?;
    let Some(root) = recognition.root else { return recognition.rejection(budget).map(Parse::Rejected) };
    let first = recognition.tree(root, false, budget)?.expect("the first way is always there");
    // Two trees that take different numbers of end markers show no ambiguity.
    let second = recognition.tree(root, true, budget)?.filter(|second| second.leaves().eq(first.leaves()));
    Ok(Parse::Accepted(first, second))
}

/// Splits the text so that it is a sentence, or else splits the longest beginning of it that a sentence can have.
/// Gives each token with the place where it begins, and the place where the last one ends.
pub fn split(
    facts: &Facts,
    entry: usize,
    lattice: &Lattice,
    budget: &Budget,
) -> Result<(Vec<(Symbol, usize)>, usize), Stop> {
    let recognition = Recognition::new(facts, entry, lattice, budget)?;
    let (grammar, chart) = (recognition.grammar, &recognition.chart);
    let (reached, first_entry) = recognition.columns[recognition.columns.len() - 1];
    // The unfinished productions, from the innermost: each was predicted for the first entry that waited for it.
    let outer = |&inner: &u32| {
        let unfinished = chart.entries[inner as usize];
        chart.waiting_for(unfinished.origin, grammar.head_of(unfinished.item)).next()
    };
    let unfinished: Vec<u32> = std::iter::successors(recognition.root.or(Some(first_entry)), outer).collect();
    let mut tokens = Vec::new();
    for &root in unfinished.iter().rev() {
        let nodes = recognition.nodes(root, false, budget)?.into_iter().flatten();
        let leaves = nodes.filter(|(node, _)| node.production.is_none());
        tokens.extend(leaves.map(|(node, waiting)| (node.symbol, recognition.place_of(waiting))));
    }
    tokens.retain(|&(_, place)| place < reached);
    Ok((tokens, reached))
}
