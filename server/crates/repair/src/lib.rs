//! Fixes that were tried before they are offered, rewrites, and the comparison of two grammars.

mod acceptance;
mod advice;
mod candidate;
mod check;
pub mod compare;
mod diff;
mod fix_all;
mod fixes;
mod lints;
mod listing;
mod ll;
mod lr;
mod operation;
mod quick_fixes;
mod rewrite_actions;
mod rewriting;
mod search;

pub use advice::advise;
pub use diff::unified_diff;
pub use fix_all::{AppliedFix, Fixed, fix_all, fix_chosen};
pub use listing::{ListedCause, ListedFix, Listing, list_fixes};
pub use quick_fixes::{ActionKind, CodeAction, QuickFixes, quick_fixes};
pub use rewrite_actions::rewrites;
pub use rewriting::{Rewriting, rewrite};
pub use search::Evidence;
