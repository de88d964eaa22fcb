//! A grammar reads the same however it was saved.

use serde_json::Value;

use crate::support::{Scratch, read};

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let replaced = |old, new| text.replace(old, new).into_bytes();
    vec![
        ("CR LF", replaced("\n", "\r\n")),
        ("CR", replaced("\n", "\r")),
        ("empty lines", replaced("\n", "\n\n \n")),
        ("trailing spaces", replaced("\n", " \t\n")),
        ("no last line end", text.trim_end().into()),
        ("tabs", replaced(" ", "\t")),
        ("no-break spaces", replaced(" ", "\u{a0}")),
        ("wide spaces", replaced(" ", "\u{2003}")),
        ("byte-order mark", format!("\u{feff}{text}").into_bytes()),
        ("UTF-16 LE", utf16(text, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&text.replace('\n', "\r\n"), u16::to_be_bytes)),
        ("Latin-1", text.bytes().map(|byte| if byte == b' ' { 0xa0 } else { byte }).collect()),
    ]
}

#[test]
fn line_ends_encodings_and_spaces_change_nothing() {
    let scratch = Scratch::new();
    let samples = [
        "tests/cases/examples/lr0-one.bnf",
        "tests/cases/examples/list-iso.ebnf",
        "tests/cases/examples/list-w3c.ebnf",
        "tests/cases/conflicts/small-language.y",
        "grammars/version-range.abnf",
        "grammars/Query.g4",
        "grammars/statements.mly",
        "grammars/conditions.cup",
        "grammars/query.lemon",
    ];
    for sample in samples {
        let name = sample.rsplit('/').next().unwrap();
        let figures = |bytes: &[u8]| {
            scratch.write(name, bytes);
            let file =
                scratch.gramlens(&["check", name, "--format", "json", "--method", "lalr"]).json()["files"][0].take();
            let codes = file["diagnostics"].as_array().unwrap().iter().map(|diagnostic| diagnostic["code"].clone());
            let counts = ["dialect", "rules", "definitions", "lr"].map(|key| file[key].clone());
            counts.into_iter().chain(codes).collect::<Vec<Value>>()
        };
        let text = read(sample);
        let expected = figures(text.as_bytes());
        assert!(text.is_ascii() && expected[3]["states"].as_u64() > Some(5));
        for (how, bytes) in savings(&text) {
            assert_eq!(figures(&bytes), expected, "{sample} with {how}");
        }
    }
}
