//! What a person reads, and what stays the same from one effort to the next.

use gramlens_analysis::Effort;
use gramlens_analysis::{Budget, Cancel, Stop};
use gramlens_grammar::{Family, Method};
use gramlens_ide::{Diagnostic, Document, explain};
use serde_json::{Value, json};

use super::{explain, list, lr_conflicts, text};
use crate::support::{check, gramlens, gramlens_on, read};

fn case(name: &str) -> String {
    read(&format!("tests/cases/conflicts/{name}.y"))
}

fn message(dialect: &str, grammar: &str) -> String {
    text(&lr_conflicts(&check(dialect, grammar, &[]))[0]["message"]).to_owned()
}

#[track_caller]
fn assert_says(message: &str, wanted: &str) {
    assert!(message.contains(wanted), "{message}");
}

#[test]
fn a_harmful_conflict_names_a_sentence_that_is_rejected() {
    assert_says(
        &message("bison", &case("optional-prefix")),
        "rejects `TYPE NAME ';'`, although the grammar derives that",
    );
    let generalized = message("bison", &format!("%glr-parser\n{}", case("optional-prefix")));
    assert!(
        generalized.contains("tries both") && !generalized.contains("rejects") && !generalized.contains("does this")
    );
}

#[test]
fn it_says_why_a_declared_precedence_did_not_apply() {
    assert_says(
        &message("bison", &case("precedence-not-applied")),
        "the precedence of its last token `':'`, which has none",
    );
    assert_says(&message("bison", &case("operator-inside-operator")), "it is between two reductions");
    assert_says(&message("bison", &case("operator-behind-rule")), "has no token to take its precedence from");
    assert_says(
        &message("bison", "%precedence '+'\n%%\ne: e '+' e | 'n';"),
        "`'+'` has a precedence but no associativity",
    );
}

#[test]
fn a_file_with_no_generator_is_told_the_method_and_of_lowering() {
    assert_says(
        &message("bnf", "E -> E + E | id"),
        "the grammar does not say how `+` groups (LALR(1): 1 shift/reduce conflict)",
    );
    let lowered = r#"s = { "a" } "x" | { "a" | "b" } "y" ;"#;
    assert_says(&message("ebnf", lowered), "was turned into a nonterminal");
}

#[test]
fn help_never_asks_to_edit_the_standard_library() {
    let help = |rules: &str| {
        let grammar = format!("%token IF ELSE COMMA X EOF\n%start <unit> main\n%%\n{rules}");
        // No checked fix takes the place of the advice at this effort.
        let checked = check("menhir", &grammar, &["--effort", "quick"]);
        text(&lr_conflicts(&checked)[0]["message"]).rsplit_once("help: ").unwrap().1.to_owned()
    };
    assert_eq!(
        help("main: separated_list(COMMA, X) COMMA? EOF {}"),
        "replace the standard library's `separated_nonempty_list(COMMA, X)` with a left-recursive rule of your own"
    );
    assert_says(
        &help("main: s EOF {}\ns: IF s option(preceded(ELSE, s)) {} | X {}"),
        "replace the standard library's `option(preceded(ELSE, s))` with a rule of your own, then give",
    );
    assert_says(
        &message("menhir", "%token X EOF\n%start <unit> main\n%%\nmain: X+ X EOF {}"),
        "replace the standard library's",
    );
    assert_eq!(help("main: xs(X) COMMA? EOF {}\nxs(x): x {} | x COMMA xs(x) {}"), "make `xs(X)` left-recursive");
}

#[test]
fn a_drawing_that_is_cut_short_says_so() {
    for empties in 56..=60 {
        let middle = "E ".repeat(empties);
        let grammar = format!("S -> A {middle}last | B {middle}last\nA -> a\nB -> a\nE -> ε");
        let output = gramlens_on(grammar, &["explain", "-", "--dialect", "bnf", "--method", "lalr"]).success();
        assert!(output.contains("└─ last") != output.contains("\n  …"), "{output}");
    }
}

#[test]
fn undecided_says_how_far_it_looked_and_where_two_inputs_part() {
    let message = message("bnf", "S -> A X y | a X z\nA -> a\nX -> X x | x");
    assert_says(&message, "a • x x x x …");
    assert_says(
        &message,
        "10 tokens of lookahead are not always enough; the fifth token after the dot is `z` in one input",
    );
}

#[test]
fn a_forgotten_line_of_operators_is_one_cause_in_every_rule_that_uses_them() {
    let grammar = "%token N OP\n%left OP\n%left '*'\n%%\ns: a | '!' b ;\n\
                   a: a '+' a | a '-' a | a '*' a | a any a %prec OP | N ;\nb: b '+' b | b '*' b | N ;\nany: OP ;";
    let checked = check("bison", grammar, &[]);
    let titles: Vec<&str> =
        lr_conflicts(&checked).iter().filter_map(|one| text(&one["message"]).split(" (").next()).collect();
    assert_eq!(titles, ["`'+'` and `'-'` have no precedence"]);
}

fn lost(grammar: &str) -> Vec<String> {
    let checked = check("bison", grammar, &[]);
    let lost = list(&checked["diagnostics"]).iter().filter(|one| one["code"] == "lost-sentence");
    lost.inspect(|one| assert_eq!(one["severity"], "information")).map(|one| text(&one["message"]).to_owned()).collect()
}

#[test]
fn precedence_that_rejects_a_sentence_is_reported() {
    let wrong_else = "%token IF X\n%left ELSE\n%%\ns: IF s %prec ELSE | IF s ELSE s | X ;";
    let taken_token = "%token N DOT\n%right '+'\n%%\ns: e | e '+' DOT ;\ne: e '+' e | N ;";
    let cases = [
        (&*case("lost-sentence"), "NAME ',' NAME ',' END"),
        (wrong_else, "IF X ELSE X"),
        (taken_token, "N '+' N '+' DOT"),
    ];
    for (grammar, sentence) in cases {
        let [message] = &lost(grammar)[..] else { panic!("{grammar}") };
        assert_says(message, &format!("reject `{sentence}`"));
    }
}

#[test]
fn precedence_that_only_groups_and_nonassoc_are_not_reported() {
    let operators =
        "%nonassoc '<'\n%left '+'\n%right '^' NEG\n%%\ne: e '<' e | e '+' e | e '^' e | '+' e %prec NEG | 'n';";
    let wrapped = "%nonassoc '<'\n%%\ne: less | 'n' ;\nless: e '<' e ;";
    let nearest_if = "%token IF X\n%right ELSE\n%%\ns: IF s %prec ELSE | IF s ELSE s | X ;";
    for grammar in [operators, wrapped, nearest_if] {
        assert_eq!(lost(grammar), [""; 0], "{grammar}");
    }
}

fn at(document: &Document, effort: Effort, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    let table = document.view(Family::Lr).facts.lr_table(Method::Lalr, &Budget::unlimited())?;
    Ok(explain::explanations(document, table, effort.for_check(), budget)?
        .into_iter()
        .map(|one| one.diagnostic)
        .collect())
}

#[test]
fn a_search_only_adds_lines_and_a_cancelled_one_leaves_nothing_behind() {
    let cancel = Cancel::default();
    cancel.cancel();
    for name in ["small-language", "merged-states", "late-decision"] {
        let document = Document::of_text("case.y", &case(name));
        let first = at(&document, Effort::Quick, &Budget::unlimited()).unwrap();
        assert_eq!(at(&document, Effort::Normal, &Budget::cancelled_by(cancel.clone())), Err(Stop::Cancelled));
        let later = at(&document, Effort::Normal, &Budget::unlimited()).unwrap();
        let outline = |one: &Diagnostic| (one.code, one.span, one.title().to_owned(), one.related.clone());
        assert!(first.iter().map(outline).eq(later.iter().map(outline)), "{name}");
        assert!(
            first.iter().all(|one| !one.message.contains('•')) && later.iter().all(|one| one.message.contains('•'))
        );
    }
}

#[test]
fn the_json_has_whole_sentences_and_their_trees() {
    let group = explain("bnf", "E -> E + E | n", &[])["groups"][0].take();
    let node = |children: &[Value]| json!({"symbol": "E", "children": children});
    let (n, plus) = (node(&[json!({"symbol": "n"})]), json!({"symbol": "+"}));
    let sum = |left: &Value, right: &Value| node(&[left.clone(), plus.clone(), right.clone()]);
    assert_eq!(group["sentence"], json!(["n", "+", "n", "+", "n"]));
    assert_eq!(group["derivations"], json!([sum(&n, &sum(&n, &n)), sum(&sum(&n, &n), &n)]));
    assert_eq!(group["conflicts"], json!([{"state": 4, "token": "+", "actions": ["shift", "r1"]}]));
    assert_eq!([&group["line"], &group["column"], &group["point"]], [1, 8, 3]);
}

#[test]
fn the_text_has_ll1_conflicts_too_and_is_the_same_every_time() {
    let run = || gramlens(&["explain", "tests/cases/examples/dangling-else.bnf"]).success();
    let output = run();
    assert_eq!(output, run());
    for wanted in ["warning[shift-reduce]", "kind: dangling-else", "└─ ", ": LL(1): 1 conflict"] {
        assert_says(&output, wanted);
    }
}

#[test]
fn several_entries_and_a_written_augmentation_get_examples() {
    let entries = explain("bison", "%start a b\n%%\na: 'x' ;\nb: b '+' b | 'n' ;", &[]);
    assert_eq!(entries["groups"][0]["sentence"], json!(["'n'", "'+'", "'n'", "'+'", "'n'"]));
    let augmented = explain("bnf", "S -> A B $\nA -> x | ε\nB -> x | ε", &[]);
    assert_eq!(augmented["groups"][0]["verdict"], "ambiguous");
}

#[test]
fn an_astronomical_sentence_and_a_long_chain_are_answered_briefly() {
    let doubling: String = (0..60).map(|level| format!("d{level}: d{0} d{0} ;\n", level + 1)).collect();
    let chain: String = (0..5000).map(|level| format!("d{level}: d{} ;\n", level + 1)).collect();
    for (rules, last) in [(doubling, 60), (chain, 5000)] {
        let grammar = format!("%%\ne: e '+' e | d0 ;\n{rules}d{last}: 'x' ;");
        let output = gramlens_on(grammar, &["explain", "-", "--dialect", "bison"]).success();
        assert!(output.len() < 2000 && output.contains("e '+' e • '+' e"), "{output}");
    }
}

#[test]
fn an_error_in_the_grammar_fails_and_the_rest_is_still_explained() {
    let run = gramlens_on("%%\ne: e '+' e | 'n' | missing ;", &["explain", "-", "--dialect", "bison"]);
    assert_eq!(run.status, 1);
    assert_says(&run.stderr, "missing");
    assert_says(&run.stdout, "`'+'` has no precedence");
}
