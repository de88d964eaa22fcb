//! The fixes use what LALRPOP has, and keep actions and comments.

use super::{FILE, generate};
use crate::support::{Scratch, read};

/// The generator accepts the result.
#[track_caller]
fn fixed(text: &str) -> String {
    let scratch = Scratch::new();
    scratch.write(FILE, text);
    scratch.gramlens(&["fix", FILE, "--write"]).success();
    let after = scratch.read(FILE);
    assert!(generate(text).status != 0 && generate(&after).status == 0, "{after}");
    after
}

#[test]
fn the_example_gets_levels_and_matched_forms() {
    let after = fixed(&read("grammars/statements.lalrpop"));
    assert!(
        after.contains("    #[precedence(level=\"2\")] #[assoc(side=\"left\")]\n    <Expr> \"*\" <Expr>"),
        "{after}"
    );
    assert!(after.contains("<yes:Stmt> => { let no: Option<Stmt> = None; Stmt::If("), "{after}");
    assert!(after.contains("\"else\" <no:Stmt_matched> => { let no = Some(no); Stmt::If("), "{after}");
}

#[test]
fn a_dangling_else_keeps_each_comment_with_its_alternative() {
    let after = fixed(
        "grammar;\npub S: u8 = {\n  // short\n  \"if\" <S> => <> + 1,\n  \"if\" <a:S> \"else\" <b:S> => a + b,\n  \"x\" => 0, // plain\n};\n",
    );
    assert!(after.contains("S_unmatched: u8 = {\n  // short\n  \"if\" <S> => <> + 1,\n"), "{after}");
    assert!(after.contains("  \"x\" => 0, // plain\n"), "{after}");
}

#[test]
fn operators_around_brackets_get_a_rule_for_each_level() {
    // With attributes, the `E` in brackets would stay at the tightest level.
    let after =
        fixed(r#"grammar; pub E: u8 = { <a:E> "+" <b:E> => a + b, <a:E> "*" <b:E> => a * b, "(" <E> ")", "1" => 1 };"#);
    assert!(!after.contains("#[precedence") && after.contains(r#""(" <E> ")""#), "{after}");
}

#[test]
fn an_early_decision_is_put_off_by_inlining() {
    let after = fixed("grammar;\npub S: u8 = { <O> \"a\" \"b\", \"a\" \"c\" => 2 };\nO: u8 = { => 0, \"o\" => 1 };\n");
    assert!(after.contains("#[inline] O: u8"), "{after}");
}

#[test]
fn the_blame_falls_on_an_associativity_that_was_removed() {
    let old = "grammar;\npub E: () = {\n#[precedence(level=\"0\")] \"1\",\n#[precedence(level=\"1\")] #[assoc(side=\"left\")] E \"+\" E,\n};\n";
    let scratch = Scratch::new();
    scratch.write(FILE, old);
    scratch.commit();
    scratch.write(FILE, old.replace("#[assoc(side=\"left\")] ", ""));
    let output = scratch.gramlens(&["check", FILE, "--since", "HEAD"]).stdout;
    assert!(output.contains("changing the precedence of `E → E \"+\" E`"), "{output}");
}
