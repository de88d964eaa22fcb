//! Finds the edits that brought each new conflict, by taking edits back and building the table again.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use gramlens_analysis::{Budget, Facts, Searched, Stop, lock};
use gramlens_grammar::source::{Alternative, NameId};
use gramlens_grammar::{Family, Method, Production, Source, Symbol, lower};
use gramlens_ide::{TableConflict, hash};
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::between::Between;
use super::cells::Contested;
use super::change::Change;
use super::edits::{Edit, starts};
use super::names::{hash_item, symbols};
use crate::check::Ancestors;

/// Lowering counts no steps of its own.
const STEPS_PER_TABLE: usize = 4_000;
const STEPS_PER_ITEM: usize = 30;
/// A baseline keeps so many tables' conflicts.
const MOST_KEPT: usize = 64;

/// Edits, by their indices, with the conflicts that go when they are taken back.
#[derive(Clone, Debug)]
pub struct Guilty {
    /// The likeliest place for a repair is first.
    pub edits: Vec<usize>,
    /// None of them brings a conflict without the others.
    pub is_joint: bool,
    pub conflicts: Vec<TableConflict>,
}

/// The states of two tables do not correspond, so conflicts that differ only in their state are counted together.
type Class = (Method, Symbol, Production);
type Counts = FxHashMap<Class, usize>;

fn class(conflict: &TableConflict) -> Class {
    (conflict.method, conflict.token, conflict.production)
}

fn counts<'c>(conflicts: impl IntoIterator<Item = &'c TableConflict>) -> Counts {
    let mut counts = Counts::default();
    conflicts.into_iter().for_each(|conflict| *counts.entry(class(conflict)).or_default() += 1);
    counts
}

fn of(counts: &Counts, class: &Class) -> usize {
    counts.get(class).copied().unwrap_or(0)
}

struct Bisection<'a> {
    change: &'a Change<'a>,
    budget: &'a Budget,
    between: OnceCell<Between<'a>>,
    /// By edit: a hash of what it does, which is the same in a later version that has it too.
    contents: Vec<u64>,
    /// That of all which every grammar in between shares.
    shared_content: u64,
}

/// Also says whether the steps ran out before every conflict had its edits.
pub fn bisect(change: &Change<'_>, budget: &Budget) -> Result<(Vec<Guilty>, bool), Stop> {
    let (mut found, bisection) = (Vec::new(), Bisection::new(change, budget));
    let gave_up = bisection.searched().next().is_some() && Searched::of(bisection.run(&mut found).map(Some))?.gave_up();
    found.retain(|guilty| !guilty.conflicts.is_empty());
    Ok((found, gave_up))
}

impl<'a> Bisection<'a> {
    fn new(change: &'a Change<'a>, budget: &'a Budget) -> Self {
        let (versions, source) = (&change.versions, &change.document().source);
        let text = |name: &NameId| &source.name(*name).text;
        let content = |edit: &Edit| match edit {
            Edit::Alternative { head, old, new } => {
                hash((text(head), old.map(|at| (at.rule, at.index)), new.map(|at| spelled(source, at.of(source)))))
            }
            Edit::Precedence { tokens, new, .. } => hash((Vec::from_iter(tokens.iter().map(text)), new)),
            Edit::Definition(name) | Edit::Inlining(name) => hash((std::mem::discriminant(edit), text(name))),
            Edit::DeclaredConflict(index) => hash((std::mem::discriminant(edit), index)),
            Edit::PrecedenceLists => {
                let lists = source.disambiguation.iter().flat_map(|it| &it.lists);
                hash(Vec::from_iter(lists.map(|list| (source.slice(list.span), &list.entries))))
            }
            Edit::Start => hash(Vec::from_iter(starts(versions.new).map(|name| text(&name)))),
            Edit::Conventions => hash(versions.new.own_method()),
        };
        let mut state = FxHasher::default();
        for rule in source.rules.iter().filter(|rule| versions.is_new_rule(rule.name)) {
            (text(&rule.name), rule.kind as u8).hash(&mut state);
            rule.alternatives.iter().for_each(|alternative| spelled(source, alternative).hash(&mut state));
        }
        source
            .names
            .iter()
            .filter(|it| it.precedence.is_some())
            .for_each(|it| (&it.text, it.precedence).hash(&mut state));
        for conflict in source.disambiguation.iter().flat_map(|it| &it.conflicts) {
            Vec::from_iter(conflict.rules.iter().map(text)).hash(&mut state);
        }
        versions.names.renamed.iter().for_each(|pair| pair.hash(&mut state));
        let contents = versions.edits.iter().map(content).collect();
        Self { change, budget, between: OnceCell::new(), contents, shared_content: state.finish() }
    }

    /// An LL(1) conflict in a new rule is there even if no edit calls that rule.
    fn searched(&self) -> impl Iterator<Item = &TableConflict> {
        let (versions, view) = (&self.change.versions, self.change.document());
        self.change.added().filter(move |conflict| {
            let rule = view.view_for(conflict.method).origins.production(conflict.production).rule;
            conflict.method.is_lr() || rule.is_none_or(|it| !versions.is_new_rule(view.source.rules[it as usize].name))
        })
    }

    /// The conflicts of the new version that the old one still lacks after just these edits.
    fn missing(&self, applied: &[usize]) -> Result<Vec<TableConflict>, Stop> {
        let (versions, mut missing) = (&self.change.versions, Vec::new());
        if applied.is_empty() {
            return Ok(self.change.added().copied().collect());
        }
        for table in self.change.tables.iter().filter(|it| !it.added.is_empty() && applied.len() < versions.edits.len())
        {
            missing.extend(table.now.beyond(&*self.rebuilt(table.method, applied)?));
        }
        Ok(missing)
    }

    fn rebuilt(&self, method: Method, applied: &[usize]) -> Result<Arc<Contested>, Stop> {
        let (versions, kept) = (&self.change.versions, &self.change.baseline.rebuilt);
        let content = applied.iter().fold(0u64, |sum, &edit| sum.wrapping_add(self.contents[edit]));
        let key = hash((method, self.shared_content, content));
        if let Some(known) = lock(kept).get(&key) {
            return Ok(known.clone());
        }
        self.budget.spend(STEPS_PER_TABLE + STEPS_PER_ITEM * versions.new.view_for(method).grammar().item_count())?;
        let applied: FxHashSet<usize> = applied.iter().copied().collect();
        let taken_back = versions.edits.iter().enumerate().filter(|(at, _)| !applied.contains(at)).map(|(_, it)| it);
        let has_old_method = taken_back.clone().any(|edit| *edit == Edit::Conventions);
        let (source, starts) = self.between.get_or_init(|| Between::new(versions)).taking_back(taken_back);
        let facts = Facts::new(lower(&source, Family::of(method), &starts).0);
        let method = if has_old_method { self.change.old_method(method) } else { method };
        let contested = Arc::new(Contested::new(&facts, method, &Ancestors::default(), self.budget)?);
        let mut kept = lock(kept);
        if kept.len() >= MOST_KEPT {
            kept.clear();
        }
        kept.insert(key, contested.clone());
        Ok(contested)
    }

    /// First the edits of precedence and of the symbols that the conflicts are about.
    fn by_suspicion(&self) -> Vec<usize> {
        let (document, edits) = (self.change.document(), &self.change.versions.edits);
        let (mut tokens, mut heads) = (FxHashSet::default(), FxHashSet::default());
        for conflict in self.change.added() {
            let view = document.view_for(conflict.method);
            let own = [Some(conflict.token), view.grammar().precedence_token(conflict.production)];
            tokens.extend(own.into_iter().flatten().filter_map(|token| view.origins.name_of(token)));
            heads.extend(view.origins.name_of(view.grammar().lhs(conflict.production)));
        }
        let rank = |edit: &Edit| match edit {
            Edit::Precedence { tokens: own, .. } if own.iter().any(|it| tokens.contains(it)) => 0,
            Edit::Alternative { head, new, .. } => {
                let mut names =
                    new.iter().flat_map(|at| symbols(at.of(&document.source))).filter_map(|it| it.as_name());
                let is_just_a_token = names.clone().count() == 1 && names.all(|name| tokens.contains(&name));
                if is_just_a_token { 1 } else { 2 + usize::from(!heads.contains(head)) }
            }
            Edit::DeclaredConflict(_) | Edit::PrecedenceLists => 1,
            _ => 3,
        };
        let mut order: Vec<usize> = (0..edits.len()).collect();
        order.sort_by_cached_key(|&edit| rank(&edits[edit]));
        order
    }

    fn run(&self, found: &mut Vec<Guilty>) -> Result<(), Stop> {
        let all = counts(self.searched());
        let (mut active, mut open, mut blamed) = (self.by_suspicion(), all.clone(), FxHashSet::default());
        // Edits whose conflicts stayed when they were taken back, since another edit brings the same.
        let mut redundant = Vec::new();
        while !open.is_empty() && !active.is_empty() {
            let brings = |applied: &[usize]| {
                let missing = counts(&self.missing(applied)?);
                Ok(open.keys().any(|class| of(&missing, class) < all[class]))
            };
            let edits = fewest(&active, brings)?;
            active.retain(|edit| !edits.contains(edit));
            let missing = self.missing(&active)?;
            let (gone, mut conflicts) = (counts(&missing), Vec::new());
            for conflict in missing {
                let class = class(&conflict);
                let Some(left) = open.get_mut(&class) else { continue };
                if all[&class] - *left < gone[&class] && blamed.insert(conflict) {
                    conflicts.push(conflict);
                    *left -= 1;
                }
                if *left == 0 {
                    open.remove(&class);
                }
            }
            match conflicts.is_empty() {
                true => redundant.push(edits),
                false => found.push(Guilty { is_joint: edits.len() > 1, edits, conflicts }),
            }
        }
        for edits in redundant {
            let missing = counts(&self.missing(&[&active[..], &edits].concat())?);
            let is_brought = |it: &TableConflict| of(&missing, &class(it)) < all[&class(it)];
            if let Some(twin) = found.iter_mut().find(|guilty| guilty.conflicts.iter().any(is_brought)) {
                twin.edits.splice(..0, edits);
                twin.is_joint = false;
            }
        }
        Ok(())
    }
}

/// The same for the same symbols, in whichever version.
fn spelled(source: &Source, alternative: &Alternative) -> u64 {
    let (mut state, mut name) = (FxHasher::default(), |id, state: &mut FxHasher| source.name(id).text.hash(state));
    symbols(alternative).for_each(|item| hash_item(item, &mut state, &mut name));
    alternative.precedence_mark.inspect(|mark| name(mark.token, &mut state));
    let attributes = alternative.attributes.as_deref();
    let tokens = attributes.iter().flat_map(|it| &it.condition).flat_map(|condition| &condition.1);
    tokens.for_each(|&token| name(token, &mut state));
    hash((state.finish(), alternative.broken, attributes.and_then(|it| it.tier)))
}

/// A part of the edits that brings a conflict, and of which none can be left out. All of them together do bring one.
/// It takes few tries where the edits that are needed come early.
fn fewest(mut edits: &[usize], brings: impl Fn(&[usize]) -> Result<bool, Stop>) -> Result<Vec<usize>, Stop> {
    let mut needed = Vec::new();
    loop {
        let (mut too_few, mut enough, mut step) = (0, edits.len(), 1);
        while too_few + 1 < enough {
            let count = (too_few + step).min((too_few + enough) / 2);
            if brings(&[&needed, &edits[..count]].concat())? {
                enough = count
            } else {
                (too_few, step) = (count, 2 * step)
            }
        }
        needed.insert(0, edits[enough - 1]);
        edits = &edits[..enough - 1];
        if edits.is_empty() || brings(&needed)? {
            return Ok(needed);
        }
    }
}
