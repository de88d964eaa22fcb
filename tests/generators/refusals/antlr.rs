use std::path::PathBuf;
use std::process::Command;

use super::{Case, hold_against};
use crate::support::{repository, run};

/// Where conda-forge's ANTLR is installed, with its jar and a JDK.
fn installation() -> PathBuf {
    let path = std::env::var_os("PATH").unwrap();
    let mut prefixes = std::env::split_paths(&path).filter_map(|bin| Some(bin.parent()?.to_owned()));
    prefixes.find(|prefix| prefix.join("lib/antlr4.jar").exists()).expect("no ANTLR found; scripts/test installs it")
}

/// The file to check and its vocabulary. ANTLR finds the imported files itself.
fn arguments(case: &Case) -> String {
    let text = case.folder.read(&case.files[0]);
    let is_vocabulary = |file: &&String| text.contains(&format!("tokenVocab = {};", file.trim_end_matches(".g4")));
    let files = case.files[..1].iter().chain(case.files[1..].iter().filter(is_vocabulary));
    let paths: Vec<_> = files.map(|file| case.folder.path(file).display().to_string()).collect();
    let output = case.folder.path("generated");
    format!("-encoding\tUTF-8\t-no-listener\t-Xexact-output-dir\t-o\t{}\t{}\n", output.display(), paths.join("\t"))
}

#[test]
fn antlr_refuses_the_same_grammars_under_the_same_numbers() {
    hold_against("antlr", "G.g4", |cases| {
        let prefix = installation();
        let mut java = Command::new(prefix.join("bin/java"));
        java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp"]).arg(prefix.join("lib/antlr4.jar"));
        java.arg(repository().join("tests/generators/refusals/Verdicts.java"));
        let output = run(&mut java, cases.iter().map(arguments).collect::<String>()).success();
        let verdicts = output.lines().filter_map(|line| line.strip_prefix("errors: "));
        let refusal = |(case, numbers): (&Case, &str)| {
            let errors = if numbers.is_empty() { Vec::new() } else { case.errors() };
            assert!(errors.len() <= 1, "{}: one mistake gives {errors:#?}", case.title);
            let cited = errors.iter().flat_map(|error| error.lines());
            for number in cited.filter_map(|line| line.strip_prefix("note: this is ANTLR's error ")) {
                assert!(
                    numbers.split(' ').any(|it| it == number),
                    "{}: ANTLR gives {numbers}, not {number}",
                    case.title
                );
            }
            (!numbers.is_empty()).then(|| numbers.to_owned())
        };
        cases.iter().zip(verdicts).map(refusal).collect()
    });
}
