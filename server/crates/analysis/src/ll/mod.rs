//! Top-down parsing.

pub mod conflict;
pub mod counterexample;
mod trees;
mod disjointness;
mod lookahead;
mod table;

pub use disjointness::Disjointness;
pub use lookahead::{LeastLookahead, MOST_LOOKAHEAD, least_lookahead};
pub use table::LlTable;
