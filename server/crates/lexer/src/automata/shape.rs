//! What can be told of a pattern without running it.

use std::ops::RangeInclusive;

use gramlens_grammar::lexer::{Pattern, Patterns, Trigger};

/// A pattern that is larger or deeper, once its definitions are put in, gets no DFA.
const MOST_SIZE: usize = 100_000;
const MOST_HEIGHT: usize = 200;
/// The characters that examples are made of, from the best.
pub(super) const PREFERRED: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_\"'";

/// Stands for the end of the input. No text in UTF-8 holds it.
pub(super) const END: u8 = 0xff;

/// A set of the first bytes of characters, with [`END`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bytes([u128; 2]);

impl Bytes {
    const ALL: Self = Self([u128::MAX; 2]);

    fn add(&mut self, bytes: RangeInclusive<u8>) {
        bytes.for_each(|byte| self.0[usize::from(byte / 128)] |= 1 << (byte % 128));
    }

    fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    #[inline]
    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// The number of its parts, once its definitions are put in.
    pub size: usize,
    height: usize,
    is_greedy: bool,
    pub is_nullable: bool,
    /// It matches no text of more than one character.
    pub is_short: bool,
    /// It has no repetition.
    pub is_finite: bool,
    /// What a match can begin with, or more.
    pub first: Bytes,
}

impl Shape {
    const NOTHING: Self = Self {
        size: 1,
        height: 1,
        is_greedy: true,
        is_nullable: false,
        is_short: true,
        is_finite: true,
        first: Bytes([0; 2]),
    };
    /// Of a definition that is met inside itself, or very deep in others.
    const UNKNOWN: Self = Self {
        size: MOST_SIZE,
        is_nullable: true,
        is_short: false,
        is_finite: false,
        first: Bytes::ALL,
        ..Self::NOTHING
    };

    /// It is greedy, and has neither recursion nor a huge expansion.
    pub fn is_regular(self) -> bool {
        self.is_greedy && self.size < MOST_SIZE && self.height < MOST_HEIGHT
    }

    fn or(self, other: Self) -> Self {
        Self {
            size: self.size.saturating_add(other.size),
            height: self.height.max(other.height + 1),
            is_greedy: self.is_greedy && other.is_greedy,
            is_nullable: self.is_nullable || other.is_nullable,
            is_short: self.is_short && other.is_short,
            is_finite: self.is_finite && other.is_finite,
            first: self.first.union(other.first),
        }
    }

    fn then(self, other: Self) -> Self {
        let (either, is_first) = (self.or(other), self.size == 1);
        let first = if self.is_nullable { either.first } else { self.first };
        Self {
            is_nullable: self.is_nullable && other.is_nullable,
            is_short: is_first && other.is_short,
            first,
            ..either
        }
    }
}

/// Of each rule, with its trailing context.
pub(super) fn of_rules(patterns: &Patterns) -> Vec<Shape> {
    let mut shapes = Shapes { patterns, definitions: vec![None; patterns.definitions.len()] };
    let shape = |trigger: &Trigger| {
        let head = shapes.of(&trigger.pattern, 0);
        trigger.trailing_context.iter().fold(head, |head, tail| head.then(shapes.of(tail, 0)))
    };
    patterns.triggers.iter().map(shape).collect()
}

struct Shapes<'a> {
    patterns: &'a Patterns,
    definitions: Vec<Option<Shape>>,
}

impl Shapes<'_> {
    fn of(&mut self, pattern: &Pattern, depth: usize) -> Shape {
        let mut shape = Shape::NOTHING;
        match pattern {
            _ if depth > MOST_HEIGHT => return Shape::UNKNOWN,
            Pattern::End => shape.first.add(END..=END),
            Pattern::Set(ranges) => {
                let first_byte = |one: char| match self.patterns.is_over_bytes {
                    true => one as u8,
                    false => one.encode_utf8(&mut [0; 4]).as_bytes()[0],
                };
                ranges.iter().for_each(|range| shape.first.add(first_byte(*range.start())..=first_byte(*range.end())));
                shape.size += ranges.len();
            }
            Pattern::Sequence(parts) => {
                shape =
                    parts.iter().fold(Shape { is_nullable: true, ..shape }, |all, it| all.then(self.of(it, depth + 1)));
            }
            Pattern::Choice(parts) => shape = parts.iter().fold(shape, |all, it| all.or(self.of(it, depth + 1))),
            &Pattern::Repeat { ref body, min, max, is_greedy } => {
                shape = Shape { is_nullable: min == 0, is_greedy, is_short: false, is_finite: false, ..shape }
                    .or(self.of(body, depth + 1));
                shape.size = shape.size.saturating_mul(max.unwrap_or(min).max(1) as usize);
            }
            &Pattern::Named(index) => {
                let known = self.definitions[index].replace(Shape::UNKNOWN);
                let defined = known.unwrap_or_else(|| self.of(&self.patterns.definitions[index], depth + 1));
                self.definitions[index] = Some(defined);
                shape = shape.or(defined);
            }
        }
        shape
    }
}

/// One of the shortest texts that a pattern matches, if that is quickly found.
pub(super) fn sample(patterns: &Patterns, pattern: &Pattern) -> Option<String> {
    const MOST_PARTS: usize = 5_000;
    shortest(patterns, pattern, &mut Vec::new(), &mut { MOST_PARTS })
}

fn shortest(patterns: &Patterns, pattern: &Pattern, open: &mut Vec<usize>, parts_left: &mut usize) -> Option<String> {
    const LONGEST: usize = 1_000;
    const MOST_DEFINITIONS: usize = 20;
    *parts_left = parts_left.checked_sub(1)?;
    let mut inner = |part| shortest(patterns, part, open, parts_left);
    let text = match *pattern {
        Pattern::End => String::new(),
        Pattern::Set(ref ranges) => {
            let mut choices =
                PREFERRED.chars().chain('!'..='~').chain([' ', '\n']).chain(ranges.iter().map(|it| *it.start()));
            let member = choices.find(|one| ranges.iter().any(|range| range.contains(one)));
            member.filter(|one| one.is_ascii() || !patterns.is_over_bytes)?.into()
        }
        Pattern::Sequence(ref parts) => parts.iter().map(inner).collect::<Option<_>>()?,
        Pattern::Choice(ref parts) => parts.iter().filter_map(inner).min_by_key(String::len)?,
        Pattern::Repeat { min: 0, .. } => String::new(),
        Pattern::Repeat { ref body, min, .. } => inner(body)?.repeat(LONGEST.min(min as usize)),
        Pattern::Named(index) if open.len() < MOST_DEFINITIONS && !open.contains(&index) => {
            open.push(index);
            let text = shortest(patterns, &patterns.definitions[index], open, parts_left);
            open.pop();
            text?
        }
        Pattern::Named(_) => return None,
    };
    (text.len() < LONGEST).then_some(text)
}

/// Every byte but the end, with those first that read best in an example.
pub(super) fn bytes_by_preference() -> Vec<u8> {
    PREFERRED.bytes().chain(b'!'..=b'~').chain(*b" \n").chain(0..END).collect()
}
