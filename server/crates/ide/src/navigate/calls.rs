//! The call hierarchy: which rules use a rule, and which it uses.

use gramlens_grammar::source::{Mention, NameId, Role, Rule};
use gramlens_grammar::{Source, Span};
use rustc_hash::FxHashMap;

use super::cursor;
use super::outline::{self, Entry};
use crate::Document;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// The rule at the other end.
    pub rule: Entry,
    /// Where the caller uses the callee.
    pub uses: Vec<Span>,
}

fn uses<'a>(source: &'a Source, rules: &'a [Rule]) -> impl Iterator<Item = &'a Mention> {
    let mentions = rules.iter().flat_map(|rule| cursor::mentions_within(source, rule.span));
    mentions.filter(|mention| mention.role == Role::Use)
}

/// Those in the file's own text.
pub fn callers(document: &Document, name: NameId) -> Vec<Call> {
    let source = &document.source;
    let call = |run: &[Rule]| {
        let uses: Vec<Span> = uses(source, run).filter(|used| used.name == name).map(|used| used.span).collect();
        (!uses.is_empty()).then(|| Call { rule: Entry::of_rules(run), uses })
    };
    outline::runs(cursor::local_rules(source)).filter_map(call).collect()
}

/// In the order of their first use.
pub fn callees(document: &Document, name: NameId) -> Vec<Call> {
    let source = &document.source;
    let mut spans: FxHashMap<NameId, Vec<Span>> = FxHashMap::default();
    let own_runs = outline::runs(cursor::local_rules(source)).filter(|run| run[0].name == name);
    for used in own_runs.flat_map(|run| uses(source, run)) {
        spans.entry(used.name).or_default().push(used.span);
    }
    let call = |run: &[Rule]| Some(Call { uses: spans.remove(&run[0].name)?, rule: Entry::of_rules(run) });
    let mut calls: Vec<Call> = outline::runs(&source.rules).filter_map(call).collect();
    calls.sort_by_key(|call| call.uses[0]);
    calls
}

#[cfg(test)]
mod tests {
    use super::super::{fixture, name_at};

    /// `expected` is the callers, `>`, and the callees, each with its number of uses.
    #[track_caller]
    fn check(fixture: &str, expected: &str) {
        let (document, cursor) = fixture::parse(fixture);
        let name = name_at(&document, cursor).unwrap();
        let show = |calls: Vec<super::Call>| -> String {
            calls.iter().map(|call| format!("{}{} ", document.source.slice(call.rule.head), call.uses.len())).collect()
        };
        let shown = format!("{}> {}", show(super::callers(&document, name)), show(super::callees(&document, name)));
        assert_eq!(shown.trim(), expected);
    }

    #[test]
    fn lists_both_directions() {
        check("a.bnf\nE -> T + T | T\n$0T -> F * T | F\nF -> ( E ) | id", "E3 T1 > F2 T1");
        check("a.ebnf\ns = { [ $0t ] \",\" } ;\nt = \"x\" ;", "s1 >");
    }

    #[test]
    fn a_token_has_callers_but_a_level_mark_is_no_call() {
        check("a.y\n%left $0A\n%%\ns: A t;\nt: 'x' %prec A;", "s1 >");
    }
}
