//! `--against` and `--since`: what a change brought, and which of its edits did.

mod against_bison;
mod blame;
mod gate;
mod restoring;

use serde_json::Value;

use crate::support::{Run, Scratch, read};

/// It has one conflict, the dangling else of lines 7 and 8.
fn old() -> String {
    read("tests/cases/changes/old.y")
}

/// Each of the old parts must be there.
#[track_caller]
fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "no `{old}` in {text}");
        text.replace(old, new)
    })
}

fn run_against(extension: &str, old: &str, new: &str, arguments: &[&str]) -> Run {
    let (scratch, names) = (Scratch::new(), ["old", "new"].map(|name| format!("{name}.{extension}")));
    scratch.write(&names[0], old);
    scratch.write(&names[1], new);
    scratch.gramlens(&[arguments, &[&names[1], "--against", &names[0]]].concat())
}

fn check_against(extension: &str, old: &str, new: &str) -> Value {
    run_against(extension, old, new, &["check", "--format", "json"]).json()["files"][0].take()
}

fn conflicts(diagnostics: &Value) -> Vec<&Value> {
    diagnostics.as_array().unwrap().iter().filter(|one| one["conflicts"] != 0).collect()
}

/// `line: title` of each new conflict's message.
fn blamed(extension: &str, old: &str, new: &str) -> Vec<String> {
    let title = |one: &Value| format!("{}: {}", one["line"], one["message"].as_str().unwrap().lines().next().unwrap());
    conflicts(&check_against(extension, old, new)["diagnostics"]).into_iter().map(title).collect()
}

#[track_caller]
fn assert_begin(found: &[String], wanted: &[&str]) {
    let fits = found.len() == wanted.len() && found.iter().zip(wanted).all(|(found, wanted)| found.starts_with(wanted));
    assert!(fits, "{found:#?} do not begin with {wanted:#?}");
}
