//! The regular expressions of ocamllex.

use gramlens_grammar::lexer::Pattern;
use gramlens_grammar::limits::NESTING;
use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

use super::tokens::{Cursor, Kind, Token};
use crate::build::bounds;
use crate::lexers::sets::{self, Alphabet};
use crate::text::cited;

const BYTES: Alphabet = Alphabet { is_over_bytes: true, ignores_case: false };

/// The error is about the token at the cursor.
type Parsed<T> = Result<T, String>;

#[derive(Default)]
pub(super) struct Patterns<'a> {
    pub names: FxHashMap<&'a str, usize>,
    pub definitions: Vec<Pattern>,
    /// The name after each `as`, and what it stands for.
    pub bindings: Vec<(&'a str, Pattern)>,
}

fn single(mut parts: Vec<Pattern>, several: fn(Vec<Pattern>) -> Pattern) -> Pattern {
    if parts.len() == 1 { parts.remove(0) } else { several(parts) }
}

fn byte(token: &Token<'_>) -> u32 {
    token.unquoted().first().copied().unwrap_or_default().into()
}

impl<'a> Patterns<'a> {
    pub fn choice(&mut self, cursor: &mut Cursor<'_, 'a>, depth: usize) -> Parsed<Pattern> {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = vec![self.repetition(cursor, depth)?];
            while !matches!(cursor.peek(), "" | "|" | ")" | "{" | "as" | "let" | "rule" | "refill") {
                parts.push(self.repetition(cursor, depth)?);
            }
            alternatives.push(single(parts, Pattern::Sequence));
            if cursor.eat("as") {
                let bound = single(alternatives, Pattern::Choice);
                self.bindings.extend(cursor.take(1).first().map(|name| (name.text, bound.clone())));
                alternatives = vec![bound];
            }
            if !cursor.eat("|") {
                return Ok(single(alternatives, Pattern::Choice));
            }
        }
    }

    fn repetition(&mut self, cursor: &mut Cursor<'_, 'a>, depth: usize) -> Parsed<Pattern> {
        let mut pattern = self.atom(cursor, depth)?;
        for depth in depth.. {
            let Some(operator) = cursor.next_if(|it| matches!(it.text, "*" | "+" | "?" | "#")) else { break };
            NESTING.check(depth).map_err(|limit| format!("this pattern exceeds {limit}"))?;
            pattern = match char::from(operator.text.as_bytes()[0]) {
                '#' => {
                    let sets = [pattern, self.atom(cursor, depth)?].map(|it| sets::of_pattern(&it, &self.definitions));
                    let [Some(mut left), Some(right)] = sets else {
                        return Err("`#` takes two sets of characters".into());
                    };
                    left.difference(&right);
                    BYTES.set(left)
                }
                operator => pattern.repeated(bounds(operator), true),
            };
        }
        Ok(pattern)
    }

    fn atom(&mut self, cursor: &mut Cursor<'_, 'a>, depth: usize) -> Parsed<Pattern> {
        NESTING.check(depth).map_err(|limit| format!("this pattern exceeds {limit}"))?;
        if cursor.eat("(") {
            let inner = self.choice(cursor, depth + 1)?;
            return if cursor.eat(")") { Ok(inner) } else { Err("a `)` is missing before this".into()) };
        } else if let Some(members) = cursor.bracketed("[") {
            return set(Cursor(members));
        }
        let token = cursor.0.first().ok_or("a pattern is missing here")?;
        let pattern = match (token.kind, token.text) {
            (Kind::Character | Kind::String, _) => single(
                token.unquoted().into_iter().map(|byte| BYTES.character(byte.into())).collect(),
                Pattern::Sequence,
            ),
            (_, "_") => BYTES.any(),
            (_, "eof") => Pattern::End,
            (Kind::Word, name) => Pattern::Named(*self.names.get(name).ok_or(format!("`{name}` is not defined"))?),
            (_, sign) => return Err(format!("a pattern is missing before {}", cited(sign))),
        };
        cursor.take(1);
        Ok(pattern)
    }
}

fn set(mut members: Cursor<'_, '_>) -> Parsed<Pattern> {
    let (is_negated, mut class) = (members.eat("^"), ClassUnicode::empty());
    while let Some(first) = members.next_if(|it| matches!(it.kind, Kind::Character | Kind::String)) {
        match members.eat("-").then(|| members.next_if(|last| last.kind == Kind::Character)).flatten() {
            Some(last) => class.union(&sets::range(byte(&first).min(byte(&last)), byte(&first).max(byte(&last)))),
            None => first.unquoted().into_iter().for_each(|byte| class.union(&sets::range(byte.into(), byte.into()))),
        }
    }
    if !members.0.is_empty() {
        return Err("the set before this may hold only characters in quotes, and ranges of them".into());
    }
    Ok(BYTES.set(if is_negated { BYTES.complement(class) } else { class }))
}
