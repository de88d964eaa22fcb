//! From the source's alternatives to the editor's.

use gramlens_grammar::source::{Action, Alternative as Written, Expr, ExprKind, NameId, Rule, RuleKind, Target};
use gramlens_grammar::{Source, Span};

use super::alternative::{Alternative, BYTES_OF_CODE_PER_SYMBOL, Element, ElementKind, Label, Origin, Place};
use super::code::Code;
use crate::print::text::without_comments;

pub fn is_editable(source: &Source, rule: &Rule) -> bool {
    rule.kind != RuleKind::Lexical && source.is_local(rule.head) && !rule.arrow.is_empty()
}

/// About the sum of [`Alternative::size`] over the file.
pub fn size(source: &Source) -> usize {
    let mut size = 0;
    for written in source.rules.iter().filter(|rule| is_editable(source, rule)).flat_map(|rule| &rule.alternatives) {
        written.walk(&mut |_| size += 1);
        size +=
            1 + written.actions().map(|(it, _)| source.slice(it.span).len() / BYTES_OF_CODE_PER_SYMBOL).sum::<usize>();
    }
    size
}

pub fn each_name(written: &Expr, visit: &mut impl FnMut(NameId)) {
    written.walk(&mut |inner| {
        if let ExprKind::Name(name) | ExprKind::Call { callee: name, .. } = inner.kind {
            visit(name);
        }
    });
}

/// With nothing but its elements.
pub fn symbols(source: &Source, written: &Written) -> Alternative {
    Alternative::of(written.items.iter().map(|item| element(source, item)))
}

/// The action that an alternative with none shares with the next ones.
pub fn shared_action(source: &Source, (rule, index): Origin) -> Option<&Action> {
    let rule = &source.rules[rule as usize];
    let is_shared = source.style.required_action.is_some() && rule.joiner.is_none();
    let later = &rule.alternatives[index as usize..];
    (is_shared && later[0].action.is_none()).then(|| later.iter().find_map(|it| it.action.as_ref()))?
}

pub fn alternative(source: &Source, origin: Origin) -> Alternative {
    let rule = &source.rules[origin.0 as usize];
    let written = &rule.alternatives[origin.1 as usize];
    let mut alternative = Alternative { origin: Some(origin), ..nested(source, written) };
    if let Some(action) = shared_action(source, origin) {
        alternative.action = Some(Code::read(source, action, None));
        alternative.precedence_mark = written.precedence_mark.map(|mark| mark.token);
    }
    if source.style.bar.is_none() && rule.head.end <= rule.arrow.start {
        alternative.head_label = source.slice(Span { start: rule.head.end, end: rule.arrow.start }).trim().to_owned();
        let first = alternative.elements.first().and_then(|element| element.label.as_ref());
        alternative.pins_first = first.is_some_and(|label| label.after.trim() == alternative.head_label);
    }
    if let Some(unit) = source.style.actions.and_then(|style| style.unit_type) {
        let is_unit = source.name(rule.name).value_type.is_some_and(|span| source.slice(span) == unit);
        alternative.is_sealed |= !is_unit || written.action.is_some() || written.attributes.is_some();
    }
    if source.style.required_action.is_some() {
        // An expression may ask for the positions of its symbols, or take the symbols as its arguments.
        let skeleton = alternative.action.as_ref().map(Code::skeleton).unwrap_or_default();
        alternative.is_sealed |= !skeleton.starts_with('{') || skeleton.contains('$');
    }
    alternative
}

fn nested(source: &Source, written: &Written) -> Alternative {
    let mut end = None;
    let mut gap_before = |span: Span| {
        let gap =
            end.replace(span.end).filter(|&start| start <= span.start).map(|start| Span { start, end: span.start });
        gap.filter(|&gap| without_comments(source, gap).chars().all(|c| c.is_whitespace() || c == ',' || c == ';'))
    };
    let elements = written.items.iter().map(|item| {
        let span = item.span_with_label();
        Element { place: Some(Place { span, after: gap_before(span).map(|gap| gap.start) }), ..element(source, item) }
    });
    let elements = elements.collect();
    let mut alternative = Alternative {
        elements,
        precedence_mark: written.precedence_mark.filter(|mark| mark.span.is_some()).map(|mark| mark.token),
        action: written.action.as_ref().map(|action| {
            let before = &source.text[..action.span.start as usize];
            let space = Span::new(before.trim_end().len(), before.len());
            Code::read(source, action, gap_before(action.span).or(Some(space)))
        }),
        annotations: written.annotations.clone(),
        ..Alternative::default()
    };
    let has_predicate = written.items.iter().any(|item| matches!(item.kind, ExprKind::Inert));
    alternative.is_sealed =
        written.broken || has_predicate || alternative.values().any(|it| it.target == Target::Unknown);
    alternative
}

fn element(source: &Source, item: &Expr) -> Element {
    let alternatives = |written: &[Written]| written.iter().map(|it| nested(source, it)).collect();
    let kind = match &item.kind {
        ExprKind::Name(name) => ElementKind::Name(*name),
        ExprKind::Group(written) => ElementKind::Group(alternatives(written)),
        ExprKind::Repeat { body, min, max } => {
            let body = match &body.kind {
                ExprKind::Group(written) => alternatives(written),
                _ => vec![Alternative::of([element(source, body)])],
            };
            ElementKind::Repeat { body, min: *min, max: *max }
        }
        ExprKind::MidRule { action, .. } => ElementKind::MidRule {
            tag: source.slice(Span { end: action.span.start, ..item.span }).to_owned(),
            code: Code::read(source, action, None),
        },
        ExprKind::Call { .. } | ExprKind::Annotated { .. } | ExprKind::Inert => {
            let mut names = Vec::new();
            each_name(item, &mut |name| names.push(name));
            ElementKind::Opaque(names)
        }
    };
    let whole = item.span_with_label();
    let label = item.label.map(|_| Label {
        before: source.slice(Span { end: item.span.start, ..whole }).to_owned(),
        after: source.slice(Span { start: item.span.end, ..whole }).to_owned(),
    });
    Element { kind, label, spelling: Some(item.span), place: None }
}
