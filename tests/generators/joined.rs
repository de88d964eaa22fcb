//! One Menhir grammar in several files.

use serde_json::{Value, json};

use super::oracle::number_before;
use crate::support::Scratch;

const TOKENS: &str = "%token <int> INT\n%token PLUS MINUS EOF\n%%\n";
const MAIN: &str = "%start <int> main\n%%\nmain: item EOF { 0 }\nitem: MINUS sum { 0 }\n";
/// Its `item` is not that of the other file.
const SUMS: &str = "%%\n%public sum: item { 0 } | sum PLUS sum { 0 }\nitem: INT { 0 }\n";
const FILES: [&str; 3] = ["tokens.mly", "main.mly", "sums.mly"];

fn project() -> Scratch {
    let scratch = Scratch::new();
    FILES.iter().zip([TOKENS, MAIN, SUMS]).for_each(|(name, text)| _ = scratch.write(name, text));
    scratch
}

fn together<'a>(command: &'a str, flags: &[&'a str]) -> Vec<&'a str> {
    [&[command, "--together"], &FILES[..], flags].concat()
}

/// What Menhir says of the files.
fn menhir(scratch: &Scratch) -> String {
    let run = scratch.run("menhir", &[&["--table", "--base", "parser", "-la", "1"], &FILES[..]].concat());
    run.stderr
}

/// `path:line code` for each error and warning.
fn findings(report: &Value) -> Vec<String> {
    let of_file = |file: &Value| {
        let all = file["diagnostics"].as_array().unwrap().iter();
        let grave = all.filter(|it| it["severity"] == "error" || it["severity"] == "warning");
        Vec::from_iter(grave.map(|it| format!("{}:{} {}", file["path"], it["line"], it["code"]).replace('"', "")))
    };
    report["files"].as_array().unwrap().iter().flat_map(of_file).collect()
}

#[test]
fn a_flag_a_directive_and_dune_join_the_same_grammar() {
    let scratch = project();
    let states = number_before(menhir(&scratch).split_once("LR(1) automaton").unwrap().1, " states");
    let figures = json!({"method": "pager", "states": states, "shift_reduce": 1, "reduce_reduce": 0});
    let report = scratch.gramlens(&together("check", &["--format", "json"])).json();
    assert_eq!((findings(&report), &report["files"][1]["lr"]), (vec!["sums.mly:2 shift-reduce".to_owned()], &figures));

    let alone = || scratch.gramlens(&["check", "main.mly", "--format", "json"]);
    assert_eq!(alone().status, 1);
    scratch.write("dune", "; The parser.\n(menhir (modules tokens main sums)\n (merge_into parser))\n");
    assert_eq!((alone().status, &alone().json()["files"][0]["lr"]), (0, &figures));
    assert_eq!(findings(&scratch.gramlens(&["check", ".", "--format", "json"]).json()).len(), 1);
    scratch.write("dune", "");
    scratch.write("main.mly", format!("/* gramlens: with tokens.mly sums.mly */\n{MAIN}"));
    assert_eq!((alone().status, &alone().json()["files"][0]["lr"]), (0, &figures));
}

#[test]
fn the_figures_stand_once() {
    let text = project().gramlens(&together("check", &[])).success();
    assert_eq!((text.matches("classes:").count(), text.matches(" states").count()), (1, 1), "{text}");
    let text = project().gramlens(&together("explain", &[])).success();
    assert!(text.contains("in sums.mly: Pager LR(1): 1 conflict"), "{text}");
}

#[test]
fn a_fix_edits_the_file_that_needs_it() {
    let scratch = project();
    assert!(menhir(&scratch).contains("arbitrarily resolved"));
    scratch.gramlens(&together("fix", &["--write"])).success();
    let log = menhir(&scratch);
    assert!(
        log.contains("conflict was silently solved") && !log.contains("Warning") && !log.contains("Error"),
        "{log}"
    );
    assert_eq!(scratch.read("main.mly"), MAIN);
}

#[test]
fn a_new_conflict_is_blamed_once_in_the_file_that_was_edited() {
    let scratch = project();
    scratch.write("dune", "(menhir (modules tokens main sums) (merge_into parser))");
    scratch.write("sums.mly", SUMS.replace("sum PLUS sum", "sum PLUS item"));
    scratch.commit();
    scratch.write("sums.mly", SUMS);
    let report = scratch.gramlens(&["check", ".", "--since", "HEAD", "--format", "json"]).json();
    assert_eq!(findings(&report).join(" ").replace("./", ""), "sums.mly:2 shift-reduce");
}

#[test]
fn dune_names_the_generator_and_its_method() {
    let scratch = Scratch::new();
    scratch.write("a.mly", "%token A\n%start s\n%type <unit> s\n%%\ns: A { () };\n");
    let read_with = |dune: &str| {
        scratch.write("dune", dune);
        let file = scratch.gramlens(&["check", "a.mly", "--format", "json"]).json()["files"][0].take();
        json!([file["dialect"], file["lr"]["method"]])
    };
    assert_eq!(read_with("(menhir (modules other) (flags --lalr))"), json!(["menhir", "pager"]));
    assert_eq!(read_with("(menhir (modules a) (flags --table --canonical))"), json!(["menhir", "lr1"]));
    assert_eq!(read_with("(ocamlyacc a)"), json!(["ocamlyacc", "lalr"]));
}

#[test]
fn what_cannot_be_joined_is_named() {
    let scratch = project();
    scratch.write("a.y", "%%\ns: ;\n");
    for (other, cause) in [("a.y", "a.y is none"), ("lost.mly", "lost.mly")] {
        let run = scratch.gramlens(&["check", "--together", "main.mly", other]);
        assert!(run.status == 2 && run.stderr.contains(cause), "{}", run.stderr);
    }
    scratch.write("main.mly", format!("/* gramlens: with lost.mly */\n{MAIN}"));
    assert_eq!(
        findings(&scratch.gramlens(&["check", "main.mly", "--format", "json"]).json()),
        ["main.mly:1 missing-import"]
    );
}
