//! The results of the commands that analyse or edit a grammar, each with its printed forms.

mod check;
mod compare;
mod explain;
mod fields;
mod fix;
mod snippets;

pub use check::{CheckFormat, CheckOutput, CheckResult};
pub use compare::CompareResult;
pub use explain::ExplainResult;
pub use fix::FixResult;
pub use snippets::snippet;
