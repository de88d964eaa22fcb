//! On random grammars, useless rules and all, gramlens refuses what Menhir and Lemon do, and runs the parsers that they make.

use std::process::Command;

use gramlens_analysis::Budget;
use gramlens_analysis::parse::{LrParser, Parser};
use gramlens_grammar::Family;
use gramlens_ide::Document;
use serde_json::{Value, json};

use super::oracle::Generator::{Lemon, Menhir};
use super::oracle::number_before;
use super::printing::{print, tidy_grammars};
use crate::support::random::{RandomGrammar, grammar_count};
use crate::support::{Scratch, check, run};

fn has_errors(report: &Value) -> bool {
    report["diagnostics"].as_array().unwrap().iter().any(|it| it["severity"] == "error")
}

/// Every input of up to four of these tokens.
fn inputs(tokens: &[String]) -> Vec<Vec<&str>> {
    let mut all = vec![Vec::new()];
    for index in 0.. {
        let Some(shorter) = all.get(index).filter(|it| it.len() < 4).cloned() else { break };
        all.extend(tokens.iter().map(|token| [&shorter[..], &[token.as_str()]].concat()));
    }
    all
}

fn token_names(grammar: &RandomGrammar) -> Vec<String> {
    (b'A'..).take(grammar.tokens).map(|letter| char::from(letter).to_string()).collect()
}

/// Runs an input as a sample is run.
fn acceptor(document: &Document) -> impl Fn(&[&str]) -> bool {
    let (facts, vocabulary, budget) =
        (&document.view(Family::Lr).facts, document.vocabulary(Family::Lr), Budget::unlimited());
    move |input| {
        let text = input.join(" ");
        let (table, typed) = (
            facts.lr_table(document.lr_method(), &budget).unwrap(),
            vocabulary.read(&text, facts, 0, &budget).unwrap(),
        );
        typed.unknown.is_none() && LrParser::as_generated(table, 0).accepts(&typed.symbols(), &budget).unwrap()
    }
}

/// The number in Menhir's warning that ends with this phrase.
fn warned(log: &str, phrase: &str) -> usize {
    let line =
        log.lines().find(|line| line.contains(phrase) && (line.contains("arbitrarily") || line.contains("in total")));
    line.map_or(0, |line| line.split(' ').find_map(|word| word.parse().ok()).unwrap_or(1))
}

#[test]
fn menhirs_automaton_and_parser() {
    let (mut refused, mut accepted, mut split) = (0, 0, 0);
    for seed in 0..grammar_count(150) {
        let grammar = RandomGrammar::with_precedence(seed);
        // Every other one has no last token, and so has end-of-stream conflicts.
        let last = if seed % 2 == 0 { "STOP" } else { "" };
        let text = print(&grammar, Menhir).replace("a STOP {}", &format!("a {last} {{}}"));
        let (scratch, tokens) = (Scratch::new(), token_names(&grammar));
        let inputs: Vec<Vec<&str>> = inputs(&tokens).into_iter().map(|input| [input, vec![last]].concat()).collect();
        let lines: String = inputs.iter().map(|input| input.join(" ") + "\n").collect();
        let menhir =
            run(Command::new("menhir").args(["--interpret", "-la", "1"]).arg(scratch.write("a.mly", &text)), lines);
        let (report, log) = (check("menhir", &text, &["--effort", "quick"]), &menhir.stderr);
        assert_eq!(has_errors(&report), menhir.status != 0, "{log}{text}{report}");
        if menhir.status != 0 {
            refused += 1;
            continue;
        }
        let states = number_before(log, " states remain")
            .or(number_before(log.split_once("LR(1) automaton").unwrap().1, " states"));
        let (shift_reduce, reduce_reduce) = (warned(log, "shift/reduce"), warned(log, "reduce/reduce"));
        let figures =
            json!({"method": "pager", "states": states, "shift_reduce": shift_reduce, "reduce_reduce": reduce_reduce});
        assert_eq!(report["lr"], figures, "{text}");
        assert_eq!(report.to_string().contains("end-of-stream"), warned(log, "end-of-stream") > 0, "{text}");
        split += usize::from(
            check("menhir", &text, &["--effort", "quick", "--method", "lalr"])["lr"]["states"] != figures["states"],
        );

        let document = Document::of_text("a.mly", &text);
        let table = document.view(Family::Lr).facts.lr_table(document.lr_method(), &Budget::unlimited()).unwrap();
        let unreduced =
            table.never_reduced().iter().filter(|&&it| table.grammar().is_reachable(table.grammar().lhs(it)));
        assert_eq!(
            unreduced.count(),
            warned(log, "never reduced") - log.matches("never accepted").count(),
            "{log}{text}"
        );
        let accepts = acceptor(&document);
        // The first line is a greeting.
        assert_eq!(menhir.stdout.lines().count(), inputs.len() + 1);
        for (input, verdict) in inputs.iter().zip(menhir.stdout.lines().skip(1)) {
            // Menhir's parser stops after the first prefix that it accepts.
            let is_accepted = (0..=input.len()).any(|length| accepts(&input[..length]));
            // After an end-of-stream conflict it can also stop before a token that it has only looked at.
            let may_look_ahead = !is_accepted && warned(log, "end-of-stream") > 0;
            assert!(is_accepted == (verdict == "ACCEPT") || may_look_ahead, "{input:?} in {text}");
            accepted += usize::from(is_accepted);
        }
    }
    assert!(refused > 10 && accepted > 100 && split > 0, "{refused} {accepted} {split}");
}

#[test]
fn lemons_refusals() {
    let mut verdicts = [0, 0];
    for text in (0..grammar_count(150)).map(|seed| print(&RandomGrammar::with_precedence(seed), Lemon)) {
        let scratch = Scratch::new();
        scratch.write("a.lemon", &text);
        let lemon = scratch.run("lemon", &["-q", "a.lemon"]);
        assert_eq!(
            has_errors(&check("lemon", &text, &["--effort", "quick"])),
            lemon.status != 0,
            "{}{text}",
            lemon.stderr
        );
        verdicts[usize::from(lemon.status != 0)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}

/// Reads a line of token numbers at a time, and prints whether the parser accepts it.
const LEMON_DRIVER: &str = r#"
%include {
#include <stdio.h>
#include <stdlib.h>
static int has_failed;
}
%syntax_error { has_failed = 1; }
%code {
int main(void) {
  void *parser = ParseAlloc(malloc);
  for (int token; scanf("%d", &token) == 1;) {
    if (!has_failed) Parse(parser, token, 0);
    if (token == 0) {
      puts(has_failed ? "no" : "yes");
      ParseFree(parser, free);
      parser = ParseAlloc(malloc);
      has_failed = 0;
    }
  }
}
}
"#;

#[test]
fn lemons_fallback_and_wildcard() {
    let declarations = ["%fallback A B.", "%fallback B A C.", "%wildcard A.", "%fallback C A.\n%wildcard B."];
    let clean = tidy_grammars()
        .filter(|it| it.tokens > 2 && it.productions.len() > 4 && !Lemon.ours(&print(it, Lemon)).has_conflicts);
    let mut changed = 0;
    for (grammar, declaration) in clean.take(grammar_count(12) as usize).zip(declarations.iter().cycle()) {
        let (scratch, tokens) = (Scratch::new(), [token_names(&grammar), vec!["STOP".to_owned()]].concat());
        let plain = format!("%token {}.\n{}", tokens.join(" "), print(&grammar, Lemon));
        let text = format!("{plain}{declaration}{LEMON_DRIVER}");
        scratch.write("a.lemon", &text);
        if scratch.run("lemon", &["-q", "a.lemon"]).status != 0 {
            continue;
        }
        scratch.run("gcc", &["-w", "-o", "parser", "a.c"]).success();
        let inputs: Vec<Vec<&str>> = inputs(&tokens).into_iter().map(|input| [input, vec!["STOP"]].concat()).collect();
        let number = |token: &&str| format!("{} ", tokens.iter().position(|it| it == token).unwrap() + 1);
        let lines: String = inputs.iter().map(|input| input.iter().map(number).collect::<String>() + "0\n").collect();
        let verdicts = run(&mut Command::new(scratch.path("parser")), lines).success();
        let documents = [&text, &plain].map(|text| Document::of_text("a.lemon", text));
        let [accepts, accepts_plainly] = documents.each_ref().map(acceptor);
        assert_eq!(verdicts.lines().count(), inputs.len());
        for (input, verdict) in inputs.iter().zip(verdicts.lines()) {
            assert_eq!(accepts(input), verdict == "yes", "{input:?} in {plain}{declaration}");
            changed += usize::from(accepts(input) != accepts_plainly(input));
        }
    }
    assert!(changed > 10, "{changed}");
}
