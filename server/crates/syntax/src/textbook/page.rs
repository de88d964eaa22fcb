//! A text divided into rules.
//!
//! What a character means depends on the whole file, so the text is scanned once with few assumptions, and again with
//! the notation that this showed.

use gramlens_grammar::Span;
use rustc_hash::FxHashSet;

use super::layout::{self, Layout};
use super::lexer::{self, Options};
use super::markup::{Markup, Meaning};
use super::notation::{self, Punctuation};
use super::token::Kind;

pub struct Page<'a> {
    pub layout: Layout<'a>,
    pub comments: Vec<Span>,
    pub punctuation: Punctuation,
    pub markup: Markup,
    /// The labels before rules, and the sentences around them.
    pub stripped: Vec<Span>,
    /// The first rule that follows another on its line.
    pub second_on_line: Option<Span>,
}

impl<'a> Page<'a> {
    pub fn of(text: &'a str, is_ebnf: bool) -> Self {
        let markup = Markup::of(text);
        let scan = |options: Options<'_>| {
            let (mut tokens, comments) = lexer::scan(text, &markup, options);
            layout::remove_line_numbers(&mut tokens);
            let stripped = layout::remove_labels(text, &mut tokens);
            let second_on_line = layout::split_rows(text, &mut tokens);
            let free_form = is_ebnf || tokens.iter().any(|token| token.kind == Kind::Quoted);
            let layout = layout::arrange(text, &tokens, layout::Options { free_form, operators: options.operators });
            Self {
                layout,
                comments,
                punctuation: Punctuation::Terminals,
                markup: Markup::default(),
                stripped,
                second_on_line,
            }
        };
        let cautious = Options { angles: true, is_ebnf, ..Options::default() };
        let mut page = scan(cautious);
        if has_false_angles(&page.layout) {
            page = scan(Options { angles: false, ..cautious });
        }
        let punctuation = notation::punctuation(&page.layout, is_ebnf);
        if punctuation == Punctuation::Operators {
            let heads: FxHashSet<&str> = page.layout.rules.iter().map(|rule| &*rule.name).collect();
            let is_class = |inside: &str| lexer::may_be_class(inside) && !heads.contains(inside);
            page = scan(Options {
                is_ebnf: true,
                operators: true,
                no_primes: !heads.iter().any(|name| name.contains('\'')),
                is_class: notation::has_classes(&page.layout).then_some(&is_class),
                ..cautious
            });
        }
        let is_in_comment = |span: Span| {
            page.comments
                .get(page.comments.partition_point(|it| it.end <= span.start))
                .is_some_and(|it| it.start < span.end)
        };
        let prose = markup.pieces.iter().filter(|piece| piece.meaning == Meaning::Prose).map(|piece| piece.span);
        let stripped = prose.filter(|&span| !is_in_comment(span)).chain(page.stripped.iter().copied()).collect();
        Self { punctuation, markup, stripped, ..page }
    }
}

/// Where no left side has angle brackets, `E < E > E` holds two operators and no name.
fn has_false_angles(layout: &Layout<'_>) -> bool {
    !layout.rules.iter().any(|rule| rule.is_angle) && layout.body_tokens().any(|token| token.kind == Kind::Angle)
}
