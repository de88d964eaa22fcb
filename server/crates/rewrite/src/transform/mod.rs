//! Rewrites that keep the language.

mod extract;
pub(crate) mod inline;
mod layers;
mod left_factor;
mod left_recursion;
mod to_bnf;
pub(crate) mod useless;

pub use extract::extract;
use gramlens_grammar::source::NameId;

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

    /// For one rule, or for all.
    pub fn apply(self, editor: &mut Editor<'_>, only: Option<NameId>) -> RewriteResult {
        if let Some(rule) = only.filter(|&rule| editor.alternatives(rule).is_empty()) {
            return Err(editor.unfit(rule, "has no rule of its own in this file"));
        }
        let rules = only.map_or_else(|| editor.rules(), |rule| vec![rule]);
        match self {
            Self::LeftRecursion => left_recursion::remove(editor, only),
            Self::LeftFactor => left_factor::factor(editor, &rules),
            Self::Precedence => rules.into_iter().try_for_each(|rule| layers::layer(editor, rule)),
            Self::Useless => useless::remove(editor, only),
            Self::ToBnf => to_bnf::flatten(editor, &rules),
            Self::Inline => match only {
                Some(rule) => inline::everywhere(editor, rule),
                None => inline::those_used_once(editor),
            },
        }
    }
}
