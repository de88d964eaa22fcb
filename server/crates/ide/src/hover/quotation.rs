//! The alternatives of a rule or a construct, as the file writes them.

use gramlens_grammar::source::{Alternative, Expr, ExprKind};
use gramlens_grammar::{Family, Production, Source, Span, Symbol, SymbolKind};

use crate::{Document, words};

const LONGEST_QUOTATION: usize = 200;

/// The group, option or repetition that a helper was made for.
fn construct(document: &Document, helper: Symbol) -> Option<&Expr> {
    let view = document.view(Family::Ll);
    let (span, first) = (view.origins.symbol(helper), *view.grammar().productions_of(helper).first()?);
    let mut found = None;
    document.source.rules[view.origins.production(first).rule? as usize].walk(&mut |expr| {
        found = found.or((expr.span == span).then_some(expr));
    });
    found.filter(|_| view.grammar().kind(helper) == SymbolKind::Helper)
}

/// The symbols that a construct stands for: the required copies of a repetition come before its helper.
pub(super) fn symbols_at(document: &Document, span: Span) -> Option<&[Symbol]> {
    let view = document.view(Family::Ll);
    let grammar = view.grammar();
    let is_outside = |&it: &Production| {
        grammar.kind(grammar.lhs(it)) != SymbolKind::Helper || !span.contains(view.origins.symbol(grammar.lhs(it)))
    };
    grammar.productions().filter(is_outside).find_map(|production| {
        let rhs = grammar.rhs(production);
        let is_inside = |&dot: &usize| span.contains(view.origins.item(grammar.item(production, dot)));
        let first = (0..rhs.len()).find(is_inside)?;
        Some(&rhs[first..first + (first..rhs.len()).take_while(is_inside).count()])
    })
}

/// A production of the LL view. An instance of a rule with parameters is written nowhere, so its symbols are named.
pub(super) fn alternative(document: &Document, production: Production) -> String {
    let (source, view) = (&document.source, document.view(Family::Ll));
    let (grammar, origin) = (view.grammar(), view.origins.production(production));
    let (head, symbols) = (grammar.lhs(production), grammar.shown_rhs(production));
    let among = |all: &[Alternative]| Some(items(source, all.iter().find(|it| it.span.start == origin.written_at)?));
    let quoted = match (grammar.kind(head), construct(document, head).map(|expr| &expr.kind)) {
        _ if symbols.is_empty() || source.style.calls.is_some() => None,
        (_, Some(ExprKind::Group(alternatives))) => among(alternatives),
        (_, Some(ExprKind::Repeat { body, .. })) => match &body.kind {
            ExprKind::Group(alternatives) => among(alternatives),
            _ => None,
        }
        .or_else(|| Some(on_one_line(source.slice(body.span)))),
        (SymbolKind::Helper | SymbolKind::Instance, _) => None,
        _ => origin
            .rule
            .map(|rule| items(source, &source.rules[rule as usize].alternatives[origin.alternative as usize])),
    };
    quoted.filter(|text| !text.is_empty()).unwrap_or_else(|| words::symbols(grammar, symbols))
}

/// Without labels and code.
fn items(source: &Source, alternative: &Alternative) -> String {
    let text = |item: &Expr| match item.kind {
        ExprKind::Inert => None,
        ExprKind::MidRule { .. } => Some("{…}"),
        _ => Some(source.slice(item.span)),
    };
    on_one_line(&Vec::from_iter(alternative.items.iter().filter_map(text)).join(" "))
}

pub(super) fn on_one_line(text: &str) -> String {
    let joined = Vec::from_iter(text.lines().map(str::trim)).join(" ");
    let mut characters = joined.chars();
    let mut line: String = characters.by_ref().take(LONGEST_QUOTATION).collect();
    line.extend(characters.next().map(|_| '…'));
    line
}
