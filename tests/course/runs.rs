//! Sentential forms, and error recovery.

use gramlens_workspace::{Code, Method, Request, View};
use serde_json::json;

use super::{Grammar, SUMS, SUMS_LL, elements, parse, texts};
use crate::support::Scratch;
use crate::support::random::{Part, RandomGrammar};

#[test]
fn a_sentential_form_has_its_handle_and_phrases() {
    // Sebesta's example.
    let run = Grammar::bnf(SUMS).json(parse("E + T * id", None));
    assert_eq!(texts(&run["phrases"]), ["E + T * id", "T * id", "id"]);
    assert_eq!(
        (&run["simple_phrases"], &run["handle"], &run["right_sentential"]),
        (&json!(["id"]), &json!("id"), &json!(true))
    );
    let run = Grammar::bnf(SUMS).json(parse("T*F+T*F", None));
    assert_eq!((texts(&run["simple_phrases"]), &run["right_sentential"]), (vec!["T * F", "T * F"], &json!(false)));
    assert_eq!(Grammar::bnf(SUMS).json(parse("T + E", None))["accepted"], false);
    assert_eq!(
        texts(&Grammar::bnf("E → TE'\nE' → +TE' | ε\nT → id").json(parse("T+TE'", None))["tokens"]),
        ["T", "+", "T", "E'"]
    );
}

#[test]
fn a_word_stays_an_identifier_where_no_form_has_its_nonterminal() {
    let run = Grammar::bnf("sum → sum + id | id").export(parse("x + sum", None));
    assert!(run.contains("id(x) + id(sum)") && run.contains("`sum` is read as a token"), "{run}");
}

#[test]
fn every_method_parses_the_forms_that_a_grammar_derives() {
    let mut parsed = 0;
    for seed in 0..400 {
        let (random, mut dice) = (RandomGrammar::new(seed), fastrand::Rng::with_seed(seed));
        let (grammar, mut form) =
            (Grammar::bnf(&format!("# gramlens: start A\n{}", random.bnf())), vec![Part::Rule(0)]);
        for _ in 0..4 {
            let Some(at) =
                dice.choice((0..form.len()).filter(|&at| matches!(form[at], Part::Rule(_))).collect::<Vec<_>>())
            else {
                break;
            };
            let own: Vec<_> = random.productions.iter().filter(|it| Part::Rule(it.head) == form[at]).collect();
            form.splice(at..=at, dice.choice(own).unwrap().body.clone());
        }
        let input = form.iter().map(|part| part.name()).collect::<Vec<_>>().join(" ");
        let is_sound = !grammar.0.diagnostics_without_tables().iter().any(|it| it.code == Code::Nonproductive);
        for method in [None, Some(Method::Ll1), Some(Method::Lalr)] {
            let has_conflicts = method
                .is_some_and(|method| !grammar.export(super::view(View::Table, Some(method))).contains("no conflicts"));
            if is_sound && !has_conflicts {
                let run = grammar.json(parse(&input, method));
                assert_eq!(
                    (&run["accepted"], texts(&run["tokens"]).join(" ")),
                    (&json!(true), input.clone()),
                    "{method:?}\n{}",
                    random.bnf()
                );
                parsed += usize::from(input.contains(char::is_uppercase));
            }
        }
    }
    assert!(parsed > 40, "{parsed}");
}

#[test]
fn a_token_is_typed_as_the_exercise_writes_it() {
    for (grammar, input) in [
        ("<set> → <id> = <val>\n<val> → <id> | num", "<id> = <id>"),
        ("<set> → <id> = <val>\n<val> → <id> | num", "<id> = <val>"),
        ("P \\to P \\star Q \\mid Q\nQ \\to n", "n * n"),
        ("P \\to n \\times n \\leq \\alpha", "n × n <= α"),
        ("P → P \\star n | n", "n * n"),
        ("S → a ' ' S | b", "a a b"),
        ("S → word \" \" S | word ' ' and ' ' S | end", "word word and end"),
        ("P → n − n ∗ n", "n - n * n"),
        ("line → word \" \" line | word\nword → \"hi\" | \"ho\"", "hi ho"),
    ] {
        assert_eq!(Grammar::bnf(grammar).json(parse(input, None))["accepted"], true, "{input}");
    }
}

#[test]
fn a_reduction_shows_its_goto() {
    let run = Grammar::bnf(SUMS).json(parse("id * id", Some(Method::Slr)));
    let gotos: Vec<String> = elements(&run["steps"])
        .filter(|it| it["goto"].is_object())
        .map(|it| format!("{} {}", it["goto"]["from"], it["goto"]["to"]))
        .collect();
    assert_eq!(gotos, ["0 3", "0 2", "7 10", "0 2", "0 1"]);
}

#[test]
fn panic_mode_recovers_as_the_textbook_does() {
    let run = Grammar::bnf(SUMS_LL).json(Request { recover: true, ..parse(") id * + id", None) });
    let actions = elements(&run["steps"]).map(|step| step["action"].as_str().unwrap());
    let recovering: Vec<&str> =
        actions.filter(|action| !action.starts_with("predict") && !action.starts_with("match")).collect();
    assert_eq!(recovering, ["error", "skip )", "error", "pop F", "accept"]);
    assert_eq!(
        (&run["accepted"], &run["recovered"], elements(&run["errors"]).count()),
        (&json!(false), &json!(true), 2)
    );
}

#[test]
fn error_productions_recover_as_bisons_parser_does() {
    const DRIVER: &str = "%%\nint yylex(void) { return line[++at] == '\\n' ? 0 : line[at]; }\n\
        int main(void) { while (fgets(line, sizeof line, stdin)) { at = -1; puts(yyparse() ? \"false\" : \"true\"); } }\n";
    const PROLOGUE: &str = "%{\n#include <stdio.h>\nchar line[99]; int at; int yylex(void);\n\
        void yyerror(const char *message) { printf(\"%d \", at); }\n%}\n%left '+'\n%%\n";
    let scratch = Scratch::new();
    for rules in [
        "l: %empty | l s; s: e ';' | error ';'; e: e '+' e | 'n' | '(' e ')';\n",
        "l: s | l s; s: e ';' | error ';' { yyerrok; }; e: e '+' e | 'n' | '(' e ')' | '(' error ')';\n",
        "l: e | l ';' e | l error e; e: e '+' 'n' | 'n' | '(' l ')';\n",
    ] {
        let text = [PROLOGUE, rules, DRIVER].concat();
        scratch.write("a.y", &text);
        let mut dice = fastrand::Rng::with_seed(1);
        let inputs: Vec<String> = (0..200)
            .map(|_| {
                (0..dice.usize(1..14)).map(|_| dice.choice("nnn;;+()".chars().collect::<Vec<_>>()).unwrap()).collect()
            })
            .collect();
        scratch.write("inputs", inputs.join("\n") + "\n");
        let outcomes = scratch.run("sh", &["-c", "bison -o a.c a.y && cc -o a a.c && ./a < inputs"]).success();
        let grammar = Grammar::new("a.y", &text);
        for (input, expected) in inputs.iter().zip(outcomes.lines()) {
            let run = grammar.json(Request { recover: true, ..parse(input, None) });
            let errors: String = elements(&run["errors"]).map(|error| format!("{} ", error["token"])).collect();
            assert_eq!(
                format!("{errors}{}", run["recovered"] == true || run["accepted"] == true),
                expected,
                "{input} by {rules}"
            );
        }
    }
}
