//! The edits between two versions, as far as a table can tell. Layout, order, names and actions make none.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use gramlens_grammar::source::{Alternative, Attributes, NameId, NameKind, PrecedenceList, Ranked, RuleKind, Tier};
use gramlens_grammar::{Conventions, Family, Precedence, RulePrecedence, Source};
use gramlens_ide::Document;
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::levels::Levels;
use super::names::{Names, hash_item, symbols};

/// Of a rule's alternatives that are gone, so many are compared with each new one.
const MOST_COMPARED: usize = 200;

/// The indices of a rule, and of one of its alternatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct At {
    pub rule: usize,
    pub index: usize,
}

impl At {
    pub fn of(self, source: &Source) -> &Alternative {
        &source.rules[self.rule].alternatives[self.index]
    }
}

/// Its names are the new version's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    /// One that was added, removed or changed, in a rule that both versions have.
    Alternative {
        head: NameId,
        old: Option<At>,
        new: Option<At>,
    },
    /// The levels are those of [`Levels`].
    Precedence {
        tokens: Vec<NameId>,
        old: Option<Precedence>,
        new: Option<Precedence>,
    },
    /// The name got its first rule, or lost its last.
    Definition(NameId),
    Inlining(NameId),
    /// The old version's declared conflict of this index is gone.
    DeclaredConflict(usize),
    /// The lists that give named precedences their order.
    PrecedenceLists,
    Start,
    /// The method, or another setting of the generator.
    Conventions,
}

/// An alternative in the numbers that both versions share.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Form {
    pub items: Vec<u64>,
    pub mark: Option<NameId>,
    pub tier: Option<Tier>,
    condition: Option<Vec<NameId>>,
    is_broken: bool,
}

impl Form {
    pub fn new(source: &Source, alternative: &Alternative, number: impl Fn(NameId) -> NameId) -> Self {
        let hash = |item| {
            let mut state = FxHasher::default();
            hash_item(item, &mut state, &mut |name, state| number(name).hash(state));
            state.finish()
        };
        // Under this convention a mark that nobody wrote only follows from the declarations.
        let is_derived = source.conventions.rule_precedence == RulePrecedence::FirstTokenWithPrecedence;
        let mark = alternative.precedence_mark.filter(|mark| mark.span.is_some() || !is_derived);
        let (items, is_broken) = (symbols(alternative).map(hash).collect(), alternative.broken);
        let Attributes { condition, tier } = alternative.attributes.as_deref().cloned().unwrap_or_default();
        let condition =
            condition.map(|(parameter, tokens)| [parameter].into_iter().chain(tokens).map(&number).collect());
        Self { items, mark: mark.map(|mark| number(mark.token)), tier, condition, is_broken }
    }

    /// How many items the two begin with alike, and how many of the others they end with alike.
    pub fn common_ends(&self, other: &Self) -> (usize, usize) {
        let first = self.items.iter().zip(&other.items).take_while(|(one, other)| one == other).count();
        let ends = self.items[first..].iter().rev().zip(other.items[first..].iter().rev());
        (first, ends.take_while(|(one, other)| one == other).count())
    }
}

/// Two versions of a file, and the edits between them. A rule that only one of them has is no edit: it does nothing
/// but through an edit that uses it.
pub struct Versions<'a> {
    pub old: &'a Document,
    pub new: &'a Document,
    pub names: Names,
    pub levels: Levels,
    pub edits: Vec<Edit>,
}

/// By name: where its alternatives are.
fn alternatives(source: &Source) -> Vec<Vec<At>> {
    let mut all = vec![Vec::new(); source.names.len()];
    for (rule, written) in source.rules.iter().enumerate().filter(|(_, it)| it.kind != RuleKind::Lexical) {
        all[written.name.index()].extend((0..written.alternatives.len()).map(|index| At { rule, index }));
    }
    all
}

pub fn starts(document: &Document) -> impl Iterator<Item = NameId> {
    let view = document.view(Family::Lr);
    view.grammar().starts().iter().filter_map(|&start| view.origins.name_of(start))
}

impl<'a> Versions<'a> {
    pub fn new(old: &'a Document, new: &'a Document) -> Self {
        let names = Names::new(&old.source, &new.source);
        let levels = Levels::new(&old.source, &new.source, &names);
        let mut versions = Self { old, new, names, levels, edits: Vec::new() };
        versions.edits = [
            versions.edits_of_settings(),
            versions.edits_of_declarations(),
            versions.edits_of_levels(),
            versions.edits_of_rules(),
        ]
        .concat();
        versions
    }

    pub fn old_form(&self, at: At) -> Form {
        Form::new(&self.old.source, at.of(&self.old.source), |name| self.names.of_old(name))
    }

    pub fn new_form(&self, at: At) -> Form {
        Form::new(&self.new.source, at.of(&self.new.source), |name| name)
    }

    /// The old version has no rule for it.
    pub fn is_new_rule(&self, name: NameId) -> bool {
        self.new.source.name(name).kind == NameKind::Nonterminal
            && self.names.earlier[name.index()]
                .is_none_or(|was| self.old.source.name(was).kind != NameKind::Nonterminal)
    }

    fn shared_names(&self) -> impl Iterator<Item = (NameId, NameId)> {
        self.new.source.name_ids().filter_map(|name| Some((self.names.earlier[name.index()]?, name)))
    }

    fn edits_of_settings(&self) -> Vec<Edit> {
        let of_tables = |it: &Document| Conventions { generalized: false, ..it.source.conventions };
        let has_same_starts = starts(self.old).map(|name| self.names.of_old(name)).eq(starts(self.new));
        let conventions = (of_tables(self.old) != of_tables(self.new)).then_some(Edit::Conventions);
        conventions.into_iter().chain((!has_same_starts).then_some(Edit::Start)).collect()
    }

    /// A conflict that is newly declared brings none, so that is no edit.
    fn edits_of_declarations(&self) -> Vec<Edit> {
        let (Some(old), Some(new)) = (&self.old.source.disambiguation, &self.new.source.disambiguation) else {
            return Vec::new();
        };
        let kept = FxHashSet::from_iter(new.conflicts.iter().map(|it| BTreeSet::from_iter(it.rules.iter().copied())));
        let is_gone = |&index: &usize| {
            !kept.contains(&old.conflicts[index].rules.iter().map(|&rule| self.names.of_old(rule)).collect())
        };
        let has_same_lists = self.old_lists().map(|it| it.entries).eq(new.lists.iter().map(|it| it.entries.clone()));
        let gone = (0..old.conflicts.len()).filter(is_gone).map(Edit::DeclaredConflict);
        gone.chain((!has_same_lists).then_some(Edit::PrecedenceLists)).collect()
    }

    /// With the names that both versions share.
    pub fn old_lists(&self) -> impl Iterator<Item = PrecedenceList> {
        let entry = |entry: &Ranked| match entry {
            Ranked::Rule(rule) => Ranked::Rule(self.names.of_old(*rule)),
            level => level.clone(),
        };
        let lists = self.old.source.disambiguation.iter().flat_map(|it| &it.lists);
        lists.map(move |list| PrecedenceList { entries: list.entries.iter().map(entry).collect(), span: list.span })
    }

    /// The tokens that went from one level to another together are one edit.
    fn edits_of_levels(&self) -> Vec<Edit> {
        let mut moves: FxHashMap<_, Vec<NameId>> = FxHashMap::default();
        for (was, is) in self.shared_names() {
            let levels = (self.levels.of_old(self.old.source.name(was)), self.levels.of_new(self.new.source.name(is)));
            if levels.0 != levels.1 {
                moves.entry(levels).or_default().push(is);
            }
        }
        let mut moves: Vec<_> = moves.into_iter().collect();
        moves.sort_unstable_by_key(|((old, new), tokens)| (old.or(*new).map(|it| it.level), tokens[0]));
        moves.into_iter().map(|((old, new), tokens)| Edit::Precedence { tokens, old, new }).collect()
    }

    fn edits_of_rules(&self) -> Vec<Edit> {
        let (old, new, mut edits) = (&self.old.source, &self.new.source, Vec::new());
        let [before, after] = [old, new].map(alternatives);
        for (was, head) in self.shared_names() {
            match (&before[was.index()][..], &after[head.index()][..]) {
                ([], []) => {}
                ([], _) | (_, []) => edits.push(Edit::Definition(head)),
                (before, after) => {
                    let kinds = [old.rules[before[0].rule].kind, new.rules[after[0].rule].kind];
                    edits.extend((kinds[0] != kinds[1]).then_some(Edit::Inlining(head)));
                    let pairs = self.differing(before, after);
                    edits.extend(pairs.into_iter().map(|(old, new)| Edit::Alternative { head, old, new }));
                }
            }
        }
        edits
    }

    /// The alternatives of one rule that are not in both versions, paired where one looks like an edit of the other.
    fn differing(&self, before: &[At], after: &[At]) -> Vec<(Option<At>, Option<At>)> {
        let mut old: Vec<(At, Form)> = before.iter().map(|&at| (at, self.old_form(at))).collect();
        let mut new: Vec<(At, Form)> = after.iter().map(|&at| (at, self.new_form(at))).collect();
        if old.iter().map(|(_, form)| form).eq(new.iter().map(|(_, form)| form)) {
            return Vec::new();
        }
        // Of two alternatives that are alike, the old one is that which also has the old action.
        let sources = [&self.old.source, &self.new.source];
        let words =
            |side: usize, at: At| Vec::from_iter(sources[side].slice(at.of(sources[side]).span).split_whitespace());
        take_pairs(&mut old, &mut new, |side, at, form| (form.clone(), words(side, at)));
        take_pairs(&mut old, &mut new, |_, _, form| form.clone());
        let remarked = take_pairs(&mut old, &mut new, |_, _, form| form.items.clone());
        let mut pairs: Vec<_> = remarked.into_iter().map(|(old, new)| (Some(old), Some(new))).collect();
        for (at, form) in &new {
            let likeness = |(index, (_, other)): (usize, &(At, Form))| {
                let (first, last) = form.common_ends(other);
                let is_alike = 2 * (first + last) >= form.items.len().max(other.items.len());
                (is_alike || old.len() == 1 && new.len() == 1).then_some((first + last, std::cmp::Reverse(index)))
            };
            let likest = old.iter().enumerate().take(MOST_COMPARED).filter_map(likeness).max();
            pairs.push((likest.map(|(_, index)| old.remove(index.0).0), Some(*at)));
        }
        pairs.extend(old.into_iter().map(|(at, _)| (Some(at), None)));
        pairs
    }
}

/// Takes from both lists those that have a partner with the same key, which gets 0 for the old side and 1 for the new.
fn take_pairs<K: Eq + Hash>(
    old: &mut Vec<(At, Form)>,
    new: &mut Vec<(At, Form)>,
    key: impl Fn(usize, At, &Form) -> K,
) -> Vec<(At, At)> {
    let (mut waiting, mut pairs) = (FxHashMap::<K, Vec<At>>::default(), Vec::new());
    old.iter().rev().for_each(|(at, form)| waiting.entry(key(0, *at, form)).or_default().push(*at));
    new.retain(|(at, form)| {
        let partner = waiting.get_mut(&key(1, *at, form)).and_then(Vec::pop);
        pairs.extend(partner.map(|partner| (partner, *at)));
        partner.is_none()
    });
    pairs.sort_unstable();
    old.retain(|(at, _)| pairs.binary_search_by_key(at, |&(old, _)| old).is_err());
    pairs
}
