//! Tables, diagrams, pages and generated parsers. Text from a grammar stays text in each.

pub mod diagram;
mod export;
pub mod generate;
pub mod table;
pub mod trace;
pub mod workbench;

pub use export::{Export, ExportError, Format, Request, View, export};
