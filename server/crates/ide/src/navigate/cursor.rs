//! What stands at a place in the text.

use gramlens_grammar::source::{
    Alternative, ExprKind, Mention, Name, NameId, NameKind, Reference, Rule, Target, TokenForm,
};
use gramlens_grammar::{Source, Span};

use crate::Document;

/// The rule or token under the cursor, also through `$3`.
pub fn name_at(document: &Document, offset: usize) -> Option<NameId> {
    let source = &document.source;
    let through_value = || Some(source.mention_at(value_at(source, offset)?.span.start as usize)?.name);
    source.mention_at(offset).map(|mention| mention.name).or_else(through_value)
}

/// The rule or token that other files know by this name.
pub fn name_called(document: &Document, text: &str) -> Option<NameId> {
    let source = &document.source;
    source.name_ids().find(|&id| source.name(id).kind != NameKind::Parameter && *source.name(id).text == *text)
}

pub fn rule_at(document: &Document, offset: usize) -> Option<&Rule> {
    enclosing_rule(&document.source, offset)
}

/// The file's own rules come first, and in text order.
pub(super) fn enclosing_rule(source: &Source, offset: usize) -> Option<&Rule> {
    let after = source.rules.partition_point(|rule| rule.span.start as usize <= offset);
    source.rules[..after].last().filter(|rule| rule.span.touches(offset))
}

/// A token such as `%x41` is not quoted, and yet it is no name.
pub(super) fn form(name: &Name) -> TokenForm {
    let is_code = name.kind == NameKind::Terminal && name.text.starts_with('%');
    if is_code && name.form == TokenForm::Named { TokenForm::Literal } else { name.form }
}

pub(super) fn local_rules(source: &Source) -> &[Rule] {
    &source.rules[..source.rules.partition_point(|rule| source.is_local(rule.head))]
}

/// Whether a span lies in the dialect's own library, which is no file.
pub(super) fn is_in_library(source: &Source, span: Span) -> bool {
    source.locate(span).0.is_some_and(|import| import.file.is_none())
}

pub(super) fn local_mentions(source: &Source) -> &[Mention] {
    mentions_within(source, Span::new(0, source.text.len()))
}

pub(super) fn mentions_within(source: &Source, span: Span) -> &[Mention] {
    let before = |offset| source.mentions.partition_point(|mention| mention.span.start < offset);
    &source.mentions[before(span.start)..before(span.end)]
}

/// Those of the rule, and those of the groups inside them.
pub(super) fn alternatives(rule: &Rule) -> Vec<&Alternative> {
    let mut all: Vec<&Alternative> = rule.alternatives.iter().collect();
    rule.walk(&mut |expr| {
        if let ExprKind::Group(inner) = &expr.kind {
            all.extend(inner);
        }
    });
    all
}

/// A symbol of an alternative, as its actions see it.
pub(super) struct Value {
    pub span: Span,
    /// Each `$3`, `@3` or name that stands for it.
    pub references: Vec<Span>,
}

/// The symbol that the reference under the cursor stands for.
pub(super) fn value_at(source: &Source, offset: usize) -> Option<Value> {
    let rule = enclosing_rule(source, offset)?;
    alternatives(rule).into_iter().find_map(|alternative| {
        let (_, span) = resolved(rule, alternative).find(|(reference, _)| reference.span.touches(offset))?;
        let same = resolved(rule, alternative).filter(|&(_, other)| other == span);
        Some(Value { span, references: same.map(|(reference, _)| reference.span).collect() })
    })
}

/// Each reference in the alternative's actions, with the place of what it stands for.
fn resolved<'a>(rule: &'a Rule, alternative: &'a Alternative) -> impl Iterator<Item = (&'a Reference, Span)> {
    alternative.actions().flat_map(move |(action, own)| {
        action.references.iter().filter_map(move |reference| match reference.target {
            Target::Result => Some((reference, own.unwrap_or(rule.head))),
            Target::Item(number @ 1..) => Some((reference, alternative.items.get(number as usize - 1)?.span)),
            Target::Item(_) | Target::Unknown => None,
        })
    })
}
