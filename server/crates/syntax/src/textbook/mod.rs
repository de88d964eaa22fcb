//! BNF and EBNF as courses and specifications write them.
//!
//! `markup` strips what is around the grammar, and `page` scans the rest and divides it into rules.
//! `words` decides where each symbol ends, and `body` reads the
//! alternatives. `prose`, `hints` and `mistakes` then tell the author how the text was read.

mod body;
mod brackets;
mod frames;
mod hints;
mod layout;
mod lexer;
mod markup;
mod misspelling;
mod mistakes;
mod notation;
mod operators;
mod page;
mod prose;
mod signs;
mod spelling;
mod style;
mod symbols;
#[cfg(test)]
mod tests;
mod token;
mod words;

use gramlens_grammar::Source;
use gramlens_grammar::source::{Alternative, Expr, ExprKind, Rule, Spelling, TokenForm};

use self::body::Body;
use self::layout::{Layout, RawRule};
use self::notation::Punctuation;
use self::page::Page;
use self::symbols::Symbols;
use self::token::Kind;
use self::words::Vocabulary;
use crate::text::{head, single_spaced};
use crate::{Dialect, directive, recovery};

pub(crate) static BNF: Dialect = Dialect {
    name: "bnf",
    extensions: &["bnf", "grammar"],
    resemblance: |text| resemblance(&Page::of(head(text, SAMPLE), false), text),
    read: |source, _| read(source, false),
};

pub(crate) static EBNF: Dialect = Dialect {
    name: "ebnf",
    extensions: &["ebnf"],
    resemblance: ebnf_resemblance,
    read: |source, _| read(source, true),
};

/// The bytes by which a text is judged.
const SAMPLE: usize = 1 << 15;

/// Any text may be BNF, and one whose rules have an arrow that no generator uses surely is.
fn resemblance(page: &Page<'_>, text: &str) -> u8 {
    let Layout { rules, strays } = &page.layout;
    let has_own_arrow = |rule: &RawRule<'_>| !text[rule.arrow.range()].starts_with([':', '=']);
    let has_declarations = strays.iter().any(|line| line[0].is('%') && line.get(1).is_some_and(|word| word.is_name()));
    if rules.first().is_some_and(has_own_arrow) && !has_declarations { 80 } else { 10 }
}

/// Whether a `.bnf` file has the EBNF of a lecture. That of a specification shows by its quotes, and needs no choice.
pub(crate) fn has_ebnf_brackets(text: &str) -> bool {
    let sample = head(text, SAMPLE);
    sample.contains(['[', '{', '(']) && {
        let page = Page::of(sample, false);
        page.punctuation == Punctuation::Terminals && brackets::are_ebnf(&page.layout)
    }
}

/// EBNF shows by its operators, or in a lecture by its brackets.
fn ebnf_resemblance(text: &str) -> u8 {
    let page = Page::of(head(text, SAMPLE), false);
    let is_ebnf = match page.punctuation {
        Punctuation::Operators => {
            page.layout.body_tokens().any(|token| matches!(token.kind, Kind::Mark(_) | Kind::Class))
        }
        _ => brackets::are_ebnf(&page.layout),
    };
    if is_ebnf { resemblance(&page, text) + 5 } else { 0 }
}

fn read(source: &mut Source, is_ebnf: bool) {
    let text = source.text.clone();
    let Page { layout, comments, punctuation, markup, stripped, second_on_line } = Page::of(&text, is_ebnf);
    let declared = directive::declared_tokens(&text, &comments);
    let vocabulary = Vocabulary::new(&text, &layout, punctuation, &declared);
    source.comments = comments;
    source.conventions.infers_entries = true;
    source.conventions.over_characters = notation::is_over_characters(&layout);

    let mut symbols = Symbols::new(source, &layout, &vocabulary.bare_heads, &declared);
    for (index, raw) in layout.rules.iter().enumerate() {
        let rule = rule(&mut symbols, &vocabulary, raw, index == 0);
        symbols.source.rules.push(rule);
    }
    symbols.excuse_hidden();

    prose::report_strays(source, &layout);
    prose::report_stripped(source, &stripped);
    frames::add(source, &markup);
    recovery::run(source);
    hints::report(source, &layout, &vocabulary, second_on_line);
    mistakes::report(source, &layout, &declared);
    source.style = style::of(source, &layout, &vocabulary, &markup);
}

fn rule(symbols: &mut Symbols<'_>, vocabulary: &Vocabulary<'_>, raw: &RawRule<'_>, is_first: bool) -> Rule {
    let RawRule { head, arrow, .. } = *raw;
    let Vocabulary { punctuation, has_commas, .. } = *vocabulary;
    let name = symbols.define(&raw.name, head);
    let tokens = &vocabulary.symbols(&raw.body);
    let may_augment = is_first && !tokens.iter().any(|token| token.kind == Kind::Bar);
    let mut alternatives = Body { symbols, tokens, punctuation, has_commas, may_augment }.read(arrow);
    if punctuation == Punctuation::Operators && tokens.is_empty() {
        describe_in_prose(symbols, raw, &mut alternatives[0]);
    }
    let end = raw.terminator.or(tokens.last().map(|token| token.span)).unwrap_or(alternatives[0].span);
    Rule { name, head, arrow, span: head.join(end), alternatives, ..Rule::default() }
}

/// Go's `newline = /* the code point U+000A */ .` is a terminal, not the empty string.
fn describe_in_prose(symbols: &mut Symbols<'_>, rule: &RawRule<'_>, alternative: &mut Alternative) {
    let source = &symbols.source;
    let next = source.comments.get(source.comments.partition_point(|comment| comment.start < rule.arrow.end));
    let Some(&span) = next.filter(|comment| rule.terminator.is_some_and(|end| comment.end <= end.start)) else {
        return;
    };
    let text = single_spaced(source.slice(span));
    let means_empty = ["empty", "nothing", "epsilon", "ε"].iter().any(|word| text.to_lowercase().contains(word));
    if text.starts_with("/*") && !means_empty {
        alternative.span = span;
        alternative
            .items
            .push(Expr::new(span, ExprKind::Name(symbols.terminal(&text, TokenForm::Class, Spelling::Unknown))));
    }
}
