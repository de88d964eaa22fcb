//! Tables, diagrams, pages and generated parsers. Text from a grammar stays text in each.
//!
//! [`export()`] is the one way in. It hands a [`Request`] to the folder of its view; the single files are what those share.

mod diagram;
mod export;
mod generate;
mod json;
mod latex;
mod lookaheads;
mod subject;
mod table;
mod trace;
mod workbench;

pub use export::{Export, ExportError, Format, Request, View, export};
pub use generate::Language;
pub use trace::Part;
