//! From the source's alternatives to choices.

use gramlens_grammar::source::{Action, Alternative, Expr, ExprKind, Target};
use gramlens_grammar::{Source, Span};

use super::choice::{Choice, Home, Label, Part, PartKind, Place};
use super::code::Code;
use crate::print::text::without_comments;

/// The action that an alternative with none shares with the next ones.
pub fn shared_action(source: &Source, (rule, index): Home) -> Option<&Action> {
    let rule = &source.rules[rule as usize];
    let is_shared = source.style.required_action.is_some() && rule.joiner.is_none();
    let later = &rule.alternatives[index as usize..];
    (is_shared && later[0].action.is_none()).then(|| later.iter().find_map(|it| it.action.as_ref()))?
}

pub fn choice(source: &Source, home: Home) -> Choice {
    let rule = &source.rules[home.0 as usize];
    let alternative = &rule.alternatives[home.1 as usize];
    let mut choice = Choice { home: Some(home), ..nested(source, alternative) };
    if let Some(action) = shared_action(source, home) {
        choice.action = Some(Code::read(source, action, None));
        choice.level = alternative.precedence_mark.map(|mark| mark.token);
    }
    if source.style.bar.is_none() && rule.head.end <= rule.arrow.start {
        choice.head_label = source.slice(Span { start: rule.head.end, end: rule.arrow.start }).trim().to_owned();
        let first = choice.parts.first().and_then(|part| part.label.as_ref());
        choice.pins_first = first.is_some_and(|label| label.after.trim() == choice.head_label);
    }
    if source.style.required_action.is_some() {
        // An expression may ask for the positions of its symbols, or take the symbols as its arguments.
        let skeleton = choice.action.as_ref().map(Code::skeleton).unwrap_or_default();
        choice.is_sealed |= !skeleton.starts_with('{') || skeleton.contains('$');
    }
    choice
}

fn nested(source: &Source, alternative: &Alternative) -> Choice {
    let mut end = None;
    let mut gap_before = |span: Span| {
        let gap =
            end.replace(span.end).filter(|&start| start <= span.start).map(|start| Span { start, end: span.start });
        gap.filter(|&gap| without_comments(source, gap).chars().all(|c| c.is_whitespace() || c == ',' || c == ';'))
    };
    let parts = alternative.items.iter().map(|item| {
        let span = item.span_with_label();
        Part { place: Some(Place { span, after: gap_before(span).map(|gap| gap.start) }), ..part(source, item) }
    });
    let parts = parts.collect();
    let mut choice = Choice {
        parts,
        level: alternative.precedence_mark.filter(|mark| mark.span.is_some()).map(|mark| mark.token),
        action: alternative.action.as_ref().map(|action| {
            let before = &source.text[..action.span.start as usize];
            let space = Span::new(before.trim_end().len(), before.len());
            Code::read(source, action, gap_before(action.span).or(Some(space)))
        }),
        annotations: alternative.annotations.clone(),
        ..Choice::default()
    };
    let has_predicate = alternative.items.iter().any(|item| matches!(item.kind, ExprKind::Inert));
    choice.is_sealed = alternative.broken || has_predicate || choice.values().any(|it| it.target == Target::Unknown);
    choice
}

fn part(source: &Source, item: &Expr) -> Part {
    let choices = |alternatives: &[Alternative]| alternatives.iter().map(|it| nested(source, it)).collect();
    let kind = match &item.kind {
        ExprKind::Name(name) => PartKind::Name(*name),
        ExprKind::Group(alternatives) => PartKind::Group(choices(alternatives)),
        ExprKind::Repeat { body, min, max } => {
            let body = match &body.kind {
                ExprKind::Group(alternatives) => choices(alternatives),
                _ => vec![Choice::of([part(source, body)])],
            };
            PartKind::Repeat { body, min: *min, max: *max }
        }
        ExprKind::MidRule { action, .. } => PartKind::MidRule {
            tag: source.slice(Span { end: action.span.start, ..item.span }).to_owned(),
            code: Code::read(source, action, None),
        },
        ExprKind::Call { .. } | ExprKind::Inert => {
            let mut names = Vec::new();
            item.walk(&mut |inner| {
                if let ExprKind::Name(name) | ExprKind::Call { callee: name, .. } = inner.kind {
                    names.push(name);
                }
            });
            PartKind::Opaque(names)
        }
    };
    let whole = item.span_with_label();
    let label = item.label.map(|_| Label {
        before: source.slice(Span { end: item.span.start, ..whole }).to_owned(),
        after: source.slice(Span { start: item.span.end, ..whole }).to_owned(),
    });
    Part { kind, label, spelling: Some(item.span), place: None }
}
