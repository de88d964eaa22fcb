//! Common prefixes that stand behind a rule, and come to light when that rule is written out.

use gramlens_analysis::TokenSet;
use gramlens_grammar::source::NameId;
use rustc_hash::FxHashSet;

use super::Factoring;
use crate::model::{Alternative, Element, ElementKind};
use crate::{RewriteError, RewriteResult};

/// Up to how many alternatives a rule may grow by that.
const MOST_ALTERNATIVES: usize = 100;

impl Factoring<'_, '_> {
    /// Adds the tokens that some elements can begin with, and says whether they can be empty.
    fn add_first(&self, elements: &[Element], first: &mut TokenSet) -> bool {
        let sets = self.editor.facts.sets();
        let any = |alternatives: &[Alternative], first: &mut TokenSet| {
            // Not `any`, which would leave out the tokens of the alternatives after an empty one.
            alternatives.iter().filter(|alternative| self.add_first(&alternative.elements, first)).count() > 0
        };
        elements.iter().all(|element| match &element.kind {
            ElementKind::Name(name) if self.editor.is_fresh(*name) => any(self.editor.alternatives(*name), first),
            ElementKind::Name(name) => self.editor.symbol(*name).is_some_and(|symbol| {
                first.add(sets.first(symbol));
                sets.is_nullable(symbol)
            }),
            ElementKind::Group(alternatives) => any(alternatives, first),
            ElementKind::Repeat { body, min, .. } => any(body, first) || *min == 0,
            ElementKind::MidRule { .. } => true,
            ElementKind::Opaque(_) => false,
        })
    }

    /// A cluster whose first element hides a token that another cluster begins with too.
    pub(super) fn hiding_cluster(&self, clusters: &[Vec<Alternative>]) -> RewriteResult<Option<usize>> {
        if self.inlinings.is_none() || clusters.len() < 2 {
            return Ok(None);
        }
        let none = TokenSet::new(&self.editor.facts.grammar);
        let first_of = |cluster: &Vec<Alternative>| {
            let mut first = none.clone();
            cluster.iter().for_each(|alternative| _ = self.add_first(&alternative.elements, &mut first));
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
        let left_corner = |index: usize| &clusters[index][0].elements[0];
        let beneath = self.beneath(rivals.iter().filter_map(|&index| left_corner(index).name()));
        let is_outermost = |&index: &usize| {
            left_corner(index).name().is_none_or(|it| !beneath.contains(&it))
                && self.editor.expansions(left_corner(index)).is_some()
        };
        rivals.into_iter().find(is_outermost).map(Some).ok_or_else(|| self.out_of_reach())
    }

    /// The nearest rules that these can begin with.
    fn beneath(&self, rules: impl Iterator<Item = NameId>) -> FxHashSet<NameId> {
        let (mut pending, mut found): (Vec<NameId>, _) = (rules.collect(), FxHashSet::default());
        while let Some(rule) = pending.pop().filter(|_| found.len() < MOST_ALTERNATIVES) {
            let left_corners =
                self.editor.alternatives(rule).iter().take(MOST_ALTERNATIVES).filter_map(Alternative::first_name);
            pending.extend(
                left_corners.filter(|&left_corner| !self.editor.is_token(left_corner) && found.insert(left_corner)),
            );
        }
        found
    }

    fn out_of_reach(&self) -> RewriteError {
        self.editor.unfit(self.rule, "has a common prefix that takes too much inlining to expose")
    }

    /// All alternatives, with the first element of the cluster at `index` written out.
    pub(super) fn write_out(
        &mut self,
        mut all: Vec<Vec<Alternative>>,
        index: usize,
    ) -> RewriteResult<Vec<Alternative>> {
        let inner = self.editor.expansions(&all[index][0].elements[0]).unwrap_or_default();
        let count = all.iter().map(Vec::len).sum::<usize>() + all[index].len() * inner.len();
        let left = self.inlinings.and_then(|left| left.checked_sub(1)).filter(|_| count <= MOST_ALTERNATIVES);
        self.inlinings = Some(left.ok_or_else(|| self.out_of_reach())?);
        let written_out =
            all[index].iter().map(|alternative| self.editor.distribute(self.rule, alternative, 0, &inner));
        all[index] = written_out.collect::<RewriteResult<Vec<_>>>()?.concat();
        Ok(all.concat())
    }
}
