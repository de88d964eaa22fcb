//! An input that reaches an LL(1) clash, and the two derivations that the next token cannot tell apart.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use gramlens_grammar::{Item, Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Facts, Stop};

/// The search for an ambiguity gives up on strings longer than this.
const LONGEST_FORM: usize = 24;
const LONGEST_DERIVATION: usize = 64;

pub type Form = Vec<Symbol>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    /// Two productions of one nonterminal, which the token selects.
    pub choices: [Production; 2],
    pub token: Symbol,
    /// The items on the way down to the nonterminal, innermost first.
    pub(super) path: Vec<Item>,
    /// The start derives `before`, the nonterminal, and `after`. The shortest sentence of `before` is the input so far.
    pub before: Form,
    pub after: Form,
    /// For each production, the forms that the nonterminal and `after` go through, one step at a time.
    pub derivations: [Vec<Form>; 2],
    /// Both derivations end in the same form. Otherwise each ends where it begins with the token.
    pub is_ambiguous: bool,
}

/// `choices` are two productions of one nonterminal that `token` selects. `None` if no sentence goes through them.
/// Half of the budget goes to looking for an ambiguity.
pub fn counterexample(
    facts: &Facts,
    choices: [Production; 2],
    token: Symbol,
    budget: &Budget,
) -> Result<Option<Counterexample>, Stop> {
    let grammar = &*facts.grammar;
    let must_follow = choices.iter().any(|&choice| !facts.sets().can_begin_with(grammar.rhs(choice), token));
    let Some(path) = context(facts, grammar.lhs(choices[0]), token, must_follow, budget)? else { return Ok(None) };
    let before: Form = path.iter().rev().flat_map(|&item| grammar.before_dot(item)).copied().collect();
    let after: Form = path.iter().flat_map(|&item| grammar.after_dot(item.advanced())).copied().collect();
    let forms = choices.map(|choice| [grammar.rhs(choice), &after].concat());
    let unified = unify(facts, &forms, token, &budget.share(budget.steps_left() / 2)).ok().flatten();
    let is_ambiguous = unified.is_some();
    let derivations = match unified {
        Some(derivations) => derivations,
        None => match [lead(facts, &forms[0], token, budget)?, lead(facts, &forms[1], token, budget)?] {
            [Some(one), Some(other)] => [one, other],
            _ => return Ok(None),
        },
    };
    Ok(Some(Counterexample { choices, token, path, before, after, derivations, is_ambiguous }))
}

/// The items, innermost first, on a way down to `target` with the shortest input before it.
fn context(
    facts: &Facts,
    target: Symbol,
    token: Symbol,
    must_follow: bool,
    budget: &Budget,
) -> Result<Option<Vec<Item>>, Stop> {
    /// A nonterminal, and whether the token can come right after it.
    type Place = (Symbol, bool);
    let (grammar, sets, shortest) = (&*facts.grammar, facts.sets(), facts.shortest());
    let mut reached: FxHashMap<Place, Option<(Place, Item)>> = FxHashMap::default();
    // Cheaper first by the input before it, then by the symbols after it.
    let mut queue = BinaryHeap::from([Reverse(((0u64, 0), (Symbol::new(grammar.terminal_count()), false), None))]);
    while let Some(Reverse(((cost, trailing), place, from))) = queue.pop() {
        if reached.contains_key(&place) {
            continue;
        }
        reached.insert(place, from);
        if place.0 == target && (place.1 || !must_follow) {
            let steps = std::iter::successors(from, |(earlier, _)| reached[earlier]);
            return Ok(Some(steps.map(|(_, item)| item).collect()));
        }
        for &production in grammar.productions_of(place.0) {
            budget.spend(grammar.rhs(production).len())?;
            let Some(mut prefix) = shortest.cost_of(grammar.rhs(production)) else { continue };
            let mut follows = place.1;
            for (passed, (item, symbol)) in grammar.positions(production).rev().enumerate() {
                prefix = prefix.saturating_sub(shortest.cost(symbol).unwrap_or(0));
                if !grammar.is_terminal(symbol) && !reached.contains_key(&(symbol, follows)) {
                    let cost = (cost.saturating_add(prefix), trailing + passed);
                    queue.push(Reverse((cost, (symbol, follows), Some((place, item)))));
                }
                follows = sets.first(symbol).contains(token) || follows && sets.is_nullable(symbol);
            }
        }
    }
    Ok(None)
}

fn expanded(facts: &Facts, form: &[Symbol], production: Production) -> Form {
    [facts.grammar.rhs(production), &form[1..]].concat()
}

/// A shortest leftmost derivation of a form that begins with the token.
pub(super) fn lead(facts: &Facts, form: &Form, token: Symbol, budget: &Budget) -> Result<Option<Vec<Form>>, Stop> {
    let (grammar, sets) = (&*facts.grammar, facts.sets());
    let mut forms: Vec<(Form, Option<usize>)> = vec![(form.clone(), None)];
    let mut next = 0;
    while let Some((form, _)) = forms.get(next).cloned() {
        if form.first() == Some(&token) {
            let steps = std::iter::successors(Some(next), |&step| forms[step].1);
            return Ok(Some(steps.map(|step| forms[step].0.clone()).collect::<Vec<_>>().into_iter().rev().collect()));
        }
        let productions =
            form.first().filter(|&&first| !grammar.is_terminal(first)).map(|&s| grammar.productions_of(s));
        for &production in productions.unwrap_or_default() {
            budget.spend(1 + form.len() / 8)?;
            let longer = expanded(facts, &form, production);
            let is_loop = grammar.rhs(production).first() == form.first()
                && sets.first(form[0]).contains(token)
                && !sets.is_nullable(form[0]);
            if !is_loop && sets.can_begin_with(&longer, token) {
                forms.push((longer, Some(next)));
            }
        }
        next += 1;
    }
    Ok(None)
}

struct Pair {
    /// What both forms began with and no longer hold.
    matched: Form,
    forms: [Form; 2],
    /// The pair that it came from, and the side that took a step.
    from: Option<(usize, usize)>,
}

/// Derives from both forms, breadth first, until they are the same and can begin with the token.
fn unify(facts: &Facts, forms: &[Form; 2], token: Symbol, budget: &Budget) -> Result<Option<[Vec<Form>; 2]>, Stop> {
    let (grammar, sets) = (&*facts.grammar, facts.sets());
    let is_productive = |form: &[Symbol]| form.iter().all(|&symbol| grammar.is_productive(symbol));
    if !forms.iter().all(|form| is_productive(form)) {
        return Ok(None);
    }
    let longest = LONGEST_FORM + forms[0].len().max(forms[1].len());
    let mut pairs = vec![Pair { matched: Vec::new(), forms: forms.clone(), from: None }];
    let (mut queue, mut seen) = (VecDeque::from([0]), FxHashSet::default());
    while let Some(index) = queue.pop_front() {
        let Pair { matched, forms, .. } = &mut pairs[index];
        // Nothing is matched before the token itself, so that the example is about this very clash.
        if !matched.is_empty() || forms[0].first() == Some(&token) {
            let shared = forms[0].iter().zip(&forms[1]).take_while(|(one, other)| one == other).count();
            matched.extend(forms[0].drain(..shared));
            forms[1].drain(..shared);
        }
        if forms[0] == forms[1] {
            return Ok(Some([0, 1].map(|side| derivation(&pairs, index, side))));
        }
        let (matched, forms) = (matched.clone(), forms.clone());
        for side in 0..2 {
            let Some(&first) = forms[side].first().filter(|&&first| !grammar.is_terminal(first)) else { continue };
            let wanted =
                sets.first_of(if matched.is_empty() { std::slice::from_ref(&token) } else { &forms[1 - side] });
            for &production in grammar.productions_of(first) {
                budget.spend(1 + forms[side].len() + matched.len())?;
                let mut next = forms.clone();
                next[side] = expanded(facts, &forms[side], production);
                let can_meet = sets.leading(&next[side]).iter().any(|&s| sets.first(s).intersects(wanted.tokens()));
                let is_small = next[side].len() <= longest && matched.len() <= LONGEST_DERIVATION;
                if can_meet && is_small && is_productive(grammar.rhs(production)) && seen.insert(next.clone()) {
                    queue.push_back(pairs.len());
                    pairs.push(Pair { matched: matched.clone(), forms: next, from: Some((index, side)) });
                }
            }
        }
    }
    Ok(None)
}

fn derivation(pairs: &[Pair], last: usize, side: usize) -> Vec<Form> {
    let chain = std::iter::successors(Some(&pairs[last]), |pair| Some(&pairs[pair.from?.0]));
    let own = chain.filter(|pair| pair.from.is_none_or(|(_, stepped)| stepped == side));
    let mut forms: Vec<Form> = own.map(|pair| [&pair.matched[..], &pair.forms[side]].concat()).collect();
    forms.reverse();
    forms
}
