//! Candidates for fixing a diagnostic. Productions and items are those of the grammar that the editor was given.

pub mod calls;
mod classifier;
pub mod dangling_else;
pub mod inlining;
pub mod levels;
pub mod lists;
pub mod mid_rule;
pub mod names;
pub mod operators;
mod precedence;
pub mod preference;
pub mod settings;
pub mod tiers;

use gramlens_grammar::source::NameId;
use gramlens_grammar::{Item, Production};

use crate::model::Site;
use crate::{Editor, RewriteError, RewriteResult};

impl Editor<'_> {
    fn not_written_here(&self, production: Production) -> RewriteError {
        let grammar = &self.facts.grammar;
        RewriteError::Unfit(grammar.name(grammar.lhs(production)).to_owned(), "is not defined in this file")
    }

    fn written_alternative(&self, production: Production) -> RewriteResult<(NameId, usize)> {
        self.alternative_of(production).ok_or_else(|| self.not_written_here(production))
    }

    fn written_site(&self, item: Item) -> RewriteResult<Site> {
        self.site_of(item).ok_or_else(|| self.not_written_here(self.facts.grammar.production_of(item)))
    }
}
