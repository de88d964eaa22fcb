//! Which productions of one grammar are which of another, once the rules that only one has are inlined.

use gramlens_grammar::{Grammar, Item, Production, Symbol, SymbolKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::pairing::{self, Pairing};
use crate::{Budget, Stop};

/// A production is left as it is where inlining would make more than so many of it, beyond the other grammar's size.
const SPARE_FORMS: usize = 1_000;

/// A production with some nonterminals inlined, as a parser goes through it. At an item before a symbol it reads that
/// symbol, and at a complete item it reduces.
#[derive(Clone, Debug)]
pub(super) struct Form {
    pub items: Vec<Item>,
    /// The index of the form on the other side that reads the same symbols.
    pub partner: Option<usize>,
}

impl Form {
    pub fn production(&self, grammar: &Grammar) -> Production {
        grammar.production_of(self.items[self.items.len() - 1])
    }

    /// Its production, if nothing but mid-rule actions is inlined in it.
    pub fn plain_production(&self, grammar: &Grammar) -> Option<Production> {
        let own = self.production(grammar);
        let is_plain = |&item: &Item| {
            grammar.production_of(item) == own || grammar.kind(grammar.head_of(item)) == SymbolKind::MidRule
        };
        self.items.iter().all(is_plain).then_some(own)
    }

    fn symbols<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Symbol> + 'a {
        self.items.iter().filter_map(|&item| grammar.next_symbol(item))
    }
}

pub(super) struct Correspondence<'a> {
    pub grammars: [&'a Grammar; 2],
    pub pairing: Pairing,
    /// By side.
    pub forms: [Vec<Form>; 2],
    /// By side: the nonterminals that have a partner and were inlined somewhere, so that a tree may lack their nodes.
    pub inlined: [FxHashSet<Symbol>; 2],
}

impl<'a> Correspondence<'a> {
    pub fn new(
        grammars: [&'a Grammar; 2],
        pairing: Pairing,
        entries: &[[usize; 2]],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut this = Self { grammars, pairing, forms: Default::default(), inlined: Default::default() };
        for side in [0, 1] {
            let grammar = grammars[side];
            let heads = pairing::nonterminals(grammar).filter(|&head| this.pairing.partner(side, head).is_some());
            let own =
                heads.flat_map(|head| pairing::productions(grammar, head)).filter(|&it| !grammar.is_augmentation(it));
            for production in entries.iter().map(|entry| Production::new(entry[side])).chain(own) {
                let plain = form(grammar, production);
                let forms = this.inlining(side, &plain, &|it| this.pairing.partner(side, it).is_none(), budget)?;
                this.forms[side].extend(forms);
            }
        }
        this.match_forms();
        this.inline_where_it_helps(budget)?;
        Ok(this)
    }

    /// Every form of both sides has a partner, so both derive the same sentences with corresponding trees.
    pub fn is_complete(&self) -> bool {
        self.forms.iter().flatten().all(|form| form.partner.is_some())
    }

    /// The forms that come of inlining these nonterminals, as far as they are not recursive.
    fn inlining(
        &self,
        side: usize,
        plain: &Form,
        is_wanted: &dyn Fn(Symbol) -> bool,
        budget: &Budget,
    ) -> Result<Vec<Form>, Stop> {
        let grammar = self.grammars[side];
        let most = self.grammars[1 - side].production_count() + SPARE_FORMS;
        // Each with the position up to which nothing is left to inline.
        let (mut done, mut pending) = (Vec::new(), vec![(plain.items.clone(), 0)]);
        while let Some((items, from)) = pending.pop() {
            budget.spend(items.len())?;
            let is_inlined = |&at: &usize| {
                // The reductions after it include those of all that it is inside.
                let is_inside = |symbol| enclosing(grammar, &items[at..]).any(|head| head == symbol);
                grammar
                    .next_symbol(items[at])
                    .is_some_and(|it| !grammar.is_terminal(it) && is_wanted(it) && !is_inside(it))
            };
            let Some(at) = (from..items.len()).find(is_inlined) else {
                done.push(Form { items, partner: None });
                continue;
            };
            let inner: Vec<Production> = pairing::productions(grammar, grammar.after_dot(items[at])[0]).collect();
            for production in inner.into_iter().rev() {
                pending.push(([&items[..at], &form(grammar, production).items, &items[at + 1..]].concat(), at));
            }
            if done.len() + pending.len() > most {
                return Ok(vec![plain.clone()]);
            }
        }
        Ok(done)
    }

    /// Its head and its symbols, in the numbers that both sides share. `None` if one has no partner.
    fn key(&self, side: usize, form: &Form) -> Option<Vec<Symbol>> {
        let grammar = self.grammars[side];
        let symbols = form.symbols(grammar).filter(|&symbol| grammar.kind(symbol) != SymbolKind::Selector);
        [grammar.lhs(form.production(grammar))]
            .into_iter()
            .chain(symbols)
            .map(|it| self.pairing.common(side, it))
            .collect()
    }

    /// Pairs those that have no partner yet, equal ones in their order.
    fn match_forms(&mut self) {
        let mut single: FxHashMap<Vec<Symbol>, Vec<usize>> = FxHashMap::default();
        for (index, form) in self.forms[1].iter().enumerate().rev().filter(|(_, form)| form.partner.is_none()) {
            self.key(1, form).into_iter().for_each(|key| single.entry(key).or_default().push(index));
        }
        for index in 0..self.forms[0].len() {
            let form = &self.forms[0][index];
            let key = form.partner.is_none().then(|| self.key(0, form)).flatten();
            if let Some(other) = key.and_then(|key| single.get_mut(&key)?.pop()) {
                (self.forms[0][index].partner, self.forms[1][other].partner) = (Some(other), Some(index));
            }
        }
    }

    /// A rule that both sides have may be inlined at some of its uses only. Tries that on each form with no partner.
    fn inline_where_it_helps(&mut self, budget: &Budget) -> Result<(), Stop> {
        for side in [0, 1] {
            let mut index = 0;
            while index < self.forms[side].len() {
                if self.forms[side][index].partner.is_some() || !self.inline_in(side, index, budget)? {
                    index += 1;
                }
            }
        }
        Ok(())
    }

    /// Whether it has replaced the form by some that have partners.
    fn inline_in(&mut self, side: usize, index: usize, budget: &Budget) -> Result<bool, Stop> {
        let (grammar, form) = (self.grammars[side], self.forms[side][index].clone());
        budget.spend(self.forms[1 - side].len() / 8)?;
        let head = self.pairing.partner(side, grammar.lhs(form.production(grammar)));
        let others = self.forms[1 - side].iter().filter(|other| other.partner.is_none());
        let others =
            others.filter(|other| Some(self.grammars[1 - side].lhs(other.production(self.grammars[1 - side]))) == head);
        let wanted: FxHashSet<Vec<Symbol>> = others.filter_map(|other| self.key(1 - side, other)).collect();
        let mut used: Vec<Symbol> =
            form.symbols(grammar).filter(|&it| !grammar.is_terminal(it) && !wanted.is_empty()).collect();
        used.sort_unstable();
        used.dedup();
        // Each alone, and then all together that no form on the other side has kept.
        let is_kept = |&symbol: &Symbol| {
            wanted.iter().any(|key| self.pairing.common(side, symbol).is_some_and(|it| key[1..].contains(&it)))
        };
        let gone: Vec<Symbol> = used.iter().copied().filter(|symbol| !is_kept(symbol)).collect();
        for chosen in used.iter().map(std::slice::from_ref).chain([&gone[..]]) {
            let is_wanted = |symbol| chosen.contains(&symbol) || self.pairing.partner(side, symbol).is_none();
            let mut forms = self.inlining(side, &form, &is_wanted, budget)?;
            let is_matched = |form: &Form| self.key(side, form).is_some_and(|key| wanted.contains(&key));
            if !chosen.is_empty() && forms.iter().all(is_matched) && forms.iter().all(|it| it.items != form.items) {
                self.forms[side][index] = forms.remove(0);
                self.forms[side].extend(forms);
                for &symbol in chosen {
                    self.inlined[side].insert(symbol);
                    self.inlined[1 - side].extend(self.pairing.partner(side, symbol));
                }
                self.match_forms();
                return Ok(self.forms[side][index].partner.is_some());
            }
        }
        Ok(false)
    }
}

fn form(grammar: &Grammar, production: Production) -> Form {
    let items = grammar.positions(production).map(|(item, _)| item).chain([grammar.complete_item(production)]);
    Form { items: items.collect(), partner: None }
}

/// The heads of the productions that end among these items.
fn enclosing<'a>(grammar: &'a Grammar, items: &'a [Item]) -> impl Iterator<Item = Symbol> + 'a {
    items.iter().filter(|&&item| grammar.next_symbol(item).is_none()).map(|&item| grammar.head_of(item))
}
