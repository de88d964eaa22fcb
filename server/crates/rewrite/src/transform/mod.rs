//! Rewrites that keep the language.

mod batch;
mod extract;
pub(crate) mod inline;
mod layers;
mod left_factor;
mod left_recursion;
mod to_bnf;
pub(crate) mod useless;

pub use extract::extract;
use gramlens_grammar::source::NameId;

use self::batch::Batch;
use crate::{Editor, RewriteResult};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transform {
    LeftRecursion,
    LeftFactor,
    Precedence,
    Useless,
    ToBnf,
    Inline,
}

impl Transform {
    pub const ALL: [Transform; 6] =
        [Self::LeftRecursion, Self::LeftFactor, Self::Precedence, Self::Useless, Self::ToBnf, Self::Inline];

    /// The public name.
    pub const fn name(self) -> &'static str {
        match self {
            Self::LeftRecursion => "left-recursion",
            Self::LeftFactor => "left-factor",
            Self::Precedence => "precedence",
            Self::Useless => "useless",
            Self::ToBnf => "to-bnf",
            Self::Inline => "inline",
        }
    }

    /// For one rule, or for all. Of all, those that it cannot handle are left and named in notes, unless that leaves
    /// nothing to do.
    pub fn apply(self, editor: &mut Editor<'_>, only: Option<NameId>) -> RewriteResult {
        match only {
            Some(rule) if editor.alternatives(rule).is_empty() => {
                Err(editor.unfit(rule, "has no rule of its own in this file"))
            }
            Some(_) => self.run(editor, only, &mut Batch::of_one_rule()),
            None => batch::all_rules(editor, self),
        }
    }

    fn run(self, editor: &mut Editor<'_>, only: Option<NameId>, batch: &mut Batch<'_>) -> RewriteResult {
        let rules = only.map_or_else(|| editor.rules(), |rule| vec![rule]);
        match self {
            Self::LeftRecursion => left_recursion::remove(editor, only, batch),
            Self::LeftFactor => left_factor::factor(editor, &rules, batch),
            Self::Precedence => rules
                .into_iter()
                .try_for_each(|rule| batch.step(editor, &[rule], |editor| layers::layer(editor, rule)).map(drop)),
            Self::Useless => useless::remove(editor, only, batch),
            Self::ToBnf => to_bnf::flatten(editor, &rules, batch),
            Self::Inline => match only {
                Some(rule) => inline::everywhere(editor, rule),
                None => inline::those_used_once(editor, batch),
            },
        }
    }
}
