//! Each diagram shows the right graph.

use std::collections::BTreeSet;

use serde_json::Value;

use super::EXPR;
use super::drawn::{self, Graph, diagram};
use crate::support::random::RandomGrammar;
use crate::support::{Scratch, gramlens, gramlens_on, read};

const DANGLING_ELSE: &str = "S -> if c S | if c S else S | x";

/// `A0 → a A1 | b`, and so on: three states for each rule.
fn chain(rules: usize) -> String {
    (0..rules).map(|index| format!("A{index} -> a A{} | b\n", index + 1)).collect::<String>()
        + &format!("A{rules} -> b\n")
}

fn transitions(states: &Value) -> Vec<(String, String, String)> {
    let mut edges = Vec::new();
    for (from, state) in states.as_array().unwrap().iter().enumerate() {
        for (token, actions) in state["actions"].as_object().unwrap() {
            let shifts =
                actions.as_array().unwrap().iter().filter_map(Value::as_str).filter(|one| one.starts_with('s'));
            edges.extend(shifts.map(|to| (format!("s{from}"), token.clone(), to.to_owned())));
        }
        let gotos = state["gotos"].as_object().unwrap();
        edges.extend(gotos.iter().map(|(rule, to)| (format!("s{from}"), rule.clone(), format!("s{to}"))));
    }
    edges.sort();
    edges
}

#[test]
fn the_automaton_has_the_textbook_transitions() {
    let expected: Value = serde_json::from_str(&read("tests/cases/examples/expected.json")).unwrap();
    let expected = transitions(&expected["expr.bnf"]["slr_table"]);
    assert_eq!(Graph::of_svg(&diagram(&read(EXPR), &["--method", "slr"])).sorted_edges(), expected);
    assert_eq!(Graph::of_dot(&diagram(&read(EXPR), &["--method", "slr", "--format", "dot"])).sorted_edges(), expected);
}

#[test]
fn a_dense_automaton_names_the_transitions_that_have_no_arrow() {
    let text = "E -> E + E | E - E | E * E | E / E | ( E ) | id";
    let table = gramlens_on(text, &["table", "-", "--dialect", "bnf", "--format", "json"]).json();
    let svg = diagram(text, &[]);
    assert!(svg.contains("id to "));
    assert_eq!(Graph::of_svg(&svg).sorted_edges(), transitions(&table["states"]));
}

#[test]
fn states_have_items_lookaheads_and_marks_in_words() {
    let graph = Graph::of_svg(&diagram("S -> C C\nC -> c C | d", &["--method", "lr1", "--first-state", "1"]));
    let start = ["1", "start", "S' → • S", "[$]", "S → • C C", "[$]", "C → • c C", "[c d]", "C → • d", "[c d]"];
    assert_eq!(graph.lines("s1"), start);
    assert_eq!(graph.lines("s2"), ["2", "accept", "S' → S •", "[$]"]);
    assert_eq!(graph.nodes.len(), 10);

    let graph = Graph::of_svg(&diagram(DANGLING_ELSE, &["--method", "slr"]));
    let conflict = ["5", "conflict", "S → if c S •", "S → if c S • else S", "on else: shift 6 or reduce S → if c S"];
    assert_eq!(graph.lines("s5"), conflict);
}

/// The numbers of states and of transitions that the subset construction gives.
fn determinized(nfa: &Graph) -> (usize, usize) {
    let leaving = |set: &BTreeSet<&str>| nfa.edges.iter().filter(|edge| set.contains(&*edge.0)).collect::<Vec<_>>();
    let closed = |mut set: BTreeSet<_>| loop {
        let size = set.len();
        set.extend(leaving(&set).into_iter().filter(|edge| edge.1 == "ε").map(|edge| &*edge.2));
        if set.len() == size {
            return set;
        }
    };
    let (mut states, mut done, mut transitions) = (vec![closed(BTreeSet::from(["i0"]))], 0, 0);
    while let Some(edges) = states.get(done).map(leaving) {
        for label in edges.iter().map(|edge| &edge.1).filter(|label| *label != "ε").collect::<BTreeSet<_>>() {
            let target = closed(edges.iter().filter(|edge| edge.1 == *label).map(|edge| &*edge.2).collect());
            if !states.contains(&target) {
                states.push(target);
            }
            transitions += 1;
        }
        done += 1;
    }
    (states.len(), transitions)
}

#[test]
fn the_subset_construction_turns_the_nfa_into_the_automaton() {
    let random =
        (0..).map(RandomGrammar::new).filter(|one| (4..8).contains(&one.productions.len())).map(|one| one.bnf());
    let is_clean =
        |text: &String| !crate::support::check("bnf", text, &[])["diagnostics"].to_string().contains("nonproductive");
    for text in random.filter(is_clean).take(6).chain([read(EXPR)]) {
        for method in ["lr0", "lr1"] {
            let nfa = Graph::of_dot(&diagram(&text, &["--view", "nfa", "--method", method, "--format", "dot"]));
            let table =
                gramlens_on(&text, &["table", "-", "--dialect", "bnf", "--method", method, "--format", "json"]).json();
            let expected = (table["states"].as_array().unwrap().len(), transitions(&table["states"]).len());
            assert_eq!(determinized(&nfa), expected, "{method}\n{text}");
        }
    }
}

#[test]
fn a_large_automaton_shows_the_way_to_its_conflict_and_says_what_is_left_out() {
    let text = format!("P -> A0 | go S\n{DANGLING_ELSE}\n{}", chain(20));
    let run = gramlens_on(&text, &["diagram", "-", "--dialect", "bnf"]);
    let graph = Graph::of_svg(&run.stdout);
    let conflict = &graph.nodes.iter().find(|node| node.1[1] == "conflict").unwrap().0;
    let step =
        |from: String, symbol| graph.edges.iter().find(|edge| edge.0 == from && edge.1 == symbol).unwrap().2.clone();
    assert_eq!(&["go", "if", "c", "S"].into_iter().fold("s0".to_owned(), step), conflict);

    let whole = Graph::of_dot(&diagram(&text, &["--format", "dot"]));
    let states = crate::support::check("bnf", &text, &[])["lr"]["states"].as_u64().unwrap() as usize;
    assert_eq!(whole.nodes.len(), states);
    let (all, drawn) = (whole.edges.len(), graph.edges.len());
    let note =
        format!("Left out: {} of {states} states and {} of {all} transitions", states - graph.nodes.len(), all - drawn);
    assert!(run.stderr.contains(&note) && run.stdout.contains(&note), "{note}\n{}", run.stderr);
}

#[test]
fn depth_state_and_rule_choose_the_part() {
    let keys = |flags: &[&str]| {
        let mut nodes = Graph::of_svg(&diagram(&read(EXPR), flags)).nodes;
        nodes.sort_by_key(|node| node.1[0].parse::<usize>().unwrap());
        nodes.iter().map(|node| &*node.1[0]).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(keys(&["--state", "9", "--depth", "0"]), "0 1 6 9");
    assert_eq!(keys(&["--state", "9"]), "0 1 6 7 9");
    assert_eq!(keys(&["--rule", "F", "--depth", "0"]), "0 4");
    assert_eq!(keys(&["--depth", "9"]), "0 1 2 3 4 5 6 7 8 9 10 11");
}

#[test]
fn a_very_long_path_loses_its_middle() {
    let graph = Graph::of_svg(&diagram(&chain(3_000), &["--rule", "A2999", "--depth", "0"]));
    let skipped = graph.edges.iter().find_map(|edge| edge.1.strip_suffix(" symbols")).unwrap();
    assert_eq!(skipped.parse::<usize>().unwrap() + graph.edges.len() - 1, 3_000);
    assert!(graph.nodes.len() < 20);
}

#[test]
fn the_graph_of_rules_has_each_use_once() {
    let graph =
        Graph::of_dot(&diagram("S -> A A | S B\nA -> a\nB -> A\nU -> S", &["--view", "rules", "--format", "dot"]));
    let mut uses: Vec<String> =
        graph.edges.iter().map(|edge| graph.lines(&edge.0).concat() + &graph.lines(&edge.2)[0]).collect();
    uses.sort();
    assert_eq!(uses, ["BA", "SA", "SB", "SS", "US"]);
}

#[test]
fn a_railroad_diagram_draws_a_list_without_naming_it_again() {
    let svg = diagram(&read(EXPR), &["--view", "railroad", "--rule", "E"]);
    let mut texts = drawn::texts(drawn::parse(&svg).root());
    texts.sort();
    assert_eq!(texts, ["+", "E", "T"]);
}

#[test]
fn deeply_nested_repetitions_get_their_railroad_diagram() {
    let text = format!("S = {}'b'{} ;", "{ 'a', [ ".repeat(45), " ] }".repeat(45));
    let svg = gramlens_on(text, &["diagram", "-", "--dialect", "ebnf", "--view", "railroad"]).success();
    assert_eq!(drawn::texts(drawn::parse(&svg).root()).iter().filter(|text| *text == "a").count(), 45);
}

#[test]
fn a_conflict_has_two_trees_of_one_text() {
    let graph = Graph::of_dot(&diagram(DANGLING_ELSE, &["--view", "conflict", "--format", "dot"]));
    let mut leaves: Vec<_> =
        graph.nodes.iter().filter(|node| graph.edges.iter().all(|edge| edge.0 != node.0)).collect();
    leaves.sort_by_key(|node| node.0[1..].parse::<usize>().unwrap());
    let leaves: Vec<&str> = leaves.iter().map(|node| &*node.1[0]).collect();
    assert_eq!(leaves.join(" "), "if c if c S • else S if c if c S • else S");
}

#[test]
fn the_extension_chooses_the_format() {
    let scratch = Scratch::new();
    scratch.write("g.bnf", read(EXPR));
    for (file, beginning) in [("a.svg", "<svg"), ("a.gv", "digraph"), ("a.mmd", "---"), ("a.tex", "\\documentclass")] {
        scratch.gramlens(&["diagram", "g.bnf", "-o", file]).success();
        assert!(scratch.read(file).starts_with(beginning), "{file}");
    }
}

#[test]
fn a_wrong_request_names_its_cause() {
    let cases: [(&[&str], i32, &str); 6] = [
        (&["--state", "12"], 2, "states are 0 to 11"),
        (&["--rule", "G"], 2, "no rule `G`"),
        (&["--method", "ll1"], 2, "LL(1) has no automaton"),
        (&["--view", "railroad", "--format", "dot"], 2, "svg only"),
        (&["--view", "rules", "--state", "3"], 2, "has no states"),
        (&["--view", "conflict"], 1, "no LALR(1) conflict"),
    ];
    for (flags, status, cause) in cases {
        let run = gramlens(&[&["diagram", EXPR], flags].concat());
        assert!(run.status == status && run.stderr.contains(cause) && run.stdout.is_empty(), "{flags:?}: {run:?}");
    }
}
