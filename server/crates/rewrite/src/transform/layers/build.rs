//! Writing the rules of the layers.
//!
//! A prefix form that binds more loosely than an infix operator can still be its right operand, as in `a + let x in b`.
//! To keep such sentences, each tighter layer has an *open* twin, whose right end is that prefix form.

use gramlens_grammar::Associativity;
use gramlens_grammar::source::NameId;

use super::{Form, Layer};
use crate::model::{Alternative, Element, ElementKind};
use crate::{Editor, RewriteResult};

/// Free letters for the layers of a one-letter rule, as textbooks name them.
const LETTERS: &str = "TFPQRUVW";

pub(super) struct Builder<'e, 's> {
    editor: &'e mut Editor<'s>,
    rule: NameId,
    /// For each layer, and then for the primaries.
    closed: Vec<NameId>,
    /// The index of the layer of loose prefix forms.
    loose: Option<usize>,
    /// The twins of the layers after the loose one that have a right operand, and then the loose forms themselves.
    open: Vec<NameId>,
    has_value: bool,
}

impl<'e, 's> Builder<'e, 's> {
    pub(super) fn new(
        editor: &'e mut Editor<'s>,
        rule: NameId,
        layers: &[Layer],
        loose: Option<usize>,
    ) -> RewriteResult<Self> {
        let has_value = editor.has_value(rule);
        let mut fresh =
            |word: &str, letters| editor.fresh_peer(rule, word, letters).inspect(|&it| editor.type_like(it, rule));
        let words = layers[1..].iter().map(|layer| layer.class.word()).chain(["primary"]);
        let closed =
            [Ok(rule)].into_iter().chain(words.map(|word| fresh(word, LETTERS))).collect::<RewriteResult<_>>()?;
        let twins = loose.map_or(0, |loose| layers[loose..].iter().filter(|layer| layer.form != Form::Postfix).count());
        let open = (0..twins).map(|_| fresh("open", "")).collect::<RewriteResult<_>>()?;
        Ok(Self { editor, rule, closed, loose, open, has_value })
    }

    fn pass_to(&self, rule: NameId) -> Alternative {
        self.editor.pass_to(rule, self.has_value)
    }

    /// The open twin of a layer after the loose one.
    fn twin(&self, layer: usize) -> Option<NameId> {
        self.open.get(layer.checked_sub(self.loose? + 1)?).or(self.open.last()).copied()
    }

    fn with_operands(&self, alternatives: &[Alternative], left: NameId, right: NameId) -> Vec<Alternative> {
        let put = |element: Option<&mut Element>, name| {
            if let Some(operand) = element.filter(|element| element.name() == Some(self.rule)) {
                *operand = operand.replaced_by(ElementKind::Name(name));
            }
        };
        let mut alternatives = alternatives.to_vec();
        for alternative in &mut alternatives {
            put(alternative.elements.first_mut(), left);
            put(alternative.elements.last_mut(), right);
        }
        alternatives
    }

    pub(super) fn build(self, layers: Vec<Layer>, primaries: Vec<Alternative>) -> RewriteResult {
        for (at, layer) in layers.iter().enumerate() {
            let follows_tight_prefix = at > 0 && layers[at - 1].form == Form::Prefix && self.loose != Some(at - 1);
            let (left, right) = match layer.form {
                Form::Infix if follows_tight_prefix => (at + 1, at - 1),
                Form::Infix if layer.associativity == Associativity::Right => (at + 1, at),
                Form::Infix if layer.associativity == Associativity::NonAssociative => (at + 1, at + 1),
                Form::Infix => (at, at + 1),
                Form::Prefix | Form::Postfix => (at, at),
            };
            let mut alternatives = self.with_operands(&layer.alternatives, self.closed[left], self.closed[right]);
            if self.loose == Some(at)
                && let (Some(&loose_forms), Some(twin)) = (self.open.last(), self.twin(at + 1))
            {
                let own = std::mem::replace(&mut alternatives, vec![self.pass_to(twin)]);
                self.editor.set(loose_forms, own)?;
            } else if layer.form != Form::Postfix
                && let (Some(twin), Some(next)) = (self.twin(at), self.twin(at + 1))
            {
                let mut open =
                    self.with_operands(&layer.alternatives, self.closed[left], self.twin(right).unwrap_or(next));
                open.push(self.pass_to(next));
                self.editor.set(twin, open)?;
            }
            alternatives.push(self.pass_to(self.closed[at + 1]));
            self.editor.set(self.closed[at], alternatives)?;
        }
        self.editor.set(self.closed[layers.len()], primaries)
    }
}
