//! Tests of notation.
