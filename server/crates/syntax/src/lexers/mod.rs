//! The lexers that go with LR grammars: Flex, JFlex and ocamllex.

mod c;
mod classes;
mod flex;
mod format;
mod host_tokens;
mod jflex;
mod ocamllex;
mod pairing;
mod reading;
pub(crate) mod regex;
pub(crate) mod rust_regex;
pub(crate) mod sets;

pub use self::format::LEXER_EXTENSIONS;
pub(crate) use self::pairing::{attach, serve_grammar};
