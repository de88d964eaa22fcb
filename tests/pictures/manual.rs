//! The pictures in the manual are what the binary draws.

use crate::support::{gramlens, read, repository};

/// Each file of docs/pictures, with the arguments that draw it.
const PICTURES: [(&str, &[&str]); 2] = [
    ("automaton.svg", &["diagram", "grammars/course/expr.bnf", "--method", "slr"]),
    ("conflict.svg", &["diagram", "grammars/course/dangling-else.bnf", "--view", "conflict"]),
];

#[test]
fn every_picture_is_current() {
    for entry in std::fs::read_dir(repository().join("docs/pictures")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let (_, args) =
            PICTURES.iter().find(|(known, _)| *known == name).unwrap_or_else(|| panic!("what draws {name}?"));
        let path = format!("docs/pictures/{name}");
        let is_current = gramlens(args).success() == read(&path);
        assert!(is_current, "draw it again, and look at it: gramlens {} -o {path}", args.join(" "));
    }
}
