//! Actions that name a value by a bare label, with no `$` before it.

use gramlens_grammar::Span;
use gramlens_grammar::source::{Expr, Reference, Target};
use rustc_hash::FxHashMap;

use super::cursor::WORD;

/// Each word within a span, and where it stands.
pub(super) fn words(text: &str, within: Span) -> impl Iterator<Item = (&str, Span)> {
    let bytes = &text.as_bytes()[..within.end as usize];
    let mut at = within.start as usize;
    std::iter::from_fn(move || {
        let start = WORD.find(bytes, at)?;
        at = WORD.run_end(bytes, start);
        Some((&text[start..at], Span::new(start, at)))
    })
}

pub(super) struct Labels<'t> {
    text: &'t str,
    targets: FxHashMap<&'t str, Target>,
}

impl<'t> Labels<'t> {
    /// `result` is the word for the value that an action makes.
    pub fn new(text: &'t str, result: Option<&'t str>, items: &[Expr]) -> Self {
        let mut labels = Self { text, targets: result.map(|word| (word, Target::Result)).into_iter().collect() };
        items.iter().enumerate().for_each(|(index, item)| labels.add(index, item));
        labels
    }

    pub fn add(&mut self, index: usize, item: &Expr) {
        let names = item.label.into_iter().flat_map(|label| words(self.text, label));
        self.targets
            .extend(names.filter(|(word, _)| *word != "_").map(|(word, _)| (word, Target::Item(index as i32 + 1))));
    }

    /// The words of some code that are labels. Strings and comments count too, which errs on the safe side.
    pub fn references(&self, code: Span) -> Vec<Reference> {
        if self.targets.is_empty() {
            return Vec::new();
        }
        let reference = |(word, span): (&str, Span)| {
            let target = *self.targets.get(word)?;
            Some(Reference { span, key: span, target, by_name: true, is_location: false })
        };
        words(self.text, code).filter_map(reference).collect()
    }
}
