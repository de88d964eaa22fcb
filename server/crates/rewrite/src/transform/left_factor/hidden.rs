//! Common prefixes that stand behind a rule, and come to light when that rule is written out.

use gramlens_analysis::TokenSet;
use gramlens_grammar::source::NameId;
use rustc_hash::FxHashSet;

use super::Factoring;
use crate::model::{Choice, Part, PartKind};
use crate::{RewriteError, RewriteResult};

/// Up to how many alternatives a rule may grow by that.
const MOST_CHOICES: usize = 100;

impl Factoring<'_, '_> {
    /// Adds the tokens that some parts can begin with, and says whether they can be empty.
    fn add_first(&self, parts: &[Part], first: &mut TokenSet) -> bool {
        let sets = self.editor.facts.sets();
        let any = |choices: &[Choice], first: &mut TokenSet| {
            // Not `any`, which would leave out the tokens of the choices after an empty one.
            choices.iter().filter(|choice| self.add_first(&choice.parts, first)).count() > 0
        };
        parts.iter().all(|part| match &part.kind {
            PartKind::Name(name) if self.editor.is_fresh(*name) => any(self.editor.choices(*name), first),
            PartKind::Name(name) => self.editor.symbol(*name).is_some_and(|symbol| {
                first.add(sets.first(symbol));
                sets.is_nullable(symbol)
            }),
            PartKind::Group(choices) => any(choices, first),
            PartKind::Repeat { body, min, .. } => any(body, first) || *min == 0,
            PartKind::MidRule { .. } => true,
            PartKind::Opaque(_) => false,
        })
    }

    /// A cluster whose first part hides a token that another cluster begins with too.
    pub(super) fn hiding_cluster(&self, clusters: &[Vec<Choice>]) -> RewriteResult<Option<usize>> {
        if self.inlinings.is_none() || clusters.len() < 2 {
            return Ok(None);
        }
        let none = TokenSet::new(&self.editor.facts.grammar);
        let first_of = |cluster: &Vec<Choice>| {
            let mut first = none.clone();
            cluster.iter().for_each(|choice| _ = self.add_first(&choice.parts, &mut first));
            first
        };
        let (mut seen, mut contested) = (none.clone(), none.clone());
        for first in clusters.iter().map(first_of) {
            contested.add_shared(seen.tokens(), first.tokens());
            seen.add(first.tokens());
        }
        if contested.tokens().is_empty() {
            return Ok(None);
        }
        let is_rival = |&index: &usize| first_of(&clusters[index]).tokens().intersects(contested.tokens());
        let rivals: Vec<usize> = (0..clusters.len()).filter(is_rival).collect();
        let leader = |index: usize| &clusters[index][0].parts[0];
        let beneath = self.beneath(rivals.iter().filter_map(|&index| leader(index).name()));
        let is_outermost = |&index: &usize| {
            leader(index).name().is_none_or(|it| !beneath.contains(&it))
                && self.editor.meanings(leader(index)).is_some()
        };
        rivals.into_iter().find(is_outermost).map(Some).ok_or_else(|| self.out_of_reach())
    }

    /// The nearest rules that these can begin with.
    fn beneath(&self, rules: impl Iterator<Item = NameId>) -> FxHashSet<NameId> {
        let (mut pending, mut found): (Vec<NameId>, _) = (rules.collect(), FxHashSet::default());
        while let Some(rule) = pending.pop().filter(|_| found.len() < MOST_CHOICES) {
            let leaders = self.editor.choices(rule).iter().take(MOST_CHOICES).filter_map(Choice::first_name);
            pending.extend(leaders.filter(|&leader| !self.editor.is_token(leader) && found.insert(leader)));
        }
        found
    }

    fn out_of_reach(&self) -> RewriteError {
        self.editor.unfit(self.rule, "has a common prefix that takes too much inlining to expose")
    }

    /// All choices, with the first part of the cluster at `index` written out.
    pub(super) fn write_out(&mut self, mut all: Vec<Vec<Choice>>, index: usize) -> RewriteResult<Vec<Choice>> {
        let inner = self.editor.meanings(&all[index][0].parts[0]).unwrap_or_default();
        let count = all.iter().map(Vec::len).sum::<usize>() + all[index].len() * inner.len();
        let left = self.inlinings.and_then(|left| left.checked_sub(1)).filter(|_| count <= MOST_CHOICES);
        self.inlinings = Some(left.ok_or_else(|| self.out_of_reach())?);
        let written_out = all[index].iter().map(|choice| self.editor.distribute(self.rule, choice, 0, &inner));
        all[index] = written_out.collect::<RewriteResult<Vec<_>>>()?.concat();
        Ok(all.concat())
    }
}
