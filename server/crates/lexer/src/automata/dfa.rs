//! One lazy DFA for several regular rules.

use gramlens_analysis::Stop;
use gramlens_grammar::lexer::{Pattern, Patterns};
use gramlens_grammar::limits::Limit;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, Repetition};

use super::shape::END;
use super::steps::Steps;

const NFA_BYTES: Limit = Limit { what: "bytes in the lexer's NFA", most: 64 << 20 };
const CACHE_BYTES: usize = 16 << 20;

/// It shows a match one byte late: a state has those of the text before the byte that led to it.
#[derive(Debug)]
pub(super) struct Dfa {
    dfa: DFA,
    cache: Cache,
    /// By pattern.
    rules: Vec<usize>,
    /// What it took to make its newest state. A new transition to a known state takes about as much.
    pub steps_per_transition: usize,
}

fn translated(patterns: &Patterns, pattern: &Pattern) -> Hir {
    let all = |parts: &[Pattern]| parts.iter().map(|part| translated(patterns, part)).collect();
    match *pattern {
        Pattern::End => Hir::literal([END]),
        Pattern::Set(ref ranges) if patterns.is_over_bytes => {
            let mut class =
                ClassBytes::new(ranges.iter().map(|it| ClassBytesRange::new(*it.start() as u8, *it.end() as u8)));
            class.difference(&ClassBytes::new([ClassBytesRange::new(END, END)]));
            Hir::class(Class::Bytes(class))
        }
        Pattern::Set(ref ranges) => Hir::class(Class::Unicode(ClassUnicode::new(
            ranges.iter().map(|it| ClassUnicodeRange::new(*it.start(), *it.end())),
        ))),
        Pattern::Sequence(ref parts) => Hir::concat(all(parts)),
        Pattern::Choice(ref parts) => Hir::alternation(all(parts)),
        Pattern::Repeat { ref body, min, max, .. } => {
            Hir::repetition(Repetition { min, max, greedy: true, sub: translated(patterns, body).into() })
        }
        Pattern::Named(index) => translated(patterns, &patterns.definitions[index]),
    }
}

impl Dfa {
    pub fn new(patterns: &Patterns, rules: Vec<usize>) -> Result<Self, Limit> {
        let whole = |&rule: &usize| {
            let trigger = &patterns.triggers[rule];
            Hir::concat(
                [&trigger.pattern]
                    .into_iter()
                    .chain(&trigger.trailing_context)
                    .map(|it| translated(patterns, it))
                    .collect(),
            )
        };
        let all = Vec::from_iter(rules.iter().map(whole));
        let config = thompson::Config::new()
            .utf8(false)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(NFA_BYTES.most));
        let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&all).map_err(|_| NFA_BYTES)?;
        let config =
            DFA::config().match_kind(MatchKind::All).cache_capacity(CACHE_BYTES).skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).map_err(|_| NFA_BYTES)?;
        Ok(Self { cache: dfa.create_cache(), dfa, rules, steps_per_transition: 0 })
    }

    pub fn start(&mut self) -> LazyStateID {
        let config = start::Config::new().anchored(Anchored::Yes);
        self.dfa.start_state(&mut self.cache, &config).expect("the DFA has no reason to give up")
    }

    /// A state that is not in the cache is made, which costs as many steps as it takes bytes, and then some.
    #[inline]
    pub fn next(&mut self, state: LazyStateID, byte: u8, steps: &mut Steps<'_>) -> Result<LazyStateID, Stop> {
        const STEPS_PER_STATE_BYTE: usize = 4;
        let before = self.cache.memory_usage();
        let next = self.dfa.next_state(&mut self.cache, state, byte).expect("the DFA has no reason to give up");
        let growth = self.cache.memory_usage().saturating_sub(before);
        if growth > 0 {
            let row = self.dfa.byte_classes().alphabet_len().next_power_of_two() * size_of::<LazyStateID>();
            self.steps_per_transition = STEPS_PER_STATE_BYTE * growth.saturating_sub(row);
        }
        steps.take(1 + STEPS_PER_STATE_BYTE * growth)?;
        Ok(next)
    }

    /// The states from before each time that its cache was emptied are no longer valid.
    pub fn generation(&self) -> usize {
        self.cache.clear_count()
    }

    pub fn byte_class(&self, byte: u8) -> u8 {
        self.dfa.byte_classes().get(byte)
    }

    /// The rules that match the text before the last byte.
    pub fn matches(&self, state: LazyStateID) -> impl Iterator<Item = usize> {
        let count = if state.is_match() { self.dfa.match_len(&self.cache, state) } else { 0 };
        (0..count).map(move |index| self.rules[self.dfa.match_pattern(&self.cache, state, index)])
    }

    /// The length of the longest or the shortest match, in which the end counts as a byte, and its first rule.
    pub fn find(
        &mut self,
        text: &[u8],
        takes_shortest: bool,
        steps: &mut Steps<'_>,
    ) -> Result<Option<(usize, usize)>, Stop> {
        let (mut state, mut found) = (self.start(), None);
        for (length, &byte) in text.iter().chain(&[END, END]).enumerate() {
            state = self.next(state, byte, steps)?;
            if state.is_match() {
                found = self.matches(state).min().map(|rule| (length, rule));
            }
            if state.is_dead() || takes_shortest && found.is_some() {
                break;
            }
        }
        Ok(found)
    }
}
