//! The shortest phrases that a parser really reduces to each nonterminal in each state, with its precedence and its
//! default choices. It is Knuth's form of Dijkstra's algorithm, as Pottier applied it to LR automata (2016).
//!
//! Whether a phrase is reduced depends on the token after it, and whether the one before it is depends on its first
//! token. So a phrase is kept with its first token and the lookaheads that it allows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gramlens_grammar::{Grammar, Item, Production, Symbol};
use rustc_hash::FxHashMap;

use super::lookaheads::{LookaheadSets, SetId, representatives};
use super::restrictions::Restrictions;
use crate::lr::State;
use crate::parse::{is_name_or_number, is_typable};
use crate::{Budget, Stop, TokenSet, Tokens};

pub(super) const NONE: u32 = u32::MAX;
/// The edge of the augmentations.
pub(super) const ROOT: u32 = 0;
const STEPS_PER_PHRASE: usize = 3;
/// The length of a name or a number. Any other token is one longer, so that of two shortest inputs the plainer is shown.
pub(super) const TOKEN: u32 = 1 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum First {
    Empty,
    /// No action before the phrase depends on it.
    Any,
    /// It stands for all tokens that every action treats alike.
    Token(Symbol),
}

/// A production that is read from the state of an edge up to its dot. That is before a nonterminal, or at the end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Phrase {
    pub edge: u32,
    pub item: Item,
    pub state: State,
    pub first: First,
    pub lookaheads: SetId,
    /// In units of which a token has about [`TOKEN`].
    pub length: u32,
    /// The same production up to its last nonterminal, and the phrase of that.
    pub before: u32,
    pub child: u32,
}

/// A transition on a nonterminal.
pub(super) struct Edge {
    pub state: State,
    pub symbol: Symbol,
    /// Its complete phrases, the shortest first.
    pub phrases: Vec<u32>,
    waiting: Vec<u32>,
}

/// Only these tokens may come next at this item.
pub(super) type Demand = Option<(Item, SetId)>;

pub(super) struct Phrases<'a> {
    pub grammar: &'a Grammar,
    pub restrictions: &'a Restrictions<'a>,
    pub entries: Vec<Production>,
    pub sets: LookaheadSets,
    pub edges: Vec<Edge>,
    pub all: Vec<Phrase>,
    edge_ids: FxHashMap<(State, Symbol), u32>,
    allowed: FxHashMap<(State, Production), SetId>,
    representatives: Vec<Symbol>,
    /// By token.
    pub lengths: Vec<u32>,
    /// By state: an action before it may depend on the token that comes next.
    minds_first: Vec<bool>,
    only_end: SetId,
}

/// The lookaheads that no phrase has had yet, by what else the phrase is known by.
pub(super) type Uncovered = FxHashMap<Key, SetId>;
/// A phrase's edge, its item unless it is complete, and its first token.
type Key = (u32, Option<Item>, First);

fn length_of(grammar: &Grammar, token: Symbol) -> u32 {
    if token == Symbol::END || grammar.is_hidden(token) {
        0
    } else {
        TOKEN + u32::from(!is_name_or_number(grammar, token))
    }
}

impl<'a> Phrases<'a> {
    /// `demands` are the states and tokens that sentences will be asked to pass.
    pub fn new<'d>(
        restrictions: &'a Restrictions<'a>,
        entries: Vec<Production>,
        demands: impl Iterator<Item = (State, Tokens<'d>)>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (table, grammar) = (restrictions.table, restrictions.table.grammar());
        let follows_nonterminal = |state| table.accessing_symbol(state).is_some_and(|it| !grammar.is_terminal(it));
        let mut minds_first: Vec<bool> = table.states().map(follows_nonterminal).collect();
        let end = TokenSet::of(grammar, [Symbol::END]);
        let mut distinguished: Vec<Tokens<'_>> = restrictions.all_denied().chain([end.tokens()]).collect();
        for (state, tokens) in demands {
            minds_first[state.index()] = true;
            distinguished.push(tokens);
        }
        let representatives = representatives(grammar, distinguished.into_iter());
        let mut sets = LookaheadSets::new(grammar);
        let (only_end, (edges, all, edge_ids, allowed)) = (sets.id(end), Default::default());
        let mut this = Self {
            grammar,
            restrictions,
            entries,
            sets,
            edges,
            all,
            edge_ids,
            allowed,
            representatives,
            lengths: grammar.terminals().map(|token| length_of(grammar, token)).collect(),
            minds_first,
            only_end,
        };
        this.add_edge(State::START, grammar.lhs(Production::new(0)));
        for state in table.states() {
            for &symbol in table.closure_nonterminals(state) {
                this.edge_ids.insert((state, symbol), this.edges.len() as u32);
                this.add_edge(state, symbol);
            }
        }
        this.find_all(budget)?;
        Ok(this)
    }

    fn add_edge(&mut self, state: State, symbol: Symbol) {
        self.edges.push(Edge { state, symbol, phrases: Vec::new(), waiting: Vec::new() });
    }

    pub fn edge(&self, state: State, symbol: Symbol) -> Option<u32> {
        self.edge_ids.get(&(state, symbol)).copied()
    }

    pub fn productions_of(&self, edge: u32) -> Vec<Production> {
        if edge == ROOT {
            self.entries.clone()
        } else {
            self.grammar.productions_of(self.edges[edge as usize].symbol).to_vec()
        }
    }

    fn find_all(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (mut queue, mut uncovered) = (BinaryHeap::new(), Uncovered::default());
        // A list of keywords gives hundreds of phrases that are all alike.
        let mut queued: FxHashMap<_, u32> = FxHashMap::default();
        let mut found = Vec::new();
        for edge in 0..self.edges.len() as u32 {
            let productions = self.productions_of(edge);
            budget.spend(productions.len())?;
            found.extend(productions.into_iter().filter_map(|production| self.begun(edge, production, None)));
            found.drain(..).for_each(|phrase| self.enqueue(phrase, &mut queue, &mut queued));
        }
        while let Some(Reverse((_, index))) = queue.pop() {
            let phrase = self.all[index as usize];
            budget.spend(STEPS_PER_PHRASE)?;
            if !self.is_new(&phrase, &mut uncovered) {
                continue;
            }
            let pairs: Vec<(u32, u32)> = match self.grammar.next_symbol(phrase.item) {
                None => {
                    let edge = &mut self.edges[phrase.edge as usize];
                    edge.phrases.push(index);
                    edge.waiting.iter().map(|&waiting| (waiting, index)).collect()
                }
                Some(next) => {
                    let Some(edge) = self.edge(phrase.state, next) else { continue };
                    let edge = &mut self.edges[edge as usize];
                    edge.waiting.push(index);
                    edge.phrases.iter().map(|&child| (index, child)).collect()
                }
            };
            budget.spend(pairs.len())?;
            for (waiting, child) in pairs {
                if let Some(longer) = self.extended(waiting, child, None) {
                    self.enqueue(longer, &mut queue, &mut queued);
                }
            }
        }
        Ok(())
    }

    fn key(&self, phrase: &Phrase) -> Key {
        (phrase.edge, self.grammar.next_symbol(phrase.item).map(|_| phrase.item), phrase.first)
    }

    fn enqueue(
        &mut self,
        phrase: Phrase,
        queue: &mut BinaryHeap<Reverse<(u32, u32)>>,
        queued: &mut FxHashMap<(Key, SetId), u32>,
    ) {
        let shortest = queued.entry((self.key(&phrase), phrase.lookaheads)).or_insert(u32::MAX);
        if phrase.length < *shortest {
            *shortest = phrase.length;
            queue.push(Reverse((phrase.length, self.add(phrase))));
        }
    }

    pub fn add(&mut self, phrase: Phrase) -> u32 {
        self.all.push(phrase);
        self.all.len() as u32 - 1
    }

    /// It allows a lookahead that no phrase like it has, of those that came before.
    pub fn is_new(&mut self, phrase: &Phrase, uncovered: &mut Uncovered) -> bool {
        let left = uncovered.entry(self.key(phrase)).or_insert(SetId::ALL);
        let before = std::mem::replace(left, self.sets.without(*left, phrase.lookaheads));
        before != *left
    }

    pub fn begun(&mut self, edge: u32, production: Production, demand: Demand) -> Option<Phrase> {
        let (item, state) = (self.grammar.item(production, 0), self.edges[edge as usize].state);
        let (first, lookaheads) = (First::Empty, SetId::ALL);
        self.past_tokens(Phrase { edge, item, state, first, lookaheads, length: 0, before: NONE, child: NONE }, demand)
    }

    /// A phrase that waits for a nonterminal, followed by a complete phrase of that.
    pub fn extended(&mut self, before: u32, child: u32, demand: Demand) -> Option<Phrase> {
        let (outer, inner) = (self.all[before as usize], self.all[child as usize]);
        let lookaheads = match inner.first {
            First::Empty => self.sets.both(outer.lookaheads, inner.lookaheads),
            First::Token(token) if !self.sets.contains(outer.lookaheads, token) => return None,
            First::Token(_) | First::Any => inner.lookaheads,
        };
        let state = self.restrictions.table.goto(outer.state, self.edges[inner.edge as usize].symbol)?;
        let (first, length) = (self.first_of(&outer, inner.first), outer.length.checked_add(inner.length)?);
        self.past_tokens(
            Phrase { item: outer.item.advanced(), state, first, lookaheads, length, before, child, ..outer },
            demand,
        )
    }

    fn first_of(&self, phrase: &Phrase, next: First) -> First {
        match (phrase.first, next) {
            (First::Empty, First::Token(_)) if !self.minds_first[self.edges[phrase.edge as usize].state.index()] => {
                First::Any
            }
            (First::Empty, next) => next,
            (first, _) => first,
        }
    }

    /// Shifts up to the next nonterminal, or reduces.
    fn past_tokens(&mut self, mut phrase: Phrase, demand: Demand) -> Option<Phrase> {
        let grammar = self.grammar;
        loop {
            if let Some((_, tokens)) = demand.filter(|&(item, _)| item == phrase.item) {
                phrase.lookaheads = self.sets.both(phrase.lookaheads, tokens);
            }
            let token = match grammar.next_symbol(phrase.item) {
                Some(token) if grammar.is_terminal(token) => token,
                Some(_) => break,
                None => {
                    let allowed = self.allowed(phrase.state, grammar.production_of(phrase.item));
                    phrase.lookaheads = self.sets.both(phrase.lookaheads, allowed);
                    break;
                }
            };
            let is_selector = phrase.edge == ROOT && grammar.dot(phrase.item) == 0 && grammar.is_hidden(token);
            if !self.sets.contains(phrase.lookaheads, token) || !is_selector && !is_typable(grammar, token) {
                return None;
            }
            phrase.state = self.restrictions.after(phrase.state, token)?;
            phrase.first = self.first_of(&phrase, First::Token(self.representatives[token.index()]));
            phrase.lookaheads = if token == Symbol::END { self.only_end } else { SetId::ALL };
            phrase.length = phrase.length.checked_add(self.lengths[token.index()])?;
            phrase.item = phrase.item.advanced();
        }
        (phrase.lookaheads != SetId::EMPTY).then_some(phrase)
    }

    fn allowed(&mut self, state: State, production: Production) -> SetId {
        let Some(denied) = self.restrictions.denied(state, production) else { return SetId::ALL };
        let sets = &mut self.sets;
        *self.allowed.entry((state, production)).or_insert_with(|| {
            let denied = sets.id(denied.to_set());
            sets.without(SetId::ALL, denied)
        })
    }

    /// The tokens of a complete phrase, without selector and end markers.
    pub fn tokens(&self, phrase: u32, budget: &Budget) -> Result<Vec<Symbol>, Stop> {
        enum Part {
            Token(Symbol),
            Phrase(u32),
        }
        let (grammar, mut tokens, mut pending) = (self.grammar, Vec::new(), vec![Part::Phrase(phrase)]);
        while let Some(part) = pending.pop() {
            budget.spend(1)?;
            match part {
                Part::Token(token) => {
                    tokens.extend((token != Symbol::END && !grammar.is_hidden(token)).then_some(token))
                }
                Part::Phrase(index) if self.all[index as usize].length == 0 => {}
                Part::Phrase(mut index) => {
                    for &symbol in grammar.before_dot(self.all[index as usize].item).iter().rev() {
                        if grammar.is_terminal(symbol) {
                            pending.push(Part::Token(symbol));
                        } else {
                            pending.push(Part::Phrase(self.all[index as usize].child));
                            index = self.all[index as usize].before;
                        }
                    }
                }
            }
        }
        Ok(tokens)
    }
}
