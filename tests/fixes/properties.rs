//! On seeded random grammars, every rewrite reaches its aim and keeps the sentences of up to six tokens.

use std::fmt::Write;

use gramlens_rewrite::transform::Transform;

use super::reference::Reference;
use super::{mended, rewrites_at, rewritten};
use crate::support::bison;
use crate::support::random::RandomGrammar;

const BNF: &str = "random.bnf";
const EBNF: &str = "random.ebnf";

/// `GRAMLENS_SEEDS` asks for a longer run.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("GRAMLENS_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// With three tokens, so that the sentences stay few.
fn random_bnf(seed: u64) -> String {
    RandomGrammar::new(seed).bnf().replace('d', "a").replace('e', "b")
}

/// In W3C's style for even seeds, and in Wirth's for odd ones.
fn random_ebnf(seed: u64) -> String {
    fn choices(random: &mut fastrand::Rng, rules: usize, depth: usize, is_postfix: bool) -> String {
        let item = |random: &mut fastrand::Rng| match random.usize(..if depth < 2 { 10 } else { 7 }) {
            0..4 => format!("\"{}\"", random.char('a'..='c')),
            4..7 => char::from(b'A' + random.usize(..rules) as u8).to_string(),
            kind => {
                let brackets = if is_postfix {
                    [["(", ")"], ["(", ")?"], ["(", ")*"]]
                } else {
                    [["(", ")"], ["[", "]"], ["{", "}"]]
                };
                let [open, close] = brackets[kind - 7];
                format!("{open} {} {close}", choices(random, rules, depth + 1, is_postfix))
            }
        };
        let choice = |random: &mut fastrand::Rng| {
            (0..random.usize(1..=3 - depth.min(1))).map(|_| item(random)).collect::<Vec<_>>().join(" ")
        };
        (0..random.usize(1..=3 - depth.min(1))).map(|_| choice(random)).collect::<Vec<_>>().join(" | ")
    }
    let (mut random, is_postfix) = (fastrand::Rng::with_seed(seed), seed.is_multiple_of(2));
    let rules = random.usize(1..=3);
    (0..rules).fold(String::new(), |mut text, rule| {
        let (head, body) = (char::from(b'A' + rule as u8), choices(&mut random, rules, 0, is_postfix));
        writeln!(text, "{head} ::= {body}{}", if is_postfix { "" } else { " ;" }).unwrap();
        text
    })
}

/// Grammars of both kinds that have a sentence, and whose unused rules are too few to count as entries.
fn grammars(count: u64) -> impl Iterator<Item = (&'static str, String)> {
    let both = seeds(count).flat_map(|seed| [(BNF, random_bnf(seed)), (EBNF, random_ebnf(seed))]);
    both.filter(|(_, text)| {
        Reference::read(text).productive().contains("A") && Reference::read(text).useless().len() <= 3
    })
}

/// Rewrites each grammar, and gives the number that it changed.
fn hold(
    grammars: impl Iterator<Item = (&'static str, String)>,
    transform: Transform,
    rule: Option<&str>,
    aim: impl Fn(&Reference) -> bool,
) -> usize {
    let mut changed = 0;
    for (path, text) in grammars {
        let result = match rewritten(path, &text, transform, rule) {
            Err(refusal) if refusal.starts_with("limit-exceeded") => continue,
            result => result.unwrap_or_else(|refusal| panic!("{refusal}\n{text}")),
        };
        // The reference takes too long on the few results that are huge.
        if result.len() < 3_000 {
            let (before, after) = (Reference::read(&text), Reference::read(&result));
            assert!(aim(&after), "the aim is not reached:\n{text}\n{result}");
            assert!(
                result == text || before.sentences() == after.sentences(),
                "the language changed:\n{text}\n{result}"
            );
            changed += usize::from(result != text);
        }
    }
    changed
}

#[test]
fn each_normal_form_is_reached() {
    let is_plain = |after: &Reference| !after.has_constructs();
    let is_chomsky = |after: &Reference| after.shapes().iter().all(|shape| shape == "t" || shape == "NN");
    let is_greibach = |after: &Reference| after.shapes().iter().all(|shape| shape.rfind('t') == Some(0));
    assert!(hold(grammars(60), Transform::Epsilon, None, |it| is_plain(it) && it.is_free_of_epsilon()) > 30);
    assert!(hold(grammars(60), Transform::Unit, None, |it| is_plain(it) && !it.shapes().contains("N")) > 30);
    assert!(hold(grammars(60), Transform::Cnf, None, |it| it.is_free_of_epsilon() && is_chomsky(it)) > 50);
    assert!(hold(grammars(60), Transform::Gnf, None, |it| it.is_free_of_epsilon() && is_greibach(it)) > 40);
}

#[test]
fn no_left_recursion_is_left() {
    assert!(hold(grammars(100), Transform::LeftRecursion, None, |after| after.left_recursive().is_empty()) > 50);
}

#[test]
fn one_rule_loses_its_left_recursion() {
    assert!(
        hold(grammars(40), Transform::LeftRecursion, Some("A"), |after| !after.left_recursive().contains("A")) > 15
    );
}

#[test]
fn no_common_prefix_is_left() {
    assert!(hold(grammars(80), Transform::LeftFactor, None, |after| !after.has_common_prefix()) > 30);
}

#[test]
fn no_useless_rule_is_left() {
    assert!(hold(grammars(80), Transform::Useless, None, |after| after.useless().is_empty()) > 15);
}

#[test]
fn no_construct_of_ebnf_is_left() {
    assert!(hold(grammars(50), Transform::ToBnf, None, |after| !after.has_constructs()) > 15);
}

#[test]
fn an_inlined_rule_is_gone() {
    let is_fit = |(_, text): &(_, String)| {
        let own = |line: &&str| line.starts_with('B');
        let uses = |line: &str| line[1..].contains('B');
        text.lines().any(uses) && !text.lines().filter(own).any(uses)
    };
    assert!(hold(grammars(120).filter(is_fit), Transform::Inline, Some("B"), |after| !after.is_rule("B")) > 25);
    assert!(hold(grammars(80), Transform::Inline, None, |_| true) > 3);
}

#[test]
fn an_extracted_rule_keeps_the_language() {
    let mut extracted = 0;
    for (seed, (path, text)) in grammars(60).enumerate() {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let blanks: Vec<usize> = text.match_indices([' ', '\n']).map(|(at, _)| at).collect();
        let first = random.usize(..blanks.len() - 1);
        let (start, end) = (blanks[first] + 1, blanks[random.usize(first + 1..blanks.len().min(first + 5))]);
        let marked = format!("{}«{}»{}", &text[..start], &text[start..end], &text[end..]);
        for (_, result) in rewrites_at(path, &marked).into_iter().filter(|(title, _)| title.starts_with("Extract")) {
            assert_eq!(Reference::read(&text).sentences(), Reference::read(&result).sentences(), "{marked}\n{result}");
            extracted += 1;
        }
    }
    assert!(extracted > 15);
}

#[test]
fn layers_keep_the_language_and_have_no_conflict() {
    const FORMS: [&str; 14] = [
        "A plus A",
        "A times A",
        "A pow A",
        "A or A",
        "A less A",
        "A assign A",
        "A other A",
        "minus A",
        "not A",
        "lambda A",
        "A bang",
        "A question A colon A",
        "open A close",
        "let A in2 A",
    ];
    for seed in seeds(40) {
        let (mut random, mut forms) = (fastrand::Rng::with_seed(seed), FORMS);
        random.shuffle(&mut forms);
        let chosen = [&["A plus2 A", "x"], &forms[..random.usize(1..=4)]].concat();
        let text = format!("A -> {}\n", chosen.join(" | "));
        let result = rewritten(BNF, &text, Transform::Precedence, None).unwrap();
        let (before, after) = (Reference::read(&text), Reference::read(&result));
        assert_eq!(before.sentences(), after.sentences(), "{text}\n{result}");

        let tokens = chosen.iter().flat_map(|form| form.split(' ')).filter(|&word| word != "A");
        let rules = after.productions.iter().map(|(head, body)| format!("{head}: {} ;\n", body.join(" ")));
        let yacc = format!("%token {}\n%%\n{}", tokens.collect::<Vec<_>>().join(" "), rules.collect::<String>());
        let figures = bison::figures(&yacc, None).unwrap();
        assert_eq!((figures.shift_reduce, figures.reduce_reduce), (0, 0), "{text}\n{result}");
    }
    let is_layered = |after: &Reference| {
        let is_infix =
            |(head, body): &(String, Vec<String>)| body.len() > 1 && body[0] == *head && body[body.len() - 1] == *head;
        !after.productions.iter().any(is_infix) || !after.useless().is_empty()
    };
    assert!(hold(grammars(150).filter(|(path, _)| *path == BNF), Transform::Precedence, None, is_layered) > 10);
}

#[test]
fn fixes_keep_the_language() {
    let mut changed = 0;
    for (path, text) in grammars(12) {
        let result = mended(path, &text);
        let rules: String =
            result.lines().filter(|line| !line.contains("gramlens:")).map(|line| format!("{line}\n")).collect();
        if result != text {
            assert_eq!(Reference::read(&text).sentences(), Reference::read(&rules).sentences(), "{text}\n{result}");
            changed += 1;
        }
    }
    assert!(changed > 1);
}
