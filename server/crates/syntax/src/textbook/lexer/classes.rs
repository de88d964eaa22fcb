//! The terminals that stand for many texts: `#x20`, `[a-z]` and `? prose ?`.

use super::{LONGEST_BRACKET, Lexer};
use crate::text::{head, run_length};
use crate::textbook::signs;
use crate::textbook::token::Token;

impl Lexer<'_, '_> {
    pub(super) fn class_length(&self, first: char) -> Option<usize> {
        let rest = head(self.rest(), LONGEST_BRACKET);
        match first {
            '#' => {
                let digits = run_length(rest.strip_prefix("#x")?, |c| c.is_ascii_hexdigit());
                (digits > 0 && !rest[2 + digits..].starts_with(char::is_alphabetic)).then_some(2 + digits)
            }
            '[' => {
                let inside = &rest[1..rest.find(|c| c == ']' || signs::is_line_break(c))?];
                let is_class =
                    is_plainly_class(inside) || self.options.is_class.is_some_and(|is_class| is_class(inside));
                (is_class && rest[1 + inside.len()..].starts_with(']')).then_some(inside.len() + 2)
            }
            '?' if self.options.is_ebnf && !self.tokens.last().is_some_and(Token::ends_operand) => {
                let (prose, _) = rest[1..].split_once('?')?;
                (self.options.operators || !prose.contains(['|', '→', '>'])).then_some(prose.len() + 2)
            }
            _ => None,
        }
    }
}

/// Whether what stands between square brackets can only be a character class.
fn is_plainly_class(inside: &str) -> bool {
    const RANGES: [&str; 8] = ["a-z", "A-Z", "0-9", "1-9", "a-f", "A-F", "0-7", "0-1"];
    if (inside.starts_with('^') && !inside.starts_with("^ ") && inside.len() > 1) || inside.starts_with("#x") {
        return true;
    }
    let is_escape = |rest: &str| rest.starts_with(['t', 'n', 'r']) && !rest[1..].starts_with(char::is_alphabetic);
    if !inside.contains(['"', '\'']) && inside.split('\\').skip(1).any(is_escape) {
        return true;
    }
    if !RANGES.iter().any(|range| inside.contains(range)) {
        return false;
    }
    // In a name such as `extra-field`, letters are left over.
    let others = RANGES.iter().fold(inside.to_owned(), |rest, range| rest.replace(range, "-"));
    !others.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_lowercase))
}

/// Whether it is a class in a file that has them: `[eE]` and `[ \t]`, but not `[',']`, `[ x ]` or `[NAME]`.
pub fn may_be_class(inside: &str) -> bool {
    let is_quoted =
        inside.len() > 2 && ['"', '\''].iter().any(|&quote| inside.starts_with(quote) && inside[1..].contains(quote));
    let is_angle = inside.len() > 2 && inside.starts_with('<') && inside.ends_with('>');
    let is_name = inside.len() > 3 && inside.chars().all(|c| c.is_ascii_uppercase() || c == '_');
    let has_words = inside.contains(' ') && !inside.contains(['\\', '#']) && inside.contains(char::is_alphabetic);
    !(inside.is_empty() || is_quoted || is_angle || is_name || has_words)
}
