//! Resolving conflicts in favour of the shift, by two precedence levels that affect nothing else.

use std::collections::BTreeSet;

use gramlens_analysis::explain::{Choice, ConflictPair};
use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Associativity, Production, RulePrecedence, Symbol, SymbolKind};

use super::precedence;
use crate::{Editor, RewriteResult};

/// Gives the reductions a low precedence and the tokens a high one, where they have none.
pub fn shift(editor: &mut Editor<'_>, conflicts: &[ConflictPair]) -> RewriteResult {
    let grammar = &*editor.facts.grammar;
    let shifts = || conflicts.iter().filter(|conflict| conflict.choices[0] == Choice::Shift);
    let tokens: BTreeSet<Symbol> = shifts().map(|conflict| conflict.token).collect();
    let reductions: BTreeSet<Production> = shifts().flat_map(ConflictPair::reductions).collect();
    let levels = precedence::declared(editor.source);
    let lower_than = |level: u32| levels.partition_point(|(other, _)| other.level < level);
    let above_reductions =
        reductions.iter().filter_map(|&it| grammar.production_precedence(it)).map(|it| lower_than(it.level + 1));
    let below_tokens = tokens.iter().filter_map(|&it| grammar.precedence(it)).map(|it| lower_than(it.level));
    let higher_place = above_reductions.max().unwrap_or(0);
    let lower_place = below_tokens.min().unwrap_or(0).min(higher_place);

    let is_tie = |conflict: &&ConflictPair| {
        conflict.reductions().any(|own| grammar.production_precedence(own) == grammar.precedence(conflict.token))
    };
    shifts().filter(is_tie).for_each(|conflict| editor.associate(&levels, conflict.token, Associativity::Right));
    let without_precedence: Vec<Production> =
        reductions.into_iter().filter(|&it| grammar.production_precedence(it).is_none()).collect();
    if let Some(&first_token) = tokens.first().filter(|_| !without_precedence.is_empty()) {
        let reduction_token = match own_token(editor, &without_precedence).filter(|token| !tokens.contains(token)) {
            Some(token) => editor.spelled(token),
            None => {
                let word: String = grammar.name(first_token).chars().filter(char::is_ascii_alphanumeric).collect();
                let name = editor
                    .precedence_name(&format!("NO_{}", if word.is_empty() { "MORE" } else { &word }).to_uppercase());
                without_precedence.iter().try_for_each(|&production| editor.mark_precedence(production, &name))?;
                name
            }
        };
        editor.add_precedence_level(
            &levels,
            lower_place,
            &editor.precedence_declaration(Associativity::Undeclared, &[reduction_token]),
        );
    }
    let shifted_tokens: Vec<String> =
        tokens.iter().filter(|&&it| grammar.precedence(it).is_none()).map(|&it| editor.spelled(it)).collect();
    if !shifted_tokens.is_empty() {
        editor.add_precedence_level(
            &levels,
            higher_place,
            &editor.precedence_declaration(Associativity::Undeclared, &shifted_tokens),
        );
    }
    Ok(())
}

/// A keyword that gives its precedence to these productions and to no others, as `THEN` does.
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
