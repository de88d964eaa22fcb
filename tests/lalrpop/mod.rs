//! The dialect of LALRPOP, held against that generator.

mod cases;
mod fixes;
mod random;
mod verdicts;

use std::process::Command;

use gramlens_analysis::{Budget, Effort};
use gramlens_ide::{Diagnostic, Document, diagnostics};

use crate::support::{Run, Scratch, run};

const FILE: &str = "grammar.lalrpop";
/// Names the file that [`generator_process`] is to read.
const VARIABLE: &str = "GRAMLENS_LALRPOP_FILE";

/// LALRPOP's library prints its messages and may exit, so it runs in a process of its own.
#[test]
#[ignore = "the other tests run it"]
fn generator_process() {
    let Ok(path) = std::env::var(VARIABLE) else { return };
    lalrpop::Configuration::new().never_use_colors().process_file(path).unwrap();
}

fn generate(text: &str) -> Run {
    let scratch = Scratch::new();
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", "lalrpop::generator_process", "--ignored", "--nocapture"]).env("RUST_BACKTRACE", "0");
    let mut outcome = run(command.env(VARIABLE, scratch.write(FILE, text)), "");
    assert!(outcome.status != 0 || scratch.path("grammar.rs").exists(), "{outcome:?}");
    outcome.stdout += &outcome.stderr;
    outcome
}

fn errors(text: &str) -> Vec<Diagnostic> {
    let document = Document::of_text(FILE, text);
    let all = diagnostics::all(&document, Effort::Normal, &Budget::unlimited()).unwrap();
    all.diagnostics.into_iter().filter(|it| diagnostics::is_error(&document, it)).collect()
}
