//! Whole messages, pinned: each grammar of these folders has the output of `check` beside it.
//!
//! After a change of wording, run the tests with `INSTA_UPDATE=always` and read the difference.

use std::collections::BTreeSet;
use std::process::Command;

use gramlens_grammar::Code;

use crate::support::{BINARY, Run, repository, run};

/// Runs a command on each grammar of a folder of `tests/cases`, and holds its output to the snapshot.
fn snapshots(folder: &str, command: &str) -> Vec<(String, Run)> {
    let folder = repository().join("tests/cases").join(folder);
    let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: BTreeSet<String> = names.filter(|name| !name.ends_with(".tsv") && !name.contains(".snap")).collect();
    let snapshot = |name: String| {
        let run = run(Command::new(BINARY).args([command, &name]).current_dir(&folder), "");
        insta::with_settings!({ snapshot_path => &folder, prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("{name}.{command}"), format!("{}{}", run.stdout, run.stderr));
        });
        (name, run)
    };
    names.into_iter().map(snapshot).collect()
}

#[test]
fn a_good_grammar_looks_clean() {
    for (name, run) in snapshots("good", "check") {
        assert!(
            run.status == 0 && run.stdout.lines().count() <= 2 && run.stdout.ends_with("0 errors, 0 warnings\n"),
            "{name}"
        );
    }
}

#[test]
fn the_bad_grammars_and_the_conflicts_show_every_code() {
    let runs = [snapshots("bad", "check"), snapshots("conflicts", "explain")];
    let all: String = runs.iter().flatten().map(|(_, run)| run.stdout.as_str()).collect();
    let unshown = Code::ALL.iter().map(|code| code.name()).filter(|code| !all.contains(&format!("[{code}]")));
    assert_eq!(unshown.collect::<Vec<_>>(), [""; 0]);
}
