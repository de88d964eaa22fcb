//! Each generator accepts its file after a quick fix, a rename and formatting.

use gramlens_ide::{Document, TextEdit, navigate};

use super::oracle::Generator::{self, Bison, Cup, Lemon, Menhir};
use super::printing::spell;
use crate::support::{Scratch, read};

const LET_RULES: &str = "%token <int> NUMBER\n%token PLUS MINUS TIMES END\n%start <int> main\n%%\n\
    let main := ~ = expression; END; <>\nlet expression :=\n| NUMBER\n| MINUS; a = expression; { - a }\n\
    | a = expression; PLUS; b = expression; { a + b }\n| a = expression; MINUS; b = expression; { a - b }\n";

const LET_LIST: &str = "%token <int> NUMBER\n%token LP RP COMMA\n%start <unit> main\n%%\n\
    let main := LP; ~ = items; comma; RP; <>\nlet items := | NUMBER; { () } | NUMBER; COMMA; items; { () }\n\
    let comma := | { () } | COMMA\n";

/// Operators without levels, one of them both prefix and infix.
const OPERATORS: [(Generator, &str); 4] = [
    (
        Bison,
        "%token <int> NUMBER\n%type <int> expression\n%%\nexpression: NUMBER | '-' expression { $$ = -$2; }\n\
         | expression[a] '-' expression[b] { $$ = $a - $b; } | expression '*' expression { $$ = $1 * $3; }\n",
    ),
    (Menhir, LET_RULES),
    (
        Lemon,
        "main ::= expression.\nexpression(R) ::= NUMBER(N). { R = N; }\nexpression(R) ::= MINUS expression(A). { R = -A; }\n\
         expression(R) ::= expression(A) MINUS expression(B). { R = A - B; }\nexpression ::= expression TIMES expression.\n",
    ),
    (
        Cup,
        "terminal NUMBER, MINUS, TIMES;\nnon terminal Integer expression;\nstart with expression;\n\
         expression ::= NUMBER | MINUS expression:a {: RESULT = -a; :} | expression MINUS expression\n\
         | expression TIMES expression;\n",
    ),
];

fn examples() -> Vec<(Generator, String)> {
    let files = [(Menhir, "statements.mly"), (Cup, "conditions.cup"), (Lemon, "query.lemon")];
    let files = files.into_iter().map(|(generator, name)| (generator, read(&format!("grammars/{name}"))));
    files
        .chain([(Menhir, LET_LIST.to_owned())])
        .chain(OPERATORS.map(|(generator, text)| (generator, text.to_owned())))
        .collect()
}

/// The file after `gramlens COMMAND --write`.
fn rewritten(generator: Generator, text: &str, command: &str) -> String {
    let scratch = Scratch::new();
    scratch.write(generator.file(), text);
    scratch.gramlens(&[command, generator.file(), "--write"]).success();
    scratch.read(generator.file())
}

#[track_caller]
fn assert_same_verdict(generator: Generator, before: &str, after: &str) {
    assert_ne!(before, after);
    let verdict = generator.judge(after).unwrap_or_else(|refusal| panic!("{refusal}\n{after}"));
    assert_eq!(verdict, generator.judge(before).unwrap(), "{after}");
}

#[test]
fn after_formatting() {
    for (generator, text) in examples() {
        let untidy = text.replace("::=", "  ::=   ").replace("| ", "|   ");
        assert_same_verdict(generator, &untidy, &rewritten(generator, &untidy, "fmt"));
    }
}

#[test]
fn after_every_symbol_is_renamed() {
    for (generator, text) in examples() {
        let original = Document::of_text(generator.file(), &text);
        let mut renamed = text.clone();
        for name in original.source.names.iter().filter(|name| !name.builtin && !name.text.starts_with('\'')) {
            let document = Document::of_text(generator.file(), &renamed);
            let Some(id) = navigate::name_called(&document, &name.text) else { continue };
            if let Ok(edits) = navigate::rename(&document, id, &format!("{}_2", name.text)) {
                renamed = TextEdit::apply(&renamed, &edits);
            }
        }
        assert!(renamed.contains("NUMBER_2") || renamed.contains("CONSTANT_2"), "{renamed}");
        assert_same_verdict(generator, &text, &renamed);
    }
}

/// Causes whose fix rewrites rules, as names with bars: tokens have capitals.
const SHAPES: [&str; 4] = [
    "s: LP items comma RP; items: A | A COMMA items; comma: | COMMA",
    "s: konst VAR A | VAR LP RP; konst: | CONST",
    "s: e; e: e op e | A; op: PLUS | TIMES",
    "s: stmt; stmt: IF stmt | IF stmt ELSE stmt | A",
];

#[test]
fn after_the_quick_fixes() {
    let shapes =
        SHAPES.iter().flat_map(|shape| [Menhir, Lemon, Cup].map(|generator| (generator, spell(shape, generator))));
    for (generator, text) in
        examples().into_iter().chain(shapes).filter(|(generator, text)| generator.ours(text).has_conflicts)
    {
        let fixed = rewritten(generator, &text, "fix");
        let verdict = generator.judge(&fixed).unwrap_or_else(|refusal| panic!("{refusal}\n{fixed}"));
        assert!(!verdict.has_conflicts, "{fixed}");
    }
}

/// Names that some generator reserves, or that a label or a library rule of the examples has.
const DOUBTFUL_NAMES: [&str; 16] = [
    "error", "EOF", "YYEOF", "let", "type", "with", "code", "parser", "list", "option", "a", "A", "R", "a-b", "_1",
    "9x",
];

#[test]
fn after_a_rename_to_a_doubtful_name() {
    let (mut refused, mut accepted) = (0, 0);
    for (generator, text) in OPERATORS {
        let document = Document::of_text(generator.file(), text);
        for (old, new) in ["NUMBER", "expression"].into_iter().flat_map(|old| DOUBTFUL_NAMES.map(|new| (old, new))) {
            match navigate::rename(&document, navigate::name_called(&document, old).unwrap(), new) {
                // Each run of CUP starts a JVM.
                Ok(_) if generator == Cup && old == "expression" => {}
                Ok(edits) => {
                    let renamed = TextEdit::apply(text, &edits);
                    generator.judge(&renamed).unwrap_or_else(|refusal| panic!("{refusal}\n{renamed}"));
                    accepted += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 40 && accepted > 30, "{refused} {accepted}");
}

#[test]
fn a_rename_is_refused_with_the_generators_reason() {
    let antlr = "grammar G;\ns: x=A t # Pair | t # Single;\nt: A;\nA: 'a';\n";
    for (path, text, old, new, reason) in [
        ("G.g4", antlr, "t", "pair", "ANTLR would refuse"),
        ("G.g4", antlr, "t", "x", "ANTLR would refuse"),
        ("G.g4", antlr, "t", "returns", "ANTLR would refuse"),
        ("G.g4", antlr, "A", "EOF", "EOF"),
        ("a.mly", LET_RULES, "expression", "match", "reserved word of OCaml"),
        ("a.cup", OPERATORS[3].1, "NUMBER", "precedence", "CUP would refuse"),
    ] {
        let document = Document::of_text(path, text);
        let refusal = navigate::rename(&document, navigate::name_called(&document, old).unwrap(), new).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn a_conflict_that_is_an_error_blocks_nothing() {
    let scratch = Scratch::new();
    scratch.write("a.lemon", OPERATORS[2].1);
    assert_eq!(scratch.gramlens(&["check", "a.lemon"]).status, 1);
    for command in [&["compare", "a.lemon", "a.lemon"][..], &["rewrite", "useless", "a.lemon"], &["fix", "a.lemon"]] {
        scratch.gramlens(command).success();
    }
}

#[test]
fn a_rewrite_says_that_the_generator_will_refuse_its_conflicts() {
    let scratch = Scratch::new();
    scratch.write("a.lemon", spell("s: list B | A C; list: list A | A A", Lemon).replace("list B", "list A B"));
    scratch.run("lemon", &["-q", "a.lemon"]).success();
    let run = scratch.gramlens(&["rewrite", "left-recursion", "a.lemon", "--write"]);
    assert_ne!(scratch.run("lemon", &["-q", "a.lemon"]).status, 0);
    assert!(run.stderr.contains("Lemon will reject the result"), "{}", run.stderr);
}
