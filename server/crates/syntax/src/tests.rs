//! What holds in every dialect: its choice, directives, and robustness.

use gramlens_grammar::source::Role;
use gramlens_grammar::{Code, Method, Severity, limits};

use crate::testing::{assert_one, check_invariants, read};
use crate::{Context, Dialect};

#[test]
fn content_decides_where_the_extension_does_not() {
    let cases = [
        ("", "block -> { stmts }", "bnf"),
        ("", "%%\nE -> E + T\n", "bnf"),
        ("", "E = E / T | T * F", "bnf"),
        ("", "<e> → <t> { (+ | -) <t> }", "ebnf"),
        ("a.txt", "list = '[', [items], ']';", "ebnf"),
        ("", "list ::= item (',' item)*", "ebnf"),
        ("", "list = item *(\",\" item) ; note", "abnf"),
        ("a.bnf", "digit = %x30-39", "abnf"),
        ("a.bnf", "%token a\n%%\ns : a ;", "bnf"),
        ("", "/* note */ parser grammar P;\ns : A ;", "antlr"),
        ("", "%token a\n%%\ns : a ;", "bison"),
        ("A.EBNF", "s -> a", "ebnf"),
        ("a.bnf", "(* gramlens: dialect ebnf *)\ns -> a", "ebnf"),
        ("a.grammar", "use std::str::FromStr;\ngrammar;\npub Term: i32 = { <n:Num> => n };", "lalrpop"),
    ];
    for (path, text, dialect) in cases {
        assert_eq!(read(path, text).dialect, dialect, "{text}");
    }
    let forced = Context { forced: Dialect::named("abnf"), ..Context::of_path("a.y") };
    assert_eq!(crate::read("# gramlens: dialect ebnf".into(), forced).dialect, "abnf");
}

#[test]
fn another_notation_gets_one_message_that_names_it() {
    let cases = [
        ("a.y", "%lex\n%%\n\\s+ /* skip */\n/lex\n%%\ne : e '+' e ;", "Jison"),
        ("", "%option noyywrap\n%%\n[0-9]+ return NUM;", "Flex"),
        ("a.y", "%{\n%}\n%%\n[0-9]+  { return NUM; }\n\"+\" { return PLUS; }\n%%", "Flex"),
        ("a.bnf", "Sum <- Product ('+' Product)*\nProduct <- Value / '(' Sum ')'", "PEG"),
        ("a.ebnf", "sum\n  = left:term \"+\" right:sum { return left + right; }\n  / term", "PEG"),
        ("a.peg", "sum = term '+' sum / term", "PEG"),
        ("", "sum = { term ~ \"+\" ~ term }", "pest"),
    ];
    for (path, text, name) in cases {
        let source = read(path, text);
        assert!(matches!(&source.problems[..], [only] if only.message.contains(name)), "{text}: {:?}", source.problems);
    }
    assert_eq!(read("a.bnf", "/*\n%lex\n*/\ns ->\n  id <- e").problems, []);
}

#[test]
fn directives_in_each_syntax_of_comments() {
    let files = [
        ("a.bnf", "# {}\ns -> b\nb -> x"),
        ("a.ebnf", "(* {} *)\ns = b;\nb = 'x';"),
        ("a.abnf", "; {}\r\ns = B\r\nB = \"x\""),
        ("G.g4", "grammar G; // {}\ns : b ; b : 'x' ;"),
        ("a.y", "/* Notes.\n * {}\n */\n%%\ns : b ; b : 'x' ;"),
    ];
    for (path, template) in files {
        let with = |directive: &str| read(path, &template.replace("{}", &format!("gramlens: {directive}")));
        assert_eq!(with("method slr, LL(1)").directives.methods, [Method::Slr, Method::Ll1]);
        let source = with("start b s");
        let starts: Vec<_> =
            source.directives.starts.iter().map(|&name| source.name(name).text.to_lowercase()).collect();
        assert_eq!(starts, ["b", "s"]);
        assert_eq!(source.mentions.iter().filter(|mention| mention.role == Role::Other).count(), 2);
        let source = with("reject ( x *  y");
        assert_eq!(source.slice(source.directives.samples[0].input), "( x *  y");
        assert_one(&with("method glr"), Severity::Warning, "glr", "the methods are");
        assert_one(&with("start x"), Severity::Warning, "x", "has no rule");
        assert_one(&with("allow unreachble"), Severity::Warning, "unreachble", "`unreachable`");
        assert_one(&with("begin s"), Severity::Warning, "gramlens: begin s", "not a directive");
    }
}

#[test]
fn a_dialect_directive_after_a_rule_says_that_it_has_no_effect() {
    let source = read("a.bnf", "s -> a # gramlens: dialect ebnf");
    assert_eq!(source.dialect, "bnf");
    assert_one(&source, Severity::Warning, "gramlens: dialect ebnf", "a line of its own");
    assert_eq!(read("a.bnf", "s -> a\n  # gramlens: dialect ebnf").problems, []);
}

#[test]
fn allow_covers_the_next_rule_or_the_file() {
    let scope = |text: &str| {
        let source = read("a.bnf", &text.replace("ALLOW", "# gramlens: allow cycle"));
        source.directives.allows[0].within.map(|span| source.slice(span)[..1].to_owned())
    };
    assert_eq!(scope("a -> x\nALLOW\n# why\n2. b -> y").as_deref(), Some("b"));
    assert_eq!(scope("a -> x ALLOW\nb -> y").as_deref(), Some("a"));
    assert_eq!(scope("ALLOW\r\na -> x").as_deref(), Some("a"));
    assert_eq!(scope("ALLOW\r\n\r\na -> x"), None);
    assert_eq!(scope("a -> x\nALLOW"), None);
}

#[test]
fn a_half_typed_rule_is_still_defined_and_still_uses_its_names() {
    let files = [
        ("a.bnf", "a -> b\nLINE\nc -> x", ["b c", "b - c", "b -> \"y c", "b -> \"y | c \"z\""]),
        ("a.abnf", "a = b\nLINE\nc = \"x\"", ["b c", "b : c", "b = \"y c", "b = \"y / c \"z\""]),
        ("G.g4", "grammar G;\na : b ;\nLINE\nc : 'x' ;", ["b c ;", "b = c", "b : 'y c ;", "b : 'y | c 'z' ;"]),
    ];
    for (path, template, lines) in files {
        for line in lines {
            let source = read(path, &template.replace("LINE", line));
            let shown = crate::testing::rules(&source);
            let half_typed = shown.split(" ;; ").nth(1).unwrap();
            assert!(
                shown.starts_with("a → b ;; b → ") && half_typed.contains(" c ") && half_typed.ends_with('!'),
                "{shown}"
            );
            assert_eq!(source.problems.len(), 1, "{:?}", source.problems);
        }
    }
}

#[test]
fn a_file_that_exceeds_the_limit_is_rejected() {
    let source = crate::read(" ".repeat(limits::FILE_BYTES.most + 1).into(), Context::of_path("a.ebnf"));
    assert_eq!(source.problems.iter().map(|problem| problem.code).collect::<Vec<_>>(), [Code::LimitExceeded]);
}

#[test]
fn any_jumble_of_signs_gives_a_sound_source() {
    const SIGNS: &str = r#"a b S S' E1 é ′ 1 2. -> → ::= = =/ : ; . , | / ( ) [ ] { } < > <a> ⟨ ' " 'x' "a" "$" '' ε $ * + ? - .. # // /* */ (* *) (/ /) (: :) [a-z] #x20 %x41 1# ~ @ \to \mid \langle \rangle \textbf{ \ & EOF options tokens fragment import gramlens: start allow"#;
    let signs: Vec<&str> =
        SIGNS.split(' ').chain(["\n", "\n", "\nS -> ", "\na = ", "\nb : ", "\n# gramlens: tokens "]).collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let piece = |_| signs[random.usize(..signs.len())].to_owned() + if random.bool() { " " } else { "" };
        let text: String = (0..30).map(piece).collect();
        for dialect in ["bnf", "ebnf", "abnf", "antlr"] {
            check_invariants(&crate::read(
                text.as_str().into(),
                Context { forced: Dialect::named(dialect), ..Context::of_path("") },
            ));
        }
    }
}
