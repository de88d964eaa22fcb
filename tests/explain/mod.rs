//! `gramlens explain`, and the conflicts that `check` reports.

mod kinds;
mod messages;
mod proofs;
mod regrouping;

use serde_json::Value;

use crate::support::gramlens_on;

fn explain(dialect: &str, text: &str, flags: &[&str]) -> Value {
    gramlens_on(text, &[&["explain", "-", "--format", "json", "--dialect", dialect], flags].concat()).json()
}

#[track_caller]
fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[track_caller]
fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[track_caller]
fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// Those of a file's diagnostics that report LR conflicts.
fn lr_conflicts(checked: &Value) -> Vec<&Value> {
    list(&checked["diagnostics"]).iter().filter(|one| text(&one["code"]).ends_with("-reduce")).collect()
}
