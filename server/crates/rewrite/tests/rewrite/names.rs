//! The repairs for undefined and unused names, and for duplicate alternatives.

use gramlens_rewrite::repair::names;

use crate::{assert_error, assert_repair};

#[test]
fn a_typo_is_corrected_everywhere_in_the_files_own_spelling() {
    for (path, change) in [
        ("a.bnf", "<s> ::= <«trem¦term»> + <«trem¦term»>\n<term> ::= x\n"),
        ("a.y", "%%\ns: «trem¦term» /* trem */;\nterm: 'x';\n"),
    ] {
        assert_repair(path, change, |editor, file| {
            names::correct(editor, file.name("trem"), file.name("term"));
            Ok(())
        });
    }
}

#[test]
fn a_token_is_declared_among_the_others() {
    for (path, change) in [
        ("a.y", "%token A /* first */\n«¦%token B\n»%left A\n%%\ns: A B;\n"),
        ("a.y", "«¦%token B\n»%left A\n%%\ns: A B;\n"),
        ("a.cup", "terminal A;\nnon terminal s;\n«¦terminal B;\n»s ::= A B;\n"),
        ("a.bnf", "# gramlens: tokens a«¦ B»\ns → a B\n"),
    ] {
        assert_repair(path, change, |editor, file| {
            names::declare_token(editor, file.name("B"));
            Ok(())
        });
    }
}

#[test]
fn a_token_is_removed_with_its_number_its_alias_and_its_type() {
    for (path, change) in [
        ("a.y", "%token A\n«%token B\n¦»%%\ns: A;\n"),
        ("a.y", "%token «B 300 \"b\" ¦»A\n%%\ns: A;\n"),
        ("a.y", "%token <a> A« <b> B¦»\n%%\ns: A;\n"),
        ("a.cup", "terminal A«, B¦»;\nnon terminal s;\ns ::= A;\n"),
        ("a.bnf", "# gramlens: tokens a« B¦» c\ns → a c\n"),
        ("a.bnf", "# gramlens: tokens a, «B, ¦»c\ns → a c\n"),
        // In a directive, a comma or a number may be a token itself.
        ("a.bnf", "# gramlens: tokens a «B ¦»,\ns → a , a\n"),
        ("a.bnf", "# gramlens: tokens a ,« B¦»\ns → a , a\n"),
        ("a.bnf", "# gramlens: tokens «B ¦»0 1\ns → 0 1\n"),
    ] {
        assert_repair(path, change, |editor, file| {
            names::remove_token(editor, file.name("B"));
            Ok(())
        });
    }
}

#[test]
fn a_missing_rule_is_added_after_its_first_use() {
    for (path, change, is_empty) in [
        ("a.y", "%%\ns : t u ;\n«¦t : %empty ;\n»u : t ;\n", true),
        ("a.y", "%token A\n«¦%token T\n»%%\ns : A t ;\n«¦t : T ;\n»", false),
        ("a.g4", "grammar G;\ns : 'a' t ;\n«¦t : 'T' ;\n»", false),
        ("a.mly", "%token A\n%start <unit> s\n%%\ns: A t {}\n«¦t: { failwith \"no action yet\" }\n»", true),
    ] {
        assert_repair(path, change, |editor, file| names::add_rule(editor, file.name("t"), is_empty));
    }
    assert_error("a.y", "%start t\n%%\ns: 'a';", "`t` is used in no rule", |editor, file| {
        names::add_rule(editor, file.name("t"), true)
    });
}

#[test]
fn an_alternative_is_removed_with_its_bar_or_its_line() {
    for (path, change) in [
        ("a.bnf", "s → «B | ¦»A | C\n"),
        ("a.y", "%token A B\n%%\ns\n  : A { f(); }\n«  | B { g(); }\n¦»  ;\n"),
        ("a.lemon", "s ::= A.\n«s ::= B.\n¦»s ::= C.\n"),
    ] {
        assert_repair(path, change, |editor, file| names::remove_alternative(editor, file.production("s: B")));
    }
    assert_error("a.abnf", "s = SP", "`SP` is not defined in this file", |editor, file| {
        names::remove_alternative(editor, file.production("SP: %x20"))
    });
}
