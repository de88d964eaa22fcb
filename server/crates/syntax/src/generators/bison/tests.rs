use gramlens_grammar::source::{NameKind, Role, Spelling, Target, TokenForm};
use gramlens_grammar::{Method, Reporting, RulePrecedence, Severity};

use crate::generators::tests::{clean, one_error};
use crate::testing::{assert_one, assert_spellings, exactly, problems, read, rules};

#[test]
fn reads_every_layout_of_rules() {
    let text = "%token A ;\n%token B;;\n%%\ns\n: A t\nt: B ;; | A %token C;\nu.v-w[it]: C | %empty\n%%\n{";
    assert_eq!(clean("a.y", text), "s → ‹A› t ;; t → ‹B› | ‹A› ;; u.v-w → ‹C› | ε");
}

#[test]
fn reads_old_spellings() {
    let text = "%pure_parser\n%name-prefix=\"p\"\n%error-verbose\n%defines\n%term A\n%binary A\n%expect_rr 2\n\
                %define lr.type \"ielr\"\n#line 3 \"b.y\"\n%%\ns: A";
    let source = read("a.y", text);
    assert_eq!(source.problems, []);
    assert_eq!(source.expectation.reduce_reduce.map(|(count, _)| count), Some(2));
    assert_eq!(source.conventions.reporting, Reporting::Only(Method::Ielr));
}

#[test]
fn declarations_set_the_conventions() {
    let text = "%glr-parser %no-default-prec %define lr.keep-unreachable-state %define lr.type {canonical-lr}\n%%\ns:";
    let conventions = read("a.y", text).conventions;
    assert!(conventions.generalized && !conventions.drops_unreachable_states);
    assert_eq!(conventions.rule_precedence, RulePrecedence::ExplicitOnly);
    assert_eq!(conventions.reporting, Reporting::Only(Method::Lr1));
}

#[test]
fn each_spelling_of_a_token_is_that_token() {
    let text = "%left \"+\"\n%token PLUS \"+\" END 0 \"end of file\" <std::vector<T *>> N 0x101 _(\"number\")\n%%\n\
                s: \"+\" PLUS \"number\" '\\n' '\\012' '\\'' '{' \"free\" error END";
    let source = read("a.y", text);
    assert_eq!(clean("a.y", text), r#"s → ‹PLUS› ‹PLUS› ‹N› ‹'\n'› ‹'\n'› ‹'\''› ‹'{'› ‹"free"› ‹error› ‹END›"#);
    let named = |text| source.names.iter().find(|name| &*name.text == text).unwrap();
    assert!(named("PLUS").precedence.is_some());
    assert_eq!((named("END").form, named("error").form), (TokenForm::End, TokenForm::Error));
    assert_eq!(source.slice(named("N").value_type.unwrap()), "std::vector<T *>");
}

#[test]
fn code_hides_its_braces_and_quotes() {
    let go = "%{\npackage p\n%}\n";
    let cases = [
        ("", r#"f("}", '}', '\'', "\"{", '"'); /* } */ // it's }"#),
        ("", r#"auto s = R"x(} )" $9 )x"; int n = 1'000'000; <% %>"#),
        ("", "String s = \"\"\"\n } \" \n\"\"\";"),
        ("", "// \\\n }"),
        ("", "s := `}'`"),
        ("", "puts(R\"(\"); a\n%% b"),
        (go, "s := `}\n\"`"),
        ("%language \"d\"\n", r#"/+ /+ } +/ } +/ auto s = r"\";"#),
    ];
    for (start, code) in cases {
        assert_eq!(clean("a.y", &format!("{start}%%\ns: 'a' {{ {code}\n}} | 'b'")), "s → ‹'a'› | ‹'b'›");
    }
}

#[test]
fn mid_rule_actions_have_bisons_names() {
    let text = "%%\ns: {} 'a' { $$ = 1; } {}[m] 'b' { $m; } %prec 'a' | %?{ ok } 'c' %dprec 1 %merge <f> %expect 1";
    assert_eq!(clean("a.y", text), "s → $@1 ‹'a'› @2 @3 ‹'b'› | $@4 ‹'c'›");
}

#[test]
fn references_find_their_items() {
    let source = read("a.y", "%token N\n%%\ne[r]: N[a] x.y N { $r = $a.f + @[x.y] + $N-1 + $-1 + @$; }\nx.y:");
    let references = &source.rules[0].alternatives[0].action.as_ref().unwrap().references;
    let found: Vec<_> = references.iter().map(|it| (source.slice(it.span), it.target)).collect();
    let (item, result) = (Target::Item, Target::Result);
    assert_eq!(
        found,
        [("$r", result), ("$a", item(1)), ("@[x.y]", item(2)), ("$N", item(3)), ("$-1", item(-1)), ("@$", result)]
    );
    let in_code = source.mentions.iter().filter(|mention| mention.role == Role::Code);
    assert_eq!(in_code.map(|mention| source.slice(mention.span)).collect::<Vec<_>>(), ["x.y", "N"]);
}

#[test]
fn rejects_what_bison_rejects() {
    let cases = [
        ("%%\ns: 'a' 'b' 'c' { $4; }", "$4", "only 3 symbols"),
        ("%%\ns: 'a' { $2; } 'b'", "$2", "only 1 symbol before"),
        ("%token NUM\n%%\ns: NUM { $NUN; }", "$NUN", "did you mean `NUM`"),
        ("%token N\n%%\ns: N N { $N; }", "$N", "`$1` or `$2`"),
        ("%token N\n%%\ns: { $N; } N", "$N", "only the symbols before"),
        ("%union { int i; }\n%%\ns: { $$ = 1; }", "$$", "%type <type> s"),
        ("%token <i> N\n%%\ns: { $$ = 1; } N", "$$", "$<type>$"),
        ("%token A\n%%\ns: A;\nA: 'a'", "A", "is a token"),
        ("%left A\n%right A\n%%\ns: A", "A", "already has a precedence"),
        ("%%\ns: 'a' %empty", "%empty", "has symbols"),
        ("%%\ns: 'if'", "'if'", "one character"),
        ("%define lr.type slr\n%%\ns:", "%define lr.type slr", "canonical-lr"),
        ("%toekn A\n%%\ns: A", "%toekn", "did you mean `%token`"),
        ("%token A\ns: A", "s", "`%%`"),
    ];
    for (text, marked, phrase) in cases {
        one_error("a.y", text, marked, phrase);
    }
}

#[test]
fn warns_of_the_default_action() {
    let warned = |rule| read("a.y", &format!("%type <a> s\n%token <b> B\n%%\ns: {rule}"));
    assert_one(&warned("B"), Severity::Warning, "B", "`s` has the type <a> and `B` has the type <b>");
    assert_one(&warned("%empty"), Severity::Warning, "%empty", "no action");
}

#[test]
fn a_name_with_only_a_type_is_no_error() {
    let source = read("a.y", "%type <t> old\n%%\ns:");
    assert_one(&source, Severity::Warning, "old", "has no rule");
    assert_eq!(source.names[0].kind, NameKind::Auxiliary);
}

#[test]
fn a_colon_typed_for_a_bar_is_noticed() {
    assert_one(
        &read("a.y", "%%\ns : 'a' t\n  : 'b'\n  ;\nt : 'c' ;"),
        Severity::Warning,
        ":",
        "`t`, on the line above",
    );
    assert_eq!(one_error("a.y", "%token A\n%%\ns : 'a' A\n  : 'b'", ":", "write `|`"), "s → ‹'a'› ‹A› | ‹'b'›");
    assert_eq!(one_error("a.y", "%%\ns : 'a' {}\n  : 'b'", ":", "write `|`"), "s → ‹'a'› | ‹'b'›");
    clean("a.y", "%%\ns\n  : 'a' t\nt\n  : 'b'");
}

#[test]
fn a_mistake_costs_one_alternative() {
    let cases = [
        ("s: t { if (x) { f(); }\n | 'b' {}\n ;\nt: 'c' {} ;", "{", "never closed", "s → t ! | ‹'b'› ;; t → ‹'c'›"),
        ("s: t '+ t '-'\n | 'b' ;\nt: 'c'", "'+", "not closed", "s → t t ‹'-'› ! | ‹'b'› ;; t → ‹'c'›"),
        ("s: t { f(\"x); }\n | 'b' ;\nt: 'c'", "\"", "not closed", "s → t | ‹'b'› ;; t → ‹'c'›"),
        ("s: t ;\nt 'c' | 'd' ;", "t", "a `:` must follow", "s → t ;; t → ‹'c'› ! | ‹'d'›"),
        ("s: t $$ = f(x); }\n | 'b' ;\nt: 'c'", "$", "between `{`", "s → t ! | ε ! | ‹'b'› ;; t → ‹'c'›"),
        ("s: t+ ;\nt: 'c'", "+", "no groups", "s → t ! ;; t → ‹'c'›"),
    ];
    for (text, marked, phrase, expected) in cases {
        assert_eq!(one_error("a.y", &format!("%%\n{text}"), marked, phrase), expected);
    }
}

#[test]
fn templates_get_one_error() {
    assert_eq!(one_error("a.y", "@PURE@\n%token A\n%%\ns: A", "@PURE@", "placeholder"), "s → ‹A›");
    let branches = "#if X\n%token <a> A\n#else\n%token <b> A\n#endif\n%%\ns: A";
    assert_eq!(one_error("a.y", branches, "#if X", "every branch"), "s → ‹A›");
    let source = read("a.y", "%%\ns: 'a' @ONE@\n | 'b' @TWO@");
    assert_eq!((problems(&source, Severity::Error).len(), &*rules(&source)), (2, "s → ‹'a'› ! | ‹'b'› !"));
}

#[test]
fn tokens_know_the_text_that_they_stand_for() {
    let characters = [
        ("'+'", exactly("+")),
        (r"'\x41'", exactly("A")),
        (r"'\101'", exactly("A")),
        (r"'\\'", exactly(r"\")),
        (r"'\''", exactly("'")),
        (r"'\n'", exactly("\n")),
        (r"'\a'", exactly("\u{7}")),
        (r"'\033'", exactly("\u{1b}")),
        (r"'\351'", exactly("é")),
        ("error", Spelling::Unknown),
    ];
    assert_spellings("a.y", "%%\ns: @", &characters);
    let strings = [
        (r#""<=""#, exactly("<=")),
        (r#""\"\\\?""#, exactly(r#""\?"#)),
        (r#""\1012\x41-""#, exactly("A2A-")),
        (r#""\303\251""#, exactly("é")),
        (r#""\351""#, exactly("é")),
        (r#""\u00e9e""#, exactly("ée")),
        (r#""""#, Spelling::Unknown),
    ];
    for template in ["%%\ns: @", "%token T @\n%%\ns: T", "%token T _(@)\n%%\ns: T", "%%\ns: @;\n%token T @;"] {
        assert_spellings("a.y", template, &strings);
    }
}
