//! Unites the conflicts that have one cause.

use gramlens_grammar::{Grammar, Production};
use rustc_hash::FxHashMap;

use super::causes::{Blame, Key, Scene};
use super::conflicts::conflicts;
use super::shape::Shape;
use super::{Cause, Choice, ConflictPair, Group, Kind, unreserved};
use crate::lr::LrTable;
use crate::{Budget, Facts, Stop};

/// Where the same items meet on hundreds of tokens, as on every keyword, only so many are looked at.
const MOST_TOKENS: usize = 12;

#[derive(Debug, Default)]
pub struct Grouping {
    /// In the order of their first conflicts.
    pub groups: Vec<Group>,
    /// The steps ran out, so some conflicts may have a more telling cause than the one given.
    pub gave_up: bool,
}

pub(super) fn group(facts: &Facts, table: &LrTable, budget: &Budget) -> Result<Grouping, Stop> {
    let shape = Shape::new(facts, budget)?;
    let (conflicts, merging_unknown) = conflicts(facts, table, budget)?;
    let mut parts = Parts::default();
    // Clashes that differ only in their token share an entry: the part that the last one went to, and how many of them
    // were looked at. Once that is enough, the rest go to the same part.
    let mut judged: FxHashMap<_, (usize, usize)> = FxHashMap::default();
    for (conflict, enough) in conflicts {
        budget.spend(1)?;
        let scene = Scene::new(&shape, table, conflict);
        let (part, tokens) =
            judged.entry((conflict.state, conflict.choices, enough, scene.shifts.clone())).or_default();
        // What two reductions did wrong does not depend on the token.
        let most_tokens = if conflict.choices[0] == Choice::Shift { MOST_TOKENS } else { 1 };
        if *tokens < most_tokens {
            *part = parts.add(scene.blame(enough));
            *tokens += 1;
            parts.groups[*part].shifts.extend(scene.shifts);
            parts.groups[*part].reductions.extend(conflict.reductions());
        }
        parts.groups[*part].conflicts.push(conflict);
    }
    let groups = parts.united();
    let entries = unreserved::entries(facts, &shape, table, &groups);
    // A walk that was cancelled finds less, and that must not be kept.
    budget.spend(0)?;
    let groups = united_by_keyword(&facts.grammar, groups, &entries);
    Ok(Grouping { groups, gave_up: merging_unknown || shape.gave_up() })
}

/// `entries` are by group: see [`unreserved::entries`].
fn united_by_keyword(grammar: &Grammar, groups: Vec<Group>, entries: &[Vec<Production>]) -> Vec<Group> {
    let keyword = |&entry: &Production| grammar.rhs(entry)[0];
    let mut first_and_last = FxHashMap::default();
    for (index, entry) in entries.iter().enumerate().flat_map(|(index, own)| own.iter().map(move |it| (index, it))) {
        first_and_last.entry(keyword(entry)).or_insert((index, index)).1 = index;
    }
    let mut parts = Parts::default();
    for (index, (group, entries)) in groups.into_iter().zip(entries).enumerate() {
        // One place that is rewritten can keep the keyword a name.
        let is_local = matches!(
            group.cause,
            Cause::KeywordAsName { .. } | Cause::OptionalPrefix { .. } | Cause::TrailingSeparator { .. }
        ) && entries.iter().all(|entry| first_and_last[&keyword(entry)] == (index, index));
        if entries.is_empty() || is_local {
            parts.push(group);
            continue;
        }
        let keys = entries.iter().map(|entry| Key::Symbol(keyword(entry))).collect();
        let guilty = entries.iter().map(|&entry| grammar.item(entry, 0)).collect();
        let part = parts.add(Blame { cause: Cause::UnreservedKeyword, keys, guilty });
        absorb(&mut parts.groups[part], Group { guilty: Vec::new(), ..group });
    }
    parts.united()
}

fn absorb(into: &mut Group, from: Group) {
    into.conflicts.extend(from.conflicts);
    into.guilty.extend(from.guilty);
    into.shifts.extend(from.shifts);
    into.reductions.extend(from.reductions);
}

/// Groups that may yet turn out to be one: a union-find forest whose roots are the earliest.
#[derive(Default)]
struct Parts {
    groups: Vec<Group>,
    parents: Vec<usize>,
    by_key: FxHashMap<(Kind, Key), usize>,
}

impl Parts {
    fn root(&mut self, mut part: usize) -> usize {
        while self.parents[part] != part {
            self.parents[part] = self.parents[self.parents[part]];
            part = self.parents[part];
        }
        part
    }

    fn push(&mut self, group: Group) -> usize {
        self.groups.push(group);
        self.parents.push(self.parents.len());
        self.parents.len() - 1
    }

    /// Returns the part for this blame, which is then one with every part that shares a key with it.
    fn add(&mut self, Blame { cause, keys, guilty }: Blame) -> usize {
        let known = keys.iter().find_map(|&key| self.by_key.get(&(cause.kind(), key)).copied());
        let part = known.unwrap_or_else(|| self.push(Group::empty(cause)));
        for key in keys {
            let other = *self.by_key.entry((cause.kind(), key)).or_insert(part);
            let (one, other) = (self.root(part), self.root(other));
            self.parents[one.max(other)] = one.min(other);
        }
        self.groups[part].guilty.extend(guilty);
        part
    }

    fn united(mut self) -> Vec<Group> {
        for part in (0..self.groups.len()).rev() {
            let root = self.root(part);
            if let Ok([into, from]) = self.groups.get_disjoint_mut([root, part]) {
                absorb(into, std::mem::replace(from, Group::empty(from.cause)));
            }
        }
        self.groups.retain(|group| !group.conflicts.is_empty());
        for group in &mut self.groups {
            group.conflicts.sort_by_key(|conflict: &ConflictPair| (conflict.state, conflict.token));
            group.tokens = group.conflicts.iter().map(|conflict| conflict.token).collect();
            make_set(&mut group.tokens);
            make_set(&mut group.guilty);
            make_set(&mut group.shifts);
            make_set(&mut group.reductions);
        }
        self.groups
    }
}

fn make_set<T: Ord>(values: &mut Vec<T>) {
    values.sort_unstable();
    values.dedup();
}
