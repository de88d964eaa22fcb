//! The texts on which two rules of one rank both win.

use std::collections::{BTreeMap, VecDeque};

use gramlens_analysis::{Stop, lock};
use rustc_hash::FxHashSet;

use super::matcher::Matcher;
use super::shape::{self, END};
use super::steps::Steps;

impl Matcher {
    /// A shortest one for each such pair of rules, in the first mode.
    pub(crate) fn ties(&self, ranks: &[usize], steps: &mut Steps<'_>) -> Result<BTreeMap<[usize; 2], String>, Stop> {
        let (mut dfa, mut classes) = (lock(&self.active(0, false)?.regular), FxHashSet::default());
        let mut bytes = shape::bytes_by_preference();
        bytes.retain(|&byte| classes.insert(dfa.byte_class(byte)));
        let (mut pending, generation) = (VecDeque::from([(dfa.start(), Vec::new())]), dfa.generation());
        let (mut seen, mut ties) = (FxHashSet::default(), BTreeMap::new());
        while let Some((state, text)) = pending.pop_front() {
            for &byte in bytes.iter().chain(&[END]) {
                let next = dfa.next(state, byte, steps)?;
                if dfa.generation() != generation {
                    return Err(Stop::OutOfSteps);
                } else if byte == END {
                    let mut rules = Vec::from_iter(dfa.matches(next));
                    rules.sort_unstable();
                    if let Some(&pair) = rules.first_chunk().filter(|[one, other]| ranks[*one] == ranks[*other]) {
                        ties.entry(pair).or_insert_with(|| String::from_utf8_lossy(&text).into_owned());
                    }
                } else if !next.is_dead() && seen.insert(next) {
                    steps.take(text.len())?;
                    pending.push_back((next, [&text[..], &[byte]].concat()));
                }
            }
        }
        Ok(ties)
    }
}
