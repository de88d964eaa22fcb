//! What can be known about a [`gramlens_grammar::Grammar`]. Numbers in, numbers out: no wording and no positions.

pub mod behaviour;
mod bits;
mod budget;
pub mod classes;
pub mod digraph;
pub mod effort;
pub mod explain;
mod facts;
pub mod keywords;
pub mod ll;
pub mod lr;
mod memo;
pub mod parse;
pub mod recursion;
mod sets;
mod shortest;
mod threads;
mod tree;

pub use bits::{TokenRows, TokenSet, Tokens};
pub use budget::{Budget, Cancel, Progress, Searched, Stop};
pub use effort::{Allowance, Effort};
pub use facts::Facts;
pub use memo::Memo;
pub use sets::Sets;
pub use shortest::Shortest;
pub use threads::{is_worth_threads, lock, on_every_core, side_by_side};
pub use tree::{Node, Tree};
