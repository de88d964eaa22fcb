//! `A → A α | β` as `A → β A'` and `A' → α A' | ε`, or as `A → β { α }`.

use gramlens_grammar::source::{NameId, Target};

use super::nonempty::Nullability;
use crate::model::{Alternative, Element, ElementKind, as_elements, without_repeats};
use crate::{Editor, RewriteResult};

/// The alternatives that the rule has then; none if it has no `β`.
pub fn remove(
    editor: &mut Editor<'_>,
    nullability: &mut Nullability,
    rule: NameId,
    alternatives: Vec<Alternative>,
) -> RewriteResult<Vec<Alternative>> {
    let origin = alternatives.first().and_then(|first| first.origin);
    let (recursive, bases): (Vec<Alternative>, Vec<Alternative>) =
        alternatives.into_iter().partition(|it| it.first_name() == Some(rule));
    let mut steps = Vec::new();
    for alternative in recursive {
        let step = step(editor, rule, alternative)?;
        if nullability.can_all_be_empty(editor, &step.elements) {
            steps.extend(nullability.nonempty_alternatives(editor, rule, &[step])?);
        } else {
            steps.push(step);
        }
    }
    if steps.is_empty() || bases.is_empty() {
        return Ok(bases);
    }
    let steps = without_repeats(steps);
    if editor.source.style.repetition.is_some() && bases.iter().chain(&steps).all(Alternative::is_bare) {
        let elements = as_elements(bases).into_iter().chain([Element::repeat(steps, 0, None)]);
        return Ok(vec![Alternative { origin, ..Alternative::of(elements) }]);
    }
    let tail = editor.fresh(rule, "tail")?;
    nullability.tails.push(tail);
    let before_tail = |alternative| before(editor, rule, alternative, tail);
    let steps: Vec<Alternative> =
        steps.into_iter().map(before_tail).chain([Ok(Alternative::default())]).collect::<RewriteResult<_>>()?;
    let bases = bases.into_iter().map(before_tail).collect();
    editor.set(tail, steps)?;
    bases
}

/// Each `α` and each `β`, in words.
pub fn parts(editor: &Editor<'_>, rule: NameId, alternatives: &[Alternative]) -> Vec<String> {
    let (recursive, bases): (Vec<_>, Vec<_>) = alternatives.iter().partition(|it| it.first_name() == Some(rule));
    let alphas = editor.shown_parts('α', recursive.iter().map(|it| &it.elements[1..]));
    [alphas, editor.shown_parts('β', bases.iter().map(|it| &it.elements[..]))].concat()
}

/// The `α` of `A α`.
fn step(editor: &Editor<'_>, rule: NameId, mut alternative: Alternative) -> RewriteResult<Alternative> {
    if alternative.refers_to(0) || editor.makes_value(&alternative) {
        return Err(
            editor.bad_actions(rule, "an action builds on the value to its left, which the new rule does not have")
        );
    }
    if alternative.values().any(|value| matches!(value.target, Target::Item(..=0))) {
        return Err(editor.bad_actions(rule, "an action reads the symbol before the rule"));
    }
    alternative.remove_element(0);
    Ok(alternative)
}

/// The alternative and then the tail. Its action still runs before those of the tail.
fn before(editor: &Editor<'_>, rule: NameId, mut alternative: Alternative, tail: NameId) -> RewriteResult<Alternative> {
    let style = editor.action_style();
    if alternative.is_indivisible() {
        return Err(editor.bad_actions(rule, "an action or a label depends on the whole alternative"));
    }
    match alternative.working_action() {
        None => {}
        Some(code) if style.passes_first_value && code.pure_value(false).is_some() => {}
        Some(code) if style.has_mid_rule_actions && !code.has_result() => {
            let mid_rule =
                alternative.action.take().map(|code| ElementKind::MidRule { tag: String::new(), code }.into());
            alternative.elements.extend(mid_rule);
        }
        Some(_) => {
            return Err(editor.bad_actions(rule, "an action would run after the rest of the list, not before it"));
        }
    }
    alternative.elements.push(tail.into());
    Ok(alternative)
}
