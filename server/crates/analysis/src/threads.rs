//! The little that the engine needs of threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope, ScopedJoinHandle};

use gramlens_grammar::Grammar;

/// As much as a main thread has, for which the readers' limits on nesting are set.
const STACK_BYTES: usize = 8 << 20;

static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));

/// Whether a search in this grammar can take long enough to pay for a thread.
pub fn is_worth_threads(grammar: &Grammar) -> bool {
    grammar.item_count() >= 200
}

fn spawn<'s, T: Send + 's>(scope: &'s Scope<'s, '_>, work: impl FnOnce() -> T + Send + 's) -> ScopedJoinHandle<'s, T> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).expect("a thread can be started")
}

fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Runs both, the first on a thread of its own if the work is large enough to pay for one and the target has threads.
pub fn side_by_side<A: Send, B>(
    is_large: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B,
) -> (A, B) {
    if !is_large || cfg!(target_family = "wasm") {
        return (first(), second());
    }
    thread::scope(|scope| {
        let (first, second) = (spawn(scope, first), second());
        (join(first), second)
    })
}

/// The results in the order of the tasks, from every core. They repeat only if each task has a budget of its own.
pub fn on_every_core<T: Sync, R: Send>(is_large: bool, tasks: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    if !is_large || tasks.len() < 2 || cfg!(target_family = "wasm") {
        return tasks.iter().map(work).collect();
    }
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.map_while(|index| Some((index, work(tasks.get(index)?)))).collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        let helpers: Vec<_> = (1..CORES.min(tasks.len())).map(|_| spawn(scope, take_turns)).collect();
        take_turns().into_iter().chain(helpers.into_iter().flat_map(join)).collect::<Vec<_>>()
    });
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// A panic costs one request, so a lock outlives it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
