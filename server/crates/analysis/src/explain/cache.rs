//! Keeps the results of grouping and searching.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gramlens_grammar::Method;

use super::search::Routes;
use super::{Finding, Group, LostSentence};
use crate::Stop;

/// What was found out about one grammar's conflicts. It lives as long as the grammar does not change.
#[derive(Debug, Default)]
pub struct Cache {
    pub(super) groups: Shelf<Method, Arc<[Group]>>,
    pub(super) routes: Shelf<Method, Arc<Routes>>,
    /// By method and steps, so that an answer does not depend on what was asked before.
    pub(super) findings: Shelf<(Method, u64), Arc<[Finding]>>,
    pub(super) lost: Shelf<(Method, u64), Arc<[LostSentence]>>,
}

/// A map of a few entries that threads share.
#[derive(Debug)]
pub(super) struct Shelf<K, V>(Mutex<Vec<(K, V)>>);

impl<K, V> Default for Shelf<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Copy + PartialEq, V: Clone> Shelf<K, V> {
    fn entries(&self) -> MutexGuard<'_, Vec<(K, V)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, key: K) -> Option<V> {
        self.entries().iter().find(|(known, _)| *known == key).map(|(_, value)| value.clone())
    }

    /// Holds no lock while it computes.
    pub fn get_or(&self, key: K, compute: impl FnOnce() -> Result<V, Stop>) -> Result<V, Stop> {
        if let Some(known) = self.get(key) {
            return Ok(known);
        }
        let value = compute()?;
        self.entries().push((key, value.clone()));
        Ok(value)
    }
}
