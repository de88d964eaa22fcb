//! What `check` says of a lexer, and of samples that are files.

use super::project;
use crate::support::{Scratch, gramlens};

const GRAMMAR: &str = "%token NAME IF\n%%\ns: IF NAME '!' ;\n";

/// The errors and warnings.
fn findings(scratch: &Scratch, file: &str) -> Vec<(String, String)> {
    let all = scratch.gramlens(&["check", file, "--format", "json"]).json()["files"][0]["diagnostics"].take();
    let grave = all.as_array().unwrap().iter().filter(|it| it["severity"] == "error" || it["severity"] == "warning");
    grave.map(|it| (it["code"].as_str().unwrap().to_owned(), it["message"].as_str().unwrap().to_owned())).collect()
}

#[test]
fn each_mismatch_is_found_and_nothing_else() {
    let (keyword, name, sign) = ("if return IF;\n", "[a-z]+ return NAME;\n", "! return '!';\n");
    type Case<'a> = (&'a [&'a str], &'a [(&'a str, &'a str)]);
    let cases: [Case<'_>; 11] = [
        (&[keyword, name, sign, "<<EOF>> return G_YYEOF;\n"], &[]),
        (&[keyword, name, sign], &[]),
        (&[name, keyword, sign], &[("never-matched", "`[a-z]+`, the rule on line 2")]),
        (&[keyword, "[a-m]+ return NAME;\n[n-z] ;\n[a-z] ;\n", sign], &[("never-matched", "lines 3 and 4")]),
        (&["^[a-z]+ return NAME;\n", keyword, sign], &[]),
        (&["[a-z]+ { count++; REJECT; }\n", keyword, name, sign], &[]),
        (&[name, sign], &[("never-returned", "`IF`")]),
        (&[keyword, name], &[("never-returned", "`'!'`")]),
        (&[keyword, name, ". return *yytext;\n"], &[]),
        (&["[a-z]+ return look_up(yytext, NAME);\n", sign], &[]),
        (&[keyword, name, sign, "[0-9] return NAMES;\n"], &[("undeclared-token", "did you mean `NAME`")]),
    ];
    for (rules, wanted) in cases {
        let found = findings(&project(&[("g.y", GRAMMAR), ("g.l", &format!("%%\n{}", rules.concat()))]), "g.y");
        let fits = found.iter().zip(wanted).all(|(one, wanted)| one.0 == wanted.0 && one.1.contains(wanted.1));
        assert!(fits && found.len() == wanted.len(), "{rules:?}: {found:#?}");
    }
}

#[test]
fn an_antlr_keyword_after_the_identifier_rule_never_matches() {
    let grammar = "grammar G;\ns: IF ID 'do' EOF;\nID: [a-z]+;\nIF: 'if';\nSPARE: 'spare';\n";
    let found = findings(&project(&[("G.g4", grammar)]), "G.g4");
    assert!(
        matches!(&found[..], [(code, text)] if code == "never-matched" && text.contains("rule `IF` can")),
        "{found:#?}"
    );
}

#[test]
fn files_are_samples_and_fail_at_their_own_line() {
    gramlens(&["check", "grammars/script/script.y", "--deny", "warnings"]).success();
    let grammar = format!("// gramlens: accept-files good/**/*.txt\n// gramlens: reject-files *.bad\n{GRAMMAR}");
    let lexer = "%%\nif return IF;\n[a-z]+ return NAME;\n! return '!';\n";
    let samples =
        [("good/a.txt", "if a!\n"), ("good/deep/b.txt", "if\r\n  if!\r\n"), ("c.bad", "if c!"), ("d.bad", "d")];
    let scratch = project(&[&[("g.y", &*grammar), ("g.l", lexer)], &samples[..]].concat());
    let found = findings(&scratch, "g.y");
    assert_eq!(found.len(), 2, "{found:#?}");
    assert!(
        found[0].1.contains("good/deep/b.txt at line 2, column 3") && found[1].1.contains("c.bad must be rejected")
    );
}

#[test]
fn an_older_version_has_its_lexer_and_its_samples_too() {
    let grammar = format!("// gramlens: accept-files *.txt\n{GRAMMAR}");
    let lexer = "%%\nwhen return IF;\n[a-z]+ return NAME;\n! return '!';\n";
    let samples = [("broken.txt", "when"), ("good.txt", "when a!")];
    let scratch = project(&[&[("g.y", &*grammar), ("copy.y", &grammar), ("g.l", lexer)], &samples[..]].concat());
    scratch.commit();
    scratch.write("g.y", grammar.replace("IF NAME '!'", "IF NAME NAME '!'"));
    for old in [&["g.y", "--since", "HEAD"][..], &["copy.y", "g.y"]] {
        let comparison = scratch.gramlens(&[&["compare"], old, &["--inputs", "good.txt", "--format", "json"]].concat());
        assert_eq!(comparison.json()["inputs"][0]["kind"], "refused", "{old:?}");
    }
    let run = scratch.gramlens(&["check", "g.y", "--since", "HEAD"]);
    assert!(run.status == 1 && run.stdout.contains("good.txt") && !run.stdout.contains("broken.txt"), "{run:?}");
}
