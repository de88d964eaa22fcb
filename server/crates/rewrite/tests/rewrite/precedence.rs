//! The repairs that declare precedence. The usual order is that of C, and of Bison's manual for its calculator.

use gramlens_grammar::{Family, Symbol};
use gramlens_rewrite::repair::operators::Plan;
use gramlens_rewrite::repair::preference;

use crate::{File, assert_resolves};

fn plan(file: &File) -> Plan {
    Plan::new(&file.source, &file.origins, &file.facts, file.table(), &file.conflicts())
}

#[test]
fn operators_get_their_usual_precedence_and_associativity() {
    for (path, change) in [
        ("a.y", "«¦%left '+' '-'\n%left '*'\n%right '^'\n»%%\ne: e '^' e | e '+' e | e '*' e | e '-' e | 'n';\n"),
        ("a.y", "%left '+'«¦ '-'»\n«¦%left '*'\n»%right '^'\n%%\ne: e '+' e | e '-' e | e '*' e | e '^' e | 'n';\n"),
        ("a.y", "«¦%left '-'\n%precedence UNARY\n»%%\ne: e '-' e | '-' e«¦ %prec UNARY» { f($2); } | 'n';\n"),
        ("a.y", "«%precedence¦%left» '+'\n%%\ne: e '+' e | 'n';\n"),
        // Beside `&`, `^` is the exclusive or. Beside `==`, `=` assigns.
        ("a.y", "«¦%left '^'\n%left '&'\n»%%\ne: e '&' e | e '^' e | 'n';\n"),
        ("a.y", "%token SAME \"==\"\n«¦%right '='\n%left SAME\n»%%\ne: e SAME e | e '=' e | 'n';\n"),
        ("a.y", "%token A \"\\x2a\" B \"\\53\"\n«¦%left B\n%left A\n»%%\ne: e A e | e B e | 'n';\n"),
        ("a.lemon", "%token N.\n«¦%left PLUS.\n%left TIMES.\n»s ::= e.\ne ::= e TIMES e.\ne ::= e PLUS e.\ne ::= N.\n"),
        (
            "a.cup",
            "terminal MINUS, N;\nnon terminal e;\n«¦terminal UNARY;\nprecedence left MINUS;\nprecedence right UNARY;\n»\
             e ::= e MINUS e | MINUS e {: f(); :}«¦ %prec UNARY» | N;\n",
        ),
        ("a.mly", "%token OR AND N\n%start <unit> e\n«¦%left OR\n%left AND\n»%%\ne: e AND e {} | e OR e {} | N {}\n"),
    ] {
        assert_resolves(path, change, |editor, file| plan(file).apply(editor, false));
    }
}

#[test]
fn comparisons_can_be_made_nonassociative() {
    let change = "«¦%nonassoc '<'\n%left '+'\n»%%\ne: e '+' e | e '<' e | 'n';\n";
    assert_resolves("a.y", change, |editor, file| plan(file).apply(editor, true));
}

#[test]
fn a_plan_tells_what_it_would_declare() {
    let file = File::new("a.y", "%%\ne: e '-' e | e '<' e | '-' e | 'n';", Family::Lr);
    let names = |tokens: Vec<Symbol>| tokens.iter().map(|&it| file.facts.grammar.name(it)).collect::<Vec<_>>();
    let usual = plan(&file);
    assert_eq!((names(usual.tokens()), names(usual.comparisons())), (vec!["'<'", "'-'"], vec!["'<'"]));
    assert_eq!(usual.marks().collect::<Vec<_>>(), [(file.production("e: '-' e"), None)]);
    assert!(!usual.is_guess());
    assert!(plan(&File::new("a.y", "%token FROB\n%%\ne: e FROB e | 'n';", Family::Lr)).is_guess());
}

#[test]
fn the_shift_gets_a_higher_precedence_than_the_reduction() {
    for (path, change) in [
        (
            "a.y",
            "%token IF THEN ELSE\n«¦%precedence THEN\n%precedence ELSE\n»%%\ns: IF THEN s | IF THEN s ELSE s | 'x';\n",
        ),
        (
            "a.y",
            "%token IF ELSE\n«¦%precedence NO_ELSE\n%precedence ELSE\n»%%\ns: IF s«¦ %prec NO_ELSE» | IF s ELSE s | 'x';\n",
        ),
        ("a.y", "«%precedence¦%right» IF ELSE\n%%\ns: IF s | IF s ELSE s | 'x';\n"),
        (
            "a.lemon",
            "%token X.\n«¦%right NO_ELSE.\n%right ELSE.\n»p ::= s.\ns ::= IF s.«¦ [NO_ELSE]»\ns ::= IF s ELSE s.\ns ::= X.\n",
        ),
    ] {
        assert_resolves(path, change, |editor, file| preference::shift(editor, &file.conflicts()));
    }
}
