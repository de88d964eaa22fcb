use super::{Case, hold_against};
use crate::support::antlr;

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
        let output = antlr::run("tests/generators/refusals/Verdicts.java", cases.iter().map(arguments).collect());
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
