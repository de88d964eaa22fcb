//! An input's text to tokens. With a lexer it is source text. Without one, a token is typed as the grammar spells it,
//! or as its name customarily suggests.

mod actions;
mod automata;
mod choice;
mod customary;
mod fallback;
mod forms;
mod guesses;
mod input;
mod outcome;
mod reader;
mod remarks;
mod scan;
mod scanner;
mod speller;
mod spells;
mod vocabulary;

pub use automata::{Matcher, Witness};
pub use guesses::Origin;
pub use input::{Typed, TypedToken};
pub use reader::Reader;
pub use remarks::{LexicalError, Remarks};
pub use scanner::Scanner;
pub use spells::implied_lexer;
pub use vocabulary::{Class, Vocabulary};

/// A letter, a digit or `_`.
pub fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
