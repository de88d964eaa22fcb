//! The values that Lrama's actions refer to. Each needs a type once there is a `%union`.

use gramlens_grammar::source::{
    Alternative, Expr, ExprKind, Name, NameId, NameKind, Reference, Rule, RuleKind, Target,
};
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::generators::bison::references::{self, Lookup, actions};
use crate::generators::builder::Builder;

pub(super) fn check(out: &mut Builder<'_>, is_applied: &[bool], has_union: bool) {
    let mut rules = std::mem::take(&mut out.source.rules);
    let inline: FxHashSet<NameId> =
        rules.iter().filter(|rule| rule.kind == RuleKind::Inline).map(|rule| rule.name).collect();
    // Lrama pastes the actions of inline rules as text, so their references mean what they come to mean there.
    let is_checked = |rule: &Rule, alternative: &Alternative| {
        let is_inlined = |item: &Expr| symbol_of(item).is_some_and(|id| inline.contains(&id));
        is_applied[rule.name.index()]
            && rule.kind == RuleKind::Plain
            && !alternative.broken
            && !alternative.items.iter().any(is_inlined)
    };
    for rule in &mut rules {
        let mut alternatives = std::mem::take(&mut rule.alternatives);
        for alternative in &mut alternatives {
            let lookup = Lookup { as_lrama: true, is_quiet: !is_checked(rule, alternative) };
            references::resolve(out, rule, alternative, lookup);
        }
        rule.alternatives = alternatives;
    }
    if has_union {
        let checked = rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it)));
        check_types(out, &checked.filter(|(rule, it)| is_checked(rule, it)).collect::<Vec<_>>());
    }
    out.source.rules = rules;
}

fn symbol_of(item: &Expr) -> Option<NameId> {
    match item.kind {
        ExprKind::Name(id) | ExprKind::Call { callee: id, .. } | ExprKind::MidRule { name: id, .. } => Some(id),
        _ => None,
    }
}

/// The references to values without a `<type>` of their own, each with its item, or `None` for the head.
fn plain_values<'a>(
    text: &'a str,
    alternative: &'a Alternative,
) -> impl Iterator<Item = (&'a Reference, Option<&'a Expr>)> {
    let all = actions(alternative).flat_map(|(before, action)| action.references.iter().map(move |it| (before, it)));
    all.filter(|(_, it)| !it.is_location && !text[it.span.range()].contains('<')).filter_map(|(before, it)| {
        match it.target {
            Target::Result => Some((it, alternative.items.get(before))),
            Target::Item(number @ 1..) => Some((it, Some(alternative.items.get(number as usize - 1)?))),
            _ => None,
        }
    })
}

fn check_types(out: &mut Builder<'_>, alternatives: &[(&Rule, &Alternative)]) {
    let text = out.text;
    let lacks_type =
        |name: &Name| name.value_type.is_none() && matches!(name.kind, NameKind::Terminal | NameKind::Nonterminal);
    let mut is_untyped: Vec<bool> = out.source.names.iter().map(lacks_type).collect();
    // Equal uses of a rule share one nonterminal, so the type after one may serve for another.
    for item in alternatives.iter().flat_map(|(_, it)| &it.items).filter(|item| text[item.span.range()].ends_with('>'))
    {
        symbol_of(item).inspect(|id| is_untyped[id.index()] = false);
    }
    let mut errors: Vec<(Span, String)> = Vec::new();
    // For a rule with parameters: the positions of those whose values it uses, and `None` if it sets its own.
    let mut needs: FxHashSet<(NameId, Option<usize>)> = FxHashSet::default();
    let positions: FxHashMap<NameId, usize> = alternatives
        .chunk_by(|one, other| one.0.name == other.0.name)
        .flat_map(|same| same[0].0.parameters.iter().copied().zip(0..))
        .collect();
    for &(rule, alternative) in alternatives {
        for (reference, item) in plain_values(text, alternative) {
            let Some(id) = item.map_or(Some(rule.name), symbol_of) else { continue };
            if !rule.parameters.is_empty() && (id == rule.name || positions.contains_key(&id)) {
                needs.insert((rule.name, positions.get(&id).copied()));
            } else if is_untyped[id.index()] {
                let (written, name) = (out.excerpt(reference.span), out.source.name(id));
                let message = match item.map(|item| (&item.kind, out.excerpt(item.span))) {
                    Some((ExprKind::MidRule { .. }, _)) => {
                        format!("`{written}` has no type\nhelp: write `<type>` after the mid-rule action")
                    }
                    Some((ExprKind::Call { .. }, call)) => {
                        format!("`{written}` is `{call}`, which has no type\nhelp: write `{call} <type>`")
                    }
                    _ => {
                        let keyword = if name.kind == NameKind::Terminal { "%token" } else { "%type" };
                        format!(
                            "`{written}` is `{0}`, which has no type\nhelp: declare one with `{keyword} <type> {0}`",
                            name.text
                        )
                    }
                };
                errors.push((reference.span, message));
            }
        }
    }
    for item in alternatives.iter().flat_map(|(_, it)| &it.items) {
        let ExprKind::Call { callee, arguments } = &item.kind else { continue };
        let call = out.excerpt(item.span);
        let is_lacking = |&(position, it): &(usize, &Expr)| {
            needs.contains(&(*callee, Some(position))) && it.as_name().is_some_and(|id| is_untyped[id.index()])
        };
        if needs.contains(&(*callee, None)) && is_untyped[callee.index()] {
            errors.push((
                item.span,
                format!("the action of `{call}` sets `$$`, which has no type\nhelp: write `{call} <type>`"),
            ));
        } else if let Some((_, argument)) = arguments.iter().enumerate().find(is_lacking) {
            let name = out.excerpt(argument.span);
            errors
                .push((argument.span, format!("the action of `{call}` uses the value of `{name}`, which has no type")));
        }
    }
    for (span, message) in errors.into_iter().filter(|(span, _)| span.end as usize <= text.len() - super::LIBRARY.len())
    {
        out.report(Code::ValueType, Severity::Error, span, message);
    }
}
