//! Which conflicts a token's precedence resolves, and how operators then group.

use gramlens_analysis::lr::{Resolved, ResolvedAs};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Grammar, Production, Symbol};

use super::Card;
use crate::{Document, words};

const MOST_RULES: usize = 3;

pub(super) fn describe(document: &Document, id: NameId, card: &mut Card) {
    let (view, method) = (document.view(Family::Lr), document.lr_method());
    let (grammar, Some(token)) = (view.grammar(), view.origins.symbol_of(id)) else { return };
    let Ok(table) = view.facts.lr_table(method, &super::instant_budget()) else { return };
    let takes_part = |one: &&Resolved| one.token == token || grammar.precedence_token(one.production) == Some(token);
    let resolved: Vec<&Resolved> = table.resolved().iter().filter(takes_part).collect();
    card.line().strong("It resolves").text(" ");
    if resolved.is_empty() {
        card.text("no conflict");
        return;
    }
    let mut productions: Vec<_> = resolved.iter().map(|one| one.production).collect();
    productions.sort_unstable();
    productions.dedup();
    let productions: Vec<String> = productions.into_iter().map(|one| words::production(grammar, one)).collect();
    card.text(&format!("{}, at the end of ", words::count(resolved.len(), "conflict")));
    card.codes(productions.iter().map(String::as_str), MOST_RULES);
    examples(document, token, &resolved, card);
}

/// What an example shows the token doing.
#[derive(PartialEq)]
enum Case {
    MeetsItself,
    Wins,
    Loses,
}

/// One example of each case. Those in which the token's own rule stands on the left come first.
fn examples(document: &Document, token: Symbol, resolved: &[&Resolved], card: &mut Card) {
    let view = document.view(Family::Lr);
    let grammar = view.grammar();
    let is_infix = |token: Symbol| {
        let is_between_operands =
            |&item: &_| grammar.dot(item) == 1 && operator(grammar, grammar.production_of(item)).is_some();
        view.facts.occurrences()[token.index()].iter().any(is_between_operands)
    };
    let mut shown = Vec::new();
    let own_first =
        resolved.iter().filter(|one| one.token != token).chain(resolved.iter().filter(|one| one.token == token));
    for one in own_first.filter(|one| is_infix(one.token)) {
        let Some((has_left, first)) = operator(grammar, one.production) else { continue };
        let case = if first == one.token && has_left {
            Case::MeetsItself
        } else if (one.resolved_as == ResolvedAs::Shift) == (one.token == token) {
            Case::Wins
        } else {
            Case::Loses
        };
        if !shown.contains(&case) {
            shown.push(case);
            grouping(
                card,
                has_left,
                document.spelled(Family::Lr, first),
                document.spelled(Family::Lr, one.token),
                one.resolved_as,
            );
        }
    }
}

/// For `x op y` or `op y`: whether it has a left operand, and the operator.
fn operator(grammar: &Grammar, production: Production) -> Option<(bool, Symbol)> {
    let is_token = |symbol| grammar.is_terminal(symbol);
    match *grammar.rhs(production) {
        [left, token, right] if !is_token(left) && is_token(token) && !is_token(right) => Some((true, token)),
        [token, right] if is_token(token) && !is_token(right) => Some((false, token)),
        _ => None,
    }
}

/// How `a first b second c` groups, where reducing means that `first` takes `b`.
pub(super) fn grouping(card: &mut Card, has_left: bool, first: &str, second: &str, resolved_as: ResolvedAs) {
    let (start, middle, last) = if has_left { (format!("a {first}"), "b", "c") } else { (first.to_owned(), "a", "b") };
    card.item().code(&format!("{start} {middle} {second} {last}"));
    match resolved_as {
        ResolvedAs::Shift => card.text(" groups as ").code(&format!("{start} ({middle} {second} {last})")),
        ResolvedAs::Error => card.text(" is a syntax error"),
        _ => card.text(" groups as ").code(&format!("({start} {middle}) {second} {last}")),
    };
}
