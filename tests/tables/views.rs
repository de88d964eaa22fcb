//! What `sets` and `table` show beyond the course answers.

use serde_json::json;

use super::{DANGLING_ELSE, EXPR, EXPR_LL, each, joined, json, list, on};

#[test]
fn the_ll1_table_is_the_textbooks() {
    let table = json("bnf", EXPR_LL, &["table", "--method", "ll1"]);
    let cell = |one: &serde_json::Value| {
        format!("{} {} {}", one["nonterminal"].as_str().unwrap(), one["token"].as_str().unwrap(), one["productions"][0])
    };
    assert_eq!(
        list(&table["cells"]).iter().map(cell).collect::<Vec<_>>().join(", "),
        "E ( 1, E id 1, E' + 2, E' ) 3, E' $ 3, T ( 4, T id 4, T' + 6, T' * 5, T' ) 6, T' $ 6, F ( 7, F id 8"
    );
    assert_eq!(table["productions"][0], json!({ "lhs": "E''", "rhs": ["E"] }));
}

#[test]
fn states_can_count_from_one() {
    let table = json("bnf", EXPR, &["table", "--method", "slr", "--first-state", "1"]);
    assert_eq!(table["states"][0]["actions"], json!({ "(": ["s5"], "id": ["s6"] }));
    assert_eq!(table["states"][0]["gotos"], json!({ "E": 2, "T": 3, "F": 4 }));
    let only = json("bnf", EXPR, &["table", "--first-state", "1", "--state", "12"]);
    assert_eq!(each(&only["states"], "items"), json!([["F → ( E ) •"]]));
    let run = on("bnf", EXPR, &["table", "--first-state", "1", "--state", "0"]);
    assert!(run.status == 2 && run.stderr.contains("states are 1 to 12"), "{run:?}");
}

#[test]
fn item_sets_have_a_shortest_prefix_and_lookaheads() {
    let states = &json("bnf", EXPR, &["table", "--items"])["states"];
    let prefixes: Vec<String> = list(states).iter().map(|state| joined(&state["prefix"])).collect();
    assert_eq!(prefixes, ["", "E", "T", "F", "(", "id", "E +", "T *", "( E", "E + T", "T * F", "( E )"]);
    assert_eq!(states[8]["transitions"], json!({ "+": 6, ")": 11 }));
    assert_eq!(states[1]["lookaheads"], json!([["$"], ["+", "$"]]));
}

#[test]
fn conflicts_are_marked_and_spelled_out() {
    let text = on("bnf", DANGLING_ELSE, &["table"]).success();
    for part in ["S → if c S else S !", "s6/r1 !", "shift 6", "reduce 1: S → if c S", "1 shift/reduce conflict"] {
        assert!(text.contains(part), "{part} is not in\n{text}");
    }
}

#[test]
fn why_gives_a_chain_for_each_token_and_names_what_is_left_out() {
    let grammar = format!("{EXPR_LL}Stray -> T !\n");
    let why = &json("bnf", &grammar, &["sets", "--why", "T"])["why"];
    let chains = |set: &str| -> Vec<String> {
        let chain = |one: &serde_json::Value| {
            format!("{} {}", one["token"].as_str().unwrap(), each(&one["chain"], "production"))
        };
        list(&why[set]).iter().map(chain).collect()
    };
    assert_eq!(chains("first"), ["( [4,7]", "id [4,8]"]);
    assert_eq!(chains("follow"), ["+ [1,2]", ") [1,7]", "$ [1,0]"]);
    assert_eq!(why["unreachable"], json!(["Stray"]));
    assert!(on("bnf", &grammar, &["sets", "--why", "T"]).success().contains("`Stray`"));
    assert_eq!(on("bnf", EXPR, &["sets", "--why", "Q"]).status, 2);
}

#[test]
fn a_written_augmentation_is_listed_only_if_it_is_the_start() {
    let names = |grammar| joined(&each(&json("bnf", grammar, &["sets"])["nonterminals"], "name"));
    assert_eq!(names("S -> A B $\nA -> a\nB -> b\n"), "S A B");
    assert_eq!(names("S' -> S $\nS -> a\n"), "S");
}

#[test]
fn the_tokens_that_choose_an_entry_are_never_shown() {
    let grammar = "%token A B\n%start one two\n%%\none: A;\ntwo: B;\n";
    for command in [&["sets"][..], &["table"], &["table", "--items"], &["parse", "--input", "B", "--method", "lalr"]] {
        for format in ["text", "json"] {
            let output = on("bison", grammar, &[command, &["--format", format]].concat()).success();
            assert!(!output.contains("YY_PARSE") && !output.contains("\"error\","), "{output}");
        }
    }
    assert_eq!(json("bison", grammar, &["table"])["entries"], json!({ "one": 1, "two": 2 }));
}

#[test]
fn a_wide_table_becomes_a_list_except_for_a_spreadsheet() {
    let grammar = format!("S -> {}\n", (0..60).map(|index| format!("t{index}")).collect::<Vec<_>>().join(" | "));
    let text = on("bnf", &grammar, &["table", "--method", "slr"]).success();
    assert!(text.contains("t59 s61") && !text.contains("GOTO"), "{text}");
    let csv = on("bnf", &grammar, &["table", "--method", "slr", "--format", "csv"]).success();
    assert!(csv.lines().all(|line| line.split(',').count() == 63), "{csv}");
}
