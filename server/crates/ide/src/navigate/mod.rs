//! The everyday features of an editor. They work from the file as written, so every dialect has them, and none builds
//! an automaton. A span may lie in an import: see [`gramlens_grammar::Source::locate`].

mod calls;
mod colours;
mod completion;
mod cursor;
mod definition;
#[cfg(test)]
mod fixture;
mod folding;
mod hints;
mod lenses;
mod locate;
mod outline;
mod references;
mod rename;

pub use calls::{Call, callees, callers};
pub use colours::{Colour, Coloured, Traits, colours};
pub use completion::{Completion, CompletionKind, completions};
pub use cursor::{name_at, name_called, rule_at};
pub use definition::definition;
pub use folding::{Fold, folds};
pub use hints::{Hint, first_hints};
pub use lenses::{CauseNumbers, Conflicts, Lens, lenses};
pub use locate::locate;
pub use outline::{Entry, entry, matches_query, symbols};
pub use references::{Occurrence, highlights, references};
pub use rename::{rename, renamed_at};
