//! The formats and exit statuses of `check`.

use serde_json::Value;

use crate::support::{Scratch, check, gramlens, gramlens_on};

const AMBIGUOUS: &str = "// é𝄞\n%%\n/* é𝄞 */ e: e '+' e | 'n' ;\n";

#[test]
fn json_counts_characters_and_has_null_for_a_family_not_asked_for() {
    assert_eq!(gramlens_on(AMBIGUOUS, &["check", "-", "--format", "json"]).json()["version"], 1);
    let file = check("bison", AMBIGUOUS, &[]);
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

fn sarif_of(text: &str) -> Value {
    let scratch = Scratch::new();
    scratch.write("a.y", text);
    serde_json::from_str::<Value>(&scratch.gramlens(&["check", "a.y", "--format", "sarif"]).success()).unwrap()["runs"]
        [0]
    .take()
}

#[test]
fn sarif_describes_each_rule_and_doubles_braces() {
    let run = sarif_of("%%\ne: e '{' e | '}' ;\n");
    let (rules, result) = (run["tool"]["driver"]["rules"].as_array().unwrap(), &run["results"][0]);
    assert!(rules.iter().all(|it| it["fullDescription"]["text"].is_string() && it["help"]["text"].is_string()));
    assert_eq!(rules[result["ruleIndex"].as_u64().unwrap() as usize]["id"], result["ruleId"]);
    let message = result["message"]["text"].as_str().unwrap();
    assert!(
        message.contains("`'{{'`") && !message.replace("{{", "").replace("}}", "").contains(['{', '}']),
        "{message}"
    );
}

#[test]
fn a_sarif_fingerprint_outlasts_edits_around_its_finding() {
    let fingerprints = |text: &str| -> Vec<String> {
        let results = sarif_of(text)["results"].take();
        let of = |it: &Value| it["partialFingerprints"]["gramlensFinding/v1"].as_str().unwrap().to_owned();
        results.as_array().unwrap().iter().map(of).collect()
    };
    let before = fingerprints("%token A B\n%%\ne: e '+' e | 'n' ;\n");
    let after = fingerprints("// more\n%token NEW\n%token A   B\n%%\n\ne : 'm'\n  | e  '+'\te { }\n  | 'n' ;\n");
    assert_eq!((before.len(), &after[1..]), (3, &before[..]));
    assert!(after[0] != after[1] && after[1] != after[2]);
    // A scanning service keeps them, so they must not change with a release. This is FNV-1a, worked out apart.
    assert_eq!(before[0], "37e9609f8510f906:1");
}

#[test]
fn completions_and_the_man_page_are_made() {
    let scratch = Scratch::new();
    scratch.write("gramlens.bash", gramlens(&["completions", "bash"]).success());
    let complete = "source gramlens.bash; COMP_WORDS=(gramlens expl); COMP_CWORD=1; _gramlens gramlens expl gramlens; echo $COMPREPLY";
    assert_eq!(scratch.run("bash", &["-c", complete]).success(), "explain\n");
    assert!(gramlens(&["man"]).success().contains(".SH \"GRAMLENS CHECK\""));
}
