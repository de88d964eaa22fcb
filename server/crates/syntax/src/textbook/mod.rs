//! BNF and EBNF as courses and specifications write them.
//!
//! What a character means depends on the whole file, so the text is scanned once with few assumptions, and again with
//! the habits that this showed.

mod body;
mod habits;
mod hints;
mod latex;
mod layout;
mod lexer;
mod prose;
mod signs;
mod slips;
mod style;
mod symbols;
#[cfg(test)]
mod tests;
mod token;
mod words;

use gramlens_grammar::source::{Alternative, Expr, ExprKind, Rule, TokenForm};
use gramlens_grammar::{Source, Span};
use rustc_hash::FxHashSet;

use self::body::Body;
use self::habits::Punctuation;
use self::layout::{Layout, RawRule};
use self::symbols::Symbols;
use self::token::Kind;
use self::words::Vocabulary;
use crate::text::{head, single_spaced};
use crate::{Dialect, directive, salvage};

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

/// EBNF shows by its operators, or in a lecture by brackets around a choice.
fn ebnf_resemblance(text: &str) -> u8 {
    let page = Page::of(head(text, SAMPLE), false);
    let has_group = |rule: &RawRule<'_>| {
        let marks: Vec<_> =
            rule.body.iter().filter(|token| token.kind == Kind::Bar || token.is_any("()[]{}")).collect();
        marks.windows(3).any(|marks| {
            marks[0].is_any("{[")
                && (marks[1].is('(') && marks[2].kind == Kind::Bar
                    || marks[1].kind == Kind::Bar && marks[2].is_any("}]"))
        })
    };
    let is_ebnf = match page.punctuation {
        Punctuation::Operators => {
            page.layout.body_tokens().any(|token| matches!(token.kind, Kind::Mark(_) | Kind::Class))
        }
        _ => page.layout.rules.iter().any(has_group),
    };
    if is_ebnf { resemblance(&page, text) + 5 } else { 0 }
}

/// A text divided into rules.
struct Page<'a> {
    layout: Layout<'a>,
    comments: Vec<Span>,
    punctuation: Punctuation,
}

impl<'a> Page<'a> {
    fn of(text: &'a str, is_ebnf: bool) -> Self {
        let markup = latex::Markup::of(text);
        let mut options =
            lexer::Options { markup, angles: true, pascal_comments: is_ebnf, ..lexer::Options::default() };
        let mut page = Self::scanned(text, options, is_ebnf);
        if !page.layout.rules.iter().any(|rule| rule.is_angle)
            && page.layout.body_tokens().any(|token| token.kind == Kind::Angle)
        {
            options.angles = false;
            page = Self::scanned(text, options, is_ebnf);
        }
        let punctuation = habits::punctuation(&page.layout, is_ebnf);
        if punctuation != Punctuation::Operators {
            return Self { punctuation, ..page };
        }
        let heads: FxHashSet<&str> = page.layout.rules.iter().map(|rule| &*rule.name).collect();
        let is_class = |inside: &str| lexer::may_be_class(inside) && !heads.contains(inside);
        let options = lexer::Options {
            markup,
            angles: true,
            pascal_comments: true,
            operators: true,
            no_primes: !heads.iter().any(|name| name.contains('\'')),
            is_class: habits::has_classes(&page.layout).then_some(&is_class),
        };
        Self { punctuation, ..Self::scanned(text, options, is_ebnf) }
    }

    fn scanned(text: &'a str, options: lexer::Options<'_>, is_ebnf: bool) -> Self {
        let (mut tokens, comments) = lexer::scan(text, options);
        layout::remove_line_numbers(&mut tokens);
        let free_form = is_ebnf || tokens.iter().any(|token| token.kind == Kind::Quoted);
        let layout = layout::arrange(text, &tokens, layout::Options { free_form, operators: options.operators });
        Self { layout, comments, punctuation: Punctuation::Terminals }
    }
}

fn read(source: &mut Source, is_ebnf: bool) {
    let text = source.text.clone();
    let Page { layout, comments, punctuation } = Page::of(&text, is_ebnf);
    let declared = directive::declared_tokens(&text, &comments);
    let vocabulary = Vocabulary::new(&text, &layout, punctuation, &declared);
    source.comments = comments;
    source.conventions.infers_entries = true;
    source.conventions.over_characters = habits::is_over_characters(&layout);

    let mut symbols = Symbols::new(source, &layout, &vocabulary.bare_heads, &declared);
    let mut hidden = Vec::new();
    for (index, raw) in layout.rules.iter().enumerate() {
        let name = symbols.define(&raw.name, raw.head);
        let tokens = &vocabulary.symbols(&raw.body);
        let may_augment = index == 0 && !tokens.iter().any(|token| token.kind == Kind::Bar);
        let has_commas = vocabulary.has_commas;
        let body = Body { symbols: &mut symbols, tokens, punctuation, has_commas, may_augment, hidden: &mut hidden };
        let mut alternatives = body.read(raw.arrow);
        if punctuation == Punctuation::Operators && tokens.is_empty() {
            describe_in_prose(&mut symbols, raw, &mut alternatives[0]);
        }
        let end = raw.terminator.or(tokens.last().map(|token| token.span)).unwrap_or(alternatives[0].span);
        let span = raw.head.join(end);
        symbols.source.rules.push(Rule {
            name,
            head: raw.head,
            arrow: raw.arrow,
            span,
            alternatives,
            ..Rule::default()
        });
    }
    symbols.excuse(&hidden);

    prose::report_strays(source, &layout);
    salvage::run(source);
    hints::report(source, &layout, &vocabulary, punctuation);
    slips::report(source, &layout, &declared);
    source.style = style::of(source, &layout, &vocabulary, punctuation);
}

/// Go's `newline = /* the code point U+000A */ .` is a terminal, not the empty text.
fn describe_in_prose(symbols: &mut Symbols<'_>, rule: &RawRule<'_>, alternative: &mut Alternative) {
    let source = &symbols.source;
    let next = source.comments.get(source.comments.partition_point(|comment| comment.start < rule.arrow.end));
    let Some(&span) = next.filter(|comment| rule.terminator.is_some_and(|end| comment.end <= end.start)) else {
        return;
    };
    let text = single_spaced(source.slice(span));
    if text.starts_with("/*")
        && !["empty", "nothing", "epsilon", "ε"].iter().any(|word| text.to_lowercase().contains(word))
    {
        alternative.span = span;
        alternative.items.push(Expr::new(span, ExprKind::Name(symbols.terminal(&text, TokenForm::Class))));
    }
}
