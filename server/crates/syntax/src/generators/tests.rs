//! What holds for the readers of all generators.

use gramlens_grammar::source::{NameKind, Spelling};
use gramlens_grammar::{Code, Severity, Source};

use crate::testing::{assert_spellings, problems, read, rules};

const EXAMPLES: [(&str, &str); 4] = [
    ("a.y", include_str!("../../../../../tests/cases/conflicts/small-language.y")),
    ("a.mly", include_str!("../../../../../grammars/statements.mly")),
    ("a.cup", include_str!("../../../../../grammars/conditions.cup")),
    ("a.lemon", include_str!("../../../../../grammars/query.lemon")),
];

fn undefined(source: &Source) -> Vec<&str> {
    source.names.iter().filter(|name| name.kind == NameKind::Undefined).map(|name| &*name.text).collect()
}

/// The rules of a text that must have no problem and no undefined name.
#[track_caller]
pub(super) fn clean(path: &str, text: &str) -> String {
    let source = read(path, text);
    assert!(source.problems.is_empty() && undefined(&source).is_empty(), "{:?} in {text}", source.problems);
    rules(&source)
}

/// The rules of a text that must have just this error, and no undefined name.
#[track_caller]
pub(super) fn one_error(path: &str, text: &str, marked: &str, phrase: &str) -> String {
    let source = read(path, text);
    crate::testing::assert_one(&source, Severity::Error, marked, phrase);
    assert_eq!(undefined(&source), [""; 0], "in {text}");
    rules(&source)
}

#[test]
fn the_content_tells_the_dialect() {
    for ((_, text), dialect) in EXAMPLES.into_iter().zip(["bison", "menhir", "cup", "lemon"]) {
        assert_eq!(read("", text).dialect, dialect);
    }
    assert_eq!(read("a.y", "s ::= A.").dialect, "lemon");
    assert_eq!(read("a.y", "/* s ::= A. */\n%token A\n%%\ns: A").dialect, "bison");
}

#[test]
fn line_ends_and_spaces_change_nothing() {
    for (path, text) in EXAMPLES {
        for (old, new) in [("\n", "\r\n"), ("\n", "\r"), ("\n", " \t\n\n"), (" ", "\u{a0}"), (" ", "\u{3000} \u{200b}")]
        {
            assert_eq!(clean(path, &text.replace(old, new)), clean(path, text), "{new:?} in {path}");
        }
    }
}

#[test]
fn every_prefix_is_read_with_few_errors() {
    for (path, text) in EXAMPLES {
        for end in 0..text.len() {
            let source = read(path, &text[..end]);
            let errors = source.problems.iter().filter(|problem| problem.code == Code::SyntaxError).count();
            assert!(errors <= 3, "{:?} in {}", source.problems, &text[..end]);
        }
    }
}

#[test]
fn one_wrong_character_costs_at_most_two_rules_and_three_errors() {
    let mut random = fastrand::Rng::with_seed(1);
    for (path, text) in EXAMPLES {
        let whole = read(path, text);
        let first = whole.own_rules().find(|rule| !rule.arrow.is_empty()).unwrap().span.start as usize;
        for _ in 0..600 {
            let at = random.usize(first..text.len());
            let typed = random
                .choice(["", "{", "}", "'", "\"", "(", ")", "[", "<", "%", ":", ";", "|", "é", "$", "/*"])
                .unwrap();
            let edited = format!("{}{typed}{}", &text[..at], &text[at + usize::from(typed.is_empty())..]);
            let source = read(path, &edited);
            let hides_rules = typed == "/*" && text[at..].contains("*/") || text[at..].starts_with(['*', '/', '%']);
            let errors = problems(&source, Severity::Error);
            assert!(hides_rules || errors.len() <= 3, "{errors:?} in {edited}");
            assert!(hides_rules || source.rules.len() + 2 >= whole.rules.len(), "{} in {edited}", rules(&source));
        }
    }
}

#[test]
fn deep_nesting_and_endless_openers_are_read() {
    for (path, start) in [("a.y", "%%\ns: "), ("a.mly", "%%\ns: "), ("a.cup", "s ::= "), ("a.lemon", "s ::= ")] {
        for piece in ["{", "{\ns:", "{:", "(", "f(", "(*", "/*", "<", "[", "[@", "'", "\"\n", "A*", "%if (\n"] {
            let source = read(path, &format!("{start}{}", piece.repeat(20_000)));
            assert!(!problems(&source, Severity::Error).is_empty(), "{piece} in {path}");
        }
    }
}

#[test]
fn the_tokens_of_lemon_and_cup_are_only_names() {
    let cases = [("PLUS", Spelling::Unknown)];
    assert_spellings("a.lemon", "s ::= @.", &cases);
    assert_spellings("a.cup", "terminal @; non terminal s; s ::= @;", &cases);
}
