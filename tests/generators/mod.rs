//! The dialects of Bison, Menhir, CUP and Lemon, held against those generators.

mod edits;
mod numbering;
pub mod oracle;
pub mod printing;
mod refusals;
mod verdicts;
