//! Bounds on long work. Steps are counted, not time, so that output repeats.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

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

#[derive(Clone)]
pub struct Budget {
    steps: Cell<u64>,
    cancel: Cancel,
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Budget {
    pub fn unlimited() -> Self {
        Self::cancelled_by(Cancel::default())
    }

    pub fn cancelled_by(cancel: Cancel) -> Self {
        Self { steps: Cell::new(u64::MAX), cancel, listener: None }
    }

    pub fn with_listener(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// A budget of its own that shares only the cancel flag and the listener.
    pub fn with_steps(&self, steps: u64) -> Self {
        Self { steps: Cell::new(steps), ..self.clone() }
    }

    pub fn steps_left(&self) -> u64 {
        self.steps.get()
    }

    /// A step is about the work of visiting one item.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        let left = self.steps.get().checked_sub(steps as u64);
        self.steps.set(left.unwrap_or(0));
        left.map(drop).ok_or(Stop::OutOfSteps)
    }

    pub fn report(&self, progress: Progress) {
        if let Some(listener) = &self.listener {
            listener(progress);
        }
    }
}
