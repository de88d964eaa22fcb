//! Each transformation. Where a textbook has the example, the result is the textbook's.

use gramlens_grammar::Family;
use gramlens_rewrite::transform::Transform::{self, Inline, LeftFactor, LeftRecursion, Precedence, ToBnf, Useless};

use crate::{File, sides};

fn apply(transform: Transform, only: Option<&str>, path: &str, text: &str) -> Result<String, String> {
    File::new(path, text, Family::Ll).edited(|editor, file| transform.apply(editor, only.map(|rule| file.name(rule))))
}

#[track_caller]
fn check(transform: Transform, only: Option<&str>, cases: &[(&str, &str)]) {
    let failures = cases.iter().filter_map(|(path, change)| {
        let [before, after] = sides(change);
        let found = apply(transform, only, path, &before);
        (found.as_ref() != Ok(&after)).then(|| format!("wanted {after:?}\n found {found:?}\n"))
    });
    let failures: String = failures.collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn left_recursion() {
    let cases = [
        ("a.bnf", "E → «E + T | T¦T E'\nE' → + T E' | ε»\nT → «T * F | F¦F T'\nT' → * F T' | ε»\nF → ( E ) | id\n"),
        // Indirect recursion, by Paull's algorithm.
        ("a.bnf", "S → A a | b\nA → «A c | S d | ε¦b d A' | A'\nA' → c A' | a d A' | ε»\n"),
        ("a.bnf", "S→«Sa|b¦bS'\nS'→aS'|ε»\n"),
        ("a.bnf", "<list> ::= «<list> , x | x¦x <list'>\r\n<list'> ::= , x <list'> | ε»\r\n"),
        ("a.ebnf", "sum = «sum, '+', 'n' | 'n'¦'n', { '+', 'n' }»;\n"),
        ("a.abnf", "list = «list \",\" ALPHA / ALPHA¦ALPHA *(\",\" ALPHA)» ; names\n"),
        ("a.g4", "grammar G;\ns : «s 'a' | 'b'¦'b' 'a'*» ;\n"),
        ("a.y", "%%\ns : «s 'a' { f($2); } | 'b'¦'b' s_tail ;\ns_tail : 'a' { f($1); } s_tail | %empty» ;\n"),
        ("a.bnf", "S → a S | b\n"),
    ];
    check(LeftRecursion, None, &cases);
    check(LeftRecursion, Some("T"), &[("a.bnf", "E → E + T | T\nT → «T * x | x¦x T'\nT' → * x T' | ε»\n")]);
}

#[test]
fn mutual_left_recursion_is_gathered_in_the_rule_that_all_cycles_pass() {
    let cases = [
        (
            "a.g4",
            "grammar G;\ne: «call | index | field | 'n';\ncall: e '(' ')';\nindex: e '[' e ']';\nfield: e '.' 'x'\
             ¦'n' ('(' ')' | '[' e ']' | '.' 'x')*»;\n",
        ),
        ("a.bnf", "e → «call | field | n\ncall → e ( )\nfield → e . x¦n e'\ne' → ( ) e' | . x e' | ε»\n"),
        // A rule that is used elsewhere stays as it is.
        (
            "a.ebnf",
            "s ::= call ';'\ne ::= «call | inc | dec | 'n'¦'n' ('(' e ')' | '+' | '-')*»\ncall ::= e '(' e ')'\n\
             «inc ::= e '+'\ndec ::= e '-'\n¦»",
        ),
        // Groups spare the copies, which would double with each rule.
        (
            "a.ebnf",
            "e ::= «call 'a' | call 'b' | 'n'\ncall ::= f 'c' | f 'd'\nf ::= e 'g' | e 'h'\
             ¦'n' (('g' | 'h') ('c' | 'd') ('a' | 'b'))*»\n",
        ),
    ];
    check(LeftRecursion, None, &cases);
    check(LeftRecursion, Some("call"), &cases);
    // Hopcroft and Ullman's example for Greibach normal form keeps their order.
    let textbook = "A → B C\nB → C A | b\nC → «A B | a¦b C B C' | a C'\nC' → A C B C' | ε»\n";
    check(LeftRecursion, None, &[("a.bnf", textbook)]);
}

#[test]
fn left_factoring() {
    let cases = [
        ("a.bnf", "S → i E t S «| i E t S e S | a¦S' | a\nS' → e S | ε»\nE → b\n"),
        ("a.bnf", "S → a «b | A c\nA → a¦S'\nS' → b | c»\n"),
        ("a.ebnf", "s ::= 'a' «'b' | 'a' 'c'¦('b' | 'c')» /* both */\n"),
        ("a.g4", "grammar G;\ns : 'a' «| 'a' 'b'¦'b'?» ;\n"),
        ("a.y", "%%\ns : 'a' «'b' { f($1, $2); } | 'a' 'c'¦s_tail ;\ns_tail : 'b' { f($0, $1); } | 'c'» ;\n"),
        (
            "a.y",
            "%%\ns : 'a' «'b' { $<n>$ = 1; } | 'a' 'c'¦s_tail { $<n>$ = $<n>2; } ;\ns_tail : 'b' { $<n>$ = 1; } | 'c'» { $<n>$ = 2; } ;\n",
        ),
        ("a.lemon", "s ::= A «B.\ns ::= A C.¦s_tail.\ns_tail ::= B.\ns_tail ::= C.»\n"),
        (
            "a.cup",
            "terminal A, B, C;\nnon terminal s;\n«¦non terminal s_tail;\n»s ::= A «B | A C¦s_tail;\ns_tail ::= B | C»;\n",
        ),
    ];
    check(LeftFactor, None, &cases);
}

#[test]
fn a_rule_for_each_precedence_level() {
    let cases = [
        ("a.bnf", "E → E + «E | E * E |¦T | T\nT → T * F | F\nF →» ( E ) | id\n"),
        ("a.bnf", "E → «E ^ E |¦T ^ E | T\nT →» id\n"),
        // The declarations win over the usual order.
        (
            "a.y",
            "%left '*'\n%right '+'\n%%\ne : «e '+' e { f($1, $3); } | e '*' e |¦e '*' e_sum | e_sum ;\n\
             e_sum : e_primary '+' e_sum { f($1, $3); } | e_primary ;\ne_primary :» 'n' ;\n",
        ),
        ("a.bnf", "E → E + id | id\n"),
    ];
    check(Precedence, None, &cases);
}

#[test]
fn useless_rules() {
    let cases = [
        // `A` is unreachable only once the nonproductive `B` is gone.
        ("a.bnf", "S → «A B | ¦»a\n«A → b\nB → B c\n¦»"),
        ("a.ebnf", "s ::= 'a'« b*¦»\n«b ::= 'b' b\n¦»"),
        ("a.y", "%type <n> s« dead¦»\n%%\n/* kept */\ns : 'a' { $$ = 1; } ;\n«dead : 'b' { $$ = 2; } ;\n¦»"),
    ];
    check(Useless, None, &cases);
    check(Useless, Some("B"), &[("a.bnf", "S → a\nA → b\n«B → c\n¦»")]);
}

#[test]
fn ebnf_to_bnf() {
    let cases = [
        ("a.ebnf", "top ::= 'a' «'b'?¦top_opt\ntop_opt ::= 'b' | \"\"»\n"),
        ("a.ebnf", "top = 'a', «{'b'}¦top_list;\ntop_list = 'b', top_list | \"\"»;\n"),
        ("a.abnf", "top = «2*3ALPHA¦ALPHA ALPHA top-opt\ntop-opt = ALPHA / \"\"»\n"),
        ("a.g4", "grammar G;\ns : «('a' | 'b') 'c' ('a' | 'b')¦s_group 'c' s_group ;\ns_group : 'a' | 'b'» ;\n"),
        ("a.bnf", "S → ( S ) * | a\n"),
    ];
    check(ToBnf, None, &cases);
}

#[test]
fn inlining() {
    let cases = [
        ("a.bnf", "S → «t t\nt → a | b¦a a | b a | a b | b b»\n"),
        ("a.ebnf", "s ::= 'x' «t\nt ::= 'a' | 'b'¦('a' | 'b')»\n"),
        ("a.y", "%%\ns : «t 'c' { f($1, $2); } ;\nt : 'a' 'b' { $$ = $2; }¦'a' 'b' 'c' { f($2, $3); }» ;\n"),
        ("a.y", "%%\ns : «t 'c' { f($1); } ;\nt : 'a' { $$ = 1 + 2; }¦'a' 'c' { f((1 + 2)); }» ;\n"),
        ("a.y", "%%\ns : «t 'c' ;\nt : 'a' { g(); }¦'a' { g(); } 'c'» ;\n"),
        ("a.mly", "%token A\n%start <int> s\n%%\ns: x = t A { x }\n«¦%inline »t: A { f 1 }\n"),
    ];
    check(Inline, Some("t"), &cases);
    check(Inline, None, &[("a.bnf", "S → «A¦a» B B\n«A → a\n¦»B → b\n")]);
}

#[test]
fn inlining_keeps_precedence() {
    let cases = [
        ("a.y", "%left '+'\n%left U\n%%\ns : 'x' «t ;\nt : '-' e %prec U¦'-' e %prec U» ;\ne : e '+' e | 'n' ;\n"),
        ("a.y", "%left '+'\n%%\ns : s '+' «t | 'n' ;\nt : '(' ')'¦'(' ')' %prec '+' | 'n'» ;\n"),
        ("a.lemon", "%left A B.\ntop ::= s s.\ns ::= A|B «t.\nt ::= C¦C».\n"),
    ];
    check(Inline, Some("t"), &cases);
    for (rules, why) in [
        ("s: s '+' t | 'n'; t: 'n' '*';", "another precedence than the one that uses it"),
        ("s: t '+' 'n'; t: '*' e; e: e '+' e | 'n';", "would be lost in the middle of another"),
        ("s: t 'n'; t: '*' { f(); } | '*' '+';", "mid-rule action, which cannot have its precedence"),
    ] {
        let outcome = apply(Inline, Some("t"), "a.y", &format!("%left '+'\n%left '*'\n%%\n{rules}"));
        assert!(outcome.as_ref().is_err_and(|error| error.contains(why)), "{outcome:?}");
    }
}

#[test]
fn a_rewrite_of_all_rules_leaves_what_it_cannot_handle_and_does_the_rest() {
    let doubling: String = (1..40).map(|n| format!("r{n} → r{0} a | r{0} b\n", n - 1)).collect();
    let explosive = format!("s → «s x | r0¦r0 s'\ns' → x s' | ε»\nr0 → r39 c | d\n{doubling}");
    let cases = [
        (
            Inline,
            "a.y",
            "%type <n> t\n%%\ns: t «u¦'c'» { f($1); };\nt: '(' ')' { g(); };\n«u: 'c';\n¦»",
            "`t` is not inlined, because the actions of `t` cannot be carried over: an alternative sets no value",
        ),
        (
            Inline,
            "a.y",
            "%%\ns: t u u «v¦'d'»;\nt: 'a' 'b';\nu: 'c' { f($0); };\n«v: 'd';\n¦»",
            "`t` is not inlined, because the actions of `u` cannot be carried over: an action reads the symbol before",
        ),
        (
            Inline,
            "a.y",
            "%%\ns: 'a' { f(); } t «u¦'d'»;\nt: 'b' | 'c';\n«u: 'd';\n¦»",
            "`t` is not inlined, because the actions of `s` cannot be carried over: copies of a mid-rule action",
        ),
        (
            Inline,
            "a.y",
            "%left '+'\n%%\ne: e op e | «n¦'n'»;\nop: '+';\n«n: 'n';\n¦»",
            "`op` is not inlined, because `op` would give a precedence",
        ),
        (
            LeftRecursion,
            "a.y",
            "%%\ns: «s e | 'a'¦'a' s_tail;\ns_tail: e s_tail | %empty»;\ne: e '+' { $$ = $1 + 1; } | 'n';\n",
            "`e` is left as it is, because the actions of `e` cannot be carried over",
        ),
        (LeftRecursion, "a.bnf", &explosive, "and `r39` are left as they are, because the result would exceed"),
        (
            LeftFactor,
            "a.lemon",
            "s ::= A(X) t. { f(X); }\ns ::= A C.\nt ::= B «C.\nt ::= B D.¦t_tail.\nt_tail ::= C.\nt_tail ::= D.»\n",
            "`s` is left as it is, because the actions of `s`",
        ),
        (
            LeftFactor,
            "a.y",
            "%%\ns: t 'b' { $<m>$ = 1; } | t { $<n>$ = 2; };\nt: 'a' «'b' | 'a' 'c'¦t_tail;\nt_tail: 'b' | 'c'»;\n",
            "`s` is left as it is, because an action of the result would use a value that has no type",
        ),
        (
            Precedence,
            "a.g4",
            "grammar G;\ns: s '+' s # add | t # one;\nt: t '*' «t |¦t_primary | t_primary;\nt_primary:» 'n';\n",
            "`s` is left as it is, because the actions of `s`",
        ),
        // The rule that was made for `'a'?` in `s` is taken back, and `t` needs its own.
        (
            ToBnf,
            "a.abnf",
            "s = t [\"a\"] 999999ALPHA\nt = \"b\" «[\"a\"]¦t-opt\nt-opt = \"a\" / \"\"»\n",
            "`s` is left as it is, because the result would exceed",
        ),
        // With one rule left, its `;` would be read as a terminal.
        (
            Useless,
            "a.bnf",
            "S → a ;\n«T → b ;\n¦»U → c ;\n",
            "`U` is left as it is, because the result cannot be written",
        ),
    ];
    for (transform, path, change, note) in cases {
        check(transform, None, &[(path, change)]);
        let file = File::new(path, &sides(change)[0], Family::Ll);
        let notes = file.rewritten(|editor, _| transform.apply(editor, None)).unwrap().notes;
        assert!(notes.iter().any(|it| it.contains(note)), "{notes:?}");
    }
}

#[test]
fn a_rule_may_take_in_many_others() {
    let names: Vec<String> = (0..500).map(|n| format!("r{n}")).collect();
    let rules: String = names.iter().map(|name| format!("{name}: '{name}';\n")).collect();
    let literals: Vec<String> = names.iter().map(|name| format!("'{name}'")).collect();
    let change = format!("grammar G;\ns: «{};\n{rules}¦{};\n»", names.join(" | "), literals.join(" | "));
    check(Inline, None, &[("a.g4", &change)]);
}

#[test]
fn comments_outlive_the_text_around_them() {
    check(Inline, Some("t"), &[("a.y", "%%\ns : «t¦'a'» /* user */ ;\n«t : /* inner */ 'a' ;¦/* inner */»\n")]);
    check(Useless, None, &[("a.y", "%%\ns\n  : 'a' // first\n«  | b\n¦»  | 'c' // last\n  ;\n«b : b ;\n¦»")]);
}

#[test]
fn what_cannot_be_done_is_an_error_that_says_why() {
    let cases = [
        (
            LeftRecursion,
            None,
            "a.y",
            "%%\ns: s 'a' { $$ = $1 + 1; } | 'b';",
            "the actions of `s` cannot be carried over",
        ),
        (LeftFactor, None, "a.lemon", "s ::= A(X) B. { f(X); }\ns ::= A C.", "a symbol that would be in another rule"),
        (ToBnf, None, "a.g4", "grammar G; s : x+='a'* ;", "a label depends on a group or a repetition"),
        (Useless, None, "a.bnf", "S → a S", "`S` is a start symbol and derives no sentence\nhelp: "),
        (Inline, Some("T"), "a.bnf", "S → T\nT → a T | b", "`T` uses itself"),
        (Inline, Some("a"), "a.bnf", "S → a", "`a` has no rule of its own in this file"),
        (
            Inline,
            Some("t"),
            "a.y",
            "%%\ns: t { f(@1); };\nt: 'a' 'b';",
            "the location of a symbol that would be removed",
        ),
        (Inline, Some("t"), "a.y", "%%\ns: t u;\nt: 'a' 'b';\nu: 'c' { f($0); };", "reads the symbol before the rule"),
        (ToBnf, None, "a.abnf", "s = 999999ALPHA", "limit-exceeded: the result would exceed the limit of 200000"),
        // With one rule left, its `;` would be read as a terminal.
        (Useless, None, "a.bnf", "S → a ;\nT → b ;", "cannot be written in this file's notation"),
    ];
    for (transform, only, path, text, message) in cases {
        let outcome = apply(transform, only, path, text);
        assert!(outcome.as_ref().is_err_and(|error| error.contains(message)), "{outcome:?} for {text}");
    }
}

#[test]
fn the_result_names_the_new_rules_and_has_notes() {
    let rewritten =
        File::new("a.bnf", "E → E + E | id", Family::Ll).rewritten(|editor, _| Precedence.apply(editor, None)).unwrap();
    assert_eq!(rewritten.fresh, [("T".to_owned(), "E".to_owned())]);
    assert!(matches!(&rewritten.notes[..], [note] if note.contains("their usual precedence and associativity")));
}
