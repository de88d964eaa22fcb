//! The little that can be told of an action without knowing its language: whether it only names a value, and whether
//! that value can be written where it is used.

use gramlens_grammar::source::Target;

use super::code::HOLE;
use super::{Code, Piece, is_word};

const CONSTANTS: [&str; 6] = ["true", "false", "null", "nil", "nullptr", "None"];

impl Code {
    /// Its first use of the result sets it, so it does not count on the value of the first symbol being there.
    pub fn assigns_result(&self) -> bool {
        let first =
            self.pieces.iter().position(|piece| matches!(piece, Piece::Value(it) if it.target == Target::Result));
        first.is_some_and(|at| matches!(&self.pieces[at + 1], Piece::Text(next) if is_assignment(next)))
    }

    /// If all that it does is to give the result a value made of constants and references: that value.
    /// `is_expression` says that the action is its own value, as in Menhir, and assigns nothing.
    pub fn pure_value(&self, is_expression: bool) -> Option<Vec<Piece>> {
        let body = self.body()?;
        let value = Code { pieces: if is_expression { body } else { assigned_to_result(&body)? }, gap: None };
        let skeleton = value.skeleton();
        // In OCaml, two words side by side are a call.
        let may_call = is_expression && skeleton.contains(char::is_whitespace);
        let uses_result = value.values().any(|it| it.target == Target::Result);
        (is_pure(&skeleton) && !may_call && !uses_result).then_some(value.pieces)
    }

    /// What stands between `{` and `}`, or `{:` and `:}`, without the last semicolon.
    fn body(&self) -> Option<Vec<Piece>> {
        let mut pieces = self.pieces.clone();
        let Some(Piece::Text(last)) = pieces.last_mut() else { return None };
        *last = last.strip_suffix('}')?.trim_end_matches(':').trim_end().trim_end_matches(';').trim_end().to_owned();
        let Piece::Text(first) = &mut pieces[0] else { return None };
        *first = first.strip_prefix('{')?.trim_start_matches(':').trim_start().to_owned();
        Some(pieces)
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
}

/// The `x` of `$$ = x`.
fn assigned_to_result(statement: &[Piece]) -> Option<Vec<Piece>> {
    let [Piece::Text(before), Piece::Value(value), Piece::Text(after), rest @ ..] = statement else { return None };
    if !before.is_empty() || value.target != Target::Result || !is_assignment(after) {
        return None;
    }
    let first = Piece::Text(after.trim_start().strip_prefix('=')?.trim_start().to_owned());
    Some([&[first], rest].concat())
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
