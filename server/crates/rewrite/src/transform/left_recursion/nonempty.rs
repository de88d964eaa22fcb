//! What can be empty, and the same without the empty text. That brings out recursion behind an empty prefix.

use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use crate::model::{Choice, Part, PartKind, size, without_repeats};
use crate::{Editor, RewriteResult};

#[derive(Default)]
pub struct Emptiness {
    /// For a rule that can be empty, the new one that derives all else.
    filled: FxHashMap<NameId, NameId>,
    /// The keys of `filled`, from the first that was added.
    order: Vec<NameId>,
    /// Those of `filled` that have no choices yet.
    pending: Vec<NameId>,
    /// The new rules that can be empty, ascending.
    pub tails: Vec<NameId>,
}

impl Emptiness {
    /// Forgets the rules of an attempt that was taken back.
    pub fn keep_up_with(&mut self, editor: &Editor<'_>) {
        let exists = |name: &NameId| name.index() < editor.definitions.len();
        while let Some(rule) = self.order.pop_if(|rule| !exists(&self.filled[rule])) {
            self.filled.remove(&rule);
        }
        self.tails.truncate(self.tails.partition_point(exists));
        self.pending.clear();
    }

    pub fn filled_rules(&self) -> Vec<NameId> {
        self.order.iter().map(|rule| self.filled[rule]).collect()
    }

    /// What cannot be taken apart counts as not empty. That may leave recursion unseen, and never changes the language.
    pub fn can_be_empty(&self, editor: &Editor<'_>, part: &Part) -> bool {
        let any = |choices: &[Choice]| choices.iter().any(|choice| self.can_all_be_empty(editor, &choice.parts));
        match &part.kind {
            PartKind::Name(name) if editor.is_fresh(*name) => self.tails.binary_search(name).is_ok(),
            PartKind::Name(name) => {
                !editor.choices(*name).is_empty()
                    && editor.symbol(*name).is_some_and(|it| editor.facts.sets().is_nullable(it))
            }
            PartKind::Group(choices) => any(choices),
            PartKind::Repeat { body, min, .. } => *min == 0 || any(body),
            PartKind::MidRule { .. } => true,
            PartKind::Opaque(_) => false,
        }
    }

    pub fn can_all_be_empty(&self, editor: &Editor<'_>, parts: &[Part]) -> bool {
        parts.iter().all(|part| self.can_be_empty(editor, part))
    }

    /// The names that some choices can begin with.
    pub fn leaders(&self, editor: &Editor<'_>, choices: &[Choice]) -> Vec<NameId> {
        let mut names = Vec::new();
        for choice in choices {
            for part in &choice.parts {
                names.extend(part.name().into_iter().chain(self.leaders(editor, part.inner())));
                if !self.can_be_empty(editor, part) {
                    break;
                }
            }
        }
        names
    }

    /// The rule that derives what `rule` does, but for the empty text. It gets its choices in [`Self::define_pending`].
    pub fn filled_rule(&mut self, editor: &mut Editor<'_>, rule: NameId) -> RewriteResult<NameId> {
        if let Some(&known) = self.filled.get(&rule) {
            return Ok(known);
        }
        let filled = editor.fresh_peer(rule, "nonempty", "")?;
        self.filled.insert(rule, filled);
        self.order.push(rule);
        self.pending.push(rule);
        Ok(filled)
    }

    pub fn define_pending(&mut self, editor: &mut Editor<'_>) -> RewriteResult {
        while let Some(rule) = self.pending.pop() {
            let choices = editor.choices(rule).to_vec();
            let filled = self.filled_choices(editor, rule, &choices)?;
            editor.set(self.filled[&rule], filled)?;
        }
        Ok(())
    }

    /// Choices that derive all that these do but the empty text, and that each begin with a symbol that is never empty.
    pub fn filled_choices(
        &mut self,
        editor: &mut Editor<'_>,
        rule: NameId,
        choices: &[Choice],
    ) -> RewriteResult<Vec<Choice>> {
        let mut filled = Vec::new();
        for choice in choices {
            if !choice.is_bare() {
                return Err(
                    editor.bad_actions(rule, "an action would have to be split between the empty case and the others")
                );
            }
            let length = choice.size();
            for (at, part) in choice.parts.iter().enumerate() {
                for start in self.filled_part(editor, rule, part)? {
                    editor.spend(start.size() + length)?;
                    let rest = choice.parts[at + 1..].iter().cloned();
                    filled.push(choice.with_parts(start.parts.into_iter().chain(rest)));
                }
                if !self.can_be_empty(editor, part) {
                    break;
                }
            }
        }
        Ok(without_repeats(filled))
    }

    fn filled_part(&mut self, editor: &mut Editor<'_>, rule: NameId, part: &Part) -> RewriteResult<Vec<Choice>> {
        match &part.kind {
            PartKind::Name(name) if self.can_be_empty(editor, part) => {
                Ok(vec![Choice::of([self.filled_rule(editor, *name)?.into()])])
            }
            PartKind::Group(choices) => self.filled_choices(editor, rule, choices),
            PartKind::Repeat { max: Some(0), .. } => Ok(Vec::new()),
            PartKind::Repeat { body, min, max } => {
                let may_skip = body.iter().any(|choice| self.can_all_be_empty(editor, &choice.parts));
                let (min, max) = (if may_skip { 0 } else { min.saturating_sub(1) }, max.map(|max| max - 1));
                let mut starts = self.filled_choices(editor, rule, body)?;
                editor.spend(starts.len() * size(body))?;
                if max != Some(0) {
                    let rest = part.replaced_by(PartKind::Repeat { body: body.clone(), min, max });
                    starts.iter_mut().for_each(|start| start.parts.push(rest.clone()));
                }
                Ok(starts)
            }
            _ => Ok(vec![Choice::of([part.clone()])]),
        }
    }
}
