//! Generated parsers.
