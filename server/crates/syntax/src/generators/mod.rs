//! The input languages of LR parser generators.

mod bison;
mod builder;
mod code;
mod cup;
mod cursor;
mod grmtools;
mod labels;
mod lalrpop;
mod lemon;
mod menhir;
mod others;
mod parser;
mod relatives;
mod resolution;
mod starts;
#[cfg(test)]
mod tests;
mod yacc;

pub(crate) use bison::{BISON, LRAMA};
pub(crate) use cup::CUP;
pub(crate) use grmtools::GRMTOOLS;
pub(crate) use lalrpop::LALRPOP;
pub(crate) use lemon::LEMON;
pub(crate) use menhir::ocaml::OcamlScanner;
pub(crate) use menhir::{MENHIR, OCAMLYACC};
pub(crate) use others::{HAPPY, JISON, RACC};
pub(crate) use relatives::relative;
