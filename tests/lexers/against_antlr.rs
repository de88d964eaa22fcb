//! Random grammars give the tokens and the trees that ANTLR's interpreters give.

use fastrand::Rng;
use serde_json::Value;

use super::{parse, pick, project, random, tokens};
use crate::support::{Scratch, antlr};

const GRAMMARS: usize = 40;
const RULES: usize = 9;

struct Case {
    scratch: Scratch,
    texts: Vec<String>,
}

/// Each text with its case, and what ANTLR makes of it.
fn interpreted<'a>(cases: &'a [Case], file: &str) -> Vec<(&'a Scratch, &'a str, String)> {
    let line = |case: &Case| format!("{}\t{}\n", case.scratch.path(file).display(), case.texts.join("\t"));
    let output = antlr::run("tests/lexers/Interpret.java", cases.iter().map(line).collect());
    let mut lines = output.lines();
    let texts = cases.iter().flat_map(|case| case.texts.iter().map(move |text| (&case.scratch, text)));
    texts.map(|(scratch, text)| (scratch, &**text, lines.next().unwrap().to_owned())).collect()
}

fn pattern(random: &mut Rng, depth: usize) -> String {
    let atoms = ["'a'", "'b'", "'c'", "'ab'", "[ab]", "~'a'", ".", "'b'..'c'", "PAIR", "NESTED"];
    match random.usize(..if depth == 0 { 1 } else { 6 }) {
        0 | 1 => pick(random, &atoms).to_owned(),
        2 | 3 => format!("{} {}", pattern(random, depth - 1), pattern(random, depth - 1)),
        4 => format!("({} | {})", pattern(random, depth - 1), pattern(random, depth - 1)),
        _ => format!("({}){}", pattern(random, 0), pick(random, &["*", "+", "?", "*?", "+?", "??"])),
    }
}

fn lexer(random: &mut Rng) -> String {
    let commands = ["skip", "more", "channel(HIDDEN)", "type(REST)", "pushMode(M)", "mode(M)", "mode(DEFAULT_MODE)"];
    let mut text = format!("lexer grammar L;\noptions {{ caseInsensitive = {}; }}\n", random.bool());
    text += "fragment PAIR: 'a' | 'bc';\nfragment NESTED: 'a' NESTED? 'b';\n";
    for number in 0..RULES {
        let command = if random.bool() { format!(" -> {}", pick(random, &commands)) } else { String::new() };
        text += if number == RULES - 3 { "REST: [a-c];\nmode M;\n" } else { "" };
        text += &format!("T{number}: {} {}{command};\n", pattern(random, 0), pattern(random, 3));
    }
    text + "BACK: . -> popMode;\n"
}

#[test]
fn random_lexers_give_the_tokens_of_antlr() {
    let (mut random, mut seen) = (random(), 0);
    let names: String = (0..RULES).map(|number| format!("T{number} | ")).collect();
    let parser = format!("parser grammar P;\noptions {{ tokenVocab = L; }}\ns: ({names}REST | BACK)* EOF;\n");
    let case = |_| Case {
        scratch: project(&[("L.g4", &lexer(&mut random)), ("P.g4", &parser)]),
        texts: (0..6).map(|_| (0..24).map(|_| pick(&mut random, b"aaaaaabbbbbbccccA") as char).collect()).collect(),
    };
    let cases = Vec::from_iter((0..GRAMMARS).map(case));
    for (scratch, text, wanted) in interpreted(&cases, "L.g4") {
        let run = parse(scratch, "P.g4", text);
        let found = match run["tree"]["children"].as_array() {
            Some(leaves) => {
                let leaves = leaves.iter().filter_map(|it| Some((it["symbol"].as_str()?, it["text"].as_str()?)));
                Vec::from_iter(leaves.map(|(name, text)| format!("{name}:{text}"))).join(" ")
            }
            None => format!("{} error", tokens(&run)).trim().to_owned(),
        };
        let names = Vec::from_iter(wanted.split(' ').filter_map(|token| token.split(':').next())).join(" ");
        assert_eq!(
            &found,
            if wanted.ends_with("error") { &names } else { &wanted },
            "{text} with\n{}",
            scratch.read("L.g4")
        );
        seen += wanted.matches(':').count();
    }
    assert!(seen > 500, "{seen}");
}

/// The alternatives of `e`, each with a way to write it. They are ambiguous in many ways.
const ALTERNATIVES: [(&str, &str); 12] = [
    ("e '+' e", "e+e"),
    ("e ('*' | '/') e", "e*e"),
    ("<assoc=right> e '^' e", "e^e"),
    ("'-' e", "-e"),
    ("e '-' e", "e-e"),
    ("e '!'", "e!"),
    ("e '?' e ':' e", "e?e:e"),
    ("'i' e (':' e)?", "ie:e"),
    ("'j' e (':' e)??", "je:e"),
    ("'(' e ')'", "(e)"),
    ("'[' t* 'x'*? t? ']'", "[xxx]"),
    ("t", "xx"),
];

/// In ANTLR's own form.
fn tree(node: &Value) -> String {
    let name = node["symbol"].as_str().unwrap();
    let Some(children) = node["children"].as_array() else { return name.trim_matches('\'').to_owned() };
    format!("({name} {})", Vec::from_iter(children.iter().map(tree)).join(" "))
}

#[test]
fn random_parsers_choose_the_trees_of_antlr() {
    let (mut random, mut accepted) = (random(), 0);
    let case = |_| {
        let mut alternatives = ALTERNATIVES;
        random.shuffle(&mut alternatives);
        let alternatives = &alternatives[..6];
        let rule: String = alternatives.iter().map(|it| format!("{} | ", it.0)).collect();
        let grammar = format!("grammar G;\ns: e EOF;\ne: {rule}'x';\nt: 'x' | 'x' 'x';\n");
        let text = |_| {
            let mut text = "e".to_owned();
            for _ in 0..5 {
                let Some(at) = random.choice(Vec::from_iter(text.match_indices('e').map(|it| it.0))) else { break };
                let written = pick(&mut random, alternatives).1;
                text.replace_range(at..=at, if random.bool() { written.trim_end_matches(":e") } else { written });
            }
            text.replace('e', "x")
        };
        Case { scratch: project(&[("G.g4", &grammar)]), texts: (0..6).map(text).collect() }
    };
    let cases = Vec::from_iter((0..GRAMMARS).map(case));
    for (scratch, text, wanted) in interpreted(&cases, "G.g4") {
        let run = parse(scratch, "G.g4", text);
        let found = if run["accepted"] == true { tree(&run["tree"]) } else { "error".to_owned() };
        let without_end = |tree: &str| tree.rsplit_once(' ').map_or(tree, |it| it.0).to_owned();
        assert_eq!(without_end(&found), without_end(&wanted), "{text} with\n{}", scratch.read("G.g4"));
        accepted += usize::from(wanted != "error");
    }
    assert!(accepted > 100, "{accepted}");
}
