//! From the analysed grammar back to the editor's alternatives.

use gramlens_grammar::source::NameId;
use gramlens_grammar::{Item, Production};

use super::{Alternative, Editor, Element};
use crate::RewriteResult;

/// An element, by its rule, the index of its alternative and its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub rule: NameId,
    pub alternative: usize,
    pub element: usize,
}

impl Editor<'_> {
    /// The rule and the index of the alternative that a production was lowered from.
    pub(crate) fn alternative_of(&self, production: Production) -> Option<(NameId, usize)> {
        let lowered = self.origins.production(production);
        let origin = (lowered.rule?, lowered.alternative);
        let rule = self.source.rules[origin.0 as usize].name;
        Some((rule, self.alternatives(rule).iter().position(|alternative| alternative.origin == Some(origin))?))
    }

    /// The element that is, or holds, the symbol after the dot; for a mid-rule action's complete item, that action.
    pub(crate) fn site_of(&self, item: Item) -> Option<Site> {
        let (rule, alternative) = self.alternative_of(self.facts.grammar.production_of(item))?;
        let holds = |element: &Element| element.spelling.is_some_and(|span| span.contains(self.origins.item(item)));
        Some(Site { rule, alternative, element: self.alternatives(rule)[alternative].elements.iter().position(holds)? })
    }

    pub(crate) fn alternative_at(&self, site: Site) -> &Alternative {
        &self.alternatives(site.rule)[site.alternative]
    }

    pub(crate) fn element_at(&self, site: Site) -> &Element {
        &self.alternative_at(site).elements[site.element]
    }

    pub(crate) fn replace_alternative(&mut self, rule: NameId, index: usize, by: Vec<Alternative>) -> RewriteResult {
        let mut alternatives = self.alternatives(rule).to_vec();
        alternatives.splice(index..=index, by);
        self.set(rule, alternatives)
    }
}
