//! How many conflicts came and went.

use gramlens_grammar::Method;
use gramlens_ide::words;

use crate::blame::{Change, count};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Balance {
    pub since: String,
    pub added: usize,
    pub resolved: usize,
}

impl Balance {
    /// Under the methods that `counts_now` and `counted_before` accept.
    pub(super) fn of(
        change: &Change<'_>,
        counts_now: impl Fn(Method) -> bool,
        counted_before: impl Fn(Method) -> bool,
    ) -> Self {
        Self {
            since: change.baseline.name.clone(),
            added: count(change.added().filter(|it| counts_now(it.method))),
            resolved: count(change.resolved().filter(|it| counted_before(it.method))),
        }
    }

    /// For a status bar: `+8 conflicts since HEAD`.
    pub fn short(&self) -> Option<String> {
        let counts = match (self.added, self.resolved) {
            (0, 0) => return None,
            (added, 0) => format!("+{}", words::count(added, "conflict")),
            (0, resolved) => format!("−{}", words::count(resolved, "conflict")),
            (added, resolved) => format!("+{added} −{resolved} conflicts"),
        };
        Some(format!("{counts} since {}", self.since))
    }
}
