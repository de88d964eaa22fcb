//! Top-down parsing.

mod lookahead;
mod table;

pub use lookahead::{LeastLookahead, MOST_LOOKAHEAD, least_lookahead};
pub use table::LlTable;
