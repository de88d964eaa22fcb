//! Compares the states of an answer with ours, and words what differs.

mod cells;
mod items;

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::lr::{LrTable, State};
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Grammar, Item, Method, Numbering, Production, Symbol, SymbolKind};
use gramlens_ide::words;
use rustc_hash::FxHashMap;

use super::actions::Action;
use super::numbering::{self, Likeness};
use super::states::{States, WrittenState};
use crate::answer::WrittenAutomaton;
use crate::lexicon::Lexicon;
use crate::marking::Finding;
use crate::sets::Beliefs;

/// An action without its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Shift,
    Reduce(Production),
    Accept,
    Unknown,
}

/// One of our states, as far as an answer can state it.
struct OwnState {
    items: BTreeMap<Item, Option<BTreeSet<Symbol>>>,
    entries: BTreeSet<(Symbol, Kind)>,
}

pub struct Comparison<'a> {
    grammar: &'a Grammar,
    table: &'a LrTable,
    states: &'a States,
    own: Vec<OwnState>,
    /// By state of the answer.
    ours: Vec<Option<State>>,
    /// By our state.
    theirs: Vec<Option<usize>>,
    has_kernels_only: bool,
    is_excerpt: bool,
}

fn kind(action: &Action) -> Kind {
    match action {
        Action::Shift(_) => Kind::Shift,
        Action::Reduce(Ok(production)) => Kind::Reduce(*production),
        Action::Accept => Kind::Accept,
        Action::Reduce(Err(_)) | Action::Unknown(_) => Kind::Unknown,
    }
}

/// An item that no answer can tell from an earlier one, in a grammar that has an alternative twice.
fn first_alike(grammar: &Grammar, item: Item) -> Item {
    let own = grammar.production_of(item);
    let first = grammar.productions_of(grammar.lhs(own)).iter().find(|&&other| grammar.rhs(other) == grammar.rhs(own));
    first.map_or(item, |&first| grammar.item(first, grammar.dot(item)))
}

fn own_state(
    lexicon: &Lexicon<'_>,
    table: &LrTable,
    state: State,
    items: Vec<Item>,
    with_lookaheads: bool,
) -> OwnState {
    let grammar = lexicon.grammar;
    let is_shown = |symbol: Symbol| {
        let is_idle = grammar.kind(symbol) == SymbolKind::Token(TokenForm::Error)
            && lexicon.facts.occurrences()[symbol.index()].is_empty();
        !grammar.is_hidden(symbol) && !is_idle
    };
    let sets = with_lookaheads.then(|| table.item_lookaheads(state)).flatten();
    let lookaheads = |at: usize, item: Item| {
        let tokens = words::shown_tokens(grammar, sets.as_ref()?[at].tokens()).collect();
        Some(tokens).filter(|_| !grammar.is_augmentation(grammar.production_of(item)))
    };
    // Before the hidden token that chooses a start symbol, an item looks as it does after it.
    let visible = |item: Item| {
        if grammar.next_symbol(item).is_some_and(|it| grammar.kind(it) == SymbolKind::Selector) {
            item.advanced()
        } else {
            item
        }
    };
    let items = items
        .into_iter()
        .enumerate()
        .map(|(at, item)| (first_alike(grammar, visible(item)), lookaheads(at, item)))
        .collect();
    let shifts =
        table.transitions(state).map(|(symbol, _)| symbol).chain(table.is_accepting(state).then_some(Symbol::END));
    let shifts = shifts.map(|symbol| {
        (symbol, if table.is_accepting(state) && symbol == Symbol::END { Kind::Accept } else { Kind::Shift })
    });
    let reductions = table
        .reductions(state)
        .flat_map(|(production, tokens)| tokens.iter().map(move |token| (token, Kind::Reduce(production))));
    let entries = shifts.chain(reductions.filter(|&(token, _)| !table.is_declared_error(state, token)));
    OwnState { items, entries: entries.filter(|&(symbol, _)| is_shown(symbol)).collect() }
}

fn entries(written: &WrittenState) -> BTreeSet<(Symbol, Kind)> {
    written
        .cells
        .iter()
        .flat_map(|(&symbol, (actions, _))| actions.iter().map(move |action| (symbol, kind(action))))
        .collect()
}

fn likeness(written: &WrittenState, stated: &BTreeSet<(Symbol, Kind)>, own: &OwnState) -> Likeness {
    let common = stated.intersection(&own.entries).count();
    let is_due = |entry: &&(Symbol, Kind)| written.row.is_some() || written.cells.contains_key(&entry.0);
    let (mut differing, mut shared) = (stated.len() + own.entries.iter().filter(is_due).count() - 2 * common, common);
    if written.item_set.is_some() {
        let alike = written.items.iter().filter_map(|(item, (tokens, _))| Some((tokens, own.items.get(item)?)));
        let other_lookaheads =
            alike.clone().filter(|(theirs, ours)| theirs.is_some() && ours.is_some() && theirs != ours).count();
        differing += written.items.len() + own.items.len() - 2 * alike.clone().count() + other_lookaheads;
        shared += alike.count();
    }
    (differing, shared)
}

impl<'a> Comparison<'a> {
    pub fn new(
        lexicon: &'a Lexicon<'a>,
        table: &'a LrTable,
        states: &'a States,
        written: &WrittenAutomaton,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let grammar = lexicon.grammar;
        let all_items = || states.all.iter().flat_map(|state| &state.items);
        let is_kernel = |item: Item| grammar.dot(item) > 0 || grammar.is_augmentation(grammar.production_of(item));
        // With one production, that may as well be a closure that is forgotten.
        let has_kernels_only = states.all.len() > 1
            && table.items(State::START).len() > 2
            && all_items().all(|(&item, _)| is_kernel(item));
        let with_lookaheads = all_items().any(|(_, (tokens, _))| tokens.is_some());
        let own = table.states().map(|state| {
            let items = match written.items.is_empty() {
                true => Vec::new(),
                false if has_kernels_only => table.kernel(state).to_vec(),
                false => table.items(state),
            };
            let own = own_state(lexicon, table, state, items, with_lookaheads);
            budget.spend(own.items.len() + own.entries.len()).map(|()| own)
        });
        let own: Vec<OwnState> = own.collect::<Result<_, _>>()?;
        let stated: Vec<_> = states.all.iter().map(entries).collect();
        let compare = |at: usize, state: State| likeness(&states.all[at], &stated[at], &own[state.index()]);
        let ours = numbering::of(table, states, &compare, budget)?;
        let mut theirs = vec![None; own.len()];
        ours.iter().enumerate().for_each(|(at, state)| state.iter().for_each(|state| theirs[state.index()] = Some(at)));
        let is_excerpt =
            written.is_excerpt || states.all.len() == 1 || written.items.is_empty() && written.table.rows.is_empty();
        Ok(Self { grammar, table, states, own, ours, theirs, has_kernels_only, is_excerpt })
    }

    pub fn notes(&self) -> Vec<String> {
        let has_items = self.states.all.iter().any(|state| state.item_set.is_some());
        let has_lookaheads =
            self.states.all.iter().flat_map(|state| state.items.values()).any(|(tokens, _)| tokens.is_some());
        let notes = [
            (
                has_items && self.has_kernels_only,
                "the item sets are marked as kernels, since none has an item of a closure",
            ),
            (
                has_items && !has_lookaheads && self.table.method() > Method::Slr,
                "the items have no lookaheads, so only their cores are marked",
            ),
            (self.is_excerpt, "the answer has only a part of the automaton, and only that part is marked"),
        ];
        notes.into_iter().filter(|it| it.0).map(|it| it.1.to_owned()).collect()
    }

    /// In the answer's own numbers.
    fn name(&self, state: State) -> String {
        self.theirs[state.index()]
            .map_or("a state that the answer lacks".to_owned(), |at| format!("state {}", self.states.all[at].name))
    }

    fn leads_astray(&self, state: State, symbol: Symbol, target: &str) -> bool {
        let right = self.table.goto(state, symbol).map(|it| self.theirs[it.index()]);
        right.is_none_or(|right| right != self.states.by_name.get(target).copied())
    }

    pub fn findings(&self, beliefs: &Beliefs<'_>) -> Vec<Finding> {
        let mut findings = self.states.misplaced.clone();
        let mut first_of_kind = FxHashMap::default();
        for (written, state) in self.states.all.iter().zip(&self.ours) {
            let Some(state) = *state else {
                findings.push(self.extra_state(written));
                continue;
            };
            let items = written.item_set.and_then(|_| self.items(written, state));
            let gotos = written.gotos.iter().filter(|(symbol, target, _)| self.leads_astray(state, *symbol, target));
            let mut own: Vec<Finding> =
                gotos.map(|(symbol, target, line)| self.goto(written, state, *symbol, target, *line)).collect();
            let (stated, right) = (entries(written), &self.own[state.index()].entries);
            let due = right.iter().map(|it| it.0).filter(|_| written.row.is_some());
            let mut symbols: Vec<Symbol> =
                written.cells.keys().copied().chain(due).collect::<BTreeSet<_>>().into_iter().collect();
            symbols.sort_by_key(|&symbol| (!self.grammar.is_terminal(symbol), symbol == Symbol::END));
            own.extend(
                symbols
                    .into_iter()
                    .filter_map(|symbol| self.cell(written, &stated, state, symbol, beliefs, &mut first_of_kind)),
            );
            findings.extend(items);
            findings.append(&mut own);
        }
        findings.extend(
            self.table
                .states()
                .filter(|state| !self.is_excerpt && self.theirs[state.index()].is_none())
                .filter_map(|it| self.missing_state(it)),
        );
        findings
    }

    /// The fault and the hint for a transition to the wrong state, or on the wrong symbol.
    fn astray(&self, subject: &str, state: State, symbol: Symbol, target: &str) -> (String, String) {
        let name = words::quoted(self.grammar, symbol);
        match self.table.goto(state, symbol) {
            Some(_) => (
                format!("{subject} must not lead to state {target}"),
                format!(
                    "move the dot past {name} in the items of this state, and find the state with exactly that kernel"
                ),
            ),
            None => (
                format!("{subject} must not lead to a state"),
                format!("that takes an item with the dot directly before {name}"),
            ),
        }
    }

    /// A transition is wrong because the answer's item set is, or because the state that it should lead to is missing.
    fn cause_of_transition(&self, written: &WrittenState, state: State, symbol: Symbol) -> Option<String> {
        let items = written.items.keys().chain(self.own[state.index()].items.keys());
        let by_items = items
            .filter(|&&item| self.grammar.next_symbol(item) == Some(symbol))
            .find_map(|&item| self.wrong_item(state, item));
        by_items.or_else(|| {
            self.table
                .goto(state, symbol)
                .filter(|it| self.theirs[it.index()].is_none())
                .map(|it| self.subject_of_missing(it))
        })
    }

    fn goto(&self, written: &WrittenState, state: State, symbol: Symbol, target: &str, line: usize) -> Finding {
        let subject = format!("GOTO(I{}, {})", written.name, self.grammar.name(symbol));
        let (fault, hint) = self.astray(&subject, state, symbol, target);
        let answer = self
            .table
            .goto(state, symbol)
            .map_or(format!("{subject} is empty"), |it| format!("{subject} is {}", self.name(it)));
        Finding { line, subject, fault, hint, answer, cause: self.cause_of_transition(written, state, symbol) }
    }

    fn extra_state(&self, written: &WrittenState) -> Finding {
        let subject = format!("I{}", written.name);
        let source = self.states.all.iter().zip(&self.ours).find_map(|(from, state)| {
            let (symbol, _) = from.transitions().find(|(_, target)| *target == written.name)?;
            self.cause_of_transition(from, (*state)?, symbol)
        });
        let hint = match self.table.method() {
            Method::Lalr => "two states with the same cores are one state, whatever their lookaheads",
            _ => "two item sets with the same items are one state; see whether GOTO gave one that you had before",
        };
        let fault = format!("the {} automaton has no further state such as {subject}", self.table.method());
        let answer = format!("there are {}", words::count(self.own.len(), "state"));
        Finding { line: written.line(), subject, fault, hint: hint.to_owned(), answer, cause: source }
    }

    /// By the name that a transition of the answer gives it, or else by the way to it.
    fn subject_of_missing(&self, state: State) -> String {
        let (symbol, sources) = (self.table.accessing_symbol(state), self.table.predecessors(state));
        let sources = || sources.iter().filter_map(|from| Some(&self.states.all[self.theirs[from.index()]?]));
        let named = sources()
            .flat_map(WrittenState::transitions)
            .find(|(on, target)| Some(*on) == symbol && !self.states.by_name.contains_key(*target));
        match (named, sources().next().zip(symbol)) {
            (Some((_, target)), _) => format!("I{target}"),
            (None, Some((from, symbol))) => format!("GOTO(I{}, {})", from.name, self.grammar.name(symbol)),
            (None, None) => "the start state".to_owned(),
        }
    }

    /// `None` for a state behind another that is missing, and for Bison's state after the end marker.
    fn missing_state(&self, state: State) -> Option<Finding> {
        let source = self.table.predecessors(state).iter().find_map(|from| self.theirs[from.index()]);
        let is_final = self.grammar.numbering == Numbering::Bison
            && self.own[state.index()].entries.iter().all(|it| it.1 == Kind::Accept);
        if source.is_none() && state != State::START || is_final {
            return None;
        }
        let (subject, kernel) = (self.subject_of_missing(state), self.table.kernel(state));
        let hint = match self.table.method() {
            Method::Lr1 => {
                "each symbol after a dot leads to a state, and items that differ in their lookaheads make different states"
            }
            _ => "each symbol that stands after a dot in some item leads to a state",
        };
        Some(Finding {
            line: source.map_or(self.states.all[0].line(), |at| self.states.all[at].line()),
            fault: format!("the answer lacks a state: {subject}"),
            hint: hint.to_owned(),
            answer: format!(
                "its kernel is {}",
                words::list(
                    kernel.iter().map(|&item| format!("[{}]", words::item(self.grammar, item))),
                    "and",
                    usize::MAX
                )
            ),
            cause: kernel.iter().find_map(|&item| self.cause_of_kernel(state, item)),
            subject,
        })
    }
}
