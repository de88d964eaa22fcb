//! Nothing is lost when a file is written.

use std::process::{Command, Stdio};

use crate::support::{BINARY, Scratch};

const GRAMMAR: &str = "E -> E + a | a\n";
const REWRITE: [&str; 4] = ["rewrite", "left-recursion", "a.bnf", "--write"];

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.bnf", GRAMMAR);
    scratch
}

#[test]
fn output_never_replaces_its_input() {
    let scratch = scratch();
    std::fs::hard_link(scratch.path("a.bnf"), scratch.path("twin.txt")).unwrap();
    for command in ["check", "sets", "table", "explain", "fix"] {
        for output in ["./a.bnf", "twin.txt"] {
            assert_eq!(scratch.gramlens(&[command, "a.bnf", "-o", output]).status, 2, "{command} {output}");
        }
    }
    assert_eq!(scratch.read("a.bnf"), GRAMMAR);
}

#[test]
fn a_read_only_file_stays() {
    let scratch = scratch();
    let mut permissions = std::fs::metadata(scratch.path("a.bnf")).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(scratch.path("a.bnf"), permissions).unwrap();
    let run = scratch.gramlens(&REWRITE);
    assert!(run.status == 2 && run.stderr.contains("read-only"), "{run:?}");
    assert_eq!(scratch.read("a.bnf"), GRAMMAR);
}

#[cfg(unix)]
#[test]
fn a_link_and_permissions_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::new();
    let real = scratch.write("real/grammar.bnf", GRAMMAR);
    std::fs::set_permissions(&real, std::fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real/grammar.bnf", scratch.path("a.bnf")).unwrap();
    scratch.gramlens(&REWRITE).success();
    assert!(scratch.path("a.bnf").is_symlink() && scratch.read("real/grammar.bnf").contains("E'"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

/// A limit on file size stands for a full disk; its signal, where it is not ignored, for a kill in mid-write.
#[cfg(unix)]
#[test]
fn a_write_that_fails_or_is_killed_leaves_the_old_file() {
    for (prelude, is_killed) in [("trap '' XFSZ;", false), ("", true)] {
        let scratch = scratch();
        let long = format!("{GRAMMAR}{}", "# padding\n".repeat(2000));
        scratch.write("a.bnf", &long);
        let script = format!("{prelude} ulimit -c 0; ulimit -f 4; exec \"$0\" \"$@\"");
        let run = scratch.run("sh", &[&["-c", &script, BINARY], &REWRITE[..]].concat());
        assert_eq!(run.status, if is_killed { -1 } else { 2 }, "{run:?}");
        assert_eq!(scratch.read("a.bnf"), long);
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let scratch = scratch();
    let run = Command::new(BINARY)
        .arg("check")
        .arg(scratch.path("a.bnf"))
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((run.status.code(), run.stderr), (Some(0), Vec::new()));
}
