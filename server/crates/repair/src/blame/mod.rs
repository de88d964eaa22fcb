//! Which conflicts a change brought, and which of its edits brought them.
//!
//! | stage | files |
//! | --- | --- |
//! | The two versions are compared as grammars, not as texts, which gives a list of edits. | `names`, `levels`, `edits` |
//! | Their tables are compared, which gives the new and the resolved conflicts. | `cells`, `change`, `others` |
//! | Edits are taken back, and the table is built again, down to the fewest that bring a conflict. | `between`, `bisect` |
//! | Each guilty edit is found in the text, judged and worded. | `causes`, `culprit`, `place`, `restore`, `gate`, `message` |

mod between;
mod bisect;
mod causes;
mod cells;
mod change;
mod culprit;
mod difference;
mod edits;
mod gate;
mod levels;
mod message;
mod names;
mod others;
mod place;
mod restore;

pub use causes::{PartOfCause, by_cause, owners};
pub use change::{Baseline, Change, count};
pub use culprit::Culprit;
pub use message::{Message, explanations};
