//! Reads an operator's associativity and binding from a grammar that has a rule for each level.

use gramlens_analysis::lr::ResolvedAs;
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Grammar, Symbol};
use rustc_hash::FxHashSet;

use super::Card;
use super::resolved::grouping;
use crate::Document;

const MOST_NAMES: usize = 8;
/// No language has more levels; it bounds the work on a grammar that only looks layered.
const MOST_LAYERS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nesting {
    /// `E → E + T`.
    Left,
    /// `E → T + E`.
    Right,
    /// `E → T + T`.
    Neither,
    /// `E → E + E`.
    Both,
    /// `E → T { + T }`, or `E → T E'` with `E' → + T E'`.
    List,
}

/// One infix operator of one rule.
struct Layer {
    rule: Symbol,
    operator: Symbol,
    operand: Symbol,
    nesting: Nesting,
}

/// The token itself, or the tokens that a rule chooses between.
fn operators(grammar: &Grammar, symbol: Symbol) -> Vec<Symbol> {
    if grammar.is_terminal(symbol) {
        return vec![symbol];
    }
    let only_token = |&production| match *grammar.rhs(production) {
        [token] if grammar.is_terminal(token) => Some(token),
        _ => None,
    };
    grammar.productions_of(symbol).iter().map(only_token).collect::<Option<_>>().unwrap_or_default()
}

fn layers(grammar: &Grammar) -> Vec<Layer> {
    let mut layers = Vec::new();
    for production in grammar.productions().filter(|&production| !grammar.is_augmentation(production)) {
        let rule = grammar.lhs(production);
        let mut add = |between, operand, nesting| {
            if layers.len() < MOST_LAYERS && !grammar.is_terminal(operand) {
                let layer = |operator| Layer { rule, operator, operand, nesting };
                layers.extend(operators(grammar, between).into_iter().map(layer));
            }
        };
        match *grammar.rhs(production) {
            [left, between, right] => match (left == rule, right == rule) {
                (true, true) => add(between, rule, Nesting::Both),
                (true, false) => add(between, right, Nesting::Left),
                (false, true) => add(between, left, Nesting::Right),
                (false, false) if left == right => add(between, left, Nesting::Neither),
                (false, false) => {}
            },
            [operand, tail] if !grammar.is_terminal(tail) => {
                for &step in grammar.productions_of(tail).iter().take(MOST_LAYERS) {
                    if let [between, next, again] = *grammar.rhs(step)
                        && (next, again) == (operand, tail)
                    {
                        add(between, operand, Nesting::List);
                    }
                }
            }
            _ => {}
        }
    }
    layers
}

/// The rules that an operand can be without brackets around it.
fn bare_rules(grammar: &Grammar, layers: &[Layer], operand: Symbol) -> FxHashSet<Symbol> {
    let (mut found, mut pending) = (FxHashSet::default(), vec![operand]);
    while let Some(rule) = pending.pop() {
        if found.len() < MOST_LAYERS && !grammar.is_terminal(rule) && found.insert(rule) {
            let bodies = grammar.productions_of(rule).iter().map(|&production| grammar.rhs(production));
            pending.extend(bodies.filter(|rhs| rhs.len() == 1).flatten());
            pending.extend(
                layers.iter().filter(|one| one.rule == rule && one.nesting == Nesting::List).map(|one| one.operand),
            );
        }
    }
    found
}

/// Returns whether the token is an infix operator.
pub(super) fn describe(document: &Document, id: NameId, card: &mut Card) -> bool {
    let view = document.view(Family::Ll);
    let grammar = view.grammar();
    let layers = layers(grammar);
    let Some(own) = layers.iter().find(|layer| Some(layer.operator) == view.origins.symbol_of(id)) else {
        return false;
    };
    card.line().strong("By the rule").text(" ").code(grammar.name(own.rule)).text(match own.nesting {
        Nesting::Left => ": left-associative",
        Nesting::Right => ": right-associative",
        Nesting::Neither => ": non-associative",
        Nesting::Both => ": ambiguous, since both of its operands can hold it again",
        Nesting::List => ": its operands form a list, which the actions may group either way",
    });
    let operator = document.spelled(Family::Ll, own.operator);
    match own.nesting {
        Nesting::Left => grouping(card, true, operator, operator, ResolvedAs::Reduce),
        Nesting::Right => grouping(card, true, operator, operator, ResolvedAs::Shift),
        Nesting::Neither | Nesting::Both | Nesting::List => {}
    }
    binding(document, &layers, own, card);
    true
}

/// An operator binds looser than those that its operands can hold, unless theirs can hold it too.
fn binding(document: &Document, layers: &[Layer], own: &Layer, card: &mut Card) {
    let grammar = document.view(Family::Ll).grammar();
    let holds = |outer: &Layer, inner: &Layer| bare_rules(grammar, layers, outer.operand).contains(&inner.rule);
    let others = || layers.iter().filter(|other| other.rule != own.rule && other.operator != own.operator);
    let tighter: Vec<&Layer> = others().filter(|other| holds(own, other) && !holds(other, own)).collect();
    let looser: Vec<&Layer> = others().filter(|other| holds(other, own) && !holds(own, other)).collect();
    for (relation, others, resolved_as) in [
        ("has lower precedence than ", tighter, ResolvedAs::Shift),
        ("has higher precedence than ", looser, ResolvedAs::Reduce),
    ] {
        if let Some(first) = others.first() {
            card.item().text(relation).codes(others.iter().map(|other| grammar.name(other.operator)), MOST_NAMES);
            grouping(
                card,
                true,
                document.spelled(Family::Ll, own.operator),
                document.spelled(Family::Ll, first.operator),
                resolved_as,
            );
        }
    }
}
