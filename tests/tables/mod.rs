//! `sets`, `table`, `parse` and `generate`, and the `accept` and `reject` directives.

mod examples;
mod formats;
mod generate;
mod parse;
mod samples;
mod views;

use serde_json::Value;

use crate::support::{Run, gramlens_on};

/// Runs a command on a grammar that comes from standard input.
fn on(dialect: &str, grammar: &str, command: &[&str]) -> Run {
    gramlens_on(grammar, &[command, &["-", "--dialect", dialect]].concat())
}

#[track_caller]
fn json(dialect: &str, grammar: &str, command: &[&str]) -> Value {
    on(dialect, grammar, &[command, &["--format", "json"]].concat()).json()
}

#[track_caller]
fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("no list: {value}"))
}

/// The strings of a list, with spaces between.
#[track_caller]
fn joined(value: &Value) -> String {
    list(value).iter().map(|name| name.as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

/// A field of each element of a list.
fn each(value: &Value, field: &str) -> Value {
    list(value).iter().map(|element| element[field].clone()).collect()
}

const EXPR: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";
const EXPR_LL: &str = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n";
const DANGLING_ELSE: &str = "S -> if c S | if c S else S | x\n";
/// Tokens that are markup or code in some format. Each is an alternative of the one rule of [`awkward_grammar`].
const AWKWARD_TOKENS: [&str; 14] =
    ["<script>", "\"", "}|{", "%_#", "*/", "/*", "=1+1", "\\", "??/", "`&amp;`", "@START@", "§", "λ", "语句"];

fn awkward_grammar() -> String {
    let quoted = |token: &str| if token == "\"" { format!("'{token}'") } else { format!("\"{token}\"") };
    format!("start ::= {}\n", AWKWARD_TOKENS.map(quoted).join(" | "))
}
