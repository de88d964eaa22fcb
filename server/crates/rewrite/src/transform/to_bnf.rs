//! Groups, options and repetitions as rules of their own. Lists recurse to the right, which suits every method.

use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use super::Batch;
use crate::model::{Alternative, Element, ElementKind};
use crate::{Editor, RewriteResult};

pub fn flatten(editor: &mut Editor<'_>, rules: &[NameId], batch: &mut Batch<'_>) -> RewriteResult {
    if editor.source.style.repetition.is_none() {
        return Ok(());
    }
    let mut known = FxHashMap::default();
    for &rule in rules {
        let mut added = FxHashMap::default();
        let is_done = batch.step(editor, &[rule], |editor| {
            let alternatives = editor.alternatives(rule).to_vec();
            let flat = Flattener { editor, rule, known: &known, added: &mut added }.alternatives(&alternatives)?;
            editor.set(rule, flat)
        })?;
        if is_done {
            known.extend(added);
        }
    }
    Ok(())
}

struct Flattener<'e, 's> {
    editor: &'e mut Editor<'s>,
    rule: NameId,
    /// By a construct's text, so that equal ones share their rules.
    known: &'e FxHashMap<&'s str, Vec<Element>>,
    /// The same for this rule, whose new rules are taken back if it fails.
    added: &'e mut FxHashMap<&'s str, Vec<Element>>,
}

impl Flattener<'_, '_> {
    fn alternatives(&mut self, alternatives: &[Alternative]) -> RewriteResult<Vec<Alternative>> {
        let mut flat = Vec::new();
        for alternative in alternatives {
            let is_named_by_code = alternative.values().next().is_some();
            let has_code =
                |element: &Element| !element.inner().is_empty() && (element.label.is_some() || is_named_by_code);
            if alternative
                .elements
                .iter()
                .any(|element| has_code(element) || !element.inner().iter().all(Alternative::is_bare))
            {
                return Err(self
                    .editor
                    .bad_actions(self.rule, "an action or a label depends on a group or a repetition"));
            }
            match &alternative.elements[..] {
                [only]
                    if alternative.is_bare()
                        && only.name().is_none()
                        && let Some(mut inner) = self.editor.expansions(only) =>
                {
                    inner.sort_by_key(|it| it.elements.is_empty());
                    flat.extend(
                        self.alternatives(&inner)?.into_iter().map(|it| alternative.with_elements(it.elements)),
                    );
                }
                elements => {
                    let elements: Vec<Vec<Element>> =
                        elements.iter().map(|element| self.element(element)).collect::<RewriteResult<_>>()?;
                    flat.push(Alternative { elements: elements.concat(), ..alternative.clone() });
                }
            }
        }
        Ok(flat)
    }

    fn element(&mut self, element: &Element) -> RewriteResult<Vec<Element>> {
        if element.inner().is_empty() {
            return Ok(vec![element.clone()]);
        }
        let text = element.spelling.map(|span| self.editor.source.slice(span));
        if let Some(known) = text.and_then(|text| self.known.get(text).or(self.added.get(text))).cloned() {
            self.editor.spend(known.len())?;
            return Ok(known);
        }
        let inner = self.alternatives(element.inner())?;
        let elements = match element.kind {
            ElementKind::Repeat { min, max, .. } => self.repetition(inner, min, max)?,
            _ => self.sequence(inner)?,
        };
        self.added.extend(text.map(|text| (text, elements.clone())));
        Ok(elements)
    }

    fn sequence(&mut self, mut alternatives: Vec<Alternative>) -> RewriteResult<Vec<Element>> {
        if alternatives.len() == 1 {
            Ok(alternatives.remove(0).elements)
        } else {
            Ok(vec![self.helper("group", |_| alternatives)?])
        }
    }

    fn helper(&mut self, word: &str, alternatives: impl FnOnce(NameId) -> Vec<Alternative>) -> RewriteResult<Element> {
        let helper = self.editor.fresh(self.rule, word)?;
        self.editor.set(helper, alternatives(helper))?;
        Ok(helper.into())
    }

    fn repetition(&mut self, mut body: Vec<Alternative>, min: u32, max: Option<u32>) -> RewriteResult<Vec<Element>> {
        let mut elements = Vec::new();
        if min > 0 {
            let once = self.sequence(body)?;
            self.editor.spend((once.len() + 1).saturating_mul(min as usize))?;
            elements.extend(once.iter().cycle().take(once.len() * min as usize).cloned());
            body = vec![Alternative::of(once)];
        }
        let followed_by = |more: Option<Element>| {
            let nonempty = body.iter().filter(|alternative| !alternative.elements.is_empty());
            let longer =
                nonempty.map(|alternative| Alternative::of(alternative.elements.iter().cloned().chain(more.clone())));
            longer.chain([Alternative::default()]).collect()
        };
        let mut rest = None;
        match max {
            None => rest = Some(self.helper("list", |list| followed_by(Some(list.into())))?),
            Some(max) => {
                for _ in min..max {
                    rest = Some(self.helper("opt", |_| followed_by(rest))?);
                }
            }
        }
        elements.extend(rest);
        Ok(elements)
    }
}
