//! What a change brought and what it resolved, as `check`, `explain` and an editor say it.

mod balance;
mod check;
mod editor;
mod explain;
mod messages;

pub use balance::Balance;
pub use check::{Review, review};
pub use editor::{balance_of, mark_change};
pub use explain::explain_change;
