//! Inputs for the page to run.

use std::collections::BTreeMap;

use gramlens_analysis::Budget;
use gramlens_analysis::effort::OPTIONAL_STEPS;
use gramlens_analysis::parse::Sentences;
use gramlens_grammar::Symbol;
use gramlens_ide::{Document, View};
use gramlens_lexer::Vocabulary;

/// An example with more tokens is of no use in a field of one line.
const MOST_TYPED: usize = 200;

/// What the input field holds at first: a sample of the file, or else one of the shortest sentences.
pub fn sample(document: &Document, view: &View, vocabulary: &Vocabulary) -> Option<String> {
    const WANTED_TOKENS: usize = 5;
    const CANDIDATES: usize = 12;
    let accepted = document.source.directives.samples.iter().find(|sample| sample.accept);
    if let Some(sample) = accepted.filter(|_| document.options.starts.is_empty()) {
        return Some(document.source.slice(sample.input).to_owned());
    }
    let budget = Budget::unlimited().share(OPTIONAL_STEPS);
    let shortest = Sentences::new(&view.facts, 0, &budget).map_while(Result::ok).take(CANDIDATES);
    let sentence = shortest.min_by_key(|sentence| sentence.len().abs_diff(WANTED_TOKENS))?;
    InputWriter::new(vocabulary).text(sentence.into_iter())
}

/// Writes tokens as a person would type them.
pub struct InputWriter {
    texts: BTreeMap<Symbol, String>,
    gap: &'static str,
}

impl InputWriter {
    pub fn new(vocabulary: &Vocabulary) -> Self {
        let is_visible = |one: &char| !one.is_control() && (vocabulary.over_characters || !one.is_whitespace());
        let mut spellings: Vec<_> =
            vocabulary.spellings.iter().filter(|(text, _)| text.chars().all(|one| is_visible(&one))).collect();
        // Of the texts for a token the last is kept, which is its shortest spelling.
        spellings.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
        let members = vocabulary.classes.iter().filter_map(|class| {
            Some((class.token, class.ranges.iter().cloned().flatten().find(is_visible)?.to_string()))
        });
        let texts = members.chain(spellings.into_iter().map(|(text, &token)| (token, text.clone()))).collect();
        Self { texts, gap: if vocabulary.over_characters { "" } else { " " } }
    }

    /// `None` if they are too many, or if one cannot be typed.
    pub fn text(&self, tokens: impl Iterator<Item = Symbol>) -> Option<String> {
        let texts =
            tokens.filter(|&token| token != Symbol::END).take(MOST_TYPED + 1).map(|token| self.texts.get(&token));
        let texts: Vec<&str> = texts.map(|text| text.map(String::as_str)).collect::<Option<_>>()?;
        (texts.len() <= MOST_TYPED).then(|| texts.join(self.gap))
    }
}
