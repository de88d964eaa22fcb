//! Lemon's `%fallback` and `%wildcard`: a token with no action of its own is read as another.

use std::cmp::Reverse;

use gramlens_analysis::lr::{Action, LrTable, State};
use gramlens_analysis::parse::{LrParser, Parser, RUN_STEPS};
use gramlens_analysis::{Budget, Facts, Stop};
use gramlens_grammar::{Method, Origins, Source, Symbol};
use rustc_hash::FxHashMap;

use crate::Typed;

#[derive(Clone, Debug, Default)]
pub(crate) struct Fallbacks {
    by_token: FxHashMap<Symbol, Symbol>,
    wildcard: Option<Symbol>,
}

impl Fallbacks {
    pub fn new(source: &Source, origins: &Origins) -> Self {
        let pair = |name| origins.symbol_of(name).zip(origins.symbol_of(source.name(name).fallback?));
        let wildcard = source.wildcard.and_then(|name| origins.symbol_of(name));
        Self { by_token: source.name_ids().filter_map(pair).collect(), wildcard }
    }

    /// Replaces each token by the one that the parser shifts for it.
    pub fn apply(&self, typed: &mut Typed<'_>, facts: &Facts, entry: usize, budget: &Budget) -> Result<(), Stop> {
        if self.by_token.is_empty() && self.wildcard.is_none() {
            return Ok(());
        }
        let table = facts.lr_table(Method::Lalr, budget)?;
        let (mut parser, mut steps) = (LrParser::new(table, entry), 0);
        for token in &mut typed.tokens {
            let given = token.symbol;
            loop {
                steps += 1;
                RUN_STEPS.check(steps)?;
                let state = parser.states()[parser.states().len() - 1];
                let Some((read, action)) = self.action(table, state, given) else { return Ok(()) };
                (token.symbol, token.is_verbatim) = (read, token.is_verbatim && read == given);
                let Some(action) = action else { return Ok(()) };
                parser.apply(action.into());
                if !matches!(action, Action::Reduce(_)) {
                    break;
                }
            }
        }
        budget.spend(steps)
    }

    /// The token whose entry is taken, and its action unless that is an error.
    /// The state's default reduction is not in Lemon's table, so it comes last.
    fn action(&self, table: &LrTable, state: State, token: Symbol) -> Option<(Symbol, Option<Action>)> {
        let candidates = [Some(token), self.by_token.get(&token).copied(), self.wildcard];
        let has_entry = |&it: &Symbol| table.action(state, it).is_some() || table.is_declared_error(state, it);
        let entries = || candidates.into_iter().flatten().filter(has_entry);
        let first = entries().next()?;
        let default = entries().nth(1).and_then(|_| self.default_reduction(table, state));
        let chosen = entries().find(|&it| default.is_none() || table.action(state, it) != default).unwrap_or(first);
        Some((chosen, table.action(state, chosen)))
    }

    /// The reduction on the most tokens, unless the state shifts the wildcard.
    fn default_reduction(&self, table: &LrTable, state: State) -> Option<Action> {
        let grammar = table.grammar();
        let is_eligible =
            |head| head != grammar.starts()[0] && self.wildcard.is_none_or(|it| table.goto(state, it).is_none());
        let eligible = table
            .reductions(state)
            .filter(|&(production, tokens)| is_eligible(grammar.lhs(production)) && !tokens.is_empty());
        let (production, _) = eligible.max_by_key(|(_, tokens)| (tokens.len(), Reverse(tokens.iter().next())))?;
        Some(Action::Reduce(production))
    }
}
