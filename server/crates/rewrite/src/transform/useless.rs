//! Removing the rules that derive nothing, and those that no entry leads to.

use gramlens_analysis::digraph::Graph;
use gramlens_grammar::source::NameId;
use rustc_hash::FxHashSet;

use super::Batch;
use crate::model::{Alternative, ElementKind, reach};
use crate::{Editor, RewriteResult};

pub(super) fn remove(editor: &mut Editor<'_>, only: Option<NameId>, batch: &mut Batch<'_>) -> RewriteResult {
    let grammar = &editor.facts.grammar;
    let is_nonproductive = |name: &NameId| editor.symbol(*name).is_some_and(|symbol| !grammar.is_productive(symbol));
    let nonproductive: Vec<NameId> =
        only.map_or_else(|| editor.rules(), |rule| vec![rule]).into_iter().filter(is_nonproductive).collect();
    let (users, entries) = (editor.users(), editor.entries());
    let mut kept: Vec<NameId> = batch.excluded().filter(|rule| !nonproductive.contains(rule)).collect();
    let mut failed = Vec::new();
    for rule in nonproductive {
        if !editor.alternatives(rule).is_empty()
            && !batch.step(editor, &[rule], |editor| forget_among(editor, vec![rule], &users, &entries))?
        {
            failed.push(rule);
        }
    }

    // A rule that stays needs those that it uses.
    let is_reached = editor.reachable(&[entries, failed, kept.clone()].concat());
    let mut is_gone: Vec<bool> = is_reached.iter().map(|is_reached| !is_reached && only.is_none()).collect();
    if let Some(rule) = only.filter(|rule| !is_reached[rule.index()]) {
        reach(&editor.users(), &[rule], &mut is_gone);
    }
    if editor.origins.inferred_entries {
        editor.note("the unused rules count as start symbols here; name the start symbol to have them removed");
    }
    kept.sort_unstable();
    for rule in editor.rules().into_iter().filter(|rule| is_gone[rule.index()]).chain(kept) {
        batch.step(editor, &[rule], |editor| editor.set(rule, Vec::new()))?;
    }
    Ok(())
}

/// Removes rules that derive nothing, and every alternative that needs one.
pub fn forget(editor: &mut Editor<'_>, nonproductive: Vec<NameId>) -> RewriteResult {
    let (users, entries) = (editor.users(), editor.entries());
    forget_among(editor, nonproductive, &users, &entries)
}

/// `users` may still hold rules that are gone.
fn forget_among(
    editor: &mut Editor<'_>,
    mut nonproductive: Vec<NameId>,
    users: &Graph,
    entries: &[NameId],
) -> RewriteResult {
    let mut gone = FxHashSet::default();
    while !nonproductive.is_empty() {
        gone.extend(nonproductive.iter().copied());
        let mut affected: Vec<u32> = nonproductive.iter().flat_map(|rule| &users[rule.index()]).copied().collect();
        nonproductive.drain(..).try_for_each(|rule| editor.set(rule, Vec::new()))?;
        affected.sort_unstable();
        affected.dedup();
        affected.retain(|&user| !editor.alternatives(NameId(user)).is_empty());
        for user in affected.into_iter().map(NameId) {
            let kept = without(editor, user, editor.alternatives(user), &gone)?;
            nonproductive.extend(kept.is_empty().then_some(user));
            editor.set(user, kept)?;
        }
    }
    match entries.iter().find(|entry| gone.contains(entry)) {
        Some(&entry) => Err(editor.unfit(
            entry,
            "is a start symbol and derives no sentence\nhelp: give it an alternative that is not recursive",
        )),
        None => Ok(()),
    }
}

fn without(
    editor: &Editor<'_>,
    rule: NameId,
    alternatives: &[Alternative],
    gone: &FxHashSet<NameId>,
) -> RewriteResult<Vec<Alternative>> {
    let mut kept = Vec::new();
    'alternatives: for alternative in alternatives {
        let mut elements = Vec::new();
        for element in &alternative.elements {
            let inner = without(editor, rule, element.inner(), gone)?;
            match &element.kind {
                ElementKind::Name(name) if gone.contains(name) => continue 'alternatives,
                ElementKind::Opaque(names) if names.iter().any(|name| gone.contains(name)) => {
                    return Err(editor.unfit(rule, "passes a rule that derives nothing as an argument"));
                }
                ElementKind::Repeat { min: 0, .. } if inner.is_empty() => {}
                ElementKind::Repeat { .. } | ElementKind::Group(_) if inner.is_empty() => continue 'alternatives,
                ElementKind::Group(all) if inner.len() == 1 && all.len() > 1 && inner[0].is_bare() => {
                    elements.extend(inner[0].elements.clone());
                }
                _ => elements.push(element.with_inner(inner)),
            }
        }
        kept.push(Alternative { elements, ..alternative.clone() });
    }
    Ok(kept)
}
