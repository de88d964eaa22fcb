//! Where rules end.

use super::{Arranger, Head};
use crate::textbook::markup::between;
use crate::textbook::token::{Kind, Token};

impl Arranger<'_, '_> {
    /// Where a rule ends, going by its lines alone.
    fn end_by_lines(&self, head: &Head, limit: usize) -> usize {
        let column = self.tokens[head.name.start].column;
        let continues = |at: usize| {
            let (before, token) = (&self.tokens[at - 1], &self.tokens[at]);
            let is_awaited =
                at == head.body || self.options.operators && (before.is_any(",([{") || token.is_any(",)]}"));
            let is_lone_terminator = token.is_any(";.") && self.tokens.get(at + 1).is_none_or(Token::begins_line);
            !token.begins_line()
                || token.column > column && !self.begins_paragraph_of_prose(at)
                || (before.kind == Kind::Bar || is_awaited) && !token.follows_blank_line()
                || is_lone_terminator
                || self.opening_bar(at, head).is_some()
        };
        (head.body..limit).find(|&at| !continues(at)).unwrap_or(limit)
    }

    /// After a blank line: markup, or a capital and then mostly words in small letters.
    fn begins_paragraph_of_prose(&self, at: usize) -> bool {
        let words = self.tokens[at..].iter().take(6).filter(|token| token.kind == Kind::Word);
        let small = words.filter(|word| word.text.chars().all(char::is_lowercase)).count();
        let first = &self.tokens[at];
        let is_markup = between::opens(&self.text[first.span.start as usize..]);
        first.follows_blank_line() && (is_markup || first.text.starts_with(char::is_uppercase) && small >= 4)
    }

    /// The token after a rule. A terminator later in the paragraph wins over the lines.
    pub(super) fn end(&self, head: &Head, limit: usize, terminators: &str) -> usize {
        let by_lines = self.end_by_lines(head, limit);
        let ends_rule = |&end: &usize| {
            self.tokens[end - 1].is_any(terminators)
                && (end == limit || self.tokens[end].begins_line() && self.opening_bar(end, head).is_none())
        };
        let paragraph = (by_lines..limit).find(|&at| self.tokens[at].follows_blank_line()).unwrap_or(limit);
        let earliest = if self.options.operators { head.body + 1 } else { by_lines.max(head.body + 1) };
        (earliest..=paragraph).find(ends_rule).unwrap_or(by_lines)
    }

    /// The characters that end rules in this file.
    pub(super) fn terminators(&self, rooms: &[(&Head, usize)]) -> &'static str {
        let ended_by = |marks: &str| {
            let is_ended =
                |&&(head, limit): &&(&Head, usize)| self.tokens[self.end(head, limit, marks) - 1].is_any(marks);
            rooms.iter().filter(is_ended).count()
        };
        let is_terminator = |marks: &str| match (rooms.len(), ended_by(marks)) {
            (rules, ended) if self.options.operators => 2 * ended >= rules || marks == ";" && ended > 0,
            // Where it could be a terminal, every rule must have it, but for one that is being typed.
            (rules, ended) => ended == rules && rules >= 2 || ended + 1 == rules && rules >= 4,
        };
        match [";", "."].map(is_terminator) {
            [true, true] => ";.",
            [true, false] => ";",
            [false, true] => ".",
            [false, false] => "",
        }
    }
}
