//! An action, split at its references so that they can be renumbered.

use gramlens_grammar::source::{Action, Target};
use gramlens_grammar::{Source, Span};

use super::is_word;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Code {
    /// With the delimiters. Texts and values take turns, and a text comes first and last.
    pub pieces: Vec<Piece>,
    /// What stood before it, if that is only space and comments.
    pub gap: Option<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Value(Value),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub target: Target,
    pub is_location: bool,
    /// `$`, `@` or `$<type>`; nothing for a bare label.
    pub sigil: String,
    /// The name or number.
    pub key: String,
    pub written: String,
}

/// Stands for a reference while code is looked at as one text.
const HOLE: char = '\u{1}';
const CONSTANTS: [&str; 6] = ["true", "false", "null", "nil", "nullptr", "None"];

impl Value {
    /// `$$`, or `$2`.
    pub fn numbered(target: Target) -> Self {
        Self { target, is_location: false, sigil: "$".into(), key: String::new(), written: String::new() }
    }
}

impl Code {
    pub fn read(source: &Source, action: &Action, gap: Option<Span>) -> Self {
        let text = |start, end| source.slice(Span { start, end }).to_owned();
        let mut pieces = Vec::with_capacity(action.references.len() * 2 + 1);
        let mut at = action.span.start;
        for reference in &action.references {
            pieces.push(Piece::Text(text(at, reference.span.start)));
            pieces.push(Piece::Value(Value {
                target: reference.target,
                is_location: reference.is_location,
                sigil: text(reference.span.start, reference.key.start).trim_end_matches('[').to_owned(),
                key: source.slice(reference.key).to_owned(),
                written: source.slice(reference.span).to_owned(),
            }));
            at = reference.span.end;
        }
        pieces.push(Piece::Text(text(at, action.span.end)));
        Self { pieces, gap }
    }

    /// Code with no reference in it.
    pub fn plain(text: &str) -> Self {
        Self { pieces: vec![Piece::Text(text.to_owned())], gap: None }
    }

    pub fn len(&self) -> usize {
        self.pieces.iter().map(|piece| if let Piece::Text(text) = piece { text.len() } else { 2 }).sum()
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.pieces.iter().filter_map(|piece| if let Piece::Value(value) = piece { Some(value) } else { None })
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.pieces.iter_mut().filter_map(|piece| if let Piece::Value(value) = piece { Some(value) } else { None })
    }

    pub fn renumber(&mut self, new: impl Fn(i32) -> i32) {
        for value in self.values_mut() {
            if let Target::Item(number) = &mut value.target {
                *number = new(*number);
            }
        }
    }

    /// Its text with a hole for each reference.
    pub fn skeleton(&self) -> String {
        let mut skeleton = String::new();
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => skeleton.push_str(text),
                Piece::Value(_) => skeleton.push(HOLE),
            }
        }
        skeleton
    }

    pub fn is_blank(&self) -> bool {
        matches!(&self.pieces[..], [Piece::Text(text)] if text.chars().all(|c| c.is_whitespace() || "{:();}".contains(c)))
    }

    pub fn is_like(&self, other: &Code) -> bool {
        let meaning =
            |value: &Value| (value.target, value.is_location, value.sigil.is_empty().then(|| value.key.clone()));
        self.skeleton().split_whitespace().eq(other.skeleton().split_whitespace())
            && self.values().map(meaning).eq(other.values().map(meaning))
    }

    pub fn has_result(&self) -> bool {
        self.values().any(|value| value.target == Target::Result && !value.is_location)
    }

    /// It has `@$`, which changes with the extent of its alternative.
    pub fn has_own_location(&self) -> bool {
        self.values().any(|value| value.target == Target::Result && value.is_location)
    }

    /// Its first use of the result sets it, so it does not count on the value of the first symbol being there.
    pub fn assigns_result(&self) -> bool {
        let first =
            self.pieces.iter().position(|piece| matches!(piece, Piece::Value(it) if it.target == Target::Result));
        first.is_some_and(|at| matches!(&self.pieces[at + 1], Piece::Text(next) if is_assignment(next)))
    }

    /// If all that it does is to give the result a value made of constants and references: that value.
    pub fn pure_value(&self, is_expression: bool) -> Option<Vec<Piece>> {
        let mut pieces = self.pieces.clone();
        let Some(Piece::Text(last)) = pieces.last_mut() else { return None };
        *last = last.strip_suffix('}')?.trim_end_matches(':').trim_end().trim_end_matches(';').trim_end().to_owned();
        let Piece::Text(first) = &mut pieces[0] else { return None };
        *first = first.strip_prefix('{')?.trim_start_matches(':').trim_start().to_owned();
        if !is_expression {
            let is_assigned =
                first.is_empty() && self.assigns_result() && self.values().next()?.target == Target::Result;
            pieces.drain(..is_assigned.then_some(2)?);
            let Piece::Text(first) = &mut pieces[0] else { return None };
            *first = first.trim_start()[1..].trim_start().to_owned();
        }
        let value = Code { pieces, gap: None };
        let skeleton = value.skeleton();
        let is_sound = is_pure(&skeleton) && !(is_expression && skeleton.contains(char::is_whitespace));
        (is_sound && value.values().all(|it| it.target != Target::Result)).then_some(value.pieces)
    }

    /// Writes an expression for each reference to `target`. `None` where code does more than read that value.
    pub fn substituted(&self, target: Target, expression: &[Piece]) -> Option<Code> {
        let skeleton = Code { pieces: expression.to_vec(), gap: None }.skeleton();
        let is_atom = skeleton.chars().all(|c| is_word(c) || c == '.') || skeleton.starts_with(['"', '\'']);
        let (open, close) = if is_atom { ("", "") } else { ("(", ")") };
        let mut result = Code { pieces: Vec::new(), gap: self.gap };
        for (at, piece) in self.pieces.iter().enumerate() {
            match piece {
                Piece::Value(value) if value.target == target && !value.is_location => {
                    let (Piece::Text(before), Piece::Text(after)) = (&self.pieces[at - 1], &self.pieces[at + 1]) else {
                        return None;
                    };
                    let is_in_string = value.sigil.is_empty() && result.skeleton().matches('"').count() % 2 == 1;
                    if is_in_string || !is_only_read(before, after) {
                        return None;
                    }
                    result.push(Piece::Text(open.into()));
                    expression.iter().for_each(|piece| result.push(piece.clone()));
                    result.push(Piece::Text(close.into()));
                }
                _ => result.push(piece.clone()),
            }
        }
        Some(result)
    }

    /// Makes one block of this and the next.
    pub fn go_on_with(&mut self, mut next: Code) {
        if let (Some(Piece::Text(last)), Piece::Text(first)) = (self.pieces.last_mut(), &mut next.pieces[0]) {
            last.truncate(last.trim_end_matches([' ', '}']).len());
            first.remove(0);
        }
        self.gap = next.gap;
        next.pieces.into_iter().for_each(|piece| self.push(piece));
    }

    fn push(&mut self, piece: Piece) {
        match (self.pieces.last_mut(), piece) {
            (Some(Piece::Text(last)), Piece::Text(more)) => last.push_str(&more),
            (_, piece) => self.pieces.push(piece),
        }
    }
}

fn is_assignment(text: &str) -> bool {
    text.trim_start().strip_prefix('=').is_some_and(|rest| !rest.starts_with('='))
}

/// It has the same value whenever it is worked out, and changes nothing.
fn is_pure(expression: &str) -> bool {
    if let Some(quote @ ('"' | '\'')) = expression.chars().next() {
        return expression.matches(quote).count() == 2 && expression.ends_with(quote);
    }
    let is_constant =
        |word: &str| !word.chars().any(char::is_lowercase) || word.starts_with(|c: char| c.is_ascii_digit());
    let mut words = expression.split(|c| !is_word(c));
    let calls = expression.match_indices('(').any(|(at, _)| expression[..at].trim_end().ends_with(is_word));
    !expression.is_empty()
        && !calls
        && expression.chars().all(|c| is_word(c) || c == HOLE || c == ' ' || "+-*!~|().".contains(c))
        && !["++", "--"].iter().any(|operator| expression.contains(operator))
        && !expression.starts_with('*')
        && words.all(|word| is_constant(word) || CONSTANTS.contains(&word))
}

/// A value between these texts is neither changed nor looked into.
fn is_only_read(before: &str, after: &str) -> bool {
    let (before, after) = (before.trim_end(), after.trim_start());
    let is_prefixed = before
        .strip_suffix(['*', '&'])
        .map(str::trim_end)
        .is_some_and(|earlier| !earlier.is_empty() && !earlier.ends_with(|c| is_word(c) || c == ')' || c == '&'));
    let is_updated = is_assignment(after)
        || after.strip_prefix(['+', '-', '*', '/', '|', '&']).is_some_and(|it| it.starts_with('='));
    !is_prefixed
        && !is_updated
        && !["++", "--", "."].iter().any(|operator| before.ends_with(operator))
        && !["++", "--", "->", ".", "[", "("].iter().any(|operator| after.starts_with(operator))
}
