//! Diagrams and the workbench, as their real consumers read them.

mod drawn;
mod graphs;
mod looks;

const EXPR: &str = "tests/cases/examples/expr.bnf";
