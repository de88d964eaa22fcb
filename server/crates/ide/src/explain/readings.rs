//! An example on three lines: the input with its point of decision, and the two readings in brackets.

use std::ops::Range;

use gramlens_analysis::explain::{Choice, Clash, Readings};
use gramlens_grammar::{Grammar, Symbol};
use unicode_width::UnicodeWidthStr;

use super::Subject;
use crate::words::{self, DOT, EMPTY};

/// A longer line keeps only so many symbols on each side of the point of decision.
const MOST_AROUND: usize = 20;

/// `shift` or `reduce`; between two reductions, `reduce 7`, with the production's number.
pub fn choice_label(clash: &Clash, side: usize) -> String {
    match (clash.choices[0], clash.choices[side]) {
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

/// What both readings begin with, and at least the conflict's token.
pub(super) fn input(grammar: &Grammar, readings: &Readings, token: Symbol) -> String {
    let shared = readings.trees[0].leaves().take(readings.parting().unwrap_or(usize::MAX));
    let mut parts: Vec<String> = shared.map(|leaf| grammar.name(leaf).to_owned()).collect();
    let shows_token = parts.len() > readings.point;
    parts.insert(readings.point, DOT.to_owned());
    parts.extend((!shows_token).then(|| grammar.name(token).to_owned()));
    parts.extend((readings.parting().is_some() && token != Symbol::END).then(|| "…".to_owned()));
    joined(parts, readings.point)
}

/// The node whose extent shows what a choice does: what a reduction completes, or what a shift goes on with.
fn focus(readings: &Readings, clash: &Clash, side: usize, leaves: &[Range<usize>]) -> usize {
    let (tree, point) = (&readings.trees[side], readings.point);
    let Some(act) = readings.acts[side] else { return 0 };
    let around = (1..=act).filter(|&node| tree.end_of(node) > act && tree.nodes()[node].production.is_some());
    let found = match clash.choices {
        [Choice::Reduce(_), _] => None,
        _ if side == 1 => around.clone().find(|&node| leaves[node].end == point && !leaves[node].is_empty()),
        _ => around.clone().rfind(|&node| leaves[node].start < point).or(around.clone().next_back()).or(Some(0)),
    };
    found.unwrap_or(act)
}

impl Subject<'_> {
    /// A line for each choice, marked where the generated parser takes it.
    pub(super) fn readings(self, readings: &Readings, clash: &Clash) -> [String; 2] {
        let leaves = [0, 1].map(|side| readings.leaf_ranges(side));
        let foci = [0, 1].map(|side| focus(readings, clash, side, &leaves[side]));
        let symbols = [0, 1].map(|side| readings.trees[side].nodes()[foci[side]].symbol);
        let is_labelled = symbols[0] != symbols[1] || leaves[0][foci[0]] == leaves[1][foci[1]];
        let lines = [0, 1].map(|side| {
            let label = (is_labelled || leaves[side][foci[side]].is_empty()).then_some(symbols[side]);
            self.bracketed(readings, side, leaves[side][foci[side]].clone(), label)
        });
        let labels = [0, 1].map(|side| choice_label(clash, side) + ":");
        let widest = |texts: &[String; 2]| texts[0].width().max(texts[1].width());
        let taken = self.table.action(clash.state, clash.token).map(Choice::from);
        [0, 1].map(|side| {
            let line = padded(&labels[side], widest(&labels) + 2);
            match self.picker().filter(|_| taken == Some(clash.choices[side])) {
                Some(picker) => format!("{line}{}     {picker} picks this", padded(&lines[side], widest(&lines))),
                None => line + &lines[side],
            }
        })
    }

    /// Who chooses, unless the parser tries both.
    pub(super) fn picker(self) -> Option<&'static str> {
        (!self.document.source.conventions.generalized).then(|| self.generator().unwrap_or("the parser"))
    }

    fn bracketed(self, readings: &Readings, side: usize, range: Range<usize>, label: Option<Symbol>) -> String {
        let name = |symbol: Symbol| words::names(self.grammar, [symbol]);
        let mut parts: Vec<String> = readings.trees[side].leaves().map(name).collect();
        let is_bracket = |symbol: Symbol| self.grammar.name(symbol).starts_with(['[', ']']);
        let has_brackets = readings.trees.iter().flat_map(|tree| tree.nodes()).any(|node| is_bracket(node.symbol));
        let (open, close) = if has_brackets { ("⟦", "⟧") } else { ("[", "]") };
        if range.is_empty() {
            parts.insert(range.start, EMPTY.to_owned());
        }
        let label = label.map_or(String::new(), |symbol| name(symbol) + ": ");
        parts[range.start].insert_str(0, &format!("{open}{label}"));
        parts[range.end.max(range.start + 1) - 1] += close;
        joined(parts, readings.point)
    }
}
