//! The characters that a terminal of a BNF or EBNF file stands for.

use std::ops::RangeInclusive;

use gramlens_grammar::source::{Name, Spelling};

use crate::escapes;

type Ranges = Vec<RangeInclusive<char>>;

/// `#x20`, `[a-z_]` or `[^"]`. Prose has no spelling.
pub fn of_class(class: &str) -> Spelling {
    if let Some((character, "")) = code_point(class) {
        return Spelling::exactly(&character.to_string());
    }
    let Some(members) = class.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else {
        return Spelling::Unknown;
    };
    let ranges = members.strip_prefix('^').map_or_else(|| bracketed(members), |rest| complement(bracketed(rest)));
    Spelling::Characters(ranges.into())
}

/// `"a" … "z"`, where each end must be one character.
pub fn of_range(low: &Name, high: &Name) -> Spelling {
    let code = |end: &Name| end.literal().unwrap_or(&end.text).parse::<char>().ok().map(u32::from);
    code(low).zip(code(high)).map_or(Spelling::Unknown, |(low, high)| Spelling::range(low, high))
}

/// The character of the `#x41` that begins the text, and what follows it.
fn code_point(text: &str) -> Option<(char, &str)> {
    let digits = text.strip_prefix("#x")?;
    let (code, length) = escapes::number(digits, 16, usize::MAX)?;
    Some((char::from_u32(code)?, &digits[length..]))
}

/// Takes one member of a bracketed class from the front of `rest`.
fn take_member(rest: &mut &str) -> Option<char> {
    let text = *rest;
    let escaped = || escapes::common(text.strip_prefix('\\')?).map(|(member, length)| (member, &text[1 + length..]));
    let plain = || text.chars().next().map(|member| (member, &text[member.len_utf8()..]));
    let (member, after) = code_point(text).or_else(escaped).or_else(plain)?;
    *rest = after;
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
