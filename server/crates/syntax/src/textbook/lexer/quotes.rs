//! Quoted terminals.

use std::borrow::Cow;

use super::Lexer;
use crate::text::{head, is_space, run_length};
use crate::textbook::signs;
use crate::textbook::token::Kind;

impl Lexer<'_, '_> {
    pub(super) fn quote(&mut self, opening: char, closers: &[char]) {
        let open = opening.len_utf8();
        let after = &self.rest()[open..];
        // Where terminals are bare, a quote that stands apart is one of them: `string → " chars "`.
        let stands_apart = after.starts_with(is_space) || after.is_empty();
        if stands_apart && !self.options.operators && !after.trim_start_matches(' ').starts_with(closers) {
            return self.mark(opening);
        }
        match quoted(after, closers) {
            Some((content, length)) => self.push(Kind::Quoted, open + length, content),
            None => self.push_verbatim(Kind::Unclosed, self.line_length()),
        }
    }
}

/// Whether `opening` is a quote that closes before the next space, as in `x'+'x`.
pub fn is_closed_within_word(opening: char, after: &str) -> bool {
    let word = head(after, 40).split(is_space).next().unwrap_or_default();
    signs::closing_quotes(opening).is_some_and(|closers| word.contains(closers))
}

/// What stands before the closing quote, and the length up to its end.
fn quoted<'a>(text: &'a str, closers: &[char]) -> Option<(Cow<'a, str>, usize)> {
    // For a quote itself, Wirth writes `""""` and others `"""`.
    if let 2..=3 = text.chars().take(4).take_while(|c| closers.contains(c)).count() {
        let length = run_length(text, |c| closers.contains(&c));
        return Some((text[..text.ceil_char_boundary(1)].into(), length));
    }
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next().filter(|(_, c)| !signs::is_line_break(*c)) {
        let end = at + c.len_utf8();
        if closers.contains(&c) {
            return Some((unescaped(&text[..at], c), end));
        }
        if c == '\\' && is_escaped(&text[end..], closers) {
            chars.next();
        }
    }
    None
}

/// For the text after a backslash. Not every notation has escapes: `'\'` is a backslash, and `'\''` a quote.
fn is_escaped(text: &str, closers: &[char]) -> bool {
    let continues = |beyond: &str| beyond.starts_with(closers) || beyond.starts_with(char::is_alphanumeric);
    text.starts_with('\\') || text.strip_prefix(closers).is_some_and(continues)
}

fn unescaped(content: &str, quote: char) -> Cow<'_, str> {
    if content.contains('\\') {
        content.replace(&format!("\\{quote}"), &quote.to_string()).into()
    } else {
        content.into()
    }
}
