//! The manual is true: its `console` blocks are run, and its links lead somewhere.

use std::path::{Path, PathBuf};
use std::process::Command;

use gramlens_grammar::Code;

use crate::support::{BINARY, Scratch, read, repository, run};

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|it| it == "md")).chain([repository().join("README.md")]).collect()
}

/// Each command of a page with the lines shown after it.
fn commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let (mut found, mut is_inside) = (Vec::<(&str, Vec<&str>)>::new(), false);
    for line in page.lines() {
        match line.strip_prefix("$ ") {
            _ if line.starts_with("```") => is_inside = line.trim_start_matches('`') == "console",
            Some(command) if is_inside => found.push((command, Vec::new())),
            _ if is_inside => found.last_mut().expect("a console block begins with a command").1.push(line.trim_end()),
            _ => {}
        }
    }
    found
}

/// A shown line `...` stands for any lines.
fn matches(shown: &[&str], actual: &[&str]) -> bool {
    match shown.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        Some((line, rest)) => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[test]
fn every_shown_command_gives_its_shown_output() {
    let folders = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect::<Vec<_>>();
    let path =
        std::env::join_paths([Path::new(BINARY).parent().unwrap().to_owned()].into_iter().chain(folders)).unwrap();
    let (mut count, mut faults) = (0, Vec::new());
    for page in pages() {
        // Commands may write, so each page gets a copy of the grammars.
        let scratch = Scratch::new();
        std::fs::create_dir(scratch.path("tests")).unwrap();
        for folder in ["grammars", "tests/cases"] {
            scratch.run("cp", &["-R", repository().join(folder).to_str().unwrap(), folder]).success();
        }
        for (command, mut shown) in commands(&std::fs::read_to_string(&page).unwrap()) {
            let script = format!("exec 2>&1; {command}");
            let output =
                run(Command::new("bash").args(["-c", &script]).current_dir(scratch.path("")).env("PATH", &path), "")
                    .stdout;
            while shown.pop_if(|line| line.is_empty()).is_some() {}
            if !matches(&shown, &output.trim_end().lines().map(str::trim_end).collect::<Vec<_>>()) {
                faults.push(format!("{}:\n$ {command}\n{output}", page.display()));
            }
            count += 1;
        }
    }
    assert!(faults.is_empty() && count > 10, "these print something else:\n\n{}", faults.join("\n"));
}

#[test]
fn every_link_leads_to_a_file_and_the_readme_lists_every_page() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(
                target.contains("://") || page.parent().unwrap().join(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || read("README.md").contains(&format!("(docs/{name})")), "{name}");
    }
}

#[test]
fn every_code_and_limit_has_its_entry() {
    let (codes, stated) = (read("docs/diagnostics.md"), read("docs/limits.md").replace(',', ""));
    Code::ALL.iter().for_each(|code| assert!(codes.contains(&format!("| `{}` |", code.name())), "{}", code.name()));
    let files = ignore::Walk::new(repository().join("server")).map(|entry| entry.unwrap().into_path());
    let files =
        files.filter(|path| !path.components().any(|part| part.as_os_str().to_string_lossy().starts_with("tests")));
    let code: String = files.filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    let limits: Vec<_> =
        code.split("Limit { what: \"").skip(1).filter_map(|rest| rest.split_once("\", most: ")).collect();
    assert!(limits.len() > 20);
    for (what, rest) in limits {
        // A limit that is an expression is held only to its name.
        let most =
            rest.split(" }").next().unwrap().replace('_', "").parse().map_or(String::new(), |n: u64| format!(" {n} |"));
        assert!(stated.contains(&format!("| {} |{most}", what.replace(',', ""))), "{what}{most}");
    }
}
