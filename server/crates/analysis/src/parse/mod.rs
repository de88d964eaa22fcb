//! Running a grammar on an input.
