//! How edits are spelled in a Menhir file.

use gramlens_grammar::source::{ActionStyle, DeclarationStyle, FreshNames, Style, Template};

use crate::generators::yacc;

pub(super) const KEYWORDS: &[(&str, &str)] = &[
    ("%token", "Declares tokens, each with an optional alias."),
    ("%start", "Names the start symbols, and may give their type."),
    ("%type", "Gives nonterminals the type of their values."),
    ("%left", "Declares left-associative tokens. Later declarations have higher precedence."),
    ("%right", "Declares right-associative tokens. Later declarations have higher precedence."),
    ("%nonassoc", "Declares nonassociative tokens: `a < b < c` is a syntax error."),
    ("%prec", "Gives this alternative the precedence of a token."),
    ("%inline", "Replaces each use of this rule by its alternatives."),
    ("%public", "Lets other files use and extend this rule."),
    ("%parameter", "Makes the parser a functor."),
    ("%on_error_reduce", "Reduces to these nonterminals before a syntax error is reported."),
    ("%attribute", "Attaches attributes to symbols."),
];

/// It suits ocamlyacc as well, which has no `(* *)` outside code in its older versions.
pub(super) fn style() -> Style {
    Style {
        arrow: ":".to_owned(),
        bar: Some("|".to_owned()),
        separator: " ",
        comment: Template("/* {} */"),
        nonterminal: Template("{}"),
        fresh_names: FreshNames::Joined('_'),
        required_action: Some("{ failwith \"no action yet\" }"),
        actions: Some(ActionStyle {
            forward: Template("{ {} }"),
            labelled: Some(Template("v = {}")),
            unit: Some("{ () }"),
            inline_mark: Some("%inline "),
            ..ActionStyle::default()
        }),
        declarations: Some(DeclarationStyle { tokens_have_capitals: true, ..yacc::declarations() }),
        keywords: KEYWORDS,
        ..Style::default()
    }
}
