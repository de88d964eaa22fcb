//! A file's rules while they are being edited.

mod alternative;
mod code;
mod expression;
mod fresh;
pub(crate) mod load;
mod site;
mod splice;
mod steps;
mod uses;
mod values;

use std::cell::OnceCell;
use std::ops::Range;

use gramlens_analysis::Facts;
use gramlens_grammar::limits::Limit;
use gramlens_grammar::source::{Alternative as Written, Name, NameId, NameKind, Rule};
use gramlens_grammar::{Origins, Source, Span, Symbol, TextEdit};
use rustc_hash::FxHashSet;

pub(crate) use self::alternative::{
    Alternative, Element, ElementKind, Label, Origin, are_alike, as_elements, size, without_repeats,
};
pub(crate) use self::code::{Code, Piece, Value};
pub(crate) use self::site::Site;
pub use self::steps::Step;
pub(crate) use self::uses::reach;
use crate::levels::Levels;
use crate::{RewriteError, RewriteResult};

pub(crate) const GROWTH: Limit =
    Limit { what: "symbols written by one rewrite, beyond ten times the file", most: 200_000 };
/// How many symbols a rewrite may write for each one of the file, on top of [`GROWTH`].
const GROWTH_FACTOR: usize = 10;
/// How many symbols that an edit only passes over count as one that it writes.
const KEPT_PER_WRITTEN: usize = 16;

pub(crate) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// All that a name stands for. A rule with no alternatives is removed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Definition {
    pub text: String,
    /// Loaded when they are first asked for, since most edits touch few rules.
    loaded: OnceCell<Vec<Alternative>>,
    /// The indices of its rules in the file's own text.
    pub written: Vec<u32>,
    /// For a new rule: the written one that it came out of.
    pub parent: Option<NameId>,
    pub value_type: Option<Span>,
    pub is_changed: bool,
}

fn definitions(source: &Source) -> Vec<Definition> {
    let named =
        |name: &Name| Definition { text: name.text.to_string(), value_type: name.value_type, ..Definition::default() };
    let mut definitions: Vec<Definition> = source.names.iter().map(named).collect();
    for (index, rule) in source.rules.iter().enumerate() {
        if load::is_editable(source, rule) {
            definitions[rule.name.index()].written.push(index as u32);
        }
    }
    definitions
}

/// The alternatives of `rule` in `range` have taken the place of `earlier`.
struct Change {
    rule: NameId,
    range: Range<usize>,
    earlier: Vec<Alternative>,
    was_changed: bool,
}

/// A state of an editor that it can go back to.
pub(crate) struct Checkpoint {
    changes: usize,
    names: usize,
    notes: usize,
    steps: usize,
    allowance: usize,
}

/// How many alternatives are the same at the start of both, and how many of the others at the end.
fn common_ends(one: &[Alternative], other: &[Alternative]) -> (usize, usize) {
    let before = one.iter().zip(other).take_while(|(one, other)| one == other).count();
    let from_end = one[before..].iter().rev().zip(other[before..].iter().rev());
    (before, from_end.take_while(|(one, other)| one == other).count())
}

/// Holds the edits of one file, until [`Editor::finish`] prints them.
pub struct Editor<'s> {
    pub(crate) source: &'s Source,
    /// The file as it was, lowered for either family.
    pub(crate) origins: &'s Origins,
    pub(crate) facts: &'s Facts,
    /// By name; new rules follow the source's names.
    pub(crate) definitions: Vec<Definition>,
    /// The rules that stay whether or not they are used: the entries, and those that were unused from the start.
    pub(crate) roots: Vec<NameId>,
    /// The names that a new one must not have; in small letters where the case does not count.
    taken: FxHashSet<String>,
    /// For taking an attempt back.
    journal: Vec<Change>,
    /// How many symbols may still be written.
    allowance: usize,
    /// Also in attempts that were taken back.
    symbols_written: usize,
    /// By name: some action may come to see its value.
    wanted_values: OnceCell<Vec<bool>>,
    /// By written name: an action reads the symbol before the rule, as `$0` does.
    inherits: Vec<bool>,
    /// Edits outside the rules.
    pub(crate) edits: Vec<TextEdit>,
    pub(crate) notes: Vec<String>,
    /// `None` unless the working is wanted.
    pub steps: Option<Vec<Step>>,
    pub levels: Option<Levels>,
}

impl<'s> Editor<'s> {
    pub fn new(source: &'s Source, origins: &'s Origins, facts: &'s Facts) -> Self {
        let definitions = definitions(source);
        let allowance = GROWTH.most + GROWTH_FACTOR * load::size(source);
        let mut editor = Self {
            source,
            origins,
            facts,
            definitions,
            roots: Vec::new(),
            taken: FxHashSet::default(),
            journal: Vec::new(),
            allowance,
            symbols_written: 0,
            wanted_values: OnceCell::new(),
            inherits: Vec::new(),
            edits: Vec::new(),
            notes: Vec::new(),
            steps: None,
            levels: None,
        };
        editor.roots = editor.roots();
        editor.inherits = editor.inheriting_rules();
        editor
    }

    pub(crate) fn text(&self, name: NameId) -> &str {
        &self.definitions[name.index()].text
    }

    pub(crate) fn alternatives(&self, name: NameId) -> &[Alternative] {
        let load = || self.origins_of(name).map(|origin| load::alternative(self.source, origin)).collect();
        self.definitions[name.index()].loaded.get_or_init(load)
    }

    fn alternatives_mut(&mut self, name: NameId) -> &mut Vec<Alternative> {
        self.alternatives(name);
        self.definitions[name.index()].loaded.get_mut().expect("they were just loaded")
    }

    /// Its alternatives in the file.
    fn origins_of(&self, name: NameId) -> impl Iterator<Item = Origin> {
        let of_rule =
            |&rule: &u32| (0..self.source.rules[rule as usize].alternatives.len() as u32).map(move |at| (rule, at));
        self.definitions[name.index()].written.iter().flat_map(of_rule)
    }

    /// Its alternatives as the file has them, unless they are loaded, and so may have changed.
    pub(crate) fn untouched(&self, name: NameId) -> Option<impl Iterator<Item = &'s Written>> {
        let (source, is_untouched) = (self.source, self.definitions[name.index()].loaded.get().is_none());
        is_untouched
            .then(|| self.origins_of(name).map(|(rule, at)| &source.rules[rule as usize].alternatives[at as usize]))
    }

    pub(crate) fn has_alternatives(&self, name: NameId) -> bool {
        self.untouched(name).map_or_else(|| !self.alternatives(name).is_empty(), |mut written| written.next().is_some())
    }

    /// The written rules in file order, and then the new ones.
    pub(crate) fn rules(&self) -> Vec<NameId> {
        let mut rules: Vec<NameId> = self.names().filter(|&name| self.has_alternatives(name)).collect();
        rules.sort_by_key(|name| self.definitions[name.index()].written.first().copied().unwrap_or(u32::MAX));
        rules
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = NameId> + Clone + use<> {
        (0..self.definitions.len()).map(NameId::new)
    }

    pub(crate) fn is_fresh(&self, name: NameId) -> bool {
        self.definitions[name.index()].parent.is_some()
    }

    /// The new rules that are still there.
    pub(crate) fn fresh_rules(&self) -> impl Iterator<Item = NameId> {
        self.names().filter(|&name| self.is_fresh(name) && !self.alternatives(name).is_empty())
    }

    pub(crate) fn is_token(&self, name: NameId) -> bool {
        !self.is_fresh(name) && self.source.names.get(name.index()).is_none_or(|it| it.kind != NameKind::Nonterminal)
    }

    /// The written rule that it is, or came out of.
    pub(crate) fn ancestor(&self, name: NameId) -> NameId {
        self.definitions[name.index()].parent.unwrap_or(name)
    }

    pub(crate) fn first_rule(&self, name: NameId) -> Option<&'s Rule> {
        self.definitions[self.ancestor(name).index()].written.first().map(|&index| &self.source.rules[index as usize])
    }

    /// The symbol that a written name has in the analysed grammar.
    pub(crate) fn symbol(&self, name: NameId) -> Option<Symbol> {
        (name.index() < self.source.names.len()).then(|| self.origins.symbol_of(name)).flatten()
    }

    pub(crate) fn unfit(&self, rule: NameId, why: &'static str) -> RewriteError {
        RewriteError::Unfit(self.text(self.ancestor(rule)).to_owned(), why)
    }

    pub(crate) fn bad_actions(&self, rule: NameId, why: &'static str) -> RewriteError {
        RewriteError::Actions(self.text(self.ancestor(rule)).to_owned(), why)
    }

    /// The work that it has done.
    pub fn symbols_written(&self) -> usize {
        self.symbols_written
    }

    /// Counts work against the limit on growth.
    pub(crate) fn spend(&mut self, symbols: usize) -> RewriteResult {
        self.symbols_written += symbols.min(self.allowance);
        self.allowance = self.allowance.checked_sub(symbols).ok_or(GROWTH)?;
        Ok(())
    }

    pub(crate) fn set(&mut self, name: NameId, alternatives: Vec<Alternative>) -> RewriteResult {
        self.spend(size(&alternatives))?;
        self.replace(name, alternatives);
        Ok(())
    }

    /// As [`Self::set`], for an edit that keeps most alternatives. A large rule can take many of these.
    pub(crate) fn amend(&mut self, name: NameId, alternatives: Vec<Alternative>) -> RewriteResult {
        let (before, after) = common_ends(self.alternatives(name), &alternatives);
        self.spend(size(&alternatives[before..alternatives.len() - after]) + size(&alternatives) / KEPT_PER_WRITTEN)?;
        self.replace(name, alternatives);
        Ok(())
    }

    fn replace(&mut self, rule: NameId, mut alternatives: Vec<Alternative>) {
        let own = self.alternatives_mut(rule);
        let (before, after) = common_ends(own, &alternatives);
        let (old, range) = (before..own.len() - after, before..alternatives.len() - after);
        if !old.is_empty() || !range.is_empty() {
            let earlier = own.splice(old, alternatives.drain(range.clone())).collect();
            let was_changed = std::mem::replace(&mut self.definitions[rule.index()].is_changed, true);
            self.journal.push(Change { rule, range, earlier, was_changed });
        }
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        let (changes, names, notes) = (self.journal.len(), self.definitions.len(), self.notes.len());
        Checkpoint { changes, names, notes, steps: self.steps.as_ref().map_or(0, Vec::len), allowance: self.allowance }
    }

    /// A rule comes once for each change.
    pub(crate) fn changed_since(&self, checkpoint: &Checkpoint) -> impl Iterator<Item = NameId> {
        self.journal[checkpoint.changes..].iter().map(|change| change.rule)
    }

    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        for change in self.journal.split_off(checkpoint.changes).into_iter().rev() {
            self.alternatives_mut(change.rule).splice(change.range, change.earlier);
            self.definitions[change.rule.index()].is_changed = change.was_changed;
        }
        for definition in self.definitions.split_off(checkpoint.names) {
            self.taken.remove(&self.folded(&definition.text));
        }
        self.notes.truncate(checkpoint.notes);
        self.steps.iter_mut().for_each(|steps| steps.truncate(checkpoint.steps));
        self.allowance = checkpoint.allowance;
    }

    /// Takes back all that `edit` did, if it fails. Work that ran into a limit stays counted.
    pub(crate) fn attempt<T>(&mut self, edit: impl FnOnce(&mut Self) -> RewriteResult<T>) -> RewriteResult<T> {
        let mut before = self.checkpoint();
        edit(self).inspect_err(|error| {
            if matches!(error, RewriteError::Limit(_)) {
                before.allowance = self.allowance;
            }
            self.restore(&before);
        })
    }

    /// Sees what comes of an edit that may write `most` symbols, and takes it back.
    pub(crate) fn trial<T>(&mut self, most: usize, edit: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.checkpoint();
        self.allowance = self.allowance.min(most);
        let outcome = edit(self);
        self.restore(&before);
        outcome
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if self.notes.last() != Some(&note) {
            self.notes.push(note);
        }
    }
}
