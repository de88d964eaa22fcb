//! The stated limits on what is read and built. Each is far above the largest real grammar.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    /// What is counted, in the plural.
    pub what: &'static str,
    pub most: usize,
}

pub const FILE_BYTES: Limit = Limit { what: "bytes in a file", most: 16 << 20 };
/// Readers enforce this, so that code may recurse over an expression.
pub const NESTING: Limit = Limit { what: "levels of nested brackets", most: 100 };
pub const SAMPLE_FILES: Limit = Limit { what: "sample files", most: 2_000 };
pub const SAMPLE_BYTES: Limit = Limit { what: "bytes in all sample files together", most: 64 << 20 };
/// A step is an interval at which the JavaScript engine lets its host interrupt: about one call or one turn of a loop.
pub const SCRIPT_STEPS: Limit = Limit { what: "steps of a script", most: 20_000_000 };
pub const SCRIPT_BYTES: Limit = Limit { what: "bytes of a script's memory", most: 256 << 20 };
pub const MODULES: Limit = Limit { what: "modules of a script", most: 200 };
pub const TERMINALS: Limit = Limit { what: "tokens", most: 20_000 };
pub const NONTERMINALS: Limit = Limit { what: "nonterminals", most: 200_000 };
pub const ITEMS: Limit = Limit { what: "symbols in all productions together", most: 2_000_000 };
pub const EXPANSION_DEPTH: Limit = Limit { what: "levels of rules expanded inside each other", most: 40 };
pub const STATES: Limit = Limit { what: "states", most: 250_000 };
pub const CANONICAL_STATES: Limit = Limit { what: "states before merging", most: 2_000_000 };
pub const TRANSITIONS: Limit = Limit { what: "items and transitions in the automaton", most: 30_000_000 };
pub const CONTESTED_CELLS: Limit = Limit { what: "table cells with several actions", most: 2_000_000 };
pub const ANNOTATIONS: Limit = Limit { what: "IELR(1) annotations", most: 8_000_000 };
pub const SPLITTING_STEPS: Limit = Limit { what: "steps to split states for IELR(1)", most: 40_000_000 };
pub const LOOKAHEAD_BYTES: Limit = Limit { what: "bytes of token sets", most: 400 << 20 };

impl Limit {
    #[inline]
    pub const fn check(self, count: usize) -> Result<(), Limit> {
        if count > self.most { Err(self) } else { Ok(()) }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the limit of {} {}", self.most, self.what)
    }
}
