//! Which of the findings that are no conflicts of a table both versions have.

use std::sync::Arc;

use gramlens_analysis::lr::Resolved;
use gramlens_analysis::{Allowance, Budget, Stop, explain};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Code, Family, Source};
use gramlens_ide::diagnostics::{self, Checked};
use gramlens_ide::{Diagnostic, hash};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::Marks;
use super::change::Change;
use super::edits::Versions;
use super::place::rule_at;
use crate::check::Ancestors;

/// A finding is known by its code, its rule and what it marks.
fn key(source: &Source, finding: &Diagnostic, number: impl Fn(NameId) -> NameId) -> u64 {
    let span = finding.span;
    let rule = rule_at(source, span).map(&number);
    let mentions = &source.mentions[source.mentions.partition_point(|it| it.span.start < span.start)..];
    let names: Vec<NameId> =
        mentions.iter().take_while(|it| span.contains(it.span)).map(|it| number(it.name)).collect();
    match finding.code {
        // The search shows one sentence for each rule, through whichever alternative it finds first.
        Code::LostSentence => hash((finding.code, rule)),
        _ if finding.subject.is_some() => hash((finding.code, &finding.subject)),
        _ if names.is_empty() => hash((finding.code, rule, Vec::from_iter(source.slice(span).split_whitespace()))),
        _ => hash((finding.code, rule, names)),
    }
}

fn lacking<'d>(own: &[(u64, &'d Diagnostic)], others: &[(u64, &Diagnostic)]) -> Vec<&'d Diagnostic> {
    let mut left: FxHashMap<_, usize> = FxHashMap::default();
    others.iter().for_each(|(key, other)| *left.entry((*key, other.severity)).or_default() += 1);
    let mut has_partner = |key| left.get_mut(&key).filter(|count| **count > 0).map(|count| *count -= 1).is_some();
    own.iter().filter(|(key, one)| !has_partner((*key, one.severity))).map(|&(_, one)| one).collect()
}

impl Change<'_> {
    /// Those of the old and of the new version. In a large grammar, only the decisions of precedence are searched that
    /// the other version does not make in a state with the same items, or that could lose nothing there.
    pub fn lost_sentences(&self, allowance: Allowance, budget: &Budget) -> Result<[Checked; 2], Stop> {
        let Versions { old, new, names, .. } = &self.versions;
        let (documents, mut found) = ([*old, *new], <[Checked; 2]>::default());
        let facts = documents.map(|it| &it.view(Family::Lr).facts);
        let methods = self.tables.iter().map(|it| it.method).filter(|it| it.is_lr());
        for method in methods.filter(|_| allowance.lost_sentences > 0 && !Arc::ptr_eq(facts[0], facts[1])) {
            let tables = [facts[0].lr_table(self.old_method(method), budget)?, facts[1].lr_table(method, budget)?];
            let marks = [Marks::new(facts[0], &names.renamed), Marks::new(facts[1], &Ancestors::default())];
            for (own, other) in [(0, 1), (1, 0)] {
                let risky = explain::risky_decisions(facts[other], tables[other], budget)?;
                let shared = FxHashSet::from_iter(risky.iter().map(|it| marks[other].decision(tables[other], it)));
                let is_small = new.is_small(Family::Lr);
                let is_wanted = |it: &Resolved| is_small || !shared.contains(&marks[own].decision(tables[own], it));
                let lost = diagnostics::lost_sentences(documents[own], tables[own], &is_wanted, allowance, budget)?;
                found[own].diagnostics.extend(lost.diagnostics);
                found[own].skipped.extend(lost.skipped);
            }
        }
        Ok(found)
    }

    /// Those that only the old version has, and those that only the new one has.
    pub fn other_findings<'d>(&self, before: &'d [Diagnostic], after: &'d [Diagnostic]) -> [Vec<&'d Diagnostic>; 2] {
        let (old, new, names) = (&self.versions.old.source, &self.versions.new.source, &self.versions.names);
        // The conflicts of a table that could not be compared are compared as any other finding.
        let is_other = |it: &&Diagnostic| {
            it.in_table.first().is_none_or(|first| {
                self.tables.iter().all(|table| ![table.method, self.old_method(table.method)].contains(&first.method))
            })
        };
        let before: Vec<_> =
            before.iter().filter(is_other).map(|it| (key(old, it, |id| names.of_old(id)), it)).collect();
        let after: Vec<_> = after.iter().filter(is_other).map(|it| (key(new, it, |id| id), it)).collect();
        let mut come = lacking(&after, &before);
        come.retain(|it| !it.is_conflict() || !self.allows(it, &[]));
        [lacking(&before, &after), come]
    }
}
