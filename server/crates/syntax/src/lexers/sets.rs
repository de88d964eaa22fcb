//! Sets of characters, as the patterns of all lexers have them.

use std::sync::LazyLock;

use gramlens_grammar::lexer::Pattern;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// What a pattern's characters range over, and whether their case counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Alphabet {
    pub is_over_bytes: bool,
    pub ignores_case: bool,
}

/// Without the numbers that are no characters.
pub(crate) fn range(low: u32, high: u32) -> ClassUnicode {
    let low = char::from_u32(low).or((low < 0xe000).then_some('\u{e000}'));
    let high = char::from_u32(high).unwrap_or(if high < 0xe000 { '\u{d7ff}' } else { char::MAX });
    ClassUnicode::new(low.filter(|&low| low <= high).map(|low| ClassUnicodeRange::new(low, high)))
}

pub(crate) fn of(characters: &str) -> ClassUnicode {
    ClassUnicode::new(characters.chars().map(|one| ClassUnicodeRange::new(one, one)))
}

/// A class in the syntax of Rust's regular expressions, such as `\p{Letter}` or `[[:alpha:]]`.
pub(crate) fn named(class: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => Some(of(str::from_utf8(&literal.0).ok()?)),
        _ => None,
    }
}

impl Alphabet {
    /// With the other case of each letter, if case is ignored.
    pub fn folded(self, mut class: ClassUnicode) -> ClassUnicode {
        if self.ignores_case {
            let (mut letters, is_ascii) = (class.clone(), self.is_over_bytes || class.is_ascii());
            let keep_ascii =
                |class: &mut ClassUnicode| class.intersect(&range(0, if is_ascii { 0x7f } else { u32::MAX }));
            keep_ascii(&mut letters);
            // Folding visits each character of a range, and most have no other case.
            static CASED: LazyLock<Option<ClassUnicode>> = LazyLock::new(|| named(r"\p{Changes_When_Casemapped}"));
            if !is_ascii && let Some(cased) = &*CASED {
                letters.intersect(cased);
            }
            letters.case_fold_simple();
            keep_ascii(&mut letters);
            class.union(&letters);
        }
        class
    }

    pub fn complement(self, class: ClassUnicode) -> ClassUnicode {
        let mut all = range(0, if self.is_over_bytes { 0xff } else { u32::MAX });
        all.difference(&self.folded(class));
        all
    }

    pub fn any(self) -> Pattern {
        self.set(self.complement(ClassUnicode::empty()))
    }

    pub fn set(self, class: ClassUnicode) -> Pattern {
        Pattern::Set(self.folded(class).iter().map(|range| range.start()..=range.end()).collect())
    }

    pub fn character(self, code: u32) -> Pattern {
        self.set(range(code, code))
    }

    /// The numbers that stand for a character of the lexer's file: its own, or those of its bytes.
    pub fn codes(self, character: char) -> Vec<u32> {
        match self.is_over_bytes {
            true => character.encode_utf8(&mut [0; 4]).bytes().map(u32::from).collect(),
            false => vec![character.into()],
        }
    }

    pub fn text(self, text: &str) -> Pattern {
        Pattern::Sequence(text.chars().flat_map(|one| self.codes(one)).map(|code| self.character(code)).collect())
    }
}

/// The set that a pattern of one character matches.
pub(crate) fn of_pattern(pattern: &Pattern, definitions: &[Pattern]) -> Option<ClassUnicode> {
    const MOST_PARTS: usize = 10_000;
    let (mut class, mut pending) = (Vec::new(), vec![pattern]);
    for _ in 0..MOST_PARTS {
        match pending.pop() {
            None => return Some(ClassUnicode::new(class)),
            Some(Pattern::Set(ranges)) => {
                class.extend(ranges.iter().map(|it| ClassUnicodeRange::new(*it.start(), *it.end())))
            }
            Some(Pattern::Sequence(parts)) if parts.len() == 1 => pending.push(&parts[0]),
            Some(Pattern::Choice(parts)) => pending.extend(parts),
            Some(Pattern::Named(index)) => pending.push(definitions.get(*index)?),
            Some(_) => return None,
        }
    }
    None
}
