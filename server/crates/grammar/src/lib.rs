//! The two models of a grammar, and the lowering from one to the other.
//!
//! - [`Source`] is the file as written: *rules* made of *alternatives* made of *expressions* over *names*, with spans.
//! - [`Grammar`] is flat and has no positions: *productions* over *symbols*. An *item* is a production with a dot.
//! - A *terminal* is also called a *token*. A *helper* is a nonterminal that lowering made.

mod code;
mod conventions;
mod edit;
mod flat;
mod index;
pub mod lexer;
pub mod limits;
mod lists;
mod lower;
mod method;
pub mod source;
mod span;
pub mod tex;

pub use code::{Code, Severity};
pub use conventions::{
    Associativity, ConflictResolution, Conventions, Numbering, Precedence, Refusals, Reporting, RulePrecedence,
};
pub use edit::TextEdit;
pub use flat::{
    CallId, Contender, Grammar, Item, ItemLevel, ItemPrecedence, Production, ScopedPrecedence, Symbol, SymbolKind,
};
pub use lists::Lists;
pub use lower::{Family, Origins, ProductionOrigin, lower};
pub use method::Method;
pub use source::Source;
pub use span::Span;
