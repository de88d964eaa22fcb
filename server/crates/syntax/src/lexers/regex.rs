//! The regular expressions of Flex and JFlex, and of the directive `spell`.

use gramlens_grammar::lexer::{Pattern, Trigger};
use gramlens_grammar::limits::NESTING;
use rustc_hash::FxHashMap;

use super::sets::{self, Alphabet};
use crate::build::bounds;
use crate::escapes::number;
use crate::text::{cited, first_line, head, is_space, run_length};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flavour {
    Flex,
    JFlex,
    /// JFlex's escapes and classes, with spaces and quotes that stand for themselves.
    Plain,
}

/// The text from the place of the fault on, and the message.
pub(crate) type Fault<'a> = (&'a str, String);
pub(super) type Parsed<'a, T> = Result<T, Fault<'a>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    pub alphabet: Alphabet,
    dot_takes_newline: bool,
    skips_spaces: bool,
}

pub(crate) struct Regexes<'a> {
    pub flavour: Flavour,
    pub(super) flags: Flags,
    /// The text of each definition, by its name.
    pub written: FxHashMap<&'a str, &'a str>,
    pub definitions: Vec<Pattern>,
    /// `None` while it is being read.
    read: FxHashMap<(&'a str, Flags), Option<Parsed<'a, usize>>>,
    pub rest: &'a str,
    pub(super) depth: usize,
}

pub(super) fn name_length(text: &str) -> usize {
    let length = run_length(text, |c| c.is_alphanumeric() || matches!(c, '_' | '-'));
    if text.starts_with(|c: char| c.is_alphabetic() || c == '_') { length } else { 0 }
}

/// After spaces and comments.
pub(super) fn after_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        text = match text.get(..2) {
            Some("/*") => text[2..].split_once("*/").map_or(&text[text.len()..], |(_, after)| after),
            Some("//") => &text[first_line(text).len()..],
            _ => return text,
        };
    }
}

impl<'a> Regexes<'a> {
    pub fn new(flavour: Flavour) -> Self {
        let alphabet = Alphabet { is_over_bytes: flavour == Flavour::Flex, ignores_case: false };
        let flags = Flags { alphabet, dot_takes_newline: false, skips_spaces: flavour == Flavour::JFlex };
        let (written, definitions, read) = Default::default();
        Self { flavour, flags, written, definitions, read, rest: "", depth: 0 }
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    pub(super) fn fault<T>(&self, message: impl Into<String>) -> Parsed<'a, T> {
        Err((self.rest, message.into()))
    }

    fn skip_spaces(&mut self) {
        if self.flags.skips_spaces {
            self.rest = after_trivia(self.rest);
        }
    }

    /// All of a text.
    pub fn whole(&mut self, text: &'a str) -> Parsed<'a, Pattern> {
        let outer = std::mem::replace(&mut self.rest, text);
        let pattern = self.choice().and_then(|pattern| match after_trivia(self.rest) {
            "" => Ok(pattern),
            rest => Err((rest, format!("{} is not a part of the pattern before it", cited(rest)))),
        });
        self.rest = outer;
        pattern
    }

    /// The pattern of a rule, which `rest` begins with.
    pub fn trigger(&mut self, modes: Vec<usize>) -> Parsed<'a, Trigger> {
        if self.eat("<<EOF>>") {
            return Ok(Trigger::new(Pattern::End, modes));
        }
        let (is_at_line_start, pattern) = (self.eat("^"), self.choice()?);
        let line_end = if self.flavour == Flavour::Flex { "\n" } else { "\n\r" };
        let context = self.eat("/").then(|| self.choice()).transpose()?;
        let line_end = self.eat("$").then(|| self.flags.alphabet.set(sets::of(line_end)));
        let context = Some(Vec::from_iter(context.into_iter().chain(line_end))).filter(|parts| !parts.is_empty());
        if self.rest.starts_with(')') {
            return self.fault("this `)` closes no group");
        }
        Ok(Trigger { pattern, trailing_context: context.map(Pattern::Sequence), is_at_line_start, modes })
    }

    fn choice(&mut self) -> Parsed<'a, Pattern> {
        self.depth += 1;
        let alternatives = self.alternatives();
        self.depth -= 1;
        let mut alternatives = alternatives?;
        Ok(if alternatives.len() == 1 { alternatives.remove(0) } else { Pattern::Choice(alternatives) })
    }

    fn alternatives(&mut self) -> Parsed<'a, Vec<Pattern>> {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = Vec::new();
            while {
                self.skip_spaces();
                !self.is_at_end()
            } {
                parts.push(self.repetition()?);
            }
            if parts.is_empty() && self.flavour != Flavour::Plain {
                return self.fault("a pattern is missing here");
            }
            alternatives.push(Pattern::Sequence(parts));
            // In JFlex a bar before the next rule says that the two share an action.
            let is_action = |after: &str| self.flavour == Flavour::JFlex && after_trivia(after).starts_with(['<', '^']);
            if self.rest.strip_prefix('|').is_none_or(is_action) {
                return Ok(alternatives);
            }
            self.eat("|");
        }
    }

    fn is_at_end(&self) -> bool {
        let mut characters = self.rest.chars();
        match (characters.next(), self.flavour) {
            (None | Some('|' | ')'), _) => true,
            (_, Flavour::Plain) => false,
            (Some('/'), _) | (Some('$'), Flavour::JFlex) => true,
            (Some('$'), _) => characters.next().is_none_or(is_space),
            (Some('{'), Flavour::JFlex) => self.braced_name().is_none(),
            (Some(other), _) => is_space(other),
        }
    }

    /// The name and the length of `{NAME}`.
    fn braced_name(&self) -> Option<(&'a str, usize)> {
        let inside = self.rest.strip_prefix('{')?.trim_start_matches(' ');
        let (name, after) = inside.split_at(name_length(inside));
        let after = after.trim_start_matches(' ').strip_prefix('}').filter(|_| !name.is_empty())?;
        Some((name, self.rest.len() - after.len()))
    }

    fn repetition(&mut self) -> Parsed<'a, Pattern> {
        let mut pattern = self.atom()?;
        for depth in self.depth.. {
            self.skip_spaces();
            let bounds = match self.rest.as_bytes() {
                _ if NESTING.check(depth).is_err() => return self.fault(format!("this pattern exceeds {NESTING}")),
                [operator @ (b'*' | b'+' | b'?'), ..] => {
                    self.rest = &self.rest[1..];
                    bounds(char::from(*operator))
                }
                [b'{', b'0'..=b'9', ..] => self.count()?,
                _ => break,
            };
            pattern = pattern.repeated(bounds, true);
        }
        Ok(pattern)
    }

    fn count(&mut self) -> Parsed<'a, (u32, Option<u32>)> {
        let parse = |(inside, after): (&str, &'a str)| {
            let (low, high) = inside.split_once(',').unwrap_or((inside, inside));
            let (low, high) = (low.trim().parse().ok()?, Some(high.trim()).filter(|high| !high.is_empty()));
            let high = high.map(str::parse).transpose().ok()?;
            high.is_none_or(|high| low <= high).then_some(((low, high), after))
        };
        let closed = head(self.rest, 30).find('}').map(|end| (&self.rest[1..end], &self.rest[end + 1..]));
        let Some((bounds, after)) = closed.and_then(parse) else {
            return self.fault("a count is written `{2}`, `{2,}` or `{2,5}`, with the smaller number first");
        };
        self.rest = after;
        Ok(bounds)
    }

    fn atom(&mut self) -> Parsed<'a, Pattern> {
        let (start, alphabet, is_jflex) = (self.rest, self.flags.alphabet, self.flavour == Flavour::JFlex);
        if NESTING.check(self.depth).is_err() {
            return self.fault(format!("this pattern exceeds {NESTING}"));
        } else if let Some((name, length)) = self.braced_name() {
            let index = self.definition(name)?;
            self.rest = &start[length..];
            return Ok(Pattern::Named(index));
        } else if let Some(class) = self.class()? {
            return Ok(alphabet.set(class));
        }
        if self.eat("(") {
            let outer = self.flags;
            self.options();
            let inner = self.choice();
            self.flags = outer;
            return inner
                .and_then(|it| if self.eat(")") { Ok(it) } else { Err((start, "this `(` is never closed".into())) });
        } else if self.flavour != Flavour::Plain && self.eat("\"") {
            let mut codes = Vec::new();
            while !self.eat("\"") {
                codes.extend(self.codes().ok_or((start, "this quote is not closed on its line".to_owned()))?);
            }
            return Ok(Pattern::Sequence(codes.into_iter().map(|code| alphabet.character(code)).collect()));
        } else if self.eat(".") {
            let line_ends = match self.flavour {
                _ if self.flags.dot_takes_newline => "",
                Flavour::JFlex => "\n\r\u{b}\u{c}\u{85}\u{2028}\u{2029}",
                Flavour::Flex | Flavour::Plain => "\n",
            };
            return Ok(alphabet.set(alphabet.complement(sets::of(line_ends))));
        } else if is_jflex && self.eat("\\R") {
            let one = alphabet.set(sets::of("\n\r\u{b}\u{c}\u{85}\u{2028}\u{2029}"));
            return Ok(Pattern::Choice(vec![alphabet.text("\r\n"), one]));
        } else if is_jflex && self.eat("~") {
            self.skip_spaces();
            self.depth += 1;
            let last = self.repetition();
            self.depth -= 1;
            return Ok(Pattern::Sequence(vec![alphabet.any().repeated((0, None), false), last?]));
        }
        match start.chars().next() {
            Some('!') if is_jflex => self.fault("gramlens does not follow the negation of a pattern"),
            Some('*' | '+' | '?') => self.fault(format!("there is nothing before this `{}` to repeat", &start[..1])),
            Some('{') if self.flavour == Flavour::Flex => {
                self.fault("a `{` must begin a count or the name of a definition")
            }
            _ => {
                let codes = self.codes().ok_or((start, "a pattern is missing here".to_owned()))?;
                Ok(Pattern::Sequence(codes.into_iter().map(|code| alphabet.character(code)).collect()))
            }
        }
    }

    /// The `?i-s:` that may begin a group.
    fn options(&mut self) {
        let Some(after) = self.rest.strip_prefix('?') else { return };
        let (letters, after) = after.split_at(run_length(after, |c| "isx-".contains(c)));
        let Some(rest) = after.strip_prefix(':') else { return };
        for (at, letter) in letters.char_indices() {
            let is_on = !letters[..at].contains('-');
            match letter {
                'i' => self.flags.alphabet.ignores_case = is_on,
                's' => self.flags.dot_takes_newline = is_on,
                'x' => self.flags.skips_spaces = is_on,
                _ => {}
            }
        }
        self.rest = rest;
    }

    pub(super) fn definition(&mut self, name: &'a str) -> Parsed<'a, usize> {
        let Some(&text) = self.written.get(name) else { return self.fault(format!("`{name}` is not defined")) };
        let key = (name, self.flags);
        match self.read.get(&key) {
            Some(Some(known)) => return known.clone(),
            Some(None) => return self.fault(format!("`{name}` is defined in terms of itself")),
            None => self.read.insert(key, None),
        };
        let index = self.whole(text).map(|pattern| {
            self.definitions.push(pattern);
            self.definitions.len() - 1
        });
        self.read.insert(key, Some(index.clone()));
        index
    }

    /// One character or escape. `None` at the end of a line.
    pub(super) fn codes(&mut self) -> Option<Vec<u32>> {
        let is_escaped = self.eat("\\");
        let first = self.rest.chars().next().filter(|first| !matches!(first, '\n' | '\r'))?;
        let (after, has_unicode) = (&self.rest[first.len_utf8()..], self.flavour != Flavour::Flex);
        let digits = |text, radix, most, skipped: usize| {
            number(text, radix, most).map(|(code, length)| (code, length + skipped))
        };
        let escape = match first {
            _ if !is_escaped => None,
            '0'..='7' => digits(self.rest, 8, 3, 0),
            'x' => digits(after, 16, 2, 1),
            'u' if has_unicode && after.starts_with('{') => {
                digits(&after[1..], 16, 6, 2).filter(|it| self.rest[it.1..].starts_with('}')).map(|it| (it.0, it.1 + 1))
            }
            'u' if has_unicode => digits(after, 16, 4, 1),
            'U' if has_unicode => digits(after, 16, 6, 1),
            _ => "abtnvfr".find(first).map(|index| (7 + index as u32, 1)),
        };
        self.rest = escape.map_or(after, |(_, length)| &self.rest[length..]);
        Some(escape.map_or_else(|| self.flags.alphabet.codes(first), |(code, _)| vec![code]))
    }
}
