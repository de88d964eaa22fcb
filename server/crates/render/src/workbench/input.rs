//! Inputs for the page to run.

use std::collections::BTreeMap;

use gramlens_analysis::Budget;
use gramlens_analysis::effort::OPTIONAL_STEPS;
use gramlens_analysis::parse::Sentences;
use gramlens_grammar::{Family, Symbol};
use gramlens_ide::Document;

/// An example with more tokens is of no use in a small field.
const MOST_TYPED: usize = 200;
const MOST_SAMPLE_BYTES: usize = 2_000;

/// What the input field holds at first: a sample of the file, or else one of the shortest sentences.
pub fn sample(document: &Document, family: Family, is_live: bool) -> Option<String> {
    const WANTED_TOKENS: usize = 5;
    const CANDIDATES: usize = 12;
    let accepted =
        document.source.directives.samples.iter().find(|it| it.accept && it.input.len() <= MOST_SAMPLE_BYTES);
    if let Some(sample) =
        accepted.filter(|_| document.options.starts.is_empty() && (is_live || document.scanner().is_none()))
    {
        return Some(document.source.slice(sample.input).to_owned());
    }
    let budget = Budget::unlimited().share(OPTIONAL_STEPS);
    let shortest = Sentences::new(&document.view(family).facts, 0, &budget).map_while(Result::ok).take(CANDIDATES);
    let sentence = shortest.min_by_key(|sentence| sentence.len().abs_diff(WANTED_TOKENS))?;
    InputWriter::new(document, family, is_live).text(sentence.into_iter())
}

/// Writes tokens as a person would type them.
pub struct InputWriter<'a> {
    document: &'a Document,
    family: Family,
    texts: BTreeMap<Symbol, String>,
    gap: &'static str,
    /// Only the engine runs a lexer.
    as_source_text: bool,
}

impl<'a> InputWriter<'a> {
    pub fn new(document: &'a Document, family: Family, as_source_text: bool) -> Self {
        let vocabulary = document.vocabulary(family);
        let is_visible = |one: &char| !one.is_control() && (vocabulary.over_characters || !one.is_whitespace());
        let mut spellings: Vec<_> =
            vocabulary.spellings.iter().filter(|(text, _)| text.chars().all(|one| is_visible(&one))).collect();
        // Of the texts for a token the last is kept, which is its shortest spelling.
        spellings.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
        let members = vocabulary.classes.iter().filter_map(|class| {
            Some((class.token, class.ranges.iter().cloned().flatten().find(is_visible)?.to_string()))
        });
        let texts = members.chain(spellings.into_iter().map(|(text, &token)| (token, text.clone()))).collect();
        Self { document, family, texts, as_source_text, gap: if vocabulary.over_characters { "" } else { " " } }
    }

    /// `None` if they are too many, or if one cannot be typed.
    pub fn text(&self, tokens: impl Iterator<Item = Symbol>) -> Option<String> {
        let tokens = Vec::from_iter(tokens.filter(|&token| token != Symbol::END).take(MOST_TYPED + 1));
        let names = || tokens.iter().map(|token| self.texts.get(token).map(String::as_str)).collect::<Option<Vec<_>>>();
        let source_text = || self.as_source_text.then(|| self.document.text_of(self.family, tokens.iter().copied()));
        let text = || source_text().flatten().or_else(|| Some(names()?.join(self.gap)));
        (tokens.len() <= MOST_TYPED).then(text).flatten()
    }
}
