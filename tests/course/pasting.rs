//! Grammars as they stand in lecture notes.

use gramlens_workspace::{Budget, Method, Transform, View};

use super::{Grammar, elements, texts, view};
use crate::support::{Scratch, gramlens_on};

/// Each is `E → E + T | T` and `T → id`.
fn pastes() -> impl Iterator<Item = &'static str> {
    include_str!("pastes.txt").split("====\n")
}

fn productions(text: &str) -> String {
    let table = Grammar::bnf(text).json(view(View::Table, Some(Method::Ll1)));
    let all = elements(&table["productions"])
        .skip(1)
        .map(|it| format!("{} → {}", it["lhs"].as_str().unwrap(), texts(&it["rhs"]).join(" ")));
    all.collect::<Vec<_>>().join("; ")
}

fn rewritten(text: &str, transform: Transform) -> Option<String> {
    Grammar::bnf(text).0.rewrite(transform, None, None, &Budget::unlimited()).ok().map(|it| it.text)
}

#[test]
fn markup_labels_and_shared_lines_are_no_part_of_the_grammar() {
    for text in pastes() {
        for saved in [text.to_owned(), text.replace('\n', "\r\n")] {
            assert_eq!(productions(&saved), "E → E + T; E → T; T → id", "{text}");
        }
    }
}

#[test]
fn what_only_looks_like_markup_stays() {
    for (text, expected) in [
        ("T → ( T , T -> T ) | INT | ptr T", "T → ( T , T -> T ); T → INT; T → ptr T"),
        ("T -> ( T , T -> T ) | Id", "T → ( T , T -> T ); T → Id"),
        ("E -> fun X -> E | X", "E → fun X -> E; E → X"),
        ("type: type -> type | int", "type → type -> type; type → int"),
        ("E → E ** E | E ** id | id", "E → E ** E; E → E ** id; E → id"),
        (
            "block → { items }\nitems → go items | block | ε",
            "block → { items }; items → go items; items → block; items → ",
        ),
        ("E → id [ E ] | id", "E → id [ E ]; E → id"),
        ("S → ( S ) | [ S ] | ( | )", "S → ( S ); S → [ S ]; S → (; S → )"),
        ("<b> ::= ] | [ | #( | )#", "b → ]; b → [; b → # (; b → ) #"),
        ("L → x , L | x ,\nM → y", "L → x , L; L → x ,; M → y"),
        ("# gramlens: dialect bnf\nL → x [ L ]", "L → x [ L ]"),
        ("S → a\n\nNote: A → b is not used here", "S → a"),
        ("S → a\n\nWe could add $S \\to b$ to the rules.", "S → a"),
    ] {
        assert_eq!(productions(text), expected);
    }
}

#[test]
fn a_capital_with_no_rule_is_a_symbol_of_its_own() {
    for (text, expected) in [
        ("K → m | mN", "K → m; K → m N"),
        ("A → aB | bAb | Bb", "A → a B; A → b A b; A → B b"),
        ("S → AB | 0C1", "S → A B; S → 0 C 1"),
        ("Z -> x Y | #epsilon", "Z → x Y; Z → "),
    ] {
        assert_eq!(productions(text), expected);
    }
    assert!(gramlens_on("A → a | aB", &["check", "-", "--method", "ll1"]).stdout.contains("[pairwise-disjointness]"));
}

#[test]
fn brackets_that_can_only_be_ebnf_are() {
    for (text, sentence) in [
        ("<route> → <stop> { (via | then) <stop> }\n<stop> → town | port", "town via port then town"),
        ("<chain> → link [ <chain> ]", "link link link"),
        ("<sum> → <term> { + <term> }\n<term> → n", "n + n + n"),
        ("<call> → f ( arg { , arg } )", "f ( arg , arg )"),
        ("<list> ::= <id> [ { <comma> <id> }... ]\n<id> ::= <left>...\n<left> ::= [ | {\n<comma> ::= ,", "[ { , [ , {"),
        ("S → if c then S [ else S ] | a", "if c then a else a"),
    ] {
        assert_eq!(Grammar::bnf(text).json(super::parse(sentence, None))["accepted"], true, "{text}");
    }
}

#[test]
fn a_rewrite_keeps_the_markup() {
    let results: Vec<String> = pastes().filter_map(|text| rewritten(text, Transform::LeftRecursion)).collect();
    // In one paste, dollars enclose only a part of each right side.
    assert_eq!(results.len(), pastes().count() - 1);
    for result in &results {
        assert_eq!(productions(result), "E → T E'; E' → + T E'; E' → ; T → id", "{result}");
    }
    let scratch = Scratch::new();
    let is_latex =
        |text: &&str| text.contains('\\') && !text.contains("\\<") && !text.contains("\\|") && !text.contains("**");
    let transforms = [Transform::LeftRecursion, Transform::Inline, Transform::Cnf, Transform::Gnf];
    let all: Vec<String> =
        pastes().filter(is_latex).flat_map(|text| transforms.map(|it| rewritten(text, it).expect(text))).collect();
    let body = all.join("\n\n");
    scratch.write(
        "a.tex",
        format!("\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{body}\\end{{document}}\n"),
    );
    scratch.run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "a.tex"]).success();
    assert!(
        all.len() > 50 && all[4].contains("E &\\to T E' \\\\\nE' &\\to + T E' \\mid \\varepsilon \\\\\n"),
        "{}",
        all[4]
    );
}

#[test]
fn every_command_says_how_it_read() {
    let scratch = Scratch::new();
    scratch.write("a.bnf", "Ex: order → dish more\nmore → and dsih more | ε\ndish → tea | cake\n");
    scratch.write("sets.txt", "FIRST(dish) = { tea, cake }");
    for command in [
        "sets",
        "table",
        "diagram",
        "explain",
        "fix",
        "fmt",
        "report",
        "rewrite cnf",
        "generate sentences",
        "parse --input tea",
        "compare a.bnf",
    ] {
        let stderr = scratch.gramlens(&command.split(' ').chain(["a.bnf"]).collect::<Vec<_>>()).stderr;
        assert!(
            stderr.contains("warning: a.bnf:2:12: `dsih` has no rule") && stderr.contains("`Ex:`"),
            "{command}: {stderr}"
        );
    }
    assert!(scratch.gramlens(&["mark", "a.bnf", "sets.txt"]).stderr.contains("`dsih`"));
}

#[test]
fn a_first_rule_with_an_end_marker_is_a_rule() {
    let table = Grammar::bnf("Z → L $\nL → x L | y").json(view(View::Table, Some(Method::Ll1)));
    let row: Vec<_> =
        elements(&table["cells"]).filter(|cell| cell["nonterminal"] == "Z").map(|cell| &cell["token"]).collect();
    assert_eq!(row, ["x", "y"]);
    assert!(gramlens_on("S → a b $", &["check", "-"]).success().contains(": 1 rule;"));
}

#[test]
fn actions_after_an_arrow_are_jisons() {
    let scratch = Scratch::new();
    scratch.write("a.y", "%%\nflips : flips ON -> $1.concat($2)\n  | ON -> [$1]\n  ;\n");
    assert_eq!(scratch.gramlens(&["check", "a.y", "--format", "json"]).json()["files"][0]["dialect"], "jison");
}
