//! From the analysed grammar back to the editor's choices.

use gramlens_grammar::source::NameId;
use gramlens_grammar::{Item, Production};

use super::{Choice, Editor, Part};
use crate::RewriteResult;

/// A part, by its rule, the index of its choice and its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub rule: NameId,
    pub choice: usize,
    pub part: usize,
}

impl Editor<'_> {
    /// The rule and the index of the choice that a production was lowered from.
    pub(crate) fn choice_of(&self, production: Production) -> Option<(NameId, usize)> {
        let origin = self.origins.production(production);
        let home = (origin.rule?, origin.alternative);
        let rule = self.source.rules[home.0 as usize].name;
        Some((rule, self.choices(rule).iter().position(|choice| choice.home == Some(home))?))
    }

    /// The part that is, or holds, the symbol after the dot; for a mid-rule action's complete item, that action.
    pub(crate) fn site_of(&self, item: Item) -> Option<Site> {
        let (rule, choice) = self.choice_of(self.facts.grammar.production_of(item))?;
        let holds = |part: &Part| part.spelling.is_some_and(|span| span.contains(self.origins.item(item)));
        Some(Site { rule, choice, part: self.choices(rule)[choice].parts.iter().position(holds)? })
    }

    pub(crate) fn choice_at(&self, site: Site) -> &Choice {
        &self.choices(site.rule)[site.choice]
    }

    pub(crate) fn part_at(&self, site: Site) -> &Part {
        &self.choice_at(site).parts[site.part]
    }

    pub(crate) fn replace_choice(&mut self, rule: NameId, index: usize, by: Vec<Choice>) -> RewriteResult {
        let mut choices = self.choices(rule).to_vec();
        choices.splice(index..=index, by);
        self.set(rule, choices)
    }
}
