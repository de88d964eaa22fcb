//! A selection as a rule of its own.

use std::ops::Range;

use gramlens_grammar::Span;
use gramlens_grammar::source::{NameId, Target};

use crate::model::{Alternative, Element, ElementKind};
use crate::{Editor, RewriteResult};

/// Changes nothing unless the selection is several whole alternatives, or some neighbours within one.
pub fn extract(editor: &mut Editor<'_>, selection: Span) -> RewriteResult {
    let mut touched = editor.source.own_rules().filter(|rule| overlap(rule.span, selection));
    let (Some(written), None) = (touched.next(), touched.next()) else { return Ok(()) };
    if overlap(written.head, selection) {
        return Ok(());
    }
    let alternatives = editor.alternatives(written.name).to_vec();
    match (Extraction { editor, rule: written.name, selection }).among(alternatives)? {
        Some(alternatives) => editor.set(written.name, alternatives),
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
    fn touches(&self, element: &Element) -> bool {
        element.spelling.is_some_and(|span| overlap(span, self.selection))
    }

    fn covers(&self, element: &Element) -> bool {
        element.spelling.is_some_and(|span| self.selection.contains(span))
    }

    fn among(&mut self, mut alternatives: Vec<Alternative>) -> RewriteResult<Option<Vec<Alternative>>> {
        let Some(range) = marked(&alternatives, |it| it.elements.iter().any(|element| self.touches(element))) else {
            return Ok(None);
        };
        let is_whole =
            alternatives[range.clone()].iter().flat_map(|it| &it.elements).all(|element| self.covers(element));
        let replacement = match &alternatives[range.clone()] {
            [only] if !is_whole || only.is_bare() => self.within(only)?,
            several if is_whole => Some(self.whole_alternatives(several)?),
            _ => None,
        };
        Ok(replacement.map(|replacement| {
            alternatives.splice(range, [replacement]);
            alternatives
        }))
    }

    fn whole_alternatives(&mut self, alternatives: &[Alternative]) -> RewriteResult<Alternative> {
        let editor = &mut *self.editor;
        if alternatives
            .iter()
            .any(|it| !it.annotations.is_empty() || it.is_sealed && editor.source.style.actions.is_none())
        {
            return Err(editor.bad_actions(self.rule, "an action or a label works only in this rule"));
        }
        let fresh = editor.fresh(self.rule, "part")?;
        editor.type_like(fresh, self.rule);
        editor.set(fresh, alternatives.to_vec())?;
        Ok(Alternative { origin: alternatives[0].origin, ..editor.pass_to(fresh, editor.has_value(fresh)) })
    }

    fn within(&mut self, alternative: &Alternative) -> RewriteResult<Option<Alternative>> {
        let Some(range) = marked(&alternative.elements, |element| self.touches(element)) else { return Ok(None) };
        match &alternative.elements[range.clone()] {
            elements if elements.iter().all(|element| self.covers(element)) => {
                self.neighbouring_elements(alternative, range).map(Some)
            }
            [outer] => Ok(self.among(outer.inner().to_vec())?.map(|inner| {
                let mut alternative = alternative.clone();
                alternative.elements[range.start] = outer.with_inner(inner);
                alternative
            })),
            _ => Ok(None),
        }
    }

    /// The new rule can forward the value of one of its elements.
    fn neighbouring_elements(&mut self, alternative: &Alternative, range: Range<usize>) -> RewriteResult<Alternative> {
        let (editor, rule) = (&mut *self.editor, self.rule);
        let is_inside = |number: i32| usize::try_from(number - 1).is_ok_and(|index| range.contains(&index));
        let has_locations =
            alternative.values().any(|it| it.is_location && matches!(it.target, Target::Item(n) if is_inside(n)));
        let is_passed_on =
            |index: usize| index == 0 && editor.action_style().passes_first_value && !alternative.sets_result();
        let wanted: Vec<usize> =
            range.clone().filter(|&index| alternative.refers_to(index) || is_passed_on(index)).collect();
        let mut inner = Alternative::of(alternative.elements[range.clone()].iter().cloned());
        if alternative.is_sealed || !inner.is_bare() || wanted.len() > 1 || has_locations && range.len() > 1 {
            return Err(editor.bad_actions(rule, "an action uses several of the selected symbols, or is among them"));
        }
        let fresh = editor.fresh(rule, "part")?;
        let mut element = Element::from(fresh);
        if let [index] = wanted[..] {
            let kept = &mut inner.elements[index - range.start];
            element.label = kept.label.take();
            if let Some(name) = kept.name() {
                editor.type_like(fresh, name);
            }
            if index > range.start || !editor.action_style().passes_first_value {
                editor.forward(&mut inner, index - range.start);
            }
        }
        let mut outer = alternative.clone();
        let (first, shrinkage) = (range.start as i32 + 1, range.len() as i32 - 1);
        outer.renumber(|number| if number < first { number } else { first.max(number - shrinkage) });
        outer.elements.splice(range, [element]);
        editor.keep_precedence(alternative, &mut outer);
        let alternatives = match &inner.elements[..] {
            [Element { kind: ElementKind::Group(alternatives), label: None, .. }]
                if editor.source.style.repetition.is_some() =>
            {
                alternatives.clone()
            }
            _ => vec![inner],
        };
        editor.set(fresh, alternatives)?;
        Ok(outer)
    }
}
