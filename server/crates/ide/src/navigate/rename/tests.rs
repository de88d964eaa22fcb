use super::super::fixture;
use crate::TextEdit;

/// `expected` is the new text, or `refused: ` and the start of the reason.
#[track_caller]
fn check(fixture: &str, new: &str, expected: &str) {
    let (document, cursor) = fixture::parse(fixture);
    match super::renamed_at(&document, cursor).and_then(|(name, _)| super::rename(&document, name, new)) {
        Ok(edits) => assert_eq!(TextEdit::apply(document.text(), &edits), expected),
        Err(reason) => assert!(format!("refused: {reason}").starts_with(expected), "refused: {reason}"),
    }
}

#[test]
fn changes_declarations_marks_and_references_but_no_other_code() {
    check(
        "a.y\n%token $0A \"a\"\n%left A\n%%\ns: A \"a\" %prec A { f(A, $A, \"$A\"); } /* A */;",
        "B",
        "%token B \"a\"\n%left B\n%%\ns: B \"a\" %prec B { f(A, $B, \"$A\"); } /* A */;",
    );
    check("a.y\n%start s\n%%\ns$0: 'a' { $s = @[s]; };", "a-b", "%start a-b\n%%\na-b: 'a' { $[a-b] = @[a-b]; };");
}

#[test]
fn changes_directives_and_samples() {
    check("a.bnf\n# gramlens: start S\n$0S -> a S | b", "List", "# gramlens: start List\nList -> a List | b");
    check(
        "a.bnf\n# gramlens: tokens id + ids\n# gramlens: accept id+ids\nS -> $0id + ids",
        "name",
        "# gramlens: tokens name + ids\n# gramlens: accept name+ids\nS -> name + ids",
    );
    check("a.bnf\n# gramlens: accept aab\nS -> $0aS | b", "c", "# gramlens: accept ccb\nS -> cS | b");
}

#[test]
fn keeps_each_dialects_spelling() {
    check("a.bnf\n<s> ::= <$0t> t\n<t> ::= x", "<a list>", "<s> ::= <a list> t\n<a list> ::= x");
    check("a.bnf\nE -> T E’\n$0E' -> + T", "Rest", "E -> T Rest\nRest -> + T");
    check("a.abnf\ns = Item\n$0item = \"x\"\n", "ITEM", "s = ITEM\nITEM = \"x\"\n");
    check("a.g4\ngrammar a; s: $0t { $t.text }; t: 'x';", "u", "grammar a; s: u { $u.text }; u: 'x';");
    check("a.lemon\n%type t {int}\ns ::= $0t(t).\nt ::= A.", "u", "%type u {int}\ns ::= u(t).\nu ::= A.");
    check("a.cup\nterminal A; non terminal s;\n$0s ::= A;", "t", "terminal A; non terminal t;\nt ::= A;");
    check("a.mly\n%%\nf($0X): X {}\ng(X, Y): X Y {}", "Y", "%%\nf(Y): Y {}\ng(X, Y): X Y {}");
}

#[test]
fn a_rule_may_hide_one_of_the_library_but_not_take_its_uses() {
    check("a.mly\n%token A\n%%\ns: $0option {}\noption: A {}", "o", "%token A\n%%\ns: o {}\no: A {}");
    check("a.mly\n%token A\n%%\ns: $0o A? {}\no: A {}", "option", "refused: `option`");
}

#[test]
fn refuses_a_name_that_is_taken() {
    check("a.bnf\n$0S -> T a\nT -> b", "T", "refused: `T` is taken: it is the name of a rule");
    check("a.bnf\n$0S -> T a\nT -> b", "a", "refused: `a` is taken: it is the name of a token");
    check("a.abnf\n$0s = t\nt = \"x\"\n", "T", "refused: `T` is taken");
}

#[test]
fn refuses_a_name_that_would_read_differently() {
    for new in ["two words", "a|b", "ε", "->", "x\nT -> y"] {
        check("a.bnf\nS -> a $0T\nT -> b | ε", new, "refused: `");
    }
    check("a.bnf\nS -> a$0Sb | c", "List", "refused: `List` would read differently");
    check("a.y\n%%\ns: $0t; t: ;", "error", "refused: Bison would refuse the name `error`");
    check("a.y\n%%\ns: $0t u[x] { $t; $x; }; t: ; u: ;", "x", "refused: Bison would refuse the name `x`");
    check("a.g4\ngrammar a; s: $0t; t: 'x';", "T", "refused: `T` would read differently");
    check("a.lemon\ns ::= $0t.\nt ::= A.", "T", "refused: Lemon would refuse the name `T`");
    check("a.mly\n%token A\n%%\nf($0X): X A {}", "A", "refused: `A` would read differently");
}

#[test]
fn refuses_what_has_no_name_of_its_own() {
    check("a.y\n%%\ns: $0'+';", "PLUS", "refused: `'+'` stands for its own text");
    check("a.abnf\ns = $0%x41\n", "a", "refused: `%x41` stands for its own text");
    check("a.y\n%%\ns: $0error;", "oops", "refused: `error` is built in");
    check("a.abnf\ns = $0DIGIT\n", "d", "refused: `DIGIT` belongs to the standard library");
    check("a.y\n%%\ns: { $0x };", "y", "refused: there is no rule or token here");
    check("a.bnf\n$0S -> a", " ", "refused: the new name is empty");
}
