//! Writing a common beginning of alternatives once.

mod hidden;

use gramlens_grammar::limits::NESTING;
use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use super::Batch;
use crate::model::{Alternative, Code, Element, ElementKind, as_elements, size, without_repeats};
use crate::{Editor, RewriteResult, Step};

/// How often a rule may be written out to bring the hidden prefixes of one rule to light.
const MOST_INLININGS: usize = 24;
/// After this many rules where that was in vain, it is no longer tried.
const MOST_FAILURES: usize = 200;

pub fn factor(editor: &mut Editor<'_>, rules: &[NameId], batch: &mut Batch<'_>) -> RewriteResult {
    let mut failures = 0;
    for &rule in rules {
        batch.step(editor, &[rule], |editor| {
            if failures < MOST_FAILURES {
                if factor_rule(editor, rule, Some(MOST_INLININGS)).is_ok() {
                    return Ok(());
                }
                failures += 1;
            }
            factor_rule(editor, rule, None)
        })?;
    }
    Ok(())
}

fn factor_rule(editor: &mut Editor<'_>, rule: NameId, inlinings: Option<usize>) -> RewriteResult {
    editor.attempt(|editor| {
        let alternatives = editor.alternatives(rule).to_vec();
        let factored = Factoring { editor, rule, head: rule, inlinings }.alternatives(alternatives, 0)?;
        editor.set(rule, factored)
    })
}

struct Factoring<'e, 's> {
    editor: &'e mut Editor<'s>,
    rule: NameId,
    /// The rule or the new one whose alternatives are being factored.
    head: NameId,
    /// How often a rule may still be written out; `None` to factor only what is in plain sight.
    inlinings: Option<usize>,
}

/// The alternatives that begin alike, in the order of their first ones.
fn clusters(alternatives: Vec<Alternative>) -> Vec<Vec<Alternative>> {
    let mut clusters: Vec<Vec<Alternative>> = Vec::new();
    let mut by_names: FxHashMap<Vec<NameId>, Vec<usize>> = FxHashMap::default();
    for alternative in alternatives {
        let Some(first) = alternative.elements.first() else {
            clusters.push(vec![alternative]);
            continue;
        };
        let mut names = Vec::new();
        first.each_name(&mut |name| names.push(name));
        let known = by_names.entry(names).or_default();
        match known.iter().find(|&&index| clusters[index][0].elements[0].is_like(first)) {
            Some(&index) => clusters[index].push(alternative),
            None => {
                known.push(clusters.len());
                clusters.push(vec![alternative]);
            }
        }
    }
    clusters
}

impl Factoring<'_, '_> {
    fn alternatives(&mut self, alternatives: Vec<Alternative>, depth: usize) -> RewriteResult<Vec<Alternative>> {
        NESTING.check(depth)?;
        let mut clusters = self.sorted(alternatives, depth)?;
        while let Some(hiding) = self.hiding_cluster(&clusters)? {
            let before = self.editor.steps.as_ref().map(|_| self.editor.shown_rule(self.head, &clusters.concat()));
            let alternatives = self.write_out(clusters, hiding)?;
            if let Some(before) = before {
                let (rule, after) =
                    (self.editor.text(self.head).to_owned(), vec![self.editor.shown_rule(self.head, &alternatives)]);
                let action = "Substitute a rule that hides a common prefix".to_owned();
                self.editor.record_step(Step { rule, action, before, parts: Vec::new(), after });
            }
            clusters = self.sorted(alternatives, depth)?;
        }
        let factor = |cluster: Vec<Alternative>| match <[Alternative; 1]>::try_from(cluster) {
            Ok([only]) => Ok(only),
            Err(several) => self.cluster(several, depth),
        };
        clusters.into_iter().map(factor).collect()
    }

    /// The groups come first, since one that is factored may begin as another alternative does.
    fn sorted(&mut self, alternatives: Vec<Alternative>, depth: usize) -> RewriteResult<Vec<Vec<Alternative>>> {
        let alternatives = alternatives
            .into_iter()
            .map(|alternative| self.inside(alternative, depth))
            .collect::<RewriteResult<_>>()?;
        Ok(clusters(without_repeats(alternatives)))
    }

    /// Factors the groups of an alternative.
    fn inside(&mut self, mut alternative: Alternative, depth: usize) -> RewriteResult<Alternative> {
        for element in alternative.elements.iter_mut().filter(|element| !element.inner().is_empty()) {
            if self.editor.source.style.repetition.is_some() && element.inner().iter().all(Alternative::is_bare) {
                self.editor.spend(element.inner().len())?;
                *element = element.with_inner(self.alternatives(element.inner().to_vec(), depth + 1)?);
            }
        }
        let is_lone_group = |element: &Element| {
            element.spelling.is_none() && matches!(&element.kind, ElementKind::Group(it) if it.len() == 1)
        };
        let elements = |element: Element| {
            if is_lone_group(&element) { element.inner()[0].elements.clone() } else { vec![element] }
        };
        alternative.elements = alternative.elements.into_iter().flat_map(elements).collect();
        Ok(alternative)
    }

    /// One alternative for several that begin alike: their common prefix, and then a group or a new rule.
    fn cluster(&mut self, cluster: Vec<Alternative>, depth: usize) -> RewriteResult<Alternative> {
        let shared = |alternative: &Alternative| {
            alternative.elements.iter().zip(&cluster[0].elements).take_while(|(a, b)| a.is_like(b)).count()
        };
        let length = cluster.iter().map(shared).min().unwrap_or(0);
        let mut outer =
            Alternative { origin: cluster[0].origin, ..Alternative::of(cluster[0].elements[..length].iter().cloned()) };
        self.editor.spend(size(&cluster))?;
        if self.editor.source.style.repetition.is_some() && cluster.iter().all(Alternative::is_bare) {
            self.record(&cluster, length, None);
            let tails =
                cluster.iter().map(|alternative| Alternative::of(alternative.elements[length..].iter().cloned()));
            outer.elements.extend(as_elements(self.alternatives(tails.collect(), depth + 1)?));
            return Ok(outer);
        }
        // Where each had an action, none took the first symbol's value, whose type may not be the rule's.
        let is_typed = self.editor.action_style().passes_first_value && self.editor.type_of(self.rule).is_some();
        if is_typed && cluster.iter().all(|alternative| alternative.action.is_some()) {
            outer.action = Some(Code::plain("{ }"));
        }
        let has_value = cluster.iter().any(|alternative| self.editor.makes_value(alternative));
        let mut tails: Vec<Alternative> =
            cluster.iter().map(|it| self.tail(it.clone(), length, has_value)).collect::<RewriteResult<_>>()?;
        tails.sort_by_key(|tail| tail.elements.is_empty());
        let fresh = self.editor.fresh(self.rule, "tail")?;
        self.record(&cluster, length, Some((fresh, &tails)));
        let head = std::mem::replace(&mut self.head, fresh);
        let tails = self.alternatives(tails, depth + 1)?;
        self.head = head;
        self.editor.set(fresh, tails)?;
        self.editor.tidy_labels(self.rule, &mut outer)?;
        outer.elements.push(fresh.into());
        if has_value {
            self.editor.type_like(fresh, self.rule);
            self.editor.forward_in(self.rule, &mut outer, length);
        }
        Ok(outer)
    }

    /// `fresh` is the new rule with its alternatives, where no group takes them.
    fn record(&mut self, cluster: &[Alternative], length: usize, fresh: Option<(NameId, &[Alternative])>) {
        let (editor, prefix) = (&*self.editor, &cluster[0].elements[..length]);
        if editor.steps.is_none() {
            return;
        }
        let rests = || cluster.iter().map(|alternative| &alternative.elements[length..]);
        let (action, rest) = match fresh {
            Some((name, _)) => ("Replace A → α β₁ | α β₂ by A → α A' and A' → β₁ | β₂", vec![name.into()]),
            None => (
                "Replace α β₁ | α β₂ by α ( β₁ | β₂ )",
                as_elements(rests().map(|it| Alternative::of(it.to_vec())).collect()),
            ),
        };
        let outer = editor.shown_rule(self.head, &[Alternative::of([prefix, &rest].concat())]);
        self.editor.record_step(Step {
            rule: editor.text(self.head).to_owned(),
            action: action.to_owned(),
            before: editor.shown_rule(self.head, cluster),
            parts: [editor.shown_parts('α', [prefix].into_iter()), editor.shown_parts('β', rests())].concat(),
            after: [outer].into_iter().chain(fresh.map(|(name, tails)| editor.shown_rule(name, tails))).collect(),
        });
    }

    /// What follows the first `length` elements, with the actions.
    fn tail(&self, whole: Alternative, length: usize, has_value: bool) -> RewriteResult<Alternative> {
        let (editor, rule) = (&*self.editor, self.rule);
        if whole.is_indivisible() || whole.pins_first {
            return Err(editor.bad_actions(rule, "an action or a label depends on the whole alternative"));
        }
        let mut tail = whole.clone();
        if has_value {
            editor.spell_out_result(rule, &mut tail);
        }
        let prefix: Vec<Element> = tail.elements.drain(..length).collect();
        tail.codes_mut().try_for_each(|code| editor.reach_under(rule, code, &prefix))?;
        editor.keep_precedence(&whole, &mut tail);
        Ok(tail)
    }
}
