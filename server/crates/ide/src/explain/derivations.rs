//! A counterexample on three lines: the input with its point of decision, and the two derivations in brackets.

use std::ops::Range;

use gramlens_analysis::Tree;
use gramlens_analysis::explain::{Choice, ConflictPair, Derivations};
use gramlens_grammar::{Grammar, Symbol};
use unicode_width::UnicodeWidthStr;

use super::Subject;
use crate::words::{DOT, EMPTY};

/// A longer line keeps only so many symbols on each side of the point of decision.
const MOST_AROUND: usize = 20;

/// `shift` or `reduce`; between two reductions, `reduce 7`, with the production's number.
pub(super) fn choice_label(conflict: &ConflictPair, side: usize) -> String {
    match (conflict.choices[0], conflict.choices[side]) {
        (_, Choice::Shift) => "shift".to_owned(),
        (Choice::Shift, _) => "reduce".to_owned(),
        (_, Choice::Reduce(production)) => format!("reduce {}", production.index()),
    }
}

pub(super) fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn joined(mut parts: Vec<String>, point: usize) -> String {
    if parts.len() > point + MOST_AROUND {
        parts.splice(point + MOST_AROUND.., ["…".to_owned()]);
    }
    if point > MOST_AROUND {
        parts.splice(..point - MOST_AROUND, ["…".to_owned()]);
    }
    parts.join(" ")
}

/// What both derivations begin with, and at least the conflict's token.
pub(super) fn input(grammar: &Grammar, derivations: &Derivations, token: Symbol) -> String {
    let shared = derivations.trees[0].leaves().take(derivations.parting().unwrap_or(usize::MAX));
    let mut parts: Vec<String> = shared.map(|leaf| grammar.name(leaf).to_owned()).collect();
    let shows_token = parts.len() > derivations.point;
    parts.insert(derivations.point, DOT.to_owned());
    parts.extend((!shows_token).then(|| grammar.name(token).to_owned()));
    parts.extend((derivations.parting().is_some() && token != Symbol::END).then(|| "…".to_owned()));
    joined(parts, derivations.point)
}

/// A node to put in brackets.
struct Part {
    symbol: Symbol,
    leaves: Range<usize>,
}

/// The tree of one choice.
struct Derivation<'a> {
    tree: &'a Tree,
    /// By node.
    leaves: Vec<Range<usize>>,
    point: usize,
    /// The node that the choice reduces, or the leaf that it shifts; the root for the end of the input.
    act: usize,
}

impl<'a> Derivation<'a> {
    fn new(derivations: &'a Derivations, side: usize) -> Self {
        let act = derivations.acts[side].unwrap_or(0);
        Self { tree: &derivations.trees[side], leaves: derivations.leaf_ranges(side), point: derivations.point, act }
    }

    fn part(&self, node: usize) -> Part {
        Part { symbol: self.tree.nodes()[node].symbol, leaves: self.leaves[node].clone() }
    }

    fn is_inner(&self, node: usize) -> bool {
        self.tree.nodes()[node].production.is_some()
    }

    /// The inner nodes on the way from the root down to the act, without the root.
    fn path(&self) -> impl DoubleEndedIterator<Item = usize> {
        (1..=self.act).filter(|&node| self.tree.end_of(node) > self.act && self.is_inner(node))
    }

    /// The node that a shift goes on with. Against an empty reduction, the one that takes the token.
    fn shifted(&self, meets_empty: bool) -> Part {
        let begun = self.path().rfind(|&node| !meets_empty && self.leaves[node].start < self.point);
        self.part(begun.or(self.path().next_back()).unwrap_or(0))
    }

    /// What a reduction completes and, if one last part follows that, this part too.
    fn completed(&self) -> Vec<Part> {
        let leaves = &self.leaves;
        let Some(widest) = self.path().find(|&node| leaves[node].end == self.point && !leaves[node].is_empty()) else {
            return vec![self.part(self.act)];
        };
        let innermost = self.path().rfind(|&node| leaves[node] == leaves[widest]).unwrap_or(widest);
        let parent = self.path().rfind(|&node| node < widest).unwrap_or(0);
        let mut rest = self.tree.children(parent).filter(|&node| node > widest && !leaves[node].is_empty());
        let last = rest.next().filter(|&node| self.is_inner(node) && rest.next().is_none());
        std::iter::once(innermost).chain(last).map(|node| self.part(node)).collect()
    }
}

/// For each choice, the nodes that show its effect.
fn parts(derivations: &Derivations, conflict: &ConflictPair) -> [Vec<Part>; 2] {
    let [first, second] = [0, 1].map(|side| Derivation::new(derivations, side));
    if conflict.choices[0] != Choice::Shift {
        return [first, second].map(|reading| vec![reading.part(reading.act)]);
    }
    let completed = second.completed();
    [vec![first.shifted(completed[0].leaves.is_empty())], completed]
}

impl Subject<'_> {
    /// A line for each choice, marked where the generated parser takes it.
    pub(super) fn derivations(self, derivations: &Derivations, conflict: &ConflictPair) -> [String; 2] {
        let parts = parts(derivations, conflict);
        let [one, other] = [&parts[0][0], &parts[1][0]];
        // Bare brackets are enough where they only group one nonterminal in two ways.
        let is_labelled = one.symbol != other.symbol
            || one.leaves == other.leaves
            || one.leaves.is_empty()
            || other.leaves.is_empty();
        let lines = [0, 1].map(|side| self.bracketed(derivations, side, &parts[side], is_labelled));
        let labels = [0, 1].map(|side| choice_label(conflict, side) + ":");
        let widest = |texts: &[String; 2]| texts[0].width().max(texts[1].width());
        [0, 1].map(|side| {
            let line = padded(&labels[side], widest(&labels) + 2);
            match self.mark_of_choice(conflict, side) {
                Some(mark) => format!("{line}{}     {mark}", padded(&lines[side], widest(&lines))),
                None => line + &lines[side],
            }
        })
    }

    pub(super) fn mark_of_choice(self, conflict: &ConflictPair, side: usize) -> Option<String> {
        let taken = self.table.action(conflict.state, conflict.token).map(Choice::from);
        let is_taken = taken == Some(conflict.choices[side]) && self.document.source.has_default_action();
        let generator = self.generator_despite(conflict).map(|generator| format!("{generator} does this"));
        is_taken.then(|| generator.unwrap_or_else(|| "the default".to_owned()))
    }

    fn bracketed(self, derivations: &Derivations, side: usize, parts: &[Part], is_labelled: bool) -> String {
        let name = |symbol: Symbol| self.grammar.name(symbol);
        let mut texts: Vec<String> = derivations.trees[side].leaves().map(|leaf| name(leaf).to_owned()).collect();
        let is_bracket = |symbol: Symbol| name(symbol).starts_with(['[', ']']);
        let has_brackets = derivations.trees.iter().flat_map(|tree| tree.nodes()).any(|node| is_bracket(node.symbol));
        let (open, close) = if has_brackets { ("⟦", "⟧") } else { ("[", "]") };
        for Part { symbol, leaves } in parts {
            if leaves.is_empty() {
                texts.insert(leaves.start, EMPTY.to_owned());
            }
            let label = if is_labelled { format!("{}: ", name(*symbol)) } else { String::new() };
            texts[leaves.start].insert_str(0, &format!("{open}{label}"));
            texts[leaves.end.max(leaves.start + 1) - 1] += close;
        }
        joined(texts, derivations.point)
    }
}
