//! An input's text to tokens. A token is typed as the grammar spells it, or as its name customarily suggests.

mod customary;
mod fallback;
mod input;
mod vocabulary;

pub use input::{Typed, TypedToken};
pub use vocabulary::{Class, Vocabulary};

/// A letter, a digit or `_`.
pub fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
