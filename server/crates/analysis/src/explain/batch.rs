//! Runs searches on every core, with results that do not depend on how many there are.

use super::search::SearchContext;
use crate::is_worth_threads;
use crate::threads::on_every_core;

/// Takes as many tasks as can all have their `steps`, or else one, which gets what is left. Empty once there are none.
pub(super) fn next<T: Send + Sync, R: Send>(
    context: SearchContext<'_>,
    tasks: impl Iterator<Item = T>,
    steps: u64,
    search: impl Fn(SearchContext<'_>, &T) -> R + Sync,
) -> Vec<(T, R)> {
    let room = (context.budget.steps_left() / steps.max(1)).max(1);
    let tasks: Vec<_> =
        tasks.take(room.try_into().unwrap_or(usize::MAX)).map(|it| (it, context.budget.share(steps))).collect();
    let results = on_every_core(is_worth_threads(context.grammar), &tasks, |(task, budget)| {
        search(SearchContext { budget, ..context }, task)
    });
    tasks.into_iter().map(|(task, _)| task).zip(results).collect()
}
