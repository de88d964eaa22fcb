//! Unites the conflicts that have one cause.

use rustc_hash::FxHashMap;

use super::causes::{Blame, Key, Scene};
use super::conflicts::conflicts;
use super::shape::Shape;
use super::{Choice, ConflictPair, Group, Kind};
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
    // A walk that was cancelled finds less, and that must not be kept.
    budget.spend(0)?;
    Ok(Grouping { groups: parts.united(), gave_up: merging_unknown || shape.gave_up() })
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

    /// Returns the part for this blame, which is then one with every part that shares a key with it.
    fn add(&mut self, Blame { cause, keys, guilty }: Blame) -> usize {
        let known = keys.iter().find_map(|&key| self.by_key.get(&(cause.kind(), key)).copied());
        let part = known.unwrap_or_else(|| {
            let (conflicts, guilty, shifts, reductions, tokens) = Default::default();
            self.groups.push(Group { cause, conflicts, guilty, shifts, reductions, tokens });
            self.parents.push(self.parents.len());
            self.parents.len() - 1
        });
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
                into.conflicts.append(&mut from.conflicts);
                into.guilty.append(&mut from.guilty);
                into.shifts.append(&mut from.shifts);
                into.reductions.append(&mut from.reductions);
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
