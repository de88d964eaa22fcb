//! What a release needs besides its code.

use std::process::Command;

use crate::support::{BINARY, read, repository};

#[test]
fn the_notices_name_every_crate_that_is_shipped() {
    for (file, package, target) in
        [("server", "gramlens", None), ("playground", "gramlens-web", Some("--target=wasm32-unknown-unknown"))]
    {
        let mut tree = Command::new(env!("CARGO"));
        tree.args(["tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none", "--package", package])
            .args(target);
        let tree = String::from_utf8(tree.current_dir(repository()).output().unwrap().stdout).unwrap();
        let others: Vec<&str> = tree.lines().filter(|line| !line.starts_with("gramlens")).collect();
        assert!(others.len() > 20, "{tree}");
        let notices = read(&format!("notices/{file}.txt"));
        for entry in others.iter().map(|line| format!("\n- {}\n", line.trim_end_matches(" (*)").replace(" v", " "))) {
            assert!(notices.contains(&entry), "notices/{file}.txt lacks{entry}run scripts/notices");
        }
    }
}

#[test]
fn the_changelog_begins_with_this_version() {
    let changelog = read("CHANGELOG.md");
    assert_eq!(changelog.lines().find_map(|line| line.strip_prefix("## ")), Some(env!("CARGO_PKG_VERSION")));
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_binary_that_needs_a_later_glibc_is_refused() {
    let passes = |version| {
        Command::new(repository().join("scripts/check-glibc"))
            .args([BINARY, version])
            .output()
            .unwrap()
            .status
            .success()
    };
    assert_eq!([passes("2.3"), passes("2.100")], [false, true]);
}
