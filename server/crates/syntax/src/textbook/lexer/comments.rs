//! Comments. `#`, `//` and `(*` may also be terminals, so where they stand matters.

use gramlens_grammar::Span;

use super::{LONGEST_BRACKET, Lexer};
use crate::directive;
use crate::text::head;
use crate::textbook::signs;
use crate::textbook::token::Kind;

pub enum Comment {
    Closed { length: usize },
    Unclosed,
}

/// Where the text's last `*/` and `*)` stand, so that no opener after them starts a search to the end of the file.
pub struct LastClosers {
    c: Option<usize>,
    pascal: Option<usize>,
}

impl LastClosers {
    pub fn of(text: &str) -> Self {
        Self { c: text.rfind("*/"), pascal: text.rfind("*)") }
    }
}

impl Lexer<'_, '_> {
    pub(super) fn comment_here(&self) -> Option<Comment> {
        let (rest, options) = (self.rest(), &self.options);
        let begins_line = self.line_breaks > 0;
        let closed = |length| Comment::Closed { length };
        if let Some(body) = rest.strip_prefix('#').or_else(|| rest.strip_prefix("//")) {
            let is_directive = head(body, 40).trim_start().starts_with(directive::MARKER);
            let is_empty_mark = rest.starts_with("#epsilon") && !begins_line;
            return (begins_line || options.operators && !is_empty_mark || is_directive)
                .then(|| closed(self.line_length()));
        }
        if self.is_latex && rest.starts_with("% ") && begins_line {
            return Some(closed(self.line_length()));
        }
        if rest.starts_with("/*") {
            return Some(self.length_through("*/", self.last_closers.c).map_or(Comment::Unclosed, closed));
        }
        if rest.starts_with("(*") && (begins_line || options.is_ebnf) && !is_choice_of_operators(rest) {
            let unclosed = (begins_line || options.operators).then_some(Comment::Unclosed);
            return self.pascal_comment_length().map(closed).or(unclosed);
        }
        constraint_note_length(rest).map(closed)
    }

    pub(super) fn comment(&mut self, comment: Comment) {
        let Comment::Closed { length } = comment else { return self.push_verbatim(Kind::Unclosed, self.line_length()) };
        self.comments.push(Span::new(self.at, self.at + length));
        let (line_breaks, column) = (self.line_breaks, self.column);
        self.skip(length);
        // A comment neither indents what follows it nor counts as a blank line.
        if line_breaks > 0 {
            let ends_line = self.rest().trim_start_matches([' ', '\t']).starts_with(signs::is_line_break);
            (self.line_breaks, self.column) = (line_breaks - u32::from(ends_line), column);
        } else {
            self.line_breaks = self.line_breaks.min(1);
        }
    }

    /// From the opener here to the end of the first closer.
    fn length_through(&self, closer: &str, last_closer: Option<usize>) -> Option<usize> {
        last_closer.filter(|&last| last >= self.at + 2)?;
        self.rest()[2..].find(closer).map(|inside| inside + 4)
    }

    /// ISO's comments nest and Pascal's do not, so an inner `(*` counts only if a closer for it is near.
    fn pascal_comment_length(&self) -> Option<usize> {
        let rest = self.rest();
        let flat = self.length_through("*)", self.last_closers.pascal)?;
        let inner = rest[2..flat].matches("(* ").count();
        let nearby = &head(rest, flat + LONGEST_BRACKET)[flat..];
        let outer = inner.checked_sub(1).and_then(|skipped| nearby.match_indices("*)").nth(skipped));
        Some(outer.map_or(flat, |(at, _)| flat + at + 2))
    }
}

/// `(* | /)` in a lecture is no comment.
fn is_choice_of_operators(text: &str) -> bool {
    let inside = head(&text[2..], LONGEST_BRACKET).split(')').next().unwrap_or_default();
    inside.trim_start().starts_with(signs::is_bar) && !(inside.ends_with('*') && inside.contains(char::is_alphabetic))
}

/// W3C's `[ WFC: ... ]` and `[ VC: ... ]` beside a rule.
fn constraint_note_length(text: &str) -> Option<usize> {
    let note = head(text.strip_prefix('[')?, LONGEST_BRACKET);
    let (kind, _) = note.trim_start().split_once(':')?;
    let is_constraint = ["wfc", "vc", "nsc"].iter().any(|known| kind.eq_ignore_ascii_case(known));
    if is_constraint { note.find(']').map(|end| end + 2) } else { None }
}
