//! Every parser and generator against a count of trees by brute force, on seeded random grammars.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_grammar::{Family, Method, lower};
use gramlens_syntax::Context;

use super::earley::{self, Parse};
use super::*;
use crate::{Budget, Facts, Stop};

const LONGEST: usize = 4;
const GRAMMARS: u64 = 300;

fn facts(path: &str, text: &str) -> Facts {
    let context = Context::of_path(path);
    Facts::new(lower(&gramlens_syntax::read(text.into(), context), Family::Lr, &[]).0)
}

fn random_text(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    for head in ["A", "B", "C"] {
        for _ in 0..random.usize(1..=3) {
            let symbols = ["a", "b", "c", "a", "b", "A", "B", "C"];
            let body: Vec<&str> = (0..random.usize(..=3)).map(|_| symbols[random.usize(..symbols.len())]).collect();
            text += &format!("{head} -> {}\n", if body.is_empty() { "ε".to_owned() } else { body.join(" ") });
        }
    }
    text
}

type Counts = BTreeMap<Vec<Symbol>, u8>;

/// The short sentences, each with its number of trees: one, or two for more.
fn tree_counts(grammar: &Grammar) -> Counts {
    let mut known: Vec<Counts> = grammar.terminals().map(|token| Counts::from([(vec![token], 1)])).collect();
    known.resize(grammar.symbol_count(), Counts::new());
    let add = |counts: &mut Counts, text: Vec<Symbol>, more: u8| {
        let count = counts.entry(text).or_default();
        *count = (*count + more).min(2);
    };
    loop {
        let mut next = known.clone();
        next[grammar.terminal_count()..].fill(Counts::new());
        for production in grammar.productions().skip(1) {
            let mut texts = Counts::from([(Vec::new(), 1)]);
            for symbol in grammar.rhs(production) {
                for (left, ways) in std::mem::take(&mut texts) {
                    let fitting = known[symbol.index()].iter().filter(|(right, _)| left.len() + right.len() <= LONGEST);
                    fitting.for_each(|(right, more)| add(&mut texts, [&left[..], right].concat(), ways * more));
                }
            }
            texts.into_iter().for_each(|(text, ways)| add(&mut next[grammar.lhs(production).index()], text, ways));
        }
        if next == known {
            return known.swap_remove(grammar.starts()[0].index());
        }
        known = next;
    }
}

fn all_inputs(grammar: &Grammar) -> Vec<Vec<Symbol>> {
    let mut inputs = vec![Vec::new()];
    for index in 0.. {
        let Some(input) = inputs.get(index).filter(|input| input.len() < LONGEST).cloned() else { break };
        inputs.extend(grammar.terminals().skip(1).map(|token| [&input[..], &[token]].concat()));
    }
    inputs
}

#[track_caller]
fn assert_derives(grammar: &Grammar, tree: &Tree, input: &[Symbol]) {
    assert_eq!((tree.nodes()[0].symbol, tree.end_of(0)), (grammar.starts()[0], tree.nodes().len()));
    assert_eq!(tree.leaves().collect::<Vec<_>>(), input);
    for (index, node) in tree.nodes().iter().enumerate() {
        let children: Vec<Symbol> = tree.children(index).map(|child| tree.nodes()[child].symbol).collect();
        assert_eq!(children, node.production.map_or(&[][..], |production| grammar.rhs(production)));
    }
}

fn for_random_grammars(check: impl Fn(&Facts, &Counts, &str)) {
    for text in (0..GRAMMARS).map(random_text) {
        let facts = facts("random.bnf", &text);
        check(&facts, &tree_counts(&facts.grammar), &text);
    }
}

#[test]
fn earley_finds_one_tree_or_two() {
    for_random_grammars(|facts, counts, text| {
        for input in all_inputs(&facts.grammar) {
            let trees = match earley::parse(facts, 0, &input, &Budget::unlimited()).unwrap() {
                Parse::Accepted(first, second) => [first].into_iter().chain(second).collect(),
                Parse::Rejected(_) => Vec::new(),
            };
            assert_eq!(trees.len(), counts.get(&input).map_or(0, |&count| count.into()), "{text}{input:?}");
            assert!(trees.len() < 2 || trees[0] != trees[1], "{text}{input:?}");
            trees.iter().for_each(|tree| assert_derives(&facts.grammar, tree, &input));
        }
    });
}

/// With conflicts it may reject a sentence; without, it answers as Earley's parser does.
fn check_parser(parser: impl Parser, facts: &Facts, is_exact: bool, text: &str) {
    let (grammar, budget) = (&*facts.grammar, Budget::unlimited());
    let is_clean = grammar.nonterminals().all(|rule| grammar.is_productive(rule));
    for input in all_inputs(grammar) {
        let ending = parser.run(&input, &budget).unwrap().ending;
        assert_eq!(parser.accepts(&input, &budget), Ok(matches!(ending, Ending::Accepted(_))), "{text}{input:?}");
        match (ending, earley::parse(facts, 0, &input, &budget).unwrap()) {
            (Ending::Accepted(tree), _) => assert_derives(grammar, &tree, &input),
            _ if !is_exact || !is_clean => {}
            (Ending::Rejected(found), Parse::Rejected(wanted)) => assert_eq!(found, wanted, "{text}{input:?}"),
            other => panic!("{text}{input:?}: {other:?}"),
        }
    }
}

#[test]
fn table_driven_parsers_end_and_agree_with_earley() {
    for_random_grammars(|facts, _, text| {
        check_parser(LlParser::new(facts, 0), facts, facts.ll_table().conflict_count() == 0, text);
        for method in [Method::Lr0, Method::Lalr] {
            let table = facts.lr_table(method, &Budget::unlimited()).unwrap();
            check_parser(LrParser::new(table, 0), facts, table.conflicts().is_empty(), text);
        }
    });
}

#[test]
fn sentences_come_once_each_and_shortest_first() {
    for_random_grammars(|facts, counts, text| {
        let found: Vec<_> = Sentences::new(facts, 0, &Budget::unlimited()).up_to(LONGEST).map(Result::unwrap).collect();
        assert!(found.is_sorted_by_key(Vec::len), "{text}");
        assert_eq!(found.len(), counts.len(), "{text}");
        assert_eq!(found.iter().collect::<BTreeSet<_>>(), counts.keys().collect(), "{text}");
    });
}

#[test]
fn random_sentences_are_sentences() {
    for_random_grammars(|facts, counts, text| {
        let (mut random, budget) = (RandomSentences::new(facts, 0, 7), Budget::unlimited());
        assert!(counts.is_empty() || random.any(0, &budget).unwrap().is_some(), "{text}");
        for production in facts.grammar.productions() {
            let Some(sentence) = random.through(production, 6, &budget).unwrap() else { continue };
            match earley::parse(facts, 0, &sentence, &budget).unwrap() {
                Parse::Accepted(only, None) => {
                    let is_used = only.nodes().iter().any(|node| node.production == Some(production));
                    assert!(is_used || production.0 == 0, "{text}{production:?}");
                }
                Parse::Accepted(..) => {}
                Parse::Rejected(_) => panic!("{text}{sentence:?}"),
            }
        }
    });
}

#[test]
fn an_input_ends_in_as_many_end_markers_as_are_asked_for() {
    let facts =
        facts("ends.y", "%token END 0 A B\n%start s t\n%%\ns: A END END | B loop A;\nloop: END | loop END;\nt: B;");
    let (grammar, budget) = (&*facts.grammar, Budget::unlimited());
    let [a, b] = ["A", "B"].map(|name| grammar.symbol_named(name).unwrap());
    let table = facts.lr_table(Method::Lalr, &budget).unwrap();
    for (entry, token, is_sentence) in [(0, a, true), (0, b, false), (1, a, false), (1, b, true)] {
        assert_eq!(earley::accepts(&facts, entry, &[token], &budget), Ok(is_sentence));
        assert_eq!(LrParser::new(table, entry).accepts(&[token], &budget), Ok(is_sentence));
        assert_eq!(LlParser::new(&facts, entry).accepts(&[token], &budget), Ok(is_sentence));
    }
    assert_eq!(LrParser::new(table, 0).run(&[b], &budget).unwrap().ending, Ending::Looping(1));
    assert_eq!(Sentences::new(&facts, 0, &budget).collect::<Vec<_>>(), [Ok(vec![a])]);
}

#[test]
fn a_sentence_of_astronomical_length_is_refused() {
    let text: String = (0..70).map(|level| format!("r{level} -> r{0} r{0}\n", level + 1)).collect();
    let (facts, budget) = (facts("doubling.bnf", &text), Budget::unlimited());
    let rejected = Stop::Limit(SENTENCE_TOKENS);
    assert_eq!(Sentences::new(&facts, 0, &budget).collect::<Vec<_>>(), [Err(rejected)]);
    assert_eq!(RandomSentences::new(&facts, 0, 1).any(5, &budget), Err(rejected));
}

#[test]
fn right_recursion_takes_linear_work() {
    let facts = facts("list.bnf", "L -> a L | ε");
    let input = vec![facts.grammar.symbol_named("a").unwrap(); 20_000];
    let parsed = earley::parse(&facts, 0, &input, &Budget::unlimited().share(20 * input.len() as u64));
    assert!(matches!(parsed, Ok(Parse::Accepted(_, None))));
}

#[test]
fn a_long_ambiguous_input_takes_fewer_steps_than_it_has_derivations() {
    let facts = facts("a.bnf", "S -> S S S | a\n");
    let token = facts.grammar.symbol_named("a").unwrap();
    for length in [1, 3, 4, 5, 130, 131, 600, 601] {
        // There are over 10 million ways to the entries of the longest, and a look-up in bulk counts as six steps.
        let parse = earley::parse(&facts, 0, &vec![token; length], &Budget::unlimited().share(8_000_000)).unwrap();
        match parse {
            Parse::Accepted(tree, second) => {
                assert_eq!((length % 2, tree.leaves().count(), second.is_some()), (1, length, length > 3))
            }
            Parse::Rejected(_) => assert_eq!(length % 2, 0),
        }
    }
}
