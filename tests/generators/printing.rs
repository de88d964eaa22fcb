//! One random grammar in the spelling of each generator.

use std::collections::BTreeSet;

use super::oracle::Generator;
use crate::support::random::{Part, RandomGrammar, RandomProduction};

/// Random grammars with precedence and no useless rule.
pub fn tidy_grammars() -> impl Iterator<Item = RandomGrammar> {
    (0..).map(RandomGrammar::with_precedence).filter(is_tidy)
}

/// Whether every rule is reachable and derives a sentence.
pub fn is_tidy(grammar: &RandomGrammar) -> bool {
    let (mut productive, mut reachable) = (BTreeSet::new(), BTreeSet::from([0]));
    for production in grammar.productions.iter().cycle().take(grammar.productions.len() * grammar.rules) {
        let rules =
            || production.body.iter().filter_map(|part| if let Part::Rule(rule) = *part { Some(rule) } else { None });
        if rules().all(|rule| productive.contains(&rule)) {
            productive.insert(production.head);
        }
        if reachable.contains(&production.head) {
            reachable.extend(rules());
        }
    }
    productive.len() == grammar.rules && reachable.len() == grammar.rules
}

/// Tokens get capitals and rules small letters, as Lemon and Menhir want.
fn name(part: Part) -> String {
    match part {
        Part::Token(_) => part.name().to_uppercase(),
        Part::Rule(_) => part.name().to_lowercase(),
    }
}

fn list(parts: impl Iterator<Item = Part>, separator: &str) -> String {
    parts.map(name).collect::<Vec<_>>().join(separator)
}

/// It starts from `main`, which is the grammar's start and then `STOP`.
pub fn print(grammar: &RandomGrammar, generator: Generator) -> String {
    let separator = if generator == Generator::Cup { ", " } else { " " };
    let (tokens, rules) =
        (list((0..grammar.tokens).map(Part::Token), separator), list((0..grammar.rules).map(Part::Rule), separator));
    let level = |(side, tokens): &(&str, Vec<usize>)| {
        let side = side.replace("precedence", "right");
        let tokens = list(tokens.iter().copied().map(Part::Token), separator);
        match generator {
            Generator::Bison | Generator::Menhir => format!("%{side} {tokens}\n"),
            Generator::Lemon => format!("%{side} {tokens}.\n"),
            Generator::Cup => format!("precedence {side} {tokens};\n"),
        }
    };
    let levels: String = grammar.levels.iter().map(level).collect();
    let start = match generator {
        Generator::Bison => format!("%token {tokens} STOP\n{levels}%%\nmain: a STOP;\n"),
        Generator::Menhir => format!("%token {tokens} STOP\n{levels}%start <unit> main\n%%\nmain: a STOP {{}}\n"),
        Generator::Lemon => format!("{levels}main ::= a STOP.\n"),
        Generator::Cup => format!("terminal {tokens}, STOP;\nnon terminal main, {rules};\n{levels}main ::= a STOP;\n"),
    };
    let rules = grammar.productions.chunk_by(|one, next| one.head == next.head);
    start + &rules.map(|productions| rule(productions, generator)).collect::<String>()
}

fn rule(productions: &[RandomProduction], generator: Generator) -> String {
    let alternative =
        |one: &RandomProduction| (list(one.body.iter().copied(), " "), one.level.map(Part::Token).map(name));
    spell_rule(&name(Part::Rule(productions[0].head)), productions.iter().map(alternative), generator)
}

/// Each alternative is its symbols and the token of its level.
fn spell_rule(
    head: &str,
    alternatives: impl Iterator<Item = (String, Option<String>)>,
    generator: Generator,
) -> String {
    let alternative = |(body, level): (String, Option<String>)| match (generator, level) {
        (Generator::Lemon, Some(level)) => format!("{head} ::= {body}. [{level}]\n"),
        (Generator::Lemon, None) => format!("{head} ::= {body}.\n"),
        (_, Some(level)) => format!("{body} %prec {level}"),
        (_, None) => body,
    };
    let alternatives: Vec<String> = alternatives.map(alternative).collect();
    match generator {
        Generator::Bison => format!("{head}: {};\n", alternatives.join(" | ")),
        Generator::Menhir => format!("{head}: | {} {{}}\n", alternatives.join(" {} | ")),
        Generator::Lemon => alternatives.concat(),
        Generator::Cup => format!("{head} ::= {};\n", alternatives.join(" | ")),
    }
}

/// Spells `s: A t | B; t: C`, whose tokens have capitals, for a generator.
pub fn spell(shape: &str, generator: Generator) -> String {
    let rules: Vec<(&str, &str)> = shape.split("; ").filter_map(|rule| rule.split_once(':')).collect();
    let tokens: BTreeSet<&str> = shape.split([' ', ';']).filter(|word| word.starts_with(char::is_uppercase)).collect();
    let (tokens, heads) = (Vec::from_iter(tokens), Vec::from_iter(rules.iter().map(|(head, _)| *head)));
    let start = match generator {
        Generator::Bison => format!("%token {}\n%%\n", tokens.join(" ")),
        Generator::Menhir => format!("%token {}\n%start <unit> {}\n%%\n", tokens.join(" "), heads[0]),
        Generator::Lemon => String::new(),
        Generator::Cup => format!("terminal {};\nnon terminal {};\n", tokens.join(", "), heads.join(", ")),
    };
    let rule = |(head, body): &(&str, &str)| {
        spell_rule(head, body.split('|').map(|symbols| (symbols.trim().to_owned(), None)), generator)
    };
    start + &rules.iter().map(rule).collect::<String>()
}
