//! Regular expressions in Rust's syntax, which tree-sitter and LALRPOP take, and a text that a pattern matches.

use gramlens_grammar::lexer::Pattern;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

const LONGEST_EXAMPLE: usize = 200;
/// Where a set has several of these, an example takes the first.
const PREFERRED: &str = "abcxyzABC1230_";

/// The error is a clause that says what is wrong.
pub(crate) fn parse(text: &str, ignores_case: bool) -> Result<Hir, String> {
    let mut parser = ParserBuilder::new();
    parser.case_insensitive(ignores_case).utf8(false).build().parse(text).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    })
}

pub(crate) fn literal(text: &str) -> Pattern {
    Pattern::Sequence(text.chars().map(|one| Pattern::Set([one..=one].into())).collect())
}

/// `None` if it has an assertion, such as `^` or `\b`.
pub(crate) fn pattern(hir: &Hir) -> Option<Pattern> {
    let all = |parts: &[Hir]| parts.iter().map(pattern).collect::<Option<Vec<_>>>();
    Some(match hir.kind() {
        HirKind::Empty => Pattern::EMPTY,
        HirKind::Literal(bytes) => literal(&String::from_utf8_lossy(&bytes.0)),
        HirKind::Class(Class::Unicode(class)) => Pattern::Set(class.iter().map(|it| it.start()..=it.end()).collect()),
        HirKind::Class(Class::Bytes(class)) => {
            Pattern::Set(class.iter().map(|it| it.start().into()..=it.end().into()).collect())
        }
        HirKind::Look(_) => return None,
        HirKind::Repetition(it) => pattern(&it.sub)?.repeated((it.min, it.max), it.greedy),
        HirKind::Capture(capture) => pattern(&capture.sub)?,
        HirKind::Concat(parts) => Pattern::Sequence(all(parts)?),
        HirKind::Alternation(parts) => Pattern::Choice(all(parts)?),
    })
}

/// A shortest text that is not empty. Each further `attempt` takes other characters where it can.
pub(crate) fn example(pattern: &Pattern, attempt: usize) -> Option<String> {
    shortest(pattern, attempt).1
}

/// Whether it matches the empty text, and a shortest other one.
fn shortest(pattern: &Pattern, attempt: usize) -> (bool, Option<String>) {
    let least = |texts: &mut dyn Iterator<Item = Option<String>>| texts.flatten().min_by_key(String::len);
    let (is_nullable, text) = match pattern {
        Pattern::Set(ranges) => {
            let is_in = |one: &char| ranges.iter().any(|range| range.contains(one));
            let mut wanted = PREFERRED.chars().chain('!'..='~').chain([' ', '\n']).filter(is_in);
            let chosen = wanted.clone().nth(attempt).or(wanted.next()).or(ranges.first().map(|range| *range.start()));
            (false, chosen.map(String::from))
        }
        Pattern::Choice(parts) => {
            let parts = Vec::from_iter(parts.iter().map(|part| shortest(part, attempt)));
            (parts.iter().any(|part| part.0), least(&mut parts.into_iter().map(|part| part.1)))
        }
        Pattern::Sequence(parts) => {
            let (empty, others): (Vec<_>, Vec<_>) = parts.iter().map(|it| shortest(it, attempt)).partition(|it| it.0);
            match others.is_empty() {
                true => (true, least(&mut empty.into_iter().map(|part| part.1))),
                false => (false, others.into_iter().map(|part| part.1).collect()),
            }
        }
        Pattern::Repeat { body, min, max, .. } => {
            let (is_nullable, text) = shortest(body, attempt);
            let copies = if is_nullable { 1 } else { (*min as usize).clamp(1, LONGEST_EXAMPLE + 1) };
            (is_nullable || *min == 0, text.filter(|_| *max != Some(0)).map(|text| text.repeat(copies)))
        }
        Pattern::Named(_) | Pattern::End => (false, None),
    };
    (is_nullable, text.filter(|text| text.len() <= LONGEST_EXAMPLE))
}
