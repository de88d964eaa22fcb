//! `gramlens fix`, `rewrite` and `compare`, as their users call them.

use serde_json::json;

use crate::support::{Scratch, bison, gramlens, gramlens_on, read};

const EXPR: &str = "tests/cases/examples/expr.bnf";

#[test]
fn fix_prints_a_diff_and_changes_the_file_only_when_asked() {
    let (scratch, text) = (Scratch::new(), read("tests/cases/conflicts/small-language.y"));
    scratch.write("a.y", &text);
    let run = scratch.gramlens(&["fix", "a.y"]);
    assert!(
        run.stderr.ends_with("a.y: 5 fixes found; --write changes the file; no unexpected conflict is left\n"),
        "{run:?}"
    );
    assert!(run.stderr.contains("safe: it is proved that inputs outside the conflicts keep their trees"));
    assert!(run.success().starts_with("--- a.y\n+++ a.y\n@@"));
    assert_eq!(scratch.read("a.y"), text);

    assert_eq!(scratch.gramlens(&["fix", "a.y", "--write"]).success(), "");
    assert_eq!(scratch.read("a.y"), super::mended("a.y", &text));
    assert_eq!(scratch.gramlens(&["fix", "a.y"]).success(), "");
}

#[test]
fn fix_leaves_the_other_family_alone_unless_it_is_asked_for() {
    let run = gramlens(&["fix", EXPR]);
    assert!(run.stdout.is_empty() && run.stderr.contains("--method ll1"), "{run:?}");
    assert!(gramlens(&["fix", EXPR, "--method", "ll1"]).success().contains("+T' → * F T' | ε"));
}

#[test]
fn a_grammar_with_an_error_is_refused() {
    for command in [&["fix"][..], &["rewrite", "useless"]] {
        let run = gramlens_on("%%\ns: s '+' s | missing ;\n", &[command, &["-", "--dialect", "bison"]].concat());
        assert!(run.status == 1 && run.stdout.is_empty() && run.stderr.contains("`missing` has no rule"), "{run:?}");
    }
}

#[test]
fn rewrite_succeeds_with_notes_and_refuses_with_a_reason() {
    let run = gramlens(&["rewrite", "left-recursion", EXPR, "--rule", "T"]);
    assert!(run.stderr.contains("the actions must take care of it"));
    assert_eq!(run.success(), "E → E + T | T\nT → F T'\nT' → * F T' | ε\nF → (E) | id\n");

    let run = gramlens(&["rewrite", "useless", EXPR]);
    assert!(run.stderr.contains("nothing to do"));
    assert_eq!(run.success(), read(EXPR));

    let run = gramlens_on("S -> if c S | if c S else S | x\n", &["rewrite", "left-factor", "-"]);
    assert!(run.status == 0 && run.stderr.contains("factoring cannot make `S'` LL(1)"), "{run:?}");

    let run = gramlens(&["rewrite", "inline", EXPR, "--rule", "T"]);
    assert!(run.status == 1 && run.stdout.is_empty() && run.stderr.contains("`T` uses itself"), "{run:?}");
    assert_eq!(gramlens(&["rewrite", "inline", EXPR, "--rule", "X"]).status, 2);
}

#[test]
fn rewrite_warns_when_the_generator_likes_the_result_less() {
    let precedence = |text: &str| gramlens_on(text, &["rewrite", "precedence", "-", "--dialect", "bison"]);
    let conflicts = |text: &str| bison::figures(text, None).unwrap().shift_reduce;
    // The levels also say where the `e` of `'!' e` ends, which no layer of `e` can.
    let text = "%left '+'\n%left '*'\n%precedence '!'\n%%\ne: e '+' e | e '*' e | t ;\nt: 'n' | '!' e ;\n";
    let run = precedence(text);
    assert_eq!((run.status, conflicts(text), conflicts(&run.stdout)), (0, 0, 1));
    assert!(
        run.stderr.starts_with("warning: the result has 1 conflict under LALR(1), where the file had 0"),
        "{run:?}"
    );
    assert!(!run.stderr.contains("Bison will reject"), "{run:?}");

    let run = precedence(&format!("%expect 0\n{text}"));
    let scratch = Scratch::new();
    scratch.write("a.y", &run.stdout);
    assert_eq!(scratch.run("bison", &["a.y"]).status, 1);
    assert!(run.stderr.lines().last().unwrap().starts_with("warning: Bison will reject the result"), "{run:?}");

    let run = precedence(&format!("%expect 0\n{}", text.replace("'!' e", "'!' t")));
    assert_eq!((conflicts(&run.stdout), &*run.stderr), (0, ""));
}

#[test]
fn write_keeps_encoding_line_ends_and_permissions() {
    let utf16 =
        |text: &str| -> Vec<u8> { format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let scratch = Scratch::new();
    let path = scratch.write("a.bnf", utf16("L → L x | y\r\n"));
    #[cfg(unix)]
    std::fs::set_permissions(&path, std::os::unix::fs::PermissionsExt::from_mode(0o640)).unwrap();
    let permissions = std::fs::metadata(&path).unwrap().permissions();
    scratch.gramlens(&["rewrite", "left-recursion", "a.bnf", "--write"]).success();
    assert_eq!(std::fs::read(&path).unwrap(), utf16("L → y L'\r\nL' → x L' | ε\r\n"));
    assert_eq!(std::fs::metadata(&path).unwrap().permissions(), permissions);
}

pub fn compare(old: &str, new: &str, flags: &[&str]) -> crate::support::Run {
    let scratch = Scratch::new();
    scratch.write("old", old);
    scratch.write("new", new);
    scratch.gramlens(&[&["compare", "old", "new"], flags].concat())
}

#[test]
fn compare_says_how_far_two_languages_agree() {
    let same = compare(&read(EXPR), &read("tests/cases/examples/expr-ll.bnf"), &["--length", "7"]).success();
    assert!(
        same.starts_with("went: old:1: `E` is left-recursive") && same.contains("same sentences of up to 7 tokens.\n")
    );
    let finite = compare("S -> a B\nB -> b | c\n", "%%\ns: 'a' 'b' | 'a' 'c' ;\n", &[]).success();
    assert!(
        finite.starts_with(
            "No cause of conflict came or went.\nBoth derive the same sentences.\nThe parsers are the same"
        )
    );
}

#[test]
fn compare_names_the_entries_that_it_could_not_pair() {
    let (old, new) = ("%start s\n%%\ns: 'a' ;\n", "%start s t\n%%\ns: 'a' ;\nt: 'b' ;\n");
    assert!(compare(old, new, &[]).success().contains("same sentences.\nThat leaves out 1 start symbol: `t`.\n"));
    let json = compare(old, new, &["--format", "json"]).json();
    assert_eq!((&json["same_language"], &json["not_compared"]), (&json!(false), &json!(["t"])));
}

#[test]
fn compare_finds_a_shortest_sentence() {
    let run = compare("S -> a S b | ε\n", "S -> a S b | a b | a a a b\n", &["--format", "json"]);
    assert_eq!(run.status, 1);
    assert_eq!(run.json()["difference"], json!({"only_in": "old", "start": "S", "sentence": [], "shortest": true}));
    let run = compare("S -> a S b | a b\n", "S -> a S b | a b | a a a b\n", &[]);
    assert!(run.stdout.contains("Only new derives: a a a b\n"), "{run:?}");
    let run = compare("S -> a S | b\n", "S -> a S | b | c c c c\n", &["--length", "2"]);
    assert!(
        run.stdout.contains("Only new derives: c c c c\nIt was found by sampling; no sentence of up to 2"),
        "{run:?}"
    );
}

#[test]
fn compare_names_the_causes_that_came_and_went() {
    let old = read("tests/cases/conflicts/dangling-else.y");
    let run =
        compare(&old, &super::mended("a.y", &old).replace("| CALL", "| CALL | stmt '+' stmt"), &["--format", "json"]);
    let (went, came) = (&run.json()["went"], &run.json()["came"]);
    assert_eq!((run.status, went.as_array().unwrap().len(), &went[0]["code"]), (1, 1, &json!("shift-reduce")));
    assert!(
        went[0]["message"].as_str().unwrap().contains("`ELSE`")
            && came[0]["message"].as_str().unwrap().contains("`'+'`")
    );
}
