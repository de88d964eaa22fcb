use crate::{Precedence, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeclarationKind {
    Token,
    /// Declares nonterminals, or gives symbols a type.
    Type,
    Precedence(Precedence),
    Start,
    /// Chooses the LR method.
    Method,
    Other,
}

/// Its names are the [`super::Mention`]s within its span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// From the keyword to the last argument, or to the terminator where there is one.
    pub span: Span,
}

/// The conflicts that the author declared, each count with the span of its declaration.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expectation {
    pub shift_reduce: Option<(usize, Span)>,
    pub reduce_reduce: Option<(usize, Span)>,
    /// Counts declared inside an alternative, and so for the innermost production whose alternative holds the span.
    pub shift_reduce_in_rules: Vec<(usize, Span)>,
    pub reduce_reduce_in_rules: Vec<(usize, Span)>,
}
