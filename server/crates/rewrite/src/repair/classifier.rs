//! Telling the usual operator class of tokens and productions by their shape and spelling.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::Facts;
use gramlens_grammar::source::Name;
use gramlens_grammar::{Item, Origins, Production, Source, Symbol};

use super::precedence;
use crate::convention::{Convention, OperatorClass};

pub struct Classifier<'a> {
    pub source: &'a Source,
    origins: &'a Origins,
    pub facts: &'a Facts,
    convention: Convention,
}

impl<'a> Classifier<'a> {
    pub fn new(source: &'a Source, origins: &'a Origins, facts: &'a Facts) -> Self {
        let mut classifier = Self { source, origins, facts, convention: Convention::among([]) };
        let infix = facts.grammar.productions().filter(|&production| classifier.is_infix(production));
        classifier.convention = Convention::among(infix.filter_map(|it| classifier.token(facts.grammar.rhs(it)[1])));
        classifier
    }

    fn token(&self, symbol: Symbol) -> Option<&'a Name> {
        self.origins
            .name_of(symbol)
            .filter(|_| self.facts.grammar.is_terminal(symbol))
            .map(|name| self.source.name(name))
    }

    pub fn begins_with_operand(&self, production: Production) -> bool {
        let grammar = &self.facts.grammar;
        let is_recursive = |first: &Symbol| self.facts.left_recursion().are_mutual(*first, grammar.lhs(production));
        grammar.rhs(production).first().is_some_and(is_recursive)
    }

    pub fn ends_with_rule(&self, production: Production) -> bool {
        self.facts.grammar.rhs(production).last().is_some_and(|&last| !self.facts.grammar.is_terminal(last))
    }

    pub fn is_infix(&self, production: Production) -> bool {
        self.facts.grammar.rhs(production).len() > 1
            && self.begins_with_operand(production)
            && self.ends_with_rule(production)
    }

    /// The operator class of the token after the dot, which follows an operand.
    pub fn of_operator(&self, item: Item) -> OperatorClass {
        let grammar = &self.facts.grammar;
        match self.token(grammar.after_dot(item)[0]) {
            Some(token) if self.ends_with_rule(grammar.production_of(item)) => self.convention.infix(token),
            _ => OperatorClass::Postfix,
        }
    }

    pub fn of_production(&self, production: Production) -> OperatorClass {
        let grammar = &self.facts.grammar;
        let rhs = grammar.rhs(production);
        if !self.is_infix(production) {
            let before_operand = &rhs[..rhs.len().saturating_sub(1)];
            return self.convention.prefix(&before_operand.iter().map(|&it| self.token(it)).collect::<Vec<_>>());
        }
        match grammar.positions(production).find(|&(_, symbol)| grammar.is_terminal(symbol)) {
            Some((operator, _)) => self.of_operator(operator),
            None if rhs.len() == 2 => OperatorClass::Application,
            None => OperatorClass::Unknown,
        }
    }

    /// The operator classes that the file's precedence levels stand for.
    pub fn of_precedence_levels(&self) -> Vec<BTreeMap<OperatorClass, Symbol>> {
        let (grammar, levels) = (&self.facts.grammar, precedence::declared(self.source));
        let mut classes = vec![BTreeMap::new(); levels.len()];
        let mut record = |token: Symbol, class: OperatorClass| {
            let level = grammar.precedence(token).map(|own| own.level).filter(|_| class != OperatorClass::Unknown);
            if let Some(index) = level.and_then(|own| levels.binary_search_by_key(&own, |(it, _)| it.level).ok()) {
                classes[index].entry(class).or_insert(token);
            }
        };
        // A sign that is both prefix and infix has the precedence of its infix use.
        let infix = grammar.productions().filter(|&it| self.is_infix(it) && grammar.rhs(it).len() > 2);
        let used_by_infix: BTreeSet<Symbol> = infix.filter_map(|it| grammar.precedence_token(it)).collect();
        for production in grammar.productions().filter(|&it| grammar.rhs(it).len() > 1) {
            let rhs = grammar.rhs(production);
            if self.begins_with_operand(production) && grammar.is_terminal(rhs[1]) {
                record(rhs[1], self.of_operator(grammar.item(production, 1)));
            } else if let Some(token) =
                grammar.precedence_token(production).filter(|_| rhs.last() == Some(&grammar.lhs(production)))
                && !used_by_infix.contains(&token)
            {
                record(token, self.of_production(production));
            }
        }
        classes
    }
}
