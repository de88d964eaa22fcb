//! Inlay hints: FIRST beside each rule's name.

use gramlens_grammar::source::Rule;
use gramlens_grammar::{Family, Span};
use rustc_hash::FxHashSet;

use crate::{Document, words};

const MOST_TOKENS: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: u32,
    pub label: String,
}

pub fn first_hints(document: &Document, range: Span) -> Vec<Hint> {
    let view = document.view(Family::Ll);
    if view.origins.is_placeholder {
        return Vec::new();
    }
    let (grammar, sets) = (view.grammar(), view.facts.sets());
    let hint = |rule: &Rule| {
        let symbol = view.origins.symbol_of(rule.name).filter(|&symbol| !grammar.is_terminal(symbol))?;
        let first = words::token_set(grammar, sets.first(symbol), sets.is_nullable(symbol), MOST_TOKENS);
        Some(Hint { offset: rule.head.end, label: format!("FIRST {first}") })
    };
    let mut seen = FxHashSet::default();
    let rules = document.source.own_rules().filter(|rule| seen.insert(rule.name));
    rules.filter(|rule| range.touches(rule.head.end as usize)).filter_map(hint).collect()
}

#[cfg(test)]
mod tests {
    use gramlens_grammar::Span;

    use super::super::fixture;
    use crate::TextEdit;

    /// The hints from the cursor on.
    #[track_caller]
    fn check(fixture: &str, expected: &str) {
        let (document, cursor) = fixture::parse(fixture);
        let hints = super::first_hints(&document, Span::new(cursor, document.text().len()));
        let edits: Vec<_> =
            hints.iter().map(|hint| TextEdit::insert(hint.offset as usize, format!(" {}", hint.label))).collect();
        assert_eq!(TextEdit::apply(document.text(), &edits), expected);
    }

    #[test]
    fn shows_first_once_for_each_rule_in_range() {
        check("a.bnf\nS -> A b\nA -> a\nA -> ε", "S FIRST { b, a } -> A b\nA FIRST { a, ε } -> a\nA -> ε");
        check("a.bnf\nS -> A b\n$0A -> a", "S -> A b\nA FIRST { a } -> a");
    }

    #[test]
    fn a_lexer_rule_has_none() {
        check("a.g4\ngrammar a; s: A; A: 'a';", "grammar a; s FIRST { A }: A; A: 'a';");
        check("a.g4\nlexer grammar a; A: 'a';", "lexer grammar a; A: 'a';");
    }
}
