//! The repairs for a dangling else, a trailing separator and mid-rule actions.

use gramlens_rewrite::Editor;
use gramlens_rewrite::repair::{dangling_else, lists, mid_rule};

use crate::{File, assert_error, assert_repair, assert_resolves};

#[test]
fn a_dangling_else_gets_matched_and_unmatched_statements() {
    let change = "S → «if S | if S else S | x¦M | U\nM → if M else M | x\nU → if S | if M else U»\n";
    assert_resolves("a.bnf", change, |editor, file| dangling_else::split(editor, file.production("S: if S")));
    let change = "%%\ns : «'i' s { f($2); } | 'i' s 'e' s { g($4); } | 'x'¦s_matched | s_unmatched ;\n\
                  s_matched : 'i' s_matched 'e' s_matched { g($4); } | 'x' ;\n\
                  s_unmatched : 'i' s { f($2); } | 'i' s_matched 'e' s_unmatched { g($4); }» ;\n";
    assert_resolves("a.y", change, |editor, file| dangling_else::split(editor, file.production("s: 'i' s")));
    assert_error("a.bnf", "S → if S fi | x", "`S` is not right-recursive", |editor, file| {
        dangling_else::split(editor, file.production("S: x"))
    });
}

#[test]
fn a_list_becomes_left_recursive() {
    assert_resolves("a.bnf", "S → L | L ,\nL → x | «x , L¦L , x»\n", |editor, file| {
        lists::turn_left(editor, file.name("L"))
    });
    assert_repair("a.bnf", "L → ε | «x L¦L x»\n", |editor, file| lists::turn_left(editor, file.name("L")));
    let errors = [
        ("%%\nl: 'x' | 'x' l { f($1); };", "they would run in the opposite order"),
        ("%%\nl: 'x' | 'y' l;", "`l` is not a simple list"),
        ("%%\nl: 'x' | 'y' | 'x' ',' l;", "`l` is not a simple list"),
    ];
    for (text, message) in errors {
        assert_error("a.y", text, message, |editor, file| lists::turn_left(editor, file.name("l")));
    }
}

#[test]
fn a_list_takes_over_its_trailing_separator() {
    let change = "S → ( L «O ¦»)\nL → x | «¦x , | »x , L\n«O → ε | ,\n¦»";
    assert_resolves("a.bnf", change, |editor, file| lists::absorb_separator(editor, file.item("S: ( L • O )")));
    // The other use must not gain the separator.
    let change = "S → ( «L O¦L'» ) | L !\nL → x | x , L\n«O → ε | ,¦L' → x | x , | x , L'»\n";
    assert_resolves("a.bnf", change, |editor, file| lists::absorb_separator(editor, file.item("S: ( L • O )")));
    assert_error(
        "a.y",
        "%%\ns: l o { f($2); };\nl: 'x' | 'x' ',' l;\no: | ',';",
        "whether the separator is there",
        |editor, file| lists::absorb_separator(editor, file.item("s: l • o")),
    );
}

#[test]
fn a_mid_rule_action_moves_to_where_the_alternative_is_known() {
    let cases = [
        "%%\ns : «{ f(); } 'a' 'b'¦'a' 'b' { f(); }» | 'a' 'c' ;\n",
        "%%\ns : «{ f(); } 'a' 'b' 'd' { g($2, $4); }¦'a' 'b' { f(); } 'd' { g($1, $4); }» | 'a' 'c' ;\n",
    ];
    for change in cases {
        assert_resolves("a.y", change, |editor, file| mid_rule::postpone(editor, &[file.production("$@1:")], 2));
    }
    assert_error("a.y", "%%\ns: { f(); } 'a' { g(); } 'b';", "would run in a different order", |editor, file| {
        mid_rule::postpone(editor, &[file.production("$@1:")], 2)
    });
}

#[test]
fn equal_mid_rule_actions_become_one_empty_rule() {
    let share = |editor: &mut Editor<'_>, file: &File| {
        mid_rule::share(editor, &["$@1:", "$@2:"].map(|action| file.production(action)))
    };
    let change = "%%\ns : 'a' «{ f($1); }¦s_marker» 'b' 'c' | 'a' «{ f($1); }¦s_marker» 'b' 'd' ;\n«¦s_marker : %empty { f($0); } ;\n»";
    assert_resolves("a.y", change, share);
    assert_error("a.y", "%%\ns: { f(); } 'a' | { g(); } 'a' 'b';", "the actions differ", share);
}
