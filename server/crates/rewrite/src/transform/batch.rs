//! A rewrite of all rules: it leaves those that it cannot handle, says why, and does the rest.

use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use super::Transform;
use crate::model::GROWTH;
use crate::{Editor, RewriteError, RewriteResult};

/// A step that runs into the limit on growth has done that much work, so after this many no other is tried.
const MOST_OVERRUNS: usize = 16;
/// Finding the step that spoils a result takes a binary search, so after this many the later steps are left out.
const MOST_SEARCHES: usize = 8;

/// One run of a rewrite, in steps. A step is about a rule or a cycle of rules, and is known by its first rule.
pub struct Batch<'b> {
    /// `None` in a rewrite of one rule, where any error is a refusal.
    excluded: Option<&'b FxHashMap<NameId, RewriteError>>,
    most_steps: usize,
    /// The steps that changed something.
    done: Vec<NameId>,
    left: Vec<(Vec<NameId>, RewriteError)>,
    overruns: usize,
}

impl<'b> Batch<'b> {
    fn new(excluded: Option<&'b FxHashMap<NameId, RewriteError>>, most_steps: usize) -> Self {
        Self { excluded, most_steps, done: Vec::new(), left: Vec::new(), overruns: 0 }
    }

    pub fn of_one_rule() -> Self {
        Self::new(None, usize::MAX)
    }

    /// The rules that are known to stay as they are.
    pub fn excluded(&self) -> impl Iterator<Item = NameId> {
        self.excluded.into_iter().flat_map(|excluded| excluded.keys().copied())
    }

    /// Makes an edit wholly or not at all, and says which.
    pub fn step<'s>(
        &mut self,
        editor: &mut Editor<'s>,
        rules: &[NameId],
        edit: impl FnOnce(&mut Editor<'s>) -> RewriteResult,
    ) -> RewriteResult<bool> {
        let Some(excluded) = self.excluded else { return edit(editor).map(|()| true) };
        if self.done.len() == self.most_steps {
            return Ok(false);
        }
        let before = editor.checkpoint();
        let outcome = match excluded.get(&rules[0]) {
            Some(error) => Err(error.clone()),
            None if self.overruns == MOST_OVERRUNS => Err(GROWTH.into()),
            None => edit(editor)
                .and_then(|()| editor.keep_inherited_values(editor.changed_since(&before)))
                .inspect_err(|error| self.overruns += usize::from(matches!(error, RewriteError::Limit(_)))),
        };
        match outcome {
            Ok(()) => {
                self.done.extend(editor.changed_since(&before).next().map(|_| rules[0]));
                Ok(true)
            }
            Err(error) => {
                editor.restore(&before);
                self.left.push((rules.to_vec(), error));
                Ok(false)
            }
        }
    }

    /// Some faults show only in the whole result, as that it would be misread.
    fn run(&mut self, editor: &mut Editor<'_>, transform: Transform) -> RewriteResult {
        transform.run(editor, None, self)?;
        editor.trial(usize::MAX, Editor::print).map(drop)
    }

    fn report(self, editor: &mut Editor<'_>, transform: Transform) -> RewriteResult {
        // Inlining does not ask for any rule in particular, so finding none that is fit is no failure.
        let is_refusal = |error: &&RewriteError| {
            transform != Transform::Inline
                || !matches!(error, RewriteError::Actions(..) | RewriteError::Unfit(..) | RewriteError::WouldLackType)
        };
        if let Some(error) = self.left.iter().map(|(_, error)| error).find(is_refusal).filter(|_| self.done.is_empty())
        {
            return Err(error.clone());
        }
        let note = |(rules, error): &(Vec<NameId>, RewriteError)| {
            let names: Vec<String> = rules.iter().map(|&rule| format!("`{}`", editor.text(rule))).collect();
            let subject = match names.split_last() {
                Some((last, others @ [_, ..])) => format!("{} and {last} are left as they are", others.join(", ")),
                _ if transform == Transform::Inline => format!("{} is not inlined", names[0]),
                _ => format!("{} is left as it is", names[0]),
            };
            format!("{subject}, because {}", error.reason())
        };
        let notes: Vec<String> = self.left.iter().map(note).collect();
        editor.notes.extend(notes);
        Ok(())
    }
}

pub fn all_rules(editor: &mut Editor<'_>, transform: Transform) -> RewriteResult {
    let (start, mut excluded) = (editor.checkpoint(), FxHashMap::default());
    loop {
        let mut batch = Batch::new(Some(&excluded), usize::MAX);
        let Err(mut error) = batch.run(editor, transform) else { return batch.report(editor, transform) };
        editor.restore(&start);
        let steps = batch.done;
        if steps.is_empty() {
            return Err(error);
        }
        // The first `good` steps give a result, and the first `bad` ones give `error`.
        let (mut good, mut bad) = (0, steps.len());
        while good + 1 < bad {
            let middle = good.midpoint(bad);
            match editor.trial(usize::MAX, |editor| Batch::new(Some(&excluded), middle).run(editor, transform)) {
                Ok(()) => good = middle,
                Err(earlier) => (bad, error) = (middle, earlier),
            }
        }
        excluded.insert(steps[good], error);
        if excluded.len() >= MOST_SEARCHES {
            let untried = |&rule: &NameId| (rule, editor.unfit(rule, "comes after too many rules that failed"));
            excluded.extend(steps[bad..].iter().map(untried));
        }
    }
}
