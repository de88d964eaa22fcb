//! What a conflict's message says where precedence is written around rules, and conflicts are declared by their rules.

use gramlens_analysis::explain::{Choice, Finding, Group, Verdict};
use gramlens_analysis::lr::{LrTable, Rules};
use gramlens_grammar::source::Template;
use gramlens_grammar::{Associativity, Grammar, Item, ItemLevel, ScopedPrecedence, Symbol};

use super::Subject;
use crate::words;

const MOST_ENTRIES: usize = 3;

/// The entries of `conflicts` that together declare a group's conflicts. None of them can be left out or made shorter.
pub fn lacking_entries<'t>(table: &'t LrTable, group: &Group) -> Vec<&'t Rules> {
    let mut entries =
        Vec::from_iter(group.conflicts.iter().flat_map(|it| table.declarations().lacking(it.state, it.token)));
    entries.sort_unstable();
    entries.dedup();
    entries
}

/// `[$.a, $.b]`.
pub fn entry(grammar: &Grammar, rules: &[Symbol], member: Template) -> String {
    format!("[{}]", Vec::from_iter(rules.iter().map(|&rule| member.fill(grammar.name(rule)))).join(", "))
}

pub(crate) fn level_in_words(scoped: &ScopedPrecedence, level: Option<ItemLevel>) -> String {
    match level {
        Some(ItemLevel::Name(name)) => format!("`{}`", scoped.level_names[name as usize]),
        Some(ItemLevel::Number(number)) => number.to_string(),
        None => "0".to_owned(),
    }
}

impl Subject<'_> {
    fn entries(self, group: &Group) -> String {
        let member = self.document.source.style.calls.map_or(Template("{}"), |style| style.in_conflict);
        let entries = lacking_entries(self.table, group).into_iter();
        words::list(entries.map(|rules| format!("`{}`", entry(self.grammar, rules, member))), "and", MOST_ENTRIES)
    }

    /// Which kind of fix it needs.
    pub(super) fn need(self, group: &Group, finding: &Finding) -> Option<String> {
        let entries = self.entries(group);
        Some(match finding.verdict {
            Verdict::Ambiguous => format!(
                "an ambiguity needs a precedence or an associativity, which chooses one tree. With {entries} in \
                 `conflicts` the parser builds both, and then only `prec.dynamic` chooses."
            ),
            Verdict::Lookahead(_) => format!(
                "this needs {entries} in `conflicts`, so that the parser tries both actions. A precedence would take \
                 one of them for every input."
            ),
            Verdict::Undecided { .. } if finding.counterexample.is_some() => {
                format!("with {entries} in `conflicts` the parser tries both actions, and no input is lost")
            }
            Verdict::Undecided { .. } | Verdict::Method(_) => return None,
        })
    }

    pub(super) fn scoped_help(self, group: &Group, finding: &Finding) -> String {
        let declare = format!("add {} to `conflicts`", self.entries(group));
        let reduced = self.name(self.grammar.lhs(group.reductions[0]));
        let resolve = match group.conflicts[0].choices[0] {
            Choice::Shift => format!("put `prec.left` around {reduced} to reduce, or `prec.right` to shift"),
            Choice::Reduce(_) => "give the rule that should win a higher precedence with `prec`".to_owned(),
        };
        match finding.verdict {
            Verdict::Ambiguous => resolve,
            Verdict::Lookahead(_) | Verdict::Method(_) => declare,
            Verdict::Undecided { .. } => format!("{declare}, or {resolve}"),
        }
    }

    /// Why the precedence that is there does not resolve the conflict.
    pub(super) fn unapplied_calls(self, group: &Group) -> Option<String> {
        let (grammar, conflict, scoped) = (self.grammar, group.conflicts[0], self.grammar.scoped.as_deref()?);
        let goes_on = |&item: &Item| self.facts.sets().goes_on_with(item, conflict.token);
        let kernel = if conflict.choices[0] == Choice::Shift { self.table.kernel(conflict.state) } else { &[] };
        let mut items = Vec::from_iter(conflict.reductions().map(|production| grammar.complete_item(production)));
        items.extend(kernel.iter().copied().filter(goes_on));
        let (own, level) = (items[0], |item| scoped.of(item, None).level);
        let order =
            |&it: &Item| scoped.compare((level(it), &[grammar.head_of(it)]), (level(own), &[grammar.head_of(own)])).0;
        let side = |item| format!("{} ({})", self.head(item), level_in_words(scoped, level(item)));
        let is_named = |&it: &Item| matches!(level(it), Some(ItemLevel::Name(_)));
        let unordered = items.iter().find(|&it| level(*it) != level(own) && (is_named(it) || is_named(&own)));
        let reason =
            match (items.iter().find(|it| order(it).is_gt()), items.iter().find(|it| order(it).is_lt()), unordered) {
                _ if items.iter().all(|&item| level(item).is_none()) => return None,
                (Some(&higher), Some(&lower), _) => {
                    format!("{} is higher than {}, but {} is lower", side(higher), side(own), side(lower))
                }
                (_, _, Some(&other)) => format!("no list of `precedences` has both {} and {}", side(own), side(other)),
                _ => {
                    let rest = match (conflict.choices[0], scoped.of(own, None).associativity) {
                        (Choice::Reduce(_), _) => String::new(),
                        (_, Some(Associativity::Left | Associativity::Right)) => {
                            ", and the rules that can be reduced differ in their associativity".to_owned()
                        }
                        _ => format!(", and {} has no associativity", self.head(own)),
                    };
                    format!("both actions have the precedence {}{rest}", level_in_words(scoped, level(own)))
                }
            };
        Some(format!("precedence does not resolve this conflict, because {reason}"))
    }
}
