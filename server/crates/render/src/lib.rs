//! Tables, diagrams, pages and generated parsers. Text from a grammar stays text in each.
//!
//! [`export()`] is the one way in. It hands a [`Request`] to the folder of its view; the single files are what those share.
//! [`results`] holds the printed forms of `check`, `explain`, `fix` and `compare`.

mod diagram;
mod export;
mod generate;
mod json;
mod latex;
mod lookaheads;
mod request;
pub mod results;
mod subject;
mod table;
mod trace;
mod workbench;

pub use export::export;
pub use request::{Export, Format, Language, Part, Request, RequestError, View};
