//! Compares the states of an answer with ours, and words what differs.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::lr::{self, LrTable, State};
use gramlens_analysis::{Budget, Stop, TokenSet};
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

    /// The subject of a state's item set, if the answer has that, and differs from ours in whether it has the item.
    fn wrong_item(&self, state: State, item: Item) -> Option<String> {
        let written = &self.states.all[self.theirs[state.index()]?];
        let (theirs, ours) = (written.items.get(&item).map(|it| &it.0), self.own[state.index()].items.get(&item));
        let is_wrong = theirs.is_some() != ours.is_some()
            || theirs.zip(ours).is_some_and(|(one, other)| one.is_some() && other.is_some() && one != other);
        (written.item_set.is_some() && is_wrong).then(|| format!("I{}", written.name))
    }

    /// A kernel item is wrong because the item that it comes from is.
    fn cause_of_kernel(&self, state: State, item: Item) -> Option<String> {
        let before = Some(item).filter(|&it| self.grammar.dot(it) > 0)?.retreated();
        self.table
            .predecessors(state)
            .iter()
            .filter(|&&from| from != state)
            .find_map(|&from| self.wrong_item(from, before))
    }

    fn items(&self, written: &WrittenState, state: State) -> Option<Finding> {
        let (grammar, right, subject) = (self.grammar, &self.own[state.index()].items, format!("I{}", written.name));
        let mut wrong: Vec<Item> = written
            .items
            .keys()
            .chain(right.keys())
            .copied()
            .filter(|&it| self.wrong_item(state, it).is_some())
            .collect();
        let in_order = self.table.items(state);
        wrong.sort_by_key(|&item| (grammar.dot(item) == 0, in_order.iter().position(|&it| it == item)));
        let stated = wrong.first().and_then(|item| written.items.get(item));
        let (fault, hint) = match (written.unknown_items.first(), wrong.first()) {
            (Some((text, _)), _) => (
                format!("{subject} holds `{text}`, which is no item of the grammar"),
                "an item is a production with one dot in its right side".to_owned(),
            ),
            (None, None) => return None,
            (None, Some(&item)) => {
                let (shown, head, is_kernel) =
                    (words::item(grammar, item), words::quoted(grammar, grammar.head_of(item)), grammar.dot(item) > 0);
                let past = self
                    .table
                    .accessing_symbol(state)
                    .map_or("a symbol".to_owned(), |symbol| words::quoted(grammar, symbol));
                match (stated.is_some(), right.contains_key(&item)) {
                    (true, true) if is_kernel => (
                        format!("`{shown}` has the wrong lookaheads in {subject}"),
                        "moving the dot keeps the lookaheads, and merging states unites them".to_owned(),
                    ),
                    (true, true) => (
                        format!("`{shown}` has the wrong lookaheads in {subject}"),
                        format!(
                            "each item with the dot before {head} gives FIRST of what stands after {head}, and its own lookaheads if that can be empty"
                        ),
                    ),
                    (true, _) if is_kernel => (
                        format!("{subject} must not hold `{shown}`"),
                        format!(
                            "the kernel comes from moving the dot past {past}, in those items of the state before that have the dot there"
                        ),
                    ),
                    (true, _) => (
                        format!("{subject} must not hold `{shown}`"),
                        format!(
                            "CLOSURE adds the productions of {head} only if some item has the dot directly before it"
                        ),
                    ),
                    _ if is_kernel => (
                        format!("{subject} lacks an item of its kernel"),
                        format!("GOTO moves the dot in every item that has it before {past}"),
                    ),
                    _ if grammar.is_augmentation(grammar.production_of(item)) => (
                        format!("{subject} lacks an item of its kernel"),
                        "begin with the augmented production".to_owned(),
                    ),
                    _ => (
                        format!("{subject} is not closed"),
                        format!(
                            "an item has the dot before {head}; CLOSURE adds all productions of such a nonterminal, until nothing is new"
                        ),
                    ),
                }
            }
        };
        let shown = |(&item, tokens): (&Item, &Option<BTreeSet<Symbol>>)| {
            let set = tokens.as_ref().map(|it| {
                format!(
                    ", {}",
                    words::token_set(grammar, TokenSet::of(grammar, it.iter().copied()).tokens(), false, usize::MAX)
                )
            });
            format!("[{}{}]", words::item(grammar, item), set.unwrap_or_default())
        };
        let answer = format!("{subject} holds {}", words::list(right.iter().map(shown), "and", usize::MAX));
        let line = written.unknown_items.first().map(|it| it.1).or(stated.map(|it| it.1)).unwrap_or(written.line());
        let cause = wrong
            .first()
            .filter(|_| written.unknown_items.is_empty())
            .and_then(|&item| self.cause_of_kernel(state, item));
        Some(Finding { line, subject, fault, hint, answer, cause })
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

    /// `first_of_kind` has the first cell that shows each slip in the lookaheads of a reduction.
    fn cell(
        &self,
        written: &WrittenState,
        stated: &BTreeSet<(Symbol, Kind)>,
        state: State,
        symbol: Symbol,
        beliefs: &Beliefs<'_>,
        first_of_kind: &mut FxHashMap<(Option<State>, Symbol, Option<Symbol>), String>,
    ) -> Option<Finding> {
        let (grammar, range) = (self.grammar, (symbol, Kind::Shift)..=(symbol, Kind::Unknown));
        let (actions, line) =
            written.cells.get(&symbol).map_or((&[][..], written.row.unwrap_or(1)), |(actions, line)| (actions, *line));
        let right = &self.own[state.index()].entries;
        let is_wrong = |action: &&Action| match action {
            Action::Shift(target) if right.contains(&(symbol, Kind::Shift)) => self.leads_astray(state, symbol, target),
            _ => !right.contains(&(symbol, kind(action))),
        };
        let (extra, missing) =
            (actions.iter().find(is_wrong), right.range(range).find(|entry| !stated.contains(entry)));
        let wrong = extra.map(kind).or(missing.map(|it| it.1))?;
        let subject = format!(
            "{}[{}, {}]",
            if grammar.is_terminal(symbol) { "ACTION" } else { "GOTO" },
            written.name,
            grammar.name(symbol)
        );
        let (name, method) = (words::quoted(grammar, symbol), self.table.method());
        let when = match method {
            Method::Lr0 => "on every token",
            Method::Slr => "on the tokens of FOLLOW of its left side, and on no others",
            _ => "on its lookaheads, and on no other tokens",
        };
        let is_complete = |production| self.table.reductions(state).any(|(one, _)| one == production);
        let lacks = format!(
            "{subject} lacks {}",
            if actions.is_empty() { "an entry" } else { "an action, since a cell with a conflict has several" }
        );
        let (fault, hint) = match (extra, wrong) {
            (Some(Action::Unknown(text) | Action::Reduce(Err(text))), _) => (format!("{subject} holds `{text}`, which names no action of this grammar"), "write actions as in `s5`, `r2` and `acc`".to_owned()),
            _ if self.table.overruled(state, symbol).any(|(_, action)| matches!((action, wrong), (lr::Action::Shift(_), Kind::Shift)) || matches!(action, lr::Action::Reduce(it) if wrong == Kind::Reduce(it))) => {
                (format!("{subject} holds an action that precedence rules out"), format!("compare the precedence of {name} with that of the production"))
            }
            (Some(Action::Shift(target)), _) => self.astray(&subject, state, symbol, target),
            (Some(_), Kind::Reduce(production)) => (
                format!("{subject} must not reduce by `{}`", words::production(grammar, production)),
                if is_complete(production) { format!("{method} reduces by a complete item {when}") } else { "a state reduces only by a production whose item has the dot at the end there".to_owned() },
            ),
            (Some(_), _) => (format!("{subject} must not accept"), "only the state with the start symbol before the dot in the augmented item accepts, at the end of the input".to_owned()),
            (None, Kind::Shift) => (lacks, format!("look for an item of this state with the dot before {name}")),
            (None, Kind::Reduce(_)) => (lacks, format!("look for a complete item in this state; {method} reduces by one {when}")),
            (None, _) => (lacks, "look at the item of the augmented production".to_owned()),
        };
        let cause = match wrong {
            Kind::Shift => self
                .cause_of_transition(written, state, symbol)
                .filter(|it| extra.is_some() || it.starts_with('I') && written.item_set.is_some()),
            Kind::Reduce(production) => {
                let (head, is_slr) = (grammar.lhs(production), method == Method::Slr && is_complete(production));
                let by_sets = (is_slr && *beliefs.facts.grammar == *grammar)
                    .then(|| beliefs.cause_of_follower(head, symbol, extra.is_none()))
                    .flatten();
                let kinds = [(Some(state), head, None)].into_iter().chain(is_slr.then_some((None, head, Some(symbol))));
                let earlier: Vec<String> =
                    kinds.map(|kind| first_of_kind.entry(kind).or_insert(subject.clone()).clone()).collect();
                self.wrong_item(state, grammar.complete_item(production))
                    .or(by_sets)
                    .or(earlier.into_iter().find(|it| *it != subject))
            }
            Kind::Accept | Kind::Unknown => None,
        };
        let shown = |&(_, kind): &(Symbol, Kind)| match (kind, self.table.goto(state, symbol)) {
            (Kind::Shift, Some(target)) => {
                format!("{} to {}", if grammar.is_terminal(symbol) { "shifts" } else { "leads" }, self.name(target))
            }
            (Kind::Reduce(production), _) => format!("reduces by `{}`", words::production(grammar, production)),
            _ => "accepts".to_owned(),
        };
        let all = words::list(right.iter().filter(|it| it.0 == symbol).map(shown), "and", usize::MAX);
        let answer = format!("{subject} {}", if all.is_empty() { "is empty" } else { &all });
        Some(Finding { line, subject, fault, hint, answer, cause })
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
