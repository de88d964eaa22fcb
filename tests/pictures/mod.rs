//! Diagrams, as their real consumers read them.

mod drawn;
mod graphs;
mod looks;
mod manual;

const EXPR: &str = "tests/cases/examples/expr.bnf";
