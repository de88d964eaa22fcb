//! What ANTLR 4.13.2 refuses, though it can be read. Each error has the number that ANTLR gives it.

mod attributes;
mod characters;
mod commands;
mod declarations;
mod dollars;
mod flow;
mod labels;
mod names;
mod recursion;
mod references;
mod variables;

use gramlens_grammar::source::Problem;
use gramlens_grammar::{Code, Source, Span};
use rustc_hash::FxHashMap;

use super::imports::{File, Missing, Purpose};
use super::outline::{GrammarKind, Outline};
use super::refusal::refusal;
use super::tree::RawRule;

/// A grammar with all that it imports, which is what ANTLR checks.
struct Whole<'w, 'a> {
    source: &'w Source,
    kind: GrammarKind,
    own: &'w Outline<'a>,
    /// The file itself, then those that it imports.
    parts: Vec<&'w Outline<'a>>,
    /// Without those that an earlier one overrides.
    rules: Vec<&'w RawRule<'a>>,
    indices: FxHashMap<&'a str, usize>,
    /// What seems to be absent may be in a file or a piece of text that could not be read.
    is_partial: bool,
}

impl<'w, 'a> Whole<'w, 'a> {
    fn rule(&self, name: &str) -> Option<&'w RawRule<'a>> {
        self.indices.get(name).map(|&index| self.rules[index])
    }

    fn parser_rule(&self, name: &str) -> Option<&'w RawRule<'a>> {
        self.rule(name).filter(|rule| !rule.is_lexical())
    }

    fn parser_rules(&self) -> impl Iterator<Item = &'w RawRule<'a>> {
        self.rules.iter().copied().filter(|rule| !rule.is_lexical())
    }

    fn lexer_rules(&self) -> impl Iterator<Item = &'w RawRule<'a>> {
        self.rules.iter().copied().filter(|rule| rule.is_lexical())
    }
}

#[derive(Default)]
struct Errors(Vec<Problem>);

impl Errors {
    fn add(&mut self, number: u16, span: Span, message: impl AsRef<str>) {
        self.add_as(Code::BadDeclaration, number, span, message);
    }

    fn add_as(&mut self, code: Code, number: u16, span: Span, message: impl AsRef<str>) {
        self.0.push(refusal(code, number, span, message));
    }
}

/// The first outline is the file's own.
pub fn run<'a>(
    source: &Source,
    path: &str,
    outlines: &[(&Outline<'a>, Purpose)],
    files: &'a [File],
    missing: Missing,
) -> Vec<Problem> {
    let with_purpose = |wanted| outlines.iter().filter(move |(_, purpose)| *purpose == wanted).map(|(it, _)| *it);
    let (own, parts) = (outlines[0].0, Vec::from_iter(with_purpose(Purpose::Rules)));
    let (mut rules, mut indices) = (Vec::new(), FxHashMap::default());
    for rule in parts.iter().flat_map(|part| &part.rules) {
        indices.entry(rule.name()).or_insert_with(|| {
            rules.push(rule);
            rules.len() - 1
        });
    }
    let is_partial = missing.rules || source.has_syntax_errors() || own.header.is_none();
    let kind = own.kind().unwrap_or(GrammarKind::Combined);
    let whole = Whole { source, kind, own, parts, rules, indices, is_partial };

    let mut errors = Errors::default();
    declarations::check(&whole, path, &mut errors);
    names::check(&whole, &mut errors);
    let variables = variables::of_rules(&whole, &mut errors);
    labels::check(&whole, &variables, &mut errors);
    references::check(&whole, &mut errors);
    attributes::check(&whole, &variables, &mut errors);
    let tokens = commands::token_names(&whole, with_purpose(Purpose::Vocabulary), files);
    commands::check(&whole, &tokens, missing, &mut errors);
    characters::check(&whole, &mut errors);
    recursion::check(&whole, &mut errors);
    errors.0
}
