//! The characters that a token's name stands for, where the name spells them out.

use std::ops::RangeInclusive;

use gramlens_grammar::Source;
use gramlens_grammar::source::{NameKind, Spelling, TokenForm};

type Ranges = Vec<RangeInclusive<char>>;

pub(crate) fn fill_in(source: &mut Source) {
    let over_characters = source.conventions.over_characters;
    for name in source.names.iter_mut().filter(|name| name.kind == NameKind::Terminal) {
        let text = |text: String, ignores_case| Spelling::Text { text: text.into(), ignores_case };
        let spelling = match numbered(&name.text) {
            Some(numbered) => Some(text(numbered, false)),
            None if name.form == TokenForm::Class => {
                class(&name.text).map(|ranges| Spelling::Characters(ranges.into()))
            }
            None => unquoted(name.alias.as_deref().unwrap_or(&name.text), !over_characters)
                .map(|inner| text(inner, over_characters && !name.text.starts_with("%s"))),
        };
        name.spelling = spelling.unwrap_or_default();
    }
}

/// The text between quotes, with its escapes undone.
fn unquoted(name: &str, has_escapes: bool) -> Option<String> {
    let name = ["%s", "%S", "%i", "%I"].iter().find_map(|case| name.strip_prefix(case)).unwrap_or(name);
    let inner = |(open, close)| name.strip_prefix(open)?.strip_suffix(close);
    let inner: &str = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')].into_iter().find_map(inner)?;
    let (mut text, mut characters) = (String::new(), inner.chars());
    while let Some(character) = characters.next() {
        text.push(if character == '\\' && has_escapes { escaped(characters.next()) } else { character });
    }
    Some(text).filter(|text| !text.is_empty())
}

fn escaped(letter: Option<char>) -> char {
    match letter {
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        other => other.unwrap_or('\\'),
    }
}

/// `%x41` or `#x41`: the radix, and what comes after its letter.
fn radix_and_digits(name: &str) -> Option<(u32, &str)> {
    let (letter, digits) = name.strip_prefix(['%', '#'])?.split_at_checked(1)?;
    let radix = match letter {
        "b" | "B" => 2,
        "d" | "D" => 10,
        "x" | "X" => 16,
        _ => return None,
    };
    Some((radix, digits))
}

fn character(digits: &str, radix: u32) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

/// The text of `%x0D.0A` or `#x20`.
fn numbered(name: &str) -> Option<String> {
    let (radix, digits) = radix_and_digits(name)?;
    digits.split('.').map(|digits| character(digits, radix)).collect()
}

/// The characters of `%x41-5A`, `[a-z_]`, `[^"]` or `"a" … "z"`. `None` for prose, exceptions and wildcards.
fn class(name: &str) -> Option<Ranges> {
    if let Some((radix, digits)) = radix_and_digits(name)
        && let Some((low, high)) = digits.split_once('-')
    {
        return Some(vec![character(low, radix)?..=character(high, radix)?]);
    }
    if let Some(members) = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        return match members.strip_prefix('^') {
            _ if members.contains("] -") || members.contains("]-") => None,
            Some(excluded) => Some(complement(bracketed(excluded))),
            None => Some(bracketed(members)),
        };
    }
    let (low, high) = ["…", "...", ".."].into_iter().find_map(|dots| name.split_once(dots))?;
    let end = |text: &str| {
        let text = text.trim_matches([' ', '|']);
        unquoted(text, false).or_else(|| numbered(text)).as_deref().unwrap_or(text).parse::<char>().ok()
    };
    Some(vec![end(low)?..=end(high)?])
}

/// Takes one member of a bracketed class from the front of `rest`.
fn take_member(rest: &mut &str) -> Option<char> {
    if let Some(digits) = rest.strip_prefix("#x") {
        let (digits, after) = digits.split_at(digits.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(digits.len()));
        if let Some(member) = character(digits, 16) {
            *rest = after;
            return Some(member);
        }
    }
    let mut characters = rest.chars();
    let member = match characters.next()? {
        '\\' if characters.as_str().starts_with(['n', 'r', 't', '\\']) => escaped(characters.next()),
        member => member,
    };
    *rest = characters.as_str();
    Some(member)
}

fn bracketed(mut members: &str) -> Ranges {
    let mut ranges = Ranges::new();
    while let Some(low) = take_member(&mut members) {
        let high = members.strip_prefix('-').filter(|rest| !rest.is_empty()).and_then(|rest| {
            members = rest;
            take_member(&mut members)
        });
        ranges.push(low..=high.unwrap_or(low));
    }
    ranges
}

fn complement(mut excluded: Ranges) -> Ranges {
    excluded.sort_by_key(|range| *range.start());
    let (mut ranges, mut next) = (Ranges::new(), Some('\0'));
    for range in excluded {
        let Some(low) = next else { break };
        ranges.extend((low..*range.start()).next_back().map(|high| low..=high));
        next = (*range.end()..=char::MAX).nth(1).map(|after| after.max(low));
    }
    ranges.extend(next.map(|low| low..=char::MAX));
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_hold_their_characters() {
        let cases = [
            ("%x41-43", "ABC"),
            ("%d48-49", "01"),
            ("[a-c_]", "_abc"),
            ("[#x30-#x31+-]", "+-01"),
            ("\"x\" … \"z\"", "xyz"),
            ("'0'..'2'", "012"),
            ("[^ -x]", "yz{|}~"),
            ("[^!-}]", " ~"),
        ];
        for (name, members) in cases {
            let ranges = class(name).unwrap();
            let held: String = (' '..='~').filter(|one| ranges.iter().any(|range| range.contains(one))).collect();
            assert_eq!(held, members, "{name}");
        }
        for opaque in ["<any text>", "[a-z] - [q]", "Char - '-'", "~X", "."] {
            assert_eq!(class(opaque), None, "{opaque}");
        }
    }
}
