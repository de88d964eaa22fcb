//! Nothing overlaps, nothing is cut off, and text stays text.

use super::EXPR;
use super::drawn::{self, Graph, diagram};
use crate::support::{gramlens, read};

const HOSTILE: &str = "tests/pictures/hostile.bnf";

/// Left, top, right and bottom.
type Edges = [f64; 4];

fn edges(rect: roxmltree::Node) -> Edges {
    let [x, y, width, height] =
        ["x", "y", "width", "height"].map(|name| rect.attribute(name).unwrap().parse().unwrap());
    [x, y, x + width, y + height]
}

/// A group's frame is its largest rectangle.
fn frame(group: roxmltree::Node) -> Option<Edges> {
    let rects = group.children().filter(|node| node.has_tag_name("rect")).map(edges);
    rects.max_by(|one, other| (one[3] - one[1]).total_cmp(&(other[3] - other[1])))
}

#[test]
fn boxes_and_labels_lie_apart_and_within_the_picture() {
    let cases: [&[&str]; 8] = [
        &[EXPR],
        &[EXPR, "--method", "lr1"],
        &[EXPR, "--view", "nfa"],
        &["tests/pictures/scripts.bnf"],
        &["tests/cases/conflicts/operators.y"],
        &["tests/cases/conflicts/small-language.y", "--depth", "2"],
        &["tests/cases/conflicts/small-language.y", "--view", "rules"],
        &["tests/cases/conflicts/dangling-else.y", "--view", "conflict"],
    ];
    for flags in cases {
        let svg = gramlens(&[&["diagram"], flags].concat()).success();
        let svg = drawn::parse(&svg);
        let paper = frame(svg.root_element()).unwrap();
        let frames: Vec<Edges> =
            drawn::groups(&svg, "node").chain(drawn::groups(&svg, "label")).filter_map(frame).collect();
        assert!(frames.len() > 3, "{flags:?}");
        for (index, one) in frames.iter().enumerate() {
            assert!(paper[0] < one[0] && paper[1] < one[1] && one[2] < paper[2] && one[3] < paper[3], "{flags:?}");
            let overlaps =
                |other: &Edges| one[0] < other[2] && other[0] < one[2] && one[1] < other[3] && other[1] < one[3];
            assert!(!frames[..index].iter().any(overlaps), "{flags:?}: {one:?}");
        }
    }
}

fn hostile_tokens() -> Vec<String> {
    serde_json::from_value(gramlens(&["sets", HOSTILE, "--format", "json"]).json()["terminals"].take()).unwrap()
}

#[test]
fn tokens_stay_text_in_svg_and_in_graphviz() {
    let text = read(HOSTILE);
    let [svg, dot] = ["svg", "dot"].map(|format| diagram(&text, &["--method", "slr", "--format", format]));
    let [svg_nfa, dot_nfa] = ["svg", "dot"].map(|format| diagram(&text, &["--view", "nfa", "--format", format]));
    let railroad = diagram(&text, &["--view", "railroad"]);
    let railroad = drawn::texts(drawn::parse(&railroad).root());
    let graphs = [Graph::of_svg(&svg), Graph::of_dot(&dot), Graph::of_svg(&svg_nfa), Graph::of_dot(&dot_nfa)];
    for token in hostile_tokens().iter().filter(|token| *token != "$") {
        for graph in &graphs {
            assert!(graph.edges.iter().any(|edge| edge.1 == *token), "{token}");
            assert!(graph.nodes.iter().any(|node| node.1.contains(&format!("T → {token} •"))), "{token}");
        }
        assert!(railroad.contains(token), "{token}");
    }
}

#[test]
fn characters_that_xml_forbids_are_escaped() {
    let text = "S -> 'a\u{1}' | 'b\u{1b}[2J' | 'c\u{ffff}'";
    for view in ["automaton", "nfa", "railroad"] {
        let svg = diagram(text, &["--view", view]);
        assert!(drawn::texts(drawn::parse(&svg).root()).iter().any(|text| text == "b\\u{1b}[2J"), "{view}");
    }
}

#[test]
fn tikz_says_which_characters_it_lacks() {
    let run = gramlens(&["diagram", "tests/pictures/scripts.bnf", "--format", "tikz"]);
    assert!(run.stdout.contains("\\Phi") && run.stdout.contains("U+9879") && !run.stdout.contains('项'));
    assert!(run.stderr.contains("written as codes"), "{}", run.stderr);
}
