//! The spellings that Bison and Menhir both have from Yacc.

use gramlens_grammar::source::{DeclarationStyle, Template};

pub(super) fn declarations() -> DeclarationStyle {
    DeclarationStyle {
        separator: " ",
        token: Template("%token {}"),
        typed_nonterminal: "%type <{type}> {name}",
        left: Template("%left {}"),
        right: Template("%right {}"),
        nonassociative: Template("%nonassoc {}"),
        precedence_mark: Template("%prec {}"),
        ..DeclarationStyle::default()
    }
}
