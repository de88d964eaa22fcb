//! The dialect of tree-sitter, held against `tree-sitter generate`.

mod cases;
mod editing;
mod fixes;
mod random;
mod scripts;
mod verdicts;

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Run, Scratch};

type Entry = BTreeSet<String>;

/// A folder with a `grammar.js`.
struct Project(Scratch);

/// `rules` and the other properties are written out.
fn script(properties: &str) -> String {
    format!("module.exports = grammar({{\n  name: 'test',\n{properties}\n}});\n")
}

/// What stands in backquotes.
fn cited(text: &str) -> Entry {
    text.split('`').skip(1).step_by(2).filter(|it| *it != "conflicts").map(str::to_owned).collect()
}

impl Project {
    fn new(text: &str) -> Self {
        let scratch = Scratch::new();
        scratch.write("grammar.js", text);
        Self(scratch)
    }

    fn generate(&self) -> Run {
        self.0.run("tree-sitter", &["generate", "--js-runtime", "native"])
    }

    fn diagnostics(&self, file: &str, effort: &str) -> Vec<Value> {
        let run = self.0.gramlens(&["check", file, "--format", "json", "--effort", effort]);
        run.json()["files"][0]["diagnostics"].as_array().unwrap().clone()
    }
}

fn errors(diagnostics: &[Value]) -> BTreeSet<&str> {
    diagnostics.iter().filter(|it| it["severity"] == "error").map(|it| it["code"].as_str().unwrap()).collect()
}
