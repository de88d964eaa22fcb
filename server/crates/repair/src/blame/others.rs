//! Which of the findings that are no conflicts of a table both versions have.

use gramlens_grammar::source::NameId;
use gramlens_grammar::{Code, Source};
use gramlens_ide::{Diagnostic, hash};
use rustc_hash::FxHashMap;

use super::change::Change;
use super::place::rule_at;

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
        [lacking(&before, &after), lacking(&after, &before)]
    }
}
