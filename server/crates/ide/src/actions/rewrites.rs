//! The rewrites that keep the language: at the cursor, and for the command line.

use gramlens_analysis::Budget;
use gramlens_grammar::source::{NameId, NameKind, Rule};
use gramlens_grammar::{Family, Severity, Source, Span};
use gramlens_rewrite::Rewritten;
use gramlens_rewrite::transform::{self, Transform};

use super::candidate::edit;
use super::search::within_limits;
use super::{ActionKind, CodeAction};
use crate::diagnostics::{self, Effort, ll1};
use crate::{Document, TextEdit, words};

/// The size of grammar, in items, up to which a rewrite of all rules is worked out at a move of the cursor.
const MOST_ITEMS_FOR_WHOLE_FILE: usize = 2_000;
const MOST_NOTES: usize = 8;

pub(super) fn rule_at(source: &Source, offset: u32) -> Option<&Rule> {
    source.own_rules().filter(|rule| rule.span.touches(offset as usize)).last()
}

fn title(transform: Transform, rule: Option<&str>) -> String {
    let subject = rule.map_or("all rules".to_owned(), |rule| format!("`{rule}`"));
    match (transform, rule) {
        (Transform::LeftRecursion, _) => format!("Remove the left recursion of {subject}"),
        (Transform::LeftFactor, _) => format!("Left-factor {subject}"),
        (Transform::Precedence, _) => format!("Layer {subject} by precedence"),
        (Transform::Useless, Some(_)) => format!("Remove the useless rule {subject}"),
        (Transform::Useless, None) => "Remove all useless rules".to_owned(),
        (Transform::ToBnf, _) => format!("Write {subject} in plain BNF"),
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
    }
}

/// The rewrites that apply at `range`. It builds no automaton, since editors ask at every move of the cursor.
pub fn rewrites(document: &Document, range: Span) -> Vec<CodeAction> {
    let source = &document.source;
    let Some(rule) = rule_at(source, range.start).filter(|_| !source.has_syntax_errors()) else { return Vec::new() };
    let named = source.mention_at(range.start as usize).map(|mention| mention.name);
    let named = named.filter(|&name| source.name(name).kind == NameKind::Nonterminal);
    let is_small = document.view(Family::Ll).grammar().item_count() <= MOST_ITEMS_FOR_WHOLE_FILE;
    let mut actions: Vec<CodeAction> = Vec::new();
    let mut offer = |title: String, outcome: Result<Rewritten, _>| {
        let edits = outcome.map(|rewritten| rewritten.edits).unwrap_or_default();
        let is_new = !edits.is_empty() && actions.iter().all(|earlier| earlier.edits != edits);
        actions.extend(is_new.then_some(CodeAction { title, kind: ActionKind::Rewrite, edits, is_preferred: false }));
        is_new
    };
    if !range.is_empty() {
        offer(
            "Extract the selection into a rule".to_owned(),
            edit(document, Family::Ll, |editor| transform::extract(editor, range)),
        );
    }
    let mut applicable = Vec::new();
    for transform in Transform::ALL {
        let subject = if transform == Transform::Inline { named } else { Some(rule.name) };
        let Some(subject) = subject.filter(|&subject| may_apply(document, transform, subject)) else { continue };
        let outcome = edit(document, Family::Ll, |editor| transform.apply(editor, Some(subject)));
        applicable.extend(offer(title(transform, Some(&source.name(subject).text)), outcome).then_some(transform));
    }
    for transform in applicable.into_iter().filter(|_| is_small) {
        offer(title(transform, None), edit(document, Family::Ll, |editor| transform.apply(editor, None)));
    }
    actions
}

pub struct Rewriting {
    pub text: String,
    pub notes: Vec<String>,
}

/// For one rule or for all. The error is the reason why nothing was changed.
pub fn rewrite(
    document: &Document,
    transform: Transform,
    rule: Option<NameId>,
    budget: &Budget,
) -> Result<Rewriting, String> {
    let rewritten =
        edit(document, Family::Ll, |editor| transform.apply(editor, rule)).map_err(|refusal| refusal.to_string())?;
    let result = document.with_text(TextEdit::apply(document.text(), &rewritten.edits).into());
    let errors =
        |document| diagnostics::without_automaton(document).into_iter().filter(|it| it.severity == Severity::Error);
    if let Some(error) = errors(&result).find(|error| errors(document).all(|old| old.code != error.code)) {
        return Err(format!("the result would have an error: {}", error.title()));
    }
    let mut notes = rewritten.notes;
    if rewritten.edits.is_empty() {
        notes.insert(0, nothing_to_do(transform, rule.map(|rule| &*document.source.name(rule).text)));
    } else {
        notes.extend(more_conflicts(document, &result, budget));
    }
    if matches!(transform, Transform::LeftRecursion | Transform::LeftFactor) {
        let own = rule.map(|rule| &*document.source.name(rule).text);
        let is_concerned =
            |name: &str| own.is_none_or(|own| own == name || rewritten.fresh.iter().any(|it| it.0 == name));
        notes.extend(still_not_ll1(&result, transform, is_concerned, budget));
    }
    if notes.len() > MOST_NOTES {
        let more = notes.split_off(MOST_NOTES - 1).len();
        notes.push(format!("and {more} more notes"));
    }
    Ok(Rewriting { text: result.text().to_owned(), notes })
}

fn nothing_to_do(transform: Transform, rule: Option<&str>) -> String {
    let (subject, verb) = rule.map_or(("no rule".to_owned(), "has any"), |rule| (format!("`{rule}`"), "has no"));
    let why = match (transform, rule) {
        (Transform::LeftRecursion, _) => format!("{subject} {verb} left recursion"),
        (Transform::LeftFactor, _) => format!("{subject} {verb} common prefix that factoring can take out"),
        (Transform::Precedence, _) => format!("{subject} {verb} operators that can group in two ways"),
        (Transform::ToBnf, _) => format!("{subject} {verb} group, option or repetition of EBNF"),
        (Transform::Useless, Some(_)) => format!("{subject} is not useless"),
        (Transform::Useless, None) => "no rule is useless".to_owned(),
        (Transform::Inline, Some(_)) => format!("{subject} is not used where it could be written out"),
        (Transform::Inline, None) => "no rule that is used once can be written out; name one with --rule".to_owned(),
    };
    format!("nothing to do: {why}")
}

/// A rewrite keeps the language, but the file's generator may like the result less.
fn more_conflicts(old: &Document, new: &Document, budget: &Budget) -> Option<String> {
    let method = old.own_method()?;
    let [before, after] = [old, new].map(|document| {
        let table = document.view(Family::Lr).facts.lr_table(method, budget).ok()?;
        Some(table.shift_reduce_count() + table.reduce_reduce_count())
    });
    let (before, after) = before.zip(after).filter(|(before, after)| after > before)?;
    Some(format!("under {method} the result has {}, where the file had {before}", words::count(after, "conflict")))
}

fn still_not_ll1(
    result: &Document,
    transform: Transform,
    is_concerned: impl Fn(&str) -> bool,
    budget: &Budget,
) -> Vec<String> {
    let left = within_limits(ll1::diagnostics(result, Effort::None, budget)).ok().flatten().unwrap_or_default();
    let note = |diagnostic: &crate::Diagnostic| {
        let name = &result.source.name(rule_at(&result.source, diagnostic.span.start)?.name).text;
        let verdict = match transform {
            Transform::LeftFactor => format!("factoring cannot make `{name}` LL(1)"),
            _ => format!("`{name}` is still not LL(1)"),
        };
        is_concerned(name).then(|| format!("{verdict}: {}", diagnostic.title()))
    };
    left.iter().filter_map(note).collect()
}
