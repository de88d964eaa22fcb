//! Top-down parsing.

pub mod conflict;
pub mod counterexample;
mod disjointness;
mod lookahead;
mod table;
mod trees;

pub use disjointness::Disjointness;
pub use lookahead::{LeastLookahead, MOST_LOOKAHEAD, least_lookahead};
pub use table::LlTable;
