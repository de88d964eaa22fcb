//! `--effort`, and that nothing is skipped in silence.

use serde_json::Value;

use crate::support::{check, gramlens, gramlens_on, read};

fn skipped(result: &Value) -> Vec<&str> {
    result["skipped"].as_array().unwrap().iter().map(|one| one["analysis"].as_str().unwrap()).collect()
}

fn count(file: &Value, code: &str) -> usize {
    file["diagnostics"].as_array().unwrap().iter().filter(|one| one["code"] == code).count()
}

/// Its table has over 6,000 states, and precedence makes it reject `N '+' N '+' DOT`.
fn large_grammar_with_a_lost_sentence() -> String {
    let padding = "'p' ".repeat(6_000);
    format!("%token N DOT\n%right '+'\n%%\ns: e | e '+' DOT | {padding};\ne: e '+' e | N ;")
}

#[test]
fn check_finds_the_lost_sentences_of_a_large_grammar() {
    let file = check("bison", &large_grammar_with_a_lost_sentence(), &[]);
    assert_eq!((count(&file, "lost-sentence"), skipped(&file)), (1, vec![]));
}

#[test]
fn a_table_that_was_not_tried_is_not_said_to_have_run_out() {
    let file = check("bison", &large_grammar_with_a_lost_sentence(), &[]);
    let classes = file["classes"].as_str().unwrap();
    assert!(classes.contains("LR(0) and SLR(1) were not tried") && !classes.contains("ran out"), "{classes}");
    let thorough = check("bison", &large_grammar_with_a_lost_sentence(), &["--effort", "thorough"]);
    assert!(!thorough["classes"].as_str().unwrap().contains("not tried"), "{}", thorough["classes"]);
}

#[test]
fn quick_has_the_same_conflicts_and_says_that_it_searched_for_nothing() {
    let grammar = read("grammars/five-mistakes.y");
    let titles = |effort: &str| -> Vec<String> {
        let file = check("bison", &grammar, &["--effort", effort]);
        assert_eq!((skipped(&file), &file["effort"]), (vec![], &effort.into()));
        let messages = file["diagnostics"].as_array().unwrap().iter().map(|one| one["message"].as_str().unwrap());
        assert_eq!(messages.clone().any(|message| message.contains("counterexample")), effort != "quick");
        messages.map(|message| message.lines().next().unwrap().to_owned()).collect()
    };
    assert_eq!([titles("quick"), titles("thorough")], [titles("normal"), titles("normal")]);
    for command in ["check", "explain"] {
        let text = gramlens(&[command, "grammars/five-mistakes.y", "--effort", "quick"]).success();
        assert!(text.contains("nothing was searched for"), "{text}");
    }
}

#[test]
fn causes_that_the_steps_do_not_reach_are_named_in_every_format() {
    // No search ends on a rule for palindromes, so each takes all of its share.
    let alternatives: String = (0..500).map(|n| format!("| K{n} e{n} ")).collect();
    let rules: String =
        (0..500).map(|n| format!("%token K{n} ;\ne{n}: 'a' e{n} 'a' | 'b' e{n} 'b' | 'a' ;\n")).collect();
    let grammar = format!("%%\ns: 'q' {alternatives};\n{rules}");
    assert!(skipped(&check("bison", &grammar, &[])).contains(&"counterexamples"));
    for (format, wanted) in
        [("text", "skipped[counterexamples]: "), ("github", "title=skipped::"), ("sarif", "ran out of steps")]
    {
        assert!(
            gramlens_on(&grammar, &["check", "-", "--dialect", "bison", "--format", format]).success().contains(wanted)
        );
    }
}

#[test]
fn what_an_error_holds_back_is_named() {
    let grammar = "// gramlens: accept n\n%expect 3\n%left '*'\n%%\ne: e '+' e | 'n' | ( ;";
    assert_eq!(skipped(&check("bison", grammar, &[])), ["expect", "never-reduced", "useless-precedence", "samples"]);
    assert_eq!(skipped(&check("bison", "%%\ns: gone ;", &[])), [""; 0]);
}

#[test]
fn a_sample_that_may_match_prose_is_named() {
    let file = check("abnf", "; gramlens: accept ab\nword = \"a\" <any letter>\n", &[]);
    assert_eq!((count(&file, "sample-failed"), skipped(&file)), (0, vec!["samples"]));
}

#[test]
fn fix_ends_with_its_allowance_and_says_what_it_left_unsearched() {
    let cycle: String = (0..300).map(|n| format!("A{n} -> A{} x{n} | y{n}\n", (n + 1) % 300)).collect();
    let run = gramlens_on(cycle, &["fix", "-", "--dialect", "bnf", "--method", "ll1", "--effort", "quick"]);
    assert!(run.stderr.contains("skipped[fixes]: "), "{run:?}");
    let complete = gramlens(&["fix", "grammars/course/ambiguous.bnf"]);
    assert!(!complete.stderr.contains("skipped"), "{complete:?}");
}
