//! The shortest chain of rules that puts each token into a FIRST or FOLLOW set.

use std::collections::VecDeque;

use gramlens_analysis::Facts;
use gramlens_grammar::{Grammar, Item, Production, Symbol};
use gramlens_ide::words;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::model::{Sheet, Table};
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
            Set::Follow(rule) => {
                for &item in &facts.occurrences()[rule.index()] {
                    let production = grammar.production_of(item);
                    if grammar.is_live(grammar.lhs(production)) {
                        self.scan(set, item.advanced());
                        if facts.sets().is_rest_nullable(item.advanced()) {
                            let skipped = (item.advanced(), grammar.after_dot(item.advanced()).len());
                            self.add(Link {
                                outer: set,
                                inner: Set::Follow(grammar.lhs(production)),
                                production,
                                skipped,
                            });
                        }
                    }
                }
            }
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

    /// From the root to the token, and whether links are missing at the beginning.
    fn chain(&self, token: Symbol) -> (Vec<Link>, bool) {
        let link_to = |set| self.links.get(&set).copied().flatten();
        let mut links = std::iter::successors(link_to(Set::First(token)), |link| link_to(link.outer));
        let mut chain: Vec<Link> = links.by_ref().take(MOST_LINKS).collect();
        chain.reverse();
        (chain, links.next().is_some())
    }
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

/// A token, the chain to it, and whether that was cut short.
type Chain = (Symbol, Vec<Link>, bool);

fn chains(facts: &Facts, rule: Symbol) -> [Vec<Chain>; 2] {
    [(Set::First(rule), facts.sets().first(rule)), (Set::Follow(rule), facts.sets().follow(rule))].map(
        |(set, tokens)| {
            let search = Search::of(facts, set);
            let chain = |token| {
                let (links, is_cut) = search.chain(token);
                (token, links, is_cut)
            };
            words::shown_tokens(&facts.grammar, tokens).map(chain).collect()
        },
    )
}

fn empty_production(facts: &Facts, rule: Symbol) -> Option<Production> {
    facts.shortest().production(rule).filter(|_| facts.sets().is_nullable(rule))
}

pub(super) fn add_reasons(sheet: &mut Sheet, facts: &Facts, rule: Symbol) {
    let (grammar, name) = (&*facts.grammar, facts.grammar.name(rule));
    let mut table = Table::new("reasons", ["Set", "Token", "Rule", "Reason"]);
    let mut add_rows = |set: &str, token: &str, links: Vec<(String, String)>| {
        for (index, (production, reason)) in links.into_iter().enumerate() {
            let [set, token] = if index == 0 { [set, token] } else { ["", ""] };
            table.push([set.into(), token.into(), production.into(), reason.into()]);
        }
    };
    let [first, follow] = chains(facts, rule);
    for (title, chains) in [(format!("FIRST({name})"), first), (format!("FOLLOW({name})"), follow)] {
        for (token, links, is_cut) in chains {
            let gap = is_cut.then(|| ("…".to_owned(), "a longer chain leads here".to_owned()));
            let links = links.iter().map(|link| (words::production(grammar, link.production), reason(grammar, link)));
            let mut rows: Vec<_> = gap.into_iter().chain(links).collect();
            if rows.is_empty() {
                rows.push((String::new(), format!("the input ends after {name}")));
            }
            add_rows(&title, grammar.name(token), rows);
        }
        if let Some(production) = empty_production(facts, rule).filter(|_| title.starts_with("FIRST")) {
            let reason = if grammar.rhs(production).is_empty() { "it is empty" } else { "all of it can be empty" };
            add_rows(&title, words::EMPTY, vec![(words::production(grammar, production), reason.to_owned())]);
        }
    }
    sheet.heading(format!("Why the sets of {name} hold what they hold"));
    sheet.table(table);
    sets::add_left_out(sheet, grammar);
}

pub(super) fn json(facts: &Facts, rule: Symbol) -> Value {
    let grammar = &*facts.grammar;
    let link = |link: &Link| {
        let rule = words::production(grammar, link.production);
        json!({ "production": link.production.0, "rule": rule, "reason": reason(grammar, link) })
    };
    let entry = |(token, links, is_cut): Chain| json!({ "token": grammar.name(token), "chain": links.iter().map(link).collect::<Value>(), "shortened": is_cut });
    let [first, follow] = chains(facts, rule).map(|chains| chains.into_iter().map(entry).collect::<Value>());
    json!({
        "symbol": grammar.name(rule),
        "empty": empty_production(facts, rule).map(|production| production.0),
        "first": first,
        "follow": follow,
        "unreachable": sets::left_out(grammar).map(|rule| grammar.name(rule)).collect::<Vec<_>>(),
    })
}
