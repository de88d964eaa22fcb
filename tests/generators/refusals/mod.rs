//! An error exactly where the generator refuses: each file of `tests/cases/refusals` holds small grammars of one dialect.
//!
//! A case begins with a line `=== refused: TITLE` or `=== accepted: TITLE`. Within it, a line `--- NAME` begins a file of
//! that name. The generator and gramlens must both give the stated verdict, and a snapshot pins what gramlens says.

mod antlr;
mod bison;
mod cup;
mod grmtools;
mod lemon;
mod lrama;
mod menhir;

use std::fmt::Write;

use crate::support::{Scratch, read, repository};

struct Case {
    title: String,
    is_refused: bool,
    /// The names of its files, which are in `folder`. The first is the one to check.
    files: Vec<String>,
    folder: Scratch,
}

impl Case {
    fn parse(text: &str, default_name: &str) -> Self {
        let (heading, body) = text.split_once('\n').unwrap();
        let (verdict, title) = heading.split_once(": ").unwrap();
        assert!(matches!(verdict, "refused" | "accepted"), "{heading}");
        let named =
            if body.starts_with("--- ") { format!("\n{body}") } else { format!("\n--- {default_name}\n{body}") };
        let folder = Scratch::new();
        let write = |file: &str| {
            let (name, content) = file.split_once('\n').unwrap();
            folder.write(name, format!("{}\n", content.trim_end()));
            name.to_owned()
        };
        let files = named.split("\n--- ").skip(1).map(write).collect();
        Self { title: title.to_owned(), is_refused: verdict == "refused", files, folder }
    }

    /// The errors of gramlens, each with its place.
    fn errors(&self) -> Vec<String> {
        let report = self.folder.gramlens(&["check", &self.files[0], "--format", "json"]).json();
        let mut errors = Vec::new();
        for file in report["files"].as_array().unwrap() {
            for found in file["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error") {
                let [path, code, message] =
                    [&file["path"], &found["code"], &found["message"]].map(|it| it.as_str().unwrap());
                errors.push(format!("{path}:{}:{} [{code}] {message}", found["line"], found["column"]));
            }
        }
        errors
    }
}

/// `generator` gives, for each case, its messages if it refuses it. It gets all cases at once, since a JVM starts slowly.
fn hold_against(list: &str, default_name: &str, generator: impl FnOnce(&[Case]) -> Vec<Option<String>>) {
    let text = format!("\n{}", read(&format!("tests/cases/refusals/{list}.txt")));
    let cases: Vec<Case> = text.split("\n=== ").skip(1).map(|case| Case::parse(case, default_name)).collect();
    let refusals = generator(&cases);
    assert_eq!(refusals.len(), cases.len());
    let (mut faults, mut said) = (Vec::new(), String::new());
    for (case, refusal) in cases.iter().zip(refusals) {
        let errors = case.errors();
        if refusal.is_some() != case.is_refused {
            faults.push(format!("{}: the generator says {refusal:?}", case.title));
        } else if errors.is_empty() == case.is_refused {
            faults.push(format!("{}: gramlens says {errors:?}, the generator {refusal:?}", case.title));
        }
        if case.is_refused {
            writeln!(said, "{}\n  {}", case.title, errors.join("\n").replace('\n', "\n  ")).unwrap();
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let folder = repository().join("tests/cases/refusals");
    insta::with_settings!({ snapshot_path => folder, prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(list, said);
    });
}

/// For a generator that says by its exit status whether it refuses.
fn refusals_by(cases: &[Case], program: &str, flags: &[&str]) -> Vec<Option<String>> {
    let refusal = |case: &Case| {
        let files = case.files.iter().map(String::as_str);
        let run = case.folder.run(program, &flags.iter().copied().chain(files).collect::<Vec<_>>());
        (run.status != 0).then(|| run.stdout + &run.stderr)
    };
    cases.iter().map(refusal).collect()
}
