//! Tests of bison.
