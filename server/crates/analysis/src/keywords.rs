//! The lists of keywords that may be names, as SQL grammars have them.

use gramlens_grammar::{Production, Symbol, SymbolKind};

use crate::Facts;
use crate::parse::{is_name, is_name_or_number};

/// An identifier is looked for so many rules above a list.
const DEEPEST: usize = 4;
/// A rule with more alternatives than this may well have a keyword that is called `NUMBER`.
const MOST_OPERANDS: usize = 12;

/// The token, if the production is just one that is a word and no identifier.
pub fn keyword_of(facts: &Facts, production: Production) -> Option<Symbol> {
    let (grammar, &[token]) = (&*facts.grammar, facts.grammar.rhs(production)) else { return None };
    let is_word = || grammar.name(token).contains(char::is_alphabetic) && !is_name(grammar, token);
    (grammar.is_terminal(token) && is_word()).then_some(token)
}

/// Each of its alternatives is one symbol, and some are keywords.
pub fn is_list(facts: &Facts, rule: Symbol) -> bool {
    let grammar = &*facts.grammar;
    grammar.kind(rule) == SymbolKind::Rule
        && grammar.productions_of(rule).iter().all(|&it| grammar.rhs(it).len() == 1)
        && grammar.productions_of(rule).iter().any(|&it| keyword_of(facts, it).is_some())
}

/// The rules that have it as an alternative of its own.
pub fn holders(facts: &Facts, rule: Symbol) -> impl Iterator<Item = Symbol> {
    let (grammar, uses) = (&*facts.grammar, facts.occurrences()[rule.index()].iter());
    uses.filter(move |&&it| grammar.rhs(grammar.production_of(it)).len() == 1).map(move |&it| grammar.head_of(it))
}

/// It is a list, and stands where an identifier can and a number cannot.
pub fn is_list_of_names(facts: &Facts, list: Symbol) -> bool {
    let grammar = &*facts.grammar;
    let is_for_names = |rule: Symbol| {
        let bodies = grammar.productions_of(rule).iter().map(|&it| grammar.rhs(it));
        let mut tokens = bodies.filter(|rhs| rhs.len() == 1 && grammar.is_terminal(rhs[0])).map(|rhs| rhs[0]);
        let is_long = grammar.productions_of(rule).len() > MOST_OPERANDS;
        tokens.clone().any(|it| is_name(grammar, it))
            && (is_long || tokens.all(|it| is_name(grammar, it) || !is_name_or_number(grammar, it)))
    };
    let above = |rules: &Vec<Symbol>| {
        let mut above: Vec<Symbol> = rules.iter().flat_map(|&rule| holders(facts, rule)).collect();
        above.sort_unstable();
        above.dedup();
        Some(above)
    };
    is_list(facts, list) && std::iter::successors(Some(vec![list]), above).take(DEEPEST).flatten().any(is_for_names)
}
