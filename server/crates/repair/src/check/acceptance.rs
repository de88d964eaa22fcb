//! Whether a parser could accept a sentence, and whether its precedence rejects others just like it.

use gramlens_analysis::behaviour::Input;
use gramlens_analysis::lr::{LrTable, Resolved};
use gramlens_analysis::parse::{LrParser, Move, Parser};
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Associativity, Grammar, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// For following all the ways through the conflicts of one sentence.
const STEPS_PER_SENTENCE: u64 = 30_000;

/// What a parser makes of a sentence if it tries every action of each conflict, and of each decision that is reopened.
#[derive(PartialEq, Eq)]
pub enum Acceptance {
    Accepted,
    Rejected,
    /// It had too many ways to follow.
    Unknown,
}

pub fn outcome(
    table: &LrTable,
    input: &Input,
    is_reopened: &dyn Fn(&Resolved) -> bool,
    budget: &Budget,
) -> Result<Acceptance, Stop> {
    let (mut parsers, steps_before) = (vec![LrParser::new(table, input.entry)], budget.steps_left());
    // A rule may hold the end marker too, and then it is read more than once.
    for token in input.tokens.iter().copied().chain([Symbol::END; 3]) {
        let (mut shifted, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(parser) = parsers.pop() {
            budget.spend(parser.states().len())?;
            if !seen.insert(parser.states().to_vec()) {
                continue;
            } else if steps_before - budget.steps_left() > STEPS_PER_SENTENCE {
                return Ok(Acceptance::Unknown);
            }
            let overruled = parser.states().last().into_iter().flat_map(|&top| table.overruled(top, token));
            let reopened =
                overruled.filter(|(decision, _)| is_reopened(decision)).map(|(_, action)| Move::from(action));
            for action in parser.choices(token).chain(reopened) {
                let mut next = parser.clone();
                next.apply(action);
                match action {
                    Move::Accept => return Ok(Acceptance::Accepted),
                    Move::Shift(_) => shifted.push(next),
                    _ => parsers.push(next),
                }
            }
        }
        parsers = shifted;
    }
    Ok(Acceptance::Rejected)
}

/// For each binary operator that an edit gives a precedence, the operators of the same rule that have the nearest ones.
pub struct Neighbours(FxHashMap<Symbol, Vec<Symbol>>);

impl Neighbours {
    /// In the numbers of the old grammar.
    pub fn new(old: &Grammar, new: &Grammar) -> Self {
        let levels: FxHashMap<&str, u32> =
            new.terminals().filter_map(|it| Some((new.name(it), new.precedence(it)?.level))).collect();
        let binary = old.productions().filter_map(|it| match *old.rhs(it) {
            [left, token, right] if left == right && left == old.lhs(it) && old.is_terminal(token) => {
                Some((left, token, *levels.get(old.name(token))?))
            }
            _ => None,
        });
        let (declared, fresh): (Vec<_>, Vec<_>) = binary.partition(|&(_, token, _)| old.precedence(token).is_some());
        let mut neighbours: FxHashMap<Symbol, Vec<Symbol>> = FxHashMap::default();
        for (rule, token, level) in fresh {
            let can_repeat =
                |it: Symbol| old.precedence(it).is_some_and(|own| own.associativity != Associativity::NonAssociative);
            let others = declared.iter().filter(|it| it.0 == rule && can_repeat(it.1));
            let nearest = [
                others.clone().filter(|it| it.2 <= level).max_by_key(|it| it.2),
                others.filter(|it| it.2 > level).min_by_key(|it| it.2),
            ];
            neighbours.entry(token).or_default().extend(nearest.into_iter().flatten().map(|it| it.1));
        }
        Self(neighbours)
    }

    /// A neighbour with which, in place of the new operators, the old precedence rejects the sentence too.
    pub fn losing_too(&self, old: &LrTable, input: &Input, budget: &Budget) -> Result<Option<Symbol>, Stop> {
        let places: Vec<usize> = (0..input.tokens.len()).filter(|&at| self.0.contains_key(&input.tokens[at])).collect();
        // A token may have other uses in the sentence, as `*` has in SQL.
        for chosen in [&places[..]].into_iter().chain(places.chunks(1)).filter(|chosen| !chosen.is_empty()) {
            for &neighbour in &self.0[&input.tokens[chosen[0]]] {
                let mut alike = input.clone();
                chosen.iter().for_each(|&at| alike.tokens[at] = neighbour);
                if outcome(old, &alike, &|_| false, budget)? == Acceptance::Rejected
                    && outcome(old, &alike, &|_| true, budget)? != Acceptance::Rejected
                {
                    return Ok(Some(neighbour));
                }
            }
        }
        Ok(None)
    }
}
