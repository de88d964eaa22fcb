//! Answers as students write them, on the command line and in an editor.

use gramlens_workspace::{Exercise, Method, Transform};
use serde_json::Value;

use super::{Grammar, SUMS, SUMS_LL};
use crate::lsp::client::{Client, uri_of};
use crate::support::Scratch;

const PAIRS: &str = "S → C C\nC → c C | d\n";

/// Each case of `answers.txt` begins with its grammar, its method or task, and the subjects of its mistakes.
#[test]
fn written_answers_get_their_marks() {
    for case in include_str!("answers.txt").split("====\n") {
        let (heading, answer) = case.split_once('\n').unwrap();
        let (exercise, expected) = heading.split_once(':').unwrap();
        let (name, option) = exercise.split_once(' ').unwrap_or((exercise, ""));
        let grammars = [("sums", SUMS), ("sums-ll", SUMS_LL), ("pairs", PAIRS), ("nested", "S → aSb | ε")];
        let grammar = Grammar::bnf(grammars.iter().find(|it| it.0 == name).unwrap().1);
        let exercise = || Exercise {
            method: option.parse::<Method>().ok(),
            task: option.parse::<Transform>().ok(),
            ..Exercise::default()
        };
        for saved in [answer.to_owned(), answer.replace('\n', "\r\n").replace("= ", "=\u{a0}")] {
            assert_eq!(grammar.mistakes(&saved, exercise()).join("; "), expected.trim(), "{answer}");
        }
    }
}

#[test]
fn a_title_that_is_no_symbol_is_named() {
    let mistakes = Grammar::bnf(SUMS).mistakes("STATE,+,*,(,),ID,$,e,t,f\n0,,,s4,,s5,,1,2,3\n", Exercise::default());
    assert!(mistakes.iter().any(|subject| subject.starts_with("ACTION[0, ID]")), "{mistakes:?}");
}

#[test]
fn operators_must_group_as_their_levels_say() {
    let grammar = Grammar::bnf("E → E + E | E * E | id");
    let exercise = || Exercise {
        task: Some(Transform::Precedence),
        levels: Some("left +; left *".to_owned()),
        ..Exercise::default()
    };
    assert_eq!(grammar.mistakes("S → S + P | P\nP → P * id | id", exercise()), [""; 0]);
    assert_eq!(grammar.mistakes("S → P + S | P\nP → P * id | id", exercise()), ["id + id + id"]);
    assert_eq!(
        grammar.mistakes("S → S * P | P\nP → P + id | id", exercise()),
        ["id + id * id", "id * id + id < id + id * id"]
    );
    assert_eq!(grammar.mistakes("S → S + S | P\nP → P * id | id", exercise()), ["the ambiguity"]);
}

#[test]
fn the_status_tells_right_from_wrong_from_unreadable() {
    let scratch = Scratch::new();
    scratch.write("g.bnf", SUMS_LL);
    let mark = |answer: &str, flags: &[&str]| {
        scratch.write("a.txt", answer);
        scratch.gramlens(&[&["mark", "g.bnf", "a.txt"], flags].concat())
    };
    assert!(mark("FIRST(E) = { (, id }", &[]).success().ends_with("a.txt: marked 1 set: no mistakes\n"));
    let (hinted, revealed) = (mark("FIRST(E) = { ( }", &[]), mark("FIRST(E) = { ( }", &["--reveal"]));
    assert!(hinted.status == 1 && !hinted.stdout.contains("id") && revealed.stdout.contains("{ (, id }"), "{hinted:?}");
    for (answer, cause) in [
        ("", "no answer"),
        ("FIRST(E = { id }", "a.txt:1: this set"),
        ("\nFOLLOW(Q) = {}", "a.txt:2: `Q`"),
        ("E → T", "no task"),
    ] {
        let run = mark(answer, &[]);
        assert!(run.status == 2 && run.stderr.contains(cause), "{run:?}");
    }
    assert_eq!(mark("E → 'a", &["--task", "cnf"]).status, 2);
    let rows: String = (0..1001).map(|state| format!("ACTION[{state}, id] = s1\n")).collect();
    assert!(mark(&rows, &[]).stderr.contains("the limit of 1000 states"));
    scratch.write("g.bnf", "nothing");
    assert_eq!(mark("FIRST(E) = { id }", &[]).status, 2);
}

#[test]
fn an_answer_file_gets_diagnostics_and_follows_its_grammar() {
    let (scratch, mut client) = (Scratch::new(), Client::new());
    let (grammar, sets, rules) = (
        uri_of(&scratch.write("ex.bnf", PAIRS)),
        uri_of(&scratch.path("ex.answer.md")),
        uri_of(&scratch.path("mine.bnf")),
    );
    client.open_as(&sets, "markdown", "FIRST(C) = { c }\nFIRST(S) = { c }\n");
    let found = client.expect_codes(&sets, 1, &["wrong-answer"; 2]);
    assert_eq!([&found[0]["severity"], &found[1]["severity"], &found[1]["range"]["start"]["line"]], [1, 3, 1]);
    client.open(&grammar, "S → C C\nC → c C | c\n");
    client.expect_codes(&sets, 1, &[]);
    client.open(
        &rules,
        "# gramlens: grammar ex.bnf\n# gramlens: task cnf\n# gramlens: allow pairwise-disjointness\n\nS → c\n",
    );
    client.expect_codes(&rules, 1, &["wrong-answer"]);
    client.change(&sets, 2, Value::Null, "<!-- gramlens: grammar none.bnf -->\nFIRST(C) = { c }\n");
    assert!(
        client.expect_codes(&sets, 2, &["unmarked-answer"])[0]["message"]
            .as_str()
            .unwrap()
            .contains("none.bnf cannot be read")
    );
}
