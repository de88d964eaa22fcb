//! Sorts some of a file's conflicts by the diagnostics that report them.

use gramlens_grammar::Code;
use gramlens_ide::{Diagnostic, TableConflict};
use rustc_hash::FxHashMap;

/// A cause as it is reported with no other version, and those of its conflicts that a change is about.
#[derive(Clone, Debug)]
pub struct PartOfCause {
    pub diagnostic: Diagnostic,
    pub conflicts: Vec<TableConflict>,
}

/// For each conflict, the index of its diagnostic.
pub fn owners(all: &[Diagnostic]) -> FxHashMap<TableConflict, usize> {
    // Left recursion claims every conflict of its rule, so it gets those that nothing else claims.
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.sort_by_key(|&index| all[index].code != Code::LeftRecursion);
    order.into_iter().flat_map(|index| all[index].in_table.iter().map(move |&it| (it, index))).collect()
}

pub fn by_cause<'c>(
    conflicts: impl Iterator<Item = &'c TableConflict>,
    all: &[Diagnostic],
    owners: &FxHashMap<TableConflict, usize>,
) -> Vec<PartOfCause> {
    let mut owned: Vec<(usize, TableConflict)> = conflicts.filter_map(|it| Some((*owners.get(it)?, *it))).collect();
    owned.sort_unstable();
    let part = |own: &[(usize, TableConflict)]| PartOfCause {
        diagnostic: all[own[0].0].clone(),
        conflicts: own.iter().map(|&(_, conflict)| conflict).collect(),
    };
    owned.chunk_by(|one, other| one.0 == other.0).map(part).collect()
}
