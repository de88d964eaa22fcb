//! The values that a Menhir action refers to: by label, by number, or by the name of their symbol.

use gramlens_grammar::source::{Action, Alternative, Expr, Reference, Role, Target};
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::FxHashMap;

use super::Reader;
use crate::generators::cursor::DIGITS;
use crate::generators::labels::{Labels, words};
use crate::generators::parser::Kind;

impl Reader<'_> {
    pub(super) fn action(&mut self, alternative: &Alternative) -> Action {
        let span = self.token.span;
        let sigils =
            if self.token.kind == Kind::Code { std::mem::take(&mut self.lexer.code.sigils) } else { Vec::new() };
        let mut references = Labels::new(self.out.text, None, &alternative.items).references(span);
        references
            .extend(sigils.into_iter().filter_map(|sigil| self.numbered_reference(sigil, alternative.items.len())));
        references.extend(self.puns(alternative, span));
        references.sort_unstable_by_key(|reference| reference.span);
        self.advance();
        Action { span, references }
    }

    /// After `~ = expr`, the variable `expr` has the symbol's name, and must keep it when the symbol is renamed.
    fn puns(&mut self, alternative: &Alternative, code: Span) -> Vec<Reference> {
        let text = self.out.text;
        let pun = |(index, item): (usize, &Expr)| {
            let name =
                item.as_name().filter(|_| item.label.is_some_and(|label| text[label.range()].starts_with('~')))?;
            Some((&text[item.span.range()], (name, Target::Item(index as i32 + 1))))
        };
        let puns: FxHashMap<_, _> = alternative.items.iter().enumerate().filter_map(pun).collect();
        let mut references = Vec::new();
        let (mut is_quoted, mut last_end) = (false, code.start as usize);
        for (word, span) in words(text, if puns.is_empty() { Span::default() } else { code }) {
            let before = &text[std::mem::replace(&mut last_end, span.end as usize)..span.start as usize];
            is_quoted ^= (before.matches('"').count() - before.matches("\\\"").count()) % 2 == 1;
            if let Some(&(name, target)) = puns.get(word).filter(|_| !is_quoted && !before.ends_with('.')) {
                self.out.mention(name, span, Role::Code);
                references.push(Reference { span, key: span, target, by_name: true, is_location: false });
            }
        }
        references
    }

    /// `$2`, in an alternative of this length.
    fn numbered_reference(&mut self, sigil: usize, length: usize) -> Option<Reference> {
        let key = Span::new(sigil + 1, DIGITS.run_end(self.out.text.as_bytes(), sigil + 1));
        let span = Span::new(sigil, key.end as usize);
        let number = self.out.slice(key).parse::<i32>().ok().filter(|&number| number as usize <= length);
        if number.is_none() && !key.is_empty() && !self.out.recovering {
            let symbols = if length == 1 { "symbol" } else { "symbols" };
            let message =
                format!("`{}` is out of range: the alternative has {length} {symbols}", self.out.excerpt(span));
            self.out.report(Code::BadReference, Severity::Error, span, message);
        }
        let target = number.map_or(Target::Unknown, Target::Item);
        (!key.is_empty()).then_some(Reference { span, key, target, by_name: false, is_location: false })
    }
}
