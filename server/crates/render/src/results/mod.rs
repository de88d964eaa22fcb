//! The results of the commands that analyse or edit a grammar, each with its printed forms.

mod changes;
mod check;
mod compare;
mod explain;
mod fields;
mod fix;
mod fix_list;
mod mark;
mod snippets;

pub use check::{ChangeResult, CheckFormat, CheckOutput, CheckResult};
pub use compare::CompareResult;
pub use explain::ExplainResult;
pub use fields::balance as balance_json;
pub use fix::FixResult;
pub use fix_list::FixList;
pub use mark::MarkResult;
pub use snippets::snippet;
