//! ANTLR's choice of a tree: at each decision the first alternative that leads to a parse of the whole input. Direct
//! left recursion is a loop over operators, whose precedence is the order of their alternatives.
//!
//! It is a GLL parser that goes depth first, so the first derivation to reach any point is the preferred one.

mod memo;
mod order;

use std::ops::Range;

use gramlens_grammar::limits::Limit;
use gramlens_grammar::{Grammar, Item, Production, Symbol, SymbolKind};
use rustc_hash::FxHashMap;

use self::memo::Memo;
pub use self::order::OrderedParser;
use super::{Ending, RUN_STEPS, Rejection, is_typable};
use crate::{Budget, Node, Stop};

const PARSER_THREADS: Limit = Limit { what: "parts of derivations that are tried", most: 40_000_000 };
/// Ends a linked list.
const NONE: u32 = u32::MAX;

impl OrderedParser<'_> {
    pub fn run(&self, entry: usize, tokens: &[Symbol], budget: &Budget) -> Result<Ending, Stop> {
        let (grammar, mut search) = (&*self.facts.grammar, Search::new(self, tokens, NONE));
        if let Some(cell) = search.run(entry, budget)? {
            return Ok(Ending::Accepted(super::entry_tree(grammar, entry, search.nodes(cell)?)));
        }
        let position = search.furthest;
        search = Search::new(self, tokens, position);
        search.run(entry, budget)?;
        let mut expected = search.expected;
        expected.retain(|&token| is_typable(grammar, token));
        expected.sort_by_key(|&token| (token == Symbol::END, token));
        expected.dedup();
        Ok(Ending::Rejected(Rejection { position: position as usize, expected }))
    }
}

/// A derivation is a list of nodes in preorder, linked from its end.
#[derive(Clone, Copy)]
enum Part {
    Expanded(Production),
    Token(Symbol),
    /// Another such list.
    Nested(u32),
}

/// A nonterminal, tried at one position with one least precedence.
struct Call {
    head: Symbol,
    level: u32,
    position: u32,
    /// Where it last ended, or went round its loop.
    last_end: u32,
    /// The last of the threads that wait for it, and of those that have completed it, in [`Search::threads`].
    waiting: u32,
    completed: u32,
}

#[derive(Clone, Copy)]
struct Thread {
    /// `None` once the call is complete.
    item: Option<Item>,
    call: u32,
    position: u32,
    derivation: u32,
}

struct Search<'s> {
    parser: &'s OrderedParser<'s>,
    grammar: &'s Grammar,
    tokens: &'s [Symbol],
    calls: Vec<Call>,
    /// By nonterminal.
    last_calls: Vec<u32>,
    threads: Vec<(Thread, u32)>,
    parts: Vec<(Part, u32)>,
    /// The last is tried first.
    pending: Vec<Thread>,
    known_calls: Memo<(Symbol, u32)>,
    known_items: Memo<(Option<Item>, u32)>,
    viable: FxHashMap<(Symbol, bool, Option<Symbol>), Range<usize>>,
    productions: Vec<Production>,
    furthest: u32,
    /// At this position every production is tried, so that all that is expected there is met.
    watched: u32,
    expected: Vec<Symbol>,
}

impl<'s> Search<'s> {
    fn new(parser: &'s OrderedParser<'s>, tokens: &'s [Symbol], watched: u32) -> Self {
        let grammar = &*parser.facts.grammar;
        let (calls, threads, parts, pending, viable, productions, furthest, expected) = Default::default();
        let (last_calls, known_calls, known_items) =
            (vec![NONE; grammar.nonterminal_count()], Memo::new(), Memo::new());
        Self {
            parser,
            grammar,
            tokens,
            calls,
            last_calls,
            threads,
            parts,
            pending,
            known_calls,
            known_items,
            viable,
            productions,
            furthest,
            watched,
            expected,
        }
    }

    /// The preferred derivation of all the tokens.
    fn run(&mut self, entry: usize, budget: &Budget) -> Result<Option<u32>, Stop> {
        self.call(self.grammar.starts()[entry], 0, 0, None);
        // Only a thread that was put aside can meet what an earlier one has done.
        let mut put_aside = 0;
        while let Some(thread) = self.pending.pop() {
            if self.pending.len() < put_aside {
                self.known_calls.go_back(thread.position);
                self.known_items.go_back(thread.position);
            }
            put_aside = self.pending.len();
            budget.spend(1)?;
            PARSER_THREADS.check(self.parts.len())?;
            match thread.item {
                Some(item) => self.advance(thread, item),
                None if thread.call == 0 && thread.position as usize == self.tokens.len() => {
                    return Ok(Some(thread.derivation));
                }
                None => self.complete(thread),
            }
            // Of several new threads, all but the first are put aside.
            put_aside = put_aside.max(self.pending.len().saturating_sub(1));
        }
        Ok(None)
    }

    fn token(&self, position: u32) -> Symbol {
        self.tokens.get(position as usize).copied().unwrap_or(Symbol::END)
    }

    fn extended(&mut self, derivation: u32, part: Part) -> u32 {
        self.parts.push((part, derivation));
        self.parts.len() as u32 - 1
    }

    fn listed(&mut self, thread: Thread, before: u32) -> u32 {
        self.threads.push((thread, before));
        self.threads.len() as u32 - 1
    }

    fn advance(&mut self, mut thread: Thread, mut item: Item) {
        let grammar = self.grammar;
        // Two ways to split the input can meet only inside a production, and at its end.
        let is_inside = grammar.next_symbol(item).is_some() && grammar.dot(item) > 1;
        if is_inside && self.known_items.known(thread.position, (Some(item), thread.call), 0).is_some() {
            return;
        }
        while let Some(terminal) = grammar.next_symbol(item).filter(|&next| grammar.is_terminal(next)) {
            let token = self.token(thread.position);
            self.expected.extend((thread.position == self.watched).then_some(terminal));
            if !self.parser.matching(token).any(|it| it == terminal) {
                return;
            }
            thread.derivation = self.extended(thread.derivation, Part::Token(terminal));
            (thread.position, item) = (thread.position + u32::from(token != Symbol::END), item.advanced());
            self.furthest = self.furthest.max(thread.position);
        }
        let (head, next) = (self.calls[thread.call as usize].head, grammar.next_symbol(item));
        let is_last_operand = next == Some(head) && grammar.next_symbol(item.advanced()).is_none();
        let goes_round = is_last_operand && grammar.kind(head) == SymbolKind::Helper;
        match next {
            Some(_) if goes_round && self.is_new_end(thread) => self.expand(thread, false),
            Some(_) if goes_round => {}
            Some(callee) => {
                let level = if is_last_operand { self.parser.levels[grammar.production_of(item).index()].1 } else { 0 };
                self.call(callee, level, thread.position, Some(Thread { item: Some(item.advanced()), ..thread }));
            }
            // The end of a list was noted when it went round.
            None if grammar.rhs(grammar.production_of(item)).is_empty() && grammar.kind(head) == SymbolKind::Helper => {
                self.pending.push(Thread { item: None, ..thread });
            }
            None if self.is_new_end(thread) => {
                self.pending.push(Thread { item: None, ..thread });
                if self.parser.has_operators[grammar.nonterminal_index(head)] {
                    self.expand(thread, true);
                }
            }
            None => {}
        }
    }

    fn is_new_end(&mut self, thread: Thread) -> bool {
        std::mem::replace(&mut self.calls[thread.call as usize].last_end, thread.position) != thread.position
            && self.known_items.known(thread.position, (None, thread.call), 0).is_none()
    }

    /// Goes on with each production that fits. An operator takes what is derived so far as its first operand.
    fn expand(&mut self, thread: Thread, are_operators: bool) {
        let Call { head, level, .. } = self.calls[thread.call as usize];
        let token = (thread.position != self.watched).then(|| self.token(thread.position));
        let viable = self.viable.entry((head, are_operators, token)).or_insert_with(|| {
            let first = self.productions.len();
            self.productions.extend(self.parser.viable(head, are_operators, token));
            first..self.productions.len()
        });
        for index in viable.clone() {
            let production = self.productions[index];
            let derivation = match are_operators {
                false => self.extended(thread.derivation, Part::Expanded(production)),
                true if self.parser.levels[production.index()].0 < level => continue,
                true => {
                    let operator = self.extended(NONE, Part::Expanded(production));
                    self.extended(operator, Part::Nested(thread.derivation))
                }
            };
            self.pending.push(Thread {
                item: Some(self.grammar.item(production, are_operators.into())),
                derivation,
                ..thread
            });
        }
    }

    fn call(&mut self, head: Symbol, level: u32, position: u32, caller: Option<Thread>) {
        let (new, last) = (self.calls.len() as u32, self.last_calls[self.grammar.nonterminal_index(head)]);
        let is_last = self.calls.get(last as usize).is_some_and(|it| (it.level, it.position) == (level, position));
        let call = match is_last {
            // Its exit comes first, so a later caller must try the body before an earlier one does.
            _ if self.parser.non_greedy.contains(&head) => new,
            true => last,
            false => self.known_calls.known(position, (head, level), new).unwrap_or(new),
        };
        if call == new {
            self.calls.push(Call { head, level, position, last_end: NONE, waiting: NONE, completed: NONE });
            self.last_calls[self.grammar.nonterminal_index(head)] = call;
            self.expand(Thread { item: None, call, position, derivation: NONE }, false);
        }
        let Some(caller) = caller else { return };
        let Call { waiting, mut completed, .. } = self.calls[call as usize];
        self.calls[call as usize].waiting = self.listed(caller, waiting);
        while let Some(&(callee, before)) = self.threads.get(completed as usize) {
            self.resume(caller, callee);
            completed = before;
        }
    }

    fn complete(&mut self, callee: Thread) {
        self.expected.extend((callee.call == 0 && callee.position == self.watched).then_some(Symbol::END));
        let Call { mut waiting, completed, .. } = self.calls[callee.call as usize];
        self.calls[callee.call as usize].completed = self.listed(callee, completed);
        let first = self.pending.len();
        while let Some(&(caller, before)) = self.threads.get(waiting as usize) {
            self.resume(caller, callee);
            waiting = before;
        }
        // A later caller was reached by an earlier, empty match of this call, so it is the preferred one.
        self.pending[first..].reverse();
    }

    fn resume(&mut self, caller: Thread, callee: Thread) {
        let derivation = self.extended(caller.derivation, Part::Nested(callee.derivation));
        self.pending.push(Thread { position: callee.position, derivation, ..caller });
    }

    fn nodes(&self, derivation: u32) -> Result<Vec<Node>, Stop> {
        let (mut nodes, mut pending) = (Vec::new(), vec![derivation]);
        while let Some(list) = pending.pop() {
            let Some(&(part, before)) = self.parts.get(list as usize) else { continue };
            pending.push(before);
            match part {
                Part::Expanded(production) => {
                    nodes.push(Node { symbol: self.grammar.lhs(production), production: Some(production) })
                }
                Part::Token(symbol) => nodes.push(Node { symbol, production: None }),
                Part::Nested(inner) => pending.push(inner),
            }
            RUN_STEPS.check(nodes.len())?;
        }
        nodes.reverse();
        Ok(nodes)
    }
}
