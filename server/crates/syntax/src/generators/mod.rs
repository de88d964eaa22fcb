//! The input languages of LR parser generators.

mod bison;
mod builder;
mod code;
mod cursor;

use crate::Dialect;

pub(crate) static DIALECTS: &[&Dialect] = &[&bison::BISON];
