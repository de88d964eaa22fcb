//! Removing left recursion, by Paull's algorithm.
//!
//! That algorithm is only sure to work without ε-rules and cycles. It is tried on the rules as they are, which gives
//! the textbook's result; where recursion is left, the empty string is first taken out of the rules concerned.

mod direct;
mod nonempty;
mod order;

use gramlens_analysis::digraph::{self, Graph};
use gramlens_grammar::Lists;
use gramlens_grammar::source::NameId;
use rustc_hash::{FxHashMap, FxHashSet};

use self::nonempty::Nullability;
use super::{Batch, inline, useless};
use crate::model::{Alternative, Element, as_elements, without_repeats};
use crate::{Editor, RewriteError, RewriteResult, Step};

/// A round may make rules that are left-recursive in turn, as the non-empty form of a list is.
const MOST_ROUNDS: usize = 12;
/// How deep the groups may nest that spare a rule copies of the rest of an alternative.
const MOST_GROUPS: usize = 16;
const NOTE: &str = "the rules no longer express the associativity of operators, so the actions must take care of it";

pub fn remove(editor: &mut Editor<'_>, only: Option<NameId>, batch: &mut Batch<'_>) -> RewriteResult {
    let (mut nullability, mut left) = (Nullability::default(), FxHashSet::<NameId>::default());
    let start = editor.checkpoint();
    for round in 0.. {
        let mut cycles = cycles(editor, &nullability);
        cycles.retain(|cycle| cycle.iter().any(|&rule| only.is_none_or(|only| rule == only) || editor.is_fresh(rule)));
        cycles.retain(|cycle| !cycle.iter().any(|rule| left.contains(rule)));
        match cycles.first() {
            None => break,
            Some(cycle) if round == MOST_ROUNDS => {
                return Err(editor.unfit(cycle[0], "stays left-recursive however it is rewritten"));
            }
            Some(_) => {}
        }
        cycles.sort_by_key(|cycle| editor.first_rule(cycle[0]).map(|rule| rule.head));
        let (users, roots) = (editor.users(), positions(&editor.roots));
        for cycle in &cycles {
            let members = positions(cycle);
            let is_needed = |rule: NameId| {
                roots.contains_key(&rule) || users[rule.index()].iter().any(|&it| !members.contains_key(&NameId(it)))
            };
            let mut remove = |editor: &mut Editor<'_>| {
                let order = order::best(editor, &mut nullability, cycle, is_needed);
                break_cycle(editor, &mut nullability, &order)
            };
            // A later round finishes the steps of the first, and must not be left half done.
            if round > 0 {
                remove(editor)?;
            } else if !batch.step(editor, cycle, remove)? {
                nullability.keep_up_with(editor);
                left.extend(cycle);
            }
        }
        forget_nonproductive(editor)?;
    }
    if editor.changed_since(&start).next().is_some() {
        editor.note(NOTE);
    }
    dissolve_trivial(editor, nullability.nonempty_rules())
}

fn cycles(editor: &Editor<'_>, nullability: &Nullability) -> Vec<Vec<NameId>> {
    let mut graph = Lists::default();
    editor
        .names()
        .for_each(|name| graph.push(nullability.left_corners(editor, editor.alternatives(name)).iter().map(|it| it.0)));
    editor.cycles(&graph)
}

fn positions(rules: &[NameId]) -> FxHashMap<NameId, usize> {
    rules.iter().enumerate().map(|(position, &rule)| (rule, position)).collect()
}

fn break_cycle(editor: &mut Editor<'_>, nullability: &mut Nullability, cycle: &[NameId]) -> RewriteResult {
    let known = editor.definitions.len();
    let plain = editor.attempt(|editor| {
        paull(editor, nullability, cycle)?;
        let rules: Vec<NameId> =
            cycle.iter().copied().chain((known..editor.definitions.len()).map(NameId::new)).collect();
        if is_recursive(editor, nullability, &rules) {
            Err(editor.unfit(cycle[0], "is still left-recursive"))
        } else {
            Ok(())
        }
    });
    // Only recursion that is left calls for a second try; any other error stands.
    if !matches!(plain, Err(RewriteError::Unfit(..))) {
        return plain;
    }
    nullability.keep_up_with(editor);
    let before: Vec<_> = cycle.iter().map(|&rule| editor.before_step(rule)).collect();
    let nonempty = without_empty_string(editor, nullability, cycle)?;
    before
        .into_iter()
        .for_each(|it| editor.record(it, "Take out the empty string, which hides the recursion", |_| Vec::new()));
    paull(editor, nullability, &nonempty)
}

/// By position: those of these rules that each can begin with.
fn left_corner_graph(editor: &Editor<'_>, nullability: &Nullability, rules: &[NameId]) -> Graph {
    let (positions, mut graph) = (positions(rules), Lists::default());
    for &rule in rules {
        let left_corners = nullability.left_corners(editor, editor.alternatives(rule));
        graph.push(left_corners.iter().filter_map(|left_corner| Some(*positions.get(left_corner)? as u32)));
    }
    graph
}

/// Some of these rules can begin with itself, by way of the others.
fn is_recursive(editor: &Editor<'_>, nullability: &Nullability, rules: &[NameId]) -> bool {
    let (graph, mut is_recursive) = (left_corner_graph(editor, nullability, rules), false);
    digraph::for_each_component(&graph, |it| is_recursive |= it.len() > 1 || graph[it[0] as usize].contains(&it[0]));
    is_recursive
}

/// Makes every way back into the cycle begin with a rule that is never empty. Gives the rules of the cycle as it is
/// then.
fn without_empty_string(
    editor: &mut Editor<'_>,
    nullability: &mut Nullability,
    cycle: &[NameId],
) -> RewriteResult<Vec<NameId>> {
    let (members, mut nonempty) = (positions(cycle), Vec::new());
    for &rule in cycle {
        if nullability.can_be_empty(editor, &rule.into()) {
            nonempty.push(nullability.nonempty_rule(editor, rule)?);
            continue;
        }
        let mut alternatives = Vec::new();
        for alternative in editor.alternatives(rule).to_vec() {
            let alone = std::slice::from_ref(&alternative);
            let begins_nonempty = alternative
                .elements
                .first()
                .is_some_and(|it| it.name().is_some() && !nullability.can_be_empty(editor, it));
            if begins_nonempty
                || !nullability.left_corners(editor, alone).iter().any(|left_corner| members.contains_key(left_corner))
            {
                alternatives.push(alternative);
            } else {
                alternatives.extend(nullability.nonempty_alternatives(editor, rule, alone)?);
            }
        }
        editor.set(rule, alternatives)?;
        nonempty.push(rule);
    }
    nullability.define_pending(editor)?;
    for (&rule, &nonempty) in cycle.iter().zip(&nonempty).filter(|(rule, nonempty)| rule != nonempty) {
        editor.set(rule, vec![Alternative::of([nonempty.into()]), Alternative::default()])?;
    }
    Ok(nonempty)
}

/// Each rule in turn has the earlier ones written out at its start, and then loses its direct recursion.
fn paull(editor: &mut Editor<'_>, nullability: &mut Nullability, cycle: &[NameId]) -> RewriteResult {
    let positions = positions(cycle);
    for (position, &rule) in cycle.iter().enumerate() {
        let own = editor.alternatives(rule).to_vec();
        let substitution = Substitution { nullability, cycle, positions: &positions, position };
        let alternatives = without_repeats(substitution.write_out(editor, own, 0, 0)?);
        if editor.steps.is_some() {
            record_substitution(editor, rule, &cycle[..position], &alternatives);
        }
        let before = editor.before_step_from(rule, &alternatives);
        let parts = before.as_ref().map(|_| direct::parts(editor, rule, &alternatives));
        let alternatives = direct::remove(editor, nullability, rule, alternatives)?;
        editor.set(rule, alternatives)?;
        let action = match editor.source.style.repetition {
            Some(_) => "Replace A → A α | β by A → β { α }",
            None => "Replace A → A α | β by A → β A' and A' → α A' | ε",
        };
        editor.record(before, action, |_| parts.unwrap_or_default());
        nullability.define_pending(editor)?;
    }
    Ok(())
}

fn record_substitution(editor: &mut Editor<'_>, rule: NameId, earlier: &[NameId], result: &[Alternative]) {
    let own = editor.alternatives(rule);
    let leading = earlier.iter().filter(|&&name| own.iter().any(|alternative| alternative.first_name() == Some(name)));
    editor.record_step(Step {
        rule: editor.text(rule).to_owned(),
        action: "Substitute the earlier rules that it begins with".to_owned(),
        before: editor.shown_rule(rule, own),
        parts: leading.map(|&name| editor.shown_rule(name, editor.alternatives(name))).collect(),
        after: vec![editor.shown_rule(rule, result)],
    });
}

/// The writing out of earlier rules at the start of the rule at `position`.
struct Substitution<'a> {
    nullability: &'a Nullability,
    cycle: &'a [NameId],
    positions: &'a FxHashMap<NameId, usize>,
    position: usize,
}

impl Substitution<'_> {
    fn write_out(
        &self,
        editor: &mut Editor<'_>,
        alternatives: Vec<Alternative>,
        from: usize,
        depth: usize,
    ) -> RewriteResult<Vec<Alternative>> {
        let has_groups = editor.source.style.repetition.is_some() && depth < MOST_GROUPS;
        let is_written_out = |first: Option<usize>| has_groups && first.is_some_and(|at| at < self.position);
        let alternatives = self.grouped(editor, alternatives, is_written_out);
        // Each with the position from which its first rule may be written out, since an empty rule can lead backwards.
        let mut pending: Vec<(usize, Alternative)> = alternatives.into_iter().rev().map(|it| (from, it)).collect();
        let mut finished = Vec::new();
        while let Some((from, alternative)) = pending.pop() {
            let first = alternative.first_name().and_then(|first| self.positions.get(&first));
            let Some(&at) = first.filter(|&at| (from..self.position).contains(at)) else {
                finished.push(alternative);
                continue;
            };
            let mut inner = editor.alternatives(self.cycle[at]).to_vec();
            if has_groups && alternative.elements.len() > 1 && alternative.is_bare() {
                inner = self.write_out(editor, inner, at + 1, depth + 1)?;
                inner = self.grouped(editor, inner, |_| true);
            }
            let written_out = editor.distribute(self.cycle[self.position], &alternative, 0, &inner)?;
            pending.extend(written_out.into_iter().rev().map(|alternative| (at + 1, alternative)));
        }
        Ok(finished)
    }

    /// One alternative for all that begin with the same rule of the cycle, and one for all that leave the cycle.
    /// `is_wanted` picks among those by the rule's position.
    fn grouped(
        &self,
        editor: &Editor<'_>,
        alternatives: Vec<Alternative>,
        is_wanted: impl Fn(Option<usize>) -> bool,
    ) -> Vec<Alternative> {
        let is_member = |name: &NameId| self.positions.contains_key(name);
        let (mut groups, mut known) = (Vec::<(usize, Vec<Alternative>)>::new(), FxHashMap::default());
        for alternative in without_repeats(alternatives) {
            let first = alternative.first_name().and_then(|first| self.positions.get(&first).copied());
            let leaves = || {
                !self.nullability.can_all_be_empty(editor, &alternative.elements)
                    && !self.nullability.left_corners(editor, std::slice::from_ref(&alternative)).iter().any(is_member)
            };
            let may_join = is_wanted(first) && alternative.is_bare() && (first.is_some() || leaves());
            let at = if may_join { *known.entry(first).or_insert(groups.len()) } else { groups.len() };
            if at == groups.len() {
                groups.push((usize::from(first.is_some()), Vec::new()));
            }
            groups[at].1.push(alternative);
        }
        let join = |(shared, mut group): (usize, Vec<Alternative>)| {
            if group.len() == 1 {
                return group.remove(0);
            }
            let rests = group.iter().map(|it| Alternative::of(it.elements[shared..].iter().cloned())).collect();
            group[0].with_elements(group[0].elements[..shared].iter().cloned().chain(as_elements(rests)))
        };
        groups.into_iter().map(join).collect()
    }
}

/// A rule that could only begin with itself is left with no alternatives.
fn forget_nonproductive(editor: &mut Editor<'_>) -> RewriteResult {
    let is_nonproductive = |name: &NameId| {
        (editor.is_fresh(*name) || editor.definitions[name.index()].is_changed) && editor.alternatives(*name).is_empty()
    };
    let nonproductive: Vec<NameId> = editor.names().filter(is_nonproductive).collect();
    if let Some(&rule) = nonproductive.iter().find(|&&rule| !editor.is_fresh(rule)) {
        editor.note(format!("`{}` derives no sentence, and is removed", editor.text(rule)));
    }
    useless::forget(editor, nonproductive)
}

/// `N1 → n` is not worth a rule. Those that hold no new rule are written out, which leaves the others' users as they
/// are.
fn dissolve_trivial(editor: &mut Editor<'_>, rules: Vec<NameId>) -> RewriteResult {
    let users = editor.users();
    for rule in rules {
        let is_written = |element: &Element| element.name().is_some_and(|name| !editor.is_fresh(name));
        if matches!(editor.alternatives(rule), [only] if only.elements.len() <= 2 && only.elements.iter().all(is_written))
        {
            inline::into(editor, rule, &users[rule.index()])?;
        }
    }
    Ok(())
}
