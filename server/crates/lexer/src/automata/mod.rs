//! The automata of a lexer's patterns. They know nothing of actions or tokens.

mod dfa;
mod matcher;
mod nfa;
mod shape;
mod steps;
mod ties;
mod witness;

pub use self::matcher::Matcher;
pub(crate) use self::steps::Steps;
pub use self::witness::Witness;
