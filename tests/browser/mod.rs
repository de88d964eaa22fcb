//! The workbench, the playground and Mermaid's charts, in Chromium.

use std::process::Command;

use crate::support::{self, BINARY, repository};

/// One process and one browser for all that needs Node, since starting them takes most of the time.
#[test]
fn the_workbench_the_playground_and_mermaid_charts_work_in_chromium() {
    support::run(Command::new("bash").args(["scripts/playground", "build"]).current_dir(repository()), "").success();
    let mut node = Command::new("node");
    node.arg("tests/browser/all.mjs").env("GRAMLENS", BINARY).current_dir(repository());
    support::run(&mut node, "").success();
}
