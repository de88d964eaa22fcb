//! What a depth-first search has met at each position of the input.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A map whose entries are hashed only once the search has gone back to their position.
pub(super) struct Memo<K> {
    recent: Vec<(u32, K, u32)>,
    older: FxHashMap<(u32, K), u32>,
    /// No older entry is at this position or after it.
    end: u32,
}

impl<K: Copy + Eq + Hash> Memo<K> {
    pub fn new() -> Self {
        Self { recent: Vec::new(), older: FxHashMap::default(), end: 0 }
    }

    pub fn go_back(&mut self, to: u32) {
        while let Some((position, key, value)) = self.recent.pop_if(|last| last.0 >= to) {
            self.older.insert((position, key), value);
            self.end = self.end.max(position + 1);
        }
    }

    /// The older value, or else this one is noted.
    pub fn known(&mut self, position: u32, key: K, value: u32) -> Option<u32> {
        let known = (position < self.end).then(|| self.older.get(&(position, key)).copied()).flatten();
        self.recent.extend(known.is_none().then_some((position, key, value)));
        known
    }
}
