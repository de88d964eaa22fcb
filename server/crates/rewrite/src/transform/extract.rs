//! A selection as a rule of its own.

use std::ops::Range;

use gramlens_grammar::Span;
use gramlens_grammar::source::{NameId, Target};

use crate::model::{Choice, Part, PartKind};
use crate::{Editor, RewriteResult};

/// Changes nothing unless the selection is several whole alternatives, or some neighbours within one.
pub fn extract(editor: &mut Editor<'_>, selection: Span) -> RewriteResult {
    let mut touched = editor.source.own_rules().filter(|rule| overlap(rule.span, selection));
    let (Some(written), None) = (touched.next(), touched.next()) else { return Ok(()) };
    if overlap(written.head, selection) {
        return Ok(());
    }
    let choices = editor.choices(written.name).to_vec();
    match (Extraction { editor, rule: written.name, selection }).among(choices)? {
        Some(choices) => editor.set(written.name, choices),
        None => Ok(()),
    }
}

fn overlap(one: Span, other: Span) -> bool {
    one.start < other.end && other.start < one.end
}

struct Extraction<'e, 's> {
    editor: &'e mut Editor<'s>,
    rule: NameId,
    selection: Span,
}

/// The range from the first to the last of the items that are marked.
fn marked<T>(items: &[T], is_marked: impl Fn(&T) -> bool) -> Option<Range<usize>> {
    Some(items.iter().position(&is_marked)?..items.iter().rposition(&is_marked)? + 1)
}

impl Extraction<'_, '_> {
    fn touches(&self, part: &Part) -> bool {
        part.spelling.is_some_and(|span| overlap(span, self.selection))
    }

    fn covers(&self, part: &Part) -> bool {
        part.spelling.is_some_and(|span| self.selection.contains(span))
    }

    fn among(&mut self, mut choices: Vec<Choice>) -> RewriteResult<Option<Vec<Choice>>> {
        let Some(range) = marked(&choices, |it| it.parts.iter().any(|part| self.touches(part))) else {
            return Ok(None);
        };
        let is_whole = choices[range.clone()].iter().flat_map(|it| &it.parts).all(|part| self.covers(part));
        let replacement = match &choices[range.clone()] {
            [only] if !is_whole || only.is_bare() => self.within(only)?,
            several if is_whole => Some(self.whole_choices(several)?),
            _ => None,
        };
        Ok(replacement.map(|replacement| {
            choices.splice(range, [replacement]);
            choices
        }))
    }

    fn whole_choices(&mut self, choices: &[Choice]) -> RewriteResult<Choice> {
        let editor = &mut *self.editor;
        if choices.iter().any(|it| !it.annotations.is_empty() || it.is_sealed && editor.source.style.actions.is_none())
        {
            return Err(editor.bad_actions(self.rule, "an action or a label works only in this rule"));
        }
        let fresh = editor.fresh(self.rule, "part")?;
        editor.type_like(fresh, self.rule);
        editor.set(fresh, choices.to_vec())?;
        Ok(Choice { home: choices[0].home, ..editor.pass_to(fresh, editor.has_value(fresh)) })
    }

    fn within(&mut self, choice: &Choice) -> RewriteResult<Option<Choice>> {
        let Some(range) = marked(&choice.parts, |part| self.touches(part)) else { return Ok(None) };
        match &choice.parts[range.clone()] {
            parts if parts.iter().all(|part| self.covers(part)) => self.neighbouring_parts(choice, range).map(Some),
            [outer] => Ok(self.among(outer.inner().to_vec())?.map(|inner| {
                let mut choice = choice.clone();
                choice.parts[range.start] = outer.with_inner(inner);
                choice
            })),
            _ => Ok(None),
        }
    }

    /// The new rule can hand on the value of one of its parts.
    fn neighbouring_parts(&mut self, choice: &Choice, range: Range<usize>) -> RewriteResult<Choice> {
        let (editor, rule) = (&mut *self.editor, self.rule);
        let is_inside = |number: i32| usize::try_from(number - 1).is_ok_and(|index| range.contains(&index));
        let has_locations =
            choice.values().any(|it| it.is_location && matches!(it.target, Target::Item(n) if is_inside(n)));
        let is_passed_on =
            |index: usize| index == 0 && editor.action_style().passes_first_value && !choice.sets_result();
        let wanted: Vec<usize> =
            range.clone().filter(|&index| choice.refers_to(index) || is_passed_on(index)).collect();
        let mut inner = Choice::of(choice.parts[range.clone()].iter().cloned());
        if choice.is_sealed || !inner.is_bare() || wanted.len() > 1 || has_locations && range.len() > 1 {
            return Err(editor.bad_actions(rule, "an action uses several of the selected symbols, or is among them"));
        }
        let fresh = editor.fresh(rule, "part")?;
        let mut part = Part::from(fresh);
        if let [index] = wanted[..] {
            let kept = &mut inner.parts[index - range.start];
            part.label = kept.label.take();
            if let Some(name) = kept.name() {
                editor.type_like(fresh, name);
            }
            if index > range.start || !editor.action_style().passes_first_value {
                editor.forward(&mut inner, index - range.start);
            }
        }
        let mut outer = choice.clone();
        let (first, shrinkage) = (range.start as i32 + 1, range.len() as i32 - 1);
        outer.renumber(|number| if number < first { number } else { first.max(number - shrinkage) });
        outer.parts.splice(range, [part]);
        editor.keep_level(choice, &mut outer);
        let choices = match &inner.parts[..] {
            [Part { kind: PartKind::Group(choices), label: None, .. }] if editor.source.style.repetition.is_some() => {
                choices.clone()
            }
            _ => vec![inner],
        };
        editor.set(fresh, choices)?;
        Ok(outer)
    }
}
