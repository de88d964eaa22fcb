//! Unites the conflicts that come of a keyword which may also be a name. They show in rules all over the grammar.

use gramlens_grammar::{Production, Symbol};
use rustc_hash::FxHashMap;

use super::shape::Shape;
use super::{Cause, Choice, ConflictPair, Group};
use crate::lr::LrTable;
use crate::{Facts, keywords};

/// A group that is about more keywords than this has some other cause.
const MOST_KEYWORDS: usize = 6;

struct Lists<'a> {
    facts: &'a Facts,
    shape: &'a Shape<'a>,
    table: &'a LrTable,
    is_of_names: FxHashMap<Symbol, bool>,
    is_entry: FxHashMap<Production, bool>,
}

/// For each group, the alternatives of lists that put its keywords among the names. There are none for a group that
/// has another cause.
pub(super) fn entries(facts: &Facts, shape: &Shape<'_>, table: &LrTable, groups: &[Group]) -> Vec<Vec<Production>> {
    let mut lists = Lists { facts, shape, table, is_of_names: FxHashMap::default(), is_entry: FxHashMap::default() };
    let mut of_group = |group: &Group| -> Option<Vec<Vec<Production>>> {
        let can_be = !matches!(group.cause, Cause::MergedStates { .. } | Cause::MidRuleAction { .. });
        group.conflicts.iter().map(|it| can_be.then(|| lists.entries_behind(it)).filter(|it| !it.is_empty())).collect()
    };
    let suspects: Vec<_> = groups.iter().map(|group| of_group(group).unwrap_or_default()).collect();
    let keyword = |entry: Production| facts.grammar.rhs(entry)[0];
    let mut counts: FxHashMap<Symbol, usize> = FxHashMap::default();
    suspects.iter().flatten().flatten().for_each(|&entry| *counts.entry(keyword(entry)).or_default() += 1);
    // Where one keyword meets another, that which is in more conflicts is the cause.
    let of_likeliest = |entries: &Vec<Production>| {
        let likeliest = entries.iter().map(|&entry| keyword(entry)).max_by_key(|it| counts[it]);
        entries.iter().copied().filter(|&entry| Some(keyword(entry)) == likeliest).collect::<Vec<_>>()
    };
    let chosen = suspects.iter().map(|of_conflicts| {
        let mut entries: Vec<Production> = of_conflicts.iter().flat_map(of_likeliest).collect();
        entries.sort_unstable_by_key(|&entry| (keyword(entry), entry));
        entries.dedup();
        let keywords = entries.chunk_by(|&one, &other| keyword(one) == keyword(other)).count();
        if keywords > MOST_KEYWORDS { Vec::new() } else { entries }
    });
    chosen.collect()
}

impl Lists<'_> {
    fn is_entry(&mut self, production: Production) -> bool {
        let (facts, list) = (self.facts, self.facts.grammar.lhs(production));
        *self.is_entry.entry(production).or_insert_with(|| {
            keywords::keyword_of(facts, production).is_some()
                && *self.is_of_names.entry(list).or_insert_with(|| keywords::is_list_of_names(facts, list))
        })
    }

    /// The keyword was just read, or is the lookahead. Either way, just one of the two choices takes it for a name.
    fn entries_behind(&mut self, conflict: &ConflictPair) -> Vec<Production> {
        let reduced = conflict.choices.map(|it| Vec::from_iter(it.production().filter(|&it| self.is_entry(it))));
        let ahead = conflict.choices.map(|choice| self.entries_of_lookahead(conflict, choice));
        let one_sided = [reduced, ahead].into_iter().filter(|[one, other]| one.is_empty() != other.is_empty());
        one_sided.flatten().flatten().collect()
    }

    fn entries_of_lookahead(&mut self, conflict: &ConflictPair, choice: Choice) -> Vec<Production> {
        let (grammar, table, shape) = (self.shape.grammar, self.table, self.shape);
        let mut entries: Vec<Production> =
            shape.uses(conflict.token).iter().map(|&it| grammar.production_of(it)).collect();
        entries.retain(|&it| self.is_entry(it));
        let Some(reduction) = choice.production() else {
            let kernel = table.goto(conflict.state, conflict.token).map_or(&[][..], |target| table.kernel(target));
            entries.retain(|&it| kernel.contains(&grammar.complete_item(it)));
            return entries;
        };
        let Some((_, lookaheads)) = table.reductions(conflict.state).find(|(it, _)| *it == reduction) else {
            return Vec::new();
        };
        // Precedence may have taken a few of a list's tokens from the lookaheads. A list of one says nothing.
        entries.retain(|&entry| {
            let list = grammar.lhs(entry);
            let mut around = [list].into_iter().chain(keywords::holders(self.facts, list));
            around.find(|&it| shape.sets.first(it).len() > 1).is_some_and(|names| {
                let names = shape.sets.first(names);
                4 * names.intersection(lookaheads).tokens().len() > 3 * names.len()
            })
        });
        entries
    }
}
