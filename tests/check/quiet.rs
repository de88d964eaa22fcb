//! A correct grammar looks clean, and the worst comes first.

use serde_json::Value;

use crate::support::{Scratch, check, gramlens_on, read};

const NOISY: &str = "%token A B C D\n%left '*' '/'\n%%\ns: e | gone ;\ne: e '+' e | A '*' '/' ;\n";

fn headings(flags: &[&str]) -> Vec<String> {
    let text = gramlens_on(NOISY, &[&["check", "-", "--dialect", "bison"], flags].concat()).stdout;
    let is_heading = |line: &&str| ["error[", "warning[", "info[", "hint["].iter().any(|it| line.starts_with(it));
    text.lines().filter(is_heading).map(|line| line.split(':').next().unwrap().to_owned()).collect()
}

#[test]
fn text_has_errors_first_and_a_line_for_each_code_of_hints() {
    let grave = ["error[undefined-symbol]", "warning[shift-reduce]"];
    assert_eq!(headings(&[]), [&grave[..], &["hint[unused-token]"]].concat());
    assert_eq!(headings(&["--min-severity", "hint"]), [&grave[..], &["hint[unused-token]"; 3]].concat());
    assert_eq!(headings(&["--min-severity", "warning"]), grave);
    assert_eq!(headings(&["--min-severity", "error"]), grave[..1]);
    assert_eq!(check("bison", NOISY, &["--min-severity", "error"])["diagnostics"].as_array().unwrap().len(), 5);
}

/// `severity code line` of each finding, and all their messages.
fn findings(dialect: &str, text: &str) -> (Vec<String>, String) {
    let all = check(dialect, text, &[])["diagnostics"].take();
    let field = |it: &Value, key: &str| it[key].to_string().replace('"', "");
    let rows =
        all.as_array().unwrap().iter().map(|it| ["severity", "code", "line"].map(|key| field(it, key)).join(" "));
    (rows.collect(), all.to_string())
}

#[test]
fn a_finding_that_follows_from_another_is_a_note_on_that() {
    for (text, row, note) in [
        ("%%\ns: a | b ;\na: 'x' ;\nb: 'x' ;\n", "warning reduce-reduce 3", "note: `b → 'x'` is never reduced"),
        (
            "%%\ns: 'x' ;\nb: c ;\na: b ;\nc: 'c' | 'c' b ;\n",
            "warning unreachable 4",
            "`b` and `c` are never used either",
        ),
        (
            "%%\ns: 'x' | a ;\na: 'a' b ;\nb: b 'b' ;\n",
            "warning nonproductive 4",
            "as a result, `a` derives no sentence",
        ),
        ("%token A\n%left A\n%%\ns: 'x' ;\n", "hint unused-token 1", "is used in no rule"),
    ] {
        let (rows, messages) = findings("bison", text);
        assert!(rows == [row] && messages.contains(note), "{rows:?} {messages}");
    }
    let allowed = "%%\ns: a | b ;\n// gramlens: allow reduce-reduce\na: 'x' ;\nb: 'x' ;\n";
    assert_eq!(findings("bison", allowed).0, ["warning never-reduced 5"]);
}

#[test]
fn a_finding_is_a_warning_only_where_the_generator_has_one() {
    let menhir = "%token A\n%start <unit> s\n%%\ns: A {()}\n";
    for (program, name, text, row) in [
        ("menhir", "a.mly", format!("{menhir}%inline pair2(X): X X {{()}}\n"), "hint unreachable 5"),
        ("menhir", "a.mly", format!("{menhir}%inline spare: A A {{()}}\n"), "warning unreachable 5"),
        ("lemon", "a.y", "%type gone {int}\ns ::= A.\n".to_owned(), "hint bad-declaration 1"),
        ("bison", "a.y", "%union { int i; }\n%type <i> gone\n%%\ns: 'a' ;\n".to_owned(), "warning bad-declaration 2"),
    ] {
        let scratch = Scratch::new();
        scratch.write(name, &text);
        assert_eq!(findings(program, &text).0, [row]);
        assert_eq!(scratch.run(program, &[name]).stderr.is_empty(), row.starts_with("hint"), "{text}");
    }
}

#[test]
fn a_sentence_that_a_deliberate_precedence_rejects_is_left_to_explain() {
    let rules = "%%\ns: IF s %prec THEN | IF s ELSE s | IF ':' s ELSE ':' END | X ;\n";
    let meant = format!("%token IF X END\n%nonassoc THEN\n%nonassoc ELSE\n{rules}");
    assert_eq!(findings("bison", &meant).0, [""; 0]);
    let explained = gramlens_on(&meant, &["explain", "-", "--format", "json"]).json();
    assert_eq!(explained["lost_sentences"].as_array().unwrap().len(), 1);
    // In this order no `ELSE` is ever shifted, which nobody means.
    let (rows, _) = findings("bison", &format!("%token IF X END\n%nonassoc ELSE\n%nonassoc THEN\n{rules}"));
    assert!(rows.contains(&"information lost-sentence 5".to_owned()), "{rows:?}");
}

#[test]
fn a_conflict_in_a_rule_with_parameters_is_at_the_call_that_has_it() {
    let head = "%token A B C\n%start <unit> s\n%%\nmany(X): {()} | X many(X) {()}\nsome(X): X many(X) {()}\n%inline by(X): X {()}\n";
    for (harmless, guilty) in [
        ("many(B) C", "A many(B) B B C"),
        ("some(B) C", "some(B) B B C"),
        ("by(some(B)) C", "by(some(B)) B B C"),
        ("B+ C", "B+ B B C"),
        ("separated_nonempty_list(B, A) C", "separated_nonempty_list(B, A) B B C"),
    ] {
        let file = check("menhir", &format!("{head}s: A {harmless} {{()}}\n | C t {{()}}\nt: {guilty} {{()}}\n"), &[]);
        let conflicts =
            Vec::from_iter(file["diagnostics"].as_array().unwrap().iter().filter(|it| it["conflicts"] != 0));
        let places = conflicts.iter().flat_map(|it| it["related"].as_array().unwrap().iter().chain([*it]));
        assert!(!conflicts.is_empty() && conflicts.iter().all(|it| it["line"] == 9), "{file:#}");
        assert!(places.into_iter().all(|it| it["line"] != 7), "{file:#}");
    }
}

#[test]
fn a_keyword_that_may_be_a_name_is_one_cause_that_names_the_list_that_works() {
    let query = read("tests/cases/changes/query.y");
    let (rows, message) = findings("bison", &query);
    assert_eq!(rows, ["warning shift-reduce 15"]);
    assert!(
        message.contains("`QUALIFY` is in `unreserved` and `bare`") && message.contains("to `function_word`"),
        "{message}"
    );
    let scratch = Scratch::new();
    scratch.write("a.y", &query);
    let listed = scratch.gramlens(&["fix", "a.y", "--format", "json"]).json();
    let moved =
        listed["causes"][0]["fixes"].as_array().unwrap().iter().find(|it| it["title"].to_string().contains("Move"));
    scratch.gramlens(&["fix", "a.y", "--choose", moved.unwrap()["id"].as_str().unwrap(), "--write"]).success();
    let figures = crate::support::bison::figures(&scratch.read("a.y"), None).unwrap();
    assert_eq!((figures.shift_reduce, figures.reduce_reduce), (0, 0));
}

#[test]
fn a_place_far_along_a_line_has_its_true_column() {
    let text = format!("%token a\n%%\ns: {}bad a;\n", "a ".repeat(400));
    let printed = gramlens_on(&text, &["check", "-", "--dialect", "bison"]).stdout;
    let lines: Vec<&str> = printed.lines().collect();
    assert!(lines[1].ends_with(":3:804") && lines[3].starts_with("3 | ...a a"), "{printed}");
    assert_eq!(lines[3].find("bad"), lines[4].find("^^^"));
}
