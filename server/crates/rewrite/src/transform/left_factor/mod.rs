//! Writing a common beginning of alternatives once.

mod hidden;

use gramlens_grammar::limits::NESTING;
use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use crate::model::{Choice, Code, Part, PartKind, as_parts, size, without_repeats};
use crate::{Editor, RewriteResult};

/// How often a rule may be written out to bring the hidden prefixes of one rule to light.
const MOST_INLININGS: usize = 24;
/// After this many rules where that was in vain, it is no longer tried.
const MOST_FAILURES: usize = 200;

pub fn factor(editor: &mut Editor<'_>, rules: &[NameId]) -> RewriteResult {
    let mut failures = 0;
    for &rule in rules {
        if failures < MOST_FAILURES {
            if factor_rule(editor, rule, Some(MOST_INLININGS)).is_ok() {
                continue;
            }
            failures += 1;
        }
        factor_rule(editor, rule, None)?;
    }
    Ok(())
}

fn factor_rule(editor: &mut Editor<'_>, rule: NameId, inlinings: Option<usize>) -> RewriteResult {
    editor.attempt(|editor| {
        let choices = editor.choices(rule).to_vec();
        let factored = Factoring { editor, rule, inlinings }.choices(choices, 0)?;
        editor.set(rule, factored)
    })
}

struct Factoring<'e, 's> {
    editor: &'e mut Editor<'s>,
    rule: NameId,
    /// How often a rule may still be written out; `None` to factor only what is in plain sight.
    inlinings: Option<usize>,
}

/// The choices that begin alike, in the order of their first ones.
fn clusters(choices: Vec<Choice>) -> Vec<Vec<Choice>> {
    let mut clusters: Vec<Vec<Choice>> = Vec::new();
    let mut by_names: FxHashMap<Vec<NameId>, Vec<usize>> = FxHashMap::default();
    for choice in choices {
        let Some(first) = choice.parts.first() else {
            clusters.push(vec![choice]);
            continue;
        };
        let mut names = Vec::new();
        first.each_name(&mut |name| names.push(name));
        let known = by_names.entry(names).or_default();
        match known.iter().find(|&&index| clusters[index][0].parts[0].is_like(first)) {
            Some(&index) => clusters[index].push(choice),
            None => {
                known.push(clusters.len());
                clusters.push(vec![choice]);
            }
        }
    }
    clusters
}

impl Factoring<'_, '_> {
    fn choices(&mut self, choices: Vec<Choice>, depth: usize) -> RewriteResult<Vec<Choice>> {
        NESTING.check(depth)?;
        let mut clusters = self.sorted(choices, depth)?;
        while let Some(hiding) = self.hiding_cluster(&clusters)? {
            let choices = self.write_out(clusters, hiding)?;
            clusters = self.sorted(choices, depth)?;
        }
        let factor = |cluster: Vec<Choice>| match <[Choice; 1]>::try_from(cluster) {
            Ok([only]) => Ok(only),
            Err(several) => self.cluster(several, depth),
        };
        clusters.into_iter().map(factor).collect()
    }

    /// The groups come first, since one that is factored may begin as another choice does.
    fn sorted(&mut self, choices: Vec<Choice>, depth: usize) -> RewriteResult<Vec<Vec<Choice>>> {
        let choices = choices.into_iter().map(|choice| self.inside(choice, depth)).collect::<RewriteResult<_>>()?;
        Ok(clusters(without_repeats(choices)))
    }

    /// Factors the groups of a choice.
    fn inside(&mut self, mut choice: Choice, depth: usize) -> RewriteResult<Choice> {
        for part in choice.parts.iter_mut().filter(|part| !part.inner().is_empty()) {
            if self.editor.source.style.repetition.is_some() && part.inner().iter().all(Choice::is_bare) {
                self.editor.spend(part.inner().len())?;
                *part = part.with_inner(self.choices(part.inner().to_vec(), depth + 1)?);
            }
        }
        let is_lone_group =
            |part: &Part| part.spelling.is_none() && matches!(&part.kind, PartKind::Group(it) if it.len() == 1);
        let parts = |part: Part| if is_lone_group(&part) { part.inner()[0].parts.clone() } else { vec![part] };
        choice.parts = choice.parts.into_iter().flat_map(parts).collect();
        Ok(choice)
    }

    /// One choice for several that begin alike: their common prefix, and then a group or a new rule.
    fn cluster(&mut self, cluster: Vec<Choice>, depth: usize) -> RewriteResult<Choice> {
        let shared =
            |choice: &Choice| choice.parts.iter().zip(&cluster[0].parts).take_while(|(a, b)| a.is_like(b)).count();
        let length = cluster.iter().map(shared).min().unwrap_or(0);
        let mut outer = Choice { home: cluster[0].home, ..Choice::of(cluster[0].parts[..length].iter().cloned()) };
        self.editor.spend(size(&cluster))?;
        if self.editor.source.style.repetition.is_some() && cluster.iter().all(Choice::is_bare) {
            let tails = cluster.iter().map(|choice| Choice::of(choice.parts[length..].iter().cloned()));
            outer.parts.extend(as_parts(self.choices(tails.collect(), depth + 1)?));
            return Ok(outer);
        }
        // Where each had an action, none took the first symbol's value, whose type may not be the rule's.
        let is_typed = self.editor.action_style().passes_first_value && self.editor.type_of(self.rule).is_some();
        if is_typed && cluster.iter().all(|choice| choice.action.is_some()) {
            outer.action = Some(Code::plain("{ }"));
        }
        let has_value = cluster.iter().any(|choice| self.editor.makes_value(choice));
        let mut tails: Vec<Choice> =
            cluster.into_iter().map(|it| self.tail(it, length, has_value)).collect::<RewriteResult<_>>()?;
        tails.sort_by_key(|tail| tail.parts.is_empty());
        let fresh = self.editor.fresh(self.rule, "tail")?;
        let tails = self.choices(tails, depth + 1)?;
        self.editor.set(fresh, tails)?;
        self.editor.tidy_labels(self.rule, &mut outer)?;
        outer.parts.push(fresh.into());
        if has_value {
            self.editor.type_like(fresh, self.rule);
            self.editor.forward(&mut outer, length);
        }
        Ok(outer)
    }

    /// What follows the first `length` parts, with the actions.
    fn tail(&self, whole: Choice, length: usize, has_value: bool) -> RewriteResult<Choice> {
        let (editor, rule) = (&*self.editor, self.rule);
        if whole.is_indivisible() || whole.pins_first {
            return Err(editor.bad_actions(rule, "an action or a label depends on the whole alternative"));
        }
        let mut tail = whole.clone();
        if has_value {
            editor.spell_out_result(rule, &mut tail);
        }
        let prefix: Vec<Part> = tail.parts.drain(..length).collect();
        tail.codes_mut().try_for_each(|code| editor.reach_under(rule, code, &prefix))?;
        editor.keep_level(&whole, &mut tail);
        Ok(tail)
    }
}
