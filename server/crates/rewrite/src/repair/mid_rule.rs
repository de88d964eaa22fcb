//! Mid-rule actions that must run before the parser knows which alternative it is in.

use gramlens_grammar::Production;

use crate::model::{Choice, PartKind, Site, are_alike};
use crate::{Editor, RewriteResult};

fn sites(editor: &Editor<'_>, actions: &[Production]) -> RewriteResult<Vec<Site>> {
    actions.iter().map(|&action| editor.written_site(editor.facts.grammar.complete_item(action))).collect()
}

/// Moves each action past `distance` symbols, or to the end of its alternative.
pub fn postpone(editor: &mut Editor<'_>, actions: &[Production], distance: usize) -> RewriteResult {
    for site in sites(editor, actions)? {
        let mut choice = editor.choice_at(site).clone();
        let (from, to) = (site.part, (site.part + distance).min(choice.parts.len() - 1));
        if choice.is_sealed || from == to || choice.parts[from + 1..=to].iter().any(|part| part.is_mid_rule()) {
            return Err(editor.bad_actions(site.rule, "the actions would run in a different order"));
        }
        if from == 0 && matches!(&choice.parts[0].kind, PartKind::MidRule { code, .. } if code.has_result()) {
            editor.spell_out_result(site.rule, &mut choice);
        }
        choice.parts[from..=to].rotate_left(1);
        let (from, to) = (from as i32 + 1, to as i32 + 1);
        choice.renumber(|number| if number == from { to } else { number - i32::from(from < number && number <= to) });
        if choice.action.is_none() {
            editor.end_with_action(site.rule, &mut choice)?;
        }
        editor.replace_choice(site.rule, site.choice, vec![choice])?;
    }
    Ok(())
}

/// Makes equal actions after equal symbols one empty rule, which runs when they did.
pub fn share(editor: &mut Editor<'_>, actions: &[Production]) -> RewriteResult {
    let sites = sites(editor, actions)?;
    let up_to = |site: Site| &editor.choice_at(site).parts[..=site.part];
    let first = sites[0];
    let PartKind::MidRule { code, .. } = &editor.part_at(first).kind else { return Ok(()) };
    if sites.len() < 2 || !sites.iter().all(|&site| are_alike(up_to(site), up_to(first))) {
        return Err(editor.bad_actions(first.rule, "the actions differ"));
    }
    let mut code = code.clone();
    editor.reach_under(first.rule, &mut code, &up_to(first)[..first.part])?;
    let marker = editor.fresh(first.rule, "marker")?;
    if let Some(action) = editor.origins.name_of(editor.facts.grammar.lhs(actions[0])).filter(|_| code.has_result()) {
        editor.type_like(marker, action);
    }
    editor.set(marker, vec![Choice { action: Some(code), ..Choice::default() }])?;
    for site in sites {
        let mut choice = editor.choice_at(site).clone();
        choice.parts[site.part] = choice.parts[site.part].replaced_by(PartKind::Name(marker));
        editor.replace_choice(site.rule, site.choice, vec![choice])?;
    }
    Ok(())
}
