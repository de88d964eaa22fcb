//! The shortest chain of rules that puts each token into a FIRST or FOLLOW set.

use std::collections::VecDeque;

use gramlens_analysis::Facts;
use gramlens_grammar::{Grammar, Item, Production, Symbol};
use gramlens_ide::words;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::model::{Cell, Sheet, Table};
use super::sets;

/// A longer chain loses its beginning.
const MOST_LINKS: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Set {
    First(Symbol),
    Follow(Symbol),
}

/// One production makes `outer` hold all of `inner`.
#[derive(Clone, Copy)]
struct Link {
    outer: Set,
    inner: Set,
    production: Production,
    /// The symbols that must be empty for it: those from this item on, and their number.
    skipped: (Item, usize),
}

/// The links from a set to one of its tokens.
struct Chain {
    token: Symbol,
    links: Vec<Link>,
    /// Links are missing at the beginning.
    is_cut: bool,
}

/// A breadth-first search through the sets that one set is made of.
struct Search<'a> {
    facts: &'a Facts,
    links: FxHashMap<Set, Option<Link>>,
    queue: VecDeque<Set>,
    scanned: FxHashSet<Item>,
}

impl<'a> Search<'a> {
    fn of(facts: &'a Facts, root: Set) -> Self {
        let links = FxHashMap::from_iter([(root, None)]);
        let mut search = Self { facts, links, queue: VecDeque::from([root]), scanned: FxHashSet::default() };
        while let Some(set) = search.queue.pop_front() {
            search.visit(set);
        }
        search
    }

    fn visit(&mut self, set: Set) {
        let (facts, grammar) = (self.facts, &*self.facts.grammar);
        match set {
            Set::First(token) if grammar.is_terminal(token) => {}
            Set::First(rule) => {
                grammar.productions_of(rule).iter().for_each(|&one| self.scan(set, grammar.item(one, 0)))
            }
            Set::Follow(rule) => facts.occurrences()[rule.index()].iter().for_each(|&item| self.follow(set, item)),
        }
    }

    /// Links what can come after the symbol at an item's dot.
    fn follow(&mut self, outer: Set, item: Item) {
        let grammar = &*self.facts.grammar;
        let (production, rest) = (grammar.production_of(item), item.advanced());
        let head = grammar.lhs(production);
        if !grammar.is_live(head) {
            return;
        }
        self.scan(outer, rest);
        if self.facts.sets().is_rest_nullable(rest) {
            self.add(Link {
                outer,
                inner: Set::Follow(head),
                production,
                skipped: (rest, grammar.after_dot(rest).len()),
            });
        }
    }

    /// Links each symbol that the text after a dot can begin with.
    fn scan(&mut self, outer: Set, from: Item) {
        let grammar = &*self.facts.grammar;
        for (offset, &symbol) in grammar.after_dot(from).iter().enumerate() {
            if !self.scanned.insert(Item::new(from.index() + offset)) {
                return;
            }
            let production = grammar.production_of(from);
            self.add(Link { outer, inner: Set::First(symbol), production, skipped: (from, offset) });
            if !self.facts.sets().is_nullable(symbol) {
                return;
            }
        }
    }

    fn add(&mut self, link: Link) {
        self.links.entry(link.inner).or_insert_with(|| {
            self.queue.push_back(link.inner);
            Some(link)
        });
    }

    fn chain(&self, token: Symbol) -> Chain {
        let link_to = |set| self.links.get(&set).copied().flatten();
        let mut backwards = std::iter::successors(link_to(Set::First(token)), |link| link_to(link.outer));
        let mut links: Vec<Link> = backwards.by_ref().take(MOST_LINKS).collect();
        links.reverse();
        Chain { token, links, is_cut: backwards.next().is_some() }
    }
}

/// A chain for each token of a set.
fn chains(facts: &Facts, set: Set) -> Vec<Chain> {
    let tokens = match set {
        Set::First(rule) => facts.sets().first(rule),
        Set::Follow(rule) => facts.sets().follow(rule),
    };
    let search = Search::of(facts, set);
    words::shown_tokens(&facts.grammar, tokens).map(|token| search.chain(token)).collect()
}

fn reason(grammar: &Grammar, link: &Link) -> String {
    let name = |symbol| grammar.name(symbol);
    let fact = match (link.outer, link.inner) {
        (Set::Follow(rule), Set::First(Symbol::END)) if grammar.is_augmentation(link.production) => {
            format!("the input ends after {}", name(rule))
        }
        (Set::Follow(rule), Set::First(next)) => format!("{} follows {}", name(next), name(rule)),
        (Set::First(rule), Set::First(first)) => format!("{} begins with {}", name(rule), name(first)),
        (Set::Follow(rule) | Set::First(rule), Set::Follow(head)) => {
            format!("{0} ends {1}, so what follows {1} follows {0}", name(rule), name(head))
        }
    };
    match &grammar.after_dot(link.skipped.0)[..link.skipped.1] {
        [] => fact,
        skipped => format!("{fact}, when {} is empty", words::symbols(grammar, skipped)),
    }
}

fn empty_production(facts: &Facts, rule: Symbol) -> Option<Production> {
    facts.shortest().production(rule).filter(|_| facts.sets().is_nullable(rule))
}

/// A row for each link. Only the first names the set and the token.
fn add_chain(table: &mut Table, grammar: &Grammar, set: &str, rule: Symbol, chain: &Chain) {
    let gap = chain.is_cut.then(|| ("…".to_owned(), "a longer chain leads here".to_owned()));
    let links = chain.links.iter().map(|link| (words::production(grammar, link.production), reason(grammar, link)));
    let mut rows: Vec<_> = gap.into_iter().chain(links).collect();
    if rows.is_empty() {
        rows.push((String::new(), format!("the input ends after {}", grammar.name(rule))));
    }
    for (index, (production, reason)) in rows.iter().enumerate() {
        let [set, token] = if index == 0 { [set, grammar.name(chain.token)] } else { ["", ""] };
        table.push([set, token, production, reason].map(Cell::from));
    }
}

pub(super) fn add_reasons(sheet: &mut Sheet, facts: &Facts, rule: Symbol) {
    let (grammar, name) = (&*facts.grammar, facts.grammar.name(rule));
    let (first, follow) = (format!("FIRST({name})"), format!("FOLLOW({name})"));
    let mut table = Table::new("reasons", ["Set", "Token", "Rule", "Reason"]);
    for chain in chains(facts, Set::First(rule)) {
        add_chain(&mut table, grammar, &first, rule, &chain);
    }
    if let Some(production) = empty_production(facts, rule) {
        let reason = if grammar.rhs(production).is_empty() { "it is empty" } else { "all of it can be empty" };
        table.push([&*first, words::EMPTY, &words::production(grammar, production), reason].map(Cell::from));
    }
    for chain in chains(facts, Set::Follow(rule)) {
        add_chain(&mut table, grammar, &follow, rule, &chain);
    }
    sheet.heading(format!("Why each token is in the sets of {name}"));
    sheet.table(table);
    sets::add_left_out(sheet, grammar);
}

pub(super) fn json(facts: &Facts, rule: Symbol) -> Value {
    let grammar = &*facts.grammar;
    let link = |link: &Link| {
        let rule = words::production(grammar, link.production);
        json!({ "production": link.production.0, "rule": rule, "reason": reason(grammar, link) })
    };
    let entry = |chain: Chain| {
        let links: Value = chain.links.iter().map(link).collect();
        json!({ "token": grammar.name(chain.token), "chain": links, "shortened": chain.is_cut })
    };
    let entries = |set| chains(facts, set).into_iter().map(entry).collect::<Value>();
    json!({
        "symbol": grammar.name(rule),
        "empty": empty_production(facts, rule).map(|production| production.0),
        "first": entries(Set::First(rule)),
        "follow": entries(Set::Follow(rule)),
        "unreachable": sets::left_out(grammar).map(|rule| grammar.name(rule)).collect::<Vec<_>>(),
    })
}
