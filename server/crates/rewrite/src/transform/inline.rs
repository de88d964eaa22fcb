//! Writing a rule's alternatives where the rule is used.

use gramlens_analysis::digraph;
use gramlens_grammar::TextEdit;
use gramlens_grammar::source::{NameId, RuleKind};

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
}

impl<'a> Replacement<'a> {
    pub fn by(alternatives_for: &'a dyn Fn(&Element) -> Option<Vec<Alternative>>) -> Self {
        Self { alternatives_for, keeps_original: false, prefers_groups: false }
    }

    pub fn apply(&self, editor: &mut Editor<'_>, rule: NameId) -> RewriteResult {
        let alternatives = self.in_alternatives(editor, rule, editor.alternatives(rule).to_vec())?;
        editor.set(rule, alternatives)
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
                longer.extend(editor.distribute(rule, &variant, at, &inner)?);
                longer.extend(self.keeps_original.then_some(variant));
            }
            variants = longer;
        }
        Ok(variants)
    }
}

/// Writes `rule` out in each of `users`, which is sorted and may have repeats.
pub fn into(editor: &mut Editor<'_>, rule: NameId, users: &[u32]) -> RewriteResult {
    let alternatives = editor.alternatives(rule).to_vec();
    let alternatives_for = |element: &Element| (element.name() == Some(rule)).then(|| alternatives.clone());
    let replacement = Replacement { prefers_groups: true, ..Replacement::by(&alternatives_for) };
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
    match editor.attempt(|editor| into(editor, rule, &users)) {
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
pub fn those_used_once(editor: &mut Editor<'_>) -> RewriteResult {
    let (users, mut order) = (editor.users(), Vec::new());
    digraph::for_each_component(&editor.uses(), |members| {
        order.extend((members.len() == 1).then_some(NameId(members[0])));
    });
    let mut is_entry = vec![false; users.len()];
    editor.entries().iter().for_each(|entry| is_entry[entry.index()] = true);
    for rule in order {
        let &[user] = &users[rule.index()] else { continue };
        let stays = is_entry[rule.index()] || editor.alternatives(rule).is_empty() || has_parameters(editor, rule);
        if stays || user == rule.0 || Some(NameId(user)) == editor.augmentation() {
            continue;
        }
        match editor.attempt(|editor| into(editor, rule, &[user])) {
            Err(error @ RewriteError::Actions(..)) => {
                editor.note(format!("`{}` is not inlined, because {error}", editor.text(rule)))
            }
            outcome => outcome?,
        }
    }
    Ok(())
}
