//! Bison's checks on the types of semantic values.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, Name, NameId, NameKind, Reference, Rule, Target};
use gramlens_grammar::{Code, Severity, Source, Span};

use super::references::actions;
use super::symbols::BUILTIN_TOKENS;
use crate::generators::builder::Builder;
use crate::generators::parser::word_before;

/// Whether the types that are known so far leave nothing to object to, whatever is declared later.
pub(super) fn is_beyond_doubt(source: &Source, rule: &Rule, alternative: &Alternative) -> bool {
    let Some(action) = &alternative.action else { return alternative.broken };
    let is_plain = |reference: &Reference| {
        let symbol = symbol_referred_to(reference, rule, alternative, alternative.items.len());
        reference.is_location
            || !has_tag(&source.text, reference) && symbol.is_some_and(|id| source.name(id).value_type.is_some())
    };
    alternative.broken
        || alternative.items.iter().all(|item| item.as_name().is_some()) && action.references.iter().all(is_plain)
}

/// `doubtful` holds the indices of rules and of their alternatives.
pub(super) fn check(out: &mut Builder<'_>, doubtful: &[(usize, usize)], has_union: bool) {
    let rules = std::mem::take(&mut out.source.rules);
    let is_typed = has_union || out.source.names.iter().any(|name| name.value_type.is_some());
    let mut checker = Checker { out, is_typed, has_untyped_value: false };
    for &(rule, alternative) in doubtful {
        let (rule, alternative) = (&rules[rule], &rules[rule].alternatives[alternative]);
        for (before, action) in actions(alternative) {
            for reference in action.references.iter().filter(|it| !it.is_location && it.target != Target::Unknown) {
                checker.value(reference, symbol_referred_to(reference, rule, alternative, before));
            }
        }
        if alternative.action.is_none() {
            checker.default_action(rule, alternative);
        }
    }
    out.source.rules = rules;
}

/// `before` is the number of items before the reference's action.
fn symbol_referred_to(reference: &Reference, rule: &Rule, alternative: &Alternative, before: usize) -> Option<NameId> {
    match reference.target {
        Target::Result => alternative.items.get(before).map_or(Some(rule.name), symbol_of),
        Target::Item(number @ 1..) => symbol_of(&alternative.items[number as usize - 1]),
        Target::Item(_) | Target::Unknown => None,
    }
}

fn has_tag(text: &str, reference: &Reference) -> bool {
    text.as_bytes()[reference.span.start as usize + 1] == b'<'
}

struct Checker<'a, 't> {
    out: &'a mut Builder<'t>,
    /// Once anything has a type, every value that is used needs one.
    is_typed: bool,
    has_untyped_value: bool,
}

impl Checker<'_, '_> {
    fn value(&mut self, reference: &Reference, symbol: Option<NameId>) {
        let name = symbol.map(|id| self.out.source.name(id));
        let message = if has_tag(self.out.text, reference) {
            self.is_typed = true;
            if !std::mem::take(&mut self.has_untyped_value) {
                return;
            }
            "this value is given a type, but those before it have none\nhelp: declare types with `%union` and `%type`"
                .to_owned()
        } else if name.is_some_and(|name| name.value_type.is_some() || has_earlier_error(name)) {
            return;
        } else if !self.is_typed {
            self.has_untyped_value = true;
            return;
        } else {
            let (written, key) = (self.out.excerpt(reference.span), self.out.excerpt(reference.key));
            match name.filter(|name| !name.text.starts_with(['@', '$'])) {
                Some(name) => {
                    let keyword = if name.kind == NameKind::Terminal { "%token" } else { "%type" };
                    format!(
                        "`{written}` is `{0}`, which has no type\nhelp: declare one with `{keyword} <type> {0}`",
                        name.text
                    )
                }
                None => format!("`{written}` has no type\nhelp: write `$<type>{key}`"),
            }
        };
        self.report(Severity::Error, reference.span, message);
    }

    /// With no action, the value of the first symbol becomes the rule's.
    fn default_action(&mut self, rule: &Rule, alternative: &Alternative) {
        let source = &*self.out.source;
        let Some(wanted) = type_of(source, rule.name) else { return };
        let head = &source.name(rule.name).text;
        let (span, message) = match alternative.items.first().and_then(|item| Some((item.span, symbol_of(item)?))) {
            Some((_, first)) if has_earlier_error(source.name(first)) => return,
            Some((span, first)) => {
                let found = match type_of(source, first) {
                    Some(found) if found == wanted => return,
                    Some(found) => format!("has the type <{found}>"),
                    None => "has no type".to_owned(),
                };
                let first = &source.name(first).text;
                (
                    span,
                    format!(
                        "type clash on the default action: `{head}` has the type <{wanted}> and `{first}` {found}\n\
                         note: an alternative with no action does `$$ = $1`"
                    ),
                )
            }
            None => (
                alternative.empty_mark.unwrap_or_else(|| word_before(self.out.text, alternative.span.end as usize)),
                format!(
                    "`{head}` has the type <{wanted}>, but this empty alternative has no action to give it a value"
                ),
            ),
        };
        self.report(Severity::Warning, span, message);
    }

    fn report(&mut self, severity: Severity, span: Span, message: String) {
        self.out.report(Code::ValueType, severity, span, message);
    }
}

/// The name lacks a declaration, or its declaration could not be read. Either has been reported.
fn has_earlier_error(name: &Name) -> bool {
    name.kind == NameKind::Undefined || name.builtin && name.rank >= BUILTIN_TOKENS
}

fn symbol_of(item: &Expr) -> Option<NameId> {
    match item.kind {
        ExprKind::Name(name) | ExprKind::MidRule { name, .. } => Some(name),
        _ => None,
    }
}

fn type_of(source: &Source, id: NameId) -> Option<&str> {
    source.name(id).value_type.map(|span| &source.text[span.range()])
}
