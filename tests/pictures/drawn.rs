//! Reading a diagram back, with Graphviz or with an XML parser.

use std::process::Command;

use crate::support::{self, gramlens_on};

#[derive(Debug, Default)]
pub struct Graph {
    /// Each with its key and its lines of text.
    pub nodes: Vec<(String, Vec<String>)>,
    /// From, label and to.
    pub edges: Vec<(String, String, String)>,
}

/// The diagram of a BNF text.
#[track_caller]
pub fn diagram(text: &str, flags: &[&str]) -> String {
    gramlens_on(text, &[&["diagram", "-", "--dialect", "bnf"], flags].concat()).success()
}

#[track_caller]
pub fn parse(svg: &str) -> roxmltree::Document<'_> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(svg, options).unwrap()
}

pub fn texts(element: roxmltree::Node) -> Vec<String> {
    let texts = element.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap_or_default().replace('\u{a0}', " ").trim().to_owned()).collect()
}

pub fn groups<'a>(svg: &'a roxmltree::Document, class: &'a str) -> impl Iterator<Item = roxmltree::Node<'a, 'a>> {
    svg.descendants().filter(move |node| node.attribute("class") == Some(class))
}

impl Graph {
    /// What Graphviz draws, which must be without a warning.
    #[track_caller]
    pub fn of_dot(dot: &str) -> Self {
        let run =
            support::run(Command::new("dot").args(["-Tsvg", "-Gnslimit=1", "-Gmclimit=0.1", "-Gsplines=line"]), dot);
        assert_eq!(run.stderr, "", "{dot}");
        let svg = parse(&run.stdout);
        let title = |group: roxmltree::Node| group.first_element_child().unwrap().text().unwrap().to_owned();
        let edge = |group| {
            let ends = title(group);
            let (from, to) = ends.split_once("->").unwrap();
            (from.to_owned(), texts(group).concat(), to.to_owned())
        };
        let nodes = groups(&svg, "node").map(|group| (title(group), texts(group))).collect();
        Self { nodes, edges: groups(&svg, "edge").map(edge).collect() }
    }

    /// The edges are the labelled arrows, and those that a box names in place of an arrow.
    pub fn of_svg(svg: &str) -> Self {
        let svg = parse(svg);
        let key = |group: roxmltree::Node| group.attribute("data-key").unwrap().to_owned();
        let edge = |group| {
            let ends = key(group);
            let (from, to) = ends.split_once(' ').unwrap();
            (from.to_owned(), texts(group).concat(), to.to_owned())
        };
        let nodes: Vec<_> = groups(&svg, "node").map(|group| (key(group), texts(group))).collect();
        let mut edges: Vec<_> = groups(&svg, "label").map(edge).collect();
        for (from, lines) in &nodes {
            let references = lines.iter().flat_map(|line| line.split("   ")).filter_map(|one| one.split_once(" to "));
            edges.extend(references.map(|(label, to)| (from.clone(), label.to_owned(), format!("s{to}"))));
        }
        Self { nodes, edges }
    }

    #[track_caller]
    pub fn lines(&self, key: &str) -> &[String] {
        &self.nodes.iter().find(|node| node.0 == key).unwrap_or_else(|| panic!("no {key} in {self:?}")).1
    }

    pub fn sorted_edges(mut self) -> Vec<(String, String, String)> {
        self.edges.sort();
        self.edges
    }
}
