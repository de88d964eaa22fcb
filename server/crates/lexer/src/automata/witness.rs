//! A text on which a rule wins, or the proof that there is none.

use std::collections::{BTreeMap, VecDeque};

use gramlens_analysis::{Stop, lock};
use gramlens_grammar::lexer::{Pattern, Rule};
use rustc_hash::FxHashSet;

use super::dfa::Dfa;
use super::matcher::Matcher;
use super::shape::{self, END};
use super::steps::Steps;

const MOST_STATES: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    /// With the trailing context, if the rule has one.
    Wins(String),
    /// Each text that it matches, one of these earlier rules matches too. Each has one such text.
    Hidden(BTreeMap<usize, String>),
    Unknown,
}

impl Matcher {
    /// In all the rule's modes.
    pub(crate) fn witness(&self, rule: usize, rules: &[Rule], steps: &mut Steps<'_>) -> Result<Witness, Stop> {
        let mut hiders = BTreeMap::new();
        for &mode in &self.patterns.triggers[rule].modes {
            match self.witness_in(mode, rule, rules, steps)? {
                Witness::Hidden(more) => hiders.extend(more),
                other => return Ok(other),
            }
        }
        Ok(if hiders.is_empty() { Witness::Unknown } else { Witness::Hidden(hiders) })
    }

    pub(crate) fn witness_in(
        &self,
        mode: usize,
        rule: usize,
        rules: &[Rule],
        steps: &mut Steps<'_>,
    ) -> Result<Witness, Stop> {
        let trigger = &self.patterns.triggers[rule];
        let parts = [&trigger.pattern].into_iter().chain(&trigger.trailing_context);
        // Away from the start of a line a rule has fewer rivals, so it need only be tried there.
        let is_at_line_start = trigger.is_at_line_start;
        if let Some(sample) = parts.map(|part| shape::sample(&self.patterns, part)).collect::<Option<String>>() {
            let found = self.find(mode, is_at_line_start, sample.as_bytes(), steps)?;
            if found.is_some_and(|it| it.rule == rule && it.reach > 0) {
                return Ok(Witness::Wins(sample));
            }
        }
        if !self.shapes[rule].is_regular()
            || self.patterns.modes[mode].takes_shortest_match
            || trigger.pattern == Pattern::EMPTY
        {
            return Ok(Witness::Unknown);
        }
        let mut own = Dfa::new(&self.patterns, vec![rule])?;
        search(&mut own, &mut lock(&self.active(mode, is_at_line_start)?.regular), rule, rules, steps)
    }
}

/// Walks the rule's own automaton beside that of all rules, breadth first.
fn search(own: &mut Dfa, all: &mut Dfa, rule: usize, rules: &[Rule], steps: &mut Steps<'_>) -> Result<Witness, Stop> {
    let mut classes = FxHashSet::default();
    let mut bytes = shape::bytes_by_preference();
    bytes.retain(|&byte| classes.insert((all.byte_class(byte), own.byte_class(byte))));
    bytes.push(END);
    let (start, generations) = ((own.start(), all.start()), (own.generation(), all.generation()));
    let (mut pending, mut seen) = (VecDeque::from([(start, Vec::new())]), FxHashSet::default());
    let mut hiders = BTreeMap::new();
    while let Some(((mine, theirs), text)) = pending.pop_front() {
        let has_ended = text.last() == Some(&END);
        for &byte in if has_ended { &[END][..] } else { &bytes } {
            let next = own.next(mine, byte, steps)?;
            if next.is_dead() {
                continue;
            }
            let next = (next, all.next(theirs, byte, steps)?);
            steps.take(all.steps_per_transition)?;
            if (own.generation(), all.generation()) != generations || seen.len() > MOST_STATES {
                return Ok(Witness::Unknown);
            }
            if next.0.is_match() && !text.is_empty() {
                let shown = || String::from_utf8_lossy(&text[..text.len() - usize::from(has_ended)]).into_owned();
                match all
                    .matches(next.1)
                    .filter(|&other| other < rule && rules.get(other).is_none_or(|it| !it.is_conditional))
                    .min()
                {
                    Some(hider) => _ = hiders.entry(hider).or_insert_with(shown),
                    None => return Ok(Witness::Wins(shown())),
                }
            }
            if !has_ended && seen.insert((next, byte == END)) {
                steps.take(text.len())?;
                pending.push_back((next, [&text[..], &[byte]].concat()));
            }
        }
    }
    // With no hider, it matches the empty text at most.
    Ok(if hiders.is_empty() { Witness::Unknown } else { Witness::Hidden(hiders) })
}
