//! `A → A α | β` as `A → β A'` and `A' → α A' | ε`, or as `A → β { α }`.

use gramlens_grammar::source::{NameId, Target};

use super::nonempty::Emptiness;
use crate::model::{Choice, Part, PartKind, as_parts, without_repeats};
use crate::{Editor, RewriteResult};

/// The choices that the rule has then; none if it has no `β`.
pub fn remove(
    editor: &mut Editor<'_>,
    emptiness: &mut Emptiness,
    rule: NameId,
    choices: Vec<Choice>,
) -> RewriteResult<Vec<Choice>> {
    let home = choices.first().and_then(|first| first.home);
    let (recursive, bases): (Vec<Choice>, Vec<Choice>) =
        choices.into_iter().partition(|it| it.first_name() == Some(rule));
    let mut steps = Vec::new();
    for choice in recursive {
        let step = step(editor, rule, choice)?;
        if emptiness.can_all_be_empty(editor, &step.parts) {
            steps.extend(emptiness.filled_choices(editor, rule, &[step])?);
        } else {
            steps.push(step);
        }
    }
    if steps.is_empty() || bases.is_empty() {
        return Ok(bases);
    }
    let steps = without_repeats(steps);
    if editor.source.style.repetition.is_some() && bases.iter().chain(&steps).all(Choice::is_bare) {
        let parts = as_parts(bases).into_iter().chain([Part::repeat(steps, 0, None)]);
        return Ok(vec![Choice { home, ..Choice::of(parts) }]);
    }
    let tail = editor.fresh(rule, "tail")?;
    emptiness.tails.push(tail);
    let before_tail = |choice| before(editor, rule, choice, tail);
    let steps: Vec<Choice> =
        steps.into_iter().map(before_tail).chain([Ok(Choice::default())]).collect::<RewriteResult<_>>()?;
    let bases = bases.into_iter().map(before_tail).collect();
    editor.set(tail, steps)?;
    bases
}

/// The `α` of `A α`.
fn step(editor: &Editor<'_>, rule: NameId, mut choice: Choice) -> RewriteResult<Choice> {
    if choice.refers_to(0) || editor.makes_value(&choice) {
        return Err(
            editor.bad_actions(rule, "an action builds on the value to its left, which the new rule does not have")
        );
    }
    if choice.values().any(|value| matches!(value.target, Target::Item(..=0))) {
        return Err(editor.bad_actions(rule, "an action reads the symbol before the rule"));
    }
    choice.remove_part(0);
    Ok(choice)
}

/// The choice and then the tail. Its action still runs before those of the tail.
fn before(editor: &Editor<'_>, rule: NameId, mut choice: Choice, tail: NameId) -> RewriteResult<Choice> {
    let style = editor.action_style();
    if choice.is_indivisible() {
        return Err(editor.bad_actions(rule, "an action or a label depends on the whole alternative"));
    }
    match choice.working_action() {
        None => {}
        Some(code) if style.passes_first_value && code.pure_value(false).is_some() => {}
        Some(code) if style.has_mid_rule_actions && !code.has_result() => {
            let mid_rule = choice.action.take().map(|code| PartKind::MidRule { tag: String::new(), code }.into());
            choice.parts.extend(mid_rule);
        }
        Some(_) => {
            return Err(editor.bad_actions(rule, "an action would run after the rest of the list, not before it"));
        }
    }
    choice.parts.push(tail.into());
    Ok(choice)
}
