//! What is known about the thing under the cursor. It never waits for an automaton.

mod card;
mod layers;
mod lexer;
mod nonterminal;
mod quotation;
mod reference;
mod resolved;
mod scoped;
mod token;

use gramlens_analysis::{Budget, effort};
use gramlens_grammar::source::{Mention, NameKind};
use gramlens_grammar::{Family, Span, SymbolKind};

use self::card::Card;
use crate::{Diagnostic, Document};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
    pub plain: String,
}

/// Enough for the tables of a course's grammar. A larger one shows what the analysis has ready.
fn instant_budget() -> Budget {
    Budget::unlimited().share(effort::INSTANT_STEPS)
}

pub fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let mut card = Card::default();
    let mention = document.source.mention_at(offset);
    // Between a name and a bracket, the cursor is on the bracket.
    let under_cursor = mention.filter(|mention| offset < mention.span.end as usize);
    let span = reference::describe(document, offset, &mut card)
        .or_else(|| scoped::describe(document, offset, &mut card))
        .or_else(|| Some(name(document, under_cursor?, &mut card)))
        .or_else(|| document.source.style.calls.is_none().then(|| construct(document, offset, &mut card))?)
        .or_else(|| Some(name(document, mention?, &mut card)))?;
    Some(Hover { span, markdown: card.markdown, plain: card.plain })
}

/// Puts the details of these findings, which an editor lists in one line each, before what is known of the place.
pub fn with_details(hover: Option<Hover>, findings: &[&Diagnostic]) -> Option<Hover> {
    let mut card = Card::default();
    let details = findings.iter().map(|it| (it.span, it.details())).filter(|(_, details)| !details.is_empty());
    let spans: Vec<Span> = details.inspect(|(_, details)| _ = card.message(details)).map(|(span, _)| span).collect();
    let Some(&span) = spans.first() else { return hover };
    Some(match hover {
        None => Hover { span, markdown: card.markdown, plain: card.plain },
        Some(Hover { span, markdown, plain }) => Hover {
            span,
            markdown: format!("{}\n\n---\n\n{markdown}", card.markdown),
            plain: format!("{}\n\n{plain}", card.plain),
        },
    })
}

fn name(document: &Document, mention: &Mention, card: &mut Card) -> Span {
    let (id, span) = (mention.name, mention.span);
    let (name, view) = (document.source.name(id), document.view(Family::Ll));
    // A rule with parameters has a symbol for each way in which it is applied.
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
    let span = view.origins.symbol(symbol);
    let is_helper = grammar.kind(symbol) == SymbolKind::Helper;
    let symbols = is_helper.then(|| quotation::symbols_at(document, span)).flatten();
    nonterminal::describe_sequence(document, symbols.unwrap_or(&[symbol]), is_helper.then_some(span), card);
    Some(span)
}
