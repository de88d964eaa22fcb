//! Which rule uses which, as the rules were written.

use gramlens_grammar::source::{ExprKind, NameId, RuleKind};
use gramlens_grammar::{Lists, Source};

use super::focus::{Reach, Selection};

pub struct Uses {
    /// The file's own rules, then the imported ones that they lead to.
    pub rules: Vec<NameId>,
    /// By name.
    pub used: Lists<NameId>,
    pub users: Lists<NameId>,
}

impl Uses {
    pub fn new(source: &Source) -> Self {
        let rules = || source.rules.iter().filter(|rule| rule.kind != RuleKind::Lexical);
        let mut is_rule = vec![false; source.names.len()];
        rules().for_each(|rule| is_rule[rule.name.index()] = true);
        let mut pairs = Vec::new();
        for rule in rules() {
            rule.walk(&mut |expr| {
                if let ExprKind::Name(name) | ExprKind::Call { callee: name, .. } = expr.kind {
                    pairs.extend(is_rule[name.index()].then_some((rule.name, name)));
                }
            });
        }
        let pairs = Selection::of(pairs).nodes;
        let used = Lists::grouped(source.names.len(), pairs.iter().map(|&(user, used)| (user.index(), used)));
        let own: Vec<NameId> = source.own_rules().map(|rule| rule.name).collect();
        let mut drawn = Selection::of(own.iter().copied());
        drawn.grow(&own, Reach::ALL, |rule| used[rule.index()].to_vec());
        let pairs = pairs.iter().filter(|&&(user, _)| drawn.place(user).is_some());
        let users = Lists::grouped(source.names.len(), pairs.map(|&(user, used)| (used.index(), user)));
        Self { rules: drawn.nodes, used, users }
    }

    pub fn count(&self) -> usize {
        self.users.values().len()
    }

    /// These rules, and those that they use.
    pub fn below(&self, rules: &[NameId], reach: Reach) -> Selection<NameId> {
        let mut selection = Selection::of(rules.iter().copied());
        selection.grow(rules, reach, |rule| self.used[rule.index()].to_vec());
        selection
    }
}
