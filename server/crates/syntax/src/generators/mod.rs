//! The input languages of LR parser generators.

use crate::Dialect;

pub(crate) static DIALECTS: &[&Dialect] = &[];
