//! What a lexer's actions do: without the code that does not matter, run on one match, and over all matches.

mod interpreter;
mod returns;
mod slice;

pub(crate) use self::interpreter::{Ending, Interpreter, Path, State, Value};
pub(crate) use self::returns::Returns;
pub use self::slice::Code;
