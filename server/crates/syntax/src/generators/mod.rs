//! The input languages of LR parser generators.

mod bison;
mod builder;
mod code;
mod cup;
mod cursor;
mod labels;
mod lemon;
mod menhir;
mod parser;
mod resolution;
#[cfg(test)]
mod tests;
mod yacc;

pub(crate) use bison::BISON;
pub(crate) use cup::CUP;
pub(crate) use lemon::LEMON;
pub(crate) use menhir::{MENHIR, OCAMLYACC};
