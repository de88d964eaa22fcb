//! Which lexer reads an input, and what it makes of it.

use serde_json::{Value, json};

use super::{parse, pick, project, random, tokens};
use crate::support::{gramlens, read};

const FOLDER: &str = "tests/cases/lexers";
const GRAMMAR: &str = "%token WORD NUM\n%%\ns: WORD '=' NUM ;\n";
const LEXER: &str = "%%\n[A-Z]+ return WORD;\n#+ return NUM;\n\" \" ;\n= return '=';\n";

fn cases() -> serde_json::Map<String, Value> {
    serde_json::from_str(&read(&format!("{FOLDER}/inputs.json"))).unwrap()
}

#[test]
fn each_kind_of_lexer_gives_its_tokens_and_the_place_of_an_error() {
    for (file, inputs) in cases() {
        for case in inputs.as_array().unwrap() {
            let (path, input) = (format!("{FOLDER}/{file}"), format!("--input={}", case["text"].as_str().unwrap()));
            let run = gramlens(&["parse", &path, &input, "--format", "json"]).json();
            let place = run["error"].as_object().map(|error| json!([error["line"], error["column"]]));
            assert_eq!(json!([tokens(&run), place]), json!([case["tokens"], case["failsAt"]]), "{file}: {case}");
        }
    }
}

#[test]
fn a_flag_wins_over_the_directive_and_that_over_the_lexer_beside_the_grammar() {
    let named = format!("// gramlens: lexer sub/stars.l\n{GRAMMAR}");
    let (stars, bangs) = (LEXER.replace('#', "\\*"), LEXER.replace('#', "!"));
    let stranger = "%%\n. return OTHER;\n";
    let files = [("a.y", GRAMMAR), ("b.y", &named), ("scan.l", LEXER), ("stranger.l", stranger)];
    let scratch = project(&[&files[..], &[("sub/stars.l", &stars), ("sub/bangs.l", &bangs)]].concat());
    for (arguments, sign) in [("a.y", '#'), ("b.y", '*'), ("b.y --lexer sub/bangs.l", '!')] {
        let accepts = |one: &char| {
            let arguments = format!("parse {arguments} --input=X={one}");
            scratch.gramlens(&Vec::from_iter(arguments.split(' '))).status == 0
        };
        assert_eq!(Vec::from_iter("#*!".chars().filter(accepts)), [sign], "{arguments}");
    }
    let missing = scratch.gramlens(&["parse", "a.y", "--lexer", "gone.l", "--input", "x"]);
    assert!(missing.status == 2 && missing.stderr.contains("gone.l"), "{missing:?}");

    scratch.write("twin.l", LEXER);
    let run = parse(&scratch, "a.y", "x = 1");
    assert_eq!((&run["accepted"], &run["lexed"]), (&json!(true), &json!(false)));
    assert!(run["notes"][0].as_str().unwrap().contains("neither is taken"), "{run}");
}

#[test]
fn names_of_tokens_stay_names_and_other_text_goes_to_the_lexer() {
    let scratch = project(&[("g.y", GRAMMAR), ("g.l", LEXER)]);
    for (text, accepted, lexed) in [("WORD = NUM", true, false), ("NUM = #", true, true), ("x = 1", false, true)] {
        let run = parse(&scratch, "g.y", text);
        assert_eq!(json!([run["accepted"], run["lexed"]]), json!([accepted, lexed]), "{text}");
    }
}

#[test]
fn guesses_are_shown_and_a_directive_overrides_them() {
    let (grammar, lexer) = (read(&format!("{FOLDER}/flex/query.y")), read(&format!("{FOLDER}/flex/scan.l")));
    let scratch = project(&[("g.y", &grammar), ("g.l", &lexer)]);
    assert!(parse(&scratch, "g.y", "select a from b;")["notes"][0].as_str().unwrap().contains("`from` is `FROM_P`"));
    scratch.write("g.y", format!("// gramlens: spell FROM_P of\n{grammar}"));
    assert_eq!(tokens(&parse(&scratch, "g.y", "select from of b;")), "SELECT IDENT FROM_P IDENT ';'");
}

#[test]
fn text_that_the_lexer_drops_is_named() {
    let lexer = format!("%x Q\n{LEXER}' BEGIN(Q);\n<Q>[^'] ;\n@ return 0;\n");
    let scratch = project(&[("g.y", GRAMMAR), ("g.l", &lexer)]);
    for (text, note) in
        [("A ?= #", "default rule"), ("A = # 'x", "enters `Q`"), ("A = # @ B", "up to line 1, column 7")]
    {
        let run = parse(&scratch, "g.y", text);
        assert!(run["accepted"] == true && run["notes"].to_string().contains(note), "{run}");
    }
}

#[test]
fn a_pattern_that_explodes_meets_a_named_limit() {
    let scratch = project(&[("g.y", GRAMMAR), ("g.l", &format!("{LEXER}(((a{{100}}){{100}}){{100}}){{100}} ;\n"))]);
    let run = scratch.gramlens(&["parse", "g.y", "--input", "aaa"]);
    assert!(run.status == 1 && run.stderr.contains("parts in the lexer's patterns"), "{run:?}");
}

#[test]
fn a_damaged_lexer_is_still_read() {
    let mut random = random();
    let pairs = [
        ("flex/query.y", "flex/scan.l"),
        ("jflex/sums.cup", "jflex/Lexer.flex"),
        ("ocamllex/parser.mly", "ocamllex/lexer.mll"),
        ("antlr/TemplateParser.g4", "antlr/TemplateLexer.g4"),
    ];
    let insertions = ["", "", "é", "{", "}", "(", ")", "[", "\"", "'", "\\", "\n", "<", "|", "*", "%%", "/*", "\r"];
    for (grammar, lexer) in pairs {
        let [grammar_text, whole] = [grammar, lexer].map(|file| read(&format!("{FOLDER}/{file}")));
        let scratch = project(&[(grammar, &grammar_text)]);
        for _ in 0..25 {
            let (mut text, at) = (whole.clone(), random.usize(..whole.len()));
            text.replace_range(at..whole.len().min(at + random.usize(..12)), pick(&mut random, &insertions));
            scratch.write(lexer, &text);
            let input = format!("--input={}", cases()[grammar][0]["text"].as_str().unwrap());
            for arguments in [&["check", grammar, lexer][..], &["parse", grammar, &input]] {
                let run = scratch.gramlens(arguments);
                assert!(matches!(run.status, 0 | 1) && !run.stderr.contains("panicked"), "{run:?} with\n{text}");
            }
        }
    }
}
