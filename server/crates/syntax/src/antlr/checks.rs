//! What ANTLR rejects, though it is not a syntax error.

use std::collections::VecDeque;

use gramlens_grammar::source::{Alternative, Expr, ExprKind, RuleKind};
use gramlens_grammar::{Code, Severity, Source, Span};

use super::outline::{GrammarKind, Outline};
use crate::text::cited;

/// The search for rules that can be empty stops here; it can then only miss an error, and says so.
const MOST_STEPS: usize = 5_000_000;

pub fn report(source: &mut Source, outline: &Outline<'_>) {
    let mut errors = misplaced(outline);
    errors.extend(partly_labelled(source));
    let (nullable, is_complete) = nullable_names(source);
    errors.extend(empty_loops(source, &nullable));
    if !is_complete {
        let message = "the rules are too large to find all that can be empty, so some loops were not checked";
        source.report(Code::LimitExceeded, Severity::Information, Span::default(), message);
    }
    for (span, message) in errors {
        source.report(Code::BadDeclaration, Severity::Error, span, message);
    }
}

fn misplaced(outline: &Outline<'_>) -> Vec<(Span, String)> {
    let rules = outline.rules.iter().filter_map(|rule| {
        let what = match (outline.kind?, rule.name.names_token()) {
            (GrammarKind::Parser, true) => "is a lexer rule, which a parser grammar cannot hold",
            (GrammarKind::Lexer, false) => "is a parser rule, which a lexer grammar cannot hold",
            (_, false) if rule.is_fragment => "is a parser rule, and only a lexer rule can be a fragment",
            _ => return None,
        };
        Some((rule.name.span, format!("{} {what}", cited(rule.name.text))))
    });
    let modes = outline.modes.iter().filter(|_| outline.kind.is_some_and(|kind| kind != GrammarKind::Lexer));
    rules.chain(modes.map(|&span| (span, "only a lexer grammar can have modes".to_owned()))).collect()
}

fn partly_labelled(source: &Source) -> Vec<(Span, String)> {
    let is_labelled = |alternative: &Alternative| !alternative.annotations.is_empty();
    let labelled = source.own_rules().filter(|rule| rule.alternatives.iter().any(is_labelled));
    let bare = labelled.filter_map(|rule| rule.alternatives.iter().find(|it| !is_labelled(it) && !it.broken));
    let message = "this alternative has no `# label`\nhelp: label all alternatives of the rule, or none of them";
    bare.map(|bare| (bare.span, message.to_owned())).collect()
}

fn empty_loops(source: &Source, nullable: &[bool]) -> Vec<(Span, String)> {
    let mut loops = Vec::new();
    for rule in source.own_rules() {
        rule.walk(&mut |expr| {
            if matches!(&expr.kind, ExprKind::Repeat { body, max: None, .. } if can_be_empty(body, nullable)) {
                let message =
                    "the body of this loop can be empty\nnote: ANTLR rejects such a loop, because it might never end";
                loops.push((expr.span, message.to_owned()));
            }
        });
    }
    loops
}

/// Also tells whether the search came to its end.
fn nullable_names(source: &Source) -> (Vec<bool>, bool) {
    let rules: Vec<_> = source.rules.iter().filter(|rule| rule.kind != RuleKind::Lexical).collect();
    let mut users = vec![Vec::new(); source.names.len()];
    for (index, rule) in rules.iter().enumerate() {
        rule.walk(&mut |expr| expr.as_name().into_iter().for_each(|name| users[name.index()].push(index)));
    }
    let mut nullable = vec![false; source.names.len()];
    let mut pending: VecDeque<usize> = (0..rules.len()).collect();
    let mut steps = 0;
    while steps < MOST_STEPS
        && let Some(rule) = pending.pop_front().map(|index| rules[index])
    {
        steps += rule.span.len();
        if !nullable[rule.name.index()] && any_can_be_empty(&rule.alternatives, &nullable) {
            nullable[rule.name.index()] = true;
            pending.extend(&users[rule.name.index()]);
        }
    }
    (nullable, pending.is_empty())
}

fn any_can_be_empty(alternatives: &[Alternative], nullable: &[bool]) -> bool {
    alternatives.iter().any(|it| !it.broken && it.items.iter().all(|item| can_be_empty(item, nullable)))
}

fn can_be_empty(expr: &Expr, nullable: &[bool]) -> bool {
    match &expr.kind {
        ExprKind::Name(name) => nullable[name.index()],
        ExprKind::Group(alternatives) => any_can_be_empty(alternatives, nullable),
        ExprKind::Repeat { body, min, .. } => *min == 0 || can_be_empty(body, nullable),
        _ => true,
    }
}
