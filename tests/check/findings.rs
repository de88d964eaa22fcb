//! Each finding, by its code, severity and marked text.

use gramlens_analysis::Budget;
use gramlens_analysis::Effort;
use gramlens_grammar::Code;
use gramlens_ide::diagnostics;
use gramlens_ide::{Diagnostic, Document, hover};

fn of_code(path: &str, text: &str, code: Code) -> Vec<Diagnostic> {
    let all =
        diagnostics::all(&Document::of_text(path, text), Effort::Normal, &Budget::unlimited()).unwrap().diagnostics;
    all.into_iter().filter(|one| one.code == code).collect()
}

/// `expected` holds `severity line marked-text` for each finding. Returns their messages.
#[track_caller]
fn check(path: &str, text: &str, code: Code, expected: &[&str]) -> String {
    let found = of_code(path, text, code);
    let line = |one: &Diagnostic| 1 + text[..one.span.start as usize].matches('\n').count();
    let marks: Vec<String> =
        found.iter().map(|one| format!("{} {} {}", one.severity.name(), line(one), &text[one.span.range()])).collect();
    assert_eq!(marks, expected, "{found:#?}");
    found.into_iter().map(|one| one.text() + "\n").collect()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in:\n{text}"));
}

#[test]
fn an_undefined_name_is_one_error_with_the_near_name() {
    let text = "%token NUM\n%%\nexpr: trem | expr '+' trem | term ;\nterm: NUM ;\n";
    assert_has(&check("a.y", text, Code::UndefinedSymbol, &["error 3 trem"]), &["did you mean `term`?"]);
    check("a.y", text, Code::Nonproductive, &[]);
}

#[test]
fn useless_rules_and_tokens() {
    let text = "%token A SPARE\n%%\ns: A | loop | A ;\nloop: loop A ;\nlost: A ;\n";
    check("a.y", text, Code::Unreachable, &["warning 5 lost"]);
    check("a.y", text, Code::Nonproductive, &["warning 4 loop"]);
    check("a.y", text, Code::UnusedToken, &["hint 1 SPARE"]);
    check("a.y", text, Code::DuplicateAlternative, &["warning 3 A"]);
    assert_has(&check("a.bnf", "S -> a S", Code::Nonproductive, &["error 1 S"]), &["the language is empty"]);
    assert_has(&check("a.bnf", "S -> A | a\nA -> S", Code::Cycle, &["warning 1 A", "warning 2 S"]), &["S ⇒ A ⇒ S"]);
    check("a.ebnf", "s = { [ 'a' ] } ;\n", Code::Cycle, &["warning 1 { [ 'a' ] }"]);
}

#[test]
fn more_than_three_unused_rules_are_entries() {
    let three = "S -> s\nA -> a\nB -> b\nC -> c\n";
    check("a.bnf", three, Code::Unreachable, &["warning 2 A", "warning 3 B", "warning 4 C"]);
    let four = format!("{three}D -> d\n");
    check("a.bnf", &four, Code::Unreachable, &[]);
    check("a.bnf", &four, Code::EntryRules, &["hint 1 S"]);
    check("a.bnf", &format!("# gramlens: start S A B C\n{four}"), Code::Unreachable, &["warning 6 D"]);
    check("a.bnf", "S -> s\n# gramlens: allow unreachable\nA -> a\nB -> b\n", Code::Unreachable, &["warning 4 B"]);
}

#[test]
fn left_recursion_is_one_message_with_its_cycle() {
    let direct = "E -> E + T | E - T | T\nT -> id\n";
    assert_has(&check("a.bnf", direct, Code::LeftRecursion, &["information 1 E"]), &["E ⇒ E + T"]);
    check("a.bnf", direct, Code::PairwiseDisjointness, &[]);
    let indirect =
        check("a.bnf", "A -> B c | a\nB -> A d | b", Code::LeftRecursion, &["information 1 B", "information 2 A"]);
    assert_has(&indirect, &["A ⇒ B c ⇒ A d c"]);
    let hidden = check("a.bnf", "A -> N A x | y\nN -> n | ε", Code::LeftRecursion, &["warning 1 A"]);
    assert_has(&hidden, &["behind `N`", "`N` can be empty"]);
    // This clash is there without the recursion too.
    check("a.bnf", "E -> E + a | a | a b", Code::PairwiseDisjointness, &["information 1 a b"]);
}

#[test]
fn ll1_clashes_name_sets_input_and_cause() {
    let prefix = check("a.bnf", "S -> x A\nA -> a b | a c", Code::PairwiseDisjointness, &["information 2 a c"]);
    assert_has(&prefix, &["FIRST(a b) = { a }", "FIRST(a c) = { a }", "after the input `x`", "the common prefix `a`"]);
    let hidden = check("a.bnf", "S -> A x | a y\nA -> a", Code::PairwiseDisjointness, &["information 1 a y"]);
    assert_has(&hidden, &["S ⇒ A x ⇒ a x", "the common prefix is inside `A`"]);
    let twice = check("a.bnf", "S -> A | a\nA -> a", Code::PairwiseDisjointness, &["warning 1 a"]);
    assert_has(&twice, &["an ambiguity"]);
    let dangling = check("a.bnf", "S -> i S R | a\nR -> e S | ε", Code::FirstFollow, &["warning 2 e S"]);
    assert_has(&dangling, &["FOLLOW(R) = { e, $ }", "in `S → i S R`", "after the input `i i a`", "an ambiguity"]);
    let follows = check("a.bnf", "S -> A a\nA -> a b | ε", Code::FirstFollow, &["warning 2 a b"]);
    assert!(!follows.contains("ambigu"), "{follows}");
    let empty = check("a.bnf", "S -> A | B\nA -> a | ε\nB -> b | ε", Code::FirstFollow, &["warning 1 B"]);
    assert_has(&empty, &["can be empty in two ways"]);
    check("a.ebnf", "s ::= 'a' (',' 'a')* ','?\nt ::= s\n", Code::FirstFollow, &["information 1 (',' 'a')*"]);
}

#[test]
fn lowering_adds_no_lr_conflict() {
    for body in ["'a', {'b'}, 'c' | 'a', 'b', 'd'", "{'b'}, 'c' | {'b'}, 'd'", "['a'], 'b' | 'a', 'c'"] {
        let found = crate::support::check("ebnf", &format!("s = {body} ;\n"), &[]);
        assert_eq!((&found["lr"]["shift_reduce"], &found["lr"]["reduce_reduce"]), (&0.into(), &0.into()), "{body}");
    }
}

#[test]
fn expect_is_judged_as_bison_judges_it() {
    let with = |declarations: &str| format!("{declarations}\n%%\ne: e '+' e | 'n' ;\n");
    assert_eq!(of_code("a.y", &with("%expect 1"), Code::ShiftReduce)[0].severity.name(), "information");
    assert_eq!(of_code("a.y", &with("%expect 2"), Code::ShiftReduce)[0].severity.name(), "warning");
    let in_rule = |count| format!("%glr-parser\n%%\ne: e '+' e %expect {count} | 'n' ;\n");
    for text in [
        with("%expect 1"),
        with("%expect 2"),
        with("%expect-rr 3"),
        with("%glr-parser\n%expect-rr 0"),
        with("%glr-parser\n%expect 1\n%expect-rr 1"),
        "%expect 0\n%%\ns: a | b ;\na: 'n' ;\nb: 'n' ;\n".to_owned(),
        in_rule(1),
        in_rule(2),
    ] {
        let scratch = crate::support::Scratch::new();
        scratch.write("a.y", &text);
        assert_eq!(
            scratch.gramlens(&["check", "a.y"]).status,
            scratch.run("bison", &["-fsyntax-only", "a.y"]).status,
            "{text}"
        );
    }
    check("a.y", &with("// gramlens: method lr0\n%expect 7"), Code::ExpectMismatch, &[]);
}

#[test]
fn what_conflicts_and_precedence_make_useless() {
    let text = "%left '+'\n%left '!'\n%%\ns: a | b | s '+' s | '!' ;\na: 'n' ;\nb: 'n' ;\n";
    assert_has(&check("a.y", text, Code::ReduceReduce, &["warning 5 'n'"]), &["note: `b → 'n'` is never reduced"]);
    check(
        "a.y",
        "%left 'e'\n%%\ns: 'i' s %prec 'e' | 'i' s 'e' s | 'x' ;",
        Code::NeverReduced,
        &["warning 3 'i' s 'e' s"],
    );
    check("a.y", text, Code::UselessPrecedence, &["hint 2 '!'"]);
}

#[test]
fn past_fifty_the_rest_are_one_summary() {
    let text = format!("%%\ns: {} ;\n", (0..70).map(|n| format!("missing{n} ")).collect::<String>());
    let found = of_code("a.y", &text, Code::UndefinedSymbol);
    assert_eq!(found.len(), 51);
    assert_has(&found[50].message, &["20 more"]);
}

#[track_caller]
fn check_hover(path: &str, fixture: &str, parts: &[&str]) {
    let document = Document::of_text(path, &fixture.replace("$0", ""));
    assert_has(&hover::hover(&document, fixture.find("$0").unwrap()).unwrap().markdown, parts);
}

#[test]
fn hover_on_nonterminals_and_groups() {
    let sets = ["\n**FIRST** = `{ a, ε }`", "\n**FOLLOW** = `{ b }`", "`ε` is selected by `{ b }`", "**LL(1)**: yes"];
    check_hover("a.bnf", "S -> $0A b\nA -> a A | ε", &sets);
    check_hover("a.bnf", "$0S -> a S | b c", &["**Shortest sentence**: `b c`", "LL(1) · LR(0), SLR(1)"]);
    check_hover("a.ebnf", "s = 'x', $0{ 'a' | 'b' }, 'c' ;", &["`{ a, b, ε }`", "`{ c }`"]);
    check_hover("a.ebnf", "$0s = '`' ;", &["`` { ` } ``"]);
    let many = (0..300).map(|n| format!("t{n}")).collect::<Vec<_>>().join(" | ");
    check_hover("a.bnf", &format!("$0start -> {many}"), &["(300 tokens)"]);
}

#[test]
fn hover_on_operators_and_references() {
    let declared = "%left '+'\n%left '*'\n%%\ne: e $0'+' e | e '*' e | 'n' ;";
    check_hover(
        "a.y",
        declared,
        &["level 1 of 2, left", "3 conflicts", "`a + (b * c)`", "`(a + b) + c`", "1 time, in `e`"],
    );
    let layered = "E -> E + T | T\nT -> F $0^ T | F\nF -> id | ( E )";
    check_hover(
        "a.bnf",
        layered,
        &["right-associative", "`a ^ (b ^ c)`", "higher precedence than `+`", "`(a ^ b) + c`"],
    );
    check_hover("a.y", "%%\ns: 'a' t { f($$02); } ;\nt: ;", &["the value of `t`, symbol 2"]);
}

#[test]
fn hover_quotes_the_source() {
    let numbers = "number = 1*DIGIT [ \".\" 2*3DIGIT ] / \"x\" 3HEXDIG *( \"-\" 1*ALPHA / \"_\" )\n";
    let at = |text: &str| numbers.replacen(text, &format!("$0{text}"), 1);
    check_hover("a.abnf", &at("number"), &["- `1*DIGIT [ \".\" 2*3DIGIT ]` is", "- `\"x\" 3HEXDIG *("]);
    check_hover("a.abnf", &at("1*DIGIT"), &["`1*DIGIT` · not nullable", "- `DIGIT` is", "sentence**: `%x30-39`"]);
    check_hover("a.abnf", &at("[ "), &["· nullable", "- `\".\" 2*3DIGIT` is", "- `ε` is"]);
    check_hover("a.abnf", &at("*( "), &["- `\"-\" 1*ALPHA` is", "- `\"_\"` is"]);
    check_hover("G.g4", "grammar G;\n$0s: x=A+ {go();} B? # One;\nA: 'a';\nB: 'b';", &["- `A+ B?` is"]);
    check_hover("a.y", "%token PLUS \"+\"\n%%\n$0s: \"+\" { f(); } 'a' ;", &["- `\"+\" {…} 'a'` is"]);
}

#[test]
fn a_nonassociative_token_that_lemon_does_not_enforce() {
    let text = "%nonassoc EQ.\ns ::= e END.\ne ::= e EQ e.\ne ::= N.\n";
    assert_has(&check("a.lemon", text, Code::UselessPrecedence, &["hint 1 EQ"]), &["accepts it after `e → e EQ e`"]);
    check("a.lemon", &format!("{text}%left PLUS.\ne ::= e PLUS e.\n"), Code::UselessPrecedence, &[]);
}
