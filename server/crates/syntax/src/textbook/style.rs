//! How a BNF or EBNF file spells things.

use gramlens_grammar::Source;
use gramlens_grammar::source::{ExprKind, FreshNames, Repetition, Style, Template, Typesetting};

use super::layout::{Layout, RawRule};
use super::markup::Markup;
use super::notation::Punctuation;
use super::token::Kind;
use super::words::Vocabulary;

pub fn of(source: &Source, layout: &Layout<'_>, vocabulary: &Vocabulary<'_>, markup: &Markup) -> Style {
    let punctuation = vocabulary.punctuation;
    let arrow = layout.rules.first().map_or("->", |rule| source.slice(rule.arrow));
    let bar = layout.body_tokens().find(|token| token.kind == Kind::Bar && source.slice(token.span) != arrow);
    let usual_bar = match arrow.chars().next() {
        Some('$') => "$\\mid$",
        Some('\\') => "\\mid",
        _ => "|",
    };
    let terminator = layout.rules.iter().find_map(|rule| rule.terminator).map_or("", |span| source.slice(span));
    Style {
        arrow: arrow.to_owned(),
        bar: Some(bar.map_or(usual_bar, |bar| source.slice(bar.span)).to_owned()),
        terminator: terminator.to_owned(),
        separator: if vocabulary.has_commas { ", " } else { " " },
        empty: empty(source, arrow, punctuation, markup).to_owned(),
        comment: comment(source, vocabulary),
        nonterminal: nonterminal(source, layout),
        compact: vocabulary.compact_example.is_some(),
        fresh_names: fresh_names(layout, punctuation),
        repetition: repetition(source, punctuation, !terminator.is_empty()),
        typesetting: (!markup.pieces.is_empty()).then(|| typesetting(source, layout, markup)),
        ..Style::default()
    }
}

fn typesetting(source: &Source, layout: &Layout<'_>, markup: &Markup) -> Typesetting {
    let around = |rule: &RawRule<'_>| {
        let (before, after) = source.slice(rule.head).rsplit_once(&*rule.name)?;
        (!before.is_empty() && !before.ends_with('\\')).then(|| [before.to_owned(), after.to_owned()])
    };
    Typesetting {
        is_latex: markup.is_latex,
        font: layout.rules.first().and_then(around),
        faults: markup.faults(&source.text),
    }
}

fn empty<'a>(source: &'a Source, arrow: &str, punctuation: Punctuation, markup: &Markup) -> &'a str {
    let is_mathematics = arrow.starts_with('\\')
        || source.rules.first().is_some_and(|rule| markup.is_mathematics(&source.text, rule.arrow));
    let written =
        source.rules.iter().flat_map(|rule| &rule.alternatives).find_map(|alternative| alternative.empty_mark);
    match written {
        Some(span) => source.slice(span),
        None if punctuation == Punctuation::Operators && source.text.is_ascii() => "\"\"",
        None if markup.is_latex && !is_mathematics => "$\\varepsilon$",
        None if arrow.starts_with('$') => "$\\varepsilon$",
        None if arrow.starts_with('\\') || markup.is_latex => "\\varepsilon",
        // A file in Latin-1 could not be written back with an ε.
        None if !source.text.is_ascii() && source.text.chars().all(|c| c <= 'ÿ') => "epsilon",
        None => "ε",
    }
}

fn comment(source: &Source, vocabulary: &Vocabulary<'_>) -> Template {
    Template(match source.comments.first().and_then(|&span| source.slice(span).get(..2)) {
        Some("//") => "// {}",
        Some("/*") => "/* {} */",
        Some("(*") => "(* {} *)",
        None if vocabulary.has_commas => "(* {} *)",
        _ => "# {}",
    })
}

fn nonterminal(source: &Source, layout: &Layout<'_>) -> Template {
    let angled = layout.rules.first().filter(|rule| rule.is_angle);
    Template(match angled.and_then(|rule| source.slice(rule.head).chars().next()) {
        None => "{}",
        Some('⟨') => "⟨{}⟩",
        Some('\\') => "\\langle {} \\rangle",
        Some(_) => "<{}>",
    })
}

fn fresh_names(layout: &Layout<'_>, punctuation: Punctuation) -> FreshNames {
    let some_name_has = |c: char| layout.rules.iter().any(|rule| rule.name.contains(c));
    let joiner = ['_', '-', ' '].into_iter().find(|&joiner| some_name_has(joiner));
    let are_letters = layout.rules.iter().all(|rule| super::words::is_compact_name(&rule.name));
    match joiner {
        _ if some_name_has('\'') || are_letters && punctuation != Punctuation::Operators => FreshNames::Primes,
        Some(joiner) => FreshNames::Joined(joiner),
        None if punctuation == Punctuation::Operators => FreshNames::Joined('_'),
        None => FreshNames::Primes,
    }
}

fn repetition(source: &Source, punctuation: Punctuation, has_terminators: bool) -> Option<Repetition> {
    let (mut brackets, mut postfix, mut groups) = (0, 0, 0);
    for rule in &source.rules {
        rule.walk(&mut |expr| match &expr.kind {
            ExprKind::Repeat { body, .. } if body.span == expr.span => brackets += 1,
            ExprKind::Repeat { .. } => postfix += 1,
            ExprKind::Group(_) => groups += 1,
            _ => {}
        });
    }
    match punctuation {
        Punctuation::Terminals => None,
        Punctuation::Lecture => Some(Repetition::Brackets),
        Punctuation::Operators if brackets + postfix + groups == 0 && source.dialect != super::EBNF.name => None,
        Punctuation::Operators if brackets > postfix || postfix == 0 && has_terminators => Some(Repetition::Brackets),
        Punctuation::Operators => Some(Repetition::Postfix),
    }
}
