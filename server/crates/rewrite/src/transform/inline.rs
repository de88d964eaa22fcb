//! Writing a rule's alternatives where the rule is used.

use gramlens_analysis::digraph;
use gramlens_grammar::TextEdit;
use gramlens_grammar::source::{NameId, RuleKind};
use rustc_hash::FxHashSet;

use super::Batch;
use crate::model::{Alternative, Element, as_elements, without_repeats};
use crate::{Editor, RewriteError, RewriteResult};

/// What to write in place of some elements.
pub struct Replacement<'a> {
    /// `None` for an element that stays.
    pub alternatives_for: &'a dyn Fn(&Element) -> Option<Vec<Alternative>>,
    /// The alternative also stays as it is.
    pub keeps_original: bool,
    /// Several replacements become a group, and not several alternatives, where the notation has groups.
    pub prefers_groups: bool,
    pub precedence: KeepPrecedence,
}

/// What an inlining may do to the precedence of the productions that it joins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeepPrecedence {
    /// Anything: the caller analyses the result.
    Unchecked,
    /// A production that had none may get one, as `e op e` does from its operator.
    MayGain,
    Exactly,
}

impl<'a> Replacement<'a> {
    pub fn by(alternatives_for: &'a dyn Fn(&Element) -> Option<Vec<Alternative>>) -> Self {
        Self { alternatives_for, keeps_original: false, prefers_groups: false, precedence: KeepPrecedence::Unchecked }
    }

    pub fn apply(&self, editor: &mut Editor<'_>, rule: NameId) -> RewriteResult {
        let alternatives = self.in_alternatives(editor, rule, editor.alternatives(rule).to_vec())?;
        editor.amend(rule, alternatives)
    }

    fn in_alternatives(
        &self,
        editor: &mut Editor<'_>,
        rule: NameId,
        alternatives: Vec<Alternative>,
    ) -> RewriteResult<Vec<Alternative>> {
        let mut all = Vec::new();
        for alternative in &alternatives {
            all.extend(self.in_alternative(editor, rule, alternative)?);
        }
        Ok(if all == alternatives { all } else { without_repeats(all) })
    }

    /// From the right, so that the positions still to come do not move.
    fn in_alternative(
        &self,
        editor: &mut Editor<'_>,
        rule: NameId,
        alternative: &Alternative,
    ) -> RewriteResult<Vec<Alternative>> {
        let mut variants = vec![alternative.clone()];
        for (at, element) in alternative.elements.iter().enumerate().rev() {
            let Some(inner) = (self.alternatives_for)(element) else {
                let nested = element.with_inner(self.in_alternatives(editor, rule, element.inner().to_vec())?);
                if nested != *element {
                    variants.iter_mut().for_each(|variant| variant.elements[at] = nested.clone());
                }
                continue;
            };
            let can_group =
                self.prefers_groups && editor.source.style.repetition.is_some() && alternative.elements.len() > 1;
            if element.label.is_some() && editor.source.style.actions.is_none() {
                return Err(editor.bad_actions(rule, "a label names a symbol that would be removed"));
            }
            let becomes_group = can_group && inner.len() > 1 && inner.iter().all(Alternative::is_bare);
            let inner = if becomes_group { vec![Alternative::of(as_elements(inner))] } else { inner };
            let mut longer = Vec::new();
            for variant in variants {
                let mut joined = editor.distribute(rule, &variant, at, &inner)?;
                for (inner, joined) in inner.iter().zip(&mut joined) {
                    self.join_precedence(editor, element.name().unwrap_or(rule), &variant, at, inner, joined)?;
                }
                longer.extend(joined);
                longer.extend(self.keeps_original.then_some(variant));
            }
            variants = longer;
        }
        Ok(variants)
    }

    /// `joined` is `outer` with `inner`, of the rule `used`, at `at`. It is reduced once where they were reduced in turn,
    /// and has one precedence for both.
    fn join_precedence(
        &self,
        editor: &Editor<'_>,
        used: NameId,
        outer: &Alternative,
        at: usize,
        inner: &Alternative,
        joined: &mut Alternative,
    ) -> RewriteResult {
        if self.precedence == KeepPrecedence::Unchecked {
            return Ok(());
        }
        let Some(token) = editor.precedence_token(inner) else { return Ok(()) };
        let level = |token: Option<NameId>| editor.source.name(token?).precedence;
        let ends_in_rule = |it: &Alternative| it.last_name().is_some_and(|name| !editor.is_token(name));
        let (own, is_last) = (editor.precedence_token(outer), at + 1 == outer.elements.len());
        // A mid-rule action is reduced where `inner` was, and can have no precedence.
        let has_mid_rule = joined.elements.len() >= outer.elements.len() + inner.elements.len();
        let why = if has_mid_rule {
            "has an alternative whose action would become a mid-rule action, which cannot have its precedence"
        } else if is_last && own.is_some() && level(own) != level(Some(token)) {
            "has an alternative with another precedence than the one that uses it, and a production can have only one"
        } else if is_last {
            if level(editor.precedence_token(joined)) != level(Some(token)) {
                joined.precedence_mark = Some(token);
            }
            return Ok(());
        } else if inner.precedence_mark.is_some() || ends_in_rule(inner) {
            "has an alternative whose precedence would be lost in the middle of another"
        } else if self.precedence == KeepPrecedence::Exactly
            && own.is_none()
            && ends_in_rule(outer)
            && editor.precedence_token(joined).is_some()
        {
            "would give a precedence to an alternative that has none"
        } else {
            return Ok(());
        };
        Err(editor.unfit(used, why))
    }
}

/// Writes `rule` out in each of `users`, which is sorted and may have repeats.
pub fn into(editor: &mut Editor<'_>, rule: NameId, users: &[u32]) -> RewriteResult {
    write_out(editor, rule, users, KeepPrecedence::Unchecked)
}

fn write_out(editor: &mut Editor<'_>, rule: NameId, users: &[u32], precedence: KeepPrecedence) -> RewriteResult {
    let alternatives = editor.alternatives(rule).to_vec();
    let alternatives_for = |element: &Element| (element.name() == Some(rule)).then(|| alternatives.clone());
    let replacement = Replacement { prefers_groups: true, precedence, ..Replacement::by(&alternatives_for) };
    users.chunk_by(|one, next| one == next).try_for_each(|user| replacement.apply(editor, NameId(user[0])))
}

fn has_parameters(editor: &Editor<'_>, rule: NameId) -> bool {
    editor.first_rule(rule).is_some_and(|written| !written.parameters.is_empty())
}

pub fn everywhere(editor: &mut Editor<'_>, rule: NameId) -> RewriteResult {
    let mut users = editor.users()[rule.index()].to_vec();
    // The augmentation keeps its form.
    users.retain(|&user| Some(NameId(user)) != editor.augmentation());
    if users.contains(&rule.0) {
        return Err(editor.unfit(rule, "uses itself, so inlining it would never end"));
    } else if has_parameters(editor, rule) {
        return Err(editor.unfit(rule, "has parameters"));
    }
    match editor.attempt(|editor| write_out(editor, rule, &users, KeepPrecedence::MayGain)) {
        Err(RewriteError::Actions(..)) if mark(editor, rule) => {
            editor
                .note(format!("`{}` is left for the generator to inline, which keeps its actions", editor.text(rule)));
            Ok(())
        }
        outcome => outcome,
    }
}

/// Asks the generator to inline the rule, if it can be asked.
pub fn mark(editor: &mut Editor<'_>, rule: NameId) -> bool {
    let written = editor.first_rule(rule).filter(|it| it.kind == RuleKind::Plain && it.joiner.is_none());
    let written = written.filter(|_| !editor.uses_itself(rule));
    let Some((written, mark)) = written.zip(editor.action_style().inline_mark) else { return false };
    editor.edits.push(TextEdit::insert(written.head.start as usize, mark));
    true
}

/// Inner rules first, so that each one's user is still the rule that was written.
pub(super) fn those_used_once(editor: &mut Editor<'_>, batch: &mut Batch<'_>) -> RewriteResult {
    let (users, mut order) = (editor.users(), Vec::new());
    digraph::for_each_component(&editor.uses(), |members| {
        order.extend((members.len() == 1).then_some(NameId(members[0])));
    });
    let mut is_entry = vec![false; users.len()];
    editor.entries().iter().for_each(|entry| is_entry[entry.index()] = true);
    for rule in order {
        let &[user] = &users[rule.index()] else { continue };
        let stays = is_entry[rule.index()] || editor.alternatives(rule).is_empty();
        if stays || user == rule.0 || Some(NameId(user)) == editor.augmentation() {
            continue;
        }
        batch.step(editor, &[rule], |editor| into_only_user(editor, rule, NameId(user)))?;
    }
    Ok(())
}

fn into_only_user(editor: &mut Editor<'_>, rule: NameId, user: NameId) -> RewriteResult {
    if has_parameters(editor, rule) {
        return Err(editor.unfit(rule, "has parameters"));
    }
    let rivals = rival_mid_rules(editor, user);
    write_out(editor, rule, &[user.0], KeepPrecedence::Exactly)?;
    if editor.alternatives(user).iter().any(|alternative| alternative.uses(rule)) {
        Err(editor.unfit(rule, "is an argument of another rule"))
    } else if rival_mid_rules(editor, user) > rivals {
        Err(editor.bad_actions(user, "copies of a mid-rule action would have a reduce/reduce conflict"))
    } else {
        Ok(())
    }
}

/// How many alternatives have their first mid-rule action after the same symbols as an earlier one.
fn rival_mid_rules(editor: &Editor<'_>, rule: NameId) -> usize {
    let prefixes = editor.alternatives(rule).iter().filter_map(|alternative| {
        let length = alternative.elements.iter().position(Element::is_mid_rule)?;
        Some(alternative.elements[..length].iter().map(Element::name).collect::<Vec<_>>())
    });
    let mut seen = FxHashSet::default();
    prefixes.map(|prefix| usize::from(!seen.insert(prefix))).sum()
}
