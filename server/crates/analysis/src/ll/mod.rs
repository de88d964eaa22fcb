//! Top-down parsing.

pub mod clash;
pub mod example;
mod lookahead;
mod table;

pub use lookahead::{LeastLookahead, MOST_LOOKAHEAD, least_lookahead};
pub use table::LlTable;
