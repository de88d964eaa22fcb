//! Files of generators whose own checks are not repeated, and grammars that have no generator.

use serde_json::json;

use crate::support::Scratch;

const HAPPY: &str = "{\nmodule Sum where\n}\n%name sum\n%tokentype { Token }\n%token\n  int { Int $$ }\n  '+' { Plus }\n\
    %%\nSum :: { Int }\n  : Sum '+' Sum { $1 + $3 }\n  | int { $1 }\n";
const RACC: &str =
    "class Sum\nrule\n  sum: sum '+' sum { result = val[0] + val[2] }\n     | INT\nend\n---- inner\ndef x; end\n";
const JISON: &str = "%lex\n%%\n[0-9]+ return 'INT';\n\"+\" return '+';\n/lex\n%%\n\
    sum: sum '+' sum -> $1 + $3\n   | INT { $$ = Number(yytext); }\n   ;\n";

#[test]
fn happy_racc_and_jison_are_named_and_their_rules_analysed() {
    for (tool, text) in [("Happy", HAPPY), ("Racc", RACC), ("Jison", JISON)] {
        let scratch = Scratch::new();
        let found = |text: &str| {
            scratch.write("a.y", text);
            let run = scratch.gramlens(&["check", "a.y", "--format", "json"]);
            let file = run.json()["files"][0].take();
            let diagnostics = file["diagnostics"].as_array().unwrap();
            assert!(run.status == 0 && diagnostics[0]["message"].as_str().unwrap().contains(tool), "{file}");
            json!([file["rules"], Vec::from_iter(diagnostics.iter().map(|it| &it["code"]))])
        };
        assert_eq!(found(text), json!([2, ["other-generator", "shift-reduce"]]));
        let refusal = scratch.gramlens(&["fmt", "a.y", "--write"]);
        assert!(refusal.status != 0 && scratch.read("a.y") == text, "{}", refusal.stderr);
        assert_eq!(
            found(&text.replace("   | ", " ) | ").replace("  | int", " ) int")),
            json!([0, ["other-generator"]])
        );
    }
}

#[test]
fn every_command_sees_the_conflicts_of_a_grammar_over_characters() {
    let scratch = Scratch::new();
    scratch.write("a.abnf", "numbers = 1*number\nnumber = 1*DIGIT\n");
    for command in ["check", "explain", "fix"] {
        let run = scratch.gramlens(&[command, "a.abnf"]);
        let said = run.stdout + &run.stderr;
        assert!(said.contains("its conflicts are only hints") && !said.contains("warning["), "{said}");
        assert!(run.status == 0 && !said.contains("no conflict") && !said.contains("nothing to fix"), "{said}");
    }
    let list = scratch.gramlens(&["fix", "a.abnf", "--format", "json"]).json();
    assert_eq!(list["causes"][0]["code"], "shift-reduce");
}
