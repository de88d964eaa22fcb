//! The text of rewrites: the textbook's result, in the file's own style.

use gramlens_rewrite::transform::Transform::{self, Inline, LeftFactor, LeftRecursion, Precedence, ToBnf, Useless};

use super::{rewrites_at, rewritten};

#[track_caller]
fn check(path: &str, transform: Transform, before: &str, after: &str) {
    assert_eq!(rewritten(path, before, transform, None).unwrap(), after);
}

#[track_caller]
fn refusal(path: &str, transform: Transform, rule: Option<&str>, text: &str) -> String {
    rewritten(path, text, transform, rule).unwrap_err()
}

#[test]
fn left_recursion_as_in_the_textbook() {
    check("a.bnf", LeftRecursion, "E → E + T | T\nT → id\n", "E → T E'\nE' → + T E' | ε\nT → id\n");
    check(
        "a.bnf",
        LeftRecursion,
        "S -> A a | b\nA -> A c | S d | ε\n",
        "S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε\n",
    );
    check("a.bnf", LeftRecursion, "A -> N A x | y\nN -> n | λ\n", "A -> n A x A' | y A'\nA' -> x A' | λ\n");
    check("a.bnf", LeftRecursion, "A -> B | a\nB -> A | b\n", "A -> B | a\nB -> a | b\n");
}

#[test]
fn ebnf_gets_repetitions_and_options() {
    check("a.ebnf", LeftRecursion, "e = e, \"+\", t | t ;\nt = \"x\" ;\n", "e = t, { \"+\", t } ;\nt = \"x\" ;\n");
    check(
        "a.ebnf",
        LeftRecursion,
        "e ::= e '+' t | e '-' t | t\nt ::= 'x'+\n",
        "e ::= t ('+' t | '-' t)*\nt ::= 'x'+\n",
    );
    check("a.ebnf", LeftFactor, "A → a | a B\nB → { b }\n", "A → a [ B ]\nB → { b }\n");
    check(
        "a.abnf",
        LeftRecursion,
        "list = list \",\" item / item\nitem = 1*DIGIT\n",
        "list = item *(\",\" item)\nitem = 1*DIGIT\n",
    );
    check("a.abnf", ToBnf, "a = 2*3\"x\"\n", "a = \"x\" \"x\" a-opt\na-opt = \"x\" / \"\"\n");
}

#[test]
fn factoring_goes_on_to_a_fixed_point_and_behind_rules() {
    check("a.bnf", LeftFactor, "A -> a b c | a b d | a e\n", "A -> a A'\nA' -> b A'' | e\nA'' -> c | d\n");
    check("a.bnf", LeftFactor, "S -> C ; | id = n\nC -> id ( )\n", "S -> id S'\nS' -> ( ) ; | = n\n");
    let endless = "S -> A | B\nA -> a A b | x\nB -> a B c | y\n";
    check("a.bnf", LeftFactor, endless, endless);
}

#[test]
fn the_style_is_the_files_own() {
    check("a.bnf", LeftRecursion, "E→E+T|T\r\nT→a\r\n", "E→TE'\r\nE'→+TE'|ε\r\nT→a\r\n");
    check(
        "a.bnf",
        LeftRecursion,
        "<sum> ::= <sum> \"+\" <n>\n        | <n>\n\n<n> ::= \"1\" | \"\"\n",
        "<sum> ::= <n> <sum_tail>\n\n<sum_tail> ::= \"+\" <n> <sum_tail>\n             | \"\"\n\n<n> ::= \"1\" | \"\"\n",
    );
    check("a.bnf", LeftFactor, "S -> a b\nS -> a\nT -> c\nS -> T\n", "S -> a S'\nT -> c\nS -> T\nS' -> b\nS' -> ε\n");
}

#[test]
fn words_are_set_apart_where_gluing_would_change_how_they_read() {
    // Once `A` is gone, nothing is glued to a nonterminal, and `ab` would be one terminal.
    check("a.bnf", Inline, "S → aA | cd\nA → b\n", "S → a b | c d\n");
}

#[test]
fn a_character_may_be_spelled_in_two_ways() {
    check("a.abnf", Inline, "a = b \"-\"\nb = %x2D\n", "a = %x2D \"-\"\n");
}

#[test]
fn factoring_makes_no_type_clash() {
    let text = "%type <n> s\n%%\ns: 'a' 'b' { f(); } | 'a' { g(); } ;\n";
    check("a.y", LeftFactor, text, "%type <n> s\n%%\ns: 'a' s_tail { } ;\ns_tail: 'b' { f(); } | %empty { g(); } ;\n");
}

#[test]
fn comments_are_kept() {
    check(
        "a.y",
        Precedence,
        "%%\ne\n  : e '+' e  // sum\n  /* above */\n  | e /* inside */ '*' e  // product\n  | 'n'  /* number */\n  ;\n",
        "%%\n/* above */\ne\n  : e '+' e_product\n  | e_product  // sum\n  ;\n\
         e_product\n  : e_product /* inside */ '*' e_primary  // product\n  | e_primary\n  ;\n\
         e_primary\n  : 'n'  /* number */\n  ;\n",
    );
    check("a.bnf", Useless, "S -> a\n# not used\nX -> b /* yet */\n", "S -> a\n# not used\n/* yet */\n");
}

#[test]
fn references_are_renumbered() {
    check(
        "a.y",
        Inline,
        "%%\ns: pair 'x' { f($1, $2, @2, \"$2\"); } ;\npair: 'a' 'b' { $$ = $2; } ;\n",
        "%%\ns: 'a' 'b' 'x' { f($2, $3, @3, \"$2\"); } ;\n",
    );
    let selected = rewrites_at("a.y", "%%\ns: «'(' 'a' ')'» 'x' { $$ = f($2, @4); } ;\n");
    assert_eq!(selected[0].1, "%%\ns: s_part 'x' { $$ = f($1, @2); } ;\ns_part: '(' 'a' ')' { $$ = $2; } ;\n");
}

#[test]
fn actions_that_cannot_be_carried_over_are_a_refusal() {
    let sum = "%%\ne: e '+' 'n' { $$ = $1 + $3; } | 'n' ;\n";
    assert!(refusal("a.y", LeftRecursion, None, sum).starts_with("the actions of `e` cannot be carried over"));
    let located = "%%\ns: p 'x' { f(@1); } ;\np: 'a' 'b' ;\n";
    assert!(refusal("a.y", Inline, Some("p"), located).contains("location"));
    let inherited = "%%\ns: t n ;\nt: 'a' 'b' ;\nn: 'n' { f($0); } ;\n";
    assert!(refusal("a.y", Inline, Some("t"), inherited).contains("the symbol before the rule"));
    let changed = "%%\ns: o 'x' { $1++; } ;\no: %empty { $$ = 0; } | 'o' ;\n";
    assert!(refusal("a.y", Inline, Some("o"), changed).contains("needs the value"));
    assert!(refusal("a.bnf", Inline, Some("L"), "S -> L\nL -> a L | b\n").contains("uses itself"));
}

#[test]
fn a_result_that_would_explode_is_a_refusal() {
    let doubling = (1..40).map(|n| format!("r{n} -> r{} a | r{} b\n", n - 1, n - 1));
    let text = format!("r0 -> r39 c | d\n{}", doubling.collect::<String>());
    assert!(refusal("a.bnf", LeftRecursion, None, &text).starts_with("limit-exceeded"));
}

#[test]
fn the_cursor_gets_the_rewrites_of_its_rule() {
    let titles = |text| rewrites_at("a.bnf", text).into_iter().map(|(title, _)| title).collect::<Vec<_>>();
    assert_eq!(
        titles("E -> E + T | T\n«»T -> T * F | F\nF -> id\n"),
        ["Remove the left recursion of `T`", "Remove the left recursion of all rules"]
    );
    assert_eq!(
        titles("«»S -> a S b | A\nA -> c | ε\n"),
        [
            "Remove all ε-productions",
            "Remove all unit productions",
            "Convert the grammar to Chomsky normal form",
            "Convert the grammar to Greibach normal form"
        ]
    );
    assert_eq!(titles("S -> a «»B\nB -> b\n"), ["Inline `B`"]);
    assert_eq!(titles("S -> «a b» c\n"), ["Extract the selection into a rule"]);
    assert!(titles("S -> a «»b\n").is_empty());
}
