//! The `accept` and `reject` directives.

use super::{EXPR, list};
use crate::support::check;

/// Each failed sample as `line:column first line of the message`.
fn failures(dialect: &str, text: &str) -> Vec<String> {
    let checked = check(dialect, text, &[]);
    let failed = list(&checked["diagnostics"]).iter().filter(|one| one["code"] == "sample-failed");
    let title = |one: &serde_json::Value| one["message"].as_str().unwrap().lines().next().unwrap().to_owned();
    failed.map(|one| format!("{}:{} {}", one["line"], one["column"], title(one))).collect()
}

fn with_samples(comment: &str, samples: &[&str], grammar: &str) -> String {
    samples.iter().map(|sample| format!("{comment} gramlens: {sample}\n")).collect::<String>() + grammar
}

#[test]
fn the_grammar_judges_where_there_is_no_generator() {
    let samples = ["accept a + b*c", "reject id +", "reject 47", "accept id + * id", "reject (x)", "accept"];
    assert_eq!(
        failures("bnf", &with_samples("#", &samples, EXPR)),
        [
            "4:25 the grammar rejects this sample: expected `(` or `id`, but found `*`",
            "5:20 this sample must be rejected, but the grammar accepts it",
            "6:3 the grammar rejects this sample: expected `(` or `id`, but found the end of the input",
        ]
    );
    let palindromes = "S -> a S a | b S b | ε\n";
    assert_eq!(failures("bnf", &with_samples("#", &["accept abba", "reject abab"], palindromes)), [""; 0]);
}

#[test]
fn the_generators_parser_judges_with_its_precedence() {
    let grammar = "%token NUM\n%nonassoc '<'\n%%\ne: e '<' e | NUM;\n";
    assert_eq!(
        failures("bison", &with_samples("//", &["accept 1 < 2", "reject 1 < 2 < 3", "accept 1<2<3"], grammar)),
        ["3:24 Bison's parser rejects this sample: expected the end of the input, but found `<`"]
    );
}

#[test]
fn a_generalized_parser_tries_both_sides_of_a_conflict() {
    let grammar = |option| format!("{option}\n%%\ns: a 'x' 'y' | b 'x' 'z';\na: 'w';\nb: 'w';\n");
    let count = |option| failures("bison", &with_samples("//", &["accept w x z"], &grammar(option))).len();
    assert_eq!((count("%glr-parser"), count("")), (0, 1));
}

#[test]
fn samples_are_text_where_the_tokens_are_characters() {
    let samples = ["accept v1.20", "reject v 1.2", "reject v1.", "accept v1.x"];
    let found = failures("abnf", &with_samples(";", &samples, "version = \"v\" 1*DIGIT \".\" 1*DIGIT\n"));
    assert_eq!(found, ["4:23 the grammar rejects this sample: expected `%x30-39`, but found `x`"]);
}

#[test]
fn nothing_is_claimed_that_cannot_be_known() {
    let prose = with_samples(";", &["accept a?"], "rule = \"a\" <any sign>\n");
    let half_typed = with_samples("//", &["accept A B"], "%token A B\n%%\ns: A ' B;\n");
    assert_eq!([failures("abnf", &prose).len(), failures("bison", &half_typed).len()], [0, 0]);
}
