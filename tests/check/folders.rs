use crate::support::Scratch;

#[test]
fn a_folder_is_searched_in_order_and_gitignore_is_honoured() {
    let scratch = Scratch::new();
    scratch.write(".gitignore", "build/\n");
    for name in ["b.bnf", "a/z.bnf", "build/made.bnf", "setup.cfg", "notes.txt"] {
        scratch.write(name, "S -> a\n");
    }
    let files = scratch.gramlens(&["check", ".", "--format", "json"]).json()["files"].take();
    let paths: Vec<String> =
        files.as_array().unwrap().iter().map(|file| file["path"].as_str().unwrap().replace('\\', "/")).collect();
    assert_eq!(paths, ["a/z.bnf", "b.bnf"]);
}

#[test]
fn what_is_no_grammar_gets_its_cause() {
    let scratch = Scratch::new();
    scratch.write("empty.bnf", "");
    scratch.write("program.y", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0");
    scratch.write("folder/notes.txt", "");
    for command in ["check", "sets"] {
        for (name, status, cause) in [
            ("gone.y", 2, "no such file"),
            ("folder", 2, "is a folder"),
            ("program.y", 2, "binary"),
            ("empty.bnf", 1, "is empty"),
        ] {
            let run = scratch.gramlens(&[command, name]);
            let said = run.stdout.clone() + &run.stderr;
            assert!(run.status == status && said.contains(name) && said.contains(cause), "{run:?}");
        }
    }
}

#[test]
fn an_unreadable_file_does_not_hide_the_others() {
    let scratch = Scratch::new();
    scratch.write("good.bnf", "S -> a\n");
    let run = scratch.gramlens(&["check", "gone.bnf", "good.bnf"]);
    assert!(run.status == 2 && run.stdout.contains("good.bnf: 1 rule") && run.stderr.contains("gone.bnf"), "{run:?}");
}
