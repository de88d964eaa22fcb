//! What a person sees of a grammar, as plain data in byte offsets, with the wording of its findings.

mod cause;
mod diagnostic;
pub mod diagnostics;
mod document;
pub mod explain;
pub mod format;
pub mod hover;
mod inputs;
pub mod lexing;
mod lines;
pub mod moves;
pub mod navigate;
pub mod refused_conflicts;
pub mod report;
mod skipped;
pub mod summary;
pub mod words;

pub use cause::{CauseKey, CauseKind, hash, lasting_name};
pub use diagnostic::{AdvisedFix, Diagnostic, Related, TableConflict};
pub use document::{Document, Options, View};
pub use gramlens_grammar::TextEdit;
pub use inputs::up_to_unknown;
pub use lines::{LineColumn, Lines};
pub use skipped::{Skipped, SkippedAnalysis};
