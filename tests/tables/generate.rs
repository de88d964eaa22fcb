//! `gramlens generate`.

use std::collections::BTreeSet;
use std::process::Command;

use gramlens_ide::{Document, summary};

use super::{AWKWARD_TOKENS, DANGLING_ELSE, EXPR, awkward_grammar, on};
use crate::support::random::{self, RandomGrammar};
use crate::support::{Run, Scratch, run};

const TOKENS: [&str; 4] = ["a", "b", "c", "d"];
const RULES: [&str; 3] = ["A", "B", "C"];

/// Runs the Python parser on each line in one process, which is much quicker, and prints the exit statuses.
const PYTHON_DRIVER: &str = "
import io, sys
code, out = compile(open('parser.py', encoding='utf-8').read(), 'parser.py', 'exec'), sys.stdout
for line in sys.stdin.buffer.readlines():
    sys.stdin, sys.stdout = io.TextIOWrapper(io.BytesIO(line)), io.TextIOWrapper(io.BytesIO())
    try:
        exec(code, {'__name__': '__main__'})
        out.write('0')
    except SystemExit:
        out.write('1')
out.flush()
";

/// A grammar's parser in both languages.
struct Parsers(Scratch);

impl Parsers {
    #[track_caller]
    fn of(file: &str, grammar: &str) -> Self {
        let scratch = Scratch::new();
        scratch.write(file, grammar);
        scratch.gramlens(&["generate", "parser", file, "-o", "parser.py"]).success();
        scratch.write("parser.c", scratch.gramlens(&["generate", "parser", file, "--language", "c"]).success());
        scratch.run("gcc", &["-std=c99", "-Wall", "-Wextra", "-Werror", "parser.c", "-o", "parser"]).success();
        Self(scratch)
    }

    fn run_c(&self, input: &str) -> Run {
        run(&mut Command::new(self.0.path("parser")), input)
    }

    /// Both must answer alike.
    #[track_caller]
    fn run(&self, input: &str) -> Run {
        let (c, python) = (self.run_c(input), run(Command::new("python3").arg(self.0.path("parser.py")), input));
        assert_eq!((c.status, &c.stdout, &c.stderr), (python.status, &python.stdout, &python.stderr));
        c
    }

    /// The exit statuses, as a digit for each input.
    fn statuses(&self, inputs: &[String]) -> [String; 2] {
        let lines: String = inputs.iter().map(|input| format!("{input}\n")).collect();
        let python = run(Command::new("python3").args(["-c", PYTHON_DRIVER]).current_dir(self.0.path("")), lines);
        [inputs.iter().map(|input| self.run_c(input).status.to_string()).collect(), python.success()]
    }
}

/// A random EBNF grammar, and beside it the same in plain productions.
struct RandomEbnf {
    random: fastrand::Rng,
    share_of_groups: f64,
    productions: Vec<(String, Vec<String>)>,
    groups: usize,
}

impl RandomEbnf {
    /// Each production ends in `tail`.
    fn alternatives(&mut self, head: &str, tail: Option<&str>, depth: usize) -> String {
        let alternative = |_| {
            let length = if depth == 0 { self.random.usize(..4) } else { self.random.usize(1..3) };
            let (texts, mut body): (Vec<String>, Vec<String>) = (0..length).map(|_| self.item(depth)).unzip();
            body.extend(tail.map(str::to_owned));
            self.productions.push((head.to_owned(), body));
            if texts.is_empty() { "\"\"".to_owned() } else { texts.join(", ") }
        };
        (0..[2, 2, 1][depth]).map(alternative).collect::<Vec<_>>().join(" | ")
    }

    fn item(&mut self, depth: usize) -> (String, String) {
        if depth < 2 && self.random.f64() < self.share_of_groups {
            self.groups += 1;
            let (name, (open, close)) =
                (format!("group{}", self.groups), [("(", ")"), ("[", "]"), ("{", "}")][self.random.usize(..3)]);
            self.productions.extend((open != "(").then(|| (name.clone(), Vec::new())));
            return (
                format!("{open} {} {close}", self.alternatives(&name, (open == "{").then_some(&name), depth + 1)),
                name,
            );
        }
        match self.random.usize(..TOKENS.len() + RULES.len()) {
            token if token < TOKENS.len() => (format!("\"{}\"", TOKENS[token]), TOKENS[token].to_owned()),
            rule => (RULES[rule - TOKENS.len()].to_owned(), RULES[rule - TOKENS.len()].to_owned()),
        }
    }

    /// Its text and its sentences of up to five tokens, if it is LL(1) and has several.
    fn ll1(seed: u64, share_of_groups: f64) -> Option<(String, BTreeSet<String>)> {
        let mut this =
            Self { random: fastrand::Rng::with_seed(seed), share_of_groups, productions: Vec::new(), groups: 0 };
        let text: String = RULES.map(|rule| format!("{rule} = {} ;\n", this.alternatives(rule, None, 0))).concat();
        let is_wanted =
            (this.groups > 0) == (share_of_groups > 0.0) && summary::is_ll1(&Document::of_text("g.ebnf", &text));
        let sentences = is_wanted.then(|| random::sentences(&this.productions, "A", 5))?;
        (5..100).contains(&sentences.len()).then(|| (text, sentences.iter().map(|tokens| tokens.join(" ")).collect()))
    }
}

#[test]
fn parsers_of_random_ll1_grammars_accept_exactly_the_short_sentences() {
    let grammars = |share_of_groups| (0..).filter_map(move |seed| RandomEbnf::ll1(seed, share_of_groups)).take(6);
    for (grammar, sentences) in grammars(0.0).chain(grammars(0.25)) {
        let mut inputs = vec![String::new()];
        for index in 0..1 + 4 + 16 + 64 {
            inputs.extend(TOKENS.map(|token| format!("{} {token}", inputs[index]).trim().to_owned()));
        }
        inputs.extend(sentences.iter().cloned());
        let wanted: String = inputs.iter().map(|input| if sentences.contains(input) { '0' } else { '1' }).collect();
        assert_eq!(Parsers::of("g.ebnf", &grammar).statuses(&inputs), [&*wanted; 2], "{grammar}");
    }
}

#[test]
fn a_parser_prints_the_tree_or_the_expected_tokens() {
    let parsers = Parsers::of("g.ebnf", "<sum> → <term> { (+ | -) <term> }\n<term> → id | (<sum>)\n");
    assert_eq!(parsers.run("id\n+  id").success(), "sum\n  term\n    id\n  +\n  term\n    id\n");
    let run = parsers.run("( id id");
    assert_eq!((run.status, &*run.stderr), (1, "syntax error at token 3: expected + or - or ), but found id\n"));
    assert!(parsers.0.read("parser.c").contains("while (at(\"+\", \"-\"))"));
    assert_eq!(parsers.run(&"( ".repeat(100_000)).status, 1);
}

#[test]
fn awkward_tokens_stay_text_in_a_parser() {
    let statuses = Parsers::of("g.ebnf", &awkward_grammar()).statuses(&AWKWARD_TOKENS.map(String::from));
    assert_eq!(statuses, [&*"0".repeat(AWKWARD_TOKENS.len()); 2]);
}

#[test]
fn a_parser_leaves_out_actions_errors_and_useless_rules() {
    let grammar =
        "%token N\n%%\ns: N { f(); } t.1 | error | '-' stuck;\nt.1: '+' t_1;\nt_1: %empty;\nstuck: N stuck;\n";
    assert_eq!(Parsers::of("g.y", grammar).run("N +").success(), "s\n  N\n  t.1\n    '+'\n    t_1\n      ε\n");
}

#[test]
fn an_optional_part_binds_to_the_nearest() {
    let parsers = Parsers::of("g.ebnf", "<s> → if <s> [ else <s> ] | x\n");
    assert_eq!(
        parsers.run("if if x else x").success(),
        "s\n  if\n  s\n    if\n    s\n      x\n    else\n    s\n      x\n"
    );
    assert!(parsers.0.read("parser.py").contains("binds to the nearest"));
}

#[test]
fn any_other_conflict_is_refused() {
    let cases = [
        (EXPR, "line 1: `E` is left-recursive"),
        (DANGLING_ELSE, "conflict on `if` between `S → if c S` and `S → if c S else S`"),
        ("S -> A a\nA -> a | ε\n", "line 2: conflict on `a` between `A → a` and `A → ε`"),
        ("S -> a S\n", "`S` derives no sentence"),
    ];
    for (grammar, cause) in cases {
        let run = on("bnf", grammar, &["generate", "parser", "--language", "c"]);
        assert!(run.status == 1 && run.stdout.is_empty() && run.stderr.contains(cause), "{run:?}");
    }
}

#[test]
fn sentences_come_shortest_first() {
    for grammar in (0..30).map(RandomGrammar::new) {
        let wanted: BTreeSet<String> = grammar.sentences(3).iter().map(|tokens| tokens.join(" ")).collect();
        let run = on("bnf", &grammar.bnf(), &["generate", "sentences", "--count", &wanted.len().to_string()]);
        assert_eq!(run.stdout.lines().map(str::to_owned).collect::<BTreeSet<_>>(), wanted, "{}", grammar.bnf());
    }
    let run = on("bnf", "S -> b c | a | a", &["generate", "sentences"]);
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "a\nb c\n", "`S` has only 2 sentences.\n"));
}

#[test]
fn random_sentences_repeat_by_seed_and_are_sentences() {
    let with_seed = |seed| on("bnf", "S -> a S b | c S | ε", &["generate", "sentences", "--seed", seed]).success();
    let text = with_seed("1");
    assert!(text == with_seed("1") && text != with_seed("2"));
    assert_eq!(text.lines().collect::<BTreeSet<_>>().len(), 20);
    for line in text.replace(' ', "").lines() {
        let front = line.trim_end_matches('b');
        assert!(!front.contains('b') && front.matches('a').count() == line.len() - front.len(), "{line}");
    }
}
