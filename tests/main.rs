//! End-to-end tests of the `gramlens` binary.
