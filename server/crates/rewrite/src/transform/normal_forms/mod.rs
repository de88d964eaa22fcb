//! The normal forms of a course, which are made of plain productions with no actions.
//!
//! A start symbol keeps its name. Where a textbook adds a new one above it, the new rule goes below it instead.

mod chomsky;
mod epsilon;
mod greibach;

use gramlens_grammar::source::NameId;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::chomsky::chomsky;
pub(super) use self::greibach::greibach;
use super::{Batch, to_bnf, useless};
use crate::model::{Alternative, without_repeats};
use crate::{Editor, RewriteResult};

/// Free letters for the new rules of a grammar with one-letter names.
const LETTERS: &str = "XYZUVWPQRCDGHJKLMN";

pub(super) fn without_epsilon(editor: &mut Editor<'_>) -> RewriteResult {
    prepare(editor)?;
    epsilon::remove(editor)
}

pub(super) fn without_units(editor: &mut Editor<'_>) -> RewriteResult {
    prepare(editor)?;
    remove_units(editor)
}

fn names(alternative: &Alternative) -> Vec<NameId> {
    alternative.elements.iter().filter_map(|element| element.name()).collect()
}

/// All but a written augmentation, which stays as it is.
fn rules(editor: &Editor<'_>) -> Vec<NameId> {
    let augmentation = editor.augmentation();
    editor.rules().into_iter().filter(|&rule| Some(rule) != augmentation).collect()
}

/// The rules whose languages must stay, with the empty string.
fn starts(editor: &Editor<'_>) -> Vec<NameId> {
    let mut starts: Vec<NameId> = match editor.augmentation() {
        Some(augmentation) => editor.alternatives(augmentation).iter().flat_map(names).collect(),
        None => editor.facts.grammar.starts().iter().filter_map(|&start| editor.origins.name_of(start)).collect(),
    };
    starts.retain(|&start| !editor.is_token(start));
    starts
}

/// Sets a rule, as one step of the working.
fn step(
    editor: &mut Editor<'_>,
    rule: NameId,
    action: &str,
    change: impl FnOnce(&mut Editor<'_>, Vec<Alternative>) -> RewriteResult<Vec<Alternative>>,
) -> RewriteResult {
    let before = editor.before_step(rule);
    let alternatives = change(editor, editor.alternatives(rule).to_vec())?;
    editor.amend(rule, alternatives)?;
    editor.record(before, action, |_| Vec::new());
    Ok(())
}

fn prepare(editor: &mut Editor<'_>) -> RewriteResult {
    to_bnf::flatten(editor, &editor.rules(), &mut Batch::of_one_rule())?;
    for rule in editor.rules() {
        for alternative in editor.alternatives(rule) {
            let is_own = |name: NameId| editor.is_token(name) || !editor.alternatives(name).is_empty();
            if !alternative.is_bare() {
                return Err(editor.bad_actions(rule, "this rewrite copies and splits productions"));
            } else if !alternative.elements.iter().all(|element| element.name().is_some_and(is_own)) {
                return Err(editor.unfit(rule, "holds a predicate, a rule with arguments, or a rule of another file"));
            }
        }
    }
    Ok(())
}

/// Removes the rules that are left with no alternative, and the alternatives that need them.
fn forget_emptied(editor: &mut Editor<'_>, rules: Vec<NameId>) -> RewriteResult {
    let before: Vec<_> = editor.rules().into_iter().map(|rule| editor.before_step(rule)).collect();
    useless::forget(editor, rules.into_iter().filter(|&rule| editor.alternatives(rule).is_empty()).collect())?;
    before.into_iter().for_each(|it| editor.record(it, "Drop what uses a removed rule", |_| Vec::new()));
    Ok(())
}

/// Those that derive nothing, and then those that no start symbol leads to.
fn remove_useless(editor: &mut Editor<'_>) -> RewriteResult {
    let (all, productive) = (rules(editor), deriving(editor, true));
    for &rule in all.iter().filter(|rule| !productive.contains(rule)) {
        step(editor, rule, "Remove a rule that derives no sentence", |_, _| Ok(Vec::new()))?;
    }
    forget_emptied(editor, all)?;
    let is_reached = editor.reachable(&editor.entries());
    for rule in rules(editor).into_iter().filter(|rule| !is_reached[rule.index()]) {
        step(editor, rule, "Remove a rule that cannot be reached", |_, _| Ok(Vec::new()))?;
    }
    Ok(())
}

/// The rules that derive the empty string or, `with_tokens`, any sentence.
fn deriving(editor: &Editor<'_>, with_tokens: bool) -> FxHashSet<NameId> {
    let (users, mut found, mut pending) = (editor.users(), FxHashSet::default(), editor.rules());
    while let Some(rule) = pending.pop() {
        let derives = |name: NameId| found.contains(&name) || with_tokens && editor.is_token(name);
        if !found.contains(&rule) && editor.alternatives(rule).iter().any(|it| names(it).into_iter().all(derives)) {
            found.insert(rule);
            pending.extend(users[rule.index()].iter().map(|&user| NameId(user)));
        }
    }
    found
}

/// `A → B` gives way to the other productions of each rule that `A` derives by such steps.
fn remove_units(editor: &mut Editor<'_>) -> RewriteResult {
    let all = rules(editor);
    let old: FxHashMap<NameId, Vec<Alternative>> =
        all.iter().map(|&rule| (rule, editor.alternatives(rule).to_vec())).collect();
    for &rule in &all {
        let (mut seen, mut kept) = (FxHashSet::from_iter([rule]), Vec::new());
        let mut pending: Vec<(&Alternative, &Alternative)> = old[&rule].iter().rev().map(|it| (it, it)).collect();
        // Each with the rule's own alternative in whose place it comes.
        while let Some((alternative, own)) = pending.pop() {
            editor.spend(usize::from(!std::ptr::eq(alternative, own)))?;
            match names(alternative)[..] {
                [only] if seen.contains(&only) => {}
                [only] if let Some(inner) = old.get(&only) => {
                    seen.insert(only);
                    pending.extend(inner.iter().rev().map(|it| (it, own)));
                }
                _ => kept.push(Alternative { origin: own.origin, ..alternative.clone() }),
            }
        }
        step(editor, rule, "Replace each unit production A → B by the productions of B", |_, _| {
            Ok(without_repeats(kept))
        })?;
    }
    forget_emptied(editor, all)
}

/// Moves the alternatives of a start symbol that some rule uses to a new rule, which those use instead.
fn isolate(editor: &mut Editor<'_>, start: NameId) -> RewriteResult {
    let users: Vec<NameId> =
        rules(editor).into_iter().filter(|&rule| editor.alternatives(rule).iter().any(|it| it.uses(start))).collect();
    if users.is_empty() {
        return Ok(());
    }
    let before = editor.before_step(start);
    let inner = editor.fresh(start, "inner")?;
    for user in users {
        let mut alternatives = editor.alternatives(user).to_vec();
        let uses = alternatives.iter_mut().flat_map(|it| &mut it.elements).filter(|it| it.name() == Some(start));
        uses.for_each(|element| *element = inner.into());
        editor.set(user, alternatives)?;
    }
    editor.set(inner, editor.alternatives(start).to_vec())?;
    editor.set(start, vec![Alternative::of([inner.into()])])?;
    editor.record(before, "Take the start symbol off all right sides", |_| Vec::new());
    Ok(())
}

/// Gives a rule of its own to each token that `is_misplaced` picks by its position and the length of its alternative.
fn wrap_tokens(editor: &mut Editor<'_>, is_misplaced: impl Fn(usize, usize) -> bool) -> RewriteResult {
    let (all, starts) = (rules(editor), starts(editor));
    let wrapped = |&rule: &NameId| match editor.alternatives(rule) {
        [only] if only.elements.len() == 1 && !starts.contains(&rule) => Some((only.first_name()?, rule)),
        _ => None,
    };
    let mut wrappers: FxHashMap<NameId, NameId> = all.iter().rev().filter_map(wrapped).collect();
    for rule in all {
        step(editor, rule, "Replace a terminal by a rule that derives only it", |editor, mut alternatives| {
            for alternative in &mut alternatives {
                let length = alternative.elements.len();
                for (_, element) in
                    alternative.elements.iter_mut().enumerate().filter(|(at, _)| is_misplaced(*at, length))
                {
                    let Some(token) = element.name().filter(|&name| editor.is_token(name)) else { continue };
                    let wrapper = match wrappers.get(&token) {
                        Some(&known) => known,
                        None => {
                            let word: String = editor.text(token).chars().filter(char::is_ascii_alphanumeric).collect();
                            let initial =
                                word.chars().take(1).filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_uppercase());
                            let letters: String = initial.chain(LETTERS.chars()).collect();
                            let fresh = editor.fresh_peer(
                                rule,
                                &if word.is_empty() { "token".to_owned() } else { word.to_lowercase() },
                                &letters,
                            )?;
                            editor.set(fresh, vec![Alternative::of([element.clone()])])?;
                            *wrappers.entry(token).or_insert(fresh)
                        }
                    };
                    *element = wrapper.into();
                }
            }
            Ok(alternatives)
        })?;
    }
    Ok(())
}
