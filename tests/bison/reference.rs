//! The textbook's definitions, as slow fixed points over strings.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::ll::{LeastLookahead, least_lookahead};
use gramlens_analysis::{Budget, Tokens};
use gramlens_grammar::{Family, Method};
use gramlens_ide::Document;

use super::{figures, seeds, table};
use crate::support::bison::Figures;
use crate::support::random::{RandomGrammar, sentences};

type Names<'a> = BTreeSet<&'a str>;
/// A production, a dot and a lookahead.
type Items<'a> = BTreeSet<(usize, usize, &'a str)>;

const EMPTY: &str = "ε";

struct Reference<'a> {
    /// The first is the augmentation.
    productions: Vec<(&'a str, Vec<&'a str>)>,
    /// With `ε` for a nullable one.
    first: BTreeMap<&'a str, Names<'a>>,
    follow: BTreeMap<&'a str, Names<'a>>,
}

impl<'a> Reference<'a> {
    fn new(named: &'a [(String, Vec<String>)]) -> Self {
        let mut productions = vec![("start", vec!["A"])];
        productions.extend(named.iter().map(|(head, body)| (&**head, body.iter().map(String::as_str).collect())));
        let empty: BTreeMap<_, _> = productions.iter().map(|(head, _)| (*head, Names::new())).collect();
        let mut this = Self { productions, first: empty.clone(), follow: empty };
        this.follow.insert("start", Names::from(["$"]));
        let mut reachable = Names::from(["start"]);
        loop {
            let before = (this.first.clone(), this.follow.clone(), reachable.len());
            for (head, body) in this.productions.clone() {
                let first = this.first_of(&body, &Names::from([EMPTY]));
                this.first.get_mut(head).unwrap().extend(first);
                for at in (0..body.len()).filter(|_| reachable.contains(head)).collect::<Vec<_>>() {
                    let after = this.first_of(&body[at + 1..], &this.follow[head]);
                    this.follow.entry(body[at]).and_modify(|follow| follow.extend(after));
                    reachable.insert(body[at]);
                }
            }
            if before == (this.first.clone(), this.follow.clone(), reachable.len()) {
                return this;
            }
        }
    }

    fn first_of(&self, symbols: &[&'a str], then: &Names<'a>) -> Names<'a> {
        let Some((&symbol, rest)) = symbols.split_first() else { return then.clone() };
        let mut first = self.first.get(symbol).cloned().unwrap_or(Names::from([symbol]));
        if first.remove(EMPTY) {
            first.extend(self.first_of(rest, then));
        }
        first
    }

    fn ll1_conflicts(&self) -> usize {
        let mut cells: BTreeMap<_, usize> = BTreeMap::new();
        for (head, body) in &self.productions {
            self.first_of(body, &self.follow[head])
                .into_iter()
                .for_each(|token| *cells.entry((head, token)).or_default() += 1);
        }
        cells.values().filter(|&&count| count > 1).count()
    }

    fn closure(&self, mut items: Items<'a>) -> Items<'a> {
        let mut pending: Vec<_> = items.iter().copied().collect();
        while let Some((production, dot, lookahead)) = pending.pop() {
            let Some((next, rest)) = self.productions[production].1[dot..].split_first() else { continue };
            for added in (0..self.productions.len()).filter(|&added| self.productions[added].0 == *next) {
                let new = self.first_of(rest, &Names::from([lookahead])).into_iter().map(|token| (added, 0, token));
                pending.extend(new.filter(|&item| items.insert(item)));
            }
        }
        items
    }

    fn canonical_states(&self) -> BTreeSet<Items<'a>> {
        let mut states = BTreeSet::new();
        let mut pending = vec![Items::from([(0, 0, "$")])];
        while let Some(kernel) = pending.pop() {
            let state = self.closure(kernel);
            let mut successors: BTreeMap<&str, Items<'a>> = BTreeMap::new();
            for &(production, dot, lookahead) in &state {
                if let Some(next) = self.productions[production].1.get(dot) {
                    successors.entry(next).or_default().insert((production, dot + 1, lookahead));
                }
            }
            if states.insert(state) {
                pending.extend(successors.into_values());
            }
        }
        states
    }

    /// The weaker methods merge the canonical states that have one core.
    fn figures(&self, canonical: &BTreeSet<Items<'a>>, method: Method) -> Figures {
        let mut states: BTreeMap<Items<'a>, Items<'a>> = BTreeMap::new();
        for state in canonical {
            let key = state.iter().map(|&(p, dot, token)| (p, dot, if method == Method::Lr1 { token } else { "" }));
            states.entry(key.collect()).or_default().extend(state);
        }
        let symbols = self.productions.iter().flat_map(|(_, body)| body).copied();
        let tokens: Names<'a> = symbols.filter(|symbol| !self.first.contains_key(symbol)).chain(["$"]).collect();
        let mut figures = Figures { states: states.len(), shift_reduce: 0, reduce_reduce: 0 };
        for (state, &token) in states.values().flat_map(|state| tokens.iter().map(move |token| (state, token))) {
            let next = |production: usize, dot| self.productions[production].1.get(dot).copied();
            let shifts = state.iter().any(|&(p, dot, _)| next(p, dot).or((p == 0).then_some("$")) == Some(token));
            let reduces = |&&(production, dot, lookahead): &&(usize, usize, &str)| match method {
                _ if production == 0 || next(production, dot).is_some() => false,
                Method::Lr0 => true,
                Method::Slr => self.follow[self.productions[production].0].contains(token),
                _ => lookahead == token,
            };
            let reductions = state.iter().filter(reduces).map(|item| item.0).collect::<BTreeSet<_>>().len();
            figures.shift_reduce += usize::from(shifts && reductions > 0);
            figures.reduce_reduce += reductions.saturating_sub(1);
        }
        figures
    }
}

#[test]
fn random_grammars_agree_with_the_definitions() {
    for seed in seeds() {
        let random = RandomGrammar::new(seed);
        let (text, named) = (format!("# gramlens: start A\n{}", random.bnf()), random.named_productions());
        let (reference, document) = (Reference::new(&named), Document::of_text("random.bnf", &text));
        let facts = &document.view(Family::Ll).facts;
        let (grammar, sets) = (&*facts.grammar, facts.sets());
        let names = |tokens: Tokens<'_>| tokens.iter().map(|token| grammar.name(token)).collect::<Names<'_>>();
        for symbol in grammar.nonterminals().skip(1) {
            let name = grammar.name(symbol);
            let first: Names<'_> =
                names(sets.first(symbol)).into_iter().chain(sets.is_nullable(symbol).then_some(EMPTY)).collect();
            assert_eq!(
                (&first, &names(sets.follow(symbol))),
                (&reference.first[name], &reference.follow[name]),
                "{text}"
            );
            let shortest = sentences(&named, name, 3).iter().map(|sentence| sentence.len() as u64).min();
            assert_eq!(facts.shortest().cost(symbol).filter(|&cost| cost <= 3), shortest, "{name} in\n{text}");
        }
        assert_eq!(facts.ll_table().conflict_count(), reference.ll1_conflicts(), "{text}");
        // The textbook's LR(1) closure loses the items that only a nonproductive rule follows.
        if grammar.nonterminals().all(|symbol| grammar.is_productive(symbol)) {
            let canonical = reference.canonical_states();
            for method in [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1] {
                assert_eq!(figures(table(facts, method)), reference.figures(&canonical, method), "{method}:\n{text}");
            }
        }
    }
}

#[test]
fn the_least_lookahead_is_the_textbooks() {
    for (text, expected) in [
        ("S -> a S | b", LeastLookahead::Is(1)),
        ("S -> a b | a c", LeastLookahead::Is(2)),
        ("S -> a b c | a b d", LeastLookahead::Is(3)),
        ("S -> a b c d | a b c e", LeastLookahead::NoneUpToMost),
        // LL(2), but not strong LL(2).
        ("S -> a A a a | b A b a\nA -> b | ε", LeastLookahead::Is(2)),
        ("S -> A x | A y\nA -> a A | a", LeastLookahead::NoneUpToMost),
        ("S -> S a | b", LeastLookahead::LeftRecursive),
    ] {
        let document = Document::of_text("k.bnf", text);
        assert_eq!(least_lookahead(&document.view(Family::Ll).facts, &Budget::unlimited()), expected, "{text}");
    }
}
