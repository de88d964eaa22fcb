//! Text to [`Source`], a module a dialect. Reading never fails: what cannot be read becomes a problem in the result.

mod dialect;
pub mod encoding;
mod generators;

use std::sync::Arc;

pub use dialect::{DIALECTS, Dialect};
use gramlens_grammar::Source;

/// Gives the text of a file in the same folder as the one being read.
pub type Loader<'a> = &'a dyn Fn(&str) -> Option<Arc<str>>;

/// What is known about a text besides the text.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The file's name or path, for its extension; empty if it has none.
    pub path: &'a str,
    /// The dialect given by a flag, which wins over a directive.
    pub forced: Option<&'static Dialect>,
    /// The dialect that the editor's language stands for, used where directive and extension do not decide.
    pub suggested: Option<&'static Dialect>,
    pub loader: Loader<'a>,
}

impl<'a> Context<'a> {
    pub fn of_path(path: &'a str) -> Self {
        Self { path, forced: None, suggested: None, loader: &|_| None }
    }
}

pub fn read(text: Arc<str>, context: Context<'_>) -> Source {
    let mut source = Source { text, ..Source::default() };
    let dialect = dialect::choose(&source.text, context);
    if let Some(dialect) = dialect {
        source.dialect = dialect.name;
        (dialect.read)(&mut source, context.loader);
    }
    source
}
