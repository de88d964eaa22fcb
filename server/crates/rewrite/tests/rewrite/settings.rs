//! The repairs that change the method or the expected conflicts, and not the grammar.

use gramlens_grammar::{Family, Method, Source, TextEdit};
use gramlens_rewrite::repair::settings;

use crate::{File, sides};

/// A text that shows no change must get `None`.
#[track_caller]
fn check(path: &str, change: &str, edits: impl FnOnce(&Source) -> Option<Vec<TextEdit>>) {
    let [before, after] = sides(change);
    let edited = edits(&File::new(path, &before, Family::Lr).source).map(|edits| TextEdit::apply(&before, &edits));
    assert_eq!(edited, (before != after).then_some(after));
}

#[test]
fn the_method_directive_is_written_in_the_files_own_comments() {
    for (path, change) in [
        ("a.bnf", "«¦# gramlens: method slr lr1\r\n»S → a\r\n"),
        ("a.abnf", "«¦; gramlens: method slr lr1\n»s = \"a\"\n"),
        ("a.y", "/* gramlens: method «lalr¦slr lr1» */\n%%\ns: 'a';\n"),
    ] {
        check(path, change, |source| Some(settings::report_only(source, &[Method::Slr, Method::Lr1])));
    }
}

#[test]
fn only_bison_can_switch_to_ielr() {
    for (path, change) in [
        ("a.y", "%token A\n«¦%define lr.type ielr\n»\n%%\ns: A;\n"),
        ("a.y", "%define lr.type «lalr¦ielr»\n%%\ns: 'a';\n"),
        ("a.lemon", "s ::= A.\n"),
        ("a.bnf", "S → a\n"),
    ] {
        check(path, change, |source| settings::switch_to_ielr(source).map(|edit| vec![edit]));
    }
}

#[test]
fn conflicts_are_declared_where_the_generator_allows_it() {
    for (path, change, shift_reduce, reduce_reduce) in [
        ("a.y", "«¦%expect 2\n»%%\ns: 'a';\n", 2, 0),
        ("a.y", "%expect «2¦0» // why\n%%\ns: 'a';\n", 0, 0),
        ("a.y", "%glr-parser\n«¦%expect 1\n%expect-rr 3\n»%%\ns: 'a';\n", 1, 3),
        // `%expect-rr` applies only to GLR parsers.
        ("a.y", "%%\ns: 'a';\n", 1, 3),
        ("a.lemon", "s ::= A.\n", 1, 0),
    ] {
        check(path, change, |source| settings::expect(source, shift_reduce, reduce_reduce));
    }
}
