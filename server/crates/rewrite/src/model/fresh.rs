//! Names for new rules and tokens.

use gramlens_grammar::source::{FreshNames, NameId};

use super::{Definition, Editor};
use crate::RewriteResult;

/// More primes than this cannot be told apart at a glance.
const MOST_PRIMES: usize = 3;

impl Editor<'_> {
    pub(super) fn folded(&self, text: &str) -> String {
        if self.source.conventions.ignores_case { text.to_lowercase() } else { text.to_owned() }
    }

    /// Takes the first of some names that is free.
    fn claim(&mut self, candidates: impl Iterator<Item = String>) -> String {
        if self.taken.is_empty() {
            self.taken = self.source.names.iter().map(|name| self.folded(&name.text)).collect();
        }
        for candidate in candidates {
            if self.taken.insert(self.folded(&candidate)) {
                return candidate;
            }
        }
        unreachable!("the candidates have no end")
    }

    /// `base2`, `base3` and so on; from a higher number where there are many, so that the search stays short.
    fn numbered(&self, base: String, from: usize) -> impl Iterator<Item = String> + use<> {
        let numbers = (from..from + 20).chain(self.definitions.len()..);
        numbers.map(move |number| format!("{base}{number}"))
    }

    fn joined(&self, base: &str, joiner: char, word: &str) -> impl Iterator<Item = String> + use<> {
        let text = format!("{base}{joiner}{word}");
        std::iter::once(text.clone()).chain(self.numbered(text, 2))
    }

    /// A new rule with no alternatives yet: `E'`, or `expr_tail` for the word `tail`.
    pub(crate) fn fresh(&mut self, parent: NameId, word: &str) -> RewriteResult<NameId> {
        let base = self.text(self.ancestor(parent)).to_owned();
        let text = match self.source.style.fresh_names {
            FreshNames::Joined(joiner) => self.claim(self.joined(&base, joiner, word)),
            FreshNames::Primes => {
                let stem = base.trim_end_matches('\'').to_owned();
                let primed = (1..=MOST_PRIMES).map(|primes| format!("{stem}{}", "'".repeat(primes)));
                self.claim(primed.chain(self.numbered(stem.clone(), 1)))
            }
        };
        self.define(parent, text)
    }

    /// A new rule that is named for what it holds. Among one-letter names it gets the first free one of `letters`.
    pub(crate) fn fresh_peer(&mut self, parent: NameId, word: &str, letters: &str) -> RewriteResult<NameId> {
        let stem = self.text(self.ancestor(parent)).trim_end_matches('\'').to_owned();
        let text = match self.source.style.fresh_names {
            FreshNames::Joined(joiner) => self.claim(self.joined(&stem, joiner, word)),
            FreshNames::Primes if stem.chars().filter(|c| c.is_alphabetic()).count() > 1 => {
                self.claim(self.joined(&stem, '_', word))
            }
            FreshNames::Primes => {
                let is_small = stem.starts_with(char::is_lowercase);
                let letters = letters.chars().map(|c| if is_small { c.to_ascii_lowercase() } else { c }.to_string());
                self.claim(letters.chain(self.numbered(stem, 1)))
            }
        };
        self.define(parent, text)
    }

    /// A name for a token that only stands for a precedence.
    pub(crate) fn fresh_token(&mut self, text: &str) -> String {
        self.claim(std::iter::once(text.to_owned()).chain(self.numbered(text.to_owned(), 2)))
    }

    /// A token that only the edits name.
    pub(crate) fn define_token(&mut self, text: &str) -> NameId {
        self.definitions.push(Definition { text: text.to_owned(), ..Definition::default() });
        NameId::new(self.definitions.len() - 1)
    }

    fn define(&mut self, parent: NameId, text: String) -> RewriteResult<NameId> {
        if self.first_rule(parent).is_none_or(|rule| !rule.parameters.is_empty()) {
            return Err(self.unfit(parent, "has parameters, which a new rule could not see"));
        }
        self.definitions.push(Definition { text, parent: Some(self.ancestor(parent)), ..Definition::default() });
        Ok(NameId::new(self.definitions.len() - 1))
    }

    /// Gives a new rule the type of another.
    pub(crate) fn type_like(&mut self, fresh: NameId, model: NameId) {
        self.definitions[fresh.index()].value_type = self.definitions[model.index()].value_type;
    }
}
