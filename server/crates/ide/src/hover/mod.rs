//! What is known about the thing under the cursor. It never waits for an automaton.

mod card;
mod layers;
mod nonterminal;
mod settled;
mod token;

use gramlens_analysis::Budget;
use gramlens_grammar::source::{ExprKind, NameId, NameKind, Rule, Target};
use gramlens_grammar::{Family, Span, SymbolKind};

use self::card::Card;
use crate::Document;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
    pub plain: String,
}

/// Enough for the tables of a course's grammar. A larger one shows what the analysis has ready.
fn instant_budget() -> Budget {
    Budget::unlimited().with_steps(10_000)
}

pub fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let mut card = Card::default();
    let rule = document.source.rules.iter().find(|rule| rule.span.touches(offset));
    // Between a name and a bracket, the cursor is on the bracket.
    let mention = document.source.mention_at(offset);
    let span = (rule.and_then(|rule| reference(document, rule, offset, &mut card)))
        .or_else(|| {
            mention
                .filter(|one| offset < one.span.end as usize)
                .map(|one| name(document, one.name, one.span, &mut card))
        })
        .or_else(|| construct(document, offset, &mut card))
        .or_else(|| mention.map(|one| name(document, one.name, one.span, &mut card)))?;
    Some(Hover { span, markdown: card.markdown, plain: card.plain })
}

fn name(document: &Document, id: NameId, span: Span, card: &mut Card) -> Span {
    let (name, view) = (document.source.name(id), document.view(Family::Ll));
    let is_applied_here =
        |&symbol: &_| view.origins.name_of(symbol) == Some(id) && view.origins.symbol(symbol).start == span.start;
    let symbol = view.origins.symbol_of(id).or_else(|| view.grammar().nonterminals().find(is_applied_here));
    match (name.kind, symbol) {
        (NameKind::Nonterminal, Some(symbol)) => nonterminal::describe(document, symbol, card),
        (NameKind::Terminal, _) => token::describe(document, id, card),
        (kind, _) => {
            card.line().code(&name.text).text(match kind {
                NameKind::Nonterminal if view.origins.is_placeholder => " is a nonterminal",
                NameKind::Nonterminal => " is a rule whose sets depend on where it is used",
                NameKind::Parameter => " is a parameter of this rule",
                NameKind::Undefined => " has no rule and is not a token",
                _ => " is never part of a production",
            });
        }
    }
    span
}

/// The innermost group, option, repetition or application at the cursor.
fn construct(document: &Document, offset: usize, card: &mut Card) -> Option<Span> {
    let view = document.view(Family::Ll);
    let grammar = view.grammar();
    let is_there = |&symbol: &_| {
        matches!(grammar.kind(symbol), SymbolKind::Helper | SymbolKind::Instance)
            && view.origins.symbol(symbol).range().contains(&offset)
    };
    let symbol = grammar.nonterminals().filter(is_there).min_by_key(|&symbol| view.origins.symbol(symbol).len())?;
    nonterminal::describe(document, symbol, card);
    Some(view.origins.symbol(symbol))
}

/// `$3` or `$$` in an action.
fn reference(document: &Document, rule: &Rule, offset: usize, card: &mut Card) -> Option<Span> {
    let source = &document.source;
    let alternative = rule.alternatives.iter().find(|alternative| alternative.span.touches(offset))?;
    let (reference, is_mid_rule) = alternative.actions().find_map(|(action, item)| {
        Some((action.references.iter().find(|reference| reference.span.touches(offset))?, item.is_some()))
    })?;
    card.line().code(source.slice(reference.span));
    card.text(if reference.is_location { " is the location of " } else { " is the value of " });
    let item = |position: i32| alternative.items.get(usize::try_from(position - 1).ok()?);
    let named = match reference.target {
        Target::Result if is_mid_rule => {
            card.text("this mid-rule action");
            None
        }
        Target::Result => {
            card.code(&source.name(rule.name).text).text(", which this alternative makes");
            Some(rule.name)
        }
        Target::Item(position) => {
            let item = item(position);
            match item.map(|item| &item.kind) {
                Some(ExprKind::MidRule { .. }) => card.text("the mid-rule action"),
                Some(_) => card.code(source.slice(item?.span)),
                None if position <= 0 => card.text("what lies under this alternative on the stack"),
                None => card.text("nothing: the alternative has no such symbol"),
            };
            card.text(&item.map_or(String::new(), |_| format!(", symbol {position} of this alternative")));
            item.and_then(|item| item.as_name())
        }
        Target::Unknown => {
            card.text("nothing: the alternative has no such symbol");
            None
        }
    };
    if let Some(value_type) = named.and_then(|name| source.name(name).value_type).filter(|_| !reference.is_location) {
        card.line().text("Type: ").code(source.slice(value_type));
    }
    Some(reference.span)
}
