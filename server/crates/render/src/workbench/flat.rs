//! A flat grammar for the page, with the places of its productions and what can be typed for its tokens.

use std::collections::BTreeMap;

use gramlens_analysis::parse::is_typable;
use gramlens_grammar::{Family, Numbering, Span, Symbol};
use gramlens_ide::Document;
use gramlens_lexer::Vocabulary;
use serde::Serialize;

use super::input::sample;

/// Line, column, end line and end column.
pub type Place = [usize; 4];

pub fn place(document: &Document, span: Span) -> Place {
    let span = document.local(span);
    let (start, end) = (document.position(span.start), document.position(span.end));
    [start.line, start.column, end.line, end.column]
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Flat {
    hides_end: bool,
    symbols: Vec<String>,
    terminal_count: usize,
    hidden: Vec<u32>,
    untypable: Vec<u32>,
    entries: Vec<u32>,
    productions: Vec<Vec<u32>>,
    by_head: Vec<Vec<u32>>,
    places: Vec<Option<Place>>,
    vocabulary: Spellings,
    sample: String,
}

/// A [`Vocabulary`].
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Spellings {
    spellings: Vec<(String, u32)>,
    keywords: Vec<(String, u32)>,
    identifier: Option<u32>,
    number: Option<u32>,
    fraction: Option<u32>,
    string: Option<u32>,
    classes: Vec<(u32, Vec<[u32; 2]>)>,
    over_characters: bool,
}

impl Flat {
    pub fn new(document: &Document, family: Family, is_live: bool) -> Self {
        let view = document.view(family);
        let grammar = view.grammar();
        let tokens =
            |test: &dyn Fn(Symbol) -> bool| grammar.terminals().filter(|&one| test(one)).map(|one| one.0).collect();
        let symbols = |one| [grammar.lhs(one)].iter().chain(grammar.rhs(one)).map(|symbol| symbol.0).collect();
        let written = grammar.productions().map(|one| view.origins.production(one));
        Self {
            hides_end: grammar.numbering == Numbering::Textbook,
            symbols: grammar
                .terminals()
                .chain(grammar.nonterminals())
                .map(|one| grammar.name(one).to_owned())
                .collect(),
            terminal_count: grammar.terminal_count(),
            hidden: tokens(&|token| grammar.is_hidden(token)),
            untypable: tokens(&|token| !is_typable(grammar, token)),
            entries: grammar.starts().iter().map(|start| start.0).collect(),
            productions: grammar.productions().map(symbols).collect(),
            by_head: grammar
                .nonterminals()
                .map(|head| grammar.productions_of(head).iter().map(|one| one.0).collect())
                .collect(),
            places: written.map(|origin| origin.rule.map(|_| place(document, origin.span))).collect(),
            sample: sample(document, family, is_live).unwrap_or_default(),
            vocabulary: Spellings::new(&document.vocabulary(family)),
        }
    }
}

impl Spellings {
    fn new(vocabulary: &Vocabulary) -> Self {
        let pairs = |map: &BTreeMap<String, Symbol>| map.iter().map(|(text, token)| (text.clone(), token.0)).collect();
        let bounds = |range: &std::ops::RangeInclusive<char>| [*range.start() as u32, *range.end() as u32];
        let number = |token: Option<Symbol>| token.map(|token| token.0);
        Self {
            spellings: pairs(&vocabulary.spellings),
            keywords: pairs(&vocabulary.keywords),
            identifier: number(vocabulary.identifier),
            number: number(vocabulary.number),
            fraction: number(vocabulary.fraction),
            string: number(vocabulary.string),
            classes: vocabulary
                .classes
                .iter()
                .map(|one| (one.token.0, one.ranges.iter().map(bounds).collect()))
                .collect(),
            over_characters: vocabulary.over_characters,
        }
    }
}
