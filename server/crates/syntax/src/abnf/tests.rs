use gramlens_grammar::Severity;
use gramlens_grammar::source::{NameKind, Spelling, TokenForm};

use crate::testing::{any_of, assert_one, assert_spellings, exactly, in_any_case, read, rules};

#[track_caller]
fn check(text: &str, expected: &str) {
    let source = read("a.abnf", text);
    assert_eq!((rules(&source).as_str(), &source.problems[..]), (expected, &[][..]));
}

#[test]
fn repetition() {
    check(
        "a = *b 1*b 2*5b *3b 4b [b] 99999999999*b\nb = \"\"",
        "a → b* b+ b{2,5} b{0,3} b{4,4} (b)? b{4294967295,} ;; b → ε",
    );
    check("a = 1#b / #b\nb = <text>", "a → (b (‹\",\"› b)*) | (b (‹\",\"› b)*)? ;; b → ‹<text>›");
}

#[test]
fn every_spelling_of_the_empty_string() {
    check("a = \"\" / %s\"\" / %i\"\" / “” / #0a / <\"\">", "a → ε | ε | ε | ε | a{0,0} | ‹<\"\">›");
}

#[test]
fn names_in_any_case_and_added_alternatives() {
    check("   Ab = aB ; note\n     \"x\"\n   AB =/ \"y\"\n      =/ \"z\"", "Ab → Ab ‹\"x\"› ;; Ab → ‹\"y\"› | ‹\"z\"›");
}

#[test]
fn values_that_match_the_same_text_are_one_terminal() {
    check(
        r#"a = "+" %x2B %d43 "if" %i"IF" %s"if" %x69.66"#,
        r#"a → ‹"+"› ‹"+"› ‹"+"› ‹"if"› ‹"if"› ‹%s"if"› ‹%s"if"›"#,
    );
    assert_eq!(read("a.abnf", "a = %x30-39").names[1].form, TokenForm::Class);
}

#[test]
fn core_rules_come_only_where_they_are_wanted() {
    let source = read("a.abnf", "a = crlf other\nLF = \"n\"");
    assert_eq!(rules(&source), "a → CRLF other ;; LF → ‹\"n\"›");
    let core = source.rules[2..].iter().map(|rule| source.slice(rule.span));
    assert_eq!(core.collect::<Vec<_>>(), ["CRLF = CR LF", "CR = %x0D"]);
    assert_eq!(source.names.iter().filter(|name| name.kind == NameKind::Undefined).count(), 1);
}

#[test]
fn the_page_breaks_of_an_rfc_are_skipped() {
    let source = read(
        "a.abnf",
        "   a = \"x\" /\n\nDoe      Standards Track      [Page 7]\n\u{c}\nRFC 9999    Example\n\n       \"y\"",
    );
    assert_eq!(rules(&source), "a → ‹\"x\"› | ‹\"y\"›");
}

#[test]
fn a_mistake_costs_one_rule_and_one_error() {
    let cases = [
        ("b", "b", "expected `=`"),
        ("b =", "=", "missing"),
        ("b = \"x / c", "\"x / c", "not closed"),
        ("b = c* / c+", "*", "before what it repeats"),
        ("b = 5*2c", "5*2", "at least 5"),
        ("b = %x5A-41", "%x5A-41", "ends before"),
        ("b = %xZZ", "%xZZ", "not a valid numeric value"),
        ("b = [ ( c ] c", "(", "never closed"),
    ];
    for (line, marked, phrase) in cases {
        let source = read("a.abnf", &format!("a = b c\n{line}\nc = \"z\"\n"));
        assert_one(&source, Severity::Error, marked, phrase);
        assert!(rules(&source).starts_with("a → b c ;; ") && rules(&source).ends_with("c → ‹\"z\"›"));
    }
    assert_one(&read("a.abnf", "a = ( \"x\" / \"y\"\nb = a"), Severity::Warning, "(", "closed at the end of the rule");
}

#[test]
fn tokens_know_the_text_that_they_stand_for() {
    let cases = [
        (r#""If""#, in_any_case("If")),
        (r#"%i"If""#, in_any_case("If")),
        ("“If”", in_any_case("If")),
        (r#""\n""#, in_any_case(r"\n")),
        (r#"%s"If""#, exactly("If")),
        (r#"%S"If""#, exactly("If")),
        ("%x41", exactly("A")),
        ("%d13.10", exactly("\r\n")),
        ("%b1000001", exactly("A")),
        ("%x41-43", any_of(&[('A', 'C')])),
        ("%d48-49", any_of(&[('0', '1')])),
        ("%xD800-FFFFFFFF", any_of(&[('\u{e000}', char::MAX)])),
        ("%xD800", Spelling::Unknown),
        (r#"<any "text">"#, Spelling::Unknown),
    ];
    assert_spellings("a.abnf", "s = @", &cases);
}
