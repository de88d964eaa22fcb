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
mod tidy;

use crate::Dialect;

pub(crate) static DIALECTS: &[&Dialect] = &[&bison::BISON, &lemon::LEMON, &menhir::MENHIR, &cup::CUP];
