//! Terminals that were probably meant as something else.

use gramlens_grammar::source::{NameId, NameKind, Role, TokenForm};
use gramlens_grammar::{Code, Severity, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Layout, RawRule};
use super::token::{Kind, Token};
use super::{signs, words};
use crate::text::cited;

/// Shorter names differ by one edit all the time, and longer ones would make the index of edits large.
const EDITED_LENGTHS: std::ops::RangeInclusive<usize> = 4..=48;

/// Letters of other scripts, above the Latin ones that they look like.
const LOOK_ALIKES: [(&str, &str); 2] =
    [("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧον", "ABEZHIKMNOPTYXov"), ("АВЕКМНОРСТХЅІЈаеорсухѕіј", "ABEKMHOPCTXSIJaeopcyxsij")];

pub fn report(source: &mut Source, layout: &Layout<'_>, declared: &[&str]) {
    let mut seen = FxHashSet::default();
    let is_suspect = |name: NameId| {
        let name = source.name(name);
        name.kind == NameKind::Terminal && name.form == TokenForm::Named
    };
    let uses = source.mentions.iter().filter(|mention| mention.role == Role::Use && is_suspect(mention.name));
    let suspects: Vec<(NameId, Span)> = uses.filter(|it| seen.insert(it.name)).map(|it| (it.name, it.span)).collect();
    let mut slips: Vec<(Span, String)> = layout.rules.iter().filter_map(|rule| swallowed(source, rule)).collect();
    slips.extend(unbarred_list(layout));
    let mut notes = Vec::new();
    if declared.is_empty() && !suspects.is_empty() {
        let index = Index::of(source);
        let are_capitals = layout.rules.iter().all(|rule| !rule.is_angle && words::is_compact_name(&rule.name));
        for (name, span) in suspects {
            let (text, written) = (&*source.name(name).text, source.slice(span));
            if written.starts_with(|c| signs::closing_quotes(c).is_some()) {
                continue;
            }
            if text.starts_with('"') {
                notes.extend(forgotten_brackets(source, span));
                continue;
            }
            let within = || text.matches(|c: char| are_capitals && !c.is_ascii()).find_map(|letter| index.slip(letter));
            match index.slip(text).or_else(within) {
                Some(cause) => slips.push((span, format!("{} has no rule, so it is a terminal; {cause}", cited(text)))),
                None => notes.extend(note(text, written, are_capitals).map(|note| (span, note))),
            }
        }
    }
    slips.into_iter().for_each(|(span, message)| source.report(Code::LikelySlip, Severity::Warning, span, message));
    notes.into_iter().for_each(|(span, message)| source.report(Code::Notation, Severity::Hint, span, message));
}

/// A bare `expr` beside `<expr>`. Within the rule of that name it is a keyword, as in `<if> → if …`.
fn forgotten_brackets(source: &Source, span: Span) -> Option<(Span, String)> {
    let rule = &source.rules[source.rules.partition_point(|rule| rule.span.end < span.end)];
    let written = source.slice(span);
    (*source.name(rule.name).text != *written)
        .then(|| (span, format!("without angle brackets, {} is read as a terminal", cited(written))))
}

/// For a terminal that is written as the file writes its nonterminals, or the like.
fn note(text: &str, written: &str, are_capitals: bool) -> Option<String> {
    let is_angle = written.starts_with(|c| signs::closing_angle(c).is_some());
    if ["empty", "null", "nothing", "lambda"].contains(&text) && (is_angle || text != "null") {
        Some(format!("{} is read as a terminal; for the empty text, write `ε`", cited(written)))
    } else {
        let is_capitalised = text.starts_with(char::is_uppercase) && words::is_compact_name(text);
        let hides_capital = text.starts_with(|c: char| !c.is_uppercase()) && text.contains(char::is_uppercase);
        (is_angle || are_capitals && (is_capitalised || hides_capital))
            .then(|| format!("{} has no rule, so it is read as a terminal", cited(written)))
    }
}

/// A comment or a second rule that was read as terminals, because it does not begin its line.
fn swallowed(source: &Source, rule: &RawRule<'_>) -> Option<(Span, String)> {
    let arrow = source.slice(rule.arrow);
    let is_arrow = |token: &Token<'_>| arrow.len() > 1 && source.text[token.span.start as usize..].starts_with(arrow);
    let is_word = |token: &Token<'_>| token.kind == Kind::Word && token.text.len() > 1 && !token.begins_line();
    (0..rule.body.len()).find_map(|at| match &rule.body[at..] {
        [end, name, next, ..]
            if name.is_name()
                && is_arrow(next)
                && (end.is_any(",;") || name.column > end.column + end.span.len() as u32 + 1) =>
        {
            Some((
                name.span.join(next.span),
                format!("this `{arrow}` is read as a terminal; a rule must begin on a line of its own"),
            ))
        }
        [mark, empty, ..] if mark.is('/') && signs::is_epsilon(&empty.text) => {
            Some((mark.span, "`/` is read as a terminal; between alternatives, write `|`".into()))
        }
        [first, second, word, next, ..]
            if first.is('/') && second.is('/') && second.glued && is_word(word) && is_word(next) =>
        {
            Some((
                first.span.join(second.span),
                "`//` is read as a terminal; after a rule, write a comment as `/* */`".into(),
            ))
        }
        [mark, word, next, ..] if mark.is('#') && !mark.glued && !word.glued && is_word(word) && is_word(next) => {
            Some((mark.span, "`#` is read as a terminal; after a rule, write a comment as `/* */`".into()))
        }
        _ => None,
    })
}

/// The C standard's style, with an alternative on each line and no bars.
fn unbarred_list(layout: &Layout<'_>) -> Option<(Span, String)> {
    if layout.body_tokens().any(|token| token.kind == Kind::Bar) {
        return None;
    }
    let listed = layout
        .rules
        .iter()
        .filter(|rule| rule.terminator.is_none() && rule.body.first().is_some_and(Token::begins_line));
    let second = listed.flat_map(|rule| &rule.body[1..]).find(|token| token.begins_line())?;
    Some((second.span, "this line goes on with the alternative above; if it is another one, begin it with `|`".into()))
}

/// The nonterminals, under each spelling that a slip may share with them.
struct Index<'a> {
    by_look: FxHashMap<String, &'a str>,
    /// By the hash of the name in small letters, whole or without one character.
    by_deletion: FxHashMap<u64, &'a str>,
}

impl<'a> Index<'a> {
    fn of(source: &'a Source) -> Self {
        let mut index = Self { by_look: FxHashMap::default(), by_deletion: FxHashMap::default() };
        for name in source.names.iter().rev().filter(|name| name.kind == NameKind::Nonterminal) {
            index.by_look.insert(look(&name.text), &name.text);
            index.by_deletion.extend(deletions(&name.text).map(|key| (key, &*name.text)));
        }
        index
    }

    fn slip(&self, terminal: &str) -> Option<String> {
        if let Some(meant) = self.by_look.get(&look(terminal)) {
            let (own, other) = terminal.chars().zip(meant.chars()).find(|(own, other)| own != other)?;
            let (own, other) = (own as u32, other as u32);
            return Some(format!(
                "did you mean {}? They look alike, but one has U+{own:04X} and the other U+{other:04X}",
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
