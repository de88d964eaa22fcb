//! Literals, ranges and sets of characters.

use gramlens_grammar::Span;

use super::{Errors, Whole};
use crate::antlr::lexer::Token;
use crate::antlr::literal::{code_point, property_length};
use crate::antlr::tree::{Atom, Element};
use crate::text::cited;

/// ANTLR's number, the place within the token, and the message.
type Fault = (u16, Span, String);

pub fn check(whole: &Whole<'_, '_>, errors: &mut Errors) {
    for rule in &whole.rules {
        for alternative in rule.alternatives.iter().filter(|alternative| !alternative.is_broken) {
            alternative.walk(&mut |element| {
                let verdict = match &element.atom {
                    Atom::Literal(token) => literal(token).map(drop),
                    Atom::Range(low, high) => range(low, high),
                    Atom::Characters(token) => set(token),
                    Atom::Not(excluded) if rule.is_lexical() => complement(excluded),
                    _ => Ok(()),
                };
                if let Err((number, span, message)) = verdict {
                    errors.add(number, span, message);
                }
            });
        }
    }
}

fn part(token: &Token<'_>, start: usize, length: usize) -> Span {
    Span::new(token.span.start as usize + start, token.span.start as usize + start + length)
}

fn bad_escape(token: &Token<'_>, at: usize) -> Fault {
    let written = &token.text[at..token.text.ceil_char_boundary(at + 2)];
    let help = match &written[1..] {
        "u" => {
            "write four hexadecimal digits, as in `\\u00E9`, or a code point in braces, as in `\\u{1F600}`".to_owned()
        }
        "p" | "P" => "write a Unicode property in a set and in braces, as in `[\\p{Letter}]`".to_owned(),
        character => format!("write `{character}` alone, or `\\\\` for a backslash"),
    };
    (
        156,
        part(token, at, written.len()),
        format!("{} does not begin a valid escape sequence here\nhelp: {help}", cited(written)),
    )
}

/// Its code point, if it has just one.
fn literal(token: &Token<'_>) -> Result<Option<u32>, Fault> {
    // ANTLR counts the digits of `\u{…}` from the start of the literal, and so allows the escape only this far into it.
    const LAST_PLACE_FOR_BRACES: usize = 12;
    let (text, mut at) = (&token.text[..token.text.len() - 1], 1);
    // As in Java, a character above U+FFFF counts twice unless it is an escape.
    let (mut last, mut count, mut place) = (None, 0, 1);
    while let Some(c) = text[at..].chars().next() {
        let (code, length) = match c {
            '\\' => code_point(&text[at..], "'").ok_or_else(|| bad_escape(token, at))?,
            _ => (c.into(), c.len_utf8()),
        };
        place += if c == '\\' { length } else { c.len_utf16() };
        if text[at..].starts_with("\\u{") && place > LAST_PLACE_FOR_BRACES {
            let message = "ANTLR takes an escape with braces only near the start of a literal\n\
                           help: in a lexer rule, give the escape a literal of its own";
            return Err((156, part(token, at, length), message.to_owned()));
        }
        (last, count, at) = (Some(code), count + c.len_utf16(), at + length);
    }
    match count {
        0 => Err((
            174,
            token.span,
            "a literal cannot be empty\nhelp: to match nothing, leave the alternative empty".into(),
        )),
        _ => Ok(last.filter(|_| count == 1)),
    }
}

fn too_long(token: &Token<'_>, place: &str) -> Fault {
    let help = match token.text.chars().collect::<Vec<_>>()[..] {
        [_, c, _] => {
            format!("\nhelp: ANTLR counts a character above U+FFFF as two, so write `'\\u{{{:X}}}'`", u32::from(c))
        }
        _ => String::new(),
    };
    (144, token.span, format!("{} is more than one character, so it cannot {place}{help}", cited(token.text)))
}

fn backwards(span: Span) -> Fault {
    (174, span, "this range is empty, because its first character comes after its last".to_owned())
}

fn range(low: &Token<'_>, high: &Token<'_>) -> Result<(), Fault> {
    let bound = |token| literal(token)?.ok_or_else(|| too_long(token, "be the end of a range"));
    if bound(low)? > bound(high)? { Err(backwards(low.span.join(high.span))) } else { Ok(()) }
}

fn complement(excluded: &Element<'_>) -> Result<(), Fault> {
    let member = |atom: &Atom<'_>| match atom {
        Atom::Literal(token) if literal(token) == Ok(None) => Err(too_long(token, "follow `~`")),
        Atom::Token(name) => {
            let message = format!("`~` cannot exclude the rule `{}`\nhelp: write its characters here", name.text);
            Err((183, name.span, message))
        }
        _ => Ok(()),
    };
    match &excluded.atom {
        Atom::Block(members) => members.iter().filter_map(|it| it.sole_atom()).try_for_each(member),
        atom => member(atom),
    }
}

fn set(token: &Token<'_>) -> Result<(), Fault> {
    let (text, mut at) = (&token.text[..token.text.len() - 1], 1);
    if text.len() == at {
        return Err((174, token.span, "a set of characters cannot be empty".to_owned()));
    }
    // The start and the code point of the member that may begin a range; a property has no code point.
    let (mut previous, mut is_in_range) = (None::<(usize, Option<u32>)>, false);
    while let Some(c) = text[at..].chars().next() {
        if c == '-' && previous.is_some() && !is_in_range && at + 1 < text.len() {
            (at, is_in_range) = (at + 1, true);
            continue;
        }
        let (code, length) = match property_length(&text[at..]) {
            Some(length) => (None, length),
            None if c == '\\' => code_point(&text[at..], "]-")
                .map(|(code, length)| (Some(code), length))
                .ok_or_else(|| bad_escape(token, at))?,
            None => (Some(c.into()), c.len_utf8()),
        };
        previous = match previous.filter(|_| std::mem::take(&mut is_in_range)) {
            None => Some((at, code)),
            Some((start, low)) => {
                let span = part(token, start, at + length - start);
                let message = "a Unicode property cannot be the end of a range\nhelp: for a plain `-`, write `\\-`";
                let (low, high) = low.zip(code).ok_or_else(|| (182, span, message.to_owned()))?;
                if low > high {
                    return Err(backwards(span));
                }
                None
            }
        };
        at += length;
    }
    Ok(())
}
