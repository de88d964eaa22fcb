//! `gramlens parse`.

use serde_json::{Value, json};

use super::{DANGLING_ELSE, EXPR, EXPR_LL, each, joined, json, list, on};
use crate::support::Scratch;

/// `E(T(id) + x)`.
fn term(tree: &Value) -> String {
    let symbol = tree["symbol"].as_str().unwrap();
    match tree.get("children") {
        Some(children) => format!("{symbol}({})", list(children).iter().map(term).collect::<Vec<_>>().join(" ")),
        None => symbol.to_owned(),
    }
}

fn parse(dialect: &str, grammar: &str, input: &str, flags: &[&str]) -> Value {
    json(dialect, grammar, &[&["parse", "--input", input], flags].concat())
}

#[test]
fn the_shift_reduce_trace_shows_stack_input_and_handle() {
    let steps = &parse("bnf", EXPR, "id+id", &["--method", "slr"])["steps"];
    assert_eq!(steps[5], json!({ "stack": "0 E 1 + 6", "input": "id $", "action": "shift 5", "production": null }));
    assert_eq!(steps[8]["action"], "reduce 1: E → E + T");
    let text = on("bnf", EXPR, &["parse", "--input", "id+id", "--method", "slr", "--first-state", "1"]).success();
    assert!(text.contains("1 «E 2 + 7 T 10»"), "{text}");
}

#[test]
fn the_predictive_and_descent_traces_follow_the_table() {
    let steps = &parse("bnf", EXPR_LL, "id+id", &["--method", "ll1"])["steps"];
    let wanted =
        json!({ "matched": "id", "stack": "+ T E' $", "input": "+ id $", "action": "match +", "production": null });
    assert_eq!(steps[6], wanted);
    let text = on(
        "ebnf",
        "L = x { \",\" x } ;\nx = \"a\" ;",
        &["parse", "--input", "a,a", "--method", "ll1", "--show", "descent"],
    );
    let text = text.success();
    let calls: Vec<&str> = text.lines().skip(3).take(10).map(|line| line.split("   (").next().unwrap()).collect();
    let item = ["  enter x", "    match a", "  exit x"];
    assert_eq!(calls, [&["enter L"][..], &item, &["  match ,"], &item, &["exit L", "accept"]].concat());
}

#[test]
fn derivations_come_with_handles_and_phrases() {
    let run = parse("bnf", EXPR, "id+id*id", &["--show", "phrases"]);
    let forms = |side: &str| list(&run[side]).iter().map(|step| joined(&step["form"])).collect::<Vec<_>>();
    assert_eq!(forms("leftmost")[..5], ["E", "E + T", "T + T", "F + T", "id + T"]);
    assert_eq!(forms("rightmost")[..5], ["E", "E + T", "E + T * F", "E + T * id", "E + F * id"]);
    let step = &run["rightmost"][3];
    assert_eq!(step["handle"], json!({ "start": 4, "end": 5 }));
    assert_eq!(step["phrases"], json!(["E + T * id", "T * id", "id"]));
    assert_eq!(step["simple_phrases"], json!(["id"]));
}

#[test]
fn trees_have_no_augmentation_and_no_helper() {
    assert_eq!(term(&parse("bnf", EXPR_LL, "id", &[])["tree"]), "E(T(F(id) T'()) E'())");
    for flags in [&[][..], &["--method", "ll1"], &["--method", "lalr"]] {
        let run = parse("ebnf", "list = \"x\" { \",\" \"x\" } [ \";\" ] ;", "x,x,x;", flags);
        assert_eq!(term(&run["tree"]), "list(x , x , x ;)");
        assert_eq!(term(&parse("bnf", "S -> A b $\nA -> a\n", "a b $", flags)["tree"]), "S(A(a) b $)");
    }
}

#[test]
fn the_abstract_tree_has_no_chains_or_brackets() {
    for grammar in [EXPR, EXPR_LL] {
        assert_eq!(term(&parse("bnf", grammar, "(a+b)*((c))", &[])["abstract_tree"]), "*(+(a b) c)");
    }
}

#[test]
fn input_is_typed_naturally() {
    let lecture = "<e> → <t> { (+ | /) <t> }\n<t> → id | int_const | (<e>)\n";
    let named =
        "%token IF IDENT NUM LE \"<=\" LPAREN RPAREN STRING\n%%\ns: IF LPAREN IDENT LE NUM RPAREN STRING '\\n';";
    let cases = [
        ("bnf", EXPR, "id+id*id", "id + id * id"),
        ("ebnf", lecture, "(sum + 47)/total", "( id + int_const ) / id"),
        ("bnf", "S -> aSb | ε", "aabb", "a a b b"),
        ("bnf", "S -> aSb | ε", "ε", ""),
        ("bnf", "S -> if id <= id < id", "if iffy<=x1<é", "if id <= id < id"),
        ("bison", named, "if (x <= 2.5) \"a \\\" b\"\n", "IF LPAREN IDENT LE NUM RPAREN STRING '\\n'"),
        ("bison", named, "IF LPAREN IDENT LE NUM RPAREN STRING '\\n'", "IF LPAREN IDENT LE NUM RPAREN STRING '\\n'"),
        ("ebnf", "n ::= [a-z]+ '=' [0-9a-f]+", "ab = 1a", "[a-z] [a-z] = [0-9a-f] [0-9a-f]"),
        ("abnf", "n = \"ab\" SP 1*%x61-7A\n", "AB ab", "\"ab\" %x20 %x61-7A %x61-7A"),
        ("abnf", "n = \"a\" \" \" DIGIT\n", "\"a\" \" \" %x30-39", "\"a\" \" \" %x30-39"),
        ("antlr", "grammar G;\ns: 'go' ID EOF;\nID: [a-z]+;", "go home", "'go' ID"),
    ];
    for (dialect, grammar, input, tokens) in cases {
        let run = parse(dialect, grammar, input, &[]);
        assert_eq!((&*joined(&run["tokens"]), &run["accepted"]), (tokens, &json!(true)), "{input}");
    }
}

#[test]
fn any_rule_can_be_the_start() {
    assert_eq!(term(&parse("bnf", EXPR, "id", &["--start", "T", "--method", "lr1"])["tree"]), "T(F(id))");
    assert_eq!(parse("bnf", EXPR, "id+id", &["--start", "T"])["accepted"], false);
    assert_eq!(parse("bison", "%token A B\n%start s t\n%%\ns: A;\nt: B;", "B", &[])["start"], "t");
}

#[test]
fn a_rejected_input_gets_its_place_and_the_expected_tokens() {
    let cases =
        [("id + * id", 6, "( id"), ("(id", 4, "+ * )"), ("id id", 4, "+ * $"), ("", 1, "( id"), ("a + 47", 5, "( id")];
    for (input, column, expected) in cases {
        for flags in [&[][..], &["--method", "ll1"], &["--method", "slr"]] {
            let run = on("bnf", EXPR_LL, &[&["parse", "--input", input, "--format", "json"], flags].concat());
            let (answer, error) = (run.json(), run.json()["error"].take());
            assert_eq!((run.status, &answer["accepted"], &answer["tree"]), (1, &json!(false), &Value::Null));
            assert_eq!(
                (&error["column"], &*joined(&error["expected"])),
                (&json!(column), expected),
                "{input} {flags:?}"
            );
        }
    }
    let run = on("bnf", "S -> a S | b", &["parse", "--input", "a\n aaq b"]);
    assert!(run.stdout.contains("(line 2, column 2): expected `a` or `b`, but found `aaq`"), "{run:?}");
    assert_eq!(run.stderr, "   aaq b\n   ^^^\n");
}

#[test]
fn a_run_goes_through_a_conflict_as_a_generator_would() {
    let command = ["parse", "--input", "if c if c x else x", "--method", "lalr"];
    let run = json("bnf", DANGLING_ELSE, &command);
    assert_eq!(term(&run["tree"]), "S(if c S(if c S(x) else S(x)))");
    assert_eq!(run["steps"][6]["not_taken"], json!(["reduce 1: S → if c S"]));
    assert!(on("bnf", DANGLING_ELSE, &command).success().contains("met a conflict at step 7"));
    let ranked = "%token N\n%nonassoc '<'\n%left '-'\n%%\ne: e '<' e | e '-' e | N;";
    assert_eq!(term(&parse("bison", ranked, "N-N-N", &["--method", "lalr"])["tree"]), "e(e(e(N) '-' e(N)) '-' e(N))");
    assert_eq!(parse("bison", ranked, "N<N<N", &["--method", "lalr"])["error"]["token"], 3);
}

#[test]
fn left_recursion_and_cycles_never_loop() {
    for (grammar, method, input) in
        [(EXPR, "ll1", "id"), ("A -> B | a\nB -> A\n", "lr0", "a a"), ("A -> B A | a\nB -> ε", "lr0", "")]
    {
        let run = parse("bnf", grammar, input, &["--method", method]);
        assert_eq!(list(&each(&run["steps"], "action")).last().unwrap(), "loop", "{grammar}");
    }
    let run = parse("bnf", "A -> A | a", "a", &[]);
    assert_eq!([term(&run["tree"]), term(&run["second_tree"])], ["A(a)", "A(A(a))"]);
}

#[test]
fn a_loop_is_blamed_on_left_recursion_only_where_there_is_some() {
    let message =
        |dialect, grammar, input| parse(dialect, grammar, input, &["--method", "ll1"])["error"]["message"].to_string();
    assert!(message("bnf", EXPR, "id").contains("`E` is left-recursive"));
    let on_end_markers = message("bison", "%token END 0 A\n%%\ns: A t;\nt: END t | A;\n", "A");
    assert!(on_end_markers.contains("repeat its last steps"), "{on_end_markers}");
}

#[test]
fn explain_writes_trees_as_parse_does() {
    let grammar = "E -> E + E | id A\nA -> ε\n";
    let group = &json("bnf", grammar, &["explain"])["groups"][0];
    let run = parse("bnf", grammar, &joined(&group["sentence"]), &[]);
    let derivations = list(&group["derivations"]);
    assert!(derivations.contains(&run["tree"]) && derivations.contains(&run["second_tree"]), "{group}\n{run}");
}

#[test]
fn an_ambiguous_input_shows_two_trees() {
    let run = parse("bnf", "E -> E + E | id", "id+id+id", &[]);
    let mut trees = [term(&run["tree"]), term(&run["second_tree"])];
    trees.sort();
    assert_eq!(trees, ["E(E(E(id) + E(id)) + E(id))", "E(E(id) + E(E(id) + E(id)))"]);
    assert_eq!(parse("bnf", "E -> E + E | id", "id+id", &[])["second_tree"], Value::Null);
    let lists = parse("ebnf", "s = { \"a\" } { \"a\" } ;", "a a", &[]);
    assert_ne!(lists["tree"], lists["second_tree"]);
}

#[test]
fn a_deep_input_gets_an_answer_of_modest_size() {
    let scratch = Scratch::new();
    scratch.write("list.bnf", "L -> a L | ε");
    scratch.write("input", "a".repeat(20_000));
    for flags in [&[][..], &["--method", "ll1"], &["--method", "lalr"]] {
        let text = scratch.gramlens(&[&["parse", "list.bnf", "--input-file", "input"], flags].concat()).success();
        assert!(text.ends_with("Accepted.\n") && text.len() < 1_000_000, "{}", text.len());
    }
}
