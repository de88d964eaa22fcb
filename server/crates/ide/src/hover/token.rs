//! Hover on a token.

use gramlens_grammar::source::{NameId, Role, RuleKind, TokenForm};
use gramlens_grammar::{Associativity, Source};
use rustc_hash::FxHashSet;

use super::{Card, layers, lexer, resolved};
use crate::{Document, words};

const MOST_NAMES: usize = 8;

pub(super) fn describe(document: &Document, id: NameId, card: &mut Card) {
    let (source, name) = (&document.source, document.source.name(id));
    card.line().code(&name.text).text(match name.form {
        TokenForm::Named | TokenForm::Literal => " · token",
        TokenForm::Class => " · one token, whose overlaps with others are not analysed",
        TokenForm::End => " · the end of the input",
        TokenForm::Error => " · the token of error recovery",
    });
    if let Some(alias) = &name.alias {
        card.text(" · also written ").code(alias);
    }
    if let Some(value_type) = name.value_type {
        card.text(" · type ").code(source.slice(value_type));
    }
    lexer::describe(document, id, card);
    // The rules that use it are in another file.
    if source.rules.iter().all(|rule| rule.kind == RuleKind::Lexical) && source.lexer.is_some() {
        return;
    }
    if name.precedence.is_some() {
        precedence(source, id, card);
        resolved::describe(document, id, card);
    } else if !layers::describe(document, id, card) && source.style.declarations.is_some() {
        card.line().strong("Precedence").text(": none declared");
    }
    uses(source, id, card);
}

fn precedence(source: &Source, id: NameId, card: &mut Card) {
    let Some(own) = source.name(id).precedence else { return };
    let levels = || source.names.iter().filter_map(|name| Some((name.precedence?.level, &*name.text)));
    let highest = levels().map(|(level, _)| level).max().unwrap_or(own.level);
    let associativity = match own.associativity {
        Associativity::Left => "left-associative",
        Associativity::Right => "right-associative",
        Associativity::NonAssociative => "non-associative",
        Associativity::Undeclared => "with no associativity",
    };
    card.line().strong("Precedence").text(&format!(": level {} of {highest}, {associativity}", own.level));
    for (relation, level) in [("lower than ", own.level + 1), ("equal to ", own.level), ("higher than ", own.level - 1)]
    {
        let mut names = levels().filter(|&(at, text)| at == level && text != &*source.name(id).text).peekable();
        if names.peek().is_some() {
            card.item().text(relation).codes(names.map(|(_, text)| text), MOST_NAMES);
        }
    }
}

fn uses(source: &Source, id: NameId, card: &mut Card) {
    let uses =
        source.mentions.iter().filter(|one| one.name == id && matches!(one.role, Role::Use | Role::PrecedenceMark));
    let rule_at = |start| source.rules[..source.rules.partition_point(|rule| rule.span.start <= start)].last();
    let mut users: Vec<NameId> = uses.filter_map(|mention| Some(rule_at(mention.span.start)?.name)).collect();
    let count = users.len();
    let mut seen = FxHashSet::default();
    users.retain(|&user| seen.insert(user));
    card.line().strong("Used");
    match count {
        0 => card.text(" in no rule"),
        _ => card.text(&format!(" {}, in ", words::count(count, "time"))),
    };
    card.codes(users.iter().map(|&user| &*source.name(user).text), MOST_NAMES);
}
