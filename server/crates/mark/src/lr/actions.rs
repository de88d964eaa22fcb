//! An action as a student writes it: `s5`, `shift 5`, `r2`, `reduce E → T`, `acc`.

use gramlens_grammar::Production;

use crate::answer::state_name;
use crate::lexicon::{Lexicon, split_arrow};

/// The error is what was written, where that names no production or two.
pub type Reduction = Result<Production, String>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// Also a goto. The state may be unnamed.
    Shift(String),
    Reduce(Reduction),
    Accept,
    Unknown(String),
}

impl Action {
    /// By its number, by its text, or by both.
    pub fn reduction(lexicon: &Lexicon<'_>, text: &str, numbered: &dyn Fn(usize) -> Option<Production>) -> Reduction {
        let before = split_arrow(text).map_or(text, |(before, _)| lexicon.head(before).map_or(before, |it| it.0));
        let digits = before.trim_start_matches(|c: char| !c.is_ascii_digit());
        let number =
            digits[..digits.len() - digits.trim_start_matches(|c: char| c.is_ascii_digit()).len()].parse().ok();
        let named = split_arrow(text).map(|_| lexicon.production(text));
        match (number.map(numbered), named) {
            (Some(Some(one)), Some(Some(other))) if lexicon.are_alike(one, other) => Ok(one),
            (Some(Some(only)), None) | (None, Some(Some(only))) => Ok(only),
            _ => Err(text.trim().to_owned()),
        }
    }

    pub fn read(lexicon: &Lexicon<'_>, text: &str, numbered: &dyn Fn(usize) -> Option<Production>) -> Self {
        let text = text.trim();
        let rest = text.trim_start_matches(char::is_alphabetic);
        match &*text[..text.len() - rest.len()].to_lowercase() {
            "acc" | "accept" | "accepted" | "a" | "ok" | "success" => Self::Accept,
            "r" | "re" | "red" | "reduce" => Self::Reduce(Self::reduction(lexicon, rest, numbered)),
            _ if split_arrow(text).is_some() => Self::Reduce(Self::reduction(lexicon, text, numbered)),
            "s" | "sh" | "shift" | "g" | "goto" | "si" => Self::Shift(state_name(rest)),
            "" | "i" | "q" if rest.trim_start_matches('_').starts_with(char::is_numeric) => {
                Self::Shift(state_name(text))
            }
            _ => Self::Unknown(text.to_owned()),
        }
    }

    /// Those of a cell, which has several in a conflict.
    pub fn read_all(lexicon: &Lexicon<'_>, text: &str, numbered: &dyn Fn(usize) -> Option<Production>) -> Vec<Self> {
        let begins_action = |rest: &str| {
            let rest = rest.trim_start().to_lowercase();
            let after = ["shift", "reduce", "s", "r"].iter().find_map(|word| rest.strip_prefix(word));
            rest.starts_with("acc")
                || after.is_some_and(|it| {
                    it.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '(') || rest.starts_with("reduce")
                })
        };
        let (mut parts, mut start) = (Vec::new(), 0);
        for (at, _) in text
            .match_indices(['/', ',', ';', ' ', '\n'])
            .filter(|&(at, _)| begins_action(&text[at + 1..text.floor_char_boundary(at + 12)]))
        {
            parts.push(&text[start..at]);
            start = at + 1;
        }
        parts.push(text[start..].trim_end_matches([' ', '!']));
        let parts =
            parts.into_iter().map(|part| part.trim_end_matches(['/', ',', ' '])).filter(|part| !part.is_empty());
        parts.map(|part| Self::read(lexicon, part, numbered)).collect()
    }
}
