//! What is offered for each diagnostic, and in which order.

use gramlens_grammar::Code;

use super::{conflict_fixes, fixes_of, mended};
use crate::support::read;

fn titles(fixes: &[(String, String)]) -> Vec<&str> {
    fixes.iter().map(|(title, _)| &**title).collect()
}

/// The declarations that `gramlens fix` gives a file with these levels and this one rule.
fn levels(declared: &str, alternatives: &str) -> String {
    let fixed = mended("a.y", &format!("%token N\n{declared}%%\ne: {alternatives} | N ;\n"));
    fixed.lines().skip(1).take_while(|&line| line != "%%").collect::<Vec<_>>().join("; ")
}

#[test]
fn a_title_says_what_is_done_and_gained() {
    let fixes = conflict_fixes("a.y", &read("tests/cases/conflicts/operators.y"));
    let expected = [
        "Give + - * / the usual precedence (removes 20 conflicts)",
        "Split `expr` into one rule for each precedence level (removes 20 conflicts)",
        "Declare the file's 20 shift/reduce conflicts as expected, with `%expect 20`",
    ];
    assert_eq!(titles(&fixes), expected);
    let fixes = conflict_fixes("a.y", &read("tests/cases/conflicts/mid-rule-action.y"));
    assert_eq!(fixes[0].0, "Move the action past `NAME` (removes 1 conflict; the action will run later)");
    assert!(fixes[0].1.contains("LET NAME { open_scope(); } '(' NAME ')' '=' NUM { $$ = function($2, $5, $8); }"));
}

#[test]
fn levels_are_fitted_among_those_that_are_there() {
    assert_eq!(levels("%left '<'\n%left '*'\n", "e '<' e | e '+' e | e '*' e"), "%left '<'; %left '+'; %left '*'");
    assert_eq!(
        levels("%left '-'\n%precedence NEG\n", "e '-' e | e '*' e | e '^' e | '-' e %prec NEG"),
        "%left '-'; %left '*'; %precedence NEG; %right '^'"
    );
    assert_eq!(
        levels("", "e '=' e | e \"==\" e | e '&' e | e '^' e"),
        "%right '='; %left '^'; %left '&'; %left \"==\""
    );
    assert_eq!(levels("%precedence '+'\n", "e '+' e"), "%left '+'");
    assert_eq!(levels("%left '|'\n%left '*'\n", "e '|' e | e e | e '*'"), "%left '|'; %left N APPLY; %left '*'");
    assert_eq!(levels("%left '+'\n", "e '+' e | '-' e %prec NEG | e '!'"), "%left '+'; %precedence NEG; %left '!'");
}

#[test]
fn a_name_that_marks_both_infix_and_prefix_rules_says_nothing_of_its_place() {
    let declared = "%token OP\n%left '<'\n%left OP\n%left '*'\n";
    let rules = "e '<' e | e '+' e | e '*' e | e op e %prec OP | op e %prec OP ;\nop: OP ;\ne: '(' e ')'";
    assert_eq!(levels(declared, rules), "%token OP; %left '<'; %left OP; %left '+'; %left '*'");
}

#[test]
fn a_fix_that_refuses_sentences_says_so_and_is_not_first() {
    let fixes = conflict_fixes("a.y", "%token N\n%%\ne: e '<' e | e '+' e | N ;\n");
    assert!(fixes[0].1.contains("%left '<'") && !fixes[0].1.contains("%nonassoc"));
    assert!(fixes[2].0.ends_with("rejects `a < b < c` on purpose)") && fixes[2].1.contains("%nonassoc '<'"));
    assert!(fixes[3].0.contains("%expect"));
}

#[test]
fn what_an_old_nonassoc_refuses_is_not_lost() {
    // `N < N + N < N` was accepted only because `+` had no level.
    assert_eq!(levels("%nonassoc '<'\n", "e '<' e | e '+' e"), "%nonassoc '<'; %left '+'");
}

#[test]
fn precedence_that_would_hide_a_refused_sentence_says_so() {
    // Always shifting `ELSE` would refuse `IF IF X ELSE END`.
    let text = "%token IF ELSE X END\n%%\ntop: s | IF s ELSE END ;\ns: IF s | IF s ELSE s | X ;\n";
    assert!(
        conflict_fixes("a.y", text)
            .iter()
            .all(|(title, fixed)| !fixed.contains("%prec") || title.contains("still rejects"))
    );
    assert!(!mended("a.y", text).contains("%prec"));
}

#[test]
fn expect_is_offered_last_lowered_with_a_fix_and_never_set_unasked() {
    let text = read("tests/cases/conflicts/late-decision.y");
    let fixes = conflict_fixes("a.y", &text);
    assert_eq!(fixes.last().unwrap().1, text.replace("%%", "%expect 1\n%%"));
    assert_eq!(mended("a.y", &text), text);

    let expected = format!("%expect 1\n{}", read("tests/cases/conflicts/dangling-else.y"));
    assert!(conflict_fixes("a.y", &expected)[0].1.starts_with("%expect 0\n"));
    assert_eq!(mended("a.y", &expected), expected);
    assert!(
        fixes_of("a.y", &expected.replace("%expect 1", "%expect 3"), Code::ExpectMismatch)[0]
            .1
            .starts_with("%expect 1\n")
    );
}

#[test]
fn equal_actions_are_shared() {
    let text = "%token A B\n%%\ns: A { f($1); } B '.' | A { f($1); } B ',' { g($3); } ;\n";
    let shared = "%token A B\n%%\ns: A s_marker B '.' | A s_marker B ',' { g($3); } ;\ns_marker: %empty { f($0); } ;\n";
    assert_eq!(conflict_fixes("a.y", text)[0].1, shared);
}

#[test]
fn a_list_with_actions_takes_in_its_trailing_separator() {
    let list = "l: 'i' { $$ = one($1); } | 'i' ',' l { $$ = cons($1, $3); } ;\n";
    let text = format!("%%\na: '[' l comma ']' | '(' l ')' ;\n{list}comma: %empty | ',' ;\n");
    let copy =
        "l_trailing: 'i' { $$ = one($1); } | 'i' ',' { $$ = one($1); } | 'i' ',' l_trailing { $$ = cons($1, $3); } ;\n";
    assert_eq!(mended("a.y", &text), format!("%%\na: '[' l_trailing ']' | '(' l ')' ;\n{list}{copy}"));
}

#[test]
fn one_fix_may_take_several_steps() {
    let text = "%token N\n%%\ne: e op e | N ;\nop: '+' | '*' ;\n";
    let (title, fixed) = conflict_fixes("a.y", text).remove(0);
    assert_eq!(title, "Inline `op` into `e`, then give + * the usual precedence (removes 2 conflicts)");
    assert_eq!(fixed, "%token N\n%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | N ;\n");
}

#[test]
fn bnf_gets_rules_where_bison_gets_declarations() {
    assert_eq!(mended("a.bnf", "E → E + E | E * E | (E) | id\n"), "E → E + T | T\nT → T * F | F\nF → (E) | id\n");
    assert_eq!(mended("a.bnf", "E -> E op E | n\nop -> + | *\n"), "E -> E + T | T\nT -> T * F | F\nF -> n\n");
    assert_eq!(
        mended("a.bnf", "S -> if c S | if c S else S | while c S | x\n"),
        "S -> M | U\nM -> if c M else M | while c M | x\nU -> if c S | if c M else U | while c U\n"
    );
}

#[test]
fn a_weak_method_is_replaced() {
    let text = read("tests/cases/examples/lalr-not-slr.bnf");
    assert_eq!(mended("a.bnf", &format!("# gramlens: method slr\n{text}")), format!("# gramlens: method lalr\n{text}"));
    let text = read("tests/cases/conflicts/merged-states.y");
    assert_eq!(mended("a.y", &format!("%define lr.type lalr\n{text}")), format!("%define lr.type ielr\n{text}"));
}

#[test]
fn the_other_familys_findings_are_mended_or_silenced() {
    let text = read("tests/cases/examples/expr.bnf");
    let fixes = fixes_of("a.bnf", &text, Code::LeftRecursion);
    assert_eq!(
        titles(&fixes),
        ["Remove the left recursion of `E` (removes 2 conflicts)", "Report only LALR(1), which this grammar is"]
    );
    assert_eq!(fixes[1].1, format!("# gramlens: method lalr\n{text}"));
    assert_eq!(
        fixes_of("a.bnf", "A -> a | a B\nB -> b\n", Code::PairwiseDisjointness)[0].1,
        "A -> a A'\nA' -> B | ε\nB -> b\n"
    );
    assert_eq!(fixes_of("a.bnf", "S -> A a b\nA -> a | ε\n", Code::FirstFollow)[0].1, "S -> a S'\nS' -> a b | b\n");
}

#[test]
fn an_undefined_name_is_corrected_declared_or_given_a_rule() {
    let fixes = fixes_of("a.y", "%token N\n%%\nline: valeu ';' | '?' value ;\nvalue: N ;\n", Code::UndefinedSymbol);
    assert_eq!(titles(&fixes), ["Change `valeu` to `value`", "Add a rule for `valeu`", "Declare `valeu` as a token"]);
    assert!(fixes[0].1.contains("line: value ';'") && fixes[1].1.contains("\nvaleu: %empty ;\n"));
    assert!(fixes[2].1.starts_with("%token N\n%token valeu\n%%"));
    // An empty rule would make the list ambiguous.
    let fixes = fixes_of("a.y", "%%\nlist: %empty | list item ;\n", Code::UndefinedSymbol);
    assert_eq!(fixes[0].1, "%token ITEM\n%%\nlist: %empty | list item ;\nitem: ITEM ;\n");
    let fixes = fixes_of("a.bnf", "# gramlens: tokens a\n\nS -> a NUM\n", Code::UndefinedSymbol);
    assert_eq!(fixes[0].1, "# gramlens: tokens a NUM\n\nS -> a NUM\n");
}

#[test]
fn what_is_unused_is_removed_with_its_declarations() {
    let without_token = |declarations: &str| {
        let fixes = fixes_of("a.y", &format!("{declarations}%%\ns: A ;\n"), Code::UnusedToken);
        fixes[0].1.trim_end_matches("%%\ns: A ;\n").to_owned()
    };
    assert_eq!(without_token("%token A\n%token B\n"), "%token A\n");
    assert_eq!(without_token("%token B 300 \"b\" A\n"), "%token A\n");
    assert_eq!(without_token("%token A \"a\" B \"b\" // two\n%left B\n"), "%token A \"a\" // two\n");
    assert_eq!(without_token("%token <x> B <y> A\n"), "%token <y> A\n");

    let text = "%token <n> A\n%type <n> s old\n%%\ns: A ;\n\nold: A A ;\n\n%%\n";
    assert_eq!(fixes_of("a.y", text, Code::Unreachable)[0].1, "%token <n> A\n%type <n> s\n%%\ns: A ;\n\n%%\n");
    assert_eq!(fixes_of("a.bnf", "S -> a | b L\nL -> c L\n", Code::Nonproductive)[0].1, "S -> a\n");
    assert_eq!(fixes_of("a.bnf", "S -> a\n   | b\n   | a\n", Code::DuplicateAlternative)[0].1, "S -> a\n   | b\n");
}
