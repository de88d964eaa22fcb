//! Which rule matches at a place.

use std::cmp::Reverse;
use std::sync::{Arc, Mutex, OnceLock};

use gramlens_analysis::{Stop, lock};
use gramlens_grammar::Lists;
use gramlens_grammar::lexer::Patterns;
use gramlens_grammar::limits::Limit;

use super::dfa::Dfa;
use super::nfa::{Nfa, PATTERN_PARTS};
use super::shape::{self, END, Shape};
use super::steps::Steps;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Match {
    pub rule: usize,
    /// Without the trailing context.
    pub length: usize,
    /// With it, and with the end of the input as one more byte.
    pub reach: usize,
}

/// The rules that can match in one mode, at the start of a line or elsewhere.
#[derive(Debug)]
pub(super) struct Active {
    pub regular: Mutex<Dfa>,
    others: Vec<usize>,
}

type Lazy<T> = OnceLock<Result<T, Limit>>;

/// Its automata are built when they are first needed.
#[derive(Debug)]
pub struct Matcher {
    pub patterns: Arc<Patterns>,
    pub(crate) shapes: Vec<Shape>,
    pub by_mode: Lists<usize>,
    has_anchors: bool,
    active: Vec<[Lazy<Box<Active>>; 2]>,
    nfa: Lazy<Nfa>,
}

impl Matcher {
    pub fn new(patterns: Arc<Patterns>) -> Self {
        let pairs =
            patterns.triggers.iter().enumerate().flat_map(|(rule, it)| it.modes.iter().map(move |&mode| (mode, rule)));
        Self {
            shapes: shape::of_rules(&patterns),
            by_mode: Lists::grouped(patterns.modes.len(), pairs),
            has_anchors: patterns.triggers.iter().any(|trigger| trigger.is_at_line_start),
            active: patterns.modes.iter().map(|_| Default::default()).collect(),
            nfa: OnceLock::new(),
            patterns,
        }
    }

    pub(super) fn nfa(&self) -> Result<&Nfa, Limit> {
        self.nfa.get_or_init(|| Nfa::new(&self.patterns)).as_ref().map_err(|&limit| limit)
    }

    /// Whether a rule can match where this byte comes next, or `None` for the end of the input.
    #[inline]
    pub fn may_begin(&self, rule: usize, byte: Option<u8>) -> bool {
        self.shapes[rule].is_nullable || self.shapes[rule].first.contains(byte.unwrap_or(END))
    }

    /// Its pattern has no repetition.
    pub(crate) fn is_finite(&self, rule: usize) -> bool {
        self.shapes[rule].is_finite
    }

    pub(super) fn active(&self, mode: usize, is_at_line_start: bool) -> Result<&Active, Limit> {
        let build = || {
            let rules = self.by_mode[mode]
                .iter()
                .filter(|&&rule| is_at_line_start || !self.patterns.triggers[rule].is_at_line_start);
            let (regular, others): (Vec<usize>, _) = rules.partition(|&&rule| self.shapes[rule].is_regular());
            PATTERN_PARTS.check(regular.iter().map(|&rule| self.shapes[rule].size).sum())?;
            Ok(Box::new(Active { regular: Dfa::new(&self.patterns, regular)?.into(), others }))
        };
        self.active[mode][usize::from(is_at_line_start && self.has_anchors)]
            .get_or_init(build)
            .as_deref()
            .map_err(|&limit| limit)
    }

    /// The longest match at the start of `rest`, and of those the first rule.
    pub(crate) fn find(
        &self,
        mode: usize,
        is_at_line_start: bool,
        rest: &[u8],
        steps: &mut Steps<'_>,
    ) -> Result<Option<Match>, Stop> {
        let (active, takes_shortest) =
            (self.active(mode, is_at_line_start)?, self.patterns.modes[mode].takes_shortest_match);
        let mut best =
            lock(&active.regular).find(rest, takes_shortest, steps)?.map(|(reach, rule)| (reach, Reverse(rule)));
        for &rule in &active.others {
            if self.may_begin(rule, rest.first().copied()) {
                let nfa = self.nfa()?;
                best =
                    best.max(nfa.lengths(nfa.rules[rule][2], rest, steps)?.pop().map(|reach| (reach, Reverse(rule))));
            }
        }
        let Some((reach, Reverse(rule))) = best else { return Ok(None) };
        let mut length = reach.min(rest.len());
        if self.patterns.triggers[rule].trailing_context.is_some() {
            length = self.head_length(rule, &rest[..length], steps)?;
        }
        Ok(Some(Match { rule, length, reach }))
    }

    /// The longest beginning of a match that leaves the rest to the trailing context.
    fn head_length(&self, rule: usize, matched: &[u8], steps: &mut Steps<'_>) -> Result<usize, Stop> {
        let nfa = self.nfa()?;
        let [head, tail, _] = nfa.rules[rule];
        for length in nfa.lengths(head, matched, steps)?.into_iter().rev().filter(|&length| length <= matched.len()) {
            if nfa.lengths(tail, &matched[length..], steps)?.contains(&(matched.len() - length)) {
                return Ok(length);
            }
        }
        Ok(matched.len())
    }
}
