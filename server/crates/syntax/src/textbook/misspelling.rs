//! Finds the nonterminal that a terminal may be a misspelling of.

use gramlens_grammar::Source;
use gramlens_grammar::source::NameKind;
use rustc_hash::FxHashMap;

use crate::text::cited;

/// Shorter names differ by one edit all the time, and longer ones would make the index of edits large.
const EDITED_LENGTHS: std::ops::RangeInclusive<usize> = 4..=48;

/// Letters of other scripts, and in the same order the Latin ones that they look like.
const LOOK_ALIKES: [(&str, &str); 2] =
    [("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧον", "ABEZHIKMNOPTYXov"), ("АВЕКМНОРСТХЅІЈаеорсухѕіј", "ABEKMHOPCTXSIJaeopcyxsij")];

/// The nonterminals, under each spelling that a typo may share with them.
pub struct Nonterminals<'a> {
    by_look: FxHashMap<String, &'a str>,
    /// By the hash of the name in small letters, whole or without one character.
    by_deletion: FxHashMap<u64, &'a str>,
}

impl<'a> Nonterminals<'a> {
    pub fn of(source: &'a Source) -> Self {
        let mut index = Self { by_look: FxHashMap::default(), by_deletion: FxHashMap::default() };
        for name in source.names.iter().rev().filter(|name| name.kind == NameKind::Nonterminal) {
            index.by_look.insert(look(&name.text), &name.text);
            index.by_deletion.extend(deletions(&name.text).map(|key| (key, &*name.text)));
        }
        index
    }

    /// The question to ask about a terminal that is nearly one of them.
    pub fn suggestion(&self, terminal: &str) -> Option<String> {
        if let Some(meant) = self.by_look.get(&look(terminal)) {
            let (own, other) = terminal.chars().zip(meant.chars()).find(|(own, other)| own != other)?;
            let (own, other) = (own as u32, other as u32);
            return Some(format!(
                "did you mean {}?\nnote: the two look alike, but one has U+{own:04X} and the other U+{other:04X}",
                cited(meant)
            ));
        }
        // `NUMBER` beside `number` is a token beside its rule.
        let is_capitals = |name: &str| !name.contains(char::is_lowercase);
        let is_near = |meant: &&str| {
            is_capitals(meant) == is_capitals(terminal)
                && (meant.to_lowercase() == terminal.to_lowercase() || strsim::osa_distance(meant, terminal) == 1)
        };
        let meant = deletions(terminal).filter_map(|key| self.by_deletion.get(&key).copied()).find(is_near)?;
        Some(format!("did you mean {}?", cited(meant)))
    }
}

/// The name with each look-alike letter replaced by its Latin one.
fn look(name: &str) -> String {
    let latin = |c: char| match c {
        _ if c.is_ascii() => Some(c),
        '𝐀'..='𝚣' => ('A'..='Z').chain('a'..='z').nth((c as usize - '𝐀' as usize) % 52),
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        'Ａ'..='ｚ' => char::from_u32(c as u32 - 0xfee0),
        _ => LOOK_ALIKES
            .iter()
            .find_map(|(others, latin)| latin.chars().nth(others.chars().position(|other| other == c)?)),
    };
    name.chars().map(|c| latin(c).unwrap_or(c)).collect()
}

/// Two names that are one edit apart share one of these.
fn deletions(name: &str) -> impl Iterator<Item = u64> + use<> {
    let letters: Vec<char> = name.chars().flat_map(char::to_lowercase).collect();
    let count = if EDITED_LENGTHS.contains(&letters.len()) { letters.len() + 1 } else { 0 };
    (0..count).rev().map(move |deleted| {
        let kept = letters.iter().enumerate().filter(|&(at, _)| at != deleted);
        kept.fold(0u64, |hash, (_, &c)| (hash ^ c as u64).wrapping_mul(0x100_0000_01b3).rotate_left(5))
    })
}
