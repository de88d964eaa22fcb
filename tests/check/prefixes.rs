//! Every half-typed state of every example, and the texts that once broke an invariant.

#[path = "../fuzz/invariants.rs"]
mod invariants;
#[path = "../fuzz/readers.rs"]
mod readers;

use gramlens_ide::Document;

use crate::support::repository;

fn files_in(folders: &[&str]) -> Vec<(String, String)> {
    let entries = folders.iter().flat_map(|folder| std::fs::read_dir(repository().join(folder)).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    let grammars = paths.filter(|path| {
        path.extension().is_some_and(|it| !["json", "tsv", "md", "snap"].iter().any(|other| it == *other))
    });
    let text_of = |path| gramlens_syntax::encoding::decode(std::fs::read(path).unwrap()).unwrap().0;
    grammars.map(|path| (path.display().to_string(), text_of(path))).collect()
}

#[test]
fn every_prefix_of_every_example_is_analysed() {
    for (path, text) in files_in(&["grammars", "grammars/course", "tests/cases/examples", "tests/cases/conflicts"]) {
        let mut typed = Document::of_text(&path, "");
        for (end, _) in text.char_indices() {
            let checked = std::panic::catch_unwind(|| {
                let document = Document::of_text(&path, &text[..end]).reusing(&typed);
                invariants::of_reading(&document.source);
                invariants::of_diagnostics(&document, gramlens_analysis::Effort::Quick);
                if text[..end].ends_with('\n') {
                    invariants::of_change(&document, Document::of_text(&path, &text));
                    invariants::of_change(&Document::of_text(&path, &text), Document::of_text(&path, &text[..end]));
                }
                document
            });
            typed = checked.unwrap_or_else(|_| panic!("{path}, cut after:\n{}", &text[..end]));
        }
        invariants::of_everything(&Document::of_text(&path, &text));
    }
}

#[test]
fn what_once_broke_an_invariant_stays_mended() {
    for (path, text) in files_in(&["tests/fuzz/findings"]) {
        let checked = std::panic::catch_unwind(|| {
            let target = path.rsplit('.').next().unwrap();
            if !readers::check(target, &text) {
                invariants::of_everything(&invariants::document(target, &text))
            }
        });
        assert!(checked.is_ok(), "{path}");
    }
}
