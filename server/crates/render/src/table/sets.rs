//! Nullable, FIRST and FOLLOW of the rules that the author wrote.

use gramlens_analysis::{Facts, Tokens};
use gramlens_grammar::{Grammar, Symbol, SymbolKind};
use gramlens_ide::words;
use serde_json::json;

use super::model::{Sheet, Table};
use super::{check_size, listing};
use crate::RequestError;
use crate::json::JsonDocument;

const MOST_NAMED_RULES: usize = 30;

fn written_rules(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    grammar.nonterminals().filter(|&rule| grammar.kind(rule) == SymbolKind::Rule || grammar.starts() == [rule])
}

pub(super) fn check_size_of(facts: &Facts) -> Result<(), RequestError> {
    let size = |rule| facts.sets().first(rule).len() + facts.sets().follow(rule).len();
    check_size(
        written_rules(&facts.grammar).map(size).sum(),
        "ask why the sets of one rule are as they are, or hover over it",
    )
}

/// The rules that add nothing to any FOLLOW set.
pub(super) fn left_out(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    written_rules(grammar).filter(|&rule| !grammar.is_live(rule))
}

pub(super) fn add_left_out(sheet: &mut Sheet, grammar: &Grammar) {
    let named = words::list(left_out(grammar).map(|rule| words::quoted(grammar, rule)), "and", MOST_NAMED_RULES);
    if !named.is_empty() {
        sheet.paragraph(format!(
            "The FOLLOW sets ignore these rules, since no sentence of the start symbol uses them: {named}."
        ));
    }
}

pub(super) fn add_sets(sheet: &mut Sheet, facts: &Facts) -> Result<(), RequestError> {
    check_size_of(facts)?;
    let (grammar, sets) = (&*facts.grammar, facts.sets());
    let mut table = Table::new("sets", ["Nonterminal", "Nullable", "FIRST", "FOLLOW"]);
    for rule in written_rules(grammar) {
        table.push([
            grammar.name(rule).into(),
            if sets.is_nullable(rule) { "yes" } else { "no" }.into(),
            words::token_set(grammar, sets.first(rule), sets.is_nullable(rule), usize::MAX).into(),
            words::token_set(grammar, sets.follow(rule), false, usize::MAX).into(),
        ]);
    }
    sheet.heading("Sets");
    sheet.table(table);
    add_left_out(sheet, grammar);
    Ok(())
}

/// With `only`, the sets of that rule alone.
pub(super) fn json(facts: &Facts, only: Option<Symbol>) -> JsonDocument {
    let (grammar, sets) = (&*facts.grammar, facts.sets());
    let name = |&symbol: &Symbol| grammar.name(symbol);
    let names = |tokens: Tokens<'_>| words::shown_tokens(grammar, tokens).map(|one| name(&one)).collect::<Vec<_>>();
    let entry = |rule| {
        let (first, follow) = (names(sets.first(rule)), names(sets.follow(rule)));
        json!({ "name": name(&rule), "nullable": sets.is_nullable(rule), "first": first, "follow": follow })
    };
    let mut document = JsonDocument::new();
    document
        .field("start", name(&grammar.starts()[0]))
        .field("starts", grammar.starts().iter().map(name).collect::<Vec<_>>())
        .field("terminals", listing::tokens(facts).iter().map(name).collect::<Vec<_>>())
        .field("end_marker", name(&Symbol::END))
        .list("nonterminals", written_rules(grammar).filter(|&rule| only.is_none_or(|one| one == rule)).map(entry));
    document
}
