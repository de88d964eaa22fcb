//! Random lexers give the tokens that the scanners of Flex give.

use fastrand::Rng;

use super::{parse, pick, project, random, tokens};

const LEXERS: usize = 30;
const RULES: usize = 9;

fn pattern(random: &mut Rng, depth: usize) -> String {
    let atoms = ["a", "b", "c", "A", "[ab]", "[^a]", ".", "\\n", "\"ab\"", "{pair}", "[[:upper:]]", "(?i:b)", "\\x63"];
    match random.usize(..if depth == 0 { 1 } else { 6 }) {
        0 | 1 => pick(random, &atoms).to_owned(),
        2 | 3 => pattern(random, depth - 1) + &pattern(random, depth - 1),
        4 => format!("({}|{})", pattern(random, depth - 1), pattern(random, depth - 1)),
        _ => format!("({}){}", pattern(random, depth - 1), pick(random, &["*", "+", "?", "{2}", "{1,2}", "{2,}"])),
    }
}

/// Its pattern begins with a character, since Flex's scanners can loop on an empty match.
fn rule(random: &mut Rng, number: usize) -> String {
    let modes = pick(random, &["", "", "", "", "<S>", "<X>", "<X>", "<*>", "<INITIAL,X>"]);
    let (anchor, first) = (pick(random, &["", "", "", "", "^"]), pattern(random, 0));
    let rest = if random.bool() { pattern(random, 2) } else { String::new() };
    let context = pick(random, &["", "", "", "", "", "$", "/b", "/[ac]a"]);
    let actions = [
        "",
        "",
        "",
        "BEGIN(S);",
        "BEGIN X;",
        "BEGIN(INITIAL);",
        "depth++; yy_push_state(X);",
        "if (depth > 0) { depth--; yy_pop_state(); }",
        "if (yyleng > 1 && !strchr(yytext, 10)) yyless(1);",
        "if (YY_START == S) GIVE(T0);",
    ];
    let (action, ending) = (pick(random, &actions), pick(random, &["return T#;", "return T#;", "GIVE(T#);", ""]));
    format!("{modes}{anchor}{first}{rest}{context} {{ {action} {} }}\n", ending.replace('#', &number.to_string()))
}

#[test]
fn random_lexers_give_the_tokens_of_flex() {
    let (mut random, mut seen) = (random(), 0);
    let names = Vec::from_iter((0..=RULES).map(|number| format!("T{number}")));
    let grammar = format!("%token {}\n%%\ns: %empty | s {} ;\n", names.join(" "), names.join(" | s "));
    let main = r#"int main(int count, char **texts) {
        yy_scan_string(texts[1]);
        for (int token; (token = yylex()); ) printf("T%d ", token - T0);
    }"#;
    for _ in 0..LEXERS {
        let (option, rules) = (pick(&mut random, &["", "", "caseless"]), (1..=RULES).map(|it| rule(&mut random, it)));
        let lexer = format!(
            "%option noyywrap stack {option}\n%s S\n%x X\npair a|bc\n%{{\n#include \"tokens.h\"\n\
             #define GIVE(token) return token\nint depth = 0;\n%}}\n%%\n{}",
            rules.collect::<String>()
        );
        let header = format!("#define ECHO\nenum {{ BEFORE = 300, {} }};\n", names.join(", "));
        let main = format!("#include \"lex.yy.c\"\n{main}");
        let scratch = project(&[("g.y", &grammar), ("g.l", &lexer), ("tokens.h", &header), ("main.c", &main)]);
        scratch.run("sh", &["-c", "flex -w g.l && gcc -w -o scan main.c"]).success();
        for _ in 0..6 {
            let text: String = (0..60).map(|_| pick(&mut random, &['a', 'a', 'b', 'b', 'c', 'A', 'B', '\n'])).collect();
            let wanted = scratch.run("./scan", &[&text]).success();
            assert_eq!(tokens(&parse(&scratch, "g.y", &text)), wanted.trim_end(), "{text:?} with\n{lexer}");
            seen += wanted.matches('T').count();
        }
    }
    assert!(seen > 1_000, "{seen}");
}
