//! Fixes and rewrites in each generator's own spelling. That the generators accept them is tested with their readers.

use gramlens_grammar::Code;
use gramlens_rewrite::transform::Transform;

use super::{fixes_of, mended, rewritten};

#[test]
fn menhir() {
    let head = "%token A B C\n%start <int> s\n%%\n";
    let optional = format!("{head}s: x = o A B {{ x }} | A C {{ 0 }}\no: {{ 1 }} | C {{ 2 }}\n");
    assert_eq!(mended("a.mly", &optional), optional.replace("\no:", "\n%inline o:"));
    let library = format!("{head}s: C? A B {{ 1 }} | A C {{ 0 }}\n");
    assert_eq!(mended("a.mly", &library), library.replace("C?", "ioption(C)"));
    let boolean = library.replace("C?", "boption(C)");
    assert_eq!(mended("a.mly", &boolean), boolean);
    let shared = format!("{head}s:\n  | A b = B {{ f b }}\n  | A C\n  | B {{ 0 }}\n");
    assert_eq!(
        rewritten("a.mly", &shared, Transform::LeftFactor, None).unwrap(),
        "%token A B C\n%type <int> s_tail\n%start <int> s\n%%\ns:\n  | A v = s_tail { v }\n  | B { 0 }\n\
         s_tail:\n  | b = B { f b }\n  | C { 0 }\n"
    );
}

#[test]
fn cup() {
    let head = "terminal A, B, C;\nnon terminal Boolean o;\nnon terminal s;\n";
    let text = format!(
        "{head}s ::= o:x A B {{: f(x); :}} | A C;\no ::= {{: RESULT = false; :}} | C {{: RESULT = true; :}};\n"
    );
    assert_eq!(
        mended("a.cup", &text),
        "terminal A, B, C;\nnon terminal s;\ns ::= A B {: f(false); :} | C A B {: f(true); :} | A C;\n"
    );
    let sum = "terminal PLUS, N;\nnon terminal Integer e;\ne ::= e:a PLUS e:b {: RESULT = a + b; :} | N;\n";
    assert_eq!(
        rewritten("a.cup", sum, Transform::Precedence, None).unwrap(),
        "terminal PLUS, N;\nnon terminal Integer e;\nnon terminal Integer e_primary;\n\
         e ::= e:a PLUS e_primary:b {: RESULT = a + b; :} | e_primary:v {: RESULT = v; :};\ne_primary ::= N;\n"
    );
}

#[test]
fn lemon() {
    let text = "top ::= s.\ns ::= IF s.\ns ::= IF s ELSE s. { both(); }\ns ::= X.\n";
    assert_eq!(
        mended("a.lemon", text),
        format!("%right NO_ELSE.\n%right ELSE.\n{}", text.replace("IF s.", "IF s. [NO_ELSE]"))
    );
    let text = "%type s {int}\ntop ::= s.\ns(R) ::= A B(V). { R = V; }\ns(R) ::= A C. { R = 0; }\n";
    assert_eq!(
        rewritten("a.lemon", text, Transform::LeftFactor, None).unwrap(),
        "%type s {int}\n%type s_tail {int}\ntop ::= s.\ns(R) ::= A s_tail(v). { R = v; }\n\
         s_tail(R) ::= B(V). { R = V; }\ns_tail(R) ::= C. { R = 0; }\n"
    );
}

#[test]
fn antlr() {
    let text = "grammar G;\ne : call | ID ;\ncall : e '(' ')' ;\nID : [a-z]+ ;\n";
    let fixed = "grammar G;\ne : call | ID ;\ncall : ID '(' ')' ('(' ')')* ;\nID : [a-z]+ ;\n";
    assert_eq!(fixes_of("G.g4", text, Code::LeftRecursion)[0].1, fixed);
    assert_eq!(mended("G.g4", text), fixed);
}
