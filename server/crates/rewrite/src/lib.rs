//! Edits of a grammar's text: a file a transformation, and a file a repair.
//!
//! - An [`Editor`] holds the file's rules as *alternatives* made of *elements*. What changes there is printed in the
//!   file's own style and read back; all other text stays as it is.
//! - A [`transform`] keeps the language. A [`repair`] is only a candidate: whoever offers it analyses the result first.

mod convention;
mod error;
mod levels;
mod model;
mod print;
pub mod repair;
pub mod transform;

pub use error::{RewriteError, RewriteResult};
pub use levels::Levels;
pub use model::{Editor, Step};
pub use print::Rewritten;
