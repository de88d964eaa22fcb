//! Each mistake gets one diagnostic, of its kind and at its place.

use serde_json::Value;

use super::{explain, list, lr_conflicts, number, text};
use crate::support::{bison, check, read};

fn conflicts_in(groups: &[Value]) -> usize {
    groups.iter().map(|group| list(&group["conflicts"]).len()).sum()
}

#[test]
fn the_small_cases_get_exactly_their_causes() {
    for row in read("tests/cases/conflicts/expected.tsv").lines().skip(1) {
        let [file, shift_reduce, reduce_reduce, causes, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let grammar = read(&format!("tests/cases/conflicts/{file}"));
        let (explained, checked) = (explain("bison", &grammar, &[]), check("bison", &grammar, &[]));
        let (groups, diagnostics) = (list(&explained["groups"]), lr_conflicts(&checked));
        let causes: Vec<&str> = causes.split(' ').filter(|&cause| cause != "-").collect();
        assert_eq!((groups.len(), diagnostics.len()), (causes.len(), causes.len()), "{file}");
        assert_eq!(
            conflicts_in(groups),
            [shift_reduce, reduce_reduce].map(|count| count.parse::<usize>().unwrap()).iter().sum::<usize>()
        );
        for ((group, diagnostic), cause) in groups.iter().zip(diagnostics).zip(causes) {
            let (label, lines) = cause.rsplit_once(':').unwrap();
            let (first, last) = lines.split_once('-').unwrap();
            assert_eq!(format!("{}:{}", text(&group["kind"]), text(&group["verdict"])), label, "{file}");
            assert!(
                (first.parse().unwrap()..=last.parse().unwrap()).contains(&number(&group["line"])),
                "{file}: {cause}"
            );
            // The small budget of `check` is enough for a small grammar.
            assert!(text(&diagnostic["message"]).contains(text(&group["verdict"])), "{file}");
            assert_eq!(diagnostic["line"], group["line"], "{file}");
        }
    }
}

fn marked(grammar: &str, diagnostic: &Value) -> String {
    let line = grammar.lines().nth(number(&diagnostic["line"]) - 1).unwrap();
    line.chars().take(number(&diagnostic["end_column"]) - 1).skip(number(&diagnostic["column"]) - 1).collect()
}

#[test]
fn a_mistake_is_of_the_same_kind_however_it_is_written() {
    let mut wrong = Vec::new();
    for case in read("tests/explain/variations.txt").split("\n== ").skip(1) {
        let (heading, grammar) = case.split_once('\n').unwrap();
        let (arguments, wanted) = heading.split_once(" :").unwrap();
        let arguments: Vec<&str> = arguments.split(' ').collect();
        let (dialect, flags) = (arguments[0], &arguments[1..]);
        let (explained, checked) = (explain(dialect, grammar, flags), check(dialect, grammar, flags));
        let described = list(&explained["groups"]).iter().zip(lr_conflicts(&checked)).map(|(group, diagnostic)| {
            let k = group["k"].as_u64().map_or(String::new(), |k| format!(":{k}"));
            let mark = if wanted.contains('@') { format!("@{}", marked(grammar, diagnostic)) } else { String::new() };
            format!(" {}:{}{k}{mark}", text(&group["kind"]), text(&group["verdict"]))
        });
        let found: String = described.collect();
        let has_examples = list(&explained["groups"]).iter().all(|group| list(&group["derivations"]).len() == 2);
        if found != wanted || !has_examples {
            wrong.push(format!("{case}\nfound:{found}; examples: {has_examples}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn each_example_of_the_manual_is_of_its_kind_and_bison_finds_its_fix_free_of_conflicts() {
    let page = read("docs/conflicts.md");
    let sections: Vec<&str> = page.split("\n### ").skip(1).collect();
    assert_eq!(sections.len(), 15);
    for section in sections {
        let grammars: Vec<&str> =
            section.split("```yacc\n").skip(1).filter_map(|block| block.split("```").next()).collect();
        let explained = explain("bison", grammars[0], &[]);
        let kinds: Vec<&str> = list(&explained["groups"]).iter().map(|group| text(&group["kind"])).collect();
        assert_eq!(kinds, section.lines().take(1).collect::<Vec<_>>());
        let fixed = bison::figures(grammars[1], None).unwrap();
        assert_eq!((fixed.shift_reduce, fixed.reduce_reduce), (0, 0), "{}", grammars[1]);
    }
}
