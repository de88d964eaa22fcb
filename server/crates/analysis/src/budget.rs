//! Bounds on long work. Steps are counted, not time, so that output repeats.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use gramlens_grammar::Method;
use gramlens_grammar::limits::Limit;

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Cancelled,
    OutOfSteps,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// A flag that another thread raises to end work. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// An automaton has this many states so far.
    States {
        method: Method,
        count: usize,
    },
    Explaining {
        done: usize,
        total: usize,
    },
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Searched<T> {
    Found(T),
    /// It looked at all that it was asked to.
    NothingThere,
    /// Its steps ran out first, which the user must be told.
    GaveUp,
}

impl<T> Searched<T> {
    /// Only cancelling stays an error.
    pub fn of(result: Result<Option<T>, Stop>) -> Result<Self, Stop> {
        match result {
            Ok(found) => Ok(found.map_or(Self::NothingThere, Self::Found)),
            Err(Stop::Cancelled) => Err(Stop::Cancelled),
            Err(Stop::OutOfSteps | Stop::Limit(_)) => Ok(Self::GaveUp),
        }
    }

    pub fn found(&self) -> Option<&T> {
        if let Self::Found(found) = self { Some(found) } else { None }
    }

    pub fn gave_up(&self) -> bool {
        matches!(self, Self::GaveUp)
    }
}

/// Only one thread spends a budget. The count is atomic so that a share can outlive a borrow of it.
#[derive(Debug)]
struct Steps(AtomicU64);

impl Steps {
    #[inline]
    fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    /// Whether there were so many.
    #[inline]
    fn take(&self, steps: u64) -> bool {
        let left = self.get().checked_sub(steps);
        self.0.store(left.unwrap_or(0), Ordering::Relaxed);
        left.is_some()
    }
}

pub struct Budget {
    left: Arc<Steps>,
    granted: u64,
    /// The budget that this one is a share of.
    whole: Option<Arc<Steps>>,
    cancel: Cancel,
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Drop for Budget {
    fn drop(&mut self) {
        self.whole.iter().for_each(|whole| _ = whole.take(self.steps_spent()));
    }
}

impl Budget {
    pub fn unlimited() -> Self {
        Self::cancelled_by(Cancel::default())
    }

    pub fn cancelled_by(cancel: Cancel) -> Self {
        Self { left: Arc::new(Steps(u64::MAX.into())), granted: u64::MAX, whole: None, cancel, listener: None }
    }

    pub fn with_listener(mut self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.listener = Some(Arc::new(listener));
        self
    }

    /// Up to so many of the steps that are left. What it has spent is taken from this budget when it is dropped.
    pub fn share(&self, steps: u64) -> Self {
        let granted = steps.min(self.steps_left());
        let (whole, cancel, listener) = (Some(self.left.clone()), self.cancel.clone(), self.listener.clone());
        Self { left: Arc::new(Steps(granted.into())), granted, whole, cancel, listener }
    }

    /// A share for work whose result is cached, and so must not depend on what was spent before.
    pub fn full_share(&self, steps: u64) -> Result<Self, Stop> {
        if self.steps_left() < steps { Err(Stop::OutOfSteps) } else { Ok(self.share(steps)) }
    }

    /// For work that has a bound of its own, and that is shared with others or is small beside theirs.
    pub fn uncounted(&self) -> Self {
        Self::cancelled_by(self.cancel.clone())
    }

    pub fn steps_left(&self) -> u64 {
        self.left.get()
    }

    pub fn steps_spent(&self) -> u64 {
        self.granted - self.steps_left()
    }

    /// A step is about the work of visiting one item.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        if self.left.take(steps as u64) { Ok(()) } else { Err(Stop::OutOfSteps) }
    }

    pub fn report(&self, progress: Progress) {
        if let Some(listener) = &self.listener {
            listener(progress);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_add_up_to_no_more_than_the_whole() {
        let whole = Budget::unlimited().share(100);
        whole.share(60).share(50).spend(30).unwrap();
        assert_eq!(whole.steps_left(), 70);
        assert_eq!(whole.share(500).spend(71), Err(Stop::OutOfSteps));
        assert_eq!((whole.steps_left(), whole.full_share(1).err()), (0, Some(Stop::OutOfSteps)));
    }
}
