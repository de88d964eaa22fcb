//! Putting off a decision by writing a rule out where it is used.

use gramlens_grammar::source::{ExprKind, NameId, Rule, RuleKind};
use gramlens_grammar::{Item, Source, TextEdit};

use crate::model::{Alternative, Element, ElementKind};
use crate::transform::inline::{self, Replacement};
use crate::{Editor, RewriteResult};

/// Only at these uses: the symbols after the dots.
pub fn at(editor: &mut Editor<'_>, uses: &[Item]) -> RewriteResult {
    let (mut users, mut replaced) = (Vec::new(), Vec::new());
    for &item in uses {
        let site = editor.written_site(item)?;
        let (span, grammar) = (editor.origins.item(item), &editor.facts.grammar);
        let name = grammar.next_symbol(item).and_then(|symbol| editor.origins.name_of(symbol));
        let rule = name.filter(|&name| !editor.alternatives(name).is_empty() && !editor.uses_itself(name));
        let rule = rule.ok_or_else(|| editor.unfit(site.rule, "uses a rule that cannot be inlined"))?;
        replaced.push((span, rule, editor.alternatives(rule).to_vec()));
        users.push(site.rule);
    }
    users.sort_unstable();
    users.dedup();
    let alternatives_for = |element: &Element| {
        let is_it =
            |(span, rule, _): &&(_, NameId, _)| element.spelling == Some(*span) && element.name() == Some(*rule);
        replaced.iter().find(is_it).map(|(.., alternatives)| alternatives.clone())
    };
    users.into_iter().try_for_each(|user| Replacement::by(&alternatives_for).apply(editor, user))
}

/// Asks the generator to write the rules out, which keeps any action.
pub fn by_generator(editor: &mut Editor<'_>, rules: &[NameId]) -> RewriteResult {
    // Menhir refuses a precedence mark in an inlined rule, at most places where the rule can stand.
    let has_mark = |editor: &Editor<'_>, rule| editor.alternatives(rule).iter().any(|it| it.precedence_mark.is_some());
    match rules.iter().find(|&&rule| has_mark(editor, rule) || !inline::mark(editor, rule)) {
        Some(&rule) => Err(editor.unfit(rule, "cannot be marked for inlining")),
        None => Ok(()),
    }
}

/// The rule that is the same as one with parameters, but is inlined by the generator: `ioption` for `option`.
pub fn inlined_twin(source: &Source, rule: NameId) -> Option<NameId> {
    let bodies = |rule: &Rule| rule.alternatives.iter().map(|it| source.slice(it.span)).collect::<Vec<_>>();
    let own = source.rules_of(rule).next().filter(|own| !own.parameters.is_empty() && own.kind == RuleKind::Plain)?;
    // A library gives only the shapes of its rules. The name tells `option` from `boption`, whose value differs.
    let is_named_for_it = |other: &Rule| source.name(other.name).text.ends_with(&*source.name(rule).text);
    let is_twin =
        |other: &&Rule| other.kind == RuleKind::Inline && is_named_for_it(other) && bodies(other) == bodies(own);
    source.rules.iter().find(is_twin).map(|twin| twin.name)
}

/// Applies the [`inlined_twin`] at these uses.
pub fn by_twin(editor: &mut Editor<'_>, uses: &[Item]) -> RewriteResult {
    let source = editor.source;
    for &item in uses {
        let (site, span) = (editor.written_site(item)?, editor.origins.item(item));
        let mut edit = None;
        source.rules_of(site.rule).for_each(|rule| {
            rule.walk(&mut |expr| match &expr.kind {
                ExprKind::Call { callee, arguments } if expr.span == span => {
                    let arguments: Vec<&str> = arguments.iter().map(|it| source.slice(it.span_with_label())).collect();
                    let call = |twin| format!("{}({})", source.name(twin).text, arguments.join(", "));
                    edit = inlined_twin(source, *callee).map(|twin| TextEdit::replace(span, call(twin)));
                }
                _ => {}
            })
        });
        let edit = edit.ok_or_else(|| editor.unfit(site.rule, "uses a rule that has no inlined form"))?;
        if !editor.edits.contains(&edit) {
            editor.edits.push(edit);
        }
    }
    Ok(())
}

/// The rule loses its empty alternative, and each use is written with and without it.
pub fn split_off_empty(editor: &mut Editor<'_>, rule: NameId) -> RewriteResult {
    let (empty, nonempty): (Vec<Alternative>, Vec<Alternative>) =
        editor.alternatives(rule).iter().cloned().partition(|it| it.elements.is_empty());
    let is_argument = |element: &Element| matches!(&element.kind, ElementKind::Opaque(names) if names.contains(&rule));
    let users = editor.users_of(rule);
    let mut elements =
        users.iter().flat_map(|&user| editor.alternatives(user)).flat_map(|alternative| &alternative.elements);
    if empty.len() != 1 || nonempty.is_empty() || editor.entries().contains(&rule) || elements.any(is_argument) {
        return Err(editor.unfit(rule, "has no empty alternative that can be split off"));
    }
    editor.set(rule, nonempty)?;
    let alternatives_for = |element: &Element| (element.name() == Some(rule)).then(|| empty.clone());
    for user in users {
        let before = editor.alternatives(user).to_vec();
        Replacement { keeps_original: true, ..Replacement::by(&alternatives_for) }.apply(editor, user)?;
        merge_neighbouring_lists(editor, user, &before)?;
    }
    Ok(())
}

/// Any number of something, twice in a row, is any number of it.
fn merge_neighbouring_lists(editor: &mut Editor<'_>, rule: NameId, untouched: &[Alternative]) -> RewriteResult {
    let is_list = |name: NameId| {
        let (empty, steps): (Vec<&Alternative>, Vec<&Alternative>) =
            editor.alternatives(name).iter().partition(|it| it.elements.is_empty());
        let recurs = |end: fn(&Alternative) -> Option<NameId>| steps.iter().all(|step| end(step) == Some(name));
        !empty.is_empty() && (recurs(Alternative::first_name) || recurs(Alternative::last_name))
    };
    let mut alternatives = editor.alternatives(rule).to_vec();
    for alternative in
        alternatives.iter_mut().filter(|alternative| !untouched.contains(alternative) && !alternative.is_sealed)
    {
        for at in (1..alternative.elements.len()).rev() {
            let name =
                alternative.elements[at].name().filter(|&name| alternative.elements[at - 1].name() == Some(name));
            if name.is_some_and(is_list) && !alternative.refers_to(at) && !alternative.refers_to(at - 1) {
                alternative.remove_element(at);
            }
        }
    }
    editor.set(rule, alternatives)
}
