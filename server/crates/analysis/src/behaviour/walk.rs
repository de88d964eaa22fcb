//! Walks the pairs of states that two parsers can be in after the same input, and finds where the first takes an action
//! that the second does not. Where there is no such place, the second builds every tree that the first does.

use std::collections::BTreeMap;

use gramlens_grammar::{Grammar, Item, Precedence, Production, Symbol, SymbolKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::accepted::Site;
use super::correspondence::{Correspondence, Form};
use super::restrictions::{self, Restrictions};
use crate::lr::State;
use crate::parse::is_typable;
use crate::{Budget, Sets, Stop, TokenSet};

/// What tells one change from another. It is the same from whichever side the walk starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Difference {
    /// A cell is resolved otherwise. For each side, the precedence levels of its rule and its token.
    Precedence([[Option<u32>; 2]; 2]),
    /// The same where precedence has no part in it: the old grammar's first rule in the cell.
    DefaultChoice(Option<Production>),
    /// A production that only this side has.
    Production(usize, Production),
}

pub(super) type Sites = BTreeMap<Difference, Vec<Site>>;

pub(super) struct Walk<'a> {
    correspondence: &'a Correspondence<'a>,
    /// The side that leads, and its sets.
    side: usize,
    sets: &'a Sets,
    /// The leader's, and the follower's.
    parsers: [&'a Restrictions<'a>; 2],
    /// For each of those, the first reduction of each contested cell.
    rules: [FxHashMap<(State, Symbol), Production>; 2],
    pending: Vec<([State; 2], Symbol)>,
    seen: FxHashSet<([State; 2], Symbol)>,
    found: BTreeMap<(Difference, State, Item), Option<TokenSet>>,
}

/// One parser within a form.
struct Cursor<'a> {
    parser: &'a Restrictions<'a>,
    items: &'a [Item],
    stack: &'a mut Vec<State>,
}

impl Cursor<'_> {
    fn top(&self) -> State {
        self.stack[self.stack.len() - 1]
    }

    /// Makes the reductions before the next symbol, and tells `visit` of each.
    fn reduce(&mut self, mut visit: impl FnMut(State, Production)) -> Option<()> {
        let (table, grammar) = (self.parser.table, self.parser.table.grammar());
        while let [item, rest @ ..] = self.items {
            match grammar.next_symbol(*item) {
                // A selector only leads to the state in which its entry begins.
                Some(symbol) if grammar.kind(symbol) == SymbolKind::Selector => {
                    self.stack.push(table.goto(self.top(), symbol)?)
                }
                Some(_) => break,
                None => {
                    let production = grammar.production_of(*item);
                    visit(self.top(), production);
                    if !rest.is_empty() {
                        self.stack.truncate(self.stack.len() - grammar.rhs(production).len());
                        self.stack.push(table.goto(self.top(), grammar.lhs(production))?);
                    }
                }
            }
            self.items = rest;
        }
        Some(())
    }

    fn read(&mut self) -> Option<()> {
        let symbol = self.parser.table.grammar().next_symbol(self.items[0])?;
        self.stack.push(self.parser.after(self.top(), symbol)?);
        self.items = &self.items[1..];
        Some(())
    }
}

impl<'a> Walk<'a> {
    /// `parsers` are the leader's and the follower's.
    pub fn sites(
        correspondence: &'a Correspondence<'a>,
        side: usize,
        sets: &'a Sets,
        parsers: [&'a Restrictions<'a>; 2],
        budget: &Budget,
    ) -> Result<Sites, Stop> {
        let rules = parsers.map(|parser| {
            let mut rules: FxHashMap<_, Production> = FxHashMap::default();
            for (state, token, production) in restrictions::contested(parser.table) {
                rules.entry((state, token)).and_modify(|first| *first = production.min(*first)).or_insert(production);
            }
            rules
        });
        let (pending, seen, found) = Default::default();
        let mut walk = Self { correspondence, side, sets, parsers, rules, pending, seen, found };
        let grammar = walk.grammar();
        let mut by_head: FxHashMap<Symbol, Vec<&Form>> = FxHashMap::default();
        for form in &correspondence.forms[side] {
            by_head.entry(grammar.lhs(form.production(grammar))).or_default().push(form);
        }
        walk.pending.push(([State::START; 2], grammar.lhs(Production::new(0))));
        let mut stacks = Default::default();
        while let Some((states, head)) = walk.pending.pop() {
            for form in by_head.get(&head).into_iter().flatten() {
                budget.spend(form.items.len())?;
                walk.follow(states, form, &mut stacks);
            }
        }
        let mut sites = Sites::new();
        for ((difference, state, item), tokens) in walk.found {
            sites.entry(difference).or_default().push(Site { state, item, tokens });
        }
        Ok(sites)
    }

    fn grammar(&self) -> &'a Grammar {
        self.correspondence.grammars[self.side]
    }

    /// `None` where the leader cannot go on, or the two part.
    fn follow(&mut self, states: [State; 2], form: &Form, stacks: &mut [Vec<State>; 2]) -> Option<()> {
        let (grammar, [leading, following]) = (self.grammar(), stacks);
        leading.splice(.., [states[0]]);
        following.splice(.., [states[1]]);
        let mut leader = Cursor { parser: self.parsers[0], items: &form.items, stack: leading };
        let Some(partner) = form.partner else { return self.own_form(leader) };
        let items = &self.correspondence.forms[1 - self.side][partner].items;
        let mut follower = Cursor { parser: self.parsers[1], items, stack: following };
        let (mut own, mut others) = (Vec::new(), Vec::new());
        loop {
            own.clear();
            leader.reduce(|state, production| own.push((state, production)))?;
            let parser = follower.parser;
            follower
                .reduce(|state, production| others.extend(parser.denied(state, production).map(|it| (state, it))))?;
            let next = leader.items.first().copied();
            let (symbol, state) = (next.and_then(|item| grammar.next_symbol(item)), leader.top());
            let site =
                own.first().map(|&(state, it)| (state, grammar.complete_item(it))).or(next.map(|item| (state, item)))?;
            for (other_state, denied) in others.drain(..) {
                let tokens =
                    denied.iter().filter_map(|token| self.correspondence.pairing.partner(1 - self.side, token));
                for token in tokens.filter(|&token| self.can_come(token, &own, next)).collect::<Vec<_>>() {
                    self.record(site, token, other_state);
                }
            }
            let symbol = symbol?;
            if grammar.is_terminal(symbol) && !(is_typable(grammar, symbol) && self.can_come(symbol, &own, next)) {
                return None;
            }
            let pair = [state, follower.top()];
            leader.read()?;
            if !grammar.is_terminal(symbol) && self.seen.insert((pair, symbol)) {
                self.pending.push((pair, symbol));
            }
            if follower.read().is_none() {
                self.record(site, symbol, pair[1]);
                return None;
            }
        }
    }

    /// The leader makes these reductions on the token, and can then go on with it.
    fn can_come(&self, token: Symbol, reductions: &[(State, Production)], next: Option<Item>) -> bool {
        let (parser, grammar) = (self.parsers[0], self.grammar());
        let reduces = |&(state, production): &(State, Production)| {
            parser.denied(state, production).is_none_or(|denied| !denied.contains(token))
                && parser.table.reductions(state).any(|(own, tokens)| own == production && tokens.contains(token))
        };
        let begins = |symbol: Symbol| self.sets.is_nullable(symbol) || self.sets.first(symbol).contains(token);
        is_typable(grammar, token)
            && next.and_then(|item| grammar.next_symbol(item)).is_none_or(begins)
            && reductions.iter().all(reduces)
    }

    /// A form with no partner is a difference at each of its productions, wherever the leader gets through it.
    fn own_form(&mut self, mut leader: Cursor<'_>) -> Option<()> {
        let (grammar, mut reductions) = (self.grammar(), Vec::new());
        loop {
            leader.reduce(|state, production| reductions.push((state, production)))?;
            if leader.items.is_empty() {
                break;
            }
            leader.read()?;
        }
        for (state, production) in reductions {
            if grammar.kind(grammar.lhs(production)) != SymbolKind::MidRule {
                let item = grammar.complete_item(production);
                self.found.insert((Difference::Production(self.side, production), state, item), None);
            }
        }
        None
    }

    fn record(&mut self, (state, item): (State, Item), token: Symbol, other_state: State) {
        let other_token = self.correspondence.pairing.partner(self.side, token);
        let mut cells = [(0, state, Some(token)), (1, other_state, other_token)].map(|(role, state, token)| {
            let (grammar, rule) =
                (self.parsers[role].table.grammar(), token.and_then(|it| self.rules[role].get(&(state, it)).copied()));
            let level = |precedence: Option<Precedence>| precedence.map(|it| it.level);
            let levels =
                [rule.and_then(|it| grammar.production_precedence(it)), token.and_then(|it| grammar.precedence(it))];
            (rule, levels.map(level))
        });
        cells.rotate_left(self.side);
        let difference = match cells.map(|(_, levels)| levels) {
            levels if levels.iter().any(|both| both.iter().all(Option::is_some)) => Difference::Precedence(levels),
            _ => Difference::DefaultChoice(cells[0].0),
        };
        let grammar = self.grammar();
        let tokens = self.found.entry((difference, state, item)).or_default();
        tokens.get_or_insert_with(|| TokenSet::new(grammar)).insert(token);
    }
}
