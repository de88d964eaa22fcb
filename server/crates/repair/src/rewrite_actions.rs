//! The rewrites that are offered at the cursor.

use gramlens_grammar::source::{NameId, NameKind};
use gramlens_grammar::{Family, Span};
use gramlens_rewrite::transform::{self, Transform};
use gramlens_rewrite::{RewriteResult, Rewritten};

use gramlens_ide::{Document, TextEdit, diagnostics, navigate};

use crate::operation::edit;
use crate::quick_fixes::{ActionKind, CodeAction};

fn title(transform: Transform, rule: Option<&str>) -> String {
    let subject = rule.map_or("all rules".to_owned(), |rule| format!("`{rule}`"));
    match (transform, rule) {
        (Transform::LeftRecursion, _) => format!("Remove the left recursion of {subject}"),
        (Transform::LeftFactor, _) => format!("Left-factor {subject}"),
        (Transform::Precedence, _) => format!("Split {subject} into one rule for each precedence level"),
        (Transform::Useless, Some(_)) => format!("Remove the useless rule {subject}"),
        (Transform::Useless, None) => "Remove all useless rules".to_owned(),
        (Transform::ToBnf, _) => format!("Write {subject} in plain BNF"),
        (Transform::Epsilon, _) => "Remove all ε-productions".to_owned(),
        (Transform::Unit, _) => "Remove all unit productions".to_owned(),
        (Transform::Cnf, _) => "Convert the grammar to Chomsky normal form".to_owned(),
        (Transform::Gnf, _) => "Convert the grammar to Greibach normal form".to_owned(),
        (Transform::Inline, Some(_)) => format!("Inline {subject}"),
        (Transform::Inline, None) => "Inline all rules that are used once".to_owned(),
    }
}

/// A quick look at the rule as written, which spares most rewrites their work.
fn may_apply(document: &Document, transform: Transform, rule: NameId) -> bool {
    let (source, view) = (&document.source, document.view(Family::Ll));
    let Some(symbol) = view.origins.symbol_of(rule) else { return false };
    let (grammar, alternatives) = (view.grammar(), || source.rules_of(rule).flat_map(|rule| &rule.alternatives));
    let has_construct = || alternatives().flat_map(|it| &it.items).any(|item| item.as_name().is_none());
    match transform {
        Transform::LeftRecursion => view.facts.left_recursion().is_recursive(symbol),
        Transform::LeftFactor => alternatives().count() > 1 || has_construct(),
        Transform::Precedence => alternatives().any(|it| it.items.last().and_then(|last| last.as_name()) == Some(rule)),
        Transform::Useless => !grammar.is_reachable(symbol) || !grammar.is_productive(symbol),
        Transform::ToBnf => source.style.repetition.is_some() && has_construct(),
        Transform::Inline => true,
        Transform::Epsilon | Transform::Unit | Transform::Cnf | Transform::Gnf => false,
    }
}

fn is_refused(document: &Document, edits: &[TextEdit]) -> bool {
    let edited = || document.with_text(TextEdit::apply(document.text(), edits).into());
    document.source.conventions.generator.is_some() && diagnostics::new_error(document, &edited()).is_some()
}

/// The rewrites that apply at `range`. It builds no automaton, since editors ask at every move of the cursor.
pub fn rewrites(document: &Document, range: Span) -> Vec<CodeAction> {
    let source = &document.source;
    let Some(rule) = navigate::rule_at(document, range.start as usize)
        .filter(|_| !source.has_syntax_errors() && source.check_printable().is_ok())
    else {
        return Vec::new();
    };
    let named = source.mention_at(range.start as usize).map(|mention| mention.name);
    let named = named.filter(|&name| source.name(name).kind == NameKind::Nonterminal);
    let is_small = document.is_small(Family::Ll);
    let mut actions: Vec<CodeAction> = Vec::new();
    let mut offer = |title: String, (result, _): (RewriteResult<Rewritten>, usize)| {
        let edits = result.map(|rewritten| rewritten.edits).unwrap_or_default();
        let is_new =
            !edits.is_empty() && actions.iter().all(|earlier| earlier.edits != edits) && !is_refused(document, &edits);
        if is_new {
            actions.push(CodeAction { title, kind: ActionKind::Rewrite, edits, is_preferred: false });
        }
        is_new
    };
    if !range.is_empty() {
        let result = edit(document, Family::Ll, |editor| transform::extract(editor, range));
        offer("Extract the selection into a rule".to_owned(), result);
    }
    let mut applicable = Vec::new();
    for transform in Transform::ALL {
        let subject = if transform == Transform::Inline { named } else { Some(rule.name) };
        let Some(subject) = subject.filter(|&subject| may_apply(document, transform, subject)) else { continue };
        let result = edit(document, Family::Ll, |editor| transform.apply(editor, Some(subject)));
        if offer(title(transform, Some(&source.name(subject).text)), result) {
            applicable.push(transform);
        }
    }
    // The normal forms are a course's, and are offered at the name of the first rule.
    if source.conventions.generator.is_none() && source.rules[0].head.touches(range.start as usize) {
        applicable.extend(Transform::ALL.into_iter().filter(|transform| transform.is_normal_form()));
    }
    for transform in applicable.into_iter().filter(|_| is_small) {
        offer(title(transform, None), edit(document, Family::Ll, |editor| transform.apply(editor, None)));
    }
    actions
}
