//! The grammar as it was read: its tokens and its numbered productions.

use gramlens_analysis::Facts;
use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Grammar, Production, Symbol, SymbolKind};
use gramlens_ide::words;
use serde_json::{Value, json};

use super::model::{Sheet, Table};

/// A grammar with more productions is not listed in full where its numbers are not needed.
const MOST_LISTED: usize = 120;
const MOST_LISTED_TOKENS: usize = 100;

/// The tokens that are listed: not the end marker, and `error` only if a rule uses it.
pub(super) fn tokens(facts: &Facts) -> Vec<Symbol> {
    let grammar = &*facts.grammar;
    let is_idle = |token: Symbol| {
        grammar.kind(token) == SymbolKind::Token(TokenForm::Error) && facts.occurrences()[token.index()].is_empty()
    };
    grammar.terminals().skip(1).filter(|&token| !grammar.is_hidden(token) && !is_idle(token)).collect()
}

/// Not the head of an augmentation, unless the author wrote that.
pub(super) fn is_shown_nonterminal(grammar: &Grammar, symbol: Symbol) -> bool {
    grammar.kind(symbol) != SymbolKind::Augmentation || grammar.has_written_augmentation
}

pub(super) fn productions_json(grammar: &Grammar) -> impl Iterator<Item = Value> {
    grammar.productions().map(|production| {
        let rhs = grammar.shown_rhs(production).iter().filter(|&&symbol| grammar.kind(symbol) != SymbolKind::Selector);
        let rhs: Vec<&str> = rhs.map(|&symbol| grammar.name(symbol)).collect();
        let mut entry = json!({ "lhs": grammar.name(grammar.lhs(production)), "rhs": rhs });
        if grammar.is_dropped(production) {
            entry["useless"] = true.into();
        }
        entry
    })
}

/// Lists the productions that `is_wanted` picks. In a large grammar only if `is_needed`.
pub(super) fn add_grammar(sheet: &mut Sheet, facts: &Facts, is_needed: bool, is_wanted: impl Fn(Production) -> bool) {
    let grammar = &*facts.grammar;
    let tokens = tokens(facts);
    sheet.heading("Grammar");
    let wanted: Vec<Production> = grammar.productions().filter(|&production| is_wanted(production)).collect();
    if !is_needed && wanted.len() > MOST_LISTED {
        let (productions, tokens) = (words::count(wanted.len(), "production"), words::count(tokens.len(), "token"));
        return sheet.paragraph(format!("Read as {productions} over {tokens}; `gramlens table` lists them."));
    }
    let mut table = Table::new("productions", ["No.", "Production"]).right_aligned(0).aside();
    for production in wanted {
        let remark = if grammar.is_dropped(production) { "   (useless)" } else { "" };
        table.push([production.0.to_string().into(), (words::production(grammar, production) + remark).into()]);
    }
    sheet.table(table);
    if (1..=MOST_LISTED_TOKENS).contains(&tokens.len()) {
        sheet.paragraph(format!("Tokens: {}", words::names(grammar, tokens)));
    }
}

/// A small grammar in full; of a large one only these productions.
pub(crate) fn add_grammar_with(sheet: &mut Sheet, facts: &Facts, used: impl IntoIterator<Item = Production>) {
    let count = facts.grammar.production_count();
    let mut is_wanted = vec![count <= MOST_LISTED; count];
    used.into_iter().for_each(|production| is_wanted[production.index()] = true);
    add_grammar(sheet, facts, true, |production| is_wanted[production.index()]);
}

/// The rules as the author wrote them, where no number is needed. `facts` are those of the LL view.
pub(crate) fn add_written_grammar(sheet: &mut Sheet, facts: &Facts) {
    let grammar = &*facts.grammar;
    let is_written = |head| grammar.kind(head) != SymbolKind::Helper && is_shown_nonterminal(grammar, head);
    add_grammar(sheet, facts, false, |production| is_written(grammar.lhs(production)));
}
