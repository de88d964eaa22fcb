//! Rewrites a module so that each value of a call gets to know the call's place: `f(x)` becomes `__at(4,8,f(x))`.

use super::modules::Module;
use super::tokens::{Kind, OPERATOR_WORDS};

/// Before a bracket, these do not make a call.
const KEYWORDS: [&str; 12] =
    ["async", "catch", "default", "extends", "for", "function", "if", "import", "super", "switch", "while", "with"];

/// The new text. No line is added.
pub(super) struct Marked {
    pub text: String,
    /// The end of each insertion in the new text, and its offset in the old one.
    insertions: Vec<(usize, usize)>,
}

impl Module {
    /// For a call that begins at this token and is made of names and dots, the index of its opening bracket.
    pub fn call_at(&self, first: usize) -> Option<usize> {
        let is_word = |index: usize| self.tokens.get(index).is_some_and(|token| token.kind == Kind::Word);
        let is_keyword = KEYWORDS.contains(&self.at(first)) || OPERATOR_WORDS.contains(&self.at(first));
        if !is_word(first) || is_keyword || matches!(self.at(first.wrapping_sub(1)), "." | "?." | "new") {
            return None;
        }
        let opening = (first + 1..).step_by(2).find(|&index| self.at(index) != "." || !is_word(index + 1))?;
        let closing = self.tokens.get(opening).filter(|_| self.at(opening) == "(")?.partner;
        // What a block follows is a function or a method.
        (closing > opening && self.at(closing + 1) != "{").then_some(opening)
    }

    pub fn marked(&self) -> Marked {
        let mut pieces = Vec::new();
        for (first, opening) in (0..self.tokens.len()).filter_map(|first| Some((first, self.call_at(first)?))) {
            let call = self.tokens[first].span.join(self.tokens[self.tokens[opening].partner].span);
            pieces.push((call.start as usize, format!("__at({},{},", self.base + call.start, self.base + call.end)));
            pieces.push((call.end as usize, ")".to_owned()));
        }
        pieces.sort_by_key(|piece| piece.0);
        let (mut marked, mut copied) = (Marked { text: String::new(), insertions: Vec::new() }, 0);
        for (offset, piece) in pieces {
            marked.text.extend([&self.text[std::mem::replace(&mut copied, offset)..offset], &piece]);
            marked.insertions.push((marked.text.len(), offset));
        }
        marked.text += &self.text[copied..];
        if marked.text.starts_with("#!") {
            marked.text.replace_range(..2, "//");
        }
        marked
    }
}

impl Marked {
    /// The offset in the old text of a line and a column of the new one, both from 1.
    pub fn original(&self, line: usize, column: usize) -> usize {
        let start: usize = self.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let offset = start + column.saturating_sub(1);
        let next = self.insertions.partition_point(|insertion| insertion.0 <= offset);
        let (end, original) = next.checked_sub(1).map_or((0, 0), |last| self.insertions[last]);
        (original + offset - end).min(self.insertions.get(next).map_or(usize::MAX, |it| it.1))
    }
}
