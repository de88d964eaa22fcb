//! Removing left recursion, by Paull's algorithm.
//!
//! That algorithm is only sure to work without ε-rules and cycles. It is tried on the rules as they are, which gives
//! the textbook's result; where recursion is left, the empty text is first taken out of the rules concerned.

mod direct;
mod nonempty;

use gramlens_analysis::digraph;
use gramlens_grammar::Lists;
use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use self::nonempty::Emptiness;
use super::{inline, useless};
use crate::model::{Choice, Part, without_repeats};
use crate::{Editor, RewriteError, RewriteResult};

/// A round may make rules that are left-recursive in turn, as the non-empty form of a list is.
const MOST_ROUNDS: usize = 12;
const NOTE: &str = "the rules no longer express the associativity of operators, so the actions must take care of it";

pub fn remove(editor: &mut Editor<'_>, only: Option<NameId>) -> RewriteResult {
    let mut emptiness = Emptiness::default();
    for round in 0.. {
        let mut cycles = cycles(editor, &emptiness);
        cycles.retain(|cycle| cycle.iter().any(|&rule| only.is_none_or(|only| rule == only) || editor.is_fresh(rule)));
        match cycles.first() {
            None if round == 0 => return Ok(()),
            None => break,
            Some(cycle) if round == MOST_ROUNDS => {
                return Err(editor.unfit(cycle[0], "stays left-recursive however it is rewritten"));
            }
            Some(_) => {}
        }
        cycles.sort_by_key(|cycle| editor.first_rule(cycle[0]).map(|rule| rule.head));
        cycles.iter().try_for_each(|cycle| break_cycle(editor, &mut emptiness, cycle))?;
        forget_barren(editor)?;
    }
    editor.note(NOTE);
    dissolve_trivial(editor, emptiness.filled_rules())
}

fn cycles(editor: &Editor<'_>, emptiness: &Emptiness) -> Vec<Vec<NameId>> {
    let mut graph = Lists::default();
    editor.names().for_each(|name| graph.push(emptiness.leaders(editor, editor.choices(name)).iter().map(|it| it.0)));
    editor.cycles(&graph)
}

fn positions(rules: &[NameId]) -> FxHashMap<NameId, usize> {
    rules.iter().enumerate().map(|(position, &rule)| (rule, position)).collect()
}

fn break_cycle(editor: &mut Editor<'_>, emptiness: &mut Emptiness, cycle: &[NameId]) -> RewriteResult {
    let known = editor.definitions.len();
    let plain = editor.attempt(|editor| {
        paull(editor, emptiness, cycle)?;
        let rules: Vec<NameId> =
            cycle.iter().copied().chain((known..editor.definitions.len()).map(NameId::new)).collect();
        if is_recursive(editor, emptiness, &rules) {
            Err(editor.unfit(cycle[0], "is still left-recursive"))
        } else {
            Ok(())
        }
    });
    // Only recursion that is left calls for a second try; any other refusal stands.
    if !matches!(plain, Err(RewriteError::Unfit(..))) {
        return plain;
    }
    emptiness.keep_up_with(editor);
    let filled = without_empty_text(editor, emptiness, cycle)?;
    paull(editor, emptiness, &filled)
}

/// Some of these rules can begin with itself, by way of the others.
fn is_recursive(editor: &Editor<'_>, emptiness: &Emptiness, rules: &[NameId]) -> bool {
    let (positions, mut graph) = (positions(rules), Lists::default());
    for &rule in rules {
        let leaders = emptiness.leaders(editor, editor.choices(rule));
        graph.push(leaders.iter().filter_map(|leader| Some(*positions.get(leader)? as u32)));
    }
    let mut is_recursive = false;
    digraph::for_each_component(&graph, |it| is_recursive |= it.len() > 1 || graph[it[0] as usize].contains(&it[0]));
    is_recursive
}

/// Makes every way back into the cycle begin with a rule that is never empty. Gives the rules of the cycle as it is
/// then.
fn without_empty_text(
    editor: &mut Editor<'_>,
    emptiness: &mut Emptiness,
    cycle: &[NameId],
) -> RewriteResult<Vec<NameId>> {
    let (members, mut filled) = (positions(cycle), Vec::new());
    for &rule in cycle {
        if emptiness.can_be_empty(editor, &rule.into()) {
            filled.push(emptiness.filled_rule(editor, rule)?);
            continue;
        }
        let mut choices = Vec::new();
        for choice in editor.choices(rule).to_vec() {
            let alone = std::slice::from_ref(&choice);
            let begins_filled =
                choice.parts.first().is_some_and(|it| it.name().is_some() && !emptiness.can_be_empty(editor, it));
            if begins_filled || !emptiness.leaders(editor, alone).iter().any(|leader| members.contains_key(leader)) {
                choices.push(choice);
            } else {
                choices.extend(emptiness.filled_choices(editor, rule, alone)?);
            }
        }
        editor.set(rule, choices)?;
        filled.push(rule);
    }
    emptiness.define_pending(editor)?;
    for (&rule, &filled) in cycle.iter().zip(&filled).filter(|(rule, filled)| rule != filled) {
        editor.set(rule, vec![Choice::of([filled.into()]), Choice::default()])?;
    }
    Ok(filled)
}

/// Each rule in turn has the earlier ones written out at its start, and then loses its direct recursion.
fn paull(editor: &mut Editor<'_>, emptiness: &mut Emptiness, cycle: &[NameId]) -> RewriteResult {
    let positions = positions(cycle);
    for (position, &rule) in cycle.iter().enumerate() {
        // Each with the position from which its first rule may be written out, since an empty rule can lead backwards.
        let mut pending: Vec<(usize, Choice)> = editor.choices(rule).iter().rev().map(|it| (0, it.clone())).collect();
        let mut choices = Vec::new();
        while let Some((from, choice)) = pending.pop() {
            let earlier =
                choice.first_name().and_then(|first| positions.get(&first)).filter(|&at| (from..position).contains(at));
            match earlier {
                Some(&at) => {
                    let inner = editor.choices(cycle[at]).to_vec();
                    let written_out = editor.distribute(rule, &choice, 0, &inner)?;
                    pending.extend(written_out.into_iter().rev().map(|choice| (at + 1, choice)));
                }
                None => choices.push(choice),
            }
        }
        let choices = direct::remove(editor, emptiness, rule, without_repeats(choices))?;
        editor.set(rule, choices)?;
        emptiness.define_pending(editor)?;
    }
    Ok(())
}

/// A rule that could only begin with itself is left with no choices.
fn forget_barren(editor: &mut Editor<'_>) -> RewriteResult {
    let is_barren = |name: &NameId| {
        (editor.is_fresh(*name) || editor.definitions[name.index()].is_changed) && editor.choices(*name).is_empty()
    };
    let barren: Vec<NameId> = editor.names().filter(is_barren).collect();
    if let Some(&rule) = barren.iter().find(|&&rule| !editor.is_fresh(rule)) {
        editor.note(format!("`{}` derives no sentence, and is removed", editor.text(rule)));
    }
    useless::forget(editor, barren)
}

/// `N1 → n` is not worth a rule. Those that hold no new rule are written out, which leaves the others' users as they
/// are.
fn dissolve_trivial(editor: &mut Editor<'_>, rules: Vec<NameId>) -> RewriteResult {
    let users = editor.users();
    for rule in rules {
        let is_written = |part: &Part| part.name().is_some_and(|name| !editor.is_fresh(name));
        if matches!(editor.choices(rule), [only] if only.parts.len() <= 2 && only.parts.iter().all(is_written)) {
            inline::into(editor, rule, &users[rule.index()])?;
        }
    }
    Ok(())
}
