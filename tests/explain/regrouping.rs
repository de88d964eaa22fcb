//! The proof that precedence only regroups, against the parser itself; and that cores change no result.

use gramlens_analysis::parse::{LrParser, Parser, Sentences};
use gramlens_analysis::{Budget, explain};
use gramlens_grammar::{Family, Method};
use gramlens_ide::Document;

use crate::support::{BINARY, Scratch};

/// Operators in three rules that stand for each other, of which the inner ones are sometimes used by themselves.
fn operator_grammar(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut tokens = ["'+'", "'*'", "'!'", "'?'"];
    random.shuffle(&mut tokens);
    let levels: String = tokens.iter().map(|it| format!("%{} {it}\n", ["left", "right"][random.usize(..2)])).collect();
    let forms = ["e '+' e", "e '*' e", "'!' e", "e '?'", "e '+' e ':' e", "'!' 'x' e"];
    let uses = ["'(' e ')'", "'[' a ']'", "'[' b ']'", "'(' e '*' ')'", "'(' e '+' 'x' ')'", "b 'y'"];
    let mut bodies = [vec!["'n'", "a"], vec![["b", "'m'"][random.usize(..2)]], vec!["'k'"]];
    for form in forms {
        bodies.get_mut(random.usize(..4)).into_iter().for_each(|body| body.push(form));
    }
    bodies[0].extend(uses.into_iter().filter(|_| random.usize(..5) == 0));
    let [e, a, b] = bodies.map(|body| body.join(" | "));
    format!("{levels}%%\ne: {e} ;\na: {a} ;\nb: {b} ;\n")
}

#[test]
fn where_it_is_proved_the_parser_accepts_every_short_sentence() {
    let (budget, mut proved, mut losing) = (&Budget::unlimited(), 0, 0);
    for text in (0..600).map(operator_grammar) {
        let document = Document::of_text("a.y", &text);
        let facts = &document.view(Family::Lr).facts;
        let table = facts.lr_table(Method::Lalr, budget).unwrap();
        if table.conflict_count() > 0 || table.resolved().is_empty() {
            continue;
        }
        let mut sentences = Sentences::new(facts, 0, budget).up_to(9).take(3_000).map(Result::unwrap);
        let loses = sentences.any(|tokens| !LrParser::new(table, 0).accepts(&tokens, budget).unwrap());
        let is_proved = explain::only_regroup(facts, table, |_| true, budget).unwrap();
        assert!(!(is_proved && loses), "{text}");
        (proved, losing) = (proved + usize::from(is_proved), losing + usize::from(loses));
    }
    assert!(proved > 30 && losing > 15, "{proved} were proved, and {losing} lose a sentence");
}

#[test]
fn an_operator_that_cuts_off_a_tail_loses_a_sentence() {
    let scratch = Scratch::new();
    scratch.write(
        "a.y",
        "%token YIELD\n%left '&'\n%right YIELD\n%right ':'\n%%\ne: e '&' e | YIELD e | YIELD e ':' e | 'n' ;\n",
    );
    assert!(scratch.gramlens(&["check", "a.y"]).success().contains("reject `YIELD 'n' '&' 'n' ':' 'n'`"));
}

#[test]
#[cfg(target_os = "linux")]
fn one_core_finds_what_all_do() {
    let scratch = Scratch::new();
    let rule = |it| {
        format!(
            "e{it}: e{it} '+' e{it} | e{it} '!' | '(' e{it} '+' ')' | 'k' e{it} | 'k' e{it} ':' | 'n' | 'n' 'o' | 'o' 'o' 'n' ;\n"
        )
    };
    let starts: Vec<String> = (0..12).map(|it| format!("\"t{it}\" e{it} | \"t{it}\" e{it} 'o'")).collect();
    scratch.write(
        "a.y",
        format!("%left '+' '!' 'k'\n%%\ns: {} ;\n{}", starts.join(" | "), String::from_iter((0..12).map(rule))),
    );
    let on_all = scratch.gramlens(&["check", "a.y"]).success();
    assert!(on_all.contains("lost-sentence") && on_all.contains("help: to remove"), "{on_all}");
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let cores = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:")).unwrap();
    let first = cores.trim().split([',', '-']).next().unwrap();
    assert_eq!(scratch.run("taskset", &["-c", first, BINARY, "check", "a.y"]).success(), on_all);
}
