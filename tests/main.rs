//! End-to-end tests of the `gramlens` binary, as one test program because linking is slow.

mod bison;
mod browser;
mod changes;
mod check;
mod course;
mod editors;
mod explain;
mod fixes;
mod generators;
mod lalrpop;
mod lexers;
mod lsp;
mod notation;
mod pictures;
mod support;
mod tables;
mod tree_sitter;
