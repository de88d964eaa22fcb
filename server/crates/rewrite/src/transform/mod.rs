//! Rewrites that keep the language.

mod batch;
mod extract;
pub(crate) mod inline;
mod layers;
mod left_factor;
mod left_recursion;
mod normal_forms;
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
    Epsilon,
    Unit,
    Cnf,
    Gnf,
}

impl Transform {
    pub const ALL: [Transform; 10] = {
        use Transform::*;
        [LeftRecursion, LeftFactor, Precedence, Useless, ToBnf, Inline, Epsilon, Unit, Cnf, Gnf]
    };

    /// It brings the whole grammar into a form, and cannot be applied to one rule.
    pub const fn is_normal_form(self) -> bool {
        matches!(self, Self::Epsilon | Self::Unit | Self::Cnf | Self::Gnf)
    }

    /// The public name.
    pub const fn name(self) -> &'static str {
        match self {
            Self::LeftRecursion => "left-recursion",
            Self::LeftFactor => "left-factor",
            Self::Precedence => "precedence",
            Self::Useless => "useless",
            Self::ToBnf => "to-bnf",
            Self::Inline => "inline",
            Self::Epsilon => "epsilon",
            Self::Unit => "unit",
            Self::Cnf => "cnf",
            Self::Gnf => "gnf",
        }
    }

    /// For one rule, or for all. Of all, those that it cannot handle are left and named in notes, unless that leaves
    /// nothing to do.
    pub fn apply(self, editor: &mut Editor<'_>, only: Option<NameId>) -> RewriteResult {
        match only {
            Some(rule) if self.is_normal_form() => {
                Err(editor.unfit(rule, "cannot be rewritten alone, since this rewrite is of a whole grammar"))
            }
            None if self.is_normal_form() => self.run(editor, None, &mut Batch::of_one_rule()),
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
            Self::Epsilon => normal_forms::without_epsilon(editor),
            Self::Unit => normal_forms::without_units(editor),
            Self::Cnf => normal_forms::chomsky(editor),
            Self::Gnf => normal_forms::greibach(editor),
            Self::Inline => match only {
                Some(rule) => inline::everywhere(editor, rule),
                None => inline::those_used_once(editor, batch),
            },
        }
    }
}

impl std::str::FromStr for Transform {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let unknown =
            || format!("`{text}` is not a rewrite; the rewrites are {}", Self::ALL.map(Self::name).join(", "));
        Self::ALL.into_iter().find(|kind| kind.name() == text).ok_or_else(unknown)
    }
}
