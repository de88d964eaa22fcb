//! `check . --since REVISION --deny warnings` in a repository.

use std::process::Command;

use super::{edited, old};
use crate::support::{BINARY, Run, Scratch, read, run};

const GATE: &[&str] = &["check", ".", "--since", "main", "--deny", "warnings"];
/// It brings one conflict, where the parser has read `PRINT args`.
const ONE_MORE: (&str, &str) = ("    | args ',' e", "    | args ',' e\n    | args ';' '!'");
const NO_ELSE: (&str, &str) = ("    | IF e THEN stmt ELSE stmt\n", "    | ELSE\n");

fn repository(text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("src/a.y", text);
    scratch.commit();
    scratch
}

fn gate(scratch: &Scratch, text: &str) -> Run {
    scratch.write("src/a.y", text);
    scratch.gramlens(GATE)
}

#[test]
fn an_untouched_grammar_passes_and_one_more_conflict_fails() {
    let scratch = repository(&old());
    assert_eq!(scratch.gramlens(&["check", ".", "--deny", "warnings"]).status, 1);
    assert!(gate(&scratch, &old()).success().contains("since main: no new conflicts"));
    let failed = gate(&scratch, &edited(&old(), &[ONE_MORE]));
    assert!(failed.status == 1 && failed.stdout.contains("since main: 1 new conflict;"), "{failed:?}");
}

#[test]
fn expect_covers_a_new_conflict_only_if_the_change_raises_it_to_fit() {
    let expecting = |count: usize, edits| format!("%expect {count}\n{}", edited(&old(), edits));
    let scratch = repository(&expecting(1, &[]));
    let swapped = gate(&scratch, &expecting(1, &[ONE_MORE, NO_ELSE]));
    assert!(swapped.status == 1 && swapped.stdout.contains("1 new conflict, 1 resolved; 0 errors"), "{swapped:?}");
    assert_eq!(gate(&scratch, &expecting(1, &[ONE_MORE])).status, 1);
    assert_eq!(gate(&scratch, &expecting(3, &[ONE_MORE])).status, 1);
    assert!(gate(&scratch, &expecting(2, &[ONE_MORE])).success().contains("info[shift-reduce]"));
}

#[test]
fn allow_covers_a_new_conflict_only_if_the_change_puts_it_on_that_rule() {
    let allow = "// gramlens: allow shift-reduce\n";
    let above = |text: &str, rule: &str| edited(text, &[(rule, &format!("{allow}{rule}"))]);
    let allowing = above(&format!("{allow}\n{}", old()), "args: e");
    let (scratch, new) = (repository(&allowing), edited(&allowing, &[ONE_MORE]));
    scratch.write("src/a.y", &new);
    scratch.gramlens(&["check", ".", "--deny", "warnings"]).success();
    assert_eq!(gate(&scratch, &new).status, 1);
    assert_eq!(gate(&scratch, &above(&new, "e: e '+' e")).status, 1);
    assert_eq!(gate(&scratch, &format!("{allow}\n{new}")).status, 1);
    assert_eq!(gate(&scratch, &above(&new, "args: e")).status, 0);
}

#[test]
fn a_file_that_git_lacks_gets_a_clear_answer() {
    let scratch = repository(&old());
    std::fs::create_dir(scratch.path("moved here")).unwrap();
    scratch.run("git", &["mv", "src/a.y", "moved here/b.y"]).success();
    assert_eq!(scratch.gramlens(GATE).stderr, "");
    scratch.write("fresh.y", "%%\ne: e '+' e | 'n' ;\n");
    let fresh = scratch.gramlens(GATE);
    assert_eq!((fresh.status, fresh.stderr.as_str()), (1, "note: fresh.y is not in `main`, so all of it is new\n"));

    let outside = Scratch::new();
    outside.write("a.y", old());
    for (scratch, arguments, cause) in [
        (&scratch, ["check", "fresh.y", "--since", "origin/main"], "no such revision"),
        (&scratch, ["check", "fresh.y", "--since", ""], "the revision is empty"),
        (&scratch, ["check", ".", "--against", "fresh.y"], "use --since for several"),
        (&scratch, ["fix", "fresh.y", "--against", "gone.y"], "cannot read gone.y"),
        (&outside, ["explain", "a.y", "--since", "HEAD"], "not in a Git repository"),
    ] {
        let refused = scratch.gramlens(&arguments);
        assert!(refused.status == 2 && refused.stderr.contains(cause), "{refused:?}");
    }
}

#[test]
fn annotations_and_the_job_summary_name_the_place() {
    let scratch = repository(&old());
    scratch.write("src/a.y", edited(&old(), &[("    | args ',' e", "    | args ',' e\n    | args ';' \"```<b>\"")]));
    scratch.write("summary.md", "earlier step\n");
    let mut command = Command::new(BINARY);
    command.args(GATE).args(["--format", "github"]).current_dir(scratch.path(""));
    let annotations = run(command.env("GITHUB_STEP_SUMMARY", scratch.path("summary.md")), "").stdout;
    assert!(annotations.starts_with("::warning file=src/a.y,line=14,") && annotations.contains("::src/a.y:14: adding"));
    let summary = scratch.read("summary.md");
    assert!(summary.starts_with("earlier step\n") && summary.contains("````text\nsrc/a.y:14: warning"), "{summary}");
}

#[test]
fn the_pre_commit_hook_refuses_only_a_new_conflict_also_in_a_linked_working_tree() {
    let hooks = read(".pre-commit-hooks.yaml");
    let entry =
        hooks.split("id: gramlens-gate").nth(1).unwrap().lines().find_map(|it| it.strip_prefix("  entry: gramlens"));
    let scratch = repository(&old());
    scratch.write(".git/hooks/pre-commit", format!("#!/bin/sh\nexec '{BINARY}' {} src/a.y\n", entry.unwrap()));
    scratch.run("chmod", &["+x", ".git/hooks/pre-commit"]).success();
    scratch.run("git", &["worktree", "add", "-q", "linked"]).success();
    for (edit, status) in [(("sums", "additive"), 0), (ONE_MORE, 1)] {
        scratch.write("linked/src/a.y", edited(&old(), &[edit]));
        assert_eq!(scratch.run("git", &["-C", "linked", "commit", "-qam", "edit"]).status, status);
    }
}
