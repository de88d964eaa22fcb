//! Rules, symbols and states have the numbers and names of Bison's report.

use gramlens_analysis::Budget;
use gramlens_grammar::{Method, Symbol};
use gramlens_ide::Document;
use roxmltree::Node;

use crate::support::random::RandomGrammar;
use crate::support::{bison, read, repository};

#[derive(Debug)]
struct Report {
    /// By number: the head and the symbols.
    rules: Vec<Vec<String>>,
    /// By number: each symbol that is shifted, and the state that it leads to.
    states: Vec<Vec<(String, usize)>>,
}

fn all<'a, 'x>(node: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.descendants().filter(move |node| node.has_tag_name(tag))
}

fn bisons_report(xml: &str) -> Report {
    let xml = roxmltree::Document::parse(xml).unwrap();
    let rule = |rule| all(rule, "lhs").chain(all(rule, "symbol")).map(|name| name.text().unwrap().to_owned()).collect();
    let transition =
        |it: Node| (it.attribute("symbol").unwrap().to_owned(), it.attribute("state").unwrap().parse().unwrap());
    Report {
        rules: all(xml.root(), "rule").map(rule).collect(),
        states: all(xml.root(), "state").map(|state| all(state, "transition").map(transition).collect()).collect(),
    }
}

fn our_report(text: &str) -> Report {
    let document = Document::of_text("a.y", text);
    let view = document.view_for(Method::Lalr);
    let (grammar, table) = (view.grammar(), view.facts.lr_table(Method::Lalr, &Budget::unlimited()).unwrap());
    // Bison shows a token by its alias.
    let shown = |symbol: Symbol| {
        let name = document.source.names.iter().find(|name| *name.text == *grammar.name(symbol));
        name.and_then(|name| name.alias.as_deref()).unwrap_or(grammar.name(symbol)).to_owned()
    };
    let names: Vec<String> = grammar.terminals().chain(grammar.nonterminals()).map(shown).collect();
    let name = |symbol: Symbol| names[symbol.index()].clone();
    let rule = |rule| [grammar.lhs(rule)].iter().chain(grammar.rhs(rule)).copied().map(name).collect();
    let state = |state| table.transitions(state).map(|(symbol, next)| (name(symbol), next.index())).collect();
    Report { rules: grammar.productions().map(rule).collect(), states: table.states().map(state).collect() }
}

/// Where the two reports first differ.
fn difference(text: &str, xml: &str) -> Option<String> {
    fn first<T: PartialEq + std::fmt::Debug>(what: &str, ours: &[T], bisons: &[T]) -> Option<String> {
        let number = (0..ours.len().max(bisons.len())).find(|&number| ours.get(number) != bisons.get(number))?;
        Some(format!("{what} {number} is {:?}, but {:?} in Bison", ours.get(number), bisons.get(number)))
    }
    let (ours, bisons) = (our_report(text), bisons_report(xml));
    first("rule", &ours.rules, &bisons.rules).or_else(|| first("state", &ours.states, &bisons.states))
}

#[track_caller]
fn assert_numbered_alike(text: &str) {
    assert_eq!(difference(text, &bison::xml_report(text, None).unwrap()), None, "{text}");
}

#[test]
fn symbols_count_by_the_place_that_bison_takes() {
    for text in [
        "%left B A\n%token A\n%token B\n%%\ns: A | B | 'z' | \"y\" | error",
        "%left \"+\" X\n%type <t> '-'\n%token Y PLUS \"+\"\n%%\ns: Y | X | PLUS | '-' | '\\012' | '\\x7f'",
        "%nterm b a\n%%\ns: c | b | a;\na: 'a';\nb: 'b';\n%nterm a2; c: a2; a2: 'c';",
        "%token A END 0 \"end\"\n%%\ns: A END A | A 'x' %prec 'y' | A 'y'",
        "%token A\n%%\ns: A YYEOF A | A",
        "%%\ns: {} 'a' { $$ = 1; } t {}[m] 'b' { $m; } | t;\nt: 'c' {} {} | 'd'",
        "%token A\n%start s t\n%%\ns: 'x' t;\nt: A | 'y' s",
        "%%\ns: 'a' | dead | t;\ndead: dead 'b';\nunused: 'c' {} s;\nt: 'd'",
        "%left 'a'\n%%\ns: t 'a' | 'a' 'a' 'b' 'c' | 'd';\nt: 'a'",
        "%define lr.keep-unreachable-state\n%left 'a'\n%%\ns: t 'a' | 'a' 'a' 'b' 'c' | 'd';\nt: 'a'",
    ] {
        assert_numbered_alike(text);
    }
}

#[test]
fn the_conflict_cases_are_numbered_alike() {
    let folder = "tests/cases/conflicts";
    let names = std::fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().file_name());
    let names: Vec<_> = names.map(|name| name.into_string().unwrap()).filter(|name| name.ends_with(".y")).collect();
    assert!(names.len() > 10);
    names.iter().for_each(|name| assert_numbered_alike(&read(&format!("{folder}/{name}"))));
}

#[test]
fn random_grammars_are_numbered_alike() {
    let mut compared = 0;
    for text in (0..80).map(|seed| RandomGrammar::with_precedence(seed).bison()) {
        // Bison writes no report for an empty language.
        if let Ok(xml) = bison::xml_report(&text, None) {
            assert_eq!(difference(&text, &xml), None, "{text}");
            compared += 1;
        }
    }
    assert!(compared > 60);
}
