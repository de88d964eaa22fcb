//! What a terminal value stands for, so that `"+"`, `%x2B` and `%d43` are one terminal.

use gramlens_grammar::source::{Spelling, TokenForm};

use crate::text::cited;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Exact(Vec<u32>),
    /// In small letters; it matches in either case.
    Caseless(String),
    Range(u32, u32),
    Prose(String),
}

impl Value {
    pub fn parse(written: &str) -> Result<(Value, TokenForm), String> {
        if written.starts_with('<') {
            return Ok((Self::Prose(written.to_owned()), TokenForm::Class));
        }
        let Some((prefix, content)) = string(written) else { return Self::numeric(written) };
        let is_exact = prefix.eq_ignore_ascii_case("%s") || !content.contains(|c: char| c.is_ascii_alphabetic());
        let value = match is_exact {
            true => Self::Exact(content.chars().map(u32::from).collect()),
            false => Self::Caseless(content.to_ascii_lowercase()),
        };
        Ok((value, if prefix.is_empty() { TokenForm::Literal } else { TokenForm::Named }))
    }

    /// A string keeps the letter case that it was `written` in.
    pub fn spelling(&self, written: &str) -> Spelling {
        match (self, string(written)) {
            (Self::Range(low, high), _) => Spelling::range(*low, *high),
            (Self::Exact(_) | Self::Caseless(_), Some((prefix, content))) => {
                Spelling::text(content, !prefix.eq_ignore_ascii_case("%s"))
            }
            (Self::Exact(codes), None) => {
                let text: Option<String> = codes.iter().copied().map(char::from_u32).collect();
                Spelling::exactly(&text.unwrap_or_default())
            }
            _ => Spelling::Unknown,
        }
    }

    fn numeric(written: &str) -> Result<(Value, TokenForm), String> {
        let malformed = || {
            format!(
                "{} is not a valid numeric value\nhelp: write one as `%x41`, `%x41-5A` or `%d13.10`",
                cited(written)
            )
        };
        let radix = match written.as_bytes().get(1).map(u8::to_ascii_lowercase) {
            Some(b'x') => 16,
            Some(b'd') => 10,
            Some(b'b') => 2,
            _ => return Err(malformed()),
        };
        let number = |digits: &str| u32::from_str_radix(digits, radix).map_err(|_| malformed());
        match written[2..].split_once('-') {
            Some((low, high)) if number(low)? > number(high)? => {
                Err(format!("the range {} ends before it begins", cited(written)))
            }
            Some((low, high)) => Ok((Self::Range(number(low)?, number(high)?), TokenForm::Class)),
            None => Ok((Self::Exact(written[2..].split('.').map(number).collect::<Result<_, _>>()?), TokenForm::Named)),
        }
    }
}

/// What stands before the quotes, and what stands between them.
fn string(written: &str) -> Option<(&str, &str)> {
    let (prefix, quoted) = written.split_once(['"', '“'])?;
    Some((prefix, quoted.trim_end_matches(['"', '”'])))
}
