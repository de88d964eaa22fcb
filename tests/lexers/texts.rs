//! Sentences that are shown as text are read back as their tokens.

use super::{parse, project, tokens};
use crate::support::{gramlens, read};

#[test]
fn generated_sentences_are_read_back() {
    for file in ["flex/query.y", "jflex/sums.cup", "ocamllex/parser.mly", "antlr/TemplateParser.g4", "spelled/steps.y"]
    {
        let path = format!("tests/cases/lexers/{file}");
        let all = gramlens(&["generate", "sentences", &path, "--count", "12", "--format", "json"]).json();
        let pairs = all["sentences"].as_array().unwrap().iter().zip(all["texts"].as_array().unwrap());
        let pairs = Vec::from_iter(pairs.filter_map(|(sentence, text)| Some((sentence, text.as_str()?))));
        assert!(pairs.len() >= 6, "{all}");
        for (sentence, text) in pairs {
            let run = gramlens(&["parse", &path, &format!("--input={text}"), "--format", "json"]).json();
            assert_eq!(&run["tokens"], sentence, "{file}: {text}");
        }
    }
}

#[test]
fn counterexamples_and_compared_inputs_are_also_text() {
    let (grammar, lexer) = (read("grammars/script/script.y"), read("grammars/script/script.l"));
    let grammar = format!("// gramlens: lexer scan.l\n{}", &grammar[grammar.find("%token").unwrap()..]);
    let [open, strict] = ["", "%nonassoc '+'"].map(|level| grammar.replace("%left '+'", level));
    let scratch = project(&[("old.y", &grammar), ("open.y", &open), ("strict.y", &strict), ("scan.l", &lexer)]);
    let group = scratch.gramlens(&["explain", "open.y", "--format", "json"]).json()["groups"][0].take();
    let text = group["text"].as_str().unwrap();
    assert_eq!(parse(&scratch, "open.y", text)["tokens"], group["sentence"]);
    assert!(group["message"].as_str().unwrap().contains(&format!("as text: {text}")));

    let comparison = scratch.gramlens(&["compare", "old.y", "strict.y"]).stdout;
    let after = |label: &str| comparison.lines().find_map(|line| line.trim().strip_prefix(label)).unwrap();
    assert_eq!(tokens(&parse(&scratch, "old.y", after("as text: "))), after("now rejected: "));
}

#[test]
fn a_generated_parser_keeps_tokens_apart_that_differ_in_a_space() {
    let scratch = project(&[("g.bnf", "S -> 'p q' 'x' | 'p_q' 'y'\n")]);
    scratch.write("parser.py", scratch.gramlens(&["generate", "parser", "g.bnf", "--language", "python"]).success());
    let accepts = |text: &str| scratch.run("sh", &["-c", &format!("echo {text} | python3 parser.py")]).status == 0;
    assert_eq!(["p_q y", "p_q x"].map(accepts), [true, false]);
    assert!(accepts("p_q_2 x"), "{}", scratch.read("parser.py"));
}
