//! Finds the verdict on a group, with its example.

use std::collections::BTreeMap;

use gramlens_grammar::Symbol;

use super::brief::Comparison;
use super::rejected::{self, RejectedSentence};
use super::search::{Aim, Derivation, Frontier, Opening, Pairs, Parse, SearchContext, Site, Trail, Visit};
use super::{Cause, Choice, ConflictPair, Counterexample, Derivations, Finding, Group, Kind, Verdict, unless_spent};
use crate::lr::State;
use crate::{Searched, Stop, TokenSet};

/// Two readings that stay open for this many tokens are taken to need more lookahead than any parser has.
const MOST_TOKENS: u32 = 10;
/// How many of those an undecided example shows, before its two inputs are brought to an end.
const SHOWN_TOKENS: u32 = 4;
/// A sentence with two trees is looked for from so many of a group's states.
const MOST_SITES: usize = 6;
const MOST_GUESSES: usize = 3;

/// A group's conflicts, by state and choices; those that a short input reaches come first.
fn sites(context: SearchContext<'_>, group: &Group) -> Vec<Site> {
    let mut tokens: BTreeMap<(u32, State, [Choice; 2]), TokenSet> = BTreeMap::new();
    for conflict in &group.conflicts {
        let key = (context.routes.distance(conflict.state).unwrap_or(u32::MAX), conflict.state, conflict.choices);
        let tokens = tokens.entry(key).or_insert_with(|| TokenSet::new(context.grammar));
        // Two reductions are counted as a conflict even where `%nonassoc` has made their token an error.
        if !context.table.is_declared_error(conflict.state, conflict.token) {
            tokens.insert(conflict.token);
        }
    }
    tokens
        .into_iter()
        .map(|((_, state, choices), tokens)| Site { state, opening: Opening::Both(choices), tokens })
        .collect()
}

fn choices_of(site: &Site) -> [Choice; 2] {
    let Opening::Both(choices) = site.opening else { unreachable!("a group's sites have two choices") };
    choices
}

/// The budget must be its own.
pub(super) fn prove(context: SearchContext<'_>, group: &Group) -> Result<Finding, Stop> {
    let (budget, sites) = (context.budget, sites(context, group));
    let mut prover =
        Prover { context, pairs: Pairs::new(context), group, sites: &sites, finding: Finding::unsearched(group) };
    if !matches!(group.cause, Cause::MergedStates { .. }) {
        unless_spent(prover.decide().map(Some))?;
    }
    if prover.finding.counterexample.is_none() {
        unless_spent(prover.show_apart().map(Some))?;
    }
    if let Verdict::Undecided { steps, .. } = &mut prover.finding.verdict {
        *steps = budget.steps_spent();
    }
    Ok(prover.finding)
}

/// A sentence that the parser refuses because of its choices in this group.
pub(super) fn rejected(
    context: SearchContext<'_>,
    group: &Group,
    tries: u64,
) -> Result<Searched<RejectedSentence>, Stop> {
    let mut losers = sites(context, group);
    losers.truncate(MOST_SITES);
    losers.iter_mut().for_each(|site| site.opening = Opening::One(choices_of(site)[1]));
    let is_own =
        |state, token| group.conflicts.binary_search_by_key(&(state, token), |one| (one.state, one.token)).is_ok();
    rejected::find(context, &losers, tries, is_own)
}

struct Prover<'a> {
    context: SearchContext<'a>,
    pairs: Pairs<'a>,
    group: &'a Group,
    sites: &'a [Site],
    finding: Finding,
}

impl<'a> Prover<'a> {
    fn is_decided(&self) -> bool {
        !matches!(self.finding.verdict, Verdict::Undecided { .. })
    }

    /// Where a stage must stop if it may spend one in so many of the steps: how many are then left.
    fn floor(&self, one_in: u64) -> u64 {
        self.context.budget.steps_left() - self.context.budget.steps_left() / one_in
    }

    /// Tries the cheap ways first: a guess at an ambiguity, a short search for one, lookahead, and a long search.
    fn decide(&mut self) -> Result<(), Stop> {
        let nearest = &self.sites[..self.sites.len().min(MOST_SITES)];
        for guess in self.guesses() {
            let mut frontier = Frontier::new(&mut self.pairs, &nearest[..1], Aim::Just(guess))?;
            if self.find_ambiguity(&mut frontier, self.floor(12))? {
                return Ok(());
            }
        }
        let mut frontier = Frontier::new(&mut self.pairs, nearest, Aim::Short)?;
        if !self.find_ambiguity(&mut frontier, self.floor(4))? {
            self.look_ahead(self.floor(2))?;
        }
        if !self.is_decided() {
            // A twentieth is kept for `show_apart`.
            self.find_ambiguity(&mut frontier, self.context.budget.steps_left() / 20)?;
        }
        Ok(())
    }

    /// Where a construct nests at its right end, the rest of a rule that shifts is enough for two trees.
    fn guesses(&self) -> Vec<&'a [Symbol]> {
        let nests = matches!(
            self.group.cause.kind(),
            Kind::DanglingElse | Kind::OperatorPrecedence | Kind::OperatorBehindRule | Kind::Juxtaposition
        );
        let (SearchContext { grammar, sets, table, .. }, site) = (self.context, &self.sites[0]);
        let rests = table.kernel(site.state).iter().map(|&item| grammar.after_dot(item));
        let fits =
            |rest: &&[Symbol]| rest.first().is_some_and(|&next| sets.first(next).intersects(site.tokens.tokens()));
        rests.filter(|_| nests).filter(fits).take(MOST_GUESSES).collect()
    }

    /// Looks for a sentence with two trees, until only `floor` steps are left.
    fn find_ambiguity(&mut self, frontier: &mut Frontier<'a>, floor: u64) -> Result<bool, Stop> {
        while self.context.budget.steps_left() > floor
            && let Some(visit) = frontier.next(&mut self.pairs)?
        {
            if visit.is_united(&self.pairs) && self.show_united(frontier, visit)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries every string of tokens that both choices can go on with, in every context and for every conflict.
    fn look_ahead(&mut self, floor: u64) -> Result<(), Stop> {
        let mut frontier = Frontier::new(&mut self.pairs, self.sites, Aim::Long)?;
        // `longest` is the most that some input lets both choices read; `bound` also counts what is only possible.
        let (mut longest, mut bound): (Option<Visit>, u32) = (None, 0);
        let is_exhausted = loop {
            let Some(visit) = frontier.next(&mut self.pairs)? else { break true };
            bound = bound.max(visit.read);
            if visit.is_certain() && longest.is_none_or(|longest| longest.read < visit.read) {
                longest = Some(visit);
            }
            let is_united = visit.is_united(&self.pairs);
            if is_united && self.show_united(&frontier, visit)? {
                return Ok(());
            }
            if visit.is_at_end(&self.pairs) || visit.read >= MOST_TOKENS || self.context.budget.steps_left() < floor {
                break false;
            }
        };
        let Some(longest) = longest.filter(|longest| longest.read > 0) else { return Ok(()) };

        self.finding.verdict = if is_exhausted {
            Verdict::Lookahead(bound as usize + 1)
        } else {
            Verdict::Undecided { tokens: longest.read as usize, steps: 0 }
        };
        if is_exhausted && self.finding.kind == Kind::Other {
            self.finding.kind = Kind::LateDecision;
        }
        self.show_alike(&frontier, longest, if is_exhausted { u32::MAX } else { SHOWN_TOKENS })
    }

    /// Shows two inputs that go on alike for as much of the way to `longest` as they can, up to `most_tokens`.
    fn show_alike(&mut self, frontier: &Frontier<'a>, longest: Visit, most_tokens: u32) -> Result<(), Stop> {
        let shown = |visit: &Visit| visit.has_just_read() && visit.read <= most_tokens;
        for visit in frontier.history(longest).filter(shown) {
            let trail = frontier.trail(&self.pairs, visit);
            if let Some([one, other]) = self.parses(&trail)?
                && let Some((one, other)) = one.completed(self.context)?.zip(other.completed(self.context)?)
                && self.show(trail.site, [one, other], 0)
            {
                break;
            }
        }
        Ok(())
    }

    fn parses(&self, trail: &Trail<'_>) -> Result<Option<[Parse; 2]>, Stop> {
        Ok(trail.parses(self.context)?.and_then(|parses| parses.try_into().ok()))
    }

    /// Completes two parses whose stacks have become one, which gives a sentence with two trees.
    fn show_united(&mut self, frontier: &Frontier<'a>, visit: Visit) -> Result<bool, Stop> {
        let trail = frontier.trail(&self.pairs, visit);
        let Some(parses) = self.parses(&trail)? else { return Ok(false) };
        Ok(Parse::completed_alike(self.context, parses)?
            .is_some_and(|derivations| self.show(trail.site, derivations, 0)))
    }

    /// Where no input has the token follow both choices: one in which it follows one, and another with that prefix.
    fn show_apart(&mut self) -> Result<(), Stop> {
        for (site, side) in self.sites.iter().take(MOST_SITES).flat_map(|site| [(site, 0), (site, 1)]) {
            let choices = choices_of(site);
            let single = [Site { opening: Opening::One(choices[side]), ..site.clone() }];
            let (mut frontier, floor) = (Frontier::new(&mut self.pairs, &single, Aim::Short)?, self.floor(3));
            while self.context.budget.steps_left() > floor
                && let Some(visit) = frontier.next(&mut self.pairs)?
            {
                if (visit.has_just_read() || visit.is_at_end(&self.pairs))
                    && let Some(mut derivations) = self.apart(&frontier.trail(&self.pairs, visit), choices[1 - side])?
                {
                    derivations.rotate_left(side);
                    if self.show(site, derivations, side) {
                        return Ok(());
                    }
                }
            }
        }
        self.show_without_token()
    }

    /// LR(0) has conflicts on tokens that follow neither choice.
    fn show_without_token(&mut self) -> Result<(), Stop> {
        let site = &self.sites[0];
        let anywhere =
            Site { state: site.state, opening: Opening::One(Choice::Shift), tokens: self.context.every_token.clone() };
        if self.context.routes.distance(site.state).is_none() {
            return Ok(());
        }
        let Some(lead_in) = Trail::to(&anywhere).lead_in(self.context)? else { return Ok(()) };
        let [one, other] = choices_of(site).map(|choice| lead_in.clone().completed_after(self.context, choice, site));
        if let Some((one, other)) = one?.zip(other?) {
            self.show(site, [one, other], 0);
        }
        Ok(())
    }

    /// The trail's own derivation, and one that takes the other choice after the same prefix.
    fn apart(&self, trail: &Trail<'_>, other_choice: Choice) -> Result<Option<[Derivation; 2]>, Stop> {
        let context = self.context;
        let Some(one) = trail.parses(context)?.and_then(|mut parses| parses.pop()) else { return Ok(None) };
        let Some(other) = trail.lead_in(context)? else { return Ok(None) };
        Ok(one.completed(context)?.zip(other.completed_after(context, other_choice, trail.site)?).map(<[_; 2]>::from))
    }

    /// Takes two derivations as the example, if each begins with its choice. `side` has the conflict's token.
    fn show(&mut self, site: &Site, derivations: [Derivation; 2], side: usize) -> bool {
        let (grammar, choices) = (self.context.grammar, choices_of(site));
        let acts = derivations.each_ref().map(|derivation| derivation.act);
        let taken = derivations.each_ref().map(|one| one.act.and_then(|act| one.tree.nodes()[act].production));
        if taken != choices.map(Choice::production) {
            return false;
        }
        let whole =
            Derivations { point: derivations[0].point, acts, trees: derivations.map(|derivation| derivation.tree) };
        let token = whole.trees[side].leaves().nth(whole.point).unwrap_or(Symbol::END);
        let conflicts =
            self.group.conflicts.iter().filter(|conflict| (conflict.state, conflict.choices) == (site.state, choices));
        let shown: Option<&ConflictPair> = conflicts.min_by_key(|conflict| conflict.token != token);
        let comparison = Comparison::new(&whole);
        if whole.parting().is_none() && !self.is_decided() {
            self.finding.verdict = Verdict::Ambiguous;
            if self.finding.kind == Kind::Other && comparison.has_two_rules_for_one_text(grammar) {
                self.finding.kind = Kind::SameTextTwoRules;
            }
        }
        self.finding.conflict = shown.copied().unwrap_or(self.finding.conflict);
        self.finding.counterexample = Some(Counterexample { brief: comparison.brief(grammar), whole });
        true
    }
}
