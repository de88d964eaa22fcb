//! Writing a common beginning of alternatives once.

use gramlens_analysis::TokenSet;
use gramlens_grammar::limits::NESTING;
use gramlens_grammar::source::NameId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Choice, Code, Part, PartKind, as_parts, size, without_repeats};
use crate::refusal::Outcome;
use crate::{Editor, Refusal};

/// How often a rule may be written out to bring the hidden prefixes of one rule to light.
const MOST_INLININGS: usize = 24;
/// And up to how many alternatives.
const MOST_CHOICES: usize = 100;
/// After this many rules where that was in vain, it is no longer tried.
const MOST_FAILURES: usize = 200;

pub fn factor(editor: &mut Editor<'_>, rules: &[NameId]) -> Outcome {
    let mut failures = 0;
    for &rule in rules {
        let mut factor = |inlinings: Option<usize>| {
            editor.attempt(|editor| {
                let choices = editor.choices(rule).to_vec();
                let factored = Factoring { editor, rule, inlinings }.choices(choices, 0)?;
                editor.set(rule, factored)
            })
        };
        if failures == MOST_FAILURES || factor(Some(MOST_INLININGS)).inspect_err(|_| failures += 1).is_err() {
            factor(None)?;
        }
    }
    Ok(())
}

struct Factoring<'e, 's> {
    editor: &'e mut Editor<'s>,
    rule: NameId,
    /// `None` to factor only what is in plain sight.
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
        Choice::of([first.clone()]).each_name(&mut |name| names.push(name));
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
    fn choices(&mut self, choices: Vec<Choice>, depth: usize) -> Outcome<Vec<Choice>> {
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
    fn sorted(&mut self, choices: Vec<Choice>, depth: usize) -> Outcome<Vec<Vec<Choice>>> {
        let choices = choices.into_iter().map(|choice| self.inside(choice, depth)).collect::<Outcome<_>>()?;
        Ok(clusters(without_repeats(choices)))
    }

    /// Factors the groups of a choice.
    fn inside(&mut self, mut choice: Choice, depth: usize) -> Outcome<Choice> {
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

    fn cluster(&mut self, cluster: Vec<Choice>, depth: usize) -> Outcome<Choice> {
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
            cluster.into_iter().map(|it| self.tail(it, length, has_value)).collect::<Outcome<_>>()?;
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
    fn tail(&self, whole: Choice, length: usize, has_value: bool) -> Outcome<Choice> {
        let (editor, rule) = (&*self.editor, self.rule);
        if whole.is_indivisible() || whole.pins_first {
            return Err(editor.bad_actions(rule, "code or a label depends on the whole alternative"));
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

    /// Adds the tokens that some parts can begin with, and says whether they can be empty.
    fn add_first(&self, parts: &[Part], first: &mut TokenSet) -> bool {
        let sets = self.editor.facts.sets();
        let any = |choices: &[Choice], first: &mut TokenSet| {
            choices.iter().filter(|choice| self.add_first(&choice.parts, first)).count() > 0
        };
        parts.iter().all(|part| match &part.kind {
            PartKind::Name(name) if self.editor.is_fresh(*name) => any(self.editor.choices(*name), first),
            PartKind::Name(name) => self.editor.symbol(*name).is_some_and(|symbol| {
                first.add(sets.first(symbol));
                sets.is_nullable(symbol)
            }),
            PartKind::Group(choices) => any(choices, first),
            PartKind::Repeat { body, min, .. } => any(body, first) || *min == 0,
            PartKind::MidRule { .. } => true,
            PartKind::Opaque(_) => false,
        })
    }

    /// A cluster whose first part hides a token that another cluster begins with too.
    fn hiding_cluster(&self, clusters: &[Vec<Choice>]) -> Outcome<Option<usize>> {
        if self.inlinings.is_none() || clusters.len() < 2 {
            return Ok(None);
        }
        let none = TokenSet::new(&self.editor.facts.grammar);
        let first_of = |cluster: &Vec<Choice>| {
            let mut first = none.clone();
            cluster.iter().for_each(|choice| _ = self.add_first(&choice.parts, &mut first));
            first
        };
        let (mut seen, mut contested) = (none.clone(), none.clone());
        for first in clusters.iter().map(first_of) {
            contested.add_shared(seen.tokens(), first.tokens());
            seen.add(first.tokens());
        }
        if contested.tokens().is_empty() {
            return Ok(None);
        }
        let is_rival = |&index: &usize| first_of(&clusters[index]).tokens().intersects(contested.tokens());
        let rivals: Vec<usize> = (0..clusters.len()).filter(is_rival).collect();
        let leader = |index: usize| &clusters[index][0].parts[0];
        let beneath = self.beneath(rivals.iter().filter_map(|&index| leader(index).name()));
        let is_outermost = |&index: &usize| {
            leader(index).name().is_none_or(|it| !beneath.contains(&it))
                && self.editor.meanings(leader(index)).is_some()
        };
        rivals.into_iter().find(is_outermost).map(Some).ok_or_else(|| self.out_of_reach())
    }

    /// The nearest rules that these can begin with.
    fn beneath(&self, rules: impl Iterator<Item = NameId>) -> FxHashSet<NameId> {
        let (mut pending, mut found): (Vec<NameId>, _) = (rules.collect(), FxHashSet::default());
        while let Some(rule) = pending.pop().filter(|_| found.len() < MOST_CHOICES) {
            let leaders = self.editor.choices(rule).iter().take(MOST_CHOICES).filter_map(Choice::first_name);
            pending.extend(leaders.filter(|&leader| !self.editor.is_token(leader) && found.insert(leader)));
        }
        found
    }

    fn out_of_reach(&self) -> Refusal {
        self.editor.unfit(self.rule, "hides a common prefix too deeply")
    }

    fn write_out(&mut self, mut all: Vec<Vec<Choice>>, index: usize) -> Outcome<Vec<Choice>> {
        let inner = self.editor.meanings(&all[index][0].parts[0]).unwrap_or_default();
        let count = all.iter().map(Vec::len).sum::<usize>() + all[index].len() * inner.len();
        let left = self.inlinings.and_then(|left| left.checked_sub(1)).filter(|_| count <= MOST_CHOICES);
        self.inlinings = Some(left.ok_or_else(|| self.out_of_reach())?);
        let written_out = all[index].iter().map(|choice| self.editor.distribute(self.rule, choice, 0, &inner));
        all[index] = written_out.collect::<Outcome<Vec<_>>>()?.concat();
        Ok(all.concat())
    }
}
