//! Settling conflicts for the shift, by two levels that say nothing else.

use std::collections::BTreeSet;

use gramlens_analysis::explain::{Choice, ConflictPair};
use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Associativity, Production, RulePrecedence, Symbol, SymbolKind};

use super::levels;
use crate::{Editor, RewriteResult};

/// Gives the reductions a loose level and the tokens a tight one, where they have none.
pub fn shift(editor: &mut Editor<'_>, conflicts: &[ConflictPair]) -> RewriteResult {
    let grammar = &*editor.facts.grammar;
    let shifts = || conflicts.iter().filter(|conflict| conflict.choices[0] == Choice::Shift);
    let tokens: BTreeSet<Symbol> = shifts().map(|conflict| conflict.token).collect();
    let reductions: BTreeSet<Production> = shifts().flat_map(ConflictPair::reductions).collect();
    let levels = levels::declared(editor.source);
    let looser_than = |level: u32| levels.partition_point(|(other, _)| other.level < level);
    let above_reductions =
        reductions.iter().filter_map(|&it| grammar.production_precedence(it)).map(|it| looser_than(it.level + 1));
    let below_tokens = tokens.iter().filter_map(|&it| grammar.precedence(it)).map(|it| looser_than(it.level));
    let tighter_place = above_reductions.max().unwrap_or(0);
    let looser_place = below_tokens.min().unwrap_or(0).min(tighter_place);

    let is_tie = |conflict: &&ConflictPair| {
        conflict.reductions().any(|own| grammar.production_precedence(own) == grammar.precedence(conflict.token))
    };
    shifts().filter(is_tie).for_each(|conflict| editor.associate(&levels, conflict.token, Associativity::Right));
    let unranked: Vec<Production> =
        reductions.into_iter().filter(|&it| grammar.production_precedence(it).is_none()).collect();
    if let Some(&first_token) = tokens.first().filter(|_| !unranked.is_empty()) {
        let loser = match own_token(editor, &unranked).filter(|token| !tokens.contains(token)) {
            Some(token) => editor.spelled(token),
            None => {
                let word: String = grammar.name(first_token).chars().filter(char::is_ascii_alphanumeric).collect();
                let name =
                    editor.level_name(&format!("NO_{}", if word.is_empty() { "MORE" } else { &word }).to_uppercase());
                unranked.iter().try_for_each(|&production| editor.mark_level(production, &name))?;
                name
            }
        };
        editor.add_level(&levels, looser_place, &editor.level_text(Associativity::Undeclared, &[loser]));
    }
    let winners: Vec<String> =
        tokens.iter().filter(|&&it| grammar.precedence(it).is_none()).map(|&it| editor.spelled(it)).collect();
    if !winners.is_empty() {
        editor.add_level(&levels, tighter_place, &editor.level_text(Associativity::Undeclared, &winners));
    }
    Ok(())
}

/// A keyword that lends its level to these productions and to no others, as `THEN` does.
fn own_token(editor: &Editor<'_>, productions: &[Production]) -> Option<Symbol> {
    let grammar = &editor.facts.grammar;
    let token = grammar
        .precedence_token(productions[0])
        .filter(|&it| grammar.kind(it) == SymbolKind::Token(TokenForm::Named))?;
    let is_exact =
        grammar.productions().filter(|&it| grammar.precedence_token(it) == Some(token)).eq(productions.iter().copied());
    let is_keyword = crate::convention::spelling(editor.source.name(editor.origins.name_of(token)?)) == "then";
    (is_exact && is_keyword && editor.source.conventions.rule_precedence == RulePrecedence::LastToken).then_some(token)
}
