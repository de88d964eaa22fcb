//! Top-down parsing.

pub mod conflict;
pub mod counterexample;
mod lookahead;
mod table;

pub use lookahead::{LeastLookahead, MOST_LOOKAHEAD, least_lookahead};
pub use table::LlTable;
