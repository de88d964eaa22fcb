//! A right-recursive list that an optional separator follows.

use gramlens_grammar::Item;
use gramlens_grammar::source::NameId;

use crate::model::{Choice, Part, PartKind, Site, are_alike, without_repeats};
use crate::transform::inline::Replacement;
use crate::{Editor, RewriteResult};

/// `L → x | x , L` as `L → x | L , x`, and `L → ε | x L` as `L → ε | L x`.
pub fn turn_left(editor: &mut Editor<'_>, list: NameId) -> RewriteResult {
    if !editor.choices(list).iter().all(Choice::is_bare) {
        return Err(editor.bad_actions(list, "they would run in the opposite order"));
    }
    let (steps, bases): (Vec<Choice>, Vec<Choice>) =
        editor.choices(list).iter().cloned().partition(|choice| choice.last_name() == Some(list));
    let mut separators: Vec<Choice> = Vec::new();
    let mut choices = Vec::new();
    for choice in editor.choices(list) {
        let Some((_, step)) = choice.parts.split_last().filter(|_| choice.last_name() == Some(list)) else {
            choices.push(choice.clone());
            continue;
        };
        let begins_with =
            |base: &&Choice| step.get(..base.parts.len()).is_some_and(|start| are_alike(start, &base.parts));
        let base = bases.iter().filter(begins_with).max_by_key(|base| base.parts.len());
        let (element, separator) =
            step.split_at(base.ok_or_else(|| editor.unfit(list, "is not a simple list"))?.parts.len());
        separators.push(Choice::of(separator.to_vec()));
        choices.push(Choice { parts: [&[list.into()], separator, element].concat(), ..choice.clone() });
    }
    // The language stays only if every element may come before every separator.
    if without_repeats(separators).len() * bases.len() != steps.len() {
        return Err(editor.unfit(list, "is not a simple list"));
    }
    editor.set(list, choices)
}

/// Moves what is after the dot to the end of the list that stands before it. The actions run as they did.
pub fn absorb_separator(editor: &mut Editor<'_>, trailing: Item) -> RewriteResult {
    let site = editor.written_site(trailing)?;
    let optional = editor.part_at(site).clone();
    let list = site.part.checked_sub(1).and_then(|before| editor.choice_at(site).parts[before].name());
    let (Some(list), Some(endings)) = (list, editor.meanings(&optional)) else {
        return Err(editor.unfit(site.rule, "has no list before its optional separator"));
    };
    let list =
        editor.attempt(|editor| drop_all_endings(editor, list, &optional)).or_else(|_| copy_for(editor, site, list))?;
    let ending = Part { label: None, place: None, ..optional };
    let mut choices = editor.choices(list).to_vec();
    choices.iter_mut().filter(|it| it.last_name() != Some(list)).for_each(|base| base.parts.push(ending.clone()));
    editor.set(list, choices)?;
    Replacement::by(&|part| (*part == ending).then(|| endings.clone())).apply(editor, list)
}

/// Fails unless the ending follows the list wherever that is used.
fn drop_all_endings(editor: &mut Editor<'_>, list: NameId, ending: &Part) -> RewriteResult<NameId> {
    let is_inner_use = |choice: &Choice| choice.parts.iter().rev().skip(1).any(|part| part.uses(list));
    let error = editor.unfit(list, "is also used without the separator");
    if editor.choices(list).iter().any(is_inner_use) || editor.entries().contains(&list) {
        return Err(error);
    }
    for user in editor.users_of(list).into_iter().filter(|&user| user != list) {
        let choices: Option<_> =
            editor.choices(user).iter().map(|choice| without_ending(choice, list, ending)).collect();
        editor.set(user, choices.ok_or_else(|| error.clone())?)?;
    }
    Ok(list)
}

/// Gives this one use a list of its own, and drops its ending.
fn copy_for(editor: &mut Editor<'_>, site: Site, list: NameId) -> RewriteResult<NameId> {
    let copy = editor.fresh(list, "trailing")?;
    editor.type_like(copy, list);
    let mut choices = editor.choices(list).to_vec();
    let recursions =
        choices.iter_mut().filter_map(|choice| choice.parts.last_mut()).filter(|last| last.name() == Some(list));
    recursions.for_each(|last| *last = last.replaced_by(PartKind::Name(copy)));
    editor.set(copy, choices)?;
    let mut user = editor.choice_at(site).clone();
    user.parts[site.part - 1] = user.parts[site.part - 1].replaced_by(PartKind::Name(copy));
    let user = without_ending(&user, copy, editor.part_at(site));
    let user = user.ok_or_else(|| editor.bad_actions(site.rule, "an action asks whether the separator is there"))?;
    editor.replace_choice(site.rule, site.choice, vec![user]).map(|()| copy)
}

/// `None` if the list stands anywhere without that ending, or if an action asks for the ending.
fn without_ending(choice: &Choice, list: NameId, ending: &Part) -> Option<Choice> {
    let mut choice = choice.clone();
    for at in (0..choice.parts.len()).rev() {
        if choice.parts[at].name() == Some(list) {
            let is_ended = choice.parts.get(at + 1).is_some_and(|next| next.is_like(ending));
            if !is_ended || choice.refers_to(at + 1) || choice.is_sealed {
                return None;
            }
            choice.remove_part(at + 1);
        } else if choice.parts[at].uses(list) {
            return None;
        }
    }
    Some(choice)
}
