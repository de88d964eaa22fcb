//! The edits that a fix is made of, as data. Their numbers are those of the document that they were made for.

use gramlens_analysis::explain::ConflictPair;
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Item, Production, TextEdit};
use gramlens_ide::Document;
use gramlens_rewrite::repair::levels::{self, Level};
use gramlens_rewrite::repair::operators::Plan;
use gramlens_rewrite::repair::{dangling_else, inlining, lists, mid_rule, names, preference};
use gramlens_rewrite::transform::Transform;
use gramlens_rewrite::{Editor, RewriteResult, Rewritten};

/// An item stands for the symbol after its dot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Outside the rules: a declaration or a directive.
    EditText(TextEdit),
    Transform(Transform, NameId),
    DeclarePrecedence {
        plan: Plan,
        has_nonassociative_comparisons: bool,
    },
    /// Declares the precedence that makes the parser shift in these conflicts.
    PreferShift(Vec<ConflictPair>),
    DeclareLevels(Vec<Level>),
    SplitDanglingElse(Production),
    Inline(Vec<Item>),
    /// Leaves the inlining to the generator.
    MarkInline(Vec<NameId>),
    /// Uses the standard library's inlined form of the rule.
    UseInlinedForm(Vec<Item>),
    SplitOffEmpty(NameId),
    MakeLeftRecursive(NameId),
    MoveSeparatorIntoList(Item),
    PostponeActions {
        actions: Vec<Production>,
        distance: usize,
    },
    ShareActions(Vec<Production>),
    CorrectName {
        typed: NameId,
        meant: NameId,
    },
    DeclareToken(NameId),
    AddRule {
        name: NameId,
        is_empty: bool,
    },
    RemoveToken(NameId),
    RemoveAlternative(Production),
    MoveAlternative(Production, NameId),
}

impl Operation {
    fn apply(&self, editor: &mut Editor<'_>) -> RewriteResult {
        match self {
            Self::EditText(_) => {}
            Self::Transform(transform, rule) => transform.apply(editor, Some(*rule))?,
            Self::DeclarePrecedence { plan, has_nonassociative_comparisons } => {
                plan.apply(editor, *has_nonassociative_comparisons)?
            }
            Self::PreferShift(conflicts) => preference::shift(editor, conflicts)?,
            Self::DeclareLevels(all) => levels::declare(editor, all)?,
            Self::MoveAlternative(production, to) => names::move_alternative(editor, *production, *to)?,
            Self::SplitDanglingElse(construct) => dangling_else::split(editor, *construct)?,
            Self::Inline(uses) => inlining::at(editor, uses)?,
            Self::MarkInline(rules) => inlining::by_generator(editor, rules)?,
            Self::UseInlinedForm(uses) => inlining::by_twin(editor, uses)?,
            Self::SplitOffEmpty(rule) => inlining::split_off_empty(editor, *rule)?,
            Self::MakeLeftRecursive(list) => lists::turn_left(editor, *list)?,
            Self::MoveSeparatorIntoList(trailing) => lists::absorb_separator(editor, *trailing)?,
            Self::PostponeActions { actions, distance } => mid_rule::postpone(editor, actions, *distance)?,
            Self::ShareActions(actions) => mid_rule::share(editor, actions)?,
            Self::CorrectName { typed, meant } => names::correct(editor, *typed, *meant),
            Self::DeclareToken(name) => names::declare_token(editor, *name),
            Self::AddRule { name, is_empty } => names::add_rule(editor, *name, *is_empty)?,
            Self::RemoveToken(token) => names::remove_token(editor, *token),
            Self::RemoveAlternative(production) => names::remove_alternative(editor, *production)?,
        }
        Ok(())
    }
}

fn editor(document: &Document, family: Family) -> Editor<'_> {
    let view = document.view(family);
    Editor::new(&document.source, &view.origins, &view.facts)
}

/// The edits of the text that a change of its rules comes to, and how many symbols it wrote on the way.
pub fn edit(
    document: &Document,
    family: Family,
    change: impl FnOnce(&mut Editor<'_>) -> RewriteResult,
) -> (RewriteResult<Rewritten>, usize) {
    let mut editor = editor(document, family);
    let (changed, written) = (change(&mut editor), editor.symbols_written());
    (changed.and_then(|()| editor.finish()), written)
}

/// As [`edit`], for these operations in turn. It also gives the result, if that had to be read.
pub fn apply(
    operations: &[Operation],
    document: &Document,
    family: Family,
) -> (RewriteResult<(Rewritten, Option<Document>)>, usize) {
    let of_text =
        |operation: &Operation| if let Operation::EditText(edit) = operation { Some(edit.clone()) } else { None };
    let edits: Vec<TextEdit> = operations.iter().filter_map(of_text).collect();
    if edits.len() == operations.len() {
        return (Ok((edits.into(), None)), 0);
    }
    let mut editor = editor(document, family);
    let (changed, written) = (operations.iter().try_for_each(|one| one.apply(&mut editor)), editor.symbols_written());
    let finished = changed.and_then(|()| editor.finish_reading(|text| document.with_text(text.into())));
    let joined = finished.map(|(rewritten, result)| {
        let result = result.filter(|_| edits.is_empty());
        (Rewritten { edits: Rewritten::from([edits, rewritten.edits].concat()).edits, ..rewritten }, result)
    });
    (joined, written)
}
