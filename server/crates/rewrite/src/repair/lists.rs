//! A right-recursive list that an optional separator follows.

use gramlens_grammar::Item;
use gramlens_grammar::source::NameId;

use crate::model::{Alternative, Element, ElementKind, Site, are_alike, without_repeats};
use crate::transform::inline::Replacement;
use crate::{Editor, RewriteResult};

/// `L → x | x , L` as `L → x | L , x`, and `L → ε | x L` as `L → ε | L x`.
pub fn turn_left(editor: &mut Editor<'_>, list: NameId) -> RewriteResult {
    if !editor.alternatives(list).iter().all(Alternative::is_bare) {
        return Err(editor.bad_actions(list, "they would run in the opposite order"));
    }
    let (steps, bases): (Vec<Alternative>, Vec<Alternative>) =
        editor.alternatives(list).iter().cloned().partition(|alternative| alternative.last_name() == Some(list));
    let mut separators: Vec<Alternative> = Vec::new();
    let mut alternatives = Vec::new();
    for alternative in editor.alternatives(list) {
        let Some((_, step)) = alternative.elements.split_last().filter(|_| alternative.last_name() == Some(list))
        else {
            alternatives.push(alternative.clone());
            continue;
        };
        let begins_with =
            |base: &&Alternative| step.get(..base.elements.len()).is_some_and(|start| are_alike(start, &base.elements));
        let base = bases.iter().filter(begins_with).max_by_key(|base| base.elements.len());
        let (item, separator) =
            step.split_at(base.ok_or_else(|| editor.unfit(list, "is not a simple list"))?.elements.len());
        separators.push(Alternative::of(separator.to_vec()));
        alternatives.push(Alternative { elements: [&[list.into()], separator, item].concat(), ..alternative.clone() });
    }
    // The language stays only if every element may come before every separator.
    if without_repeats(separators).len() * bases.len() != steps.len() {
        return Err(editor.unfit(list, "is not a simple list"));
    }
    editor.set(list, alternatives)
}

/// Moves what is after the dot to the end of the list that stands before it. The actions run as they did.
pub fn absorb_separator(editor: &mut Editor<'_>, trailing: Item) -> RewriteResult {
    let site = editor.written_site(trailing)?;
    let optional = editor.element_at(site).clone();
    let list = site.element.checked_sub(1).and_then(|before| editor.alternative_at(site).elements[before].name());
    let (Some(list), Some(endings)) = (list, editor.expansions(&optional)) else {
        return Err(editor.unfit(site.rule, "has no list before its optional separator"));
    };
    let list =
        editor.attempt(|editor| drop_all_endings(editor, list, &optional)).or_else(|_| copy_for(editor, site, list))?;
    let ending = Element { label: None, place: None, ..optional };
    let mut alternatives = editor.alternatives(list).to_vec();
    alternatives
        .iter_mut()
        .filter(|it| it.last_name() != Some(list))
        .for_each(|base| base.elements.push(ending.clone()));
    editor.set(list, alternatives)?;
    Replacement::by(&|element| (*element == ending).then(|| endings.clone())).apply(editor, list)
}

/// Fails unless the ending follows the list wherever that is used.
fn drop_all_endings(editor: &mut Editor<'_>, list: NameId, ending: &Element) -> RewriteResult<NameId> {
    let is_inner_use =
        |alternative: &Alternative| alternative.elements.iter().rev().skip(1).any(|element| element.uses(list));
    let error = editor.unfit(list, "is also used without the separator");
    if editor.alternatives(list).iter().any(is_inner_use) || editor.entries().contains(&list) {
        return Err(error);
    }
    for user in editor.users_of(list).into_iter().filter(|&user| user != list) {
        let alternatives: Option<_> =
            editor.alternatives(user).iter().map(|alternative| without_ending(alternative, list, ending)).collect();
        editor.set(user, alternatives.ok_or_else(|| error.clone())?)?;
    }
    Ok(list)
}

/// Gives this one use a list of its own, and drops its ending.
fn copy_for(editor: &mut Editor<'_>, site: Site, list: NameId) -> RewriteResult<NameId> {
    let copy = editor.fresh(list, "trailing")?;
    editor.type_like(copy, list);
    let mut alternatives = editor.alternatives(list).to_vec();
    let recursions = alternatives
        .iter_mut()
        .filter_map(|alternative| alternative.elements.last_mut())
        .filter(|last| last.name() == Some(list));
    recursions.for_each(|last| *last = last.replaced_by(ElementKind::Name(copy)));
    editor.set(copy, alternatives)?;
    let mut user = editor.alternative_at(site).clone();
    user.elements[site.element - 1] = user.elements[site.element - 1].replaced_by(ElementKind::Name(copy));
    let user = without_ending(&user, copy, editor.element_at(site));
    let user = user.ok_or_else(|| editor.bad_actions(site.rule, "an action asks whether the separator is there"))?;
    editor.replace_alternative(site.rule, site.alternative, vec![user]).map(|()| copy)
}

/// `None` if the list stands anywhere without that ending, or if an action asks for the ending.
fn without_ending(alternative: &Alternative, list: NameId, ending: &Element) -> Option<Alternative> {
    let mut alternative = alternative.clone();
    for at in (0..alternative.elements.len()).rev() {
        if alternative.elements[at].name() == Some(list) {
            let is_ended = alternative.elements.get(at + 1).is_some_and(|next| next.is_like(ending));
            if !is_ended || alternative.refers_to(at + 1) || alternative.is_sealed {
                return None;
            }
            alternative.remove_element(at + 1);
        } else if alternative.elements[at].uses(list) {
            return None;
        }
    }
    Some(alternative)
}
