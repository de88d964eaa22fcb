//! `gramlens fmt` changes only white space, and only when it is asked to.

use super::saving::utf16;
use crate::support::{Scratch, bison, gramlens_on, repository};

const UNTIDY: &str = "sum→sum+id\r\n|id";
const TIDY: &str = "sum → sum + id\r\n    | id\r\n";

#[test]
fn only_write_changes_a_file_and_it_keeps_the_encoding() {
    let scratch = Scratch::new();
    let (untidy, tidy) = (utf16(UNTIDY, u16::to_le_bytes), utf16(TIDY, u16::to_le_bytes));
    let path = scratch.write("a.bnf", &untidy);
    assert_eq!(gramlens_on(UNTIDY, &["fmt", "-"]).success(), TIDY);
    let run = scratch.gramlens(&["fmt", "--check", "a.bnf"]);
    assert_eq!((run.status, run.stdout.as_str()), (1, "a.bnf:1: not formatted\n"));
    scratch.gramlens(&["fmt", "a.bnf"]).success();
    assert_eq!(std::fs::read(&path).unwrap(), untidy);

    assert_eq!(scratch.gramlens(&["fmt", "--write", "a.bnf"]).success(), "");
    assert_eq!(std::fs::read(&path).unwrap(), tidy);
    scratch.gramlens(&["fmt", "--check", "a.bnf"]).success();
}

#[test]
fn a_file_that_fails_is_kept_and_does_not_stop_the_others() {
    let scratch = Scratch::new();
    scratch.write("broken.bnf", "s->\"a");
    scratch.write("good.bnf", UNTIDY);
    let run = scratch.gramlens(&["fmt", "--write", "broken.bnf", "good.bnf"]);
    assert!(
        run.status == 1 && run.stderr.contains("broken.bnf: not formatted") && run.stderr.contains("line 1"),
        "{run:?}"
    );
    assert_eq!([scratch.read("broken.bnf"), scratch.read("good.bnf")], ["s->\"a", TIDY]);
    assert_eq!(scratch.gramlens(&["fmt", "--check", "missing.bnf", "broken.bnf"]).status, 2);
}

#[test]
fn every_case_keeps_its_text_and_its_figures_and_is_then_settled() {
    let folders =
        ["tests/cases/conflicts", "tests/cases/examples"].map(|folder| repository().join(folder).read_dir().unwrap());
    for path in folders.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let dialect = match path.extension().unwrap().to_str().unwrap() {
            "y" => "bison",
            notation @ ("bnf" | "ebnf") => notation,
            _ => continue,
        };
        let format = |text: &str| gramlens_on(text, &["fmt", "-", "--dialect", dialect]).success();
        let text = std::fs::read_to_string(&path).unwrap();
        let tidy = format(&text);
        assert_eq!(tidy.replace(char::is_whitespace, ""), text.replace(char::is_whitespace, ""));
        assert_eq!(format(&tidy), tidy);
        if dialect == "bison" {
            assert_eq!(bison::figures(&tidy, None).unwrap(), bison::figures(&text, None).unwrap(), "{tidy}");
        }
    }
}
