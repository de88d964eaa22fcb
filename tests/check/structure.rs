//! The shape that docs/architecture.md describes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::support::{read, repository};

/// Each Rust file below a path with its text, without tests.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    let files = ignore::Walk::new(path).flatten().map(ignore::DirEntry::into_path);
    let code = files.filter(|file| file.extension().is_some_and(|it| it == "rs") && !file.ends_with("tests.rs"));
    let text = |file: &Path| {
        std::fs::read_to_string(file).unwrap().split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned()
    };
    code.map(|file| (file.clone(), text(&file))).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The first name of each path that follows `prefix`, also within braces.
fn names_after<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').filter_map(|path| words(path).next()).collect(),
        None => Vec::from_iter(words(rest).next()),
    })
}

/// For each module directly in the folder, those beside it that it uses. What the folder's root exports counts for the
/// module that it comes from.
fn imports(folder: &str, prefix: &str) -> BTreeMap<String, BTreeSet<String>> {
    let (folder, mut homes, mut uses) = (repository().join(folder), BTreeMap::new(), BTreeMap::<_, BTreeSet<_>>::new());
    let all = sources(&folder);
    let module_of = |file: &Path| {
        Path::new(file.strip_prefix(&folder).unwrap().iter().next().unwrap())
            .file_stem()
            .unwrap()
            .to_str()
            .unwrap()
            .to_owned()
    };
    for (file, text) in &all {
        homes.insert(module_of(file), module_of(file));
        for export in text.split("\npub use ").skip(1).filter(|_| module_of(file) == "lib") {
            let mut names = words(export.split(';').next().unwrap());
            let home = names.next().unwrap();
            homes.extend(names.map(|name| (name.to_owned(), home.to_owned())));
        }
    }
    for (file, text) in &all {
        let is_beside = file.parent() == Some(&folder) || file.ends_with("mod.rs");
        let names = names_after(text, prefix).chain(names_after(text, "super::").filter(|_| is_beside));
        let used = names.filter_map(|name| homes.get(name)).filter(|&home| *home != module_of(file));
        uses.entry(module_of(file)).or_default().extend(used.cloned());
    }
    uses
}

#[test]
fn no_modules_import_each_other() {
    for (folder, prefix) in [
        ("server/crates/ide/src", "crate::"),
        ("server/crates/repair/src", "crate::"),
        ("server/crates/render/src", "crate::"),
        ("server/crates/workspace/src", "crate::"),
        ("server/src/cli", "crate::cli::"),
        ("server/src/lsp", "crate::lsp::"),
    ] {
        let mut left = imports(folder, prefix);
        assert!(left.values().map(BTreeSet::len).sum::<usize>() > 5, "{folder}: {left:?}");
        while let Some(leaf) =
            left.iter().find(|(_, used)| used.iter().all(|one| !left.contains_key(one))).map(|it| it.0.clone())
        {
            left.remove(&leaf);
        }
        assert!(left.is_empty(), "a cycle in {folder} is among these: {left:#?}");
    }
}

#[test]
fn the_hosts_know_only_the_workspace_and_the_engine_does_no_io() {
    let manifest = read("server/Cargo.toml");
    let dependencies = manifest.split("[dev-dependencies]").next().unwrap().lines();
    assert_eq!(
        dependencies.filter(|line| line.starts_with("gramlens-")).collect::<Vec<_>>(),
        ["gramlens-workspace.workspace = true"]
    );
    for (file, text) in
        sources(&repository().join("server/crates")).iter().filter(|(file, _)| !file.iter().any(|part| part == "tests"))
    {
        for io in ["std::fs", "std::io", "std::env", "std::net", "std::process", "std::time", "println!"] {
            assert!(!text.contains(io), "{} uses {io}", file.display());
        }
    }
}
