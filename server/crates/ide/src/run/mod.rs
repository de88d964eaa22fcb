//! Running a grammar on typed input.

mod characters;
mod customary;
mod input;
mod samples;
mod vocabulary;
mod wording;

pub use input::{Typed, TypedToken};
pub(crate) use samples::failed_samples;
pub use vocabulary::{Class, Vocabulary};
pub use wording::{describe_move, describe_rejection, describe_stop};
