//! Java programs that call ANTLR as a library.

use std::path::PathBuf;
use std::process::Command;

use super::repository;

/// Where conda-forge's ANTLR is installed, with its jar and a JDK.
fn installation() -> PathBuf {
    let path = std::env::var_os("PATH").unwrap();
    let mut prefixes = std::env::split_paths(&path).filter_map(|bin| Some(bin.parent()?.to_owned()));
    prefixes.find(|prefix| prefix.join("lib/antlr4.jar").exists()).expect("no ANTLR found; scripts/test installs it")
}

/// The output of a source file of the repository.
pub fn run(source: &str, input: String) -> String {
    let prefix = installation();
    let mut java = Command::new(prefix.join("bin/java"));
    java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp"]).arg(prefix.join("lib/antlr4.jar"));
    super::run(java.arg(repository().join(source)), input).success()
}
