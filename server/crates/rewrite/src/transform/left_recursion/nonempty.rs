//! What can be empty, and the same without the empty string. That brings out recursion behind an empty prefix.

use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use crate::model::{Alternative, Element, ElementKind, size, without_repeats};
use crate::{Editor, RewriteResult};

#[derive(Default)]
pub struct Nullability {
    /// For a rule that can be empty, the new one that derives all else.
    nonempty: FxHashMap<NameId, NameId>,
    /// The keys of `nonempty`, from the first that was added.
    order: Vec<NameId>,
    /// Those of `nonempty` that have no alternatives yet.
    pending: Vec<NameId>,
    /// The new rules that can be empty, ascending.
    pub tails: Vec<NameId>,
}

impl Nullability {
    /// Forgets the rules of an attempt that was taken back.
    pub fn keep_up_with(&mut self, editor: &Editor<'_>) {
        let exists = |name: &NameId| name.index() < editor.definitions.len();
        while let Some(rule) = self.order.pop_if(|rule| !exists(&self.nonempty[rule])) {
            self.nonempty.remove(&rule);
        }
        self.tails.truncate(self.tails.partition_point(exists));
        self.pending.clear();
    }

    pub fn nonempty_rules(&self) -> Vec<NameId> {
        self.order.iter().map(|rule| self.nonempty[rule]).collect()
    }

    /// What cannot be taken apart counts as not empty. That may leave recursion unseen, and never changes the language.
    pub fn can_be_empty(&self, editor: &Editor<'_>, element: &Element) -> bool {
        let any = |alternatives: &[Alternative]| {
            alternatives.iter().any(|alternative| self.can_all_be_empty(editor, &alternative.elements))
        };
        match &element.kind {
            ElementKind::Name(name) if editor.is_fresh(*name) => self.tails.binary_search(name).is_ok(),
            ElementKind::Name(name) => {
                !editor.alternatives(*name).is_empty()
                    && editor.symbol(*name).is_some_and(|it| editor.facts.sets().is_nullable(it))
            }
            ElementKind::Group(alternatives) => any(alternatives),
            ElementKind::Repeat { body, min, .. } => *min == 0 || any(body),
            ElementKind::MidRule { .. } => true,
            ElementKind::Opaque(_) => false,
        }
    }

    pub fn can_all_be_empty(&self, editor: &Editor<'_>, elements: &[Element]) -> bool {
        elements.iter().all(|element| self.can_be_empty(editor, element))
    }

    /// The names that some alternatives can begin with.
    pub fn left_corners(&self, editor: &Editor<'_>, alternatives: &[Alternative]) -> Vec<NameId> {
        let mut names = Vec::new();
        for alternative in alternatives {
            for element in &alternative.elements {
                names.extend(element.name().into_iter().chain(self.left_corners(editor, element.inner())));
                if !self.can_be_empty(editor, element) {
                    break;
                }
            }
        }
        names
    }

    /// The rule that derives what `rule` does, but for the empty string. It gets its alternatives in
    /// [`Self::define_pending`].
    pub fn nonempty_rule(&mut self, editor: &mut Editor<'_>, rule: NameId) -> RewriteResult<NameId> {
        if let Some(&known) = self.nonempty.get(&rule) {
            return Ok(known);
        }
        let nonempty = editor.fresh_peer(rule, "nonempty", "")?;
        self.nonempty.insert(rule, nonempty);
        self.order.push(rule);
        self.pending.push(rule);
        Ok(nonempty)
    }

    pub fn define_pending(&mut self, editor: &mut Editor<'_>) -> RewriteResult {
        while let Some(rule) = self.pending.pop() {
            let alternatives = editor.alternatives(rule).to_vec();
            let nonempty = self.nonempty_alternatives(editor, rule, &alternatives)?;
            editor.set(self.nonempty[&rule], nonempty)?;
        }
        Ok(())
    }

    /// Alternatives that derive all that these do but the empty string, and that each begin with a symbol that is never
    /// empty.
    pub fn nonempty_alternatives(
        &mut self,
        editor: &mut Editor<'_>,
        rule: NameId,
        alternatives: &[Alternative],
    ) -> RewriteResult<Vec<Alternative>> {
        let mut nonempty = Vec::new();
        for alternative in alternatives {
            if !alternative.is_bare() {
                return Err(
                    editor.bad_actions(rule, "an action would have to be split between the empty case and the others")
                );
            }
            let length = alternative.size();
            for (at, element) in alternative.elements.iter().enumerate() {
                for start in self.nonempty_element(editor, rule, element)? {
                    editor.spend(start.size() + length)?;
                    let rest = alternative.elements[at + 1..].iter().cloned();
                    nonempty.push(alternative.with_elements(start.elements.into_iter().chain(rest)));
                }
                if !self.can_be_empty(editor, element) {
                    break;
                }
            }
        }
        Ok(without_repeats(nonempty))
    }

    fn nonempty_element(
        &mut self,
        editor: &mut Editor<'_>,
        rule: NameId,
        element: &Element,
    ) -> RewriteResult<Vec<Alternative>> {
        match &element.kind {
            ElementKind::Name(name) if self.can_be_empty(editor, element) => {
                Ok(vec![Alternative::of([self.nonempty_rule(editor, *name)?.into()])])
            }
            ElementKind::Group(alternatives) => self.nonempty_alternatives(editor, rule, alternatives),
            ElementKind::Repeat { max: Some(0), .. } => Ok(Vec::new()),
            ElementKind::Repeat { body, min, max } => {
                let may_skip = body.iter().any(|alternative| self.can_all_be_empty(editor, &alternative.elements));
                let (min, max) = (if may_skip { 0 } else { min.saturating_sub(1) }, max.map(|max| max - 1));
                let mut starts = self.nonempty_alternatives(editor, rule, body)?;
                editor.spend(starts.len() * size(body))?;
                if max != Some(0) {
                    let rest = element.replaced_by(ElementKind::Repeat { body: body.clone(), min, max });
                    starts.iter_mut().for_each(|start| start.elements.push(rest.clone()));
                }
                Ok(starts)
            }
            _ => Ok(vec![Alternative::of([element.clone()])]),
        }
    }
}
