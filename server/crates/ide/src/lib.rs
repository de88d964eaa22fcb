//! What a person sees of a grammar, as plain data in byte offsets. All wording of results is here.

pub mod actions;
pub mod diagnostics;
mod document;
pub mod explain;
pub mod format;
pub mod hover;
mod lines;
pub mod moves;
pub mod navigate;
pub mod summary;
pub mod words;

pub use diagnostics::{Diagnostic, Related};
pub use document::{Document, Options, View};
pub use gramlens_grammar::TextEdit;
pub use lines::{LineColumn, Lines};
