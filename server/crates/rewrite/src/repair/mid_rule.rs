//! Mid-rule actions that must run before the parser knows which alternative it is in.

use gramlens_grammar::Production;

use crate::model::{Alternative, ElementKind, Site, are_alike};
use crate::{Editor, RewriteResult};

fn sites(editor: &Editor<'_>, actions: &[Production]) -> RewriteResult<Vec<Site>> {
    actions.iter().map(|&action| editor.written_site(editor.facts.grammar.complete_item(action))).collect()
}

/// Moves each action past `distance` symbols, or to the end of its alternative.
pub fn postpone(editor: &mut Editor<'_>, actions: &[Production], distance: usize) -> RewriteResult {
    for site in sites(editor, actions)? {
        let mut alternative = editor.alternative_at(site).clone();
        let (from, to) = (site.element, (site.element + distance).min(alternative.elements.len() - 1));
        if alternative.is_sealed
            || from == to
            || alternative.elements[from + 1..=to].iter().any(|element| element.is_mid_rule())
        {
            return Err(editor.bad_actions(site.rule, "the actions would run in a different order"));
        }
        if from == 0 && matches!(&alternative.elements[0].kind, ElementKind::MidRule { code, .. } if code.has_result())
        {
            editor.spell_out_result(site.rule, &mut alternative);
        }
        alternative.elements[from..=to].rotate_left(1);
        let (from, to) = (from as i32 + 1, to as i32 + 1);
        alternative
            .renumber(|number| if number == from { to } else { number - i32::from(from < number && number <= to) });
        if alternative.action.is_none() {
            editor.end_with_action(site.rule, &mut alternative)?;
        }
        editor.replace_alternative(site.rule, site.alternative, vec![alternative])?;
    }
    Ok(())
}

/// Makes equal actions after equal symbols one empty rule, which runs when they did.
pub fn share(editor: &mut Editor<'_>, actions: &[Production]) -> RewriteResult {
    let sites = sites(editor, actions)?;
    let up_to = |site: Site| &editor.alternative_at(site).elements[..=site.element];
    let first = sites[0];
    let ElementKind::MidRule { code, .. } = &editor.element_at(first).kind else { return Ok(()) };
    if sites.len() < 2 || !sites.iter().all(|&site| are_alike(up_to(site), up_to(first))) {
        return Err(editor.bad_actions(first.rule, "the actions differ"));
    }
    let mut code = code.clone();
    editor.reach_under(first.rule, &mut code, &up_to(first)[..first.element])?;
    let marker = editor.fresh(first.rule, "marker")?;
    if let Some(action) = editor.origins.name_of(editor.facts.grammar.lhs(actions[0])).filter(|_| code.has_result()) {
        editor.type_like(marker, action);
    }
    editor.set(marker, vec![Alternative { action: Some(code), ..Alternative::default() }])?;
    for site in sites {
        let mut alternative = editor.alternative_at(site).clone();
        alternative.elements[site.element] = alternative.elements[site.element].replaced_by(ElementKind::Name(marker));
        editor.replace_alternative(site.rule, site.alternative, vec![alternative])?;
    }
    Ok(())
}
