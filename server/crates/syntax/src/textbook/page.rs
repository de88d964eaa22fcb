//! A text divided into rules.
//!
//! What a character means depends on the whole file, so the text is scanned once with few assumptions, and again with
//! the notation that this showed.

use gramlens_grammar::Span;
use rustc_hash::FxHashSet;

use super::latex::Markup;
use super::layout::{self, Layout};
use super::lexer::{self, Options};
use super::notation::{self, Punctuation};
use super::token::Kind;

pub struct Page<'a> {
    pub layout: Layout<'a>,
    pub comments: Vec<Span>,
    pub punctuation: Punctuation,
}

impl<'a> Page<'a> {
    pub fn of(text: &'a str, is_ebnf: bool) -> Self {
        let scan = |options: Options<'_>| {
            let (mut tokens, comments) = lexer::scan(text, options);
            layout::remove_line_numbers(&mut tokens);
            let free_form = is_ebnf || tokens.iter().any(|token| token.kind == Kind::Quoted);
            (layout::arrange(text, &tokens, layout::Options { free_form, operators: options.operators }), comments)
        };
        let cautious = Options { markup: Markup::of(text), angles: true, is_ebnf, ..Options::default() };
        let (mut layout, mut comments) = scan(cautious);
        if has_false_angles(&layout) {
            (layout, comments) = scan(Options { angles: false, ..cautious });
        }
        let punctuation = notation::punctuation(&layout, is_ebnf);
        if punctuation == Punctuation::Operators {
            let heads: FxHashSet<&str> = layout.rules.iter().map(|rule| &*rule.name).collect();
            let is_class = |inside: &str| lexer::may_be_class(inside) && !heads.contains(inside);
            let (layout, comments) = scan(Options {
                is_ebnf: true,
                operators: true,
                no_primes: !heads.iter().any(|name| name.contains('\'')),
                is_class: notation::has_classes(&layout).then_some(&is_class),
                ..cautious
            });
            return Self { layout, comments, punctuation };
        }
        Self { layout, comments, punctuation }
    }
}

/// Where no left side has angle brackets, `E < E > E` holds two operators and no name.
fn has_false_angles(layout: &Layout<'_>) -> bool {
    !layout.rules.iter().any(|rule| rule.is_angle) && layout.body_tokens().any(|token| token.kind == Kind::Angle)
}
