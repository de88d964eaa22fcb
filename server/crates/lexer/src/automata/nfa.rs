//! The patterns as an ordered NFA with calls, for what no DFA does: recursion, non-greedy loops, and the place where a
//! trailing context begins.

use std::ops::RangeInclusive;

use gramlens_analysis::Stop;
use gramlens_grammar::lexer::{Pattern, Patterns};
use gramlens_grammar::limits::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::steps::Steps;

pub(super) const PATTERN_PARTS: Limit = Limit { what: "parts in the lexer's patterns", most: 2_000_000 };
const THREADS: Limit = Limit { what: "ways to match one lexer rule", most: 1_000_000 };
const STEPS_PER_THREAD: usize = 2;

/// Each goes on with the next one, unless it says otherwise.
#[derive(Clone, Debug)]
pub enum Instruction {
    Set(Box<[RangeInclusive<char>]>),
    End,
    /// Both ways are taken: on, and to this place. A non-greedy choice prefers the second.
    Fork {
        to: usize,
        is_greedy: bool,
    },
    Jump(usize),
    /// Of a definition, by its index.
    Call(usize),
    Return,
}

#[derive(Debug, Default)]
pub struct Nfa {
    pub instructions: Vec<Instruction>,
    /// Where each definition begins.
    pub definitions: Vec<usize>,
    /// By rule: where its pattern, its trailing context, and the two together begin.
    pub rules: Vec<[usize; 3]>,
    is_over_bytes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    at: usize,
    /// Of the calls that it is in: an index into [`Run::stacks`], from 1.
    stack: usize,
    has_met_non_greedy: bool,
}

#[derive(Default)]
struct Run {
    /// The stack below, and where to go on.
    stacks: Vec<(usize, usize)>,
    numbers: FxHashMap<(usize, usize), usize>,
    seen: FxHashSet<Thread>,
}

impl Nfa {
    pub(super) fn new(patterns: &Patterns) -> Result<Self, Limit> {
        let mut nfa = Self { is_over_bytes: patterns.is_over_bytes, ..Self::default() };
        for definition in &patterns.definitions {
            let start = nfa.routine([definition])?;
            nfa.definitions.push(start);
        }
        for trigger in &patterns.triggers {
            let (head, tail) = (nfa.routine([&trigger.pattern])?, nfa.routine(&trigger.trailing_context)?);
            let whole =
                trigger.trailing_context.as_ref().map(|tail| nfa.routine([&trigger.pattern, tail])).transpose()?;
            nfa.rules.push([head, tail, whole.unwrap_or(head)]);
        }
        Ok(nfa)
    }

    fn routine<'a>(&mut self, parts: impl IntoIterator<Item = &'a Pattern>) -> Result<usize, Limit> {
        let start = self.instructions.len();
        parts.into_iter().try_for_each(|part| self.add(part))?;
        self.push(Instruction::Return).map(|_| start)
    }

    fn push(&mut self, instruction: Instruction) -> Result<usize, Limit> {
        self.instructions.push(instruction);
        PATTERN_PARTS.check(self.instructions.len()).map(|()| self.instructions.len() - 1)
    }

    /// Makes these forks and jumps lead to what is added next.
    fn land(&mut self, places: impl IntoIterator<Item = usize>) {
        let here = self.instructions.len();
        for place in places {
            if let Instruction::Fork { to, .. } | Instruction::Jump(to) = &mut self.instructions[place] {
                *to = here;
            }
        }
    }

    fn add(&mut self, pattern: &Pattern) -> Result<(), Limit> {
        let mut exits = Vec::new();
        match *pattern {
            Pattern::Set(ref ranges) => _ = self.push(Instruction::Set(ranges.clone()))?,
            Pattern::End => _ = self.push(Instruction::End)?,
            Pattern::Named(index) => _ = self.push(Instruction::Call(index))?,
            Pattern::Sequence(ref parts) => parts.iter().try_for_each(|part| self.add(part))?,
            Pattern::Choice(ref parts) => {
                let Some((last, others)) = parts.split_last() else { return self.add(&Pattern::Set([].into())) };
                for part in others {
                    let fork = self.push(Instruction::Fork { to: 0, is_greedy: true })?;
                    self.add(part)?;
                    exits.push(self.push(Instruction::Jump(0))?);
                    self.land([fork]);
                }
                self.add(last)?;
            }
            Pattern::Repeat { ref body, min, max, is_greedy } => {
                for copy in 0..max.unwrap_or(min.saturating_add(1)) {
                    // A copy that must be there gets a jump to itself, so that even an empty one counts for the limit.
                    let next = Instruction::Jump(self.instructions.len() + 1);
                    let head = self.push(if copy < min { next } else { Instruction::Fork { to: 0, is_greedy } })?;
                    exits.extend((copy >= min).then_some(head));
                    self.add(body)?;
                }
                if let (None, Some(&head)) = (max, exits.last()) {
                    self.push(Instruction::Jump(head))?;
                }
            }
        }
        self.land(exits);
        Ok(())
    }

    /// The length of each match from `start`, in rising order. The end counts as a byte.
    pub(super) fn lengths(&self, start: usize, text: &[u8], steps: &mut Steps<'_>) -> Result<Vec<usize>, Stop> {
        let (mut run, mut lengths, mut length) = (Run::default(), Vec::new(), 0);
        let (mut pending, mut waiting) = (vec![Thread { at: start, stack: 0, has_met_non_greedy: false }], Vec::new());
        while !pending.is_empty() {
            lengths.extend(self.close(&mut run, &mut pending, &mut waiting)?.then_some(length));
            steps.take(run.seen.len() * STEPS_PER_THREAD)?;
            let Some(rest) = text.get(length..) else { break };
            let next = match self.is_over_bytes || rest.first().is_none_or(u8::is_ascii) {
                true => rest.first().map(|&byte| char::from(byte)),
                false => String::from_utf8_lossy(&rest[..rest.len().min(4)]).chars().next(),
            };
            let fits = |thread: &Thread| match (&self.instructions[thread.at], next) {
                (Instruction::Set(ranges), Some(next)) => {
                    ranges.get(ranges.partition_point(|range| *range.end() < next)).is_some_and(|it| it.contains(&next))
                }
                (instruction, next) => matches!((instruction, next), (Instruction::End, None)),
            };
            pending.extend(waiting.drain(..).rev().filter(fits).map(|thread| Thread { at: thread.at + 1, ..thread }));
            length += next.filter(|_| !self.is_over_bytes).map_or(1, char::len_utf8);
        }
        Ok(lengths)
    }

    /// Moves the threads, from the last, to where they wait for a character. Says whether one has matched. As in
    /// ANTLR, that ends the less preferred ones which have met a non-greedy choice.
    fn close(&self, run: &mut Run, pending: &mut Vec<Thread>, waiting: &mut Vec<Thread>) -> Result<bool, Limit> {
        let mut has_matched = false;
        run.seen.clear();
        while let Some(thread) = pending.pop() {
            if has_matched && thread.has_met_non_greedy || !run.seen.insert(thread) {
                continue;
            }
            THREADS.check(run.seen.len())?;
            match self.instructions[thread.at] {
                Instruction::Set(_) | Instruction::End => waiting.push(thread),
                Instruction::Jump(at) => pending.push(Thread { at, ..thread }),
                Instruction::Fork { to, is_greedy: true } => {
                    pending.extend([to, thread.at + 1].map(|at| Thread { at, ..thread }))
                }
                Instruction::Fork { to, .. } => {
                    pending.extend([thread.at + 1, to].map(|at| Thread { at, has_met_non_greedy: true, ..thread }));
                }
                Instruction::Call(definition) => {
                    let frame = (thread.stack, thread.at + 1);
                    let stack = *run.numbers.entry(frame).or_insert_with(|| {
                        run.stacks.push(frame);
                        run.stacks.len()
                    });
                    pending.push(Thread { at: self.definitions[definition], stack, ..thread });
                }
                Instruction::Return if thread.stack == 0 => has_matched = true,
                Instruction::Return => {
                    let (stack, at) = run.stacks[thread.stack - 1];
                    pending.push(Thread { at, stack, ..thread });
                }
            }
        }
        THREADS.check(run.stacks.len()).map(|()| has_matched)
    }
}
