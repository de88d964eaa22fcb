//! The `spell` directives, as rules beside those of a lexer, or in place of one.

use std::ops::RangeInclusive;
use std::sync::Arc;

use gramlens_grammar::lexer::{AtEnd, Expr, Lexer, Mode, Pattern, Patterns, Rule, Statement, Trigger};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Origins, Source, Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Matcher, Vocabulary};

#[derive(Debug)]
pub struct Spells {
    pub matcher: Matcher,
    /// By rule: its tokens, and whether it gives way to keywords, as one that matches texts of any length does.
    pub rules: Vec<(Vec<NameId>, bool)>,
}

fn text(text: &str, ignores_case: bool) -> Pattern {
    let character = |one: char| match ignores_case && one.is_ascii_alphabetic() {
        true => Pattern::Set([one.to_ascii_uppercase(), one.to_ascii_lowercase()].map(|it| it..=it).into()),
        false => Pattern::Set([one..=one].into()),
    };
    Pattern::Sequence(text.chars().map(character).collect())
}

fn is_unbounded(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Sequence(parts) | Pattern::Choice(parts) => parts.iter().any(is_unbounded),
        Pattern::Repeat { body, max, .. } => max.is_none() || is_unbounded(body),
        Pattern::Set(_) | Pattern::Named(_) | Pattern::End => false,
    }
}

fn in_one_mode(patterns: impl Iterator<Item = Pattern>) -> Arc<Patterns> {
    let triggers = patterns.map(|pattern| Trigger::new(pattern, vec![0])).collect();
    Patterns { modes: vec![Mode::default()], triggers, ..Patterns::default() }.into()
}

impl Spells {
    /// `None` if the file has none.
    pub(crate) fn new(source: &Source, ignores_case: bool) -> Option<Self> {
        let (mut patterns, mut rules) = (Vec::new(), Vec::new());
        let mut spells = Vec::from_iter(&source.directives.spells);
        spells.sort_by_key(|spell| spell.pattern.as_ref().map(is_unbounded));
        let mut known = FxHashMap::default();
        for spell in spells {
            let pattern = spell.pattern.clone().unwrap_or_else(|| text(source.slice(spell.text), ignores_case));
            let rule = *known.entry(pattern).or_insert_with_key(|pattern| {
                rules.push((Vec::new(), is_unbounded(pattern)));
                patterns.push(pattern.clone());
                rules.len() - 1
            });
            rules[rule].0.push(spell.token);
        }
        (!rules.is_empty()).then(|| Self { matcher: Matcher::new(in_one_mode(patterns.into_iter())), rules })
    }
}

/// Stands in for a hand-written lexer. The tokens that no directive spells are read as [`Vocabulary`] reads them.
pub fn implied_lexer(source: &Source, origins: &Origins, vocabulary: &Vocabulary) -> Lexer {
    let spelled = FxHashSet::from_iter(source.directives.spells.iter().map(|spell| spell.token));
    let name = |token: Symbol| origins.name_of(token).filter(|name| !spelled.contains(name));
    let returning = |token: Option<Symbol>| token.and_then(name).map(|name| vec![Statement::Return(Expr::Token(name))]);
    let set = |ranges: &[RangeInclusive<char>]| Pattern::Set(ranges.into());
    let (digits, letters) =
        (set(&['0'..='9']).repeated((1, None), true), ['A'..='Z', '_'..='_', 'a'..='z', 'À'..=char::MAX]);
    let word = Pattern::Sequence(vec![
        set(&letters),
        Pattern::Choice(vec![set(&letters), set(&['0'..='9'])]).repeated((0, None), true),
    ]);
    let quoted = |before: char, quote: char, after: char| {
        let escape = Pattern::Sequence(vec![text("\\", false), set(&['\0'..=char::MAX])]);
        let inside = Pattern::Choice(vec![set(&['\0'..=before, after..='[', ']'..=char::MAX]), escape]);
        Pattern::Sequence(vec![set(&[quote..=quote]), inside.repeated((0, None), true), set(&[quote..=quote])])
    };
    let (lookup, identifier) = (vec![Statement::Return(Expr::Unknown)], returning(vocabulary.identifier));
    let spellings =
        vocabulary.spellings.iter().map(|(spelling, &token)| (text(spelling, false), returning(Some(token))));
    let classes = vocabulary.classes.iter().map(|class| {
        let mut ranges = class.ranges.clone();
        ranges.sort_by_key(|range| *range.start());
        (set(&ranges), returning(Some(class.token)))
    });
    let others = [
        (
            word,
            Some(
                identifier.map_or(lookup.clone(), |identifier| vec![Statement::If(Expr::Unknown, lookup, identifier)]),
            ),
        ),
        (digits.clone(), returning(vocabulary.number.or(vocabulary.fraction))),
        (Pattern::Sequence(vec![digits.clone(), text(".", false), digits]), returning(vocabulary.fraction)),
        (Pattern::Choice(vec![quoted('!', '"', '#'), quoted('&', '\'', '(')]), returning(vocabulary.string)),
        (set(&['\t'..='\r', ' '..=' ', '\u{a0}'..='\u{a0}']), Some(Vec::new())),
    ];
    let all = spellings.chain(classes).chain(others).filter_map(|(pattern, action)| Some((pattern, action?)));
    let (patterns, actions): (Vec<Pattern>, Vec<Vec<Statement>>) = all.unzip();
    Lexer {
        patterns: in_one_mode(patterns.into_iter()),
        rules: actions
            .into_iter()
            .map(|it| Rule { span: Span::default(), action: it.into(), is_conditional: false })
            .collect(),
        keywords: vocabulary
            .keywords
            .iter()
            .filter_map(|(text, &token)| Some((text.as_str().into(), name(token)?)))
            .collect(),
        folds_case: true,
        at_end: AtEnd::Stops,
        is_incomplete: true,
        ..Lexer::default()
    }
}
