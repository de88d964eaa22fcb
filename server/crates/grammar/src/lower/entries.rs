//! Which rules a grammar starts from.

use crate::source::{Alternative, ExprKind, NameId, NameKind, Rule, RuleKind, TokenForm};
use crate::{Lists, Source};

/// Up to this many unused rules are likelier mistakes than entries.
const MOST_UNUSED_RULES: usize = 3;

pub(super) struct Entries {
    pub names: Vec<NameId>,
    pub inferred: bool,
    /// The index of the rule that is itself the augmentation.
    pub written_augmentation: Option<usize>,
}

impl Entries {
    pub fn of(source: &Source, definitions: &Lists<u32>, chosen: &[NameId]) -> Option<Self> {
        let can_start = |name: &NameId| {
            definitions[name.index()].first().is_some_and(|&rule| source.rules[rule as usize].parameters.is_empty())
        };
        let mut seen = vec![false; source.names.len()];
        let named = [chosen, &source.directives.starts, &source.starts].into_iter().find(|n| n.iter().any(can_start));
        let mut names: Vec<NameId> = named.unwrap_or_default().iter().copied().filter(can_start).collect();
        names.retain(|name| !std::mem::replace(&mut seen[name.index()], true));
        let mut inferred = false;
        if names.is_empty() {
            let every_rule = source.own_rules().chain(source.rules.iter().filter(|rule| rule.kind != RuleKind::Inline));
            names.push(every_rule.map(|rule| rule.name).find(can_start)?);
            inferred = source.conventions.infers_entries && add_unused_rules(source, &mut names);
        }
        let written_augmentation = written_augmentation(source, definitions, &names);
        Some(Self { names, inferred, written_augmentation })
    }
}

fn names_used_by(rule: &Rule) -> Vec<NameId> {
    let mut names = Vec::new();
    rule.walk(&mut |expr| {
        if let ExprKind::Name(name) | ExprKind::Call { callee: name, .. } = expr.kind {
            names.push(name);
        }
    });
    names
}

fn add_unused_rules(source: &Source, entries: &mut Vec<NameId>) -> bool {
    let mut uses = Vec::new();
    for rule in source.rules.iter().filter(|rule| source.name(rule.name).kind == NameKind::Nonterminal) {
        uses.extend(names_used_by(rule).into_iter().filter(|&name| name != rule.name).map(|n| (rule.name.index(), n)));
    }
    let mut taken = vec![false; source.names.len()];
    uses.iter().map(|(_, name)| name).chain(&*entries).for_each(|name| taken[name.index()] = true);
    let own = || source.own_rules().map(|rule| rule.name);
    let unused: Vec<NameId> = own().filter(|name| !std::mem::replace(&mut taken[name.index()], true)).collect();
    if unused.len() <= MOST_UNUSED_RULES {
        return false;
    }
    // Rules that only use each other are entries as well: the first of each such cluster.
    let uses = Lists::grouped(source.names.len(), uses.iter().copied());
    let mut reached = vec![false; source.names.len()];
    let candidates: Vec<NameId> = entries.drain(..).chain(unused).collect();
    let certain = candidates.len();
    for (position, entry) in candidates.into_iter().chain(own()).enumerate() {
        if position < certain || !reached[entry.index()] {
            entries.push(entry);
            let mut pending = vec![entry];
            while let Some(name) = pending.pop() {
                if !std::mem::replace(&mut reached[name.index()], true) {
                    pending.extend(&uses[name.index()]);
                }
            }
        }
    }
    true
}

/// A textbook's first rule that ends in `$` or has the form `X' → X`, and that no rule uses.
fn written_augmentation(source: &Source, definitions: &Lists<u32>, entries: &[NameId]) -> Option<usize> {
    let rule = source.rules.first().filter(|_| source.conventions.generator.is_none())?;
    let ([Alternative { items, broken: false, .. }], [entry]) = (&rule.alternatives[..], entries) else { return None };
    let names: Vec<NameId> = items.iter().map(|item| item.as_name()).collect::<Option<_>>()?;
    let is_nonterminal = |name: NameId| source.name(name).kind == NameKind::Nonterminal;
    let has_the_form = match names[..] {
        [only] => {
            is_nonterminal(only) && source.name(rule.name).text.strip_suffix('\'') == Some(&source.name(only).text)
        }
        [.., last] => source.name(last).form == TokenForm::End,
        [] => false,
    };
    let fits = has_the_form
        && (*entry == rule.name || *entry == names[0] && names.len() <= 2)
        && definitions[rule.name.index()].len() == 1
        && source.rules.iter().all(|other| !names_used_by(other).contains(&rule.name));
    fits.then_some(0)
}
