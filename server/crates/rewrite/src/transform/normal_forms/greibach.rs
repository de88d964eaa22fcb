//! Greibach normal form: a terminal and then nonterminals, with a start symbol that may derive ε.
//!
//! Left recursion goes by the left-corner transformation. On direct recursion that is the textbook's rule, and on a
//! cycle it does not grow exponentially, as substituting in order does.

use gramlens_analysis::digraph::{self, Graph};
use gramlens_grammar::Lists;
use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use super::{epsilon, names, prepare, remove_units, remove_useless, starts, step, wrap_tokens};
use crate::model::{Alternative, Element, without_repeats};
use crate::{Editor, RewriteResult};

pub fn greibach(editor: &mut Editor<'_>) -> RewriteResult {
    prepare(editor)?;
    remove_useless(editor)?;
    epsilon::remove(editor)?;
    remove_units(editor)?;
    remove_useless(editor)?;
    for cycle in editor.cycles(&leading(editor)) {
        remove_recursion(editor, &cycle)?;
    }
    let mut order = Vec::new();
    digraph::for_each_component(&leading(editor), |component| order.push(NameId(component[0])));
    order.retain(|&rule| Some(rule) != editor.augmentation() && !editor.alternatives(rule).is_empty());
    order.into_iter().try_for_each(|rule| substitute(editor, rule))?;
    remove_useless(editor)?;
    wrap_tokens(editor, |at, _| at > 0)
}

/// By name: the symbols that its alternatives begin with.
fn leading(editor: &Editor<'_>) -> Graph {
    let mut graph = Lists::default();
    editor
        .names()
        .for_each(|name| graph.push(editor.alternatives(name).iter().filter_map(|it| Some(it.first_name()?.0))));
    graph
}

/// The rules of a cycle that stand anywhere but at the start of its alternatives.
fn needed(editor: &Editor<'_>, cycle: &[NameId]) -> Vec<NameId> {
    let mut is_needed = vec![false; editor.definitions.len()];
    starts(editor).into_iter().for_each(|start| is_needed[start.index()] = true);
    for rule in editor.names() {
        let skipped = usize::from(cycle.contains(&rule));
        let uses = editor.alternatives(rule).iter().flat_map(|it| names(it).into_iter().skip(skipped));
        uses.for_each(|name| is_needed[name.index()] = true);
    }
    cycle.iter().copied().filter(|rule| is_needed[rule.index()]).collect()
}

/// Each needed rule gets a tail for each rule of the cycle, which derives what is left of the first after the second.
fn remove_recursion(editor: &mut Editor<'_>, cycle: &[NameId]) -> RewriteResult {
    let old: Vec<(NameId, Alternative)> =
        cycle.iter().flat_map(|&rule| editor.alternatives(rule).iter().map(move |it| (rule, it.clone()))).collect();
    let needed = needed(editor, cycle);
    for &rule in cycle {
        step(editor, rule, "Remove the left recursion, with no ε-production", |editor, _| {
            if !needed.contains(&rule) {
                return Ok(Vec::new());
            }
            let tails: FxHashMap<NameId, NameId> =
                cycle.iter().map(|&member| Ok((member, editor.fresh(rule, "tail")?))).collect::<RewriteResult<_>>()?;
            let mut made: FxHashMap<NameId, Vec<Alternative>> = FxHashMap::default();
            for (head, alternative) in &old {
                let after_corner = alternative.first_name().and_then(|first| tails.get(&first));
                let rest: &[Element] = &alternative.elements[usize::from(after_corner.is_some())..];
                let into = made.entry(after_corner.copied().unwrap_or(rule)).or_default();
                into.extend((*head == rule).then(|| alternative.with_elements(rest.to_vec())));
                into.push(alternative.with_elements(rest.iter().cloned().chain([tails[head].into()])));
            }
            for member in cycle {
                editor.set(tails[member], made.remove(&tails[member]).unwrap_or_default())?;
            }
            Ok(made.remove(&rule).unwrap_or_default())
        })?;
    }
    Ok(())
}

/// The rules that it begins with must begin with terminals already.
fn substitute(editor: &mut Editor<'_>, rule: NameId) -> RewriteResult {
    step(editor, rule, "Substitute the rule that a production begins with", |editor, alternatives| {
        let mut result = Vec::new();
        for alternative in alternatives {
            let Some(first) = alternative.first_name().filter(|&name| !editor.is_token(name)) else {
                result.push(alternative);
                continue;
            };
            for start in editor.alternatives(first).to_vec() {
                editor.spend(start.size() + alternative.size())?;
                result.push(
                    alternative.with_elements(start.elements.into_iter().chain(alternative.elements[1..].to_vec())),
                );
            }
        }
        Ok(without_repeats(result))
    })
}
