//! Code lenses: each rule's uses and conflicts.

use gramlens_analysis::{Budget, Effort};
use gramlens_grammar::source::{NameId, Role};
use gramlens_grammar::{Method, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor;
use crate::{Diagnostic, Document, TableConflict, explain, summary, words};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lens {
    /// The first head of the rule.
    pub head: Span,
    pub uses: usize,
    pub conflicts: Vec<Conflicts>,
}

/// Those of one method that a rule takes part in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflicts {
    pub method: Method,
    pub count: usize,
    /// The index of the first diagnostic that reports them.
    pub diagnostic: usize,
}

impl Lens {
    pub fn title(&self) -> String {
        if self.uses == 0 { "no uses".to_owned() } else { words::count(self.uses, "use") }
    }
}

impl Conflicts {
    pub fn title(&self) -> String {
        words::count(self.count, &format!("{} conflict", self.method))
    }
}

pub fn lenses(document: &Document, diagnostics: &[Diagnostic]) -> Vec<Lens> {
    let source = &document.source;
    let mut uses = vec![0; source.names.len()];
    source.mentions.iter().filter(|mention| mention.role == Role::Use).for_each(|used| uses[used.name.index()] += 1);
    let (mut conflicts, mut seen) = (conflicts_by_rule(source, diagnostics), FxHashSet::default());
    let first_rules = source.own_rules().filter(|rule| seen.insert(rule.name));
    first_rules
        .map(|rule| Lens {
            head: rule.head,
            uses: uses[rule.name.index()],
            conflicts: conflicts.remove(&rule.name).unwrap_or_default(),
        })
        .collect()
}

/// The causes of LR conflicts as exports number them: from 1 for each method, also counting those that are silenced.
pub struct CauseNumbers(FxHashMap<TableConflict, usize>);

impl CauseNumbers {
    /// Of the tables that are built.
    pub fn new(document: &Document) -> Self {
        let mut numbers = FxHashMap::default();
        for table in summary::lr_tables(document) {
            let causes = explain::explanations(document, table, Effort::Quick.for_check(), &Budget::unlimited())
                .unwrap_or_default();
            for (number, cause) in (1..).zip(causes) {
                numbers.extend(cause.diagnostic.in_table.into_iter().map(|conflict| (conflict, number)));
            }
        }
        Self(numbers)
    }

    pub fn of(&self, diagnostic: &Diagnostic) -> Option<usize> {
        self.0.get(diagnostic.in_table.first()?).copied()
    }
}

fn conflicts_by_rule(source: &Source, diagnostics: &[Diagnostic]) -> FxHashMap<NameId, Vec<Conflicts>> {
    let mut by_rule: FxHashMap<NameId, Vec<Conflicts>> = FxHashMap::default();
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        let Some(method) = diagnostic.method.filter(|_| diagnostic.conflicts > 0) else { continue };
        // An LL(1) conflict lies within one rule; the related places only show where its tokens come from.
        let others = diagnostic.related.iter().filter(|_| method.is_lr()).map(|related| related.span);
        let rule_of = |span: Span| Some(cursor::enclosing_rule(source, span.start as usize)?.name);
        for name in others.chain([diagnostic.span]).filter_map(rule_of).collect::<FxHashSet<_>>() {
            let of_rule = by_rule.entry(name).or_default();
            match of_rule.iter_mut().find(|known| known.method == method) {
                Some(known) => known.count += diagnostic.conflicts,
                None => of_rule.push(Conflicts { method, count: diagnostic.conflicts, diagnostic: index }),
            }
        }
    }
    by_rule
}

#[cfg(test)]
mod tests {
    use gramlens_analysis::{Budget, Effort};

    use super::super::fixture;
    use crate::diagnostics;

    #[track_caller]
    fn check(fixture: &str, expected: &[&str]) {
        let (document, _) = fixture::parse(fixture);
        let diagnostics = diagnostics::all(&document, Effort::Quick, &Budget::unlimited()).unwrap().diagnostics;
        let show = |lens: &super::Lens| {
            let conflicts: String = lens.conflicts.iter().map(|conflicts| format!(", {}", conflicts.title())).collect();
            format!("{}: {}{conflicts}", document.source.slice(lens.head), lens.title())
        };
        assert_eq!(super::lenses(&document, &diagnostics).iter().map(show).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn counts_uses_once_for_each_name() {
        check("a.bnf\nS -> A A\nA -> a\nS -> b", &["S: no uses", "A: 2 uses"]);
    }

    #[test]
    fn a_silenced_cause_keeps_its_number() {
        let (document, _) =
            fixture::parse("a.y\n%%\ns: a | b;\n// gramlens: allow shift-reduce\na: a '+' a | 'a';\nb: b b | 'b';");
        let diagnostics = diagnostics::all(&document, Effort::Quick, &Budget::unlimited()).unwrap().diagnostics;
        let numbers = super::CauseNumbers::new(&document);
        assert_eq!(diagnostics.iter().map(|diagnostic| numbers.of(diagnostic)).collect::<Vec<_>>(), [Some(2)]);
    }

    #[test]
    fn counts_the_conflicts_of_each_method() {
        check("a.y\n%%\ns: e;\ne: e '+' e | e '*' e | 'n';", &["s: no uses", "e: 5 uses, 4 LALR(1) conflicts"]);
        check("a.bnf\nS -> a b | a c", &["S: no uses, 1 LL(1) conflict"]);
    }
}
