//! Which rules use which, as the edits have left them.

use gramlens_analysis::digraph::{self, Graph};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Lists, Production};

use super::load;
use crate::{Editor, RewriteResult};

/// Marks all that `roots` lead to.
pub fn reach(graph: &Graph, roots: &[NameId], reached: &mut [bool]) {
    let mut pending: Vec<u32> = roots.iter().map(|root| root.0).collect();
    while let Some(name) = pending.pop() {
        if !std::mem::replace(&mut reached[name as usize], true) {
            pending.extend(&graph[name as usize]);
        }
    }
}

impl Editor<'_> {
    /// The entries, the rules that nothing uses, and one of each cluster of rules that only use each other.
    pub(super) fn roots(&self) -> Vec<NameId> {
        let uses = self.uses();
        let mut is_used = vec![false; uses.len()];
        for user in 0..uses.len() {
            uses[user].iter().filter(|&&used| used as usize != user).for_each(|&used| is_used[used as usize] = true);
        }
        let mut roots = self.entries();
        let mut reached = vec![false; uses.len()];
        reach(&uses, &roots, &mut reached);
        for name in self.names().filter(|name| !is_used[name.index()]).chain(self.rules()) {
            if !reached[name.index()] {
                roots.push(name);
                reach(&uses, &[name], &mut reached);
            }
        }
        roots
    }

    /// The rules that something outside the rules asks for.
    pub(crate) fn entries(&self) -> Vec<NameId> {
        let source = self.source;
        let named = source.starts.iter().chain(&source.directives.starts).copied();
        let first = source.own_rules().next().map(|rule| rule.name).filter(|_| named.clone().next().is_none());
        let analysed = self.facts.grammar.starts().iter().filter_map(|&start| self.origins.name_of(start));
        let mut entries: Vec<NameId> = named.chain(first).chain(analysed).chain(self.augmentation()).collect();
        entries.extend(source.name_ids().filter(|&name| source.name(name).builtin));
        for rule in source.rules.iter().filter(|rule| !source.is_local(rule.head)) {
            rule.walk(&mut |expr| entries.extend(expr.as_name()));
        }
        entries
    }

    /// A first rule that is itself the augmentation, as `S' → S` is.
    pub(crate) fn augmentation(&self) -> Option<NameId> {
        self.origins.name_of(self.facts.grammar.lhs(Production(0)))
    }

    /// By name: the names that its alternatives hold.
    pub(crate) fn uses(&self) -> Graph {
        let mut uses = Lists::default();
        let mut names = Vec::new();
        for user in self.names() {
            let add = &mut |name: NameId| names.push(name.0);
            match self.untouched(user) {
                Some(written) => written.flat_map(|it| &it.items).for_each(|item| load::each_name(item, add)),
                None => self.alternatives(user).iter().for_each(|alternative| alternative.each_name(add)),
            }
            uses.push(names.drain(..));
        }
        uses
    }

    /// By name: the rules whose alternatives hold it, once for each use.
    pub(crate) fn users(&self) -> Graph {
        let uses = self.uses();
        let pairs = (0..uses.len()).flat_map(|user| uses[user].iter().map(move |&used| (used as usize, user as u32)));
        Lists::grouped(uses.len(), pairs)
    }

    /// The rules whose alternatives hold this name, each once.
    pub(crate) fn users_of(&self, name: NameId) -> Vec<NameId> {
        let uses = self.uses();
        self.names().filter(|user| uses[user.index()].contains(&name.0)).collect()
    }

    pub(crate) fn uses_itself(&self, rule: NameId) -> bool {
        self.alternatives(rule).iter().any(|alternative| alternative.uses(rule))
    }

    pub(crate) fn reachable(&self, roots: &[NameId]) -> Vec<bool> {
        let mut reached = vec![false; self.definitions.len()];
        reach(&self.uses(), roots, &mut reached);
        reached
    }

    /// Removes the rules that the edits have left unused.
    pub(crate) fn drop_leftovers(&mut self) -> RewriteResult {
        let is_used = self.reachable(&self.roots);
        self.names().filter(|name| !is_used[name.index()]).try_for_each(|name| self.set(name, Vec::new()))
    }

    /// The sets of rules that lead to each other, each in file order, and after all that it leads to.
    pub(crate) fn cycles(&self, graph: &Graph) -> Vec<Vec<NameId>> {
        let mut cycles = Vec::new();
        digraph::for_each_component(graph, |members| {
            if members.len() > 1 || graph[members[0] as usize].contains(&members[0]) {
                let mut cycle: Vec<NameId> = members.iter().map(|&member| NameId(member)).collect();
                cycle.sort_by_key(|&name| (self.first_rule(name).map(|rule| rule.head), name));
                cycles.push(cycle);
            }
        });
        cycles
    }
}
