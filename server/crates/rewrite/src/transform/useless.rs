//! Removing the rules that derive nothing, and those that no entry leads to.

use gramlens_grammar::source::NameId;

use crate::model::{Alternative, ElementKind, reach};
use crate::{Editor, RewriteResult};

pub fn remove(editor: &mut Editor<'_>, only: Option<NameId>) -> RewriteResult {
    let grammar = &editor.facts.grammar;
    let is_nonproductive = |name: &NameId| editor.symbol(*name).is_some_and(|symbol| !grammar.is_productive(symbol));
    let nonproductive: Vec<NameId> =
        only.map_or_else(|| editor.rules(), |rule| vec![rule]).into_iter().filter(is_nonproductive).collect();
    forget(editor, nonproductive)?;

    let is_reached = editor.reachable(&editor.entries());
    let mut is_gone: Vec<bool> = is_reached.iter().map(|is_reached| !is_reached && only.is_none()).collect();
    if let Some(rule) = only.filter(|rule| !is_reached[rule.index()]) {
        reach(&editor.users(), &[rule], &mut is_gone);
    }
    if editor.origins.inferred_entries {
        editor.note("the unused rules count as start symbols here; name the start symbol to have them removed");
    }
    editor.names().filter(|name| is_gone[name.index()]).try_for_each(|name| editor.set(name, Vec::new()))
}

/// Removes rules that derive nothing, and every alternative that needs one.
pub fn forget(editor: &mut Editor<'_>, mut nonproductive: Vec<NameId>) -> RewriteResult {
    let users = editor.users();
    let mut is_gone = vec![false; users.len()];
    while !nonproductive.is_empty() {
        nonproductive.iter().for_each(|rule| is_gone[rule.index()] = true);
        let mut affected: Vec<u32> = nonproductive.iter().flat_map(|rule| &users[rule.index()]).copied().collect();
        nonproductive.drain(..).try_for_each(|rule| editor.set(rule, Vec::new()))?;
        affected.sort_unstable();
        affected.dedup();
        for user in affected.into_iter().map(NameId).filter(|user| !is_gone[user.index()]) {
            let kept = without(editor, user, editor.alternatives(user), &is_gone)?;
            nonproductive.extend(kept.is_empty().then_some(user));
            editor.set(user, kept)?;
        }
    }
    match editor.entries().into_iter().find(|entry| is_gone[entry.index()]) {
        Some(entry) => Err(editor.unfit(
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
    is_gone: &[bool],
) -> RewriteResult<Vec<Alternative>> {
    let mut kept = Vec::new();
    'alternatives: for alternative in alternatives {
        let mut elements = Vec::new();
        for element in &alternative.elements {
            let inner = without(editor, rule, element.inner(), is_gone)?;
            match &element.kind {
                ElementKind::Name(name) if is_gone[name.index()] => continue 'alternatives,
                ElementKind::Opaque(names) if names.iter().any(|name| is_gone[name.index()]) => {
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
