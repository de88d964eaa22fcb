//! The leftmost and the rightmost derivation of a tree, with the handles and phrases of the right sentential forms.

use std::ops::Range;

use gramlens_ide::words;
use serde_json::{Value, json};

use super::outline::Outline;
use crate::table::model::{Cell, Table};

/// A derivation grows with the square of its tree, so a larger tree gets none.
pub(super) const MOST_DERIVED_NODES: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

struct Form {
    /// Entries of the outline, in ascending order.
    symbols: Vec<usize>,
    /// The entry whose expansion made this form, and where its children lie.
    made_by: Option<(usize, Range<usize>)>,
}

/// Those of the input itself. Its handle is the first simple phrase.
pub(super) struct Phrases {
    pub all: Vec<String>,
    pub simple: Vec<String>,
    pub is_right_sentential: bool,
}

pub(super) struct Derivation<'o, 'a> {
    outline: &'o Outline<'a>,
    side: Side,
    forms: Vec<Form>,
}

impl<'o, 'a> Derivation<'o, 'a> {
    pub fn new(outline: &'o Outline<'a>, side: Side) -> Self {
        let next = |Form { symbols, .. }: &Form| {
            let mut rules = (0..symbols.len()).filter(|&at| !outline.entries[symbols[at]].is_token);
            let at = if side == Side::Left { rules.next() } else { rules.next_back() }?;
            let children: Vec<usize> = outline.children(symbols[at]).collect();
            let made_by = Some((symbols[at], at..at + children.len()));
            Some(Form { symbols: [&symbols[..at], &children, &symbols[at + 1..]].concat(), made_by })
        };
        let forms = std::iter::successors(Some(Form { symbols: vec![0], made_by: None }), next).collect();
        Self { outline, side, forms }
    }

    fn names(&self, entries: &[usize]) -> String {
        entries.iter().map(|&entry| self.outline.entries[entry].name).collect::<Vec<_>>().join(" ")
    }

    fn text(&self, entries: &[usize]) -> String {
        if entries.is_empty() { words::EMPTY.to_owned() } else { self.names(entries) }
    }

    /// The production that made a form.
    fn rule(&self, form: &Form) -> Option<String> {
        let (head, children) = form.made_by.clone()?;
        Some(format!("{} → {}", self.names(&[head]), self.text(&form.symbols[children])))
    }

    /// The phrases of a form, which are the leaves of each subtree that has been expanded so far; and its simple
    /// phrases, whose subtrees have only one level.
    fn phrases(&self, step: usize) -> [Vec<String>; 2] {
        let symbols = &self.forms[step].symbols;
        let mut expanded: Vec<usize> =
            self.forms[..=step].iter().filter_map(|form| Some(form.made_by.as_ref()?.0)).collect();
        expanded.sort_unstable();
        let place = |entry: usize| symbols.partition_point(|&symbol| symbol < entry);
        let is_simple = |&rule: &usize| self.outline.children(rule).all(|child| symbols.binary_search(&child).is_ok());
        let simple: Vec<usize> = expanded.iter().copied().filter(is_simple).collect();
        [expanded, simple].map(|rules| {
            let mut ranges: Vec<Range<usize>> =
                rules.iter().map(|&one| place(one)..place(self.outline.end_of(one))).collect();
            ranges.dedup();
            ranges.into_iter().map(|range| self.text(&symbols[range])).collect()
        })
    }

    /// No step passes over a nonterminal that the input leaves as it is.
    pub fn is_strict(&self) -> bool {
        self.forms.iter().all(|form| {
            let Some((_, made)) = &form.made_by else { return true };
            let passed = if self.side == Side::Left { &form.symbols[..made.start] } else { &form.symbols[made.end..] };
            passed.iter().all(|&entry| !self.outline.entries[entry].is_nonterminal)
        })
    }

    pub fn phrases_of_input(&self) -> Phrases {
        let [all, simple] = self.phrases(self.forms.len() - 1);
        Phrases { all, simple, is_right_sentential: self.is_strict() }
    }

    /// A right sentential form has its handle marked.
    fn cell(&self, form: &Form, marks_handle: bool) -> Cell {
        let Some((_, handle)) = form.made_by.clone() else { return self.names(&form.symbols).into() };
        if !marks_handle {
            return format!("⇒ {}", self.text(&form.symbols)).into();
        }
        let before = format!("⇒ {}", self.names(&form.symbols[..handle.start]));
        let after = self.names(&form.symbols[handle.end..]);
        Cell::marked([before.trim_end(), &self.text(&form.symbols[handle]), &after])
    }

    pub fn table(&self, with_phrases: bool) -> Table {
        let has_handles = self.side == Side::Right && self.is_strict();
        let titles = ["Sentential form", if has_handles { "Handle" } else { "By" }];
        let more = ["Phrases", "Simple phrases"].into_iter().filter(|_| with_phrases);
        let mut table = Table::new("derivation", titles.into_iter().chain(more));
        for (step, form) in self.forms.iter().enumerate() {
            let phrases = with_phrases.then(|| self.phrases(step)).into_iter().flatten();
            let cells = [self.cell(form, has_handles), self.rule(form).unwrap_or_default().into()];
            table.push(cells.into_iter().chain(phrases.map(|phrases| phrases.join("\n").into())));
        }
        table
    }

    pub fn json(&self, with_phrases: bool) -> impl Iterator<Item = Value> {
        self.forms.iter().enumerate().map(move |(step, form)| {
            let names: Vec<&str> = form.symbols.iter().map(|&entry| self.outline.entries[entry].name).collect();
            let mut entry = json!({ "form": names, "by": self.rule(form) });
            if self.side == Side::Right {
                entry["handle"] = json!(form.made_by.as_ref().map(|(_, handle)| handle));
            }
            if with_phrases {
                [entry["phrases"], entry["simple_phrases"]] = self.phrases(step).map(Value::from);
            }
            entry
        })
    }
}
