//! What a request's method, state and rule stand for in a grammar.

use gramlens_analysis::Budget;
use gramlens_analysis::lr::{LrTable, State};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Method, Symbol};
use gramlens_ide::{Document, words};

use crate::{Request, RequestError};

/// The method of a view that only LR methods have.
pub fn lr_method(document: &Document, request: &Request) -> Result<Method, RequestError> {
    match request.method {
        Some(Method::Ll1) => Err(RequestError::Usage(
            "LL(1) has no automaton\nhelp: choose lr0, slr, lalr, pager, ielr or lr1, or draw the view `railroad`"
                .to_owned(),
        )),
        method => Ok(method.unwrap_or_else(|| document.lr_method())),
    }
}

pub fn lr_table<'a>(document: &'a Document, method: Method, budget: &Budget) -> Result<&'a LrTable, RequestError> {
    document.view(Family::Lr).facts.lr_table(method, budget).map_err(|stop| RequestError::stopped(method, stop))
}

/// The state that the request names, where the numbers count from its `first_state`.
pub fn state(table: &LrTable, request: &Request) -> Result<Option<State>, RequestError> {
    let Some(number) = request.state else { return Ok(None) };
    let (method, first, last) = (table.method(), request.first_state, request.first_state + table.state_count() - 1);
    if !(first..=last).contains(&number) {
        return Err(RequestError::Usage(format!(
            "there is no state {number}; the {method} states are {first} to {last}"
        )));
    }
    Ok(Some(State::new(number - first)))
}

pub fn rule(document: &Document, name: &str) -> Result<NameId, RequestError> {
    let source = &document.source;
    source.nonterminal_named(name).ok_or_else(|| RequestError::Usage(words::no_such_rule(source, name)))
}

/// The nonterminal that a person means by `name`, if there is a name. It may be a helper, as the tables show those.
pub fn nonterminal(document: &Document, family: Family, name: Option<&str>) -> Result<Option<Symbol>, RequestError> {
    let (Some(name), view) = (name, document.view(family)) else { return Ok(None) };
    let written = document.source.nonterminal_named(name).and_then(|id| view.origins.symbol_of(id));
    match written.or_else(|| view.grammar().symbol_named(name)) {
        Some(token) if view.grammar().is_terminal(token) => {
            Err(RequestError::Usage(format!("`{name}` is a token, but a rule is needed here")))
        }
        Some(rule) => Ok(Some(rule)),
        None => Err(RequestError::Usage(words::no_such_rule(&document.source, name))),
    }
}

/// The rule's symbol in the LR grammar, or those of its instances.
pub fn rule_symbols(document: &Document, name: &str) -> Result<Vec<Symbol>, RequestError> {
    let (rule, view) = (rule(document, name)?, document.view(Family::Lr));
    let is_of_rule = |&symbol: &Symbol| view.origins.name_of(symbol) == Some(rule);
    let symbols: Vec<Symbol> = view.grammar().nonterminals().filter(is_of_rule).collect();
    if symbols.is_empty() {
        return Err(RequestError::Refused(format!("`{name}` has no items of its own: it is inlined, or never used")));
    }
    Ok(symbols)
}
