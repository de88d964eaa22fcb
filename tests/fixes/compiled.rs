//! Fixed files, given to real Bison and a C compiler.

use std::collections::BTreeSet;

use gramlens_rewrite::transform::Transform;

use super::{conflict_fixes, mended, rewritten};
use crate::support::{Scratch, bison, random, read};

/// Prints each string of up to `LONGEST` tokens that the parser accepts. It extends only what the parser read to the end.
const ALL_STRINGS: &str = r#"
#include <stdio.h>
static int input[LONGEST], length, at;
int yylex(void) { return at++ < length ? TOKENS[input[at - 1]] : 0; }
void yyerror(const char *message) { (void) message; }
static void extend(int known) {
    length = known, at = 0;
    if (yyparse() == 0) {
        for (int i = 0; i < known; i++) printf("%s ", NAMES[input[i]]);
        puts("");
    }
    if (at <= known || known == LONGEST) return;
    for (unsigned token = 0; token < sizeof TOKENS / sizeof *TOKENS; token++) input[known] = token, extend(known + 1);
}
int main(void) { extend(0); return 0; }
"#;
const DECLARATIONS: &str = "%{\n#include <stdio.h>\nint yylex(void); void yyerror(const char *);\n\
    #define open_scope()\n#define function(...) 0\n#define constant(...) 0\n%}\n";
/// Each digit is a `NUM`, and every other character its own token. Each argument is parsed in turn.
const CHARACTERS: &str = r#"
static const char *next;
int yylex(void) { return *next >= '0' && *next <= '9' ? (VALUE = *next++ - '0', NUM) : *next ? *next++ : 0; }
void yyerror(const char *message) { printf("%s", message); }
int main(int count, char **inputs) { for (int i = 1; i < count; i++) next = inputs[i], yyparse(), puts(""); return 0; }
"#;

fn compile_and_run(grammar: &str, epilogue: &str, arguments: &[&str]) -> String {
    let scratch = Scratch::new();
    scratch.write("parser.y", format!("{DECLARATIONS}{grammar}%%\n{epilogue}"));
    let bison = scratch.run("bison", &["-o", "parser.c", "parser.y"]);
    assert!(bison.status == 0 && !bison.stderr.contains("type clash"), "{bison:?}");
    scratch.run("gcc", &["-Werror=format", "-o", "parser", "parser.c"]).success();
    scratch.run(scratch.path("parser").to_str().unwrap(), arguments).success()
}

/// As Bison reads them, without the augmentation.
fn productions(grammar: &str) -> Vec<(String, Vec<String>)> {
    let report = bison::xml_report(grammar, None).unwrap();
    let report = roxmltree::Document::parse(&report).unwrap();
    let texts = |rule: roxmltree::Node<'_, '_>, tag| {
        rule.descendants()
            .filter(|node| node.has_tag_name(tag))
            .map(|node| node.text().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let rules = report.descendants().filter(|node| node.has_tag_name("rule")).skip(1);
    rules.map(|rule| (texts(rule, "lhs").remove(0), texts(rule, "symbol"))).collect()
}

#[test]
fn the_first_fix_leaves_no_conflict_and_the_parser_accepts_the_same_sentences() {
    const LONGEST: usize = 7;
    let table = read("tests/cases/conflicts/expected.tsv");
    let files: Vec<&str> =
        table.lines().filter(|row| row.ends_with("\tyes")).filter_map(|row| row.split('\t').next()).collect();
    assert_eq!(files.len(), 11);
    for file in files {
        let text = read(&format!("tests/cases/conflicts/{file}"));
        let (title, fixed) = conflict_fixes(file, &text).remove(0);
        let figures = bison::figures(&fixed, None).unwrap();
        assert_eq!((figures.shift_reduce, figures.reduce_reduce), (0, 0), "{title}\n{fixed}");

        let productions = productions(&text);
        let is_token = |symbol: &&String| productions.iter().all(|(head, _)| head != *symbol);
        let tokens: BTreeSet<&String> = productions.iter().flat_map(|(_, body)| body).filter(is_token).collect();
        let list =
            |spell: fn(&String) -> String| tokens.iter().map(|token| spell(token)).collect::<Vec<_>>().join(", ");
        let (numbers, names) = (list(String::clone), list(|token| format!("\"{token}\"")));
        let main = format!(
            "#define LONGEST {LONGEST}\nint TOKENS[] = {{{numbers}}}; const char *NAMES[] = {{{names}}};{ALL_STRINGS}"
        );
        let accepted = compile_and_run(&fixed, &main, &[]);
        let accepted: BTreeSet<Vec<String>> =
            accepted.lines().map(|line| line.split_whitespace().map(str::to_owned).collect()).collect();
        let start = productions.iter().map(|(head, _)| head).find(|head| !head.contains('@')).unwrap();
        assert_eq!(accepted, random::sentences(&productions, start, LONGEST), "{title}\n{fixed}");
    }
}

#[test]
fn five_mistakes_become_none() {
    let text = read("tests/cases/conflicts/small-language.y");
    let [before, after] = [&text, &mended("a.y", &text)].map(|text| bison::figures(text, None).unwrap());
    assert_eq!((before.shift_reduce, before.reduce_reduce), (33, 1));
    assert_eq!((after.shift_reduce, after.reduce_reduce), (0, 0));
}

/// Every cause has actions whose references must move. The types make a wrong number an error or a wrong value.
const COMPUTING: &str = r#"%union { int whole; double real; }
%token <real> NUM
%type <real> sum sign items
%type <whole> operator twice loud
%%
line
  : 'e' sum                                     { printf("%g", $2); }
  | 's' sign NUM '!'                            { printf("%g", $2 / $3); }
  | 's' NUM '?'                                 { printf("asks %g", $2); }
  | 't' twice loud NUM ';'                      { printf("%g", $2 * $4 + $3); }
  | 't' NUM ':'                                 { printf("labels %g", $2); }
  | 'm' NUM <real>{ $$ = $2 * 10; } '(' NUM ')' { printf("%g", $3 + $5); }
  | 'm' NUM '(' ')'                             { printf("calls %g", $2); }
  | '[' items comma ']'                         { printf("%g", $items); }
  ;
sign: %empty { $$ = 1; } | '-' { $$ = -1; } ;
twice: %empty { $$ = 1; } | 'x' { $$ = 2; } ;
loud: %empty { $$ = 0; } | 'l' { printf("loud "); $$ = 100; } ;
items: NUM | NUM ',' items { $$ = $1 - $3; } ;
comma: %empty | ',' ;
sum
  : sum[left] operator sum[right] { $$ = $operator == 1 ? $left - $right : $left * $right; }
  | '-' sum { $$ = -$2; }
  | '(' sum ')' { $$ = $2; }
  | NUM
  ;
operator: '-' { $$ = 1; } | '*' { $$ = 2; } ;
"#;

/// The output for some inputs, a line each.
fn computed(grammar: &str, inputs: &[&str]) -> Vec<String> {
    let output = compile_and_run(grammar, &format!("#define VALUE yylval.real\n{CHARACTERS}"), inputs);
    output.lines().map(str::to_owned).collect()
}

#[test]
fn fixed_actions_compute_the_same() {
    let fixed = mended("a.y", COMPUTING);
    let figures = bison::figures(&fixed, None).unwrap();
    assert_eq!((figures.shift_reduce, figures.reduce_reduce), (0, 0), "{fixed}");

    let inputs = ["e(9-3)*2", "s-4!", "s4?", "tx3;", "txl3;", "t3:", "m2()", "[9,5,1]"];
    let expected = ["12", "-0.25", "asks 4", "6", "loud 106", "labels 3", "calls 2", "5"];
    assert_eq!(computed(COMPUTING, &inputs), expected);
    assert_eq!(computed(&fixed, &inputs), expected, "{fixed}");
    // The conflicts made the parser refuse these, or group them otherwise.
    let inputs = ["e9-3-2", "e2*3-1", "e-2-3", "s4!", "t3;", "tl3;", "m2(3)", "[9,5,1,]"];
    assert_eq!(computed(&fixed, &inputs), ["4", "5", "-5", "0.25", "3", "loud 103", "23", "5"], "{fixed}");
}

const SOUND: &str = r#"%union { int whole; double real; }
%token <real> NUM
%type <real> value sum
%left '-'
%left '*'
%%
line: value { printf("%g", $1); } | 'p' printed ;
value
  : NUM '+' NUM { $$ = $1 + $3; }
  | NUM '+' '(' sum ')' { $$ = $1 + $sum; }
  | NUM '!' { printf("bang "); }
  | NUM
  ;
sum: sum '-' sum { $$ = $1 - $3; } | sum '*' sum { $$ = $1 * $3; } | NUM ;
printed: %empty { printf("<"); } | printed NUM ',' { printf("%g;", $2); } ;
"#;

#[test]
fn rewritten_actions_compute_the_same() {
    let inputs = ["1+2", "1+(9-2*3-1)", "4!", "7", "p1,2,"];
    let expected = ["3", "3", "bang 4", "7", "<1;2;"];
    assert_eq!(computed(SOUND, &inputs), expected);
    for (transform, rule) in [
        (Transform::LeftFactor, "value"),
        (Transform::Precedence, "sum"),
        (Transform::LeftRecursion, "printed"),
        (Transform::Inline, "value"),
    ] {
        let result = rewritten("a.y", SOUND, transform, Some(rule)).unwrap();
        assert_ne!(result, SOUND);
        assert_eq!(computed(&result, &inputs), expected, "{result}");
    }
}
