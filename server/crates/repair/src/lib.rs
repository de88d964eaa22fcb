//! Fixes that were tried before they are offered, rewrites, the comparison of two grammars, and the blame for a change.

mod acceptance;
mod advice;
mod blame;
mod candidate;
mod check;
pub mod compare;
mod diff;
mod fix_all;
mod fixes;
mod idle;
mod lints;
mod listing;
mod ll;
mod lr;
mod operation;
mod quick_fixes;
mod restoration;
mod review;
mod rewrite_actions;
mod rewriting;
mod search;
mod targets;

pub use advice::{advice, advise};
pub use blame::Baseline;
pub use diff::{LineMap, hunks, unified_diff};
pub use fix_all::{AppliedFix, Fixed, fix_all, fix_chosen};
pub use listing::{ListedCause, ListedFix, Listing, list_fixes};
pub use quick_fixes::{ActionKind, CodeAction, QuickFixes, quick_fixes};
pub use review::{Balance, Review, balance_of, explain_change, mark_change, review};
pub use rewrite_actions::rewrites;
pub use rewriting::{Rewrite, Rewriting, rewrite};
pub use search::Evidence;
