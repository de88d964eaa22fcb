//! An edit that may mend a diagnostic, before anything is known of its result.

use gramlens_grammar::{Family, Span};
use gramlens_rewrite::{Editor, RewriteResult, Rewritten};

use crate::{Document, TextEdit};

type Edit<'a> = Box<dyn Fn(&Document, Family) -> RewriteResult<Rewritten> + 'a>;

/// What a candidate says of the parser, and is held to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Promise {
    /// Its levels only confirm the shifts that the parser took anyway.
    SameParser,
    SameSentences,
    /// It refuses some operators in a row, on purpose.
    RefusesChains,
}

pub struct Candidate<'a> {
    /// What it does; what it gains is added once that is known.
    pub title: String,
    /// What the user must know of its effect, other than on conflicts.
    pub caveat: Option<String>,
    /// It may only turn the conflict into another, which a second edit then mends.
    pub may_lead_on: bool,
    pub promise: Promise,
    edit: Edit<'a>,
}

/// Candidates that do the same to different degrees. Only the first that works is offered.
pub type Attempts<'a> = Vec<Candidate<'a>>;

/// The edits of the text that a change of its rules comes to.
pub fn edit(
    document: &Document,
    family: Family,
    change: impl FnOnce(&mut Editor<'_>) -> RewriteResult,
) -> RewriteResult<Rewritten> {
    let view = document.view(family);
    let mut editor = Editor::new(&document.source, &view.origins, &view.facts);
    change(&mut editor)?;
    editor.finish()
}

impl<'a> Candidate<'a> {
    pub fn new(title: impl Into<String>, change: impl Fn(&mut Editor<'_>) -> RewriteResult + 'a) -> Self {
        Self::of(title.into(), Box::new(move |document, family| edit(document, family, &change)))
    }

    pub fn of_edits(title: impl Into<String>, edits: Vec<TextEdit>) -> Self {
        Self::of(title.into(), Box::new(move |_, _| Ok(edits.clone().into())))
    }

    fn of(title: String, edit: Edit<'a>) -> Self {
        Self { title, caveat: None, may_lead_on: false, promise: Promise::SameSentences, edit }
    }

    pub fn with_caveat(self, caveat: impl Into<String>) -> Self {
        Self { caveat: Some(caveat.into()), ..self }
    }

    pub fn promising(self, promise: Promise) -> Self {
        Self { promise, ..self }
    }

    pub fn leading_on(self) -> Self {
        Self { may_lead_on: true, ..self }
    }

    /// `None` if it is refused, or changes nothing.
    pub fn rewritten(&self, document: &Document, family: Family) -> Option<Rewritten> {
        (self.edit)(document, family).ok().filter(|rewritten| !rewritten.edits.is_empty())
    }
}

/// The edits that make one text of another, by whole lines.
pub fn edits_between(old: &str, new: &str) -> Vec<TextEdit> {
    let [old_lines, new_lines] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let mut starts = vec![0];
    old_lines.iter().for_each(|line| starts.push(starts[starts.len() - 1] + line.len()));
    let changes = similar::capture_diff_slices(similar::Algorithm::Myers, &old_lines, &new_lines);
    let edit = |change: &similar::DiffOp| {
        let (tag, lines, by) = change.as_tag_tuple();
        let span = Span::new(starts[lines.start], starts[lines.end]);
        (tag != similar::DiffTag::Equal).then(|| TextEdit::replace(span, new_lines[by].concat()))
    };
    Rewritten::from(changes.iter().filter_map(edit).collect::<Vec<_>>()).edits
}
