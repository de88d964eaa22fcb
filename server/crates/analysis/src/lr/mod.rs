//! Bottom-up parsing: a file a construction, and one shape of result, [`LrTable`].

mod automaton;
mod canonical;
mod closure;
mod construction;
mod declared;
mod flow;
mod ielr;
mod items;
mod lalr;
pub mod lanes;
mod lr0;
mod merged;
mod numbering;
mod pager;
mod parents;
mod pool;
mod precedence;
mod resolve;
mod scoped;
mod table;
mod transitions;

pub(crate) use automaton::Automaton;
pub use declared::{Decided, Declarations, Effect};
pub use parents::Rules;
pub use precedence::{Reason, ResolvedAs};
pub use table::{Action, Conflict, LrTable, Resolved};
pub(crate) use transitions::Sweep;

gramlens_grammar::index_type! {
    /// A state's number. Outside this module it is always the number that users see.
    State
}

impl State {
    pub const START: State = State(0);
    const NONE: State = State(u32::MAX);
}
