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

/// The last rule of each is untidy, and the others show the file's style.
const STYLES: &[(&str, &str, &str, &str)] = &[
    (
        "y",
        "%%\ns:\n\t\t\ta b\t\t{ x(); }\n\t\t\t| c\t\t{ y(); }\n\t\t;\na:\n\t\t\t'a'\t\t{ }\n\t\t\t| 'b'\t\t{ }\n\t\t;\nb: 'b' ;\n",
        "c :  'c'   'd' { z(); } |'e' { } ;\n",
        "c:\n\t\t\t'c' 'd'\t\t{ z(); }\n\t\t\t| 'e'\t\t{ }\n\t\t;\n",
    ),
    (
        "y",
        "%%\ns\n  : a\n  | c\n  ;\na\n  : 'a'\n  | 'b'\n  ;\n",
        "c: 'c'\n      | 'd';\n",
        "c\n  : 'c'\n  | 'd'\n  ;\n",
    ),
    (
        "y",
        "%%\nstart : a\n      | other\n      ;\na : 'a'\n  | 'b'\n  ;\n",
        "other: 'c'\n| 'd' ;\n",
        "other : 'c'\n      | 'd'\n      ;\n",
    ),
    ("bnf", "Start -> A | Other\r\nA -> a | b\r\n", "Other    ->c|d   e\r\n", "Other -> c | d e\r\n"),
];

#[test]
fn lines_and_changed_rules_are_laid_out_as_the_rest_of_the_file_is() {
    for (extension, rest, untidy, tidy) in STYLES {
        let (scratch, name) = (Scratch::new(), format!("a.{extension}"));
        scratch.write(&name, rest);
        scratch.commit();
        scratch.write(&name, format!("{rest}{untidy}"));
        let lines = format!("{}:99", rest.lines().count() + 1);
        for flags in [["--lines", &lines], ["--since", "HEAD"]] {
            assert_eq!(scratch.gramlens(&[&["fmt", &name], &flags[..]].concat()).success(), format!("{rest}{tidy}"));
        }
        assert_eq!(scratch.gramlens(&["fmt", &name, "--lines", "1:1"]).success(), format!("{rest}{untidy}"));
        scratch.gramlens(&["fmt", &name, "--since", "HEAD", "--write"]).success();
        scratch.gramlens(&["fmt", &name, "--since", "HEAD", "--check"]).success();
    }
}

#[test]
fn a_range_that_is_none_is_refused() {
    for lines in ["0:2", "3:2", "a:b", "9:12"] {
        assert_eq!(gramlens_on(TIDY, &["fmt", "-", "--lines", lines]).status, 2, "{lines}");
    }
}
