//! The course grammars, against figures from a naive implementation of the definitions.

use serde_json::Value;

use crate::support::{gramlens, read, repository};

fn report(path: &str, flags: &[&str]) -> Value {
    gramlens(&[&["check", path, "--format", "json"], flags].concat()).json()["files"][0].take()
}

#[test]
fn every_example_has_the_expected_figures() {
    let expected: Value = serde_json::from_str(&read("tests/cases/examples/expected.json")).unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let path = format!("tests/cases/examples/{name}");
        let found = report(&path, &[]);
        let diagnostics = found["diagnostics"].as_array().unwrap();
        assert!(diagnostics.iter().all(|one| one["severity"] != "error"), "{name}: {found}");
        if let Some(is_ll1) = expected["is_ll1"].as_bool() {
            assert_eq!(found["ll1"]["conflicts"] == 0, is_ll1, "{name}");
            continue;
        }
        assert_eq!(found["rules"], expected["productions"].as_array().unwrap().len(), "{name}");
        assert_eq!(found["ll1"]["conflicts"], expected["ll1_conflicts"], "{name}");
        let recursive = diagnostics.iter().filter(|one| one["code"] == "left-recursion");
        let recursive: Value = recursive.map(|one| one["message"].as_str().unwrap().split('`').nth(1)).collect();
        assert_eq!(recursive, expected["left_recursive"], "{name}");
        for (method, figures) in expected["lr"].as_object().unwrap() {
            let mut lr = report(&path, &["--method", method])["lr"].take();
            assert_eq!(lr.as_object_mut().unwrap().remove("method").unwrap(), **method);
            assert_eq!(lr, *figures, "{name} under {method}");
        }
    }
}

#[test]
fn the_shipped_grammars_have_no_errors_but_conflicts() {
    let files = gramlens(&["check", "grammars", "--format", "json"]);
    for file in files.json()["files"].as_array().unwrap() {
        let mut errors = file["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error");
        assert!(errors.all(|error| error["code"] == "shift-reduce"), "{file}");
    }
    assert!(
        files.json()["files"].as_array().unwrap().len()
            > std::fs::read_dir(repository().join("grammars/course")).unwrap().count()
    );
    gramlens(&["check", "--deny", "warnings", "grammars/calculator.y", "grammars/json.ebnf"]).success();
}

#[test]
fn the_classes_are_named() {
    for (name, classes) in [
        ("lr0-one.bnf", "LL(1) · LR(0), SLR(1), LALR(1) and LR(1)"),
        ("common-prefix.bnf", "not LL(1), but LL(2) · SLR(1), LALR(1) and LR(1); not LR(0)"),
        ("lr1-not-lalr.bnf", "not LL(1), but LL(3) · LR(1); not LR(0), SLR(1) or LALR(1)"),
        ("lalr-not-slr.bnf", "not LL(k) for any k up to 3 · LALR(1) and LR(1); not LR(0) or SLR(1)"),
    ] {
        assert_eq!(report(&format!("tests/cases/examples/{name}"), &[])["classes"], classes);
    }
}
