//! Removing ε-productions. Only a start symbol keeps one, and then stands on no right side.

use gramlens_grammar::source::NameId;
use rustc_hash::FxHashSet;

use super::{LETTERS, deriving, forget_emptied, isolate, names, rules, starts};
use crate::model::{Alternative, Element, without_repeats};
use crate::{Editor, RewriteResult};

/// An alternative with more nullable symbols is split first, since each of them doubles it.
const MOST_NULLABLE: usize = 8;

pub(super) fn remove(editor: &mut Editor<'_>) -> RewriteResult {
    let (starts, nullable) = (starts(editor), deriving(editor, false));
    for &start in starts.iter().filter(|start| nullable.contains(start)) {
        isolate(editor, start)?;
    }
    split_long(editor)?;
    let (all, nullable) = (rules(editor), deriving(editor, false));
    for &rule in &all {
        let (before, old) = (editor.before_step(rule), editor.alternatives(rule).to_vec());
        let mut alternatives = Vec::new();
        for alternative in &old {
            alternatives.extend(variants(editor, alternative, &nullable)?);
        }
        let was_written = |it: &Alternative| old.iter().any(|written| written.is_like(it));
        alternatives.retain(|it| {
            if it.elements.is_empty() { starts.contains(&rule) } else { names(it) != [rule] || was_written(it) }
        });
        alternatives.sort_by_key(|it| it.elements.is_empty() && !was_written(it));
        editor.amend(rule, without_repeats(alternatives))?;
        editor.record(before, "Add each production without its nullable symbols, and drop ε", |editor| {
            let mut used: Vec<NameId> = old.iter().flat_map(names).filter(|name| nullable.contains(name)).collect();
            used.sort_unstable();
            used.dedup();
            used.into_iter().map(|name| format!("{} is nullable", editor.text(name))).collect()
        });
    }
    // A rule that derived only the empty string derives nothing now.
    let productive = deriving(editor, true);
    for &rule in all.iter().filter(|rule| nullable.contains(rule) && !productive.contains(rule)) {
        editor.set(rule, Vec::new())?;
    }
    forget_emptied(editor, all)
}

fn is_nullable(element: &Element, nullable: &FxHashSet<NameId>) -> bool {
    element.name().is_some_and(|name| nullable.contains(&name))
}

/// The alternative itself, and then with each choice of its nullable symbols left out.
fn variants(
    editor: &mut Editor<'_>,
    alternative: &Alternative,
    nullable: &FxHashSet<NameId>,
) -> RewriteResult<Vec<Alternative>> {
    let mut variants = vec![alternative.clone()];
    for (at, _) in alternative.elements.iter().enumerate().rev().filter(|(_, it)| is_nullable(it, nullable)) {
        editor.spend(variants.len() * alternative.size())?;
        let mut shorter = variants.clone();
        shorter.iter_mut().for_each(|variant| variant.remove_element(at));
        variants.append(&mut shorter);
    }
    Ok(variants)
}

fn split_long(editor: &mut Editor<'_>) -> RewriteResult {
    let (nullable, mut pending) = (deriving(editor, false), rules(editor));
    while let Some(rule) = pending.pop() {
        super::step(editor, rule, "Split a production with many nullable symbols", |editor, mut alternatives| {
            for alternative in &mut alternatives {
                let mut places =
                    (0..alternative.elements.len()).filter(|&at| is_nullable(&alternative.elements[at], &nullable));
                let (Some(cut), Some(_)) = (places.nth(MOST_NULLABLE / 2), places.nth(MOST_NULLABLE / 2 - 1)) else {
                    continue;
                };
                let rest = editor.fresh_peer(rule, "rest", LETTERS)?;
                editor.set(rest, vec![Alternative::of(alternative.elements.split_off(cut))])?;
                alternative.elements.push(rest.into());
                pending.push(rest);
            }
            Ok(alternatives)
        })?;
    }
    Ok(())
}
