//! The public names of `check`: changing one breaks people's scripts.

use gramlens_grammar::Code;
use serde_json::Value;

use crate::support::{Scratch, check, gramlens, gramlens_on};

const AMBIGUOUS: &str = "// é𝄞\n%%\n/* é𝄞 */ e: e '+' e | 'n' ;\n";

fn keys(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect()
}

#[track_caller]
fn assert_keys(object: &Value, wanted: &str) {
    wanted.split(' ').for_each(|key| assert!(keys(object).contains(&key), "no {key} in {object}"));
}

#[test]
fn json_fields_are_pinned() {
    assert_eq!(gramlens_on(AMBIGUOUS, &["check", "-", "--format", "json"]).json()["version"], 1);
    let file = check("bison", AMBIGUOUS, &[]);
    assert_keys(&file, "path dialect rules definitions ll1 lr classes diagnostics");
    assert_keys(&file["lr"], "method states shift_reduce reduce_reduce");
    assert_keys(&file["diagnostics"][0], "code severity line column end_line end_column message related");
    assert_eq!(
        (&file["dialect"], &file["ll1"], &file["lr"]["method"]),
        (&"bison".into(), &Value::Null, &"lalr".into())
    );
    let undefined = check("bison", "%%\n/* é𝄞 */ e: x ;\n", &["--method", "ll1"]);
    assert_eq!((&undefined["lr"], &undefined["ll1"]["conflicts"]), (&Value::Null, &0.into()));
    assert_eq!(
        (&undefined["diagnostics"][0]["column"], &undefined["diagnostics"][0]["end_column"]),
        (&13.into(), &14.into())
    );
}

#[test]
fn codes_are_pinned() {
    let released = "syntax-error undefined-symbol unreachable nonproductive cycle duplicate-alternative unused-token \
        left-recursion pairwise-disjointness first-follow shift-reduce reduce-reduce expect-mismatch useless-precedence \
        never-reduced lost-sentence sample-failed limit-exceeded notation skipped-text character-classes entry-rules \
        likely-slip bad-directive bad-declaration bad-reference value-type missing-import";
    released.split(' ').for_each(|name| assert!(Code::from_name(name).is_some(), "{name}"));
}

#[test]
fn commands_and_flags_are_pinned() {
    for (command, flags) in [
        ("lsp", "--stdio"),
        ("check", "--method --format --deny --dialect --start --output"),
        ("sets", "--why --format --dialect --start --output"),
        ("table", "--method --first-state --format --dialect --start --output"),
        ("diagram", "--view --method --state --depth --rule --format --dialect --start --output"),
        ("explain", "--method --format --dialect --start --output"),
        ("parse", "--input --input-file --method --format --dialect --start --output"),
        ("fix", "--write --dialect --start --output"),
        ("compare", "--format --dialect --start --output"),
        ("rewrite", "--rule --write --dialect --start --output"),
        ("generate parser", "--language --dialect --start --output"),
        ("generate sentences", "--count --seed --dialect --start --output"),
        ("report", "--dialect --start --output"),
        ("fmt", "--check --write --dialect"),
    ] {
        let help = gramlens(&command.split(' ').chain(["--help"]).collect::<Vec<_>>()).success();
        flags.split(' ').for_each(|flag| assert!(help.split_whitespace().any(|word| word == flag), "{command} {flag}"));
    }
}

#[test]
fn exit_statuses() {
    assert_eq!(gramlens_on(AMBIGUOUS, &["check", "-"]).status, 0);
    assert_eq!(gramlens_on(AMBIGUOUS, &["check", "-", "--deny", "warnings"]).status, 1);
    assert_eq!(gramlens_on("%%\ns: gone ;", &["check", "-"]).status, 1);
    assert_eq!(gramlens_on(AMBIGUOUS, &["check", "-", "--method", "glr"]).status, 2);
    assert_eq!(gramlens_on(AMBIGUOUS, &["check", "-", "--start", "gone"]).status, 2);
}

#[test]
fn text_has_carets_and_no_raw_control_characters() {
    let text = gramlens_on("%%\ns: gone /* \x1b[2J\x07 */ ;\n", &["check", "-"]).stdout;
    assert!(text.contains(" --> <stdin>:2:4\n") && text.contains("|    ^^^^\n"), "{text}");
    let named = gramlens_on(
        "s = 'a\x1b]0;x\x07' | 'a\x1b]0;x\x07', 'b' ;\n",
        &["check", "-", "--dialect", "ebnf", "--format", "github"],
    )
    .stdout;
    assert!(named.contains("\\u{1b}") && !(text + &named).contains(['\x1b', '\x07']), "{named}");
}

#[test]
fn a_grammar_cannot_turn_the_direction_of_the_text() {
    let sets = gramlens_on("s = 'a\u{202e}b' ;\n", &["sets", "-", "--dialect", "ebnf"]).success();
    assert!(sets.contains("a\\u{202e}b") && !sets.contains('\u{202e}'), "{sets}");
}

#[test]
fn github_commands_stay_on_one_line() {
    let scratch = Scratch::new();
    scratch.write("a,b.y", "%%\ne: e '%' e | 'n' ;\n");
    let text = scratch.gramlens(&["check", "a,b.y", "--format", "github"]).success();
    assert!(
        text.starts_with("::warning file=a%2Cb.y,line=2,") && text.contains("%25") && text.lines().count() == 1,
        "{text}"
    );
}

#[test]
fn sarif_is_valid_by_its_schema() {
    let scratch = Scratch::new();
    scratch.write("my parser.y", AMBIGUOUS);
    scratch.gramlens(&["check", "my parser.y", "-o", "found.sarif"]).success();
    let log: Value = serde_json::from_str(&scratch.read("found.sarif")).unwrap();
    let place = &log["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "my%20parser.y");
    let validator = crate::support::repository().join("tests/check/validate-sarif.mjs");
    scratch.run("node", &[validator.to_str().unwrap(), "found.sarif"]).success();
    scratch.write("found.sarif", scratch.read("found.sarif").replace("\"warning\"", "\"hint\""));
    assert_eq!(scratch.run("node", &[validator.to_str().unwrap(), "found.sarif"]).status, 1);
}

#[test]
fn completions_and_the_man_page_are_made() {
    let scratch = Scratch::new();
    scratch.write("gramlens.bash", gramlens(&["completions", "bash"]).success());
    let complete = "source gramlens.bash; COMP_WORDS=(gramlens expl); COMP_CWORD=1; _gramlens gramlens expl gramlens; echo $COMPREPLY";
    assert_eq!(scratch.run("bash", &["-c", complete]).success(), "explain\n");
    assert!(gramlens(&["man"]).success().contains(".SH \"GRAMLENS CHECK\""));
}
