//! The dialects of Bison, Menhir, CUP and Lemon, held against those generators.

mod edits;
mod joined;
mod numbering;
pub mod oracle;
mod others;
mod parsers;
pub mod printing;
mod refusals;
mod verdicts;
